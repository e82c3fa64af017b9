"""Root vectors at one prime, by column operations modulo its powers.

Columns that are independent modulo the prime are set aside. The others are cancelled against
them and divided by the prime. A column set aside after k divisions is P w / prime^k for a root
vector w of order k. This is the local Smith form of Wilkening and Yu.
"""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from heapq import heapify, heappop, heappush

from ..fields import Field, Poly
from ..model import RootVector, Row


@dataclass
class _Pivot:
    """A column that was set aside, with its entry in ``row`` a unit modulo the prime."""

    column: Row
    vector: Row
    row: int
    order: int
    prime: Poly

    @cached_property
    def inverse(self) -> Poly:
        return (self.column[self.row] % self.prime).xgcd(self.prime)[1]


def by_elimination(
    columns: Sequence[Row], prime: Poly, longest: int, regular: bool, field: Field
) -> list[RootVector]:
    """Return a full set of root vectors by rising order, given the highest order.

    With a lower ``longest``, the vectors of a regular matrix are cut off at that order.
    """
    rounds = longest if regular else longest + 1  # null vectors outlast the longest chain
    work = _Elimination(columns, prime, rounds, field)
    for order in range(rounds):
        work.round(order)
    found = [(pivot.order, pivot.vector) for pivot in work.pivots if pivot.order]
    found += [(longest, work.vectors[j]) for j in work.columns] if regular else []
    zero, places = field.zero, range(len(columns))
    return [
        RootVector(prime, k, tuple(w[j] % work.powers[k] if j in w else zero for j in places))
        for k, w in found
    ]


class _Elimination:
    def __init__(self, columns: Sequence[Row], prime: Poly, rounds: int, field: Field) -> None:
        self.given, self.prime = columns, prime
        self.powers = [field.one]
        for _ in range(rounds):
            self.powers.append(self.powers[-1] * prime)
        self.columns = {j: _modulo(column, self.powers[-1]) for j, column in enumerate(columns)}
        self.vectors = {j: {j: field.one} for j in self.columns}
        self.pivots: list[_Pivot] = []

    def round(self, order: int) -> None:
        for j in self.columns:
            for pivot in self.pivots:
                self._cancel(j, pivot, order)
        holders = defaultdict(set)
        for j, column in self.columns.items():
            for i in column:
                holders[i].add(j)
        choices = {j: self._choice(j) for j in self.columns}
        queue = [choice for choice in choices.values() if choice]
        heapify(queue)
        while queue:
            *_, j, row = choice = heappop(queue)
            if choices.get(j) != choice:
                continue
            del choices[j]
            pivot = _Pivot(self.columns.pop(j), self.vectors.pop(j), row, order, self.prime)
            self.pivots.append(pivot)
            for other in holders[row] & self.columns.keys():
                self._cancel(other, pivot, order)
                for i in pivot.column:
                    holders[i].add(other)
                choices[other] = renewed = self._choice(other)
                if renewed:
                    heappush(queue, renewed)
        for j, column in self.columns.items():
            self.columns[j] = {i: entry // self.prime for i, entry in column.items()}

    def _choice(self, j: int) -> tuple[int, ...] | None:
        """Rank the column's best pivot. Constant ones need no inverse, and keep vectors short."""
        given, column = self.given[j], self.columns[j]
        return min(
            (
                (residue.degree(), given.get(i, self.prime).degree(), len(column), j, i)
                for i, residue in _modulo(column, self.prime).items()
            ),
            default=None,
        )

    def _cancel(self, j: int, pivot: _Pivot, order: int) -> None:
        """Make the column divisible by the prime in the pivot's row."""
        entry = self.columns[j].get(pivot.row)
        if entry is None or (entry := entry % self.prime).is_zero():
            return
        factor = -entry * pivot.inverse % self.prime
        _add(self.columns[j], factor, pivot.column, self.powers[-1 - order])
        _add(
            self.vectors[j],
            factor * self.powers[order - pivot.order],
            pivot.vector,
            self.powers[-1],
        )


def _modulo(column: Row, modulus: Poly) -> Row:
    return {i: rest for i, entry in column.items() if not (rest := entry % modulus).is_zero()}


def _add(target: Row, factor: Poly, source: Row, modulus: Poly) -> None:
    for i, entry in source.items():
        total = (factor * entry + target.pop(i) if i in target else factor * entry) % modulus
        if not total.is_zero():
            target[i] = total
