"""From the tree of an expression in matrices to its value."""

import re
from collections.abc import Callable
from typing import NoReturn

from ...errors import InputError
from ...fields import Rational
from ...model.limits import check_dimensions
from ...model.matrix import transpose
from .algebra import ROW_BITS, MatrixTerm, Multiple, Term, scaled_identity
from .assembly import as_block, block_diagonal
from .doubts import Entrywise
from .expressions import Expression
from .quotients import Quotients
from .syntax import Node, parse
from .tokens import PlacedError, Placing, respelled

_SCALAR_KINDS = {"number", "name", "sum", "product", "negative", "inverse", "power", "root"}


class Evaluation:
    """``operand`` gives the value of a named array, or of a matrix that is written out.

    The expression may come from the system ``origin``; with None it is in qtri's own language.
    """

    def __init__(
        self,
        expression: Expression,
        algebra: Quotients,
        operand: Callable[[Node], Term],
        note: Callable[[str], None],
        origin: Entrywise | None = None,
    ) -> None:
        self.expression, self.algebra, self.operand, self.note = expression, algebra, operand, note
        self.reader, self.field = algebra.reader, algebra.field
        self.origin = origin
        self.sample_times: set[Rational] = set()  # of the calls of tf

    def value(self, node: Node) -> Term:
        if node.kind != "inverse" and _is_scalar(node):
            try:
                value = self.reader.polynomial(node)
                return Multiple(value, grade=max(self._written_degree(node), value.degree(), 0))
            except InputError:
                if not self.reader.has_divided():
                    raise
        if node.kind in ("array", "literal"):
            return self.operand(node)
        if node.kind == "identity":
            return Multiple(self.field.one, identity=True)
        if node.kind in ("eye", "zeros", "ones"):
            return self._filled(node)
        if node.kind == "root":
            raise PlacedError("only a rational number can stand under a square root", node.position)
        if node.kind == "@":
            return self.value(node.children[0])
        if node.kind == "power":
            base, exponent = self.value(node.children[0]), self._integer(node.children[1])
            with Placing(node.position):
                return _like(self._power(base, exponent), base)
        terms = map(self.value, node.children)
        if node.kind not in ("sum", "product"):
            return self._apply(node, list(terms))
        total = next(terms)
        for child, term in zip(node.children[1:], terms, strict=True):
            with Placing(child.position):
                if child.kind == "@" and self.origin and (_is_flat(total) or _is_flat(term)):
                    total = self._dot(total, term)
                    continue
                self._refuse_spreading(total, term)
                if node.kind == "sum":
                    found = self.algebra.add(self._summand(total, term), self._summand(term, total))
                elif child.kind != "@" and self._is_entrywise("a product", total, term):
                    found = self.algebra.entrywise(as_block(total), as_block(term))
                else:
                    found = self.algebra.multiply(total, term)
                total = _like(found, total, term)
        return total

    def _dot(self, first: Term, second: Term) -> Term:
        """Return NumPy's @, where an array of one dimension is a row on the left."""
        left = self._transposed(first, "") if _is_flat(first) else first
        product = as_block(self.algebra.multiply(left, second))
        if _is_flat(first) and _is_flat(second):
            value = product.rows[0].get(0, self.field.zero)
            return Multiple(value, grade=product.grade, denominator=product.denominator)
        return _like(self._transposed(product, "") if _is_flat(first) else product, first, second)

    def _refuse_spreading(self, first: Term, second: Term) -> None:
        if not (self.origin and self.origin.certain and _is_flat(first) != _is_flat(second)):
            return
        if self.algebra.scalar(first) is None and self.algebra.scalar(second) is None:
            raise InputError(
                "NumPy repeats an array of one dimension along the rows of the other one, and "
                "qtri does not; write out those rows (the matrix product is @)"
            )

    def _summand(self, term: Term, other: Term) -> Term:
        """Return a term as it is added to the other one: a scalar may go to each entry."""
        if not (self.origin and isinstance(term, Multiple) and isinstance(other, MatrixTerm)):
            return term
        if term.identity or term.value.is_zero() or other.shape == (1, 1):
            return term
        system, (height, width) = self.origin.system, other.shape
        # NumPy has no variable, so x - A was written for qtri.
        if self.origin.certain and not (self.origin.products and term.grade):
            self.note(f"a scalar is added to each entry of {other.label}, as in {system}")
            return self.algebra.multiply(term, self._ones(height, width))
        self.note(
            f"a scalar is added only to the diagonal of {other.label}; {system} adds it to each "
            f"entry, so multiply it by ones({height}, {width}) if that is meant"
        )
        return term

    def _is_entrywise(self, what: str, *terms: Term) -> bool:
        """Say whether a product or a power acts on the entries, and note it where it might."""
        if any(self.algebra.scalar(term) is not None for term in terms):
            return False
        if self.expression.elementwise:
            raise InputError(
                "qtri multiplies matrices, not their entries; write out the entries that "
                ".* or .^ gives"
            )
        if not (self.origin and self.origin.products):
            return False
        first, second = as_block(terms[0]), as_block(terms[-1])
        if first.columns == len(second.rows) == 1:  # NumPy spreads both, to their matrix product
            return False
        system, _, certain = self.origin
        self.note(
            f"{what} of arrays is taken entry by entry, as in {system}; the matrix product is @"
            if certain
            else f"{what} of matrices is read as in linear algebra; {system} takes it entry by "
            "entry, so write out its value if that is meant"
        )
        return certain

    def _power(self, base: Term, exponent: int) -> Term:
        if not self._is_entrywise("a power", base):
            return self.algebra.power(base, exponent)
        if exponent < 0:
            raise InputError("qtri does not divide by the entries of an array; write them out")
        block = as_block(base)
        result = self._ones(*block.shape)
        for bit in f"{exponent:b}":
            result = self.algebra.entrywise(result, result)
            result = self.algebra.entrywise(block, result) if bit == "1" else result
        return result

    def _written_degree(self, node: Node) -> int:
        """Return the degree that a scalar has if none of its terms vanishes."""
        if node.kind == "power":
            base = self._written_degree(node.children[0])
            return base and int(base * self.reader.rational(node.children[1]))
        degrees = list(map(self._written_degree, node.children))
        if node.kind == "name":
            return int(node.text == self.reader.variable)
        if node.kind == "inverse":
            return -degrees[0]
        return max(degrees) if node.kind == "sum" else sum(degrees)

    def _apply(self, node: Node, terms: list[Term]) -> Term:
        with Placing(node.position):
            if node.kind == "diag":
                self.algebra.admit_copies(terms)
                blocks, denominator = self.algebra.aligned(terms)
                return self.algebra.over(block_diagonal(blocks), denominator)
            if node.kind == "tf":
                for step in map(self.algebra.number, terms[2:]):
                    if step is None:
                        raise InputError("the third argument of tf is the sample time, a number")
                    self.sample_times.add(step)
                return self.algebra.transfer_function(terms[:2])
            if len(terms) > 1:
                raise InputError(f"{node.text} takes one matrix")
            if node.kind == "transpose":
                if self.origin and _is_flat(terms[0]) and node.text.endswith(("T", "transpose")):
                    return terms[0]
                return self._transposed(terms[0], node.text)
            return (self.algebra.negate if node.kind == "negative" else self.algebra.inverse)(
                *terms
            )

    def _transposed(self, term: Term, sign: str) -> Term:
        if sign in ("'", "’") and any(r < 0 for r in self.field.radicands):
            self.note("' is read as the transpose, without the conjugation that MATLAB adds")
        if isinstance(term, Multiple):
            return term
        self.algebra.admit_copies([term])
        rows = transpose(term.rows, term.columns)
        return term._replace(rows=rows, columns=len(term.rows), label=term.label + "'", flat=False)

    def _integer(self, node: Node) -> int:
        if not _is_scalar(node):
            raise PlacedError("expected an integer, written out", node.position)
        return self.reader.integer(node)

    def _filled(self, node: Node) -> MatrixTerm:
        arguments = node.children
        if node.text == "[]" and (size := arguments[0].text[1:-1].strip()).isdecimal():
            arguments = (Node("number", node.position, size),)
        sizes = [self._integer(argument) for argument in arguments]
        with Placing(node.position):
            if len(sizes) > 2 or min(sizes) < 1:
                raise InputError(f"{node.kind} takes one or two sizes, of at least 1")
            check_dimensions(max(sizes), 0)
            is_vector = len(sizes) == 1 and re.match(r"(np|numpy)\.[zo]", node.text)
            height, width = sizes[0], 1 if is_vector else sizes[-1]
            if node.kind == "ones":
                return self._ones(height, width)._replace(flat=bool(is_vector))
            self.reader.spend(ROW_BITS * height)
        value = self.field.one if node.kind == "eye" else self.field.zero
        filled = scaled_identity(Multiple(value), height, width, node.kind)
        return filled._replace(flat=bool(is_vector))

    def _ones(self, height: int, width: int) -> MatrixTerm:
        self.reader.spend(ROW_BITS * height * width)
        return MatrixTerm([dict.fromkeys(range(width), self.field.one)] * height, width, "ones")


def entry_value(text: str, algebra: Quotients) -> Term:
    """Return the value of an entry, which may divide by the variable."""
    try:
        return Multiple(algebra.reader(text))
    except InputError:
        if not algebra.reader.has_divided():
            raise

    def unreachable(_: object) -> NoReturn:
        raise AssertionError("an entry holds no matrix")

    tree = parse(plain := respelled(text))
    evaluation = Evaluation(Expression(tree, plain, False), algebra, unreachable, unreachable)
    try:
        return evaluation.value(tree)
    except PlacedError as error:
        raise error.in_text(plain) from None


def _is_flat(term: Term) -> bool:
    return isinstance(term, MatrixTerm) and term.flat


def _like(result: Term, *operands: Term) -> Term:
    """Return a result with one dimension, if it is a column and an operand has one."""
    if not isinstance(result, MatrixTerm):
        return result
    return result._replace(flat=result.columns == 1 and any(map(_is_flat, operands)))


def _is_scalar(node: Node) -> bool:
    return all(part.kind in _SCALAR_KINDS for part in node.walk())
