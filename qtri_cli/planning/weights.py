"""The conditions that a proof weighs, and the least weights for a tiny problem, found exactly.

A condition (k, t) says that the blocks' excess over the level t, in the factors of class k, is at
most that of the class's vector. The level 0 counts all factors.
"""

from collections.abc import Sequence

from ..fields import Rational
from ..model.plans import Weights
from .counts import FactorCounts
from .search import all_types

TINY_TYPES = 30
TINY_CONDITIONS = 12
PIVOTS = 60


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
    """Return the weights of least total magnitude that rule out blocks up to the bound.

    Returns None if the problem is not tiny, or no such integers are found.
    """
    levels, supply = conditions_of(counts)
    types = all_types(counts, bound, TINY_TYPES, 2_000) if len(levels) <= TINY_CONDITIONS else None
    if types is None:
        return None
    forms = [[-m, *(max(held[k] - t * m, 0) for k, t in levels)] for m, held in types]
    forms.append([-value for value in supply])
    signed = 1 + len(counts.degrees)  # rows and factors are met exactly, so either sign will do
    rows = [form + [-value for value in form[:signed]] for form in forms]
    found = least_solution(rows, [0] * len(types) + [1])
    if found is None:
        return None
    for index, negative in enumerate(found[len(supply) :]):
        found[index] -= negative
    return proof_step(counts, found[: len(supply)])


def least_solution(rows: list[list[int]], least: list[int]) -> list[int] | None:
    """Return integers w >= 0 of least sum with rows w >= least; None if the pivots find none.

    This is the lexicographic dual simplex method with Gomory's cuts. A point lists its sum, its w
    and its slacks. Every solution is the point plus whole multiples >= 0 of the directions.
    """
    width = len(rows[0])
    point = [Rational(value) for value in (*[0] * (1 + width), *(-bound for bound in least))]
    directions = [
        [Rational(value) for value in (1, *(int(i == j) for i in range(width)), *column)]
        for j, column in enumerate(zip(*rows, strict=True))
    ]
    for _ in range(PIVOTS):
        if (r := next((r for r, value in enumerate(point) if value < 0), None)) is not None:
            lack, gains = -point[r], [d[r] for d in directions]
        elif (r := next((r for r, value in enumerate(point) if value.q != 1), None)) is not None:
            lack, gains = point[r] - point[r].floor(), [d[r].ceil() - d[r] for d in directions]
        else:
            return [int(value.p) for value in point[1 : 1 + width]]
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
    return None
