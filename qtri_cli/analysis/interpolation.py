"""Determinants from their values at consecutive integers."""

from collections.abc import Sequence

from ..fields import Field, Poly, Scalar
from ..model import PolyMatrix


def degree_bound(matrix: PolyMatrix) -> int:
    """Return a bound on the degree of each minor."""
    return min(
        sum(max((entry.degree() for entry in row.values()), default=0) for row in lines.rows)
        for lines in (matrix, matrix.transpose())
    )


def points(field: Field, degree: int) -> list[Scalar]:
    """Return degree + 1 consecutive integers. The characteristic must be 0 or above the degree."""
    return [field.scalar(i - degree // 2) for i in range(degree + 1)]


def interpolate(values: Sequence[Scalar], field: Field) -> Poly:
    """Return the polynomial with these values at ``points``, by Lagrange's formula.

    There its weights are signed binomial coefficients over a factorial.
    """
    degree = len(values) - 1
    terms, weight, factorial = [], field.scalar((-1) ** degree), field.scalar(1)
    for i, (point, value) in enumerate(zip(points(field, degree), values, strict=True)):
        if i:
            weight = weight * (i - 1 - degree) / field.scalar(i)
            factorial *= i
        terms.append((point, value * weight))
    polynomial: Poly = _sum_of_fractions(terms, field)[0] / factorial
    return polynomial


def _sum_of_fractions(terms: Sequence[tuple[Scalar, Scalar]], field: Field) -> tuple[Poly, Poly]:
    """Return the numerator and denominator of the sum of weight / (x - point)."""
    if len(terms) == 1:
        point, weight = terms[0]
        return field.polynomial([weight]), field.x - point
    half = len(terms) // 2
    (a, b), (c, d) = _sum_of_fractions(terms[:half], field), _sum_of_fractions(terms[half:], field)
    return a * d + b * c, b * d
