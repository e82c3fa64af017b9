"""RR and CC: an exact field of coefficients, whose irreducibles are split numerically.

All arithmetic stays exact. Only ``split`` rounds, to decimals that FLINT's balls certify.
"""

from collections.abc import Iterable, Sequence
from copy import copy
from typing import Any

from ..progress import track
from .algebraic import radical_field
from .decimals import point_complex, round_to_digits
from .points import Point, gaussian, roots
from .protocol import Field, Poly, Rational

DEFAULT_DIGITS = 30
MAX_DIGITS = 10_000
REAL, COMPLEX = 2, 1
_ZERO = Rational(0)


def closed_field(closure: int, radicands: Iterable[Rational] = ()) -> Field:
    """Return RR or CC, able to hold the square roots of the radicands exactly."""
    roots = {abs(r) for r in radicands}
    field = copy(radical_field([*sorted(roots), *([Rational(-1)] if closure == COMPLEX else [])]))
    field.name, field.closure = "RR" if closure == REAL else "CC", closure
    return field


def stays_irreducible(prime: Poly, field: Field) -> bool:
    """Say whether an irreducible over the field of coefficients is one over the whole field."""
    if field.closure is None or prime.degree() == 1:
        return True
    if prime.degree() > field.closure:
        return False
    return bool(approximate(prime[1] * prime[1] - prime[0] * 4, field, 1)[0] < 0)


def split(primes: Sequence[Poly], field: Field, digits: int) -> list[list[Poly]]:
    """Return each prime's factors over RR or CC: itself, or rounded ones if it splits.

    All factors returned are distinct: where two would meet, their primes get more digits.
    """
    places = dict.fromkeys(
        (i for i, p in enumerate(primes) if not stays_irreducible(p, field)), digits
    )
    factors = [[prime] for prime in primes]
    pending = set(places)
    while pending:
        for index in track(pending, "rounding eigenvalues"):
            factors[index] = _rounded_factors(primes[index], field, places[index])
            places[index] += max(places[index] // 2, 2)
        owners: dict[str, list[int]] = {}
        for index, own in enumerate(factors):
            for factor in own:
                owners.setdefault(str(factor), []).append(index)
        pending = {
            i for shared in owners.values() if len(shared) > 1 for i in shared if i in places
        }
    return factors


def _rounded_factors(prime: Poly, field: Field, digits: int) -> list[Poly]:
    own = (z for z in roots(prime, field, digits) if z[1] >= 0 or field.closure == COMPLEX)
    return [rounded_factor(point, field, digits) for point in own]


def rounded_factor(point: Point, field: Field, digits: int) -> Poly:
    """Return the irreducible over RR or CC that has the rounded point as a root."""
    real, imaginary = (round_to_digits(part, digits) for part in point)
    factor: Poly = field.x - field.scalar(real)
    if imaginary != 0 and field.closure == COMPLEX:
        unit: Any = field.square_root(Rational(-1))
        factor -= unit * field.scalar(imaginary)
    elif imaginary != 0:
        factor = factor * factor + field.scalar(imaginary * imaginary)
    return factor


def approximate(scalar: Any, field: Field, digits: int) -> Point:
    """Return a scalar as a complex number, for a field that ``lies_in_complex_numbers``."""
    return gaussian(scalar, field) or roots(field.x - scalar, field, digits)[0]


def nearest_complex(scalar: Any, field: Field) -> complex:
    """Return a scalar in doubles, for a field that ``lies_in_complex_numbers``."""
    return point_complex(approximate(scalar, field, 20) if field.generators else (scalar, _ZERO))


def lies_in_complex_numbers(field: Field) -> bool:
    """Say whether each element is one complex number; a root of a modulus is not."""
    return field.characteristic == 0 and len(field.generators) == len(field.radicands)
