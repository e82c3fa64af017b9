"""Putting blocks side by side, one above another, and on a diagonal."""

from collections.abc import Sequence

from ...errors import InputError
from ...model import Row
from ...model.limits import check_dimensions
from ...model.matrix import transpose
from .algebra import MatrixTerm, Multiple, Term, mismatch, scaled_identity


def assemble(terms: Sequence[Sequence[Term]], label: str) -> MatrixTerm:
    """Return the matrix with these rows of blocks."""
    lines = _sized(terms)
    widths = [sum(block.columns for block in line) for line in lines]
    check_dimensions(max(*widths, sum(len(line[0].rows) for line in lines)), 0)
    rows: list[Row] = []
    for line, width in zip(lines, widths, strict=True):
        for block in line:
            if len(block.rows) != len(line[0].rows):
                raise mismatch(line[0], block, "stand side by side")
        if width != widths[0]:
            pairs = zip(lines[0], line, strict=False)
            if pair := next(((a, b) for a, b in pairs if a.columns != b.columns), None):
                raise mismatch(*pair, "stand one above the other")
            raise InputError(f"one row of blocks has {widths[0]} columns, and another {width}")
        strip: list[Row] = [{} for _ in line[0].rows]
        offset = 0
        for block in line:
            for row, own in zip(strip, block.rows, strict=True):
                row.update((offset + j, entry) for j, entry in own.items())
            offset += block.columns
        rows += strip
    return MatrixTerm(rows, widths[0], label, max(block.grade for line in lines for block in line))


def listed_rows(terms: Sequence[Term]) -> list[list[Term]] | None:
    """Return the vectors of a list as rows, one above another; None unless all are vectors."""
    rows: list[list[Term]] = []
    for term in terms:
        if isinstance(term, Multiple) or not (term.flat or term.shape[0] == 1 < term.columns):
            return None
        if term.flat:
            term = term._replace(rows=transpose(term.rows, 1), columns=len(term.rows), flat=False)
        rows.append([term])
    return rows


def _sized(terms: Sequence[Sequence[Term]]) -> list[list[MatrixTerm]]:
    """Give each scalar the size that its neighbours leave it, or else 1. Only 0 may be oblong."""
    aligned = len(set(map(len, terms))) == 1
    cells = [
        (("row", i), ("column", j) if aligned else ("cell", i, j), term)
        for i, line in enumerate(terms)
        for j, term in enumerate(line)
    ]
    sizes: dict[object, int] = {}
    tied: dict[object, list[object]] = {}
    for row, column, term in cells:
        if isinstance(term, MatrixTerm):
            sizes.setdefault(row, len(term.rows))
            sizes.setdefault(column, term.columns)
        elif not term.value.is_zero():
            tied.setdefault(row, []).append(column)
            tied.setdefault(column, []).append(row)
    pending = list(sizes)
    for known in pending:
        for other in tied.get(known, ()):
            if other not in sizes:
                sizes[other] = sizes[known]
                pending.append(other)
    lines: list[list[MatrixTerm]] = [[] for _ in terms]
    for row, column, term in cells:
        if isinstance(term, Multiple):
            if term.identity and row not in sizes:
                raise InputError(_NO_SIZE)
            height = sizes.get(row, 1)
            width = sizes.get(column, 1) if term.value.is_zero() else height
            term = scaled_identity(term, height, width, "I" if term.identity else "a scalar")
        lines[row[1]].append(term)
    return lines


_NO_SIZE = "nothing tells the size of I here; write eye(n), or 1i for the imaginary unit"


def as_block(term: Term) -> MatrixTerm:
    """Return a term that stands alone: a scalar is then 1 x 1."""
    if isinstance(term, MatrixTerm):
        return term
    if term.identity:
        raise InputError(_NO_SIZE)
    return scaled_identity(term, 1, 1, "a scalar")


def block_diagonal(terms: Sequence[Term]) -> MatrixTerm:
    """Return the direct sum, or the diagonal matrix of one vector."""
    blocks = [as_block(term) for term in terms]
    label, grade = "diag(...)", max(block.grade for block in blocks)
    rows: list[Row] = []
    if len(blocks) == 1:
        (vector,) = blocks
        if min(vector.shape) > 1:
            raise InputError(
                f"diag of the one matrix {vector.described()} is ambiguous; give it a vector, "
                "or several blocks"
            )
        rows = [{} for _ in range(max(vector.shape))]
        for i, row in enumerate(vector.rows):
            for j, entry in row.items():
                rows[i + j][i + j] = entry
        return MatrixTerm(rows, len(rows), label, grade)
    if (
        len(blocks) == 2
        and min(blocks[0].shape) == 1 < max(blocks[0].shape)
        and blocks[1].shape == (1, 1)
    ):
        raise InputError(
            "diag of a vector and a number is ambiguous: qtri has no shifted diagonals, "
            "so write the blocks in brackets"
        )
    columns = 0
    for block in blocks:
        rows += [{columns + j: entry for j, entry in row.items()} for row in block.rows]
        columns += block.columns
        check_dimensions(max(len(rows), columns), 0)
    return MatrixTerm(rows, columns, label, grade)
