"""The Jordan chains that a root vector stands for, as complex numbers."""

from collections.abc import Sequence
from typing import Any

import flint

from ..fields import Field, Point, Poly, Rational
from ..model import RootVector
from .balls import ball_around, balls_of, midpoint, taylor
from .roots import approximate, roots


def chains_at_roots(root: RootVector, field: Field) -> list[list[list[Point]]]:
    """Return the chain at each root of the prime, in the order of ``roots``.

    The vector must not vanish there. The precision grows until cancellation leaves a double's
    accuracy. At the roots of an irreducible of degree above 2 the vector's size means nothing
    and may overflow, so there the eigenvector's largest entry is scaled to 1.
    """
    prime, order, vector = root
    digits = 30
    while True:
        with flint.ctx.workprec(4 * digits):
            steps = list(zip(*(taylor(p, order) for p in balls_of(vector, field)), strict=True))
            chains = [
                [[entry(point) for entry in step] for step in steps]
                for point in (ball_around(z, digits) for z in roots(prime, field, digits))
            ]
            leads = [max(chain[0], key=lambda value: value.abs_lower()) for chain in chains]
            if all(map(_accurate, chains, leads)):
                scales = leads if prime.degree() > 2 else [1] * len(leads)
                return [
                    [[_point(value / scale) for value in step] for step in chain]
                    for chain, scale in zip(chains, scales, strict=True)
                ]
        digits *= 4


def upper_chain(root: RootVector, field: Field, digits: int) -> tuple[Point, list[list[Point]]]:
    """Return the prime's root on or above the real axis, and the chain there, over RR or CC.

    The root is taken to these digits, and each entry is first reduced modulo the prime.
    """
    prime, order, vector = root
    point = roots(prime, field, digits)[-1]
    centre = field.scalar(point[0])

    def value(entry: Poly) -> Point:
        rest = entry % prime
        real, imaginary = approximate(rest[0] + rest[1] * centre, field, digits)
        return real, imaginary + approximate(rest[1], field, digits)[0] * point[1]

    steps = zip(*(taylor(entry, order) for entry in vector), strict=True)
    return point, [list(map(value, step)) for step in steps]


def _accurate(chain: Sequence[Sequence[Any]], lead: Any) -> bool:
    return all(value.rad() * 2**60 < lead.abs_lower() for step in chain for value in step)


def _point(ball: Any) -> Point:
    x, y = (Rational(0) if p.contains(0) else midpoint(p) for p in (ball.real, ball.imag))
    return x, y
