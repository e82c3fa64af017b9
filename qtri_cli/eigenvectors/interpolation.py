"""The two exact steps to maps: N from matched root vectors, and M as a quotient."""

from collections.abc import Iterable, Iterator, Sequence

from ..algebra.popov import popov, reduce_by
from ..fields import Field
from ..graphs import components
from ..model import PolyMatrix, RootVector, Row
from ..model.matrix import finest_blocks, sparse

Pair = tuple[RootVector, RootVector]  # of Q, and of P


def grouped(pairs: Sequence[Pair]) -> Iterator[tuple[list[int], list[Pair]]]:
    """Group the pairs so that Q's vectors in different groups share no position."""
    supports = [list(sparse(ours.vector)) for ours, _ in pairs]
    groups = components({place for support in supports for place in support}, supports)
    members: dict[int, list[Pair]] = {}
    for support, pair in zip(supports, pairs, strict=True):
        members.setdefault(support[0], []).append(pair)
    return ((own, [pair for place in own for pair in members.get(place, ())]) for own in groups)


def solve(places: Sequence[int], pairs: Sequence[Pair], grade: int, field: Field) -> list[Row]:
    """Return the columns of N at these places, with N v = w modulo the prime's power.

    A solution of degree below the grade exists, since a row reduced form of Q divides any row
    down to that. Free unknowns are zero, and they are the highest powers.
    """
    size, unknowns = len(pairs[0][1].vector), grade * len(places)
    entries = []
    for (_, _, ours), (prime, order, theirs) in pairs:
        modulus = prime**order
        residues = [ours[j] for j in places]
        while len(residues) < unknowns:
            residues.append(residues[-len(places)].left_shift(1) % modulus)
        entries += [p[k] for k in range(modulus.degree()) for p in (*residues, *theirs)]
    width = unknowns + size
    echelon, rank = field.matrix(len(entries) // width, width, entries).rref()
    flat = echelon.entries()
    values, pivot = [[0] * size] * unknowns, 0
    for start in range(0, rank * width, width):
        while flat[start + pivot] == 0:
            pivot += 1
        values[pivot] = flat[start + unknowns : start + width]
    return [
        sparse(map(field.polynomial, zip(*values[j :: len(places)], strict=True)))
        for j in range(len(places))
    ]


def quotient(rows: Iterable[Row], divisor: PolyMatrix) -> list[Row]:
    """Return M with M Q the rows, less a remainder that is zero unless something was rounded.

    Beside each row of Q stands a row of the identity, which collects the quotient.
    """
    size, one = divisor.columns, divisor.field.one
    joined = [row | {size + i: one} for i, row in enumerate(divisor.rows)]
    bases = [popov(joined[s.start : s.stop], s)[0] for s in finest_blocks(divisor.rows)]
    found = []
    for row in map(dict, rows):
        for basis in bases:
            reduce_by(row, basis)
        found.append({j - size: -entry for j, entry in row.items() if j >= size})
    return found
