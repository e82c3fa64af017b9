"""Singular and rectangular matrices, as L T R: a regular core T between two minimal bases.

L and R have full rank at every point and at infinity. So the product has the multiplicities of
the core, and the minimal indices of L and R. Both are the zigzag matrices of De Terán, Dopico,
Mackey and Van Dooren.
"""

from collections.abc import Sequence
from dataclasses import replace
from itertools import accumulate
from typing import NamedTuple

from ..fields import Field
from ..model import BlockShapes, Irreducible, PolyMatrix, Row, SpectralData, padded
from ..model.matrix import block_spans, multiply, transpose
from ..planning.counts import spread
from ..planning.smallest import greedy_stack
from .balancing import balance_blocks, reduce_above_blocks
from .direct import scaled_result
from .exponents import Placement, place_factors
from .journal import Journal
from .triangular import infinite_factor, triangular_matrix


class _Block(NamedTuple):
    """Diagonal positions of the core, with the positive minimal indices that they hold."""

    positions: tuple[int, ...]
    left: tuple[int, ...]
    right: tuple[int, ...]

    @property
    def shape(self) -> tuple[int, int]:
        return len(self.positions) + len(self.left), len(self.positions) + len(self.right)

    @property
    def levels(self) -> tuple[float, float]:
        """The mean degree of the block's columns in L, and of its rows in R."""
        return sum(self.left) / len(self.positions), sum(self.right) / len(self.positions)


def construct_singular(data: SpectralData, journal: Journal) -> tuple[PolyMatrix, BlockShapes]:
    """Return a block upper triangular matrix with realizable data, wide blocks first.

    An index 0 is a zero column in front, or a zero row at the bottom.
    """
    zero_rows, zero_columns = (
        indices.count(0) for indices in (data.left_minimal_indices, data.right_minimal_indices)
    )
    placements, blocks = _plan(data) if data.rank else ([], [])
    shapes = ((0, 1),) * zero_columns + tuple(b.shape for b in blocks) + ((1, 0),) * zero_rows
    journal.note(
        "Plan",
        "Each positive minimal index is planned like an irreducible of that degree. A left index "
        "adds a row to its block, and a right index a column.",
        {"rows": [rows for rows, _ in shapes], "columns": [columns for _, columns in shapes]},
    )
    rows = _product(data, placements, blocks, zero_columns, journal) if blocks else []
    rows += [{} for _ in range(zero_rows)]
    matrix = PolyMatrix(data.ring, rows, data.shape[1], data.grade, data.accuracy)
    return scaled_result(matrix, journal), BlockShapes(shapes)


def _plan(data: SpectralData) -> tuple[list[Placement], list[_Block]]:
    """Return the core's placements and blocks, planning an index as a prime of that degree."""
    left, right = (
        list(filter(None, indices))
        for indices in (data.left_minimal_indices, data.right_minimal_indices)
    )
    once = padded([1], data.rank)
    stand_ins = [Irreducible(data.field.one.left_shift(index), once) for index in left + right]
    whole = replace(data, irreducibles=(*stand_ins, *data.irreducibles))
    stack = greedy_stack(whole)
    placements = place_factors(whole, stack)
    homes = [placement.exponents.index(1) for placement in placements[: len(stand_ins)]]
    blocks = [
        _Block(
            tuple(span),
            tuple(index for index, home in zip(left, homes, strict=False) if home in span),
            tuple(i for i, home in zip(right, homes[len(left) :], strict=True) if home in span),
        )
        for span in block_spans(map(len, stack))
    ]
    blocks = _ordered(blocks)
    order = [position for block in blocks for position in block.positions]
    return [
        p._replace(exponents=[p.exponents[i] for i in order]) for p in placements[len(stand_ins) :]
    ], blocks


def _ordered(blocks: list[_Block]) -> list[_Block]:
    """Sort from wide to tall, and merge blocks until the degrees in L and R are near monotone."""

    def key(block: _Block) -> tuple[int, float]:
        (height, width), (left, right) = block.shape, block.levels
        return (height > width) - (height < width), left - right

    while clash := _clash(blocks := sorted(blocks, key=key)):
        first, second = blocks.pop(clash[1]), blocks.pop(clash[0])
        blocks.append(_Block(*(a + b for a, b in zip(first, second, strict=True))))
    return blocks


def _clash(blocks: Sequence[_Block]) -> tuple[int, int] | None:
    """Find two blocks between which a degree in L falls, or one in R rises, by more than 1.

    An entry above the diagonal blocks is lower than its diagonal entry, but only surely by 1.
    """
    most_left = least_right = 0
    for k, block in enumerate(blocks):
        left, right = block.levels
        if k and blocks[most_left].levels[0] > left // 1 + 1:
            return most_left, k
        if k and right > blocks[least_right].levels[1] // 1 + 1:
            return least_right, k
        most_left = k if left > blocks[most_left].levels[0] else most_left
        least_right = k if right < blocks[least_right].levels[1] else least_right
    return None


def _product(
    data: SpectralData,
    placements: Sequence[Placement],
    blocks: Sequence[_Block],
    first_column: int,
    journal: Journal,
) -> list[Row]:
    field, rank = data.field, data.rank
    spans = block_spans(len(block.positions) for block in blocks)
    core = triangular_matrix(placements, rank, field)
    balance_blocks(core, spans)
    reduce_above_blocks(core, spans)
    heights = [row[i].degree() for i, row in enumerate(core)]
    left: list[Row] = []  # transposed
    right: list[Row] = []
    height, width, shifts = 0, first_column, []
    for block, span in zip(blocks, spans, strict=True):
        left += zigzag(_share(sum(block.left), heights, span), block.left, field, height)
        shifts += _share(sum(block.right), heights, span)
        right += zigzag(shifts[span.start :], block.right, field, width)
        height, width = height + block.shape[0], width + block.shape[1]
    if any(data.infinity):
        deficits = [data.grade - used for used in heights]
        core = multiply(core, infinite_factor(data.infinity, deficits, field, shifts))
    left = transpose(left, height)
    journal.matrix(
        "Regular core",
        "This square matrix has all the partial multiplicities. Its degrees leave room for a "
        "minimal basis on each side.",
        core,
        columns=rank,
    )
    for side, factor, columns in (("left", left, rank), ("right", right, width)):
        journal.matrix(
            f"The {side} minimal basis",
            f"The core is multiplied on the {side} by this matrix. It has full rank at every point "
            f"and at infinity, so it adds only the {side} minimal indices."
            + " Each left index 0 is one more zero row of the result."
            * (side == "left" and 0 in data.left_minimal_indices),
            factor,
            columns=columns,
        )
    return multiply(left, multiply(core, right))


def _share(total: int, heights: list[int], span: range) -> list[int]:
    """Split a total degree evenly over a block, and add the shares to the heights in place."""
    shares = dict(zip(sorted(span, key=heights.__getitem__), spread(total, len(span)), strict=True))
    for i in span:
        heights[i] += shares[i]
    return [shares[i] for i in span]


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
