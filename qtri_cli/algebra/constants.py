"""Constant matrices: to and from matrix polynomials, in blocks, and their null spaces."""

from collections.abc import Callable, Iterable, Sequence

from ..fields import ConstantMatrix, Field, Poly, Scalar
from ..model import PolyMatrix, Ring


def constant_of(
    matrix: PolyMatrix, field: Field | None = None, image: Callable[[Poly], Poly] | None = None
) -> ConstantMatrix:
    """Return a constant matrix, or its ``image`` over a finite field."""
    own, field = matrix.field, field or matrix.field
    if not (own.generators or own.characteristic or field.generators):
        image = None  # FLINT reduces a rational sooner, and raises ZeroDivisionError likewise
    result = field.matrix(*matrix.shape)
    for i, row in enumerate(matrix.rows):
        for j, entry in row.items():
            result[i, j] = (image(entry) if image else entry)[0]
    return result


def polynomial_matrix(matrix: ConstantMatrix, ring: Ring) -> PolyMatrix:
    polynomial = ring.field.polynomial
    rows = [{j: polynomial([c]) for j, c in enumerate(row) if c != 0} for row in rows_of(matrix)]
    return PolyMatrix(ring, rows, matrix.ncols(), 0)


def rows_of(matrix: ConstantMatrix) -> list[list[Scalar]]:
    entries, width = matrix.entries(), matrix.ncols()
    return [entries[i * width : (i + 1) * width] for i in range(matrix.nrows())]


def identity(field: Field, size: int) -> ConstantMatrix:
    result, one = field.matrix(size, size), field.scalar(1)
    for i in range(size):
        result[i, i] = one
    return result


def stacked(field: Field, blocks: Sequence[ConstantMatrix]) -> ConstantMatrix:
    entries = [entry for block in blocks for entry in block.entries()]
    return field.matrix(sum(block.nrows() for block in blocks), blocks[0].ncols(), entries)


def side_by_side(field: Field, blocks: Sequence[ConstantMatrix]) -> ConstantMatrix:
    return stacked(field, [block.transpose() for block in blocks]).transpose()


def direct_sum(field: Field, blocks: Sequence[ConstantMatrix]) -> ConstantMatrix:
    result = field.matrix(sum(b.nrows() for b in blocks), sum(b.ncols() for b in blocks))
    top = left = 0
    for block in blocks:
        for i, row in enumerate(rows_of(block)):
            for j, entry in enumerate(row):
                result[top + i, left + j] = entry
        top, left = top + block.nrows(), left + block.ncols()
    return result


def submatrix(
    field: Field,
    matrix: ConstantMatrix,
    rows: Iterable[int] | None = None,
    columns: Iterable[int] | None = None,
) -> ConstantMatrix:
    """Return these rows and columns; None stands for all."""
    down = list(range(matrix.nrows()) if rows is None else rows)
    across = list(range(matrix.ncols()) if columns is None else columns)
    return field.matrix(len(down), len(across), [matrix[i, j] for i in down for j in across])


def echelon(matrix: ConstantMatrix) -> tuple[ConstantMatrix, list[int]]:
    """Return the reduced echelon form, and the column of each pivot."""
    reduced, rank = matrix.rref()
    pivots, column = [], 0
    for i in range(rank):
        while reduced[i, column] == 0:
            column += 1
        pivots.append(column)
    return reduced, pivots


def null_space(field: Field, matrix: ConstantMatrix) -> tuple[ConstantMatrix, list[int]]:
    """Return a basis as columns, and the rows in which it is the identity."""
    reduced, pivots = echelon(matrix)
    free = sorted(set(range(matrix.ncols())).difference(pivots))
    basis = field.matrix(matrix.ncols(), len(free))
    for k, j in enumerate(free):
        basis[j, k] = field.scalar(1)
        for i, pivot in enumerate(pivots):
            basis[pivot, k] = -reduced[i, j]
    return basis, free


def is_zero(matrix: ConstantMatrix) -> bool:
    return all(entry == 0 for entry in matrix.entries())
