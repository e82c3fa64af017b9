"""Rounding vectors and maps over RR and CC, in balls. What comes out is exact again."""

from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache
from itertools import product
from math import prod
from typing import Any, TypeAlias

import flint
from flint import acb, acb_poly, arb

from ..cores import mapped
from .closures import rounded_factor
from .decimals import leading_place, round_to_digits
from .points import Point, roots
from .protocol import Field, Poly, Rational
from .rationals import RATIONALS

_TEN = Rational(10)

# From a ball around a root to a root vector there, in balls; None if the precision is too low.
Enclosure: TypeAlias = Callable[[Any], Sequence[Any] | None]
_Parts: TypeAlias = list[list[Rational]]  # real and imaginary coefficients; these can be pickled


def magnitude(polynomials: Iterable[Poly], field: Field, digits: int) -> Rational:
    """Return the largest modulus of a coefficient, or slightly more."""
    with flint.ctx.workprec(4 * digits + 64):
        moduli = (c.abs_upper() for p in balls_of(polynomials, field) for c in p.coeffs())
        return _rational(max(moduli, default=arb(0)))


def magnitudes(polynomials: Iterable[Poly], field: Field, digits: int) -> list[Rational]:
    """As ``magnitude``, for each power apart."""
    with flint.ctx.workprec(4 * digits + 64):
        return list(map(_rational, _largest_by_power(balls_of(polynomials, field))))


def root_modulus(prime: Poly, field: Field) -> Rational:
    """Return the geometric mean of the moduli of a monic polynomial's roots, to 32 bits."""
    with flint.ctx.workprec(32):
        return _rational(arb(magnitude([prime.truncate(1)], field, 0)).root(prime.degree()))


def rounded_polynomials(polynomials: Sequence[Poly], field: Field, digits: int) -> list[Poly]:
    """Round to the place of that significant digit of each power's largest coefficient."""
    with flint.ctx.workprec(4 * digits + 64):
        balls = balls_of(polynomials, field)
        quanta = _quanta(_largest_by_power(balls), digits)
        return [_from_parts(_on_grid(ball, quanta, field), field) for ball in balls]


def enclosure(vector: Sequence[Poly], field: Field) -> Enclosure:
    """Return that of an exact root vector."""
    at_precision = lru_cache(maxsize=1)(lambda _: balls_of(vector, field))
    return lambda _: at_precision(flint.ctx.prec)


