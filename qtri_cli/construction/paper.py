"""The construction in the proof of the paper's Theorems 3.1 and 4.7, stage by stage."""

from ..errors import InputError
from ..fields import PLAIN
from ..model import Layout, Mobius, PolyMatrix, SpectralData, height
from ..model.matrix import diagonal
from ..planning import Counts, stack_factors
from ..progress import track
from .direct import even_out, without_denominators
from .exponents import place_factors
from .journal import Journal
from .transfer import rearrange


def construct_as_in_paper(data: SpectralData, layout: Layout, journal: Journal) -> PolyMatrix:
    """Return a matrix with the data, given the paper's layout.

    Raises InputError if infinity and every element of the field are eigenvalues.
    """
    if not any(data.infinity):
        return without_denominators(_strictly_regular(data, layout, journal))
    detour = _detour(data)
    moved = detour.of_data(data)
    a, b, c, d = (PLAIN.scalar(value, data.field) for value in detour)
    journal.note(
        "Möbius transformation",
        f"{a} is no eigenvalue, so the transformation with a, b, c, d = {a}, {b}, {c}, {d} "
        "gives data with no eigenvalue at infinity (Theorem 4.6).",
        {data.ring.text(prime): sequence for prime, sequence in moved.irreducibles},
    )
    matrix = detour.inverse().of_matrix(_strictly_regular(moved, layout, journal))
    journal.matrix(
        "Inverse Möbius transformation",
        "It acts entry by entry, so it keeps the blocks, and it restores the given data.",
        matrix.rows,
        layout,
    )
    return without_denominators(matrix)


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
    journal.matrix("Smith form", "The invariant polynomials, each dividing the next.", rows)
    journal.counts(data)
    counts = Counts.of(data)
    piles = stack_factors(counts)
    journal.note(
        "Homogenization",
        "Transfers can even out each vector until its entries differ by 1 at most (Lemma 3.10).",
        {f"degree {j}": sorted(dict(pile).get(j, 0) for pile in piles) for j in counts.degrees},
    )
    journal.note(
        "Stacking",
        "The factors are dealt round the diagonal by falling degree, so the degrees differ by no "
        "more than the largest degree of an irreducible (Lemma 3.11).",
        {"degrees": [height(pile) for pile in piles]},
        (tuple(piles),),
    )
    journal.note(
        "Homogeneous partitioning",
        f"The positions are grouped so that each group has mean degree {data.grade} (Lemma 3.15).",
        {
            "degrees": [height(pile) for block in layout.stack for pile in block],
            "blocks": layout.blocks,
        },
        layout.stack,
    )
    placements = place_factors(data, layout.stack)
    journal.exponents(
        "Diagonal exponents", "Where each irreducible must stand for that.", placements
    )
    for prime, multiplicities, exponents in track(placements, "transfers"):
        if prime is not None:
            rearrange(rows, prime, multiplicities, exponents, data.field)
    journal.matrix(
        "Unimodular transfers",
        "The Unimodular Transfer Lemma (Lemma 3.3) moves factors between neighbours on the "
        "diagonal until the Smith form has become a triangular matrix with those exponents.",
        rows,
    )
    even_out(rows, layout, journal)
    return PolyMatrix(data.ring, rows, data.rank, data.grade, data.digits)
