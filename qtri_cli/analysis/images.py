"""A matrix over QQ or a number field, modulo one prime. Ranks can only drop there."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from typing import Any

from ..fields import Poly
from ..fields.modular import Place, places
from ..model import PolyMatrix
from ..model.matrix import Ring
from .truncated import rank_modulo


def _image(matrix: PolyMatrix, place: Place) -> PolyMatrix:
    rows = [
        {j: image for j, p in row.items() if not (image := place.image(p)).is_zero()}
        for row in matrix.rows
    ]
    return replace(matrix, ring=Ring(place.residues), rows=rows)


def images_at_places(matrix: PolyMatrix) -> Iterator[tuple[Place, PolyMatrix]]:
    """Yield each place that divides no denominator, with the matrix's image at the same grade."""
    for place in places(matrix.field):
        with suppress(ZeroDivisionError):
            yield place, _image(matrix, place)


def image_at_root(matrix: PolyMatrix, prime: Poly) -> tuple[PolyMatrix, Poly]:
    """Return the image at a place where the prime has a linear factor, and that factor."""
    for place in places(matrix.field):
        with suppress(ZeroDivisionError):
            image: Any = place.image(prime)
            if roots := [root for root, _ in image.roots()]:
                return _image(matrix, place), place.residues.x - min(roots, key=int)
    raise AssertionError("places never end")


def rank_at(image: PolyMatrix, factor: Poly) -> int:
    """Return the rank at the root of a monic linear factor."""
    height, width = image.shape
    if height * width > 100 * sum(map(len, image.rows)):
        return rank_modulo(image.rows, factor)
    value, root = image.field.matrix(height, width), -factor[0]
    for i, row in enumerate(image.rows):
        for j, entry in row.items():
            value[i, j] = entry(root)
    return value.rank()
