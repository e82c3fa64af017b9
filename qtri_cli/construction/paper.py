"""The construction in the proof of the paper's Theorems 3.1 and 4.7, stage by stage."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from itertools import chain, islice
from typing import NamedTuple

from ..errors import InputError
from ..fields import PLAIN, Field, Poly
from ..model import Layout, Mobius, PolyMatrix, Row, SpectralData, height
from ..model.matrix import add_entry, add_multiple, diagonal
from ..model.plans import cited
from ..planning import FactorCounts
from ..planning.stacking import stack_factors
from ..progress import track
from .direct import even_out, scaled_result
from .exponents import Placement, place_factors
from .journal import Journal
from .triangular import reduce_above_diagonal

# An explanation shows the matrix after each of so many transfers, and else lists so many.
TRANSFERS_SHOWN = 12
TRANSFERS_LISTED = 40


class Transfer(NamedTuple):
    """A power of a prime that moves up the diagonal, to ``row`` from the row below."""

    prime: Poly
    amount: int
    row: int
    exponents: tuple[int, ...]  # of the prime on the diagonal, afterwards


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
        f"{cited('Theorem 4.6')}, and the new data has no eigenvalue at infinity.",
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
        f"differ by at most 1, in any order that we choose {cited('Lemma 3.10')}.",
        {f"degree {j}": sorted(dict(pile).get(j, 0) for pile in piles) for j in counts.degrees},
    )
    journal.note(
        "Stacking",
        "We deal the factors to the positions in turn, those of the highest degree first. The "
        "total degrees of two positions then differ by at most the largest degree of an "
        f"irreducible {cited('Lemma 3.11')}.",
        {"degrees": [height(pile) for pile in piles]},
        (tuple(piles),),
    )
    journal.note(
        "Homogeneous partitioning",
        f"We sort the positions into groups whose mean degree is the grade, {data.grade} "
        f"{cited('Lemma 3.15')}. Each group will become one diagonal block.",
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
    every = chain.from_iterable(map(transfers, placements))
    first = list(islice(every, TRANSFERS_LISTED + 1)) if journal.enabled else []
    singly = 0 < len(first) <= TRANSFERS_SHOWN
    lemma = (
        "A transfer moves a factor up the diagonal by one position. It uses unimodular operations "
        f"on two rows and two columns, and leaves the matrix triangular {cited('Lemma 3.3')}."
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
        for transfer in transfers(placement):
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


def _move(transfer: Transfer, journal: Journal) -> str:
    factor = journal.ring.text(transfer.prime)
    if transfer.amount > 1:
        factor = PLAIN.power(f"({factor})" if " " in factor else factor, transfer.amount)
    return f"{factor} from position {transfer.row + 2} to {transfer.row + 1}"


def transfers(placement: Placement) -> Iterator[Transfer]:
    """Yield the transfers that turn a prime's ascending multiplicities into its exponents.

    Each position in turn gets its exponent from the two nearest below it, and that exponent
    then rises past the smaller ones. So factors only ever move up to a smaller exponent.
    """
    prime, exponents = placement.prime, list(placement.multiplicities)
    if prime is None:
        return
    for position, wanted in enumerate(placement.exponents):
        for i in reversed(range(position, bisect_left(exponents, wanted, position))):
            amount = wanted - exponents[i]
            exponents[i] += amount
            exponents[i + 1] -= amount
            yield Transfer(prime, amount, i, tuple(exponents))


def carry_out(transfer: Transfer, rows: list[Row], field: Field) -> None:
    """Take the block [[p, q], [0, r]] to the diagonal (p factor, r / factor): Lemma 3.3."""
    i, factor = transfer.row, transfer.prime**transfer.amount
    p, q, r = rows[i][i], rows[i].get(i + 1, field.zero), rows[i + 1][i + 1] // factor
    common = p.gcd(q).gcd(r)
    # Adding (r / common) t times the upper row makes the lower one r (u, w). We need u, w coprime.
    u, w = p // common, q // common
    t = field.one
    if u.gcd(w + factor).degree() > 0:
        t = u
        while (shared := t.gcd(w * factor)).degree() > 0:
            t //= shared
    add_multiple(rows[i + 1], r // common * t, rows[i])
    u, w = u * t, w * t + factor
    _, a, b = u.xgcd(w)
    for row in rows[: i + 2]:
        left, right = row.pop(i, field.zero), row.pop(i + 1, field.zero)
        for column, value in ((i, left * w - right * u), (i + 1, left * a + right * b)):
            if not value.is_zero():
                add_entry(row, column, value)
    reduce_above_diagonal(rows)
