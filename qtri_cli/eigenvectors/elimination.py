"""Root vectors at one prime, by column operations modulo its powers.

Columns that are independent modulo the prime are set aside. The others are cancelled against
them and divided by the prime. A column set aside after k divisions is P w / prime^k for a root
vector w of order k. This is the local Smith form of Wilkening and Yu.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from heapq import heapify, heappop, heappush

from ..analysis import determinant
from ..analysis.structure import submatrix
from ..fields import Field, Poly
from ..fields.modular import has_places, places
from ..graphs import connected_parts
from ..model import Irreducible, PolyMatrix, RootVector, Row
from ..model.matrix import finest_blocks
from ..progress import track

PARTED_FROM = 12  # the size from which finding a prime's parts is quicker than eliminating in all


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
    zero, rows = field.zero, range(len(columns))
    return [
        RootVector(prime, k, tuple(w[j] % work.powers[k] if j in w else zero for j in rows))
        for k, w in found
    ]


def by_parts(
    matrix: PolyMatrix, irreducibles: Sequence[Irreducible], activity: str
) -> Iterator[list[RootVector]]:
    """Yield a full set of root vectors at each irreducible of a regular matrix.

    A large matrix is split into its connected parts, and those without the prime are left out.
    """
    field, columns = matrix.field, matrix.transpose().rows
    chosen = _holders(matrix, [prime for prime, _ in irreducibles])
    for (prime, sequence), own in zip(track(irreducibles, activity), chosen, strict=True):
        found = by_elimination([columns[j] for j in own], prime, sequence[-1], True, field)
        for k, root in enumerate(found):
            vector = [field.zero] * matrix.columns
            for j, entry in zip(own, root.vector, strict=True):
                vector[j] = entry
            found[k] = root._replace(vector=tuple(vector))
        yield found


def _holders(matrix: PolyMatrix, primes: Sequence[Poly]) -> list[Sequence[int]]:
    """Return for each prime the columns of at least the parts whose determinant it divides."""
    size, field = matrix.columns, matrix.field
    if size >= PARTED_FROM and has_places(field):
        parts = connected_parts(matrix.rows)
        place = next(places(field))
        with suppress(ZeroDivisionError):
            if len(parts) > 1 and max(map(len, finest_blocks(matrix.rows))) <= 2:
                values = [place.image(determinant(submatrix(matrix, own, own))) for own in parts]
                pairs = list(zip(parts, values, strict=True))
                return [
                    sorted(j for own, value in pairs if (value % image).is_zero() for j in own)
                    for image in map(place.image, primes)
                ]
    return [range(size)] * len(primes)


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
