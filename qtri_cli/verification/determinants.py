"""The determinant of a matrix modulo one irreducible over a finite field, by Gauss's method."""

from collections.abc import Sequence
from heapq import heappop, heappush

from ..fields import Field, Poly
from ..graphs import matching, strong_components
from ..model import Row
from .residues import inverse

SHORT_ROW = 12  # entries, up to which a row is a cheap pivot


def diagonal_blocks(rows: Sequence[Row]) -> list[list[Row]] | None:
    """Return square blocks whose determinants multiply to that of the rows, up to sign.

    None means that the pattern alone makes the determinant zero.
    """
    owner = matching(rows)
    if len(owner) < len(rows):
        return None
    ordered, blocks = [rows[owner[j]] for j in range(len(rows))], []
    for part in strong_components(ordered):
        places = {j: k for k, j in enumerate(part)}
        blocks.append([{places[j]: p for j, p in ordered[i].items() if j in places} for i in part])
    return blocks


def determinant_modulo(block: Sequence[Row], modulus: Poly, field: Field) -> Poly:
    """Return the determinant up to sign. Short rows go first, and leave a dense matrix."""
    rows = {
        i: {j: value for j, p in row.items() if not (value := p % modulus).is_zero()}
        for i, row in enumerate(block)
    }
    holders: dict[int, set[int]] = {j: set() for j in rows}
    for i, row in rows.items():
        for j in row:
            holders[j].add(i)
    result, queue = field.one, sorted((len(row), i) for i, row in rows.items())
    while queue and queue[0][0] <= SHORT_ROW:
        length, top = heappop(queue)
        if top not in rows or len(rows[top]) != length:
            continue
        if not (row := rows.pop(top)):
            return field.zero
        for j in row:
            holders[j].remove(top)
        column = min(row, key=lambda j: len(holders[j]))
        pivot = row.pop(column)
        result, scale = result * pivot % modulus, inverse(pivot, modulus)
        for i in holders.pop(column):
            other = rows[i]
            factor = other.pop(column) * scale % modulus
            for j, entry in row.items():
                other[j] = (other.get(j, field.zero) - factor * entry) % modulus
                holders[j].add(i)
                if other[j].is_zero():
                    del other[j]
                    holders[j].remove(i)
            heappush(queue, (len(other), i))
    dense = [[row.get(j, field.zero) for j in holders] for row in rows.values()]
    return result * _dense_determinant(dense, modulus, field) % modulus if dense else result


def _dense_determinant(dense: list[list[Poly]], modulus: Poly, field: Field) -> Poly:
    """Hold each row in one polynomial, with room for the product of two residues in each slot."""
    if modulus.degree() == 1:
        values = [entry[0] for row in dense for entry in row]
        return field.polynomial([field.matrix(len(dense), len(dense), values).det()])
    width = 2 * modulus.degree() - 1

    def packed(entries: Sequence[Poly]) -> Poly:
        total = field.zero
        for entry in reversed(entries):
            total = total.left_shift(width) + entry
        return total

    rows, result = [packed(row) for row in dense], field.one
    while rows:
        leads = [row.truncate(width) % modulus for row in rows]
        if (top := next((i for i, p in enumerate(leads) if not p.is_zero()), None)) is None:
            return field.zero
        row, pivot = rows.pop(top), leads.pop(top)
        result, scale = result * pivot % modulus, inverse(pivot, modulus)
        slots = (row.right_shift(width * (j + 1)).truncate(width) for j in range(len(rows)))
        row = packed([slot * scale % modulus for slot in slots])
        rows = [own.right_shift(width) - row * lead for own, lead in zip(rows, leads, strict=True)]
    return result
