"""The default construction: local factors, balanced blocks, and a factor for infinity."""

from collections.abc import Callable, Iterable, Sequence
from itertools import chain
from typing import TypeAlias

from ..model import Layout, PolyMatrix, Row, SpectralData
from ..model.matrix import block_spans, multiply
from ..model.plans import cited
from .balancing import balance_blocks, reduce_above_blocks
from .exponents import Placement, place_factors
from .journal import Journal
from .ordering import lowest_first
from .shortening import SHORT_ENOUGH, shorter_placements, worth_shortening
from .triangular import infinite_factor, triangular_matrix

Built: TypeAlias = tuple[PolyMatrix, Layout]


def construct(data: SpectralData, layout: Layout, journal: Journal, ordered: bool) -> Built:
    """Return a block upper triangular matrix with the data, and the layout of its blocks.

    That is the given layout, unless the blocks are ``ordered`` by their eigenvalues' moduli.
    """
    journal.counts(data)
    placements = place_factors(data, layout.stack, layout.uncoupled)
    coupled = data.rank - len(layout.uncoupled)

    def assemble(candidate: Sequence[Placement], draft: Journal) -> Built:
        own, origins = layout, list(range(data.rank))
        if ordered:
            own, candidate, origins = lowest_first(data, layout, candidate)
        apart = {i for i, origin in enumerate(origins) if origin >= coupled}
        return _assemble(data, own, candidate, apart, draft), own

    if not worth_shortening(data):
        return assemble(placements, journal)
    others = shorter_placements(data, placements, layout.blocks, coupled)
    return _shortest(chain([placements], others), assemble, journal)


def _shortest(
    candidates: Iterable[Sequence[Placement]],
    assemble: Callable[[Sequence[Placement], Journal], Built],
    journal: Journal,
) -> Built:
    """Build from several placements, and return the matrix with the least bits^2 x entries."""
    tried: list[tuple[int, Built, Journal]] = []
    for candidate in candidates:
        draft = Journal(journal.ring, journal.enabled)
        matrix, _ = built = assemble(candidate, draft)
        bits = height_of(matrix)
        tried.append((bits**2 * sum(map(len, matrix.rows)), built, draft))
        if bits <= SHORT_ENOUGH:
            break
    _, built, draft = min(tried, key=lambda row: row[0])
    journal.stages += draft.stages
    return built


def _assemble(
    data: SpectralData,
    layout: Layout,
    placements: Sequence[Placement],
    apart: set[int],
    journal: Journal,
) -> PolyMatrix:
    """Return the matrix, in which the positions ``apart`` are coupled to no other."""
    journal.note(
        "Plan",
        "The factors are piled on the diagonal so that the mean degree in each block is the grade, "
        f"{data.grade}. {layout.plan.reason}",
        {"blocks": layout.blocks},
        layout.stack,
    )
    journal.exponents(
        "Diagonal exponents",
        "To give the diagonal these degrees, each irreducible gets the following exponents on "
        "it, from the top. Its partial multiplicities majorize them.",
        placements,
    )
    rows = triangular_matrix(placements, data.rank, data.field, apart)
    journal.matrix(
        "Triangular matrix",
        "For each irreducible there is a triangular matrix with its exponents on the diagonal "
        "and with its partial multiplicities. Their product has all the finite spectral data.",
        rows,
    )
    even_out(rows, layout, journal)
    if any(data.infinity):
        deficits = [data.grade - row[i].degree() for i, row in enumerate(rows)]
        factor = infinite_factor(data.infinity, deficits, data.field, [0] * data.rank, apart)
        journal.matrix(
            "Infinity",
            "We multiply T on the right by a unimodular matrix V. The product T V has the finite "
            "spectral data of T, and the partial multiplicities at infinity that were asked for.",
            factor,
            columns=data.rank,
        )
        rows = multiply(rows, factor)
    return scaled_result(PolyMatrix(data.ring, rows, data.rank, data.grade, data.accuracy), journal)


def even_out(rows: list[Row], layout: Layout, journal: Journal) -> None:
    """Take a reduced triangular matrix to one with balanced blocks and low degrees above them."""
    spans = block_spans(layout.blocks)
    balance_blocks(rows, spans)
    journal.matrix(
        "Un-triangularizing the blocks",
        "Unimodular operations on the rows and columns of each block even out the degrees on its "
        "diagonal. They may fill the block, but leave the zeros below it.",
        rows,
        layout,
    )
    reduce_above_blocks(rows, spans)
    journal.matrix(
        "Off-diagonal degree reduction",
        "We divide the entries above each diagonal block by that block, with row operations. The "
        "remainders have lower degree than the diagonal entry of their column "
        f"{cited('Lemma 3.22')}.",
        rows,
        layout,
    )


def scaled_result(matrix: PolyMatrix, journal: Journal) -> PolyMatrix:
    """Return the matrix without denominators, and note that last stage in the journal."""
    result = without_denominators(matrix)
    if journal.enabled and result.rows != matrix.rows:
        text = "Multiplying each row by a constant removes its denominators, and gives the result."
        journal.note("Scaling the rows", text, {})
    return result


def height_of(matrix: PolyMatrix) -> int:
    """Return the bits of the longest coefficient."""
    return max(matrix.field.measure(entry).height for entry in matrix.nonzero_entries())


def without_denominators(matrix: PolyMatrix) -> PolyMatrix:
    """Scale each row to coprime integers, where the field has them and nothing is rounded."""
    if matrix.accuracy is not None:
        return matrix
    rows = []
    for row in matrix.rows:
        content = matrix.field.content(row.values())
        rows.append(row if content == 1 else {j: entry / content for j, entry in row.items()})
    return PolyMatrix(matrix.ring, rows, matrix.columns, matrix.grade)
