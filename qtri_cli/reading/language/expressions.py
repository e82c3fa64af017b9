"""The grammar of an expression in matrices: that of a polynomial, with more words."""

import re
from collections.abc import Container, Iterator
from typing import NamedTuple

from .brackets import group_end, split_outside
from .calls import FUNCTION, FUNCTIONS, true_cause
from .literals import literal_end
from .quotients import TF_USAGE
from .syntax import Node, Parser
from .tokens import NAME, PlacedError, Token, canonical_name, token_at

_TRANSPOSE = re.compile(r"\.?['’]|\.T(?!\w)|\^\s*(?:T(?!\w)|\\top|\{(?:T|\\top)\})|ᵀ")
_DOTTED = re.compile(r"[^\W\d]\w*+(?:\.\w++)*+")
_NAME = re.compile(NAME)
_UNIT = re.compile(r"(?<=[0-9.])(?:im|[ij])(?!\w)")
_INDEX = re.compile(r"\[|\(\s*+[0-9:]")
_NOT_A_LIST = re.compile(r"\{|(?:\w+\.)?(?:conv|convolve|polymul|poly)\(")
_OPTION = re.compile(r"['\"](\w{1,40})['\"]|(\w{1,40})\s*+=")
_SIZED_IDENTITY = re.compile(r"I(?=\(\s*+[0-9]++\s*+\))")


class Expression(NamedTuple):
    """Beyond a polynomial's kinds, a node is array, identity, literal, @, or a function's name."""

    tree: Node
    scalars: str  # the text with 1 for each matrix: it tells the field and the variable
    elementwise: bool  # it has a .* or a .^


def parse_expression(text: str, arrays: Container[str]) -> Expression:
    """Return the expression in the named arrays, or raise PlacedError."""
    words: list[str] = []
    try:
        tree = _ExpressionParser(_tokens(text, arrays, words)).whole("the expression is empty")
    except PlacedError as error:
        raise true_cause(error, text, arrays) from None
    return Expression(tree, "".join(words), not {".*", ".^"}.isdisjoint(words))


def _tokens(text: str, arrays: Container[str], words: list[str]) -> Iterator[Token]:
    """Yield the tokens, and add to ``words`` the scalar text of each."""
    position, previous = 0, ""
    while position < len(text):
        token = None if previous == "sqrt" else _matrix_token(text, position, arrays)
        if token is None:
            token, end = token_at(text, position)
            words.append("+" if token.kind == "," else text[position:end])
        else:
            end = position + len(token.text)
            words.append(_AMONG_SCALARS.get(token.kind, "(1)").replace("_", token.text))
            if token.kind == "function" and token.text.endswith("tf"):
                words.append(f" {_tf_variable(text, end)}*")
        position = end
        if token.kind != "space":
            previous = token.kind
            yield token
    yield Token("end", "", len(text))


def _tf_variable(text: str, start: int) -> str:
    """Return s, or z if the call whose arguments follow has a sample time."""
    start += len(text[start:]) - len(text[start:].lstrip())
    arguments = split_outside(text[start + 1 : group_end(text, start) - 1], ",")
    if option := next(filter(None, map(_OPTION.match, arguments[2:])), None):
        raise PlacedError(
            f"qtri does not read tf's option {option[1] or option[2]}; write the transfer function "
            "that it gives as a quotient in s or z (a delay in continuous time has none)",
            start,
        )
    if len(arguments) not in (2, 3) or text[start] != "(" or any(map(_NOT_A_LIST.match, arguments)):
        raise PlacedError(TF_USAGE, start)
    return "s" if arguments[2:] in ([], ["0"], ["0.0"]) else "z"


_AMONG_SCALARS = {"function": "", "'": "", "*": "*", "unit": " sqrt(-1)", "name": "_ "}


def _matrix_token(text: str, position: int, arrays: Container[str]) -> Token | None:
    """Return the token at this place, if it is one that a polynomial does not have."""
    if text[position] == "@":
        return Token("*", "@", position)
    for kind, pattern in (("'", _TRANSPOSE), ("unit", _UNIT)):
        if found := pattern.match(text, position):
            return Token(kind, found[0], position)
    if name := _array_at(text, position, arrays):
        if _INDEX.match(text, position + len(name)):
            raise PlacedError(
                f"a part of {name} cannot be selected; for a product, write *", position
            )
        return Token("array", name, position)
    if (end := literal_end(text, position)) is not None:
        return Token("literal", text[position:end], position)
    if found := FUNCTION.match(text, position) or _SIZED_IDENTITY.match(text, position):
        return Token("function", found[0], position)
    if found := _NAME.match(text, position):
        if found[0] == "I":
            return Token("identity", "I", position)
        if found[0][0] in "xsz" and (found[0][1:] == "I" or found[0][1:] in arrays):
            return Token("name", found[0][0], position)  # xI and sE, as in print
    return None


def _array_at(text: str, position: int, arrays: Container[str]) -> str | None:
    if dotted := _DOTTED.match(text, position):
        parts = dotted[0].split(".")[:8]
        for count in range(len(parts), 0, -1):
            if (name := ".".join(parts[:count])) in arrays:
                return name
    found = _NAME.match(text, position)
    return found[0] if found and canonical_name(found[0]) in arrays else None


class _ExpressionParser(Parser):
    starts_factor = Parser.starts_factor | {"array", "identity", "literal", "function", "unit"}

    def factor(self, sign: Token) -> Node:
        node = self.signed()
        return Node("@", sign.position, children=(node,)) if sign.text == "@" else node

    def atom(self) -> Node:
        kind, text, position = self.next
        if kind in ("array", "identity", "literal"):
            node = Node(self.take().kind, position, text)
        elif kind == "unit":
            one = Node("number", self.take().position, "1")
            node = Node("root", position, children=(Node("negative", position, children=(one,)),))
        elif kind == "function":
            node = self._call()
        else:
            node = super().atom()
        odd = False
        while self.next.kind == "'":
            odd, sign = not odd, self.take()
        return Node("transpose", sign.position, sign.text, (node,)) if odd else node

    def _call(self) -> Node:
        _, text, position = self.take()
        name = FUNCTIONS.get(text.rpartition(".")[2], "eye")
        if self.next.kind == "literal":  # Mathematica's square brackets
            return Node(name, position, "[]", (self.atom(),))
        openers = [self.take()]
        if name in ("zeros", "ones") and self.next.kind == "(":  # NumPy's zeros((m, n))
            openers.append(self.take())
        arguments = [self.sum()]
        while self.next.kind == ",":
            self.take()
            arguments.append(self.sum())
        for opener in openers:
            self.expect(")", opener)
        return Node(name, position, text, tuple(arguments))
