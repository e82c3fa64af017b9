"""Minimal null bases of sparse matrices, one equation at a time."""

from collections.abc import Sequence

from ..algebra.popov import pivot_of, popov, weak_popov
from ..fields.modular import Place
from ..model import PolyMatrix, Row
from ..model.matrix import add_entry, multiply, transpose
from ..progress import track


def sparse_null_basis(matrix: PolyMatrix, order: Sequence[int], budget: float) -> list[Row] | None:
    """Return the right null basis in Popov form; None if it takes more products than the budget.

    It keeps a basis of the solutions of the rows so far. The next row changes only the vectors
    that fail it, and by unimodular steps. So where the order follows a block triangular form
    from the bottom, the work stays within one block at a time.
    """
    width, everywhere = matrix.columns, range(matrix.columns)
    vectors = {j: {j: matrix.field.one} for j in everywhere}
    holders = [{j} for j in everywhere]
    for i in track(order, "null vectors"):
        row, failing = matrix.rows[i], {}
        for key in sorted({key for j in row for key in holders[j]}):
            vector = vectors[key]
            for j in row.keys() & vector.keys():
                add_entry(vector, width, row[j] * vector[j])  # the residual stands behind
            if width in vector:
                failing[key] = vectors.pop(key)
                for j in vector.keys() - {width}:
                    holders[j].remove(key)
        if len(failing) > 1:
            budget -= sum(_products(vector, width, len(failing)) for vector in failing.values())
            if budget < 0:
                return None
            _, solving = weak_popov(failing.values(), range(width, width + 1))
            reduced, _ = weak_popov(solving, everywhere)
            for key, vector in zip(failing, reduced.values(), strict=False):
                vectors[key] = vector
                for j in vector:
                    holders[j].add(key)
    return list(popov(vectors.values(), everywhere)[0].values())


def _products(vector: Row, width: int, rivals: int) -> int:
    excess = max(vector[width].degree() - pivot_of(vector, range(width))[0], 0)
    return (excess + 1) * min(rivals, len(vector) + excess) * (len(vector) + min(rivals, excess))


def degrees(basis: Sequence[Row]) -> list[int]:
    return sorted(max(entry.degree() for entry in vector.values()) for vector in basis)


def lifted(basis: Sequence[Row], place: Place, matrix: PolyMatrix) -> list[Row] | None:
    """Return right null vectors whose images are the basis, if short fractions give some."""
    vectors: list[Row] = [{} for _ in basis]
    for vector, image in zip(vectors, basis, strict=True):
        for j, entry in image.items():
            if (value := place.preimage(entry)) is None:
                return None
            vector[j] = value
    return None if any(multiply(vectors, transpose(matrix.rows, matrix.columns))) else vectors
