"""A weighted matrix with the structure and the data of given hands."""

from collections.abc import Sequence

from ...algebra.popov import pivot_of, weak_popov
from ...fields import Field
from ...model import Row
from ...model.matrix import multiply, transpose
from ...model.structures import Mirror
from .dealing import AT_INFINITY, AT_ZERO, Hand, Orbit, polynomial_of
from .joins import Entry, choose_scales, join
from .planes import append_plane, redealt, twins
from .weighted import Weighted


def weighted_matrix(
    hands: Sequence[Hand], orbits: Sequence[Orbit], grade: int, empty: Weighted, with_planes: bool
) -> Weighted | None:
    """Return a matrix of the empty one's kind, or None if the hands cannot be joined."""
    field, flips = empty.field, empty.mirror == "negated"
    parity = int(empty.sign < 0) if flips else None
    planes, lone = twins(hands, orbits, grade, parity) if with_planes else ([], hands)
    if with_planes and field.order is None:  # only there can coefficients grow
        more, lone = redealt(lone, orbits, grade, parity)
        planes += more
    entries = [_entry(hand, orbits, field) for hand in lone]
    if not (join(entries, grade, parity) and choose_scales(entries, grade, flips, field)):
        return None
    matrix = _joined(entries, grade, field, empty.mirror, empty.sign)
    for plane in planes:
        append_plane(matrix, plane, orbits, grade)
    return matrix


def _entry(hand: Hand, orbits: Sequence[Orbit], field: Field) -> Entry:
    rest = Hand({k: exponent for k, exponent in hand.items() if k != AT_ZERO})
    return Entry(polynomial_of(rest, orbits, field), hand[AT_ZERO], hand[AT_INFINITY])


def _joined(entries: list[Entry], grade: int, field: Field, mirror: Mirror, sign: int) -> Weighted:
    """Return the diagonal matrix of the entries, in a basis that carries out their joins.

    A join at 0 puts (f_i + f_j)/x in the place of the basis vector f_j. A join at infinity changes
    only the vectors by which degrees are measured. Row reduction of the basis in terms of those
    makes its degrees the weights.
    """
    entries = sorted(entries, key=lambda entry: entry.weight(grade))
    index, size = {entry: i for i, entry in enumerate(entries)}, len(entries)
    shift = grade + 2  # keeps the coordinates polynomials
    coordinates = [
        _at_infinity(entry, index, shift + entry.weight(grade), field) for entry in entries
    ]
    matrix = Weighted(field, mirror, sign, [], [])
    for i, entry in enumerate(entries):
        order = entry.at_zero + (entry.zero_partner is not None)
        matrix.rows.append({i: entry.unit.left_shift(order) * entry.scale})
    for j, entry in enumerate(entries):
        if entry.zero_partner is not None and (i := index[entry.zero_partner]) < j:
            matrix.add(j, field.one, i)
            matrix.divide(j, field.x)
            (total,) = multiply([{i: field.one, j: field.one}], coordinates)
            coordinates[j] = {k: value.right_shift(1) for k, value in total.items()}
    carrying = [row | {size + i: field.one} for i, row in enumerate(coordinates)]
    reduced = [row for _, row in sorted(weak_popov(carrying, range(size))[0].items())]
    basis = [{j - size: value for j, value in row.items() if j >= size} for row in reduced]
    adjoint = [{j: matrix.star(value) for j, value in row.items()} for row in basis]
    matrix.rows = multiply(multiply(adjoint, matrix.rows), transpose(basis, size))
    matrix.weights = [pivot_of(row, range(size))[0] - shift for row in reduced]
    return matrix


def _at_infinity(entry: Entry, index: dict[Entry, int], power: int, field: Field) -> Row:
    """Return the entry's basis vector, in terms of the vectors by which degrees are measured."""
    j, partner = index[entry], entry.infinity_partner
    top = field.one.left_shift(power) / entry.ratio
    if partner is None or index[partner] > j:
        return {j: top}
    return {index[partner]: -top, j: top.right_shift(1)}
