"""Giving a skew part to the coefficients that may have one, which no constant congruence can.

Let column h of P(a) be zero but for its diagonal entry, at a point that is not its own mirror
image. A *twist* divides column h by x - a and multiplies it by the mirror image of that, and does
the opposite to row h. Entry (h, h) stays a unit at both points, with the same Schur complement,
so all multiplicities stay. The leading coefficient of an even or odd matrix changes by congruence.
"""

from collections.abc import Iterator
from dataclasses import replace
from itertools import combinations, islice, product

from ...fields import Poly, Scalar
from ...graphs import connected_parts
from ...model import PolyMatrix, Row
from ...model.matrix import add_multiple, multiply, transpose
from ...model.structures import Structure, mirror_image
from ..direct import height_of
from .scaling import shortened

TRIED = 4  # rows, points, and factors between two rows
COMPARED = 6  # twists that help


def without_skew_part(matrix: PolyMatrix, structure: Structure) -> list[int]:
    """Return the powers whose coefficients are symmetric, though the structure does not ask it."""
    _, mirror, sign = structure
    powers = range(matrix.grade + 1)
    if mirror == "negated":
        free = {k for k in powers if sign * (-1) ** k < 0}
    else:
        free = {k for k in powers if mirror == "reversed" and (sign < 0 or 2 * k != matrix.grade)}
    for i, row in enumerate(matrix.rows):
        for j in row if free else ():
            difference = row[j] - matrix.rows[j][i]
            free = {k for k in free if difference[k] == 0}
    return sorted(free)


def with_skew_parts(matrix: PolyMatrix, structure: Structure) -> PolyMatrix:
    """Return a matrix with the same data and structure, twisted as long as that adds skew parts."""

    def lacking(candidate: PolyMatrix) -> int:
        return len(without_skew_part(candidate, structure))

    while before := lacking(matrix):
        better = (own for own in _twists(matrix, structure) if lacking(own) < before)
        if not (found := [shortened(own) for own in islice(better, COMPARED)]):
            break
        matrix = min(found, key=lambda own: (lacking(own), height_of(own)))
    return matrix


def _twists(matrix: PolyMatrix, structure: Structure) -> Iterator[PolyMatrix]:
    """Yield twists of pairs of short rows that differ: equal diagonal entries give no skew part."""
    field, rows = matrix.field, matrix.rows
    distinct = {str(list(row.values())): i for i, row in enumerate(rows)}
    short = [distinct[text] for text in sorted(distinct, key=len)[:TRIED]]
    values = list(field.first_elements(TRIED))
    for factor, (first, second), point in product(values[1:], combinations(short, 2), values):
        linear = field.x - point
        mirrored = mirror_image(linear, structure.mirror, field, 1)
        if mirrored(point) == 0:
            continue
        facing = first if first in rows[first] else min(rows[first])  # or v* P v may be zero
        vector = {facing: field.one, first: field.one, second: field.polynomial([factor])}
        balanced = _balanced(matrix, (first, second), point)
        if (split := _split_at(balanced, vector, first, point)) is not None:
            yield _twisted(split, first, linear, mirrored)


def _balanced(matrix: PolyMatrix, pair: tuple[int, int], point: Scalar) -> PolyMatrix:
    """Scale the independent blocks of two rows to one size at the point, and keep their signs."""
    field, rows = matrix.field, list(matrix.rows)
    for block in connected_parts(rows):
        values = (entry(point) for i in pair if i in block for entry in rows[i].values())
        if sizes := [field.polynomial([value]) for value in values if value != 0]:
            content = field.content(sizes)
            for i in block:
                rows[i] = {j: entry / content for j, entry in rows[i].items()}
    return replace(matrix, rows=rows)


def _split_at(matrix: PolyMatrix, vector: Row, index: int, point: Scalar) -> PolyMatrix | None:
    """Put v in the place of a basis vector, and clear its column at a, unless v* P(a) v = 0."""
    field, size = matrix.field, matrix.columns
    column = multiply(matrix.rows, transpose([vector], size))
    image = [row.get(0, field.zero)(point) for row in column]
    if (pivot := sum(image[i] * entry[0] for i, entry in vector.items())) == 0:
        return None
    basis = [{i: field.one} for i in range(size)]
    for i, value in enumerate(image):
        if value != 0:
            add_multiple(basis[i], field.polynomial([-value / pivot]), vector)
    basis[index] = vector
    return replace(matrix, rows=multiply(basis, multiply(matrix.rows, transpose(basis, size))))


def _twisted(matrix: PolyMatrix, index: int, linear: Poly, mirrored: Poly) -> PolyMatrix:
    rows = [dict(row) for row in matrix.rows]
    for j in rows[index].keys() - {index}:
        rows[j][index] = rows[j][index] // linear * mirrored
        rows[index][j] = rows[index][j] // mirrored * linear
    return replace(matrix, rows=rows)
