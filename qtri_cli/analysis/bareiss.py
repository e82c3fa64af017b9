"""Fraction-free elimination on sparse rows: exact over any field, and for any shape."""

from collections.abc import Iterator
from functools import reduce
from itertools import pairwise
from typing import NamedTuple

from ..fields import Poly, remove_factor
from ..model import PolyMatrix, Row
from ..model.matrix import add_multiple
from ..progress import announce


class Step(NamedTuple):
    """The t-th pivot, a minor of order t, and the minors of that order in its row and column."""

    pivot: Poly
    row: list[Poly]
    column: Iterator[Poly]


def eliminate(matrix: PolyMatrix, prime: Poly | None = None) -> Iterator[Step]:
    """Yield as many steps as the rank. With a prime, each pivot is least divisible by it.

    A row with nothing in the pivot's column is left alone: it stands for itself times the
    latest pivot over ``divisor``, the pivot of its last update.
    """
    rows = {i: dict(row) for i, row in enumerate(matrix.rows) if row}
    previous = matrix.field.one
    divisor = dict.fromkeys(rows, previous)
    holders: list[set[int]] = [set() for _ in range(matrix.columns)]
    for i, row in rows.items():
        for j in row:
            holders[j].add(i)
    least: dict[int, tuple[int, list[int]]] = {}  # a row's least valuation, and where
    while rows:
        announce("elimination", len(matrix.rows) - len(rows), len(matrix.rows))
        for i in rows.keys() - least.keys():
            least[i] = _least_divisible(rows[i], divisor[i], prime)
        top = min(rows, key=lambda i: (least[i][0], len(rows[i])))
        row = rows.pop(top)
        column = min(least[top][1], key=lambda j: (len(holders[j]), row[j].degree()))
        for j in row:
            holders[j].remove(top)
        if divisor[top] is not previous:
            row = {j: entry * previous // divisor[top] for j, entry in row.items()}
        pivot = row.pop(column)
        below = [(i, rows[i].pop(column), divisor[i]) for i in holders[column]]
        yield Step(pivot, list(row.values()), _current(below, previous))
        for i, lead, old in below:
            combined = {j: entry * pivot for j, entry in rows[i].items()}
            add_multiple(combined, -lead, row)
            for j in row:
                (holders[j].add if j in combined else holders[j].discard)(i)
            rows[i], divisor[i] = {j: entry // old for j, entry in combined.items()}, pivot
            del least[i]
            if not combined:
                del rows[i]
        previous = pivot


def _current(below: list[tuple[int, Poly, Poly]], previous: Poly) -> Iterator[Poly]:
    return (lead * previous // divisor for _, lead, divisor in below)


def _least_divisible(row: Row, divisor: Poly, prime: Poly | None) -> tuple[int, list[int]]:
    if prime is None:
        return 0, list(row)
    orders = {j: remove_factor(entry, prime)[0] for j, entry in row.items()}
    least = min(orders.values())
    return least - remove_factor(divisor, prime)[0], [j for j in row if orders[j] == least]


def multiple_of_minors(matrix: PolyMatrix) -> Poly:
    """Return a nonzero multiple of the gcd of the largest nonzero minors.

    The last Schur complement has rank one, so its row and column give the gcd of its entries.
    """
    last = Step(matrix.field.one, [], iter(()))
    for step in eliminate(matrix):
        last = step
    across, down = (
        reduce(lambda a, b: a.gcd(b), line, last.pivot) for line in (last.row, last.column)
    )
    return across * down // last.pivot


def multiplicities_by_minors(matrix: PolyMatrix, prime: Poly) -> list[int]:
    """Return all partial multiplicities. The first t add up to the valuation of the t-th pivot."""
    sums = [0, *(remove_factor(step.pivot, prime)[0] for step in eliminate(matrix, prime))]
    return [b - a for a, b in pairwise(sums)]
