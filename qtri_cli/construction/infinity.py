"""The eigenvalue at infinity, with no Möbius transformation and so no spare field element."""

from collections.abc import Sequence

from ..fields import Field
from ..model import Row
from .triangular import local_factor, reduce_above_diagonal


def infinite_factor(
    multiplicities: Sequence[int], deficits: Sequence[int], field: Field, shifts: Sequence[int]
) -> list[Row]:
    """Return a unit upper triangular N that has the multiplicities at infinity.

    That is: with row j reversed at grade deficits[j], N has them at 0. So T N has them too,
    if T's column j has degree grade - deficits[j] and these leading terms are independent.
    Shifts raise that grade for entry (i, j) by shifts[i] - shifts[j], which must be -1 or more.
    """
    last = len(deficits) - 1
    local = local_factor(field.x, multiplicities, deficits[::-1])
    reduce_above_diagonal(local)
    rows: list[Row] = [{} for _ in deficits]
    for i, row in enumerate(local):
        for j, entry in row.items():
            top, side = last - j, last - i
            rows[top][side] = field.reversal(entry, deficits[top] + shifts[top] - shifts[side])
    return rows
