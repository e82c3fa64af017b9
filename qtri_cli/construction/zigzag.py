"""Minimal bases with given row degrees, whose null spaces have given minimal indices.

These are the zigzag matrices of De Terán, Dopico, Mackey and Van Dooren.
"""

from collections.abc import Sequence
from itertools import accumulate

from ..fields import Field
from ..model import Row


def zigzag(degrees: Sequence[int], indices: Sequence[int], field: Field, start: int) -> list[Row]:
    """Return a row of each degree, in len(degrees) + len(indices) columns from ``start`` on.

    The positive indices must add up to the degrees. Both are laid end to end on one line, and
    each cut is a column; the row over [s, e] has x^(e - t) at each cut t there. So each row has
    its highest term in its first column and 1 in its last: full rank at every point and at
    infinity.
    """
    cuts = set(accumulate(indices, initial=0))
    rows: list[Row] = []
    column, low = start - 1, 0
    for degree in filter(None, degrees):
        high = low + degree
        column += low in cuts  # where both cut, neighbouring rows share no column
        points = [low, *(t for t in range(low + 1, high) if t in cuts), high]
        rows.append({column + k: field.one.left_shift(high - t) for k, t in enumerate(points)})
        column, low = column + len(points) - 1, high
    chained, spare = iter(rows), iter(range(column + 1, start + len(degrees) + len(indices)))
    return [next(chained) if degree else {next(spare): field.one} for degree in degrees]
