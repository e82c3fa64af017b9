"""Measuring and rounding polynomials over RR and CC, in balls. What comes out is exact again."""

from collections.abc import Iterable, Sequence
from itertools import product, zip_longest
from math import prod
from typing import Any, TypeAlias

import flint
from flint import acb, acb_poly, arb

from ..fields import Point
from ..fields.protocol import Field, Poly, Rational
from ..fields.rationals import RATIONALS
from .decimals import leading_place, round_to_digits

_TEN = Rational(10)

Parts: TypeAlias = list[list[Rational]]  # real and imaginary coefficients; these can be pickled


def magnitude(polynomials: Iterable[Poly], field: Field, digits: int) -> Rational:
    """Return the largest modulus of a coefficient, or slightly more."""
    with flint.ctx.workprec(4 * digits + 64):
        moduli = (c.abs_upper() for p in balls_of(polynomials, field) for c in p.coeffs())
        return midpoint(max(moduli, default=arb(0)))


def magnitudes(polynomials: Iterable[Poly], field: Field, digits: int) -> list[Rational]:
    """Return the largest modulus of a coefficient of each power, or slightly more."""
    with flint.ctx.workprec(4 * digits + 64):
        return list(map(midpoint, largest_by_power(balls_of(polynomials, field))))


def size_at(polynomial: Poly, modulus: Rational, field: Field) -> Rational:
    """Return the sum of the moduli of the terms at a point of this modulus, or slightly more."""
    size: Rational = RATIONALS.polynomial(magnitudes([polynomial], field, 0))(modulus)
    return size


def root_modulus(prime: Poly, field: Field) -> Rational:
    """Return the geometric mean of the moduli of a monic polynomial's roots, to 32 bits."""
    with flint.ctx.workprec(32):
        return midpoint(arb(magnitude([prime.truncate(1)], field, 0)).root(prime.degree()))


def rounded_polynomial(polynomial: Poly, field: Field, digits: int) -> Poly:
    """Round each coefficient to so many significant digits of its modulus."""
    places = digits + 20
    while True:
        with working_digits(places):
            (ball,) = balls_of([polynomial], field)
            if all(c.rel_accuracy_bits() > digits * 10 // 3 + 8 for c in ball.coeffs()):
                quanta = quanta_for([abs(c) for c in ball.coeffs()], digits - 1)
                return from_parts(on_grid(ball, quanta, field), field)
        places *= 2


def working_digits(digits: int) -> Any:
    """Return a context in which balls have somewhat more than these digits."""
    return flint.ctx.workprec(digits * 10 // 3 + 32)


def balls_of(polynomials: Iterable[Poly], field: Field) -> list[Any]:
    """Return the polynomials with complex balls as coefficients, at the working precision."""
    if not field.radicands:
        return list(map(acb_poly, polynomials))
    basis = [prod(b, start=acb(1)) for b in product(*((1, acb(r).sqrt()) for r in field.radicands))]
    return [
        sum(acb_poly(part) * b for part, b in zip(field.coordinates(p), basis, strict=True))
        for p in polynomials
    ]


def taylor(polynomial: Any, count: int) -> list[Any]:
    """Return the polynomials whose values at a point are the first Taylor coefficients there.

    The polynomial may be exact or in balls.
    """
    series = [polynomial]
    for k in range(1, count):
        series.append(series[-1].derivative() * Rational(1, k))
    return series


def ball_around(point: Point, digits: int) -> Any:
    """Return a ball that holds each number whose parts agree with the point's to these digits."""
    return acb(*(arb(part) * arb(1, _TEN**-digits) for part in point))


def largest_by_power(balls: Sequence[Any]) -> list[Any]:
    """Return a bound on the moduli of the coefficients of each power."""
    powers = zip_longest(*(ball.coeffs() for ball in balls), fillvalue=acb(0))
    return [max(map(acb.abs_upper, own)) for own in powers]


def quanta_for(sizes: Sequence[Any], digits: int) -> list[Rational]:
    """Return for each size the power of ten that lies so many digits below its leading one."""
    values = (round_to_digits(midpoint(size), 2) or Rational(1) for size in sizes)
    return [_TEN ** (leading_place(value) - digits) for value in values]


def on_grid(ball: Any, quanta: Sequence[Rational], field: Field) -> Parts:
    """Return the nearest polynomial on the grid; over RR, to the real part."""
    pairs = list(zip(ball.coeffs(), quanta, strict=False))
    return [
        [q * (getattr(c, side) / q + 0.5).mid().floor().unique_fmpz() for c, q in pairs]
        for side in ("real", "imag")[: 3 - (field.closure or 0)]
    ]


def from_parts(parts: Parts, field: Field) -> Poly:
    """Return the polynomial with these real and, over CC, imaginary coefficients."""
    zeros = [RATIONALS.zero] * (2 ** len(field.radicands) - len(parts))
    return field.from_coordinates([*map(RATIONALS.polynomial, parts), *zeros])


def midpoint(ball: Any) -> Rational:
    mantissa, exponent = ball.mid().man_exp()
    return Rational(mantissa) * Rational(2) ** int(exponent)
