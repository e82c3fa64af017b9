"""Exact column operations that rid a regular matrix of the eigenvalues 0 and infinity."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from ..fields import Field, Scalar
from ..fields.modular import Place
from ..model import PolyMatrix
from ..model.matrix import add_multiple, degree_of, diagonal, transpose
from ..progress import announce

Constants = dict[int, Scalar]  # row -> nonzero scalar


class Reduction(NamedTuple):
    """A matrix R with P T = x^shift R. The transform T is None if R is P itself."""

    matrix: PolyMatrix
    transform: PolyMatrix | None
    shift: int


def reduced(matrix: PolyMatrix, degree: int, zeros: int, place: Place) -> Reduction | None:
    """Return a matrix whose determinant is the given one's over x^zeros.

    Its column degrees add up to ``degree - zeros``. Both numbers are those of the determinant's
    image at the place; None says that the place has misled.
    """
    field, size, shift = matrix.field, matrix.columns, 0
    columns, made_of = transpose(matrix.rows, size), diagonal([field.one] * size)
    degrees = [degree_of([column]) for column in columns]

    def cancel(powers: Sequence[int]) -> list[int]:
        """Cancel the coefficients of these powers in each column that depends on lower ones."""
        announce("reducing columns")
        order = sorted(range(size), key=degrees.__getitem__)
        constants = [
            {i: c for i, entry in columns[j].items() if (c := entry[powers[j]]) != 0} for j in order
        ]
        relations = _relations(constants, place, field)
        for last, earlier in relations.items():
            for k, coefficient in earlier.items():
                j, other = order[last], order[k]
                factor = field.polynomial([-coefficient]).left_shift(powers[j] - powers[other])
                add_multiple(columns[j], factor, columns[other])
                add_multiple(made_of[j], factor, made_of[other])
        return [order[last] for last in relations]

    if sum(degrees) == degree and not zeros:
        return Reduction(matrix, None, 0)
    while sum(degrees) > degree - zeros:
        at_zero = sum(degrees) <= degree
        if not (changed := cancel([0] * size if at_zero else degrees)):
            return None
        for j in range(size) if at_zero else ():
            if j in changed:
                columns[j] = {i: entry.right_shift(1) for i, entry in columns[j].items()}
            else:
                made_of[j] = {i: entry.left_shift(1) for i, entry in made_of[j].items()}
        shift += at_zero
        degrees = [degree_of([column]) for column in columns]
    transform = PolyMatrix.of_least_grade(matrix.ring, transpose(made_of, size), size)
    return Reduction(replace(matrix, rows=transpose(columns, size)), transform, shift)


def _relations(columns: Sequence[Constants], place: Place, field: Field) -> dict[int, Constants]:
    """Return columns that are combinations of earlier, independent ones, with the coefficients.

    The place only picks the columns that take part, which are few in a finite-element model.
    """
    image = [{i: place.image(field.polynomial([c]))[0] for i, c in own.items()} for own in columns]
    found = _echelon_relations(image, range(len(columns)), place.residues)
    return _echelon_relations(columns, sorted(set(found).union(*found.values())), field)


def _echelon_relations(
    columns: Sequence[Constants], chosen: Sequence[int], field: Field
) -> dict[int, Constants]:
    rows = {i: k for k, i in enumerate({i for j in chosen for i in columns[j]})}
    if not rows:
        return {j: {} for j in chosen}
    constant = field.matrix(len(rows), len(chosen))
    for k, j in enumerate(chosen):
        for i, value in columns[j].items():
            constant[rows[i], k] = value
    (echelon, rank), pivots, relations = constant.rref(), list[int](), {}
    for k, j in enumerate(chosen):
        if len(pivots) < rank and echelon[len(pivots), k] != 0:
            pivots.append(j)
        else:
            relations[j] = {p: c for row, p in enumerate(pivots) if (c := echelon[row, k]) != 0}
    return relations
