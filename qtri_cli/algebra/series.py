"""A matrix polynomial as its list of constant coefficients, and products that go by them."""

from collections.abc import Sequence
from contextlib import suppress
from itertools import zip_longest

from ..fields import ConstantMatrix, Field
from ..fields.modular import has_places, places
from ..model import Vector
from ..model.matrix import PolyMatrix, Row, degree_of, multiply, sparse, transpose


def series(rows: Sequence[Row], columns: int, field: Field) -> list[ConstantMatrix]:
    """Return the coefficients from the constant term up; none for the zero matrix."""
    entries = [row[j].coeffs() if j in row else [] for row in rows for j in range(columns)]
    return [
        field.matrix(len(rows), columns, list(flat)) for flat in zip_longest(*entries, fillvalue=0)
    ]


def is_invertible(matrix: PolyMatrix) -> bool:
    """Say whether a square matrix is constant, with a nonzero determinant.

    A nonzero image spares the exact determinant, which has thousands of digits for rounded maps.
    """
    if matrix.degree == 0 and has_places(matrix.field):
        place = next(places(matrix.field))
        with suppress(ZeroDivisionError):
            flat = [place.image(entry)[0] for row in matrix.dense() for entry in row]
            if place.residues.matrix(*matrix.shape, flat).det() != 0:
                return True
    terms = series(matrix.rows, matrix.columns, matrix.field)
    return len(terms) == 1 and terms[0].det() != 0


def from_series(terms: Sequence[ConstantMatrix], field: Field) -> list[Row]:
    width = terms[0].ncols()
    entries = [field.polynomial(own) for own in zip(*(t.entries() for t in terms), strict=True)]
    return [sparse(entries[start : start + width]) for start in range(0, len(entries), width)]


def product(left: Sequence[Row], right: Sequence[Row], columns: int, field: Field) -> list[Row]:
    """Return left times right: by constant matrices where that takes fewer calls into FLINT."""
    by_entries = sum(len(right[k]) for row in left for k in row)
    lengths = degree_of(left) + 1, degree_of(right) + 1
    if field.generators or by_entries <= 2 * sum(lengths) * len(left) * max(len(right), columns):
        return multiply(left, right)
    terms = [field.matrix(len(left), columns)] * (sum(lengths) - 1)
    second = series(right, columns, field)
    for i, a in enumerate(series(left, len(right), field)):
        for j, b in enumerate(second):
            terms[i + j] = terms[i + j] + a * b
    return from_series(terms, field)


def images(matrix: PolyMatrix, vectors: Sequence[Vector]) -> list[Row]:
    """Return the matrix times each vector."""
    columns = transpose(matrix.rows, matrix.columns)
    return product(list(map(sparse, vectors)), columns, len(matrix.rows), matrix.field)
