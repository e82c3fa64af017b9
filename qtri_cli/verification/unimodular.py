"""Testing that a matrix polynomial has a polynomial left inverse."""

from ..analysis import determinant, spectral_data
from ..fields import Poly
from ..model import PolyMatrix

LONG_ENTRIES = 32  # from this degree for each row, power series beat the whole determinant


def has_left_inverse(matrix: PolyMatrix, bound: int) -> bool:
    """For a square matrix, ``bound`` must be at least the degree of its determinant."""
    size, field = matrix.columns, matrix.field
    if len(matrix.rows) != size:
        data = spectral_data(matrix)
        return data.rank == size and not data.irreducibles
    if bound <= 0:
        return bool(
            field.matrix(size, size, [p[0] for row in matrix.dense() for p in row]).det() != 0
        )
    if field.order and matrix.degree > LONG_ENTRIES * size and 2 * bound < size * matrix.degree:
        return _has_constant_determinant(matrix, bound + 1)
    return determinant(matrix).degree() == 0


def _has_constant_determinant(matrix: PolyMatrix, terms: int) -> bool:
    """Say whether the determinant is a nonzero constant modulo x^terms, by Gauss's method."""
    rows = [[entry.truncate(terms) for entry in row] for row in matrix.dense()]
    value = matrix.field.one
    while rows:
        if (top := next((i for i, row in enumerate(rows) if row[0][0] != 0), None)) is None:
            return False
        pivot, *rest = rows.pop(top)
        value, inverse = (value * pivot).truncate(terms), _series_inverse(pivot, terms)
        rest = [(entry * inverse).truncate(terms) for entry in rest]
        rows = [
            [a - (lead * b).truncate(terms) for a, b in zip(others, rest, strict=True)]
            for lead, *others in rows
        ]
    return value.degree() == 0


def _series_inverse(unit: Poly, terms: int) -> Poly:
    """Invert modulo x^terms by Newton's iteration."""
    if terms == 1:
        constant = unit.truncate(1)
        return constant // (constant * constant)
    rough = _series_inverse(unit, (terms + 1) // 2)
    return rough * 2 - (rough * (rough * unit.truncate(terms)).truncate(terms)).truncate(terms)
