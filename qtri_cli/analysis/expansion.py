"""Determinants by Laplace's expansion, which needs no division and suits narrow bands.

After some rows, it holds their minors by the set of columns, as a bit mask. Only sets that hold
each column with no entry in a later row can be completed, so a narrow band leaves few. Working
from both ends halves the length of the minors.
"""

from collections.abc import Iterator, Sequence

from ..fields import Poly
from ..graphs import Pattern
from ..model import PolyMatrix
from ..progress import announce


def _due(pattern: Pattern, order: Sequence[int]) -> Iterator[int]:
    """Yield, for each row in turn, the columns in which it is the last to have an entry."""
    later, masks = 0, []
    for i in reversed(order):
        own = sum(1 << j for j in pattern[i])
        masks.append(own & ~later)
        later |= own
    return reversed(masks)


def _halves(order: Sequence[int]) -> list[tuple[Sequence[int], int]]:
    return [(order, len(order) // 2), (order[::-1], len(order) - len(order) // 2)]


def products_needed(pattern: Pattern, order: Sequence[int]) -> Iterator[tuple[int, int]]:
    """Yield the order of the minors and the number of products, for each row that is added."""
    for rows, steps in _halves(order):
        sets = {0}
        for step, i, due in zip(range(steps), rows, _due(pattern, rows), strict=False):
            bits = [1 << j for j in pattern[i]]
            grown = [s | b for s in sets for b in bits if not s & b and (s | b) & due == due]
            yield step, len(grown)
            sets = set(grown)
    yield -1, len(sets)  # the products that join the halves


def by_expansion(matrix: PolyMatrix, order: Sequence[int]) -> Poly:
    """Return the determinant up to sign."""
    size, tables = matrix.columns, list[dict[int, Poly]]()
    for rows, steps in _halves(order):
        minors = {0: matrix.field.one}
        for step, i, due in zip(range(steps), rows, _due(matrix.rows, rows), strict=False):
            if size > 8:
                announce("determinant", len(tables) * (size // 2) + step, size)
            entries = [(j, 1 << j, (p, -p)) for j, p in matrix.rows[i].items()]
            grown: dict[int, Poly] = {}
            for columns, minor in minors.items():
                for j, bit, signed in entries:
                    if not columns & bit and (key := columns | bit) & due == due:
                        term = minor * signed[(columns >> j).bit_count() & 1]
                        grown[key] = grown[key] + term if key in grown else term
            minors = grown
        tables.append(minors)
    everything, total = (1 << size) - 1, matrix.field.zero
    odd = sum(1 << j for j in range(1, size, 2))
    for columns, minor in tables[0].items():
        if (other := tables[1].get(everything ^ columns)) is not None:
            term = minor * other
            total = total - term if (columns & odd).bit_count() & 1 else total + term
    return total
