"""Matrix polynomials, stored by sparse rows."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple, TypeAlias

from ..fields import PLAIN, Field, Poly, embed
from .eigenvalues import Accuracy

Row: TypeAlias = dict[int, Poly]  # column -> nonzero entry

USUAL_VARIABLES = ("x", "lambda", "s", "z")


class Ring(NamedTuple):
    """The polynomials over a field, with the variable's name."""

    field: Field
    variable: str = "x"

    def text(self, polynomial: Poly) -> str:
        return PLAIN.polynomial(polynomial, self.field, self.variable)


@dataclass(frozen=True)
class PolyMatrix:
    """A matrix polynomial with a grade no less than its degree. Its rows are never mutated."""

    ring: Ring
    rows: Sequence[Row]
    columns: int
    grade: int
    accuracy: Accuracy | None = None  # set where its eigenvalues are rounded ones

    @classmethod
    def of_least_grade(cls, ring: Ring, rows: Sequence[Row], columns: int) -> PolyMatrix:
        return cls(ring, rows, columns, max(degree_of(rows), 0))

    @property
    def field(self) -> Field:
        return self.ring.field

    @property
    def shape(self) -> tuple[int, int]:
        return len(self.rows), self.columns

    @cached_property
    def degree(self) -> int:
        return degree_of(self.rows)

    @property
    def is_monic_pencil(self) -> bool:
        """Whether the matrix is xI - A, for a constant A."""
        return self.degree == 1 and all(
            [(j, entry[1]) for j, entry in row.items() if entry.degree() == 1] == [(i, 1)]
            for i, row in enumerate(self.rows)
        )

    def nonzero_entries(self) -> Iterator[Poly]:
        return (entry for row in self.rows for entry in row.values())

    def dense(self) -> list[list[Poly]]:
        zero = self.field.zero
        return [[row.get(j, zero) for j in range(self.columns)] for row in self.rows]

    def map(self, function: Callable[[Poly], Poly]) -> PolyMatrix:
        """Apply to each nonzero entry a function that keeps it nonzero."""
        return replace(self, rows=[{j: function(p) for j, p in row.items()} for row in self.rows])

    def over(self, field: Field) -> PolyMatrix:
        """Return the same matrix over another field that holds its coefficients."""
        if field is self.field:
            return self
        moved = self.map(lambda entry: embed(entry, self.field, field))
        return replace(moved, ring=Ring(field, self.ring.variable))

    def reversal(self) -> PolyMatrix:
        return self.map(lambda entry: self.field.reversal(entry, self.grade))

    def transpose(self) -> PolyMatrix:
        return replace(self, rows=transpose(self.rows, self.columns), columns=len(self.rows))

    def principal(self, span: range) -> PolyMatrix:
        """Return the submatrix on these consecutive rows and columns."""
        if len(span) == self.columns:
            return self
        rows = [{j - span.start: p for j, p in self.rows[i].items() if j in span} for i in span]
        return replace(self, rows=rows, columns=len(span))


def degree_of(rows: Iterable[Row]) -> int:
    return max((entry.degree() for row in rows for entry in row.values()), default=-1)


def sparse(entries: Iterable[Poly]) -> Row:
    return {j: entry for j, entry in enumerate(entries) if not entry.is_zero()}


def diagonal(entries: Iterable[Poly]) -> list[Row]:
    return [{i: entry} for i, entry in enumerate(entries)]


def transpose(rows: Sequence[Row], columns: int) -> list[Row]:
    result: list[Row] = [{} for _ in range(columns)]
    for i, row in enumerate(rows):
        for j, entry in row.items():
            result[j][i] = entry
    return result


def add_entry(row: Row, column: int, value: Poly) -> None:
    """Add a nonzero value to one entry, in place."""
    if column in row:
        value = row[column] + value
        if value.is_zero():
            del row[column]
            return
    row[column] = value


def add_multiple(target: Row, factor: Poly, source: Row) -> None:
    """Add factor * source to the target, in place."""
    if not factor.is_zero():
        for column, entry in source.items():
            add_entry(target, column, factor * entry)


def multiply(left: Sequence[Row], right: Sequence[Row]) -> list[Row]:
    result = []
    for row in left:
        total: Row = {}
        for k, entry in row.items():
            add_multiple(total, entry, right[k])
        result.append(total)
    return result


def block_spans(sizes: Iterable[int]) -> list[range]:
    """Return the rows of consecutive blocks of these sizes."""
    spans, start = [], 0
    for size in sizes:
        spans.append(range(start, start + size))
        start += size
    return spans


def finest_blocks(rows: Sequence[Row]) -> list[range]:
    """Return the smallest diagonal blocks for which a square matrix is block upper triangular."""
    spans, end, reach = [], len(rows), len(rows)
    for i in reversed(range(len(rows))):
        reach = min(reach, i, min(rows[i], default=i))
        if reach == i:
            spans.append(range(i, end))
            end = i
    return spans[::-1]
