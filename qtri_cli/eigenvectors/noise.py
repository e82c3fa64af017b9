"""Telling noise from small entries in a constant N that was made from rounded root vectors.

A root vector is rounded as a polynomial, and the columns of N in one block are the parts of its
Taylor coefficients. Where one of those is zero, the terms cancel and leave their rounding.
"""

from ..fields import Rational
from ..graphs import connected_parts
from ..model import PolyMatrix
from ..numerics.balls import magnitude

Place = tuple[int, int]  # a row and a column


def has_faint_entry(right: PolyMatrix, target: PolyMatrix, digits: int) -> bool:
    """Say whether an entry is below half the digits of a neighbour in its row and block."""
    groups = (
        [_size(right, i, j) for j in block if j in row]
        for block in connected_parts(target.rows)
        if len(block) > 1
        for i, row in enumerate(right.rows)
    )
    return any(min(sizes) * 10 ** (digits // 2) < max(sizes) for sizes in groups if sizes)


def unsteady(right: PolyMatrix, closer: PolyMatrix) -> set[Place]:
    """Return where an entry of the N from finer vectors is not even near that of the first."""
    places = ((i, j) for i, row in enumerate(closer.rows) for j in row)
    sizes = (((i, j), _size(right, i, j), _size(closer, i, j)) for i, j in places)
    return {place for place, own, other in sizes if 2 * abs(own - other) > min(own, other)}


def _size(matrix: PolyMatrix, i: int, j: int) -> Rational:
    return magnitude([matrix.rows[i].get(j, matrix.field.zero)], matrix.field, 0)
