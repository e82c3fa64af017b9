"""Depth-first search for a plan. Its first descent is a greedy fit; run to its end, it misses none.

The state is one *pool* for each degree: what remains of its factor-counting vector. Taking a
block leaves pools that majorize every other possible remainder, so no plan is lost.
"""

from collections.abc import Iterator
from itertools import groupby, islice
from typing import NamedTuple, TypeAlias

from ..model.plans import Proof
from .counts import BlockType, FactorCounts, spread

Pool: TypeAlias = tuple[tuple[int, int], ...]  # (entry, how often), ascending
Pools: TypeAlias = tuple[Pool, ...]


class Budget:
    """Counts work, not seconds, so that every run gives the same answer."""

    def __init__(self, units: int) -> None:
        self.left = units


class SolverError(Exception):
    """The solver of linear programs gave no answer."""


class Found(NamedTuple):
    blocks: list[BlockType] | None
    settled: bool  # without blocks: there are none, though only a proof lets qtri say so
    proof: Proof | None = None

    @property
    def decided(self) -> bool:
        return self.blocks is not None or self.settled


def pools_of(counts: FactorCounts) -> Pools:
    return tuple(tuple((v, len(list(run))) for v, run in groupby(f)) for f in counts.vectors)


def limits(pools: Pools, size: int) -> tuple[list[int], list[int]]:
    """Return the least and the most factors of each class that a block of that size can take."""
    return [_first_sum(p, size) for p in pools], [_first_sum(p[::-1], size) for p in pools]


def without(counts: FactorCounts, block: BlockType) -> FactorCounts | None:
    """Return the problem that the block leaves, in the same classes; None if it does not fit."""
    pools = pools_of(counts)
    ranges = zip(*limits(pools, block.size), block.counts, strict=True)
    if block.size > counts.size or not all(low <= count <= high for low, high, count in ranges):
        return None
    rest = (_take(pool, block.size, c) for pool, c in zip(pools, block.counts, strict=True))
    vectors = tuple(tuple(v for v, times in pool for _ in range(times)) for pool in rest)
    return counts._replace(size=counts.size - block.size, vectors=vectors)


