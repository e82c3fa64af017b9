"""What the pattern of nonzero entries alone tells: a matching, blocks, and a narrow order."""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import replace
from heapq import heapify, heappop, heappush
from itertools import count

from ..model import PolyMatrix
from ..model.matrix import block_spans, finest_blocks

Pattern = Sequence[Collection[int]]  # the columns of each row's nonzero entries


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


def matching(pattern: Pattern) -> dict[int, int]:
    """Return the row of each column in a largest set of entries with no two in one line.

    Its size bounds the rank. It is found by augmenting paths, starting from the diagonal.
    """
    owner = {i: i for i, row in enumerate(pattern) if i in row}
    seen: set[int] = set()  # columns that lead nowhere while the matching stays as it is
    for start in [i for i in range(len(pattern)) if i not in owner]:
        path = [(start, -1, iter(pattern[start]))]
        while path:
            row, _, rest = path[-1]
            if (free := next((j for j in pattern[row] if j not in owner), None)) is not None:
                for row, held, _ in reversed(path):
                    owner[free], free = row, held
                seen.clear()
                break
            if (column := next((j for j in rest if j not in seen), None)) is None:
                path.pop()
            else:
                seen.add(column)
                path.append((owner[column], column, iter(pattern[owner[column]])))
    return owner


def strong_components(successors: Pattern) -> Iterator[list[int]]:
    """Yield each component after all that it reaches, by Tarjan's method without recursion."""
    number, low, done = dict[int, int](), dict[int, int](), set[int]()
    waiting: list[int] = []
    for root in range(len(successors)):
        path = [] if root in number else [(root, iter(successors[root]), len(waiting))]
        while path:
            node, rest, depth = path[-1]
            if node not in number:
                number[node] = low[node] = len(number)
                waiting.append(node)
            if (fresh := next((j for j in rest if j not in number), None)) is not None:
                path.append((fresh, iter(successors[fresh]), len(waiting)))
                continue
            path.pop()
            low[node] = min(low[j] for j in (node, *successors[node]) if j not in done)
            if low[node] == number[node]:
                component = sorted(waiting[depth:])
                del waiting[depth:]
                done.update(component)
                yield component


def block_triangular(matrix: PolyMatrix) -> tuple[PolyMatrix, list[range]] | None:
    """Return a square matrix permuted to its finest block upper triangular form, and the blocks.

    None means that the pattern alone makes the determinant zero.
    """
    size, owner = matrix.columns, matching(matrix.rows)
    if len(owner) < size:
        return None
    components = list(strong_components([matrix.rows[owner[j]] for j in range(size)]))[::-1]
    if len(spans := finest_blocks(matrix.rows)) == len(components):
        return matrix, spans
    columns = [j for component in components for j in component]
    permuted = submatrix(matrix, (owner[j] for j in columns), columns)
    return permuted, block_spans(map(len, components))


def direct_summands(matrix: PolyMatrix) -> list[PolyMatrix]:
    """Return the connected parts of the pattern. Zero rows and columns are in none."""
    holders, parts = holders_of(matrix.rows), []
    seen = set[int]()
    for start, first in enumerate(matrix.rows):
        if start in seen or not first:
            continue
        seen.add(start)
        rows, columns = [start], []
        for i in rows:
            for j in matrix.rows[i].keys() & holders.keys():
                columns.append(j)
                fresh = [k for k in holders.pop(j) if k not in seen]
                seen.update(fresh)
                rows += fresh
        parts.append(submatrix(matrix, sorted(rows), sorted(columns)))
    return parts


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
