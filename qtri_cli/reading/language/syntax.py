"""The grammar of a polynomial. Parsing computes nothing but the value of each number."""

from __future__ import annotations

import unicodedata
from collections.abc import Iterator
from typing import NamedTuple

from ...errors import excerpt
from ...model.limits import MAX_NESTING
from .tokens import PlacedError, Token, canonical_name, tokenize

_CLOSERS = {"(": ")", "[": "]", "{": "}"}


class Node(NamedTuple):
    """``kind`` is number, name, sum, product, negative, inverse, power or root."""

    kind: str
    position: int
    text: str = ""
    children: tuple[Node, ...] = ()

    def walk(self) -> Iterator[Node]:
        pending = [self]
        while pending:
            node = pending.pop()
            yield node
            pending += node.children


def parse(text: str) -> Node:
    """Return the tree of a polynomial, or raise PlacedError."""
    try:
        return Parser(tokenize(text)).whole("the polynomial is empty; write 0 for zero")
    except PlacedError as error:
        from .calls import true_cause

        raise true_cause(error, text) from None


def _quotient(top: Node, bottom: Node) -> Node:
    inverse = Node("inverse", bottom.position, children=(bottom,))
    return Node("product", top.position, children=(top, inverse))


class Parser:
    starts_factor = frozenset({"name", "sqrt", "frac", "rational", "(", "{"})

    def __init__(self, tokens: Iterator[Token]) -> None:
        self.tokens = tokens
        self.next = next(self.tokens)
        self.depth = 0

    def whole(self, if_empty: str) -> Node:
        if self.next.kind == "end":
            raise PlacedError(if_empty, 0)
        tree = self.sum()
        self.expect("end")
        return tree

    def take(self) -> Token:
        token = self.next
        self.next = next(self.tokens, token)
        return token

    def expect(self, kind: str, opener: Token | None = None) -> None:
        token = self.take()
        if token.kind == kind:
            return
        if token.kind == "end" and opener is not None:
            raise PlacedError(f"this '{opener.text}' is never closed", opener.position)
        cause = f"unexpected '{excerpt(token.text)}'"
        if token.kind == ",":
            cause += "; decimals take a point, and numbers no thousands separator"
        elif token.kind in ("number", "fraction"):
            cause += "; an operator is missing before it"
        elif kind != "end":
            cause += f"; expected '{kind}'"
        raise PlacedError(cause, token.position)

    def sum(self) -> Node:
        terms = [self.product()]
        while self.next.kind in ("+", "-"):
            terms.append(self.product())
        return (
            terms[0] if len(terms) == 1 else Node("sum", terms[0].position, children=tuple(terms))
        )

    def product(self) -> Node:
        factors = [self.signed()]
        while True:
            if self.next.kind == "*":
                factors.append(self.factor(self.take()))
            elif self.next.kind == "/":
                position = self.take().position
                factors.append(Node("inverse", position, children=(self.signed(),)))
            elif self.next.kind in self.starts_factor:
                factors.append(self.signed())
            else:
                break
        if len(factors) == 1:
            return factors[0]
        return Node("product", factors[0].position, children=tuple(factors))

    def factor(self, sign: Token) -> Node:
        """Read what follows this sign of multiplication."""
        return self.signed()

    def signed(self) -> Node:
        start, negative = self.next.position, False
        self.depth += 1
        if self.depth > MAX_NESTING:
            raise PlacedError(
                f"brackets and powers are nested past the limit of {MAX_NESTING}", start
            )
        while self.next.kind in ("+", "-"):
            negative ^= self.take().kind == "-"
        node = self.atom()
        if self.next.kind == "^":
            node = Node("power", self.take().position, children=(node, self.signed()))
        elif self.next.kind == "superscript":
            token = self.take()
            exponent = Node("number", token.position, token.text.lstrip("+-"))
            if token.text[0] == "-":
                exponent = Node("negative", token.position, children=(exponent,))
            node = Node("power", token.position, children=(node, exponent))
        self.depth -= 1
        return Node("negative", start, children=(node,)) if negative else node

    def atom(self) -> Node:
        token = self.take()
        kind, text, position = token
        if kind == "number":
            return Node(kind, position, text.replace("−", "-"))
        if kind == "name":
            return Node(kind, position, canonical_name(text))
        if kind == "fraction":
            top, bottom = unicodedata.normalize("NFKC", text).split("⁄")
            return _quotient(Node("number", position, top), Node("number", position, bottom))
        if kind in _CLOSERS:
            inner = self.sum()
            self.expect(_CLOSERS[kind], token)
            return inner
        if kind == "sqrt" and (
            self.next.kind in ("number", "(", "{") or (text, self.next.kind) == ("Sqrt", "[")
        ):
            return Node("root", position, children=(self.atom(),))
        if kind == "frac":
            return _quotient(self.argument(), self.argument())
        if kind == "rational":
            self.expect("(")
            numerator = self.sum()
            self.expect(",", token)
            denominator = self.sum()
            self.expect(")", token)
            return _quotient(numerator, denominator)
        if kind == "sqrt":
            raise PlacedError("a square root needs a number in brackets, as in sqrt(2)", position)
        found = "the end" if kind == "end" else f"'{excerpt(text)}'"
        raise PlacedError(f"expected a number, a name or a bracket, found {found}", position)

    def argument(self) -> Node:
        """Read an argument of \\frac: a group in braces, or one digit."""
        kind, text, position = self.next
        if kind == "number" and text.isdigit() and len(text) > 1:
            self.next = Token(kind, text[1:], position + 1)
            return Node(kind, position, text[0])
        if kind not in ("{", "number", "name"):
            raise PlacedError("\\frac needs two arguments in braces", position)
        return self.atom()
