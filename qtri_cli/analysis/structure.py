"""What the pattern of nonzero entries alone tells: blocks, and a narrow order."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from heapq import heapify, heappop, heappush
from itertools import count

from ..graphs import Pattern, components, matching, strong_components
from ..model import PolyMatrix
from ..model.matrix import block_spans, finest_blocks


def submatrix(matrix: PolyMatrix, rows: Iterable[int], columns: Sequence[int]) -> PolyMatrix:
    """Return the entries in these rows and columns, in the order given."""
    places = {j: k for k, j in enumerate(columns)}
    kept = [{places[j]: p for j, p in matrix.rows[i].items() if j in places} for i in rows]
    return replace(matrix, rows=kept, columns=len(columns))


def holders_of(pattern: Pattern) -> dict[int, list[int]]:
    """Return the rows of each column that has any."""
    holders: dict[int, list[int]] = {}
    for i, row in enumerate(pattern):
        for j in row:
            holders.setdefault(j, []).append(i)
    return holders


def block_triangular(matrix: PolyMatrix) -> tuple[PolyMatrix, list[range]] | None:
    """Return a square matrix permuted to its finest block upper triangular form, and the blocks.

    None means that the pattern alone makes the determinant zero.
    """
    form = block_triangular_with_columns(matrix)
    return form and form[:2]


def block_triangular_with_columns(
    matrix: PolyMatrix,
) -> tuple[PolyMatrix, list[range], Sequence[int]] | None:
    """Return also where each column of the form stands in the matrix."""
    size, owner = matrix.columns, matching(matrix.rows)
    if len(owner) < size:
        return None
    strong = list(strong_components([matrix.rows[owner[j]] for j in range(size)]))[::-1]
    if len(spans := finest_blocks(matrix.rows)) == len(strong):
        return matrix, spans, range(size)
    columns = [j for component in strong for j in component]
    permuted = submatrix(matrix, (owner[j] for j in columns), columns)
    return permuted, block_spans(map(len, strong)), columns


def direct_summands(matrix: PolyMatrix) -> list[PolyMatrix]:
    """Return the connected parts of the pattern. Zero rows and columns are in none."""
    filled = (i for i, row in enumerate(matrix.rows) if row)
    return [
        submatrix(matrix, rows, sorted(set[int]().union(*(matrix.rows[i] for i in rows))))
        for rows in components(filled, holders_of(matrix.rows).values())
    ]


def narrow_order(pattern: Pattern) -> list[int]:
    """Return an order of the rows in which they reach new columns late.

    It is the best of the given order, its reverse, and always taking the row with the fewest
    columns that no earlier row has.
    """
    holders, clock = holders_of(pattern), count()
    unseen = [len(row) for row in pattern]
    queue = [(len(row), len(pattern) ** 2, -i) for i, row in enumerate(pattern)]
    heapify(queue)
    greedy: dict[int, None] = {}
    while queue:
        if (row := -heappop(queue)[2]) not in greedy:
            greedy[row] = None
            for i in sorted({i for j in pattern[row] for i in _seen(j, holders, unseen)}):
                heappush(queue, (unseen[i], next(clock), -i))
    given = list(range(len(pattern)))
    return min(given[::-1], given, list(greedy), key=lambda order: _reach(pattern, order))


def _seen(column: int, holders: dict[int, list[int]], unseen: list[int]) -> list[int]:
    rows = holders.pop(column, [])
    for i in rows:
        unseen[i] -= 1
    return rows


def _reach(pattern: Pattern, order: Iterable[int]) -> int:
    columns, total = set[int](), 0
    for i in order:
        columns.update(pattern[i])
        total += len(columns)
    return total


def fill(pattern: Pattern) -> Counter[tuple[int, int]]:
    """Follow elimination by the shortest rows, with a bit mask for each row.

    Returns how many entries each step computes, by that step and their rows' previous one.
    """
    masks, levels = [sum(1 << j for j in row) for row in pattern], [0] * len(pattern)
    holders, counts, step = holders_of(pattern), Counter[tuple[int, int]](), 0
    queue = sorted((len(row), i) for i, row in enumerate(pattern))
    while queue:
        length, top = heappop(queue)
        if length == 0 or length != (pivot := masks[top]).bit_count():
            continue
        masks[top], step = 0, step + 1
        column = min(_bits(pivot), key=lambda j: len(holders[j]))
        for i in holders[column]:
            if masks[i] >> column & 1:
                for j in _bits(pivot & ~masks[i]):
                    holders[j].append(i)
                masks[i] = (masks[i] | pivot) ^ 1 << column
                heappush(queue, (masks[i].bit_count(), i))
                counts[step, levels[i]] += masks[i].bit_count()
                levels[i] = step
    return counts


def _bits(mask: int) -> Iterator[int]:
    while mask:
        yield (position := mask.bit_length() - 1)
        mask ^= 1 << position
