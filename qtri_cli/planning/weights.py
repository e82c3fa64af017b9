"""The conditions that a proof weighs, and small weights for a tiny problem, found exactly.

A condition (k, t) says that the blocks' excess over the level t, in the factors of class k, is at
most that of the class's vector. The level 0 counts all factors.
"""

from collections.abc import Sequence
from math import lcm
from operator import mul

from ..fields import Rational
from ..model.plans import Weights
from .counts import FactorCounts
from .search import all_types

TINY_TYPES = 400
TINY_CONDITIONS = 16
READABLE = 10  # times the bound is the most that the magnitudes may add up to
PIVOTS = 150
POLISHING_PIVOTS = 35  # after so many, any solution will do


def conditions_of(counts: FactorCounts) -> tuple[list[tuple[int, int]], list[int]]:
    """Return the conditions, and the supply: minus the size, then each condition's bound.

    Between two entries of a vector the bound is linear in t and the excess convex, so the entries
    are the only levels that matter.
    """
    vectors = counts.vectors
    levels = [(k, 0) for k in range(len(vectors))]
    levels += [(k, t) for k, f in enumerate(vectors) for t in sorted(set(f))[:-1] if t]
    return levels, [-counts.size, *(sum(max(v - t, 0) for v in vectors[k]) for k, t in levels)]


def proof_step(counts: FactorCounts, weights: Sequence[int]) -> Weights:
    """Return the step of a proof with these weights: of the supply's terms, then of assumptions."""
    levels, (row, *rest) = conditions_of(counts)[0], weights
    terms = [(counts.degrees[k], t, w) for (k, t), w in zip(levels, rest, strict=False) if w]
    factors, excess = ((j, w) for j, t, w in terms if not t), (term for term in terms if term[1])
    return Weights(-row, tuple(factors), tuple(excess), tuple(rest[len(levels) :]))


def tiny_proof(counts: FactorCounts, bound: int) -> Weights | None:
    """Return small weights that rule out blocks up to the bound.

    Returns None if the problem is not tiny, or no small weights are found.
    """
    levels, supply = conditions_of(counts)
    types = all_types(counts, bound, TINY_TYPES, 20_000) if len(levels) <= TINY_CONDITIONS else None
    if types is None:
        return None
    forms = [[-m, *(max(held[k] - t * m, 0) for k, t in levels)] for m, held in types]
    forms.append([-value for value in supply])
    signed = 1 + len(counts.degrees)  # rows and factors are met exactly, so either sign will do
    rows = [form + [-value for value in form[:signed]] for form in forms]
    # A row's weight counts once for each row of a block. Where blocks are large it leads to long
    # fractions, so there it is dear: the weights of the factors can always stand in for it.
    costs = [bound**3, *[1] * len(levels)]
    found = least_solution(rows, [0] * len(types) + [1], costs + costs[:signed])
    if found is None or sum(found) > READABLE * bound:
        return None
    for index, negative in enumerate(found[len(supply) :]):
        found[index] -= negative
    return proof_step(counts, found[: len(supply)])


def least_solution(
    rows: list[list[int]], least: list[int], costs: list[int] | None = None
) -> list[int] | None:
    """Return integers w >= 0 with rows w >= least, for least >= 0; None if the pivots find none.

    This is the lexicographic dual simplex method with Gomory's cuts, so w costs the least if the
    pivots suffice. If not, a solution in fractions serves, times its denominator. Each entry of w
    costs 1, unless ``costs`` are given.

    A point lists its cost and its w. Every solution is the point plus whole multiples >= 0 of the
    directions. A condition is met if its value, a linear form less a bound, is not negative.
    """
    width = len(rows[0])
    units = [[int(i == j) for i in range(width)] for j in range(width)]
    bounds = [0] * width + least
    conditions = [([0, *row], bound) for row, bound in zip(units + rows, bounds, strict=True)]
    point = [Rational(0)] * (1 + width)
    directions = [
        [Rational(value) for value in (cost, *unit)]
        for cost, unit in zip(costs or [1] * width, units, strict=True)
    ]
    best: list[int] | None = None
    for count in range(PIVOTS):
        if best and count >= POLISHING_PIVOTS:
            break
        denominator = lcm(*(int(value.q) for value in point))
        whole = [int((value * denominator).p) for value in point]
        worst, form = min(
            (sum(map(mul, form, whole)) - bound * denominator, form) for form, bound in conditions
        )
        if worst < 0:
            lack = Rational(-worst, denominator)
            gains = [sum(a * b for a, b in zip(d, form, strict=True) if b) for d in directions]
        else:
            best = min(whole, best or whole)
            if best[0] <= point[0].ceil():
                break
            r = next(r for r, value in enumerate(point) if value.q != 1)
            lack, gains = point[r] - point[r].floor(), [d[r].ceil() - d[r] for d in directions]
        useful = [
            ([a / gain for a in directions[j]], j) for j, gain in enumerate(gains) if gain > 0
        ]
        if not useful:
            break
        pivot, j = min(useful)
        point, *directions = (
            [a - gain * b for a, b in zip(d, pivot, strict=True)] if gain != 0 else d
            for d, gain in zip([point, *directions], [-lack, *gains], strict=True)
        )
        directions[j] = pivot
    return best and best[1:]
