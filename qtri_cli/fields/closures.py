"""RR and CC. All arithmetic in them is exact, in a field of coefficients that has square roots."""

from collections.abc import Iterable
from copy import copy
from typing import Any, TypeAlias

from .algebraic import radical_field
from .protocol import Field, Poly, Rational

REAL, COMPLEX = 2, 1

Point: TypeAlias = tuple[Rational, Rational]  # the real and the imaginary part of a number


def closed_field(closure: int, radicands: Iterable[Rational] = ()) -> Field:
    """Return RR or CC, able to hold the square roots of the radicands exactly."""
    roots = {abs(r) for r in radicands}
    field = copy(radical_field([*sorted(roots), *([Rational(-1)] if closure == COMPLEX else [])]))
    field.name, field.closure = "RR" if closure == REAL else "CC", closure
    return field


def lies_in_complex_numbers(field: Field) -> bool:
    """Say whether each element is one complex number; a root of a modulus is not."""
    return field.characteristic == 0 and len(field.generators) == len(field.radicands)


def conjugate(polynomial: Poly, field: Field) -> Poly:
    """Return the polynomial with the complex conjugate coefficients."""
    if all(r > 0 for r in field.radicands):
        return polynomial
    own: Any = polynomial
    x, *generators = own.numerator.context().gens()
    images = (-g if r < 0 else g for g, r in zip(generators, field.radicands, strict=True))
    result: Poly = own.with_numerator(own.numerator.compose(x, *images))
    return result


def gaussian(scalar: Any, field: Field) -> Point | None:
    """Return a scalar's real and imaginary part if both are rational."""
    parts = [Rational(0), Rational(0)]
    for powers, value in field.expand(scalar).numerator:
        if any(e and r != -1 for r, e in zip(field.radicands, powers, strict=True)):
            return None
        parts[any(powers)] = value
    return parts[0], parts[1]
