"""The types of block, as an array with a row (size, count, count, ...) for each.

Where they are too many to list, a knapsack finds those of least score (Gilmore and Gomory).
"""

from collections.abc import Callable, Iterable

import numpy as np

from .counts import BlockType, FactorCounts
from .search import Budget, Pools, all_types, limits, pools_of
from .solver import Array

MAX_TYPES = 4_000
MAX_CELLS = 3_000_000
MAX_TABLE = 4_000_000  # cells in the knapsack of one size


def as_array(counts: FactorCounts, blocks: Iterable[BlockType]) -> Array:
    rows = [(size, *held) for size, held in blocks]
    return np.array(rows, dtype=np.int64).reshape(-1, 1 + len(counts.degrees))


def as_blocks(types: Array) -> list[BlockType]:
    return [BlockType(size, tuple(held)) for size, *held in types.tolist()]


def listed_types(counts: FactorCounts, bound: int) -> Array | None:
    """Return every type up to that size, or None if they are too many."""
    limit = min(MAX_TYPES, MAX_CELLS // sum(map(len, pools_of(counts))))
    types = all_types(counts, bound, limit, 60 * MAX_TYPES)
    return None if types is None else as_array(counts, types)


def cheapest_types(
    counts: FactorCounts,
    pools: Pools,
    size: int,
    score: Callable[[int, Array], Array],
    budget: Budget,
) -> Array:
    """Return a type of least score, and for each class the cheapest with more than its least count.

    ``score(k, c)`` is what c factors of class k add. Nothing holds if the budget runs out.
    """
    low, high = limits(pools, size)
    degrees = counts.degrees
    room = counts.grade * size - sum(j * c for j, c in zip(degrees, low, strict=True))
    spans = [min(b - a, room // j) + 1 for j, a, b in zip(degrees, low, high, strict=True)]
    cells = sum(spans) * (room + 1) if room >= 0 else 0
    budget.left -= budget.left if cells > MAX_TABLE else len(degrees) + cells // 2_000
    if room < 0 or budget.left <= 0:
        return as_array(counts, [])
    free = [k for k, span in enumerate(spans) if span > 1]
    prices = [score(k, low[k] + np.arange(spans[k])) for k in free]
    steps = [degrees[k] for k in free]
    ahead, ahead_choices = _tables(steps, prices, room)
    behind, behind_choices = _tables(steps[::-1], prices[::-1], room)
    if np.isinf(ahead[-1][room]):
        return as_array(counts, [])
    # Each start is a class, its count, and the degree that the classes before it add.
    starts = [(len(free), 0, room)]
    for i, (step, price) in enumerate(zip(steps, prices, strict=True)):
        totals = _shifts(behind[len(free) - 1 - i], step, len(price))[1:, ::-1] + ahead[i]
        totals += price[1:, None]
        count, before = divmod(int(totals.argmin()), room + 1)
        if np.isfinite(totals[count, before]):
            starts.append((i, count + 1, before))
    own, number, left = np.array(starts).T
    right = room - left - number * np.array([*steps, 0])[own]
    types = np.tile([size, *low], (len(starts), 1))
    for i in reversed(range(len(free))):
        taken = np.where(i < own, ahead_choices[i][left], 0)
        left = left - taken * steps[i]
        types[:, 1 + free[i]] += taken + np.where(i == own, number, 0)
    for i in range(len(free)):
        taken = np.where(i > own, behind_choices[-1 - i][right], 0)
        right = right - taken * steps[i]
        types[:, 1 + free[i]] += taken
    return types


def _tables(steps: list[int], prices: list[Array], room: int) -> tuple[list[Array], list[Array]]:
    """Return knapsack tables for the first i classes: by degree, least price and last count."""
    tables, choices = [np.where(np.arange(room + 1), np.inf, 0)], []
    for step, price in zip(steps, prices, strict=True):
        options = _shifts(tables[-1], step, len(price)) + price[:, None]
        choices.append(options.argmin(axis=0))
        tables.append(options.min(axis=0))
    return tables, choices


def _shifts(table: Array, step: int, number: int) -> Array:
    """Return the matrix whose row c is the table, moved up by c steps."""
    shifted = np.full((number, len(table)), np.inf)
    for count in range(number):
        shifted[count, count * step :] = table[: len(table) - count * step]
    return shifted