def block_types(
    counts: FactorCounts,
    pools: Pools,
    size: int,
    budget: Budget,
    *,
    holding: int | None = None,
    proportional: bool = False,
) -> Iterator[BlockType]:
    """Yield the full blocks of that size that the pools can give, until the budget ends.

    With ``holding``, only those with a factor of that class. Large degrees come first, or with
    ``proportional`` the counts nearest to the block's share of each pool.
    """
    degrees = counts.degrees
    low, high = limits(pools, size)
    if holding is not None:
        low[holding] = max(low[holding], 1)
    room = counts.grade * size - sum(j * c for j, c in zip(degrees, low, strict=True))
    budget.left -= len(degrees) * (1 + abs(room) // 4096)
    if room < 0 or any(a > b for a, b in zip(low, high, strict=True)):
        return
    # Bit s of reach[k] is set if the classes from k on can add s to their least counts.
    reach = [1]
    for degree, a, b in zip(degrees[::-1], low[::-1], high[::-1], strict=True):
        reach.append(_add_multiples(reach[-1], degree, min(b - a, room // degree), room))
    reach.reverse()
    rows = sum(n for _, n in pools[0])

    def extend(k: int, rest: int) -> Iterator[tuple[int, ...]]:
        if k == len(degrees):
            yield ()
            return
        most = min(high[k] - low[k], rest // degrees[k])
        aim = -(-_first_sum(pools[k], rows) * size // rows) - low[k] if proportional else most
        for extra in _outwards(max(0, min(aim, most)), most):
            budget.left -= 1
            if budget.left <= 0:
                return
            if reach[k + 1] >> (rest - extra * degrees[k]) & 1:
                for tail in extend(k + 1, rest - extra * degrees[k]):
                    yield (low[k] + extra, *tail)

    if reach[0] >> room & 1:
        for chosen in extend(0, room):
            yield BlockType(size, chosen)


def all_types(counts: FactorCounts, bound: int, limit: int, units: int) -> list[BlockType] | None:
    """Return every type of block up to the bound; None past the limit or the units of work."""
    pools, budget, sizes = pools_of(counts), Budget(units), range(1, min(bound, counts.size) + 1)
    every = (t for size in sizes for t in block_types(counts, pools, size, budget))
    types = list(islice(every, limit + 1))
    return types if len(types) <= limit and budget.left > 0 else None


def search(
    counts: FactorCounts,
    bound: int,
    budget: Budget,
    *,
    proportional: bool,
    to_beat: int | None = None,
) -> Found:
    """Find a plan with blocks no larger than the bound.

    Returns the first one, or with ``to_beat`` the one with most blocks, if it has more than that.
    """
    start = pools_of(counts)
    sizes = [m for m in range(1, bound + 1) if m > 8 or any(block_types(counts, start, m, budget))]

    def moves(pools: Pools, rows: int) -> Iterator[BlockType]:
        # Some block holds a factor of the largest degree left, so let it be the next.
        holding = next(k for k, pool in enumerate(pools) if pool[-1][0])
        for size in sizes:
            if size > rows or budget.left <= 0:
                return
            if size * counts.grade >= counts.degrees[holding]:
                yield from block_types(
                    counts, pools, size, budget, holding=holding, proportional=proportional
                )

    best, most = None, to_beat or 0
    path: list[BlockType] = []
    seen: dict[Pools, int] = {}
    frames = [(start, counts.size, moves(start, counts.size))]
    while frames and budget.left > 0:
        pools, rows, options = frames[-1]
        depth = len(frames)
        block = next(options, None) if sizes and depth - 1 + rows // sizes[0] > most else None
        if block is None:
            frames.pop()
            continue
        path[depth - 1 :] = [block]
        if block.size == rows:
            if depth > most:
                best, most = list(path), depth
            if to_beat is None:
                break
            continue
        budget.left -= len(pools) * block.size
        rest = tuple(_take(p, block.size, c) for p, c in zip(pools, block.counts, strict=True))
        if rest not in seen or (to_beat is not None and seen[rest] < depth):
            seen[rest] = depth
            frames.append((rest, rows - block.size, moves(rest, rows - block.size)))
    return Found(best, budget.left > 0)


def _first_sum(pool: Pool, number: int) -> int:
    total = 0
    for value, times in pool:
        if times >= number:
            return total + value * number
        total, number = total + value * times, number - times
    return total


def _take(pool: Pool, size: int, count: int) -> Pool:
    """Remove a block's rows: an entry that the pool lacks is made from its two neighbours."""
    left = dict(pool)
    for wanted in spread(count, size):
        if left.get(wanted):
            left[wanted] -= 1
            continue
        below = max(v for v, n in left.items() if n and v < wanted)
        above = min(v for v, n in left.items() if n and v > wanted)
        left[below] -= 1
        left[above] -= 1
        left[below + above - wanted] = left.get(below + above - wanted, 0) + 1
    return tuple(sorted(pair for pair in left.items() if pair[1]))


def _add_multiples(sums: int, step: int, times: int, limit: int) -> int:
    """Return the bit set of s + step t up to the limit, for s in ``sums`` and 0 <= t <= times."""
    chunk = 1
    while times > 0:
        sums |= sums << (step * min(chunk, times))
        times, chunk = times - chunk, 2 * chunk
    return sums & ((2 << limit) - 1)


def _outwards(start: int, last: int) -> Iterator[int]:
    """Yield 0 to ``last`` by distance from ``start``."""
    for distance in range(max(start, last - start) + 1):
        if distance and start + distance <= last:
            yield start + distance
        if distance <= start:
            yield start - distance
