"""From a triangular matrix to one whose blocks have even degrees on their diagonals."""

from collections.abc import Sequence
from itertools import pairwise

from ..algebra.popov import pivot_of, popov, reduce_by
from ..model import Row
from ..model.matrix import add_entry, add_multiple
from ..planning.counts import spread
from ..progress import track


def balance_blocks(rows: list[Row], spans: Sequence[range]) -> None:
    """Bring each block to a Popov form whose degrees differ by 1 at most, in place.

    All jumps come before any reduction, and their multipliers are plain powers of x:
    otherwise coefficients over the rationals grow exponentially.
    """
    for span in track(spans, "balancing"):
        if len(span) == 1:
            continue
        degrees = {j: rows[j][j].degree() for j in span}
        order = sorted(span, key=degrees.__getitem__)
        aims = dict(zip(reversed(order), spread(sum(degrees.values()), len(span)), strict=True))
        under = [j for j in reversed(order) if degrees[j] < aims[j]]
        for high in reversed(order):
            while degrees[high] > aims[high]:
                low = under[-1]
                step = min(degrees[high] - aims[high], aims[low] - degrees[low])
                _subtract_column(rows[: span.stop], high, low, degrees[high] - step - degrees[low])
                degrees[high] -= step
                degrees[low] += step
                if degrees[low] == aims[low]:
                    under.pop()
        _reduce_by_neighbours(rows[span.start : span.stop], span)
        while True:
            basis, _ = popov(rows[span.start : span.stop], span)
            rows[span.start : span.stop] = [basis[j] for j in span]
            (least, low), *_, (most, high) = sorted((rows[j][j].degree(), j) for j in span)
            if most - least <= 1:
                break
            # By Rosenbrock's argument this makes the degrees more even.
            _subtract_column(rows[: span.stop], high, low, most - least - 1)


def _reduce_by_neighbours(rows: Sequence[Row], span: range) -> None:
    """Reduce each row by the next lower one with its pivot column, from the highest down.

    The jumps leave a ladder of powers of x in one column, and this keeps its rows at two entries.
    Reducing all of them by the lowest would fill the block, for the same Popov form.
    """
    pivots = sorted(((*pivot_of(row, span)[::-1], i) for i, row in enumerate(rows)), reverse=True)
    for (column, _, high), (other, _, low) in pairwise(pivots):
        if column == other:
            add_multiple(rows[high], -(rows[high][column] // rows[low][column]), rows[low])


def _subtract_column(rows: Sequence[Row], target: int, source: int, shift: int) -> None:
    for row in rows:
        if source in row:
            add_entry(row, target, -row[source].left_shift(shift))


def reduce_above_blocks(rows: list[Row], spans: Sequence[range]) -> None:
    """Make each diagonal entry the highest in degree of its column, given balanced blocks."""
    owner = [span for span in spans for _ in span]
    degrees = [row[i].degree() for i, row in enumerate(rows)]
    for i in track(range(len(rows) - 1, -1, -1), "reducing"):
        row, start = rows[i], owner[i].stop
        while high := [
            j for j, entry in row.items() if j >= start and entry.degree() >= degrees[j]
        ]:
            span = owner[min(high)]
            reduce_by(row, {j: rows[j] for j in span})
            start = span.stop
