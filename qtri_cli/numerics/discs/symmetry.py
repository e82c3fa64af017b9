"""Symmetries of a matrix that mirror its eigenvalues in an axis, or in the unit circle."""

from collections import Counter
from collections.abc import Callable
from dataclasses import replace
from typing import Literal, TypeAlias

from ...fields import Poly, conjugate
from ...graphs import components
from ...model import PolyMatrix

Curve: TypeAlias = Literal["real axis", "imaginary axis", "unit circle"]


def mirrors_in(matrix: PolyMatrix, curve: Curve) -> bool:
    """Say whether the mirror image of each nonzero eigenvalue is proved to be one too.

    It is if the matrix, conjugated and with the variable mirrored, equals itself or its transpose
    up to the order and the signs of rows and columns. False proves nothing.
    """
    field, degree = matrix.field, matrix.degree
    mirrored: dict[Curve, Callable[[Poly], Poly]] = {
        "real axis": lambda entry: entry,
        "imaginary axis": lambda entry: entry(-field.x),
        "unit circle": lambda entry: field.reversal(entry, degree),
    }
    image = matrix.map(lambda entry: mirrored[curve](conjugate(entry, field)))
    images = image, image.transpose()
    return any(_differ_by_signs(matrix, own) for own in images) or any(
        _differ_by_signs(matrix, _reordered(own, matrix)) for own in images
    )


def _differ_by_signs(first: PolyMatrix, second: PolyMatrix) -> bool:
    """Each row and each column has a vertex for either sign, and each entry joins two pairs."""
    size, links = first.columns, []
    for i, (row, other) in enumerate(zip(first.rows, second.rows, strict=True)):
        if row.keys() != other.keys():
            return False
        for j, entry in row.items():
            flipped = entry != other[j]
            if flipped and entry != -other[j]:
                return False
            links += [(2 * i + sign, 2 * (size + j) + (sign ^ flipped)) for sign in (0, 1)]
    groups = components(range(4 * size), links)
    return all(len({vertex // 2 for vertex in group}) == len(group) for group in groups)


def _reordered(matrix: PolyMatrix, like: PolyMatrix) -> PolyMatrix:
    """Permute rows and columns so that the matrix may equal the other up to signs; a guess.

    Each row and column of both is coloured by its entries and by the colours that these lead to,
    until no more differ. Of the lines that tie, the first of each matrix is then told apart.
    """
    size = matrix.columns
    neighbours: list[list[tuple[int, int]]] = [[] for _ in range(4 * size)]
    labels: dict[str, int] = {}
    for start, own in ((0, like), (2 * size, matrix)):
        for i, row in enumerate(own.rows, start):
            for j, entry in row.items():
                label = labels.setdefault(min(str(entry), str(-entry)), len(labels))
                neighbours[i].append((label, start + size + j))
                neighbours[start + size + j].append((label, i))
    colours = [vertex // size % 2 for vertex in range(4 * size)]
    for _ in range(2 * size):
        before, names = len(set(colours)), dict[object, int]()
        colours = [
            names.setdefault((colour, *sorted((label, colours[v]) for label, v in own)), len(names))
            for colour, own in zip(colours, neighbours, strict=True)
        ]
        ours, theirs = colours[: 2 * size], colours[2 * size :]
        if Counter(ours) != Counter(theirs):
            break
        if len(names) == 2 * size:
            place = {colour: vertex % size for vertex, colour in enumerate(ours)}
            rows = list(matrix.rows)
            for colour, row in zip(theirs, matrix.rows, strict=False):
                rows[place[colour]] = {place[theirs[size + j]]: p for j, p in row.items()}
            return replace(matrix, rows=rows)
        if len(names) == before:
            ((tied, _),) = Counter(ours).most_common(1)
            colours[ours.index(tied)] = colours[2 * size + theirs.index(tied)] = len(names)
    return matrix
