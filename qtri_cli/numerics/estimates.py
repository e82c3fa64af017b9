"""Estimates in doubles of all roots of a long polynomial. Nothing here is trusted.

In doubles, the coefficients of a model's determinant say next to nothing about its roots. Its
values near the roots do: with distinct nodes b and weights w_i = f(b_i) / prod (b_i - b_j),

    f(z) = prod (z - b_j) (1 + sum w_j / (z - b_j)),

which is the better conditioned the nearer the nodes are to the roots. So the roots of that form
become the next nodes, and only the values f(b_i) need high precision (Bini and Robol, Solving
secular and polynomial equations: a multiprecision algorithm, 2014).
"""

from collections.abc import Callable
from itertools import pairwise
from typing import Any

import flint
import numpy as np
from flint import acb

from ..progress import announce

_EPSILON = 2.0**-52
_SETTLED = 2.0**-44  # a node is left alone when its weight is this small beside it
_LOG_RANGE = 300  # roots beyond e^300 or its inverse would overflow in squares
_MAX_PRECISION = 2**16


def estimates(embedded: Callable[[int], Any]) -> list[complex] | None:
    """Return one estimate for each root, or None if doubles cannot hold them.

    ``embedded`` gives the monic polynomial in balls at a precision. It has no root in QQ(i).
    """
    nodes = _starting_points(embedded(64))
    if nodes is None:
        return None
    degree = len(nodes)
    logs, precisions = np.zeros(degree, complex), [128] * degree
    moved = np.ones(degree, bool)
    with np.errstate(all="ignore"):
        for _ in range(40 + degree):
            for i in np.flatnonzero(moved):
                logs[i], precisions[i] = _log_value(embedded, nodes[i], precisions[i])
            weights = np.exp(logs - _log_products(nodes))
            if not np.isfinite(weights).all():
                return None
            moved = abs(weights) > _SETTLED * abs(nodes)
            announce("estimating roots", degree - int(moved.sum()), degree)
            if not moved.any():
                break
            nodes = _parted(_secular_roots(nodes, weights, moved), moved)
    return [complex(node) for node in nodes]


def _starting_points(polynomial: Any) -> Any:
    """Spread points on the circles that the Newton polygon gives for the roots' moduli."""
    hull: list[tuple[int, float]] = []
    for k, coefficient in enumerate(polynomial.coeffs()):
        if not coefficient.is_zero():
            height = float(coefficient.abs_upper().log())
            while len(hull) > 1 and (hull[-1][1] - hull[-2][1]) * (k - hull[-1][0]) <= (
                height - hull[-1][1]
            ) * (hull[-1][0] - hull[-2][0]):
                hull.pop()
            hull.append((k, height))
    circles = []
    for (low, above), (high, below) in pairwise(hull):
        log_radius = (above - below) / (high - low)
        if abs(log_radius) > _LOG_RANGE:
            return None
        # The golden angle keeps the points of neighbouring circles apart, and off both axes.
        angles = 2 * np.pi * np.arange(high - low) / (high - low) + 2.399963 * low + 0.7
        circles.append(np.exp(log_radius + 1j * angles))
    return np.concatenate(circles)


def _log_value(
    embedded: Callable[[int], Any], node: complex, precision: int
) -> tuple[complex, int]:
    """Return log f(node) to a double's accuracy, and the precision that this took."""
    while precision <= _MAX_PRECISION:
        with flint.ctx.workprec(precision):
            value = embedded(precision)(acb(node.real, node.imag))
        if value.rel_accuracy_bits() >= 48:
            with flint.ctx.workprec(64):
                return complex(value.mid().log()), precision
        precision *= 2
    return complex("nan"), precision


def _log_products(nodes: Any) -> Any:
    gaps = nodes[:, None] - nodes
    np.fill_diagonal(gaps, 1)
    sizes = abs(gaps)
    return np.log(sizes).sum(axis=1) + np.log((gaps / sizes).prod(axis=1))


def _inverse_gaps(points: Any, active: Any) -> Any:
    """Return 1 / (z_i - z_j) for each active i, with 0 where j is i."""
    inverses = 1 / (points[active, None] - points)
    inverses[np.arange(len(active)), active] = 0
    return inverses


def _secular_roots(nodes: Any, weights: Any, moving: Any) -> Any:
    """Run Aberth's iteration on the secular form, until rounding errors hide each root."""
    active, points = np.flatnonzero(moving), nodes.copy()
    steps = weights[active] / (1 + (_inverse_gaps(nodes, active) * weights).sum(axis=1))
    for _ in range(60):
        finite = np.isfinite(steps)
        active, steps = active[finite], steps[finite]
        points[active] -= steps
        active = active[abs(steps) > 4 * _EPSILON * abs(points[active])]
        inverses = 1 / (points[active, None] - nodes)
        terms = inverses * weights
        values = 1 + terms.sum(axis=1)
        slopes = inverses.sum(axis=1) - (terms * inverses).sum(axis=1) / values
        clear = abs(values) > 2**10 * _EPSILON * abs(terms).sum(axis=1)
        active = active[clear]
        if not len(active):
            break
        steps = 1 / (slopes[clear] - _inverse_gaps(points, active).sum(axis=1))
    return points


def _parted(points: Any, moved: Any) -> Any:
    """Nudge the points that have moved, each in its own direction, so that no two are equal."""
    nudges = 1 + 16 * _EPSILON * np.exp(2.399963j * np.arange(len(points)))
    return np.where(moved, points * nudges, points)
