"""Möbius transformations: P(x) becomes (cx + d)^grade P((ax + b)/(cx + d))."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

from ..fields import Field, Point, Poly, Rational, Scalar, approximate, monic, roots
from .matrix import PolyMatrix
from .spectrum import ModulusDigits, SpectralData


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

    def digits_left(self, data: SpectralData) -> int:
        """Return how many digits of rounded eigenvalues are still certified afterwards.

        A relative error at z grows by the factor |z (ad - bc)| / |(dz - b)(cz - a)|, unless z is
        within a few errors of the pole a/c. It mixes the real and the imaginary part.
        """
        field, digits = data.field, data.digits or 0
        a, b, c, d = self
        pa, pb, pc, pd, determinant = (
            approximate(v, field, digits) for v in (a, b, c, d, a * d - b * c)
        )
        zero, lost = (Rational(0), Rational(0)), 0
        for prime, _ in data.irreducibles:
            for z in roots(prime, field, digits):
                pole = _square(pc, z, pa)
                if a != 0 and pole * 100**digits < 900 * _square(pc, z, zero):
                    return 0
                above, below = _square(determinant, z, zero), _square(pd, z, pb) * pole
                while lost < digits and above > below * 100**lost:
                    lost += 1
        return ModulusDigits(digits - lost)


def _composed(polynomial: Poly, constant: Scalar, slope: Scalar, field: Field) -> Poly:
    value: Poly = polynomial(field.polynomial([constant, slope]))
    return value


def _square(factor: Point, z: Point, offset: Point) -> Rational:
    """Return |factor z - offset|^2."""
    real = factor[0] * z[0] - factor[1] * z[1] - offset[0]
    imaginary = factor[0] * z[1] + factor[1] * z[0] - offset[1]
    return real * real + imaginary * imaginary
