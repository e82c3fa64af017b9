"""The Jordan chains that a root vector stands for, as complex numbers."""

from collections.abc import Sequence
from typing import Any

import flint

from ..fields import Field, Point, Rational, embed
from ..fields.closures import COMPLEX, closed_field
from ..model import RootVector
from .balls import ball_around, balls_of, midpoint, taylor
from .roots import approximate, root_error, roots
from .rounding import factor_at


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
            entries = balls_of(vector, field)
            chains = [
                list(zip(*(taylor(entry, point, order) for entry in entries), strict=True))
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
    """Return the prime's root above the real axis, or on it, and the chain there.

    Where that root is rational, so that the chain is exact, each part has these digits.
    """
    point = roots(root.prime, field, digits)[-1]
    if root.prime.degree() > 1:
        if root_error(root.prime, field, digits):
            return point, chains_at_roots(root, field)[-1]
        wider = closed_field(COMPLEX, map(Rational, field.radicands))
        vector = tuple(embed(entry, field, wider) for entry in root.vector)
        root, field = RootVector(factor_at(point, wider), root.order, vector), wider
    return point, [[approximate(c, field, digits) for c in v] for v in root.jordan_chain(field)]


def _accurate(chain: Sequence[Sequence[Any]], lead: Any) -> bool:
    return all(value.rad() * 2**60 < lead.abs_lower() for step in chain for value in step)


def _point(ball: Any) -> Point:
    x, y = (Rational(0) if p.contains(0) else midpoint(p) for p in (ball.real, ball.imag))
    return x, y
