"""Entries that divide by the variable, as those of a transfer matrix do."""

from collections.abc import Sequence
from functools import reduce

from ...errors import InputError, excerpt
from ...fields import PLAIN, Poly, monic
from ...model import Row
from .algebra import Algebra, MatrixTerm, Multiple
from .polynomials import PolynomialReader
from .syntax import Node, parse
from .tokens import respelled

_FACTORED_DEGREE = 40


class TransferError(InputError):
    """The matrix is ``numerators`` over a common denominator that has not been cleared."""

    def __init__(self, cause: str, numerators: MatrixTerm, denominator: Poly) -> None:
        super().__init__(cause)
        self.numerators, self.denominator = numerators, denominator

    def cleared(self, factor: Poly, algebra: Algebra) -> MatrixTerm:
        """Return the matrix times the factor, if that is a multiple of the denominator."""
        quotient, remainder = divmod(factor, self.denominator)
        if not remainder.is_zero():
            raise self
        product = algebra.multiply(Multiple(quotient), self.numerators)
        assert isinstance(product, MatrixTerm)
        return product


def cancelled_rows(
    texts: Sequence[Sequence[str]], reader: PolynomialReader, cause: str
) -> list[Row]:
    """Return the rows if all denominators cancel; else raise TransferError, with ``cause``."""
    quotients = _Quotients(reader)
    values = {text: quotients.value(parse(respelled(text))) for row in texts for text in row}
    common = reader.field.one
    for _, bottom in values.values():
        common = quotients.times(common, bottom // bottom.gcd(common))
    common = monic(common)
    cleared = {
        text: quotients.times(top, common // bottom) for text, (top, bottom) in values.items()
    }
    rows = [{j: cleared[t] for j, t in enumerate(row) if not cleared[t].is_zero()} for row in texts]
    if common.degree() == 0:
        return rows
    degree = max(entry.degree() for entry in cleared.values())
    raise TransferError(
        f"{cause}\nfor a transfer matrix, multiply by the common denominator "
        f"{excerpt(text := _product_text(common, reader), 400)}"
        + (f", as in {text}*[...]" if len(text) < 100 else ""),
        MatrixTerm(rows, len(texts[0]), "[...]", degree),
        common,
    )


def _product_text(polynomial: Poly, reader: PolynomialReader) -> str:
    field, variable = reader.field, reader.variable or "x"
    small = polynomial.degree() <= _FACTORED_DEGREE and not field.generators
    factors = field.factor(polynomial) if small else [(polynomial, 1)]
    texts = ((PLAIN.polynomial(factor, field, variable), power) for factor, power in factors)
    return PLAIN.product(PLAIN.powers((t if t == variable else f"({t})", e) for t, e in texts))


class _Quotients:
    """Evaluates a tree as a numerator and a denominator without common factors."""

    def __init__(self, reader: PolynomialReader) -> None:
        self.reader, self.algebra = reader, Algebra(reader)

    def _scalar(self, term: object) -> Poly:
        assert isinstance(term, Multiple)
        return term.value

    def times(self, first: Poly, second: Poly) -> Poly:
        return self._scalar(self.algebra.multiply(Multiple(first), Multiple(second)))

    def value(self, node: Node) -> tuple[Poly, Poly]:
        if node.kind in ("number", "name") or self.reader.radicand(node) is not None:
            return self.reader.polynomial(node), self.reader.field.one
        if node.kind in ("sum", "product"):
            combine = self._sum if node.kind == "sum" else self._product
            return reduce(combine, map(self.value, node.children))
        top, bottom = self.value(node.children[0])
        if node.kind == "negative":
            return -top, bottom
        exponent = -1 if node.kind == "inverse" else self.reader.integer(node.children[1])
        if exponent < 0:
            if top.is_zero():
                raise InputError(f"a denominator is zero in {self.reader.field.name}")
            top, bottom = bottom, top
        powers = (self.algebra.power(Multiple(part), abs(exponent)) for part in (top, bottom))
        top, bottom = map(self._scalar, powers)
        return top, bottom

    def _sum(self, a: tuple[Poly, Poly], b: tuple[Poly, Poly]) -> tuple[Poly, Poly]:
        terms = Multiple(self.times(a[0], b[1])), Multiple(self.times(b[0], a[1]))
        return _lowest(self._scalar(self.algebra.add(*terms)), self.times(a[1], b[1]))

    def _product(self, a: tuple[Poly, Poly], b: tuple[Poly, Poly]) -> tuple[Poly, Poly]:
        return _lowest(self.times(a[0], b[0]), self.times(a[1], b[1]))


def _lowest(top: Poly, bottom: Poly) -> tuple[Poly, Poly]:
    common = top.gcd(bottom)
    return top // common, bottom // common
