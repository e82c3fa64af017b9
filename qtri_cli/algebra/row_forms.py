"""The forms of Popov and Hermite: two canonical bases of the module that the rows generate.

Each function takes rows that it may change, and returns as many, with the zero ones last. Entries
in the columns from ``width`` on take part in the row operations, and so can record them.
"""

from collections.abc import Callable
from typing import TypeAlias

from ..fields import Field
from ..model.matrix import PolyMatrix, Row, add_multiple, multiply, sparse
from ..progress import track
from .popov import popov, reduce_by, weak_popov

RowForm: TypeAlias = Callable[[list[Row], int, Field], list[Row]]


def popov_rows(rows: list[Row], width: int, field: Field) -> list[Row]:
    """Return the Popov form, whose pivots stand further right from row to row."""
    basis, vanished = popov(rows, range(width))
    return [basis[column] for column in sorted(basis)] + vanished


def hermite_rows(rows: list[Row], width: int, field: Field) -> list[Row]:
    """Return the Hermite form. Over infinite fields, extended gcds make the numbers too long."""
    return _hermite_by_gcds(rows, width) if field.order else _hermite_by_reduction(rows, width)


def _hermite_by_reduction(rows: list[Row], width: int) -> list[Row]:
    """Find the form from its last row up, after Mulders and Storjohann.

    Rows that are independent on some columns lose at most one in rank without the last of these.
    The row that then vanishes begins in that column. Degrees only fall before it, and the rows
    that are finished keep them low behind it.
    """
    basis, zero = weak_popov(rows, range(width))
    finished: dict[int, Row] = {}
    for column in reversed(range(width)):
        basis, vanished = weak_popov(basis.values(), range(column))
        for row in vanished:
            inverse = 1 / row[column].leading_coefficient()
            row.update({j: entry * inverse for j, entry in row.items()})
            finished = {column: row} | finished
            for own in (row, *basis.values()):
                _reduce_from_left(own, finished)
    return [*finished.values(), *zero]


def _hermite_by_gcds(rows: list[Row], width: int) -> list[Row]:
    """Take in one row at a time, after Kannan and Bachem.

    Its number of steps does not grow with the degree, and FLINT's products and gcds are fast.
    """
    echelon: dict[int, Row] = {}
    zero = []
    for row in track(rows, "row operations"):
        while (column := min(row, default=width)) < width and column in echelon:
            other = echelon[column]
            quotient, remainder = divmod(row[column], other[column])
            if remainder.is_zero():
                add_multiple(row, -quotient, other)
                continue
            gcd, s, t = other[column].xgcd(row[column])
            mixes = sparse([s, t]), {0: -(row[column] // gcd), 1: other[column] // gcd}
            echelon[column], row = multiply(mixes, [other, row])
        if column < width:
            inverse = 1 / row[column].leading_coefficient()
            echelon[column] = {j: entry * inverse for j, entry in row.items()}
            echelon = dict(sorted(echelon.items()))
        else:
            zero.append(row)
        for own in reversed(echelon.values()):
            _reduce_from_left(own, echelon)
    return [*echelon.values(), *zero]


def _reduce_from_left(row: Row, echelon: dict[int, Row]) -> None:
    for column, other in echelon.items():
        if other is not row and column in row:
            add_multiple(row, -(row[column] // other[column]), other)


def row_form(form: RowForm, matrix: PolyMatrix) -> PolyMatrix:
    rows = form([dict(row) for row in matrix.rows], matrix.columns, matrix.field)
    return PolyMatrix.of_least_grade(matrix.ring, rows, matrix.columns)


def with_transform(form: RowForm, matrix: PolyMatrix) -> tuple[PolyMatrix, PolyMatrix]:
    """Return the form F of P, and a unimodular U with U P = F.

    The rows of U that give zero are in Popov form, and reduce the others. That makes U unique.
    """
    (height, width), field = matrix.shape, matrix.field
    rows = form([row | {width + i: field.one} for i, row in enumerate(matrix.rows)], width, field)
    front = [{j: entry for j, entry in row.items() if j < width} for row in rows]
    back = [{j - width: entry for j, entry in row.items() if j >= width} for row in rows]
    rank = sum(map(bool, front))
    kernel, _ = popov(back[rank:], range(height))
    for row in back[:rank]:
        reduce_by(row, kernel)
    back[rank:] = [kernel[column] for column in sorted(kernel)]
    return (
        PolyMatrix.of_least_grade(matrix.ring, front, width),
        PolyMatrix.of_least_grade(matrix.ring, back, height),
    )
