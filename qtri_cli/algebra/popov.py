"""Row reduction of polynomial matrices, after Mulders and Storjohann.

Each function looks only at a range of columns, and applies its row operations to whole rows.
A row's pivot is its last entry of highest degree there.
"""

from collections.abc import Iterable, Mapping

from ..model.matrix import Row, add_multiple


def pivot_of(row: Row, columns: range) -> tuple[int, int]:
    """Return the degree and the column of the pivot; (-1, -1) if the row is zero there."""
    return max(((p.degree(), j) for j, p in row.items() if j in columns), default=(-1, -1))


def weak_popov(rows: Iterable[Row], columns: range) -> tuple[dict[int, Row], list[Row]]:
    """Reduce the rows in place until no two pivots share a column.

    Returns the rows by pivot column, and those that became zero in the range.
    """
    basis: dict[int, Row] = {}
    vanished = []
    for row in sorted(rows, key=lambda row: pivot_of(row, columns)):
        while True:
            degree, column = pivot_of(row, columns)
            if degree < 0:
                vanished.append(row)
                break
            other = basis.setdefault(column, row)
            if other is row:
                break
            if degree < other[column].degree():
                basis[column], row, other = row, other, row
            add_multiple(row, -(row[column] // other[column]), other)
    return basis, vanished


def popov(rows: Iterable[Row], columns: range) -> tuple[dict[int, Row], list[Row]]:
    """As ``weak_popov``, and each pivot is monic and alone the highest in its column."""
    basis, vanished = weak_popov(rows, columns)
    done: dict[int, Row] = {}
    for column in sorted(basis, key=lambda j: (basis[j][j].degree(), j)):
        row = basis[column]
        lead = row[column].leading_coefficient()
        if lead != 1:
            inverse = 1 / lead
            row.update({j: entry * inverse for j, entry in row.items()})
        reduce_by(row, done)
        done[column] = row
    return basis, vanished


def reduce_by(row: Row, basis: Mapping[int, Row]) -> None:
    """Reduce the row in place until it has lower degree than each pivot, in that pivot's column."""
    while True:
        shared = basis.keys() & row.keys()
        high = [(d, j) for j in shared if (d := row[j].degree()) >= basis[j][j].degree()]
        if not high:
            return
        column = max(high)[1]
        add_multiple(row, -(row[column] // basis[column][column]), basis[column])
