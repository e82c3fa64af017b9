"""From estimates of all roots to disjoint balls that hold one root each."""

from collections.abc import Callable, Sequence
from itertools import combinations
from typing import Any

import flint
from flint import acb, arb

from ..graphs import components
from ..progress import track

_NEAR = 2.0**-16  # roots this close, relative to their size, repel each other in the iteration


def isolate(
    embedded: Callable[[int], Any], estimates: Sequence[Any], bits: int
) -> list[Any] | None:
    """Return a ball for each root, of that relative accuracy, or None if the iteration fails.

    ``embedded`` gives the polynomial in balls at a precision. As f'/f is the sum of 1 / (z - r)
    over the n roots r, one of them is within n |f/f'| of any z. So n such discs that are
    disjoint hold one root each, however the estimates were found.
    """
    points = [acb(estimate).mid() for estimate in estimates]
    rough = [complex(point) for point in points]
    balls: list[Any] = [None] * len(points)
    derivatives: dict[int, Any] = {}
    least = 64 * (bits // 64 + 2)
    precisions = [least] * len(points)

    def improve(i: int, near: Sequence[int]) -> bool:
        """Enclose a root near point i, or else take one step of Aberth's iteration."""
        with flint.ctx.workprec(precision := precisions[i]):
            if precision not in derivatives:
                derivatives[precision] = embedded(precision).derivative()
            point = points[i]
            step = embedded(precision)(point) / derivatives[precision](point)
            radius = (len(points) * step).abs_upper()
            others = [point - points[j] for j in near]
            if radius * 2**bits < point.abs_lower() and all(
                8 * radius < gap.abs_lower() for gap in others
            ):
                balls[i] = acb(arb(point.real, radius), arb(point.imag, radius))
                return True
            if step.rel_accuracy_bits() < 16:
                precisions[i] *= 2
            else:
                better = point - step / (1 - step * sum(1 / gap for gap in others))
                points[i] = better.mid() if better.is_finite() else point
            return False

    real = all(c.imag.is_zero() for c in embedded(least).coeffs())
    for cluster in track(_clusters(rough), "certifying roots"):
        if real and len(cluster) == 1 and (twin := _twin(rough, balls, cluster[0])) is not None:
            balls[cluster[0]] = twin.conjugate(exact=True)
            continue
        pending = cluster
        # A cluster shrinks by a constant factor in each step, until its roots come apart.
        for _ in range(24 + (len(cluster) - 1) * 3000):
            pending = [i for i in pending if not improve(i, [j for j in cluster if j != i])]
            if not pending or max(precisions[i] for i in pending) > 256 * least:
                break
        if pending:
            return None
    return None if any(a.overlaps(b) for a, b in combinations(balls, 2)) else balls


def _twin(points: Sequence[complex], balls: Sequence[Any], index: int) -> Any:
    """Return the ball that was found for the conjugate of a point, if there is one."""
    mirror, reach = points[index].conjugate(), _NEAR / 4 * abs(points[index])
    found = (b for z, b in zip(points, balls, strict=True) if abs(z - mirror) < reach)
    return next((ball for ball in found if ball is not None), None)


def _clusters(points: Sequence[complex]) -> list[list[int]]:
    """Group the indices so that near points share a group."""
    links = (
        [i, *(j for j in range(i) if abs(points[j] - point) <= _NEAR * abs(point))]
        for i, point in enumerate(points)
    )
    return components(range(len(points)), links)[::-1]
