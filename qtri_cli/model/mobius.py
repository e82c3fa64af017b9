"""Möbius transformations: P(x) becomes (cx + d)^grade P((ax + b)/(cx + d))."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

from ..fields import Field, Poly, Scalar, monic
from .matrix import PolyMatrix
from .spectrum import SpectralData


class Mobius(NamedTuple):
    """Four scalars with ad - bc nonzero."""

    a: Scalar
    b: Scalar
    c: Scalar
    d: Scalar

    def inverse(self) -> Mobius:
        a, b, c, d = self
        determinant = a * d - b * c
        return Mobius(d / determinant, -b / determinant, -c / determinant, a / determinant)

    def of_polynomial(self, polynomial: Poly, grade: int, field: Field) -> Poly:
        a, b, c, d = self
        if c == 0:
            return _composed(polynomial, b / d, a / d, field) * field.polynomial([d**grade])
        # (ax + b)/(cx + d) = a/c + (b - ad/c)/(cx + d): a shift, a reversal and a shift.
        degree = max(polynomial.degree(), 0)
        shifted = _composed(polynomial, a / c, b - a * d / c, field)
        image = _composed(field.reversal(shifted, degree), d, c, field)
        if d == 0:  # FLINT would expand the power of a monomial by the binomial theorem
            return image.left_shift(grade - degree) * field.polynomial([c ** (grade - degree)])
        return image * field.polynomial([d, c]) ** (grade - degree)

    def of_matrix(self, matrix: PolyMatrix) -> PolyMatrix:
        return matrix.map(lambda entry: self.of_polynomial(entry, matrix.grade, matrix.field))

    def of_data(self, data: SpectralData) -> SpectralData:
        """Return the transformed matrix's data: eigenvalues move, with their multiplicities."""
        field = data.field
        images = [(self.of_polynomial(p, p.degree(), field), m) for p, m in data.irreducibles]
        images.append((field.polynomial([self.d, self.c]), data.infinity))
        infinity = next((m for p, m in images if p.degree() == 0), (0,) * data.rank)
        finite = [(monic(p), m) for p, m in images if p.degree() > 0]
        return replace(data, infinity=infinity).with_irreducibles(finite)


def _composed(polynomial: Poly, constant: Scalar, slope: Scalar, field: Field) -> Poly:
    value: Poly = polynomial(field.polynomial([constant, slope]))
    return value
