"""Proving that decimals are the roots of an exact polynomial, whatever found them.

As f'/f is the sum of 1 / (z - r) over the n roots r, one of them is within n |f/f'| of any z.
So if n such discs are disjoint, each holds exactly one root.
"""

from collections.abc import Callable, Sequence
from functools import cache
from typing import Any

import flint
from flint import acb, acb_poly, arb

from ..fields import Field, Point, Poly, Rational, conjugate, monic
from ..graphs import matching
from .balls import balls_of
from .decimals import last_unit

_NEWTON_STEPS = 3
_DOUBLINGS = 20  # of the digits of the guesses


def are_roots(
    prime: Poly,
    field: Field,
    pairs: Sequence[tuple[Point, Point]],
    digits: int,
    finer: Callable[[int], Sequence[Point]],
) -> bool:
    """Say whether decimals are all the roots of an irreducible, each part to its last digit.

    Each decimal comes paired with a closer guess. Where roots cluster, ``finer`` is asked for
    guesses with more digits. No guess is trusted.
    """
    decimals, guesses = [z for z, _ in pairs], [z for _, z in pairs]
    if len(decimals) != prime.degree():
        return False
    polynomial = _Polynomial(prime, field)
    if any(z[k] == 0 and not polynomial.mirrors[k] for z in decimals for k in (0, 1)):
        return False
    units = [(last_unit(x, digits), last_unit(y, digits)) for x, y in decimals]
    for doubling in range(_DOUBLINGS):
        places = digits << doubling
        guesses = list(finer(places)) if doubling else guesses
        if len(set(guesses)) != len(decimals):
            return False
        polynomial.bits = max(polynomial.bits, 4 * places + 64)
        if (discs := polynomial.discs(guesses, places)) is None:
            return False
        with flint.ctx.workprec(polynomial.bits):
            if all(_is_narrow(disc, digits) for disc in discs) and _disjoint(discs):
                return all(map(_fits, discs, decimals, units)) or _paired(discs, decimals, units)
    return False


class _Polynomial:
    """An exact polynomial, evaluated in balls of as many bits as cancellation has called for."""

    def __init__(self, prime: Poly, field: Field) -> None:
        self.degree, self.bits = prime.degree(), 0
        mirrored = conjugate(prime, field)
        turned = field.polynomial([-c if k % 2 else c for k, c in enumerate(mirrored.coeffs())])
        # Whether the roots stay the same if the real, or the imaginary part changes its sign.
        # A root that is alone in a disc around a point on that axis then lies on the axis.
        self.mirrors = monic(turned) == prime, mirrored == prime
        self.embedded = cache(lambda bits: _with_derivative(balls_of([prime], field)[0]))

    def discs(self, guesses: Sequence[Point], digits: int) -> list[Any] | None:
        """Return a box around a root for each guess; None if one lacks the digits."""
        found: dict[Point, Any] = {}
        for x, y in guesses:
            twin = found.get((x, -y)) if self.mirrors[1] else None
            found[x, y] = self._disc((x, y), digits) if twin is None else twin.conjugate(exact=True)
            if found[x, y] is None:
                return None
        return list(found.values())

    def _disc(self, guess: Point, digits: int) -> Any:
        """Take Newton's steps until the radius is small beside each nonzero part."""
        scale, steps, bits = Rational(10) ** -digits, 0, self.bits
        with flint.ctx.workprec(bits):
            point = acb(*guess).mid()
            goal = arb(min((abs(part) for part in guess if part), default=0) * scale / 64)
        while True:
            with flint.ctx.workprec(bits):
                polynomial, derivative = self.embedded(bits)
                value, slope = polynomial(point), derivative(point)
                radius = (self.degree * value / slope).abs_upper()
                if not radius <= goal and value.rel_accuracy_bits() < 8 and bits < 64 * self.bits:
                    bits *= 2
                    continue
                if not radius <= goal and steps == 0:
                    sizes = acb_poly([c.abs_upper() for c in polynomial.coeffs()]).derivative()
                    if abs(value) > 2 * abs(point * sizes(abs(point) * (1 + scale))) * scale:
                        return None  # by the mean value theorem, no root is that near
                if radius <= goal or steps == _NEWTON_STEPS or not radius.is_finite():
                    self.bits = bits if steps == 0 and radius <= goal else self.bits
                    return acb(arb(point.real, radius), arb(point.imag, radius))
                better, steps = (point - value / slope).mid(), steps + 1
                point = acb(better.real if guess[0] else 0, better.imag if guess[1] else 0)


def _with_derivative(polynomial: Any) -> tuple[Any, Any]:
    return polynomial, polynomial.derivative()


def _is_narrow(box: Any, digits: int) -> bool:
    """Say whether the radius is below a quarter of the last unit of each nonzero part."""
    parts = [part for part in (box.real, box.imag) if part.mid() != 0]
    return box.is_finite() and all(p.rad() * 4 * arb(10) ** digits < abs(p) for p in parts)


def _disjoint(boxes: Sequence[Any]) -> bool:
    """Sweep along a slanted line, on which the shadows of two boxes seldom meet."""
    shadows = [(box.real + box.imag * 0.625, box) for box in boxes]
    reaching: list[tuple[Any, Any]] = []
    for shadow, box in sorted(shadows, key=lambda pair: pair[0].lower()):
        reaching = [(own, other) for own, other in reaching if not own < shadow.lower()]
        if any(box.overlaps(other) for _, other in reaching):
            return False
        reaching.append((shadow, box))
    return True


def _fits(box: Any, decimal: Point, units: Point) -> bool:
    parts = zip((box.real, box.imag), decimal, units, strict=True)
    return all(abs(own - part) < unit if part else own.mid() == 0 for own, part, unit in parts)


def _paired(boxes: Sequence[Any], decimals: Sequence[Point], units: Sequence[Point]) -> bool:
    pairs = list(zip(decimals, units, strict=True))
    near = [[k for k, box in enumerate(boxes) if _fits(box, *pair)] for pair in pairs]
    return len(matching(near)) == len(boxes)
