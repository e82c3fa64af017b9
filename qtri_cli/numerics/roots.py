"""The complex roots of an irreducible, as rational points with a known relative error."""

from typing import Any

from ..fields import Point, gaussian
from ..fields.protocol import Field, Poly, Rational, rational_square_root


def roots(prime: Poly, field: Field, digits: int) -> list[Point]:
    """Return the complex roots of a monic irreducible over the field of coefficients, sorted.

    Each part is exactly zero where the true one is, and else right to some digits more than asked.
    """
    if (exact := _rational_roots(prime, field)) is not None:
        return exact
    from .root_finder import certified_roots

    return certified_roots(prime, field, bits_for(digits))


def root_error(prime: Poly, field: Field, digits: int) -> Rational:
    """Bound the relative error in each part of what ``roots`` returns; 0 if that is exact."""
    return Rational(int(_rational_roots(prime, field) is None)) / 2 ** bits_for(digits)


def bits_for(digits: int) -> int:
    """Return the bits that a part needs to be rounded to these digits, with 7 digits to spare."""
    return digits * 10 // 3 + 24


def approximate(scalar: Any, field: Field, digits: int) -> Point:
    """Return a scalar as a complex number, for a field that ``lies_in_complex_numbers``."""
    return gaussian(scalar, field) or roots(field.x - scalar, field, digits)[0]


def stays_irreducible(prime: Poly, field: Field) -> bool:
    """Say whether an irreducible over the field of coefficients is one over the whole field."""
    if field.closure is None or prime.degree() == 1:
        return True
    if prime.degree() > field.closure:
        return False
    return bool(approximate(prime[1] * prime[1] - prime[0] * 4, field, 1)[0] < 0)


def _rational_roots(prime: Poly, field: Field) -> list[Point] | None:
    """Return the roots of a monic irreducible if their parts are rational, as rounded ones are."""
    if prime.degree() > 2:
        return None
    if prime.degree() == 1:
        negated = gaussian(prime[0], field)
        return negated and [(-negated[0], -negated[1])]
    middle = prime[1] / -2
    centre, square = gaussian(middle, field), gaussian(prime[0] - middle * middle, field)
    offset = rational_square_root(square[0]) if square and square[1] == 0 else None
    if centre is None or offset is None:
        return None
    return [(centre[0], centre[1] + sign * offset) for sign in (-1, 1)]
