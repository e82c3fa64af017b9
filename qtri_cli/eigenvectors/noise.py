"""Telling noise from small entries in a constant N that was made from rounded root vectors.

A root vector is rounded as a polynomial, and the columns of N in one block are the parts of its
Taylor coefficients. Where one of those is zero, the terms cancel and leave their rounding.
"""

from collections.abc import Iterable

from ..fields import Rational
from ..graphs import components
from ..model import PolyMatrix
from ..numerics.balls import magnitude

Place = tuple[int, int]  # a row and a column


def faint_places(right: PolyMatrix, target: PolyMatrix, digits: int) -> list[Place]:
    """Return where an entry is below half the digits of a neighbour in its row and block."""
    places, ratio = [], 10 ** (digits // 2)
    blocks = components(range(target.columns), ([i, *row] for i, row in enumerate(target.rows)))
    for span in (span for span in blocks if len(span) > 1):
        for i, row in enumerate(right.rows):
            sizes = {j: magnitude([row[j]], right.field, 0) for j in span if j in row}
            places += [(i, j) for j, size in sizes.items() if size * ratio < max(sizes.values())]
    return places


def unsteady(places: Iterable[Place], right: PolyMatrix, closer: PolyMatrix) -> set[Place]:
    """Return the places whose entry keeps not even two digits once the vectors have more."""

    def size(matrix: PolyMatrix, i: int, j: int) -> Rational:
        return magnitude([matrix.rows[i].get(j, matrix.field.zero)], matrix.field, 0)

    sizes = (((i, j), size(right, i, j), size(closer, i, j)) for i, j in places)
    return {place for place, own, other in sizes if 100 * abs(own - other) > own}
