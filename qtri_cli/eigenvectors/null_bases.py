"""Minimal bases of null spaces, in Popov form."""

from collections.abc import Sequence

from ..algebra.popov import popov, weak_popov
from ..model import PolyMatrix, Vector
from ..progress import announce

MAX_UNKNOWNS = 1500  # past this the constant system takes too much memory


def right_null_basis(matrix: PolyMatrix, indices: Sequence[int]) -> list[Vector]:
    """Return a vector for each right minimal index, by rising degree."""
    if not indices:
        return []
    announce("null vectors")
    # Row reduction swells over the rationals, where FLINT solves constant systems modulo primes.
    if matrix.field.order is None and matrix.columns * (indices[-1] + 1) <= MAX_UNKNOWNS:
        return _by_convolution(matrix, indices[-1])
    height, width = matrix.shape
    rows = [row | {height + j: matrix.field.one} for j, row in enumerate(matrix.transpose().rows)]
    places = range(height, height + width)
    basis, _ = popov(weak_popov(rows, range(height))[1], places)
    order = sorted(basis, key=lambda j: (basis[j][j].degree(), j))
    return [tuple(basis[k].get(j, matrix.field.zero) for j in places) for k in order]


def _by_convolution(matrix: PolyMatrix, degree: int) -> list[Vector]:
    """Solve for the coefficients. In each column the first free one is a vector's pivot."""
    field, (height, width) = matrix.field, matrix.shape
    system = field.matrix(height * (max(matrix.degree, 0) + degree + 1), width * (degree + 1))
    for i, row in enumerate(matrix.rows):
        for j, entry in row.items():
            for power, value in enumerate(entry.coeffs()):
                for shift in range(degree + 1) if value != 0 else ():
                    system[(power + shift) * height + i, shift * width + j] = value
    echelon, rank = system.rref()
    pivots: list[int] = []
    basis: dict[int, Vector] = {}
    for unknown in range(system.ncols()):
        if len(pivots) < rank and echelon[len(pivots), unknown] != 0:
            pivots.append(unknown)
        elif unknown % width not in basis:
            values = [0] * unknown + [1]
            for k, pivot in enumerate(pivots):
                values[pivot] = -echelon[k, unknown]
            basis[unknown % width] = tuple(field.polynomial(values[j::width]) for j in range(width))
    return list(basis.values())
