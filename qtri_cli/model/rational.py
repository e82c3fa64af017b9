"""Rational matrices and their data, as polynomial ones that a denominator shifts.

With q the least common denominator of R, the matrix q R is a polynomial with the same rank and
minimal indices. Its multiplicities are the orders of R, raised by those of q. The *form* is the
Smith-McMillan form of R.
"""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, replace
from dataclasses import field as attribute

from ..fields import Field, Poly, embed, monic, remove_factor
from .matrix import PolyMatrix, Row
from .spectrum import SpectralData, padded


@dataclass(frozen=True)
class RationalMatrix(PolyMatrix):
    """The rows, divided by their monic least common denominator. Make one with ``divided``.

    Rows, grade and degree are those of the ``numerator``, which is what an algorithm must get.
    """

    denominator: Poly = attribute(kw_only=True)

    @classmethod
    def divided(cls, numerator: PolyMatrix, denominator: Poly) -> RationalMatrix:
        """Return the quotient of a polynomial matrix and any nonzero polynomial."""
        rows, denominator = lowest_terms(numerator.rows, denominator)
        least = PolyMatrix.of_least_grade(numerator.ring, rows, numerator.columns)
        return cls(
            least.ring, rows, least.columns, least.grade, numerator.accuracy,
            denominator=denominator,
        )  # fmt: skip

    @property
    def numerator(self) -> PolyMatrix:
        return PolyMatrix(self.ring, self.rows, self.columns, self.grade, self.accuracy)

    def quotient(self, entry: Poly) -> tuple[Poly, Poly]:
        """Return an entry of the rows over the denominator, in lowest terms."""
        common = entry.gcd(self.denominator)
        return entry // common, self.denominator // common

    def over(self, field: Field) -> PolyMatrix:
        if field is self.field:
            return self
        return self.divided(self.numerator.over(field), embed(self.denominator, self.field, field))


class RationalData(SpectralData):
    """Spectral data of grade 0 whose multiplicities are orders: negative at a pole."""

    @classmethod
    def divided(
        cls, data: SpectralData, denominator: Poly, known: Iterable[Poly] = ()
    ) -> RationalData:
        """Return the data of a polynomial matrix over a denominator.

        ``known`` irreducibles spare factoring it.
        """
        orders = {str(prime): (prime, own) for prime, own in data.irreducibles}
        rest, powers = denominator, []
        for prime in (*(prime for prime, _ in data.irreducibles), *known):
            exponent, rest = remove_factor(rest, prime)
            powers.append((prime, exponent))
        for prime, exponent in (*powers, *data.field.factor(rest)):
            own = orders.get(str(prime), (prime, (0,) * data.rank))[1]
            orders[str(prime)] = prime, tuple(order - exponent for order in own)
        infinity = tuple(m - data.grade + denominator.degree() for m in data.infinity)
        shifted = replace(cls(**vars(data)), grade=0, infinity=infinity)
        return shifted.with_irreducibles(orders.values())

    @property
    def denominator_powers(self) -> list[tuple[Poly, int]]:
        """The factors of the least common denominator of any matrix with this data."""
        return [(prime, -orders[0]) for prime, orders in self.irreducibles if orders[0] < 0]

    @property
    def denominator(self) -> Poly:
        return self.field.product(prime**e for prime, e in self.denominator_powers)

    def cleared(self) -> SpectralData:
        """Return the data of such a matrix times its denominator, at the least grade."""
        least = min(self.infinity, default=0)
        grade = sum(prime.degree() * e for prime, e in self.denominator_powers) - least
        raised = ((p, [k - min(own[0], 0) for k in own]) for p, own in self.irreducibles)
        infinity = tuple(order - least for order in self.infinity)
        data = replace(SpectralData(**vars(self)), grade=grade, infinity=infinity)
        return data.with_irreducibles(raised)

    @property
    def poles(self) -> SpectralData:
        """The poles alone, as data whose invariant polynomials are the form's denominators."""
        return self._side(-1)

    @property
    def zeros(self) -> SpectralData:
        """The zeros alone, as data whose invariant polynomials are the form's numerators."""
        return self._side(1)

    def _side(self, sign: int) -> SpectralData:
        infinity = padded(of_sign(self.infinity, sign), self.rank)
        data = replace(SpectralData(**vars(self)), infinity=infinity)
        data = data.with_irreducibles((p, of_sign(own, sign)) for p, own in self.irreducibles)
        enclosed = (
            e._replace(multiplicities=of_sign(e.multiplicities, sign)) for e in self.enclosures
        )
        return replace(data, enclosures=tuple(e for e in enclosed if e.multiplicities))

    @property
    def mcmillan_degree(self) -> int:
        poles = self.poles
        return poles.finite_sum + sum(poles.infinity)


def of_sign(orders: Iterable[int], sign: int) -> tuple[int, ...]:
    """Return the ascending multiplicities of a point as a zero (1) or as a pole (-1)."""
    return tuple(sorted(sign * order for order in orders if sign * order > 0))


def lowest_terms(rows: Iterable[Row], denominator: Poly) -> tuple[list[Row], Poly]:
    """Cancel what all entries share with a nonzero denominator, and make that monic."""
    rows, common = list(rows), monic(denominator)
    for entry in (entry for row in rows for entry in row.values()):
        if common.degree() == 0:
            break
        common = common.gcd(entry)
    common = common * denominator.leading_coefficient()
    if common != 1:
        rows = [{j: entry // common for j, entry in row.items()} for row in rows]
    return rows, denominator // common


def numerator_of(matrix: PolyMatrix) -> PolyMatrix:
    return matrix.numerator if isinstance(matrix, RationalMatrix) else matrix


def denominator_of(matrix: PolyMatrix) -> Poly:
    return matrix.denominator if isinstance(matrix, RationalMatrix) else matrix.field.one


def like(model: PolyMatrix, numerator: PolyMatrix) -> PolyMatrix:
    """Return the matrix over the model's denominator, if the model is rational."""
    if isinstance(model, RationalMatrix):
        return RationalMatrix.divided(numerator, model.denominator)
    return numerator


def as_rational(data: SpectralData) -> RationalData:
    return data if isinstance(data, RationalData) else RationalData.divided(data, data.field.one)


def cleared(data: SpectralData) -> SpectralData:
    """Return the polynomial data that has the same block structures."""
    return data.cleared() if isinstance(data, RationalData) else data
