"""The conjugation that makes a matrix Hermitian, in each field that singles one out."""

from math import isqrt

from .closures import conjugate
from .protocol import Field, Poly


def has_conjugation(field: Field) -> bool:
    """A number field given by a modulus has none: it does not say which root is meant."""
    return field.characteristic > 0 or not field.modulus


def conjugation_moves(field: Field) -> bool:
    """Say whether some element differs from its conjugate. Parameters count as real."""
    if field.order:
        return isqrt(field.order) ** 2 == field.order
    return any(radicand < 0 for radicand in field.radicands)


def conjugate_coefficients(polynomial: Poly, field: Field) -> Poly:
    """Conjugate each coefficient: as a complex number, or by a -> a^q in a field of order q^2."""
    if field.order and conjugation_moves(field):
        return field.polynomial([c ** isqrt(field.order) for c in polynomial.coeffs()])
    return conjugate(polynomial, field)
