"""Local structure from ranks of constant matrices.

While the constant term of a matrix in y has dependent rows, cancel them by constant row
operations and divide those rows by y. Round t moves one row for each partial multiplicity at
y = 0 that is at least t, and one for each vector in a basis of the left null space.
"""

from collections import deque
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from ..fields import ConstantMatrix, Field, Poly
from ..model import PolyMatrix
from ..progress import announce
from .coefficients import LocalSeries, MatrixSeries, Term


@dataclass
class _Round:
    """One round of peeling, which turns each coefficient of a matrix M into one of the next."""

    pick: ConstantMatrix  # selects the dependent rows
    relations: ConstantMatrix
    waiting: Term  # the latest term of M

    def push(self, term: Term) -> Term:
        before, self.waiting = self.waiting, term
        if before is None:
            return None if term is None else self.pick.transpose() * (self.relations * term)
        change = self.pick * before
        if term is not None:
            change -= self.relations * term
        return before - self.pick.transpose() * change


class Peeling:
    """A matrix in y after some rounds of peeling, whose row operations have determinant 1.

    Round t needs only the first t + 1 terms, so each is passed through the rounds when it is due.
    """

    def __init__(self, terms: Iterable[Term], field: Field, shape: tuple[int, int]) -> None:
        self.terms, self.field, self.shape = iter(terms), field, shape
        self.zero = field.matrix(*shape)
        self.rounds: deque[_Round] = deque()
        self.divisions = [0] * shape[0]  # how often each row was divided by y
        self.constant = self.next_term()

    def next_term(self) -> ConstantMatrix:
        """Return the next coefficient of the matrix as it stands after the rounds so far."""
        term = next(self.terms, False)
        if isinstance(term, bool):
            term = None
            while self.rounds and self.rounds[0].waiting is None:  # it can only give zeros now
                self.rounds.popleft()
        for step in self.rounds:
            term = step.push(term)
            term = None if term == self.zero else term
        return self.zero if term is None else term

    def dependent_rows(
        self, *, most_divided_first: bool = False
    ) -> tuple[list[int], ConstantMatrix]:
        """Return the constant term's rows that depend on earlier ones, and the relations."""
        order, constant = list(range(self.shape[0])), self.constant
        if most_divided_first and any(self.divisions):
            order.sort(key=lambda i: -self.divisions[i])
            constant = self._selection(order) * constant
        echelon, rank = constant.transpose().rref()
        pivots: list[int] = []
        free = []
        for j, row in enumerate(order):
            if len(pivots) < rank and echelon[len(pivots), j] != 0:
                pivots.append(row)
            else:
                free.append((j, len(pivots)))
        relations = self._selection([order[j] for j, _ in free])
        for r, (j, known) in enumerate(free):
            for i in range(known):
                relations[r, pivots[i]] = -echelon[i, j]
        return [order[j] for j, _ in free], relations

    def divide(self, rows: list[int], relations: ConstantMatrix) -> None:
        """Replace each dependent row by its relation's combination of rows, divided by y."""
        self.rounds.append(_Round(self._selection(rows), relations, self.constant))
        self.constant = self.next_term()
        for i in rows:
            self.divisions[i] += 1

    def _selection(self, rows: Sequence[int]) -> ConstantMatrix:
        selection = self.field.matrix(len(rows), self.shape[0])
        for r, i in enumerate(rows):
            selection[r, i] = 1
        return selection


def multiplicities_by_peeling(
    series: LocalSeries, prime: Poly, rank: int, total: int, *, exact: bool
) -> list[int]:
    """Return the nonzero partial multiplicities. ``total`` is their sum, or else a bound on it."""
    (height, width), copies = series.shape, series.copies(prime)
    peeling = Peeling(series.at(prime), series.field, (height * copies, width * copies))
    at_least: list[int] = []
    while True:
        announce("Jordan chains", sum(at_least), sum(at_least) + total)
        rows, relations = peeling.dependent_rows()
        count = len(rows) // copies - (height - rank)
        at_least.append(count)
        total -= count
        if exact and 1 in (total, count):  # the rest goes to one chain
            return _conjugate(at_least + [1] * total)
        if 0 in (total, count):
            return _conjugate(at_least)
        peeling.divide(rows, relations)


def infinity_and_left_indices(matrix: PolyMatrix) -> tuple[list[int], list[int]]:
    """Return the nonzero multiplicities at infinity, and the left minimal indices.

    Keeping the most divided rows makes the row operations a minimal approximant basis. A row
    divided more often than the grade is zero: a null vector of degree rounds - divisions.
    """
    grade, height = matrix.grade, len(matrix.rows)
    peeling = Peeling(MatrixSeries.of(matrix).at_infinity(grade), matrix.field, matrix.shape)
    moved: list[int] = []
    while True:
        announce("minimal indices", sum(min(d, grade) for d in peeling.divisions), height * grade)
        rows, relations = peeling.dependent_rows(most_divided_first=True)
        if all(peeling.divisions[i] > grade for i in rows):
            indices = sorted(len(moved) - peeling.divisions[i] for i in rows)
            return _conjugate([count - len(rows) for count in moved]), indices
        moved.append(len(rows))
        peeling.divide(rows, relations)


def _conjugate(at_least: Sequence[int]) -> list[int]:
    return [sum(count > i for count in at_least) for i in range(max(at_least, default=0))]
