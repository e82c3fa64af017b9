"""RR and CC: an exact field of coefficients, whose irreducibles are split numerically.

All arithmetic stays exact. Only ``split`` rounds, to decimals that FLINT's balls certify.
"""

from collections.abc import Iterable, Sequence
from copy import copy
from math import prod
from typing import Any, TypeAlias

import flint
from flint import acb, acb_poly

from .algebraic import NumberField, radical_field
from .decimals import round_to_digits
from .protocol import Field, Poly, Rational, rational_square_root

Point: TypeAlias = tuple[Rational, Rational]  # real and imaginary part

DEFAULT_DIGITS = 30
MAX_DIGITS = 10_000
REAL, COMPLEX = 2, 1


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
    return prime.degree() <= field.closure and roots(prime, field, 1)[0][1] != 0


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
        for index in pending:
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
    factors = []
    for point in roots(prime, field, digits):
        real, imaginary = (round_to_digits(part, digits) for part in point)
        shifted = field.x - field.scalar(real)
        if imaginary == 0:
            factors.append(shifted)
        elif field.closure == COMPLEX:
            unit: Any = field.square_root(Rational(-1))
            factors.append(shifted - unit * field.scalar(imaginary))
        elif imaginary > 0:
            factors.append(shifted * shifted + field.scalar(imaginary * imaginary))
    return factors


def roots(prime: Poly, field: Field, digits: int) -> list[Point]:
    """Return the complex roots of an irreducible over the field of coefficients, sorted.

    Each part is exactly zero where the true one is, and else right to some digits more than asked.
    """
    if (exact := _rational_roots(prime, field)) is not None:
        return exact
    bits = digits * 10 // 3 + 24
    minimal = _rational_minimal_polynomial(prime, field)
    precision = bits + 16
    while True:
        with flint.ctx.workprec(precision):
            points = _certified_roots(prime, minimal, field, bits)
        if points is not None:
            return sorted(points)
        precision *= 2


def _rational_roots(prime: Poly, field: Field) -> list[Point] | None:
    """Return the roots of a monic irreducible if their parts are rational, as rounded ones are."""
    if prime.degree() > 2:
        return None
    middle = prime[prime.degree() - 1] / -prime.degree()
    centre = _gaussian(middle, field)
    if centre is None or prime.degree() == 1:
        return centre and [centre]
    square = _gaussian(prime[0] - middle * middle, field)
    offset = rational_square_root(square[0]) if square and square[1] == 0 else None
    return None if offset is None else [(centre[0], centre[1] + sign * offset) for sign in (-1, 1)]


def _gaussian(scalar: Any, field: Field) -> Point | None:
    parts = [Rational(0), Rational(0)]
    for powers, value in field.expand(scalar).numerator:
        if any(e and r != -1 for r, e in zip(field.radicands, powers, strict=True)):
            return None
        parts[any(powers)] = value
    return parts[0], parts[1]


def _rational_minimal_polynomial(prime: Any, field: Field) -> Any:
    if not isinstance(field, NumberField):
        return prime
    norm = field.norm(prime)
    return norm // norm.gcd(norm.derivative())


def _certified_roots(prime: Poly, minimal: Any, field: Field, bits: int) -> list[Point] | None:
    """Return the roots, or None if the working precision does not settle them."""
    balls = [ball for ball, _ in minimal.complex_roots()]
    own = balls
    if minimal.degree() > prime.degree():  # the others are roots of conjugate polynomials
        embedded = acb_poly([_embed(c, field) for c in prime.coeffs()])
        own = [ball for ball in balls if embedded(ball).contains(0)]
        if len(own) != prime.degree():
            return None
    # An irreducible with a root on the imaginary axis is even, so its roots mirror in that axis.
    mirrored = all(c == 0 for c in minimal.coeffs()[1::2])
    points = []
    for ball in own:
        real, imaginary = ball.real, ball.imag
        if mirrored and real.contains(0):
            mirror = acb(real.neg(exact=True), imaginary)
            if sum(other.overlaps(mirror) for other in balls) == 1:
                real = flint.arb(0)
        if not all(
            part.is_zero() or part.rel_accuracy_bits() >= bits for part in (real, imaginary)
        ):
            return None
        points.append((_midpoint(real), _midpoint(imaginary)))
    return points


def _embed(scalar: Any, field: Field) -> Any:
    generators = [acb(r).sqrt() for r in field.radicands]
    total = acb(0)
    for powers, value in field.expand(scalar).numerator:
        total += prod((g**e for g, e in zip(generators, powers, strict=True)), start=acb(value))
    return total


def _midpoint(ball: Any) -> Rational:
    mantissa, exponent = ball.mid().man_exp()
    return Rational(mantissa) * Rational(2) ** int(exponent)


def conjugate(polynomial: Poly, field: Field) -> Poly:
    """Return the polynomial with the complex conjugate coefficients."""
    if all(r > 0 for r in field.radicands):
        return polynomial
    own: Any = polynomial
    x, *generators = own.numerator.context().gens()
    images = (-g if r < 0 else g for g, r in zip(generators, field.radicands, strict=True))
    result: Poly = own.with_numerator(own.numerator.compose(x, *images))
    return result


def approximate(scalar: Any, field: Field, digits: int) -> Point:
    """Return a scalar as a complex number, for a field that ``lies_in_complex_numbers``."""
    return roots(field.x - scalar, field, digits)[0]


def lies_in_complex_numbers(field: Field) -> bool:
    """Say whether each element is one complex number; a root of a modulus is not."""
    return field.characteristic == 0 and len(field.generators) == len(field.radicands)
