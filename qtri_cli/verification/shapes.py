"""Checking the rectangular diagonal blocks of a singular result."""

from ..errors import counted
from ..model import BlockShapes, Check, PolyMatrix


def shapes_check(blocks: BlockShapes, matrix: PolyMatrix) -> Check:
    name = "block shapes"
    total = sum(rows for rows, _ in blocks.shapes), sum(columns for _, columns in blocks.shapes)
    if total != matrix.shape:
        detail = "the blocks add up to {} x {}, but the matrix is {} x {}"
        return Check(name, False, detail.format(*total, *matrix.shape))
    top = left = 0
    for height, width in blocks.shapes:
        for i in range(top, top + height):
            if (j := min(matrix.rows[i], default=left)) < left:
                detail = f"found a nonzero entry in row {i + 1}, column {j + 1}"
                return Check(name, False, f"expected zeros below the blocks, {detail}")
        top, left = top + height, left + width
    return Check(name, True, f"zero below {counted(len(blocks.shapes), 'diagonal block')}")
