"""Root vectors and null vectors, and the Jordan chains that root vectors stand for."""

from typing import NamedTuple, TypeAlias

from ..fields import Field, Point, Poly, Rational, Scalar, approximate, roots
from .matrix import PolyMatrix

Vector: TypeAlias = tuple[Poly, ...]


class RootVector(NamedTuple):
    """A vector w with P w = 0 modulo prime^order. At infinity P is reversed and the prime is x."""

    prime: Poly
    order: int
    vector: Vector

    def jordan_chain(self, field: Field) -> list[list[Scalar]]:
        """Return the Taylor coefficients at the root of a linear prime, the eigenvector first."""
        shifted = [entry(field.x - self.prime[0]) for entry in self.vector]
        return [[entry[k] for entry in shifted] for k in range(self.order)]

    def numeric_chain(self, field: Field, digits: int) -> tuple[Point, list[list[Point]]]:
        """Return an eigenvalue and its Jordan chain as complex numbers, over RR or CC.

        Of a conjugate pair it is the one above the real axis.
        """
        root = max(roots(self.prime, field, digits), key=lambda point: point[1])
        series = [
            _taylor([approximate(c, field, digits) for c in entry.coeffs()], root, self.order)
            for entry in self.vector
        ]
        return root, [list(step) for step in zip(*series, strict=True)]


class Vectors(NamedTuple):
    """A full set of root vectors of ``source``, and minimal bases of its null spaces."""

    source: PolyMatrix
    finite: tuple[RootVector, ...]
    infinite: tuple[RootVector, ...]
    left_null_basis: tuple[Vector, ...] = ()
    right_null_basis: tuple[Vector, ...] = ()
    residual: Rational | None = None  # where they are rounded: a bound on the relative one


def _taylor(coefficients: list[Point], at: Point, count: int) -> list[Point]:
    """Return the first Taylor coefficients, by Horner's rule repeated."""
    result = []
    for _ in range(count):
        real, imaginary, quotient = Rational(0), Rational(0), []
        for a, b in reversed(coefficients):
            quotient.append((real, imaginary))
            real, imaginary = (
                real * at[0] - imaginary * at[1] + a,
                real * at[1] + imaginary * at[0] + b,
            )
        result.append((real, imaginary))
        coefficients = quotient[:0:-1]
    return result