def rounded_root_vectors(
    enclose: Enclosure,
    order: int,
    prime: Poly,
    factors: Sequence[Poly],
    field: Field,
    digits: int,
) -> list[tuple[Poly, tuple[Poly, ...]]]:
    """Return each rounded factor of the prime to these digits, and a root vector at its root.

    That is scaled so that the largest entry of its eigenvector is 1. It is evaluated at the true
    root, with ever more digits until the balls are small, as a long polynomial may cancel deeply.
    """
    found: dict[int, tuple[Poly, tuple[Poly, ...]]] = {}
    places = 2 * digits

    def attempt(task: tuple[int, Point]) -> list[_Parts] | None:
        k, point = task
        root = acb(*(arb(part) * arb(1, _TEN**-places) for part in point))
        if (entries := enclose(root)) is None:
            return None
        return _at_root(entries, order, root, factors[k].degree(), field, digits)

    while len(found) < len(factors):
        with flint.ctx.workprec(places * 10 // 3 + 32):
            true = [z for z in roots(prime, field, places) if z[1] >= 0 or field.closure == 1]
            owners = _nearest(true, factors, field) or []
            tasks = [(k, z) for k, z in zip(owners, true, strict=False) if k not in found]
            answers = mapped(attempt, tasks, "rounding vectors")
        for (k, point), own in zip(tasks, answers, strict=True):
            if own is not None:
                vector = tuple(_from_parts(parts, field) for parts in own)
                found[k] = rounded_factor(point, field, digits), vector
        places *= 2
    return [found[k] for k in range(len(factors))]


def _nearest(points: Sequence[Point], factors: Sequence[Poly], field: Field) -> list[int] | None:
    """Return the factor that each point was rounded to; None if two share one at this precision."""
    centres = [acb(*max(roots(f, field, 1), key=lambda z: z[1])) for f in factors]
    owners = []
    for ball in (acb(*point) for point in points):
        distances = [(ball - centre).abs_upper() for centre in centres]
        owners.append(distances.index(min(distances)))
    return owners if len(set(owners)) == len(owners) else None


def _at_root(
    entries: Sequence[Any], order: int, root: Any, degree: int, field: Field, digits: int
) -> list[_Parts] | None:
    """Interpolate the scaled Taylor series at the root, and at its conjugate if the degree is 2."""
    series = [_taylor(entry, root, order) for entry in entries]
    sizes = [own[0].abs_lower() for own in series]
    bar = max(sizes) * arb(0.999)  # of entries that tie, the first is taken
    if not bar > 0:
        return None
    divisor = next(own for own, size in zip(series, sizes, strict=True) if size > bar)
    back, mirror = acb_poly([-root, 1]), acb_poly([1])
    if degree == 2:  # twice the real part of a polynomial that vanishes at the conjugate
        divisor *= acb_poly([root - root.conjugate(), 1]) ** order * 0.5
        mirror = acb_poly([-root.conjugate(), 1]) ** order
    inverse = [1 / divisor[0]]
    for k in range(1, order):
        inverse.append(-sum(divisor[k - t] * inverse[t] for t in range(k)) * inverse[0])
    scale = acb_poly(inverse)
    balls = [(own * scale).truncate(order)(back) * mirror for own in series]
    if not all(c.is_finite() for ball in balls for c in ball.coeffs()):
        return None
    # Each power gets the grid on which it moves the value at the root by the same amount.
    modulus = arb(1) if root.is_zero() else abs(root).mid()
    size = max((c * modulus**k).upper() for k, c in enumerate(_largest_by_power(balls)))
    quanta = _quanta([size / modulus**k for k in range(order * degree)], digits)
    for ball in balls:
        if not all(c.rad() * 10 < q for c, q in zip(ball.coeffs(), quanta, strict=False)):
            return None
    return [_on_grid(ball, quanta, field) for ball in balls]


def _taylor(polynomial: Any, point: Any, count: int) -> Any:
    coefficients = [polynomial(point)]
    for k in range(1, count):
        polynomial = polynomial.derivative() * (1 / acb(k))
        coefficients.append(polynomial(point))
    return acb_poly(coefficients)


def balls_of(polynomials: Iterable[Poly], field: Field) -> list[Any]:
    basis = [prod(b, start=acb(1)) for b in product(*((1, acb(r).sqrt()) for r in field.radicands))]
    return [
        sum(acb_poly(part) * b for part, b in zip(field.coordinates(p), basis, strict=True))
        for p in polynomials
    ]


def _largest_by_power(balls: Sequence[Any]) -> list[Any]:
    length = max((ball.length() for ball in balls), default=0)
    return [max(ball[k].abs_upper() for ball in balls) for k in range(length)]


def _quanta(sizes: Sequence[Any], digits: int) -> list[Rational]:
    values = (round_to_digits(_rational(size), 2) or Rational(1) for size in sizes)
    return [_TEN ** (leading_place(value) - digits) for value in values]


def _on_grid(ball: Any, quanta: Sequence[Rational], field: Field) -> _Parts:
    """Return the nearest polynomial on the grid; over RR, to the real part."""
    pairs = list(zip(ball.coeffs(), quanta, strict=False))
    return [
        [q * (getattr(c, side) / q + 0.5).mid().floor().unique_fmpz() for c, q in pairs]
        for side in ("real", "imag")[: 3 - (field.closure or 0)]
    ]


def _from_parts(parts: _Parts, field: Field) -> Poly:
    """Over CC the second coordinate belongs to i."""
    zeros = [RATIONALS.zero] * (2 ** len(field.radicands) - len(parts))
    return field.from_coordinates([*map(RATIONALS.polynomial, parts), *zeros])


def _rational(ball: Any) -> Rational:
    mantissa, exponent = ball.mid().man_exp()
    return Rational(mantissa) * Rational(2) ** int(exponent)
