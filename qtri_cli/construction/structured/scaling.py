"""Real constants that keep a structure, and make the coefficients short integers."""

from dataclasses import replace

from ...fields import Field, Scalar
from ...graphs import connected_parts
from ...model import PolyMatrix, Row


def integral(matrix: PolyMatrix) -> PolyMatrix:
    """Scale each independent block to coprime integers, and keep its signs."""
    if matrix.accuracy is not None:
        return matrix
    rows = list(matrix.rows)
    for block in connected_parts(rows):
        content = matrix.field.content(entry for i in block for entry in rows[i].values())
        for i in block if content != 1 else ():
            rows[i] = {j: entry / content for j, entry in rows[i].items()}
    return replace(matrix, rows=rows)


def shortened(matrix: PolyMatrix) -> PolyMatrix:
    """As ``integral``, and take out what each row shares with its column."""
    if matrix.accuracy is not None or matrix.field.order:
        return matrix
    rows, field = [dict(row) for row in integral(matrix).rows], matrix.field
    for i, row in enumerate(rows):
        while len(row.keys() - {i}) and (shared := _shared_factor(row, i, field)) != 1:
            for j in list(row):
                row[j] /= shared
                rows[j][i] /= shared
    return replace(matrix, rows=rows)


def _shared_factor(row: Row, index: int, field: Field) -> Scalar:
    """Return a factor of an integral row, whose square divides the diagonal entry."""
    whole = field.content(row.values())
    if index not in row:
        return whole
    return field.content([field.polynomial([whole]), row[index] / whole])
