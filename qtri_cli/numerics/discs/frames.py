"""From an eigenvector of the core to one of the whole matrix, in balls."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from flint import acb, acb_mat

from ...fields import Field
from ...model import PolyMatrix, Row
from ..balls import balls_of


class Frame(NamedTuple):
    """A block upper triangular matrix, of whose diagonal blocks one is the core."""

    matrix: PolyMatrix
    spans: Sequence[range]
    core: range
    columns: Sequence[int]  # where each of its columns stands in the matrix that was given

    def extended(self, own: Sequence[Any], root: Any) -> list[Any] | None:
        """The vector is zero after the core, and found by substitution before it.

        None says that the root's ball is too wide to show a block invertible.
        """
        rows, field, vector = self.matrix.rows, self.matrix.field, [acb(0)] * len(self.columns)
        vector[self.core.start : self.core.stop] = own
        for span in (span for span in reversed(self.spans) if span.start < self.core.start):
            sums = [-row_times(rows[i], vector, root, field) for i in span]
            if all(value.is_zero() for value in sums):
                continue
            block = (balls_of((rows[i].get(j, field.zero) for j in span), field) for i in span)
            value = acb_mat([[entry(root) for entry in row] for row in block])
            try:
                vector[span.start : span.stop] = value.solve(acb_mat(len(span), 1, sums)).entries()
            except ZeroDivisionError:
                return None
        return [vector[k] for k in sorted(range(len(vector)), key=self.columns.__getitem__)]


def row_times(row: Row, vector: Sequence[Any], root: Any, field: Field) -> Any:
    """Return the row at the root, times the vector."""
    pairs = zip(row, balls_of(row.values(), field), strict=True)
    return sum((entry(root) * vector[j] for j, entry in pairs), acb(0))
