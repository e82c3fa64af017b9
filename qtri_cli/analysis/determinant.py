"""Determinants up to a nonzero constant, block by block."""

from ..fields import Poly
from ..model import PolyMatrix
from .expansion import by_expansion
from .structure import block_triangular


def determinant(matrix: PolyMatrix) -> Poly:
    """Return a nonzero constant times the determinant of a square matrix."""
    if (form := block_triangular(matrix)) is None:
        return matrix.field.zero
    return matrix.field.product(block_determinant(form[0].principal(span)) for span in form[1])


def block_determinant(matrix: PolyMatrix) -> Poly:
    """Return a nonzero constant times the determinant, without looking for smaller blocks."""
    if matrix.columns == 1:
        return matrix.rows[0].get(0, matrix.field.zero)
    if matrix.columns <= 3:  # choosing would cost more than the work
        return by_expansion(matrix, range(matrix.columns))
    from .determinant_methods import by_cheapest_method

    return by_cheapest_method(matrix)
