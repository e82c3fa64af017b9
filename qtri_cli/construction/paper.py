"""The construction in the proof of the paper's Theorems 3.1 and 4.7, stage by stage."""

from collections.abc import Iterator, Sequence
from itertools import islice

from ..errors import InputError
from ..fields import PLAIN
from ..model import Layout, Mobius, PolyMatrix, Row, SpectralData, height
from ..model.matrix import diagonal
from ..planning import FactorCounts, stack_factors
from ..progress import track
from .direct import even_out, scaled_result
from .exponents import Placement, place_factors
from .journal import Journal
from .transfer import Transfer, carry_out, transfers

# An explanation shows the matrix after each of so many transfers, and else lists so many.
TRANSFERS_SHOWN = 12
TRANSFERS_LISTED = 40


def construct_as_in_paper(data: SpectralData, layout: Layout, journal: Journal) -> PolyMatrix:
    """Return a matrix with the data, given the paper's layout.

    Raises InputError if infinity and every element of the field are eigenvalues.
    """
    if not any(data.infinity):
        return scaled_result(_strictly_regular(data, layout, journal), journal)
    detour = _detour(data)
    moved = detour.of_data(data)
    x, field = data.ring.variable, data.field
    top, bottom = (
        data.ring.text(field.polynomial(pair)) for pair in (detour[1::-1], detour[:1:-1])
    )
    image = "/".join(f"({part})" if " " in part else part for part in (top, bottom))
    journal.note(
        "Möbius transformation",
        f"Infinity is an eigenvalue and {PLAIN.scalar(detour.a, field)} is not, so substituting "
        f"{image} for {x} exchanges the two. Each irreducible keeps its partial multiplicities "
        "(Theorem 4.6 of the paper), and the new data has no eigenvalue at infinity.",
        {data.ring.text(prime): sequence for prime, sequence in moved.irreducibles},
    )
    matrix = detour.inverse().of_matrix(_strictly_regular(moved, layout, journal))
    journal.matrix(
        "Inverse Möbius transformation",
        "Undoing the substitution restores the given data, with its eigenvalue at infinity. "
        "It acts on each entry by itself, so the blocks stay.",
        matrix.rows,
        layout,
    )
    return scaled_result(matrix, journal)


def _detour(data: SpectralData) -> Mobius:
    """Return a transformation that exchanges infinity with an element that is no eigenvalue."""
    field = data.field
    taken = {str(prime) for prime, _ in data.irreducibles if prime.degree() == 1}
    if field.order == len(taken):
        raise InputError(
            f"the paper's method needs an element of {field.name} that is no eigenvalue, to take "
            "the place of infinity, and there is none; the default method (--method "
            "smallest) needs none"
        )
    zero, one = field.scalar(0), field.scalar(1)
    candidates = map(field.element, range(len(taken) + 1))
    spare = next(c for c in candidates if str(field.x - c) not in taken)
    return Mobius(zero, one, one, zero) if spare == 0 else Mobius(spare, zero, one, -spare)


def _strictly_regular(data: SpectralData, layout: Layout, journal: Journal) -> PolyMatrix:
    rows = diagonal(data.invariant_polynomials())
    journal.matrix(
        "Smith form",
        "We start from the diagonal matrix of the invariant polynomials, each of which divides "
        "the next. It has the right partial multiplicities, and no later transfer changes them.",
        rows,
    )
    journal.counts(data)
    counts = FactorCounts.of(data)
    piles = stack_factors(counts)
    journal.note(
        "Homogenization",
        "Moving factors between positions can even out each of these vectors until its entries "
        "differ by at most 1, in any order that we choose (Lemma 3.10 of the paper).",
        {f"degree {j}": sorted(dict(pile).get(j, 0) for pile in piles) for j in counts.degrees},
    )
    journal.note(
        "Stacking",
        "We deal the factors to the positions in turn, those of the highest degree first. The "
        "total degrees of two positions then differ by at most the largest degree of an "
        "irreducible (Lemma 3.11 of the paper).",
        {"degrees": [height(pile) for pile in piles]},
        (tuple(piles),),
    )
    journal.note(
        "Homogeneous partitioning",
        f"We sort the positions into groups whose mean degree is the grade, {data.grade} "
        "(Lemma 3.15 of the paper). Each group will become one diagonal block.",
        {
            "degrees": [height(pile) for block in layout.stack for pile in block],
            "blocks": layout.blocks,
        },
        layout.stack,
    )
    placements = place_factors(data, layout.stack)
    journal.exponents(
        "Diagonal exponents",
        "To give the diagonal these degrees, each irreducible needs the following exponents on "
        "it, from the top. Its partial multiplicities majorize them, so transfers can reach them.",
        placements,
    )
    _transfer_all(rows, placements, journal)
    even_out(rows, layout, journal)
    return PolyMatrix(data.ring, rows, data.rank, data.grade, data.accuracy)


def _transfer_all(rows: list[Row], placements: Sequence[Placement], journal: Journal) -> None:
    """Give the Smith form the diagonal of the placements, in place."""
    first = list(islice(_transfers(placements), TRANSFERS_LISTED + 1)) if journal.enabled else []
    singly = 0 < len(first) <= TRANSFERS_SHOWN
    lemma = (
        "A transfer moves a factor up the diagonal by one position. It uses unimodular operations "
        "on two rows and two columns, and leaves the matrix triangular (Lemma 3.3 of the paper)."
    )
    if singly:
        journal.note("Unimodular transfers", f"{lemma} We need {len(first)}.", {})
    elif 0 < len(first) <= TRANSFERS_LISTED:
        journal.note(
            "Unimodular transfers",
            f"{lemma} We need these {len(first)}, each shown with the exponents of its "
            "irreducible afterwards.",
            {f"{k}. {_move(t, journal)}": t.exponents for k, t in enumerate(first, 1)},
        )
    count = 0
    for placement in track(placements, "transfers"):
        for transfer in _transfers([placement]):
            carry_out(transfer, rows, journal.ring.field)
            count += 1
            if singly:
                title = f"Transfer {count} of {len(first)}"
                journal.matrix(title, f"We move {_move(transfer, journal)}.", rows)
    if count == 0:
        journal.note(
            "Unimodular transfers", "The Smith form already has this diagonal: none is needed.", {}
        )
    elif not singly:
        done = f"After {count} transfers the Smith form has become this triangular matrix."
        text = done if count <= TRANSFERS_LISTED else f"{lemma} {done}"
        journal.matrix("Triangular matrix", text, rows)


def _transfers(placements: Sequence[Placement]) -> Iterator[Transfer]:
    for prime, multiplicities, exponents in placements:
        if prime is not None:
            yield from transfers(prime, multiplicities, exponents)


def _move(transfer: Transfer, journal: Journal) -> str:
    factor = journal.ring.text(transfer.prime)
    if transfer.amount > 1:
        factor = PLAIN.power(f"({factor})" if " " in factor else factor, transfer.amount)
    return f"{factor} from position {transfer.row + 2} to {transfer.row + 1}"
