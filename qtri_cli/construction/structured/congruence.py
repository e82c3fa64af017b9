"""Hiding a structured matrix behind a constant congruence, which keeps the structure."""

from dataclasses import replace
from random import Random

from ...algebra.series import product
from ...fields import Field, Rational, Scalar
from ...model import PolyMatrix, Row
from ...model.matrix import transpose
from ...model.structures import Structure, mirror_image
from ...progress import announce
from ..scramble import densest, random_invertible
from .scaling import integral


def congruent(matrix: PolyMatrix, structure: Structure, seed: int) -> PolyMatrix:
    """Return S* P S for a random invertible S with small entries: the same complete data."""
    announce("scrambling")
    random, field, size = Random(f"qtri congruent {seed}"), matrix.field, matrix.columns
    source, conjugates = integral(matrix), structure.mirror == "conjugate"

    def draw() -> list[Row]:
        right = random_invertible(
            size, field, random, _complex_entries(field) if conjugates else ()
        )
        left = transpose(right, size)
        if conjugates:
            left = [
                {j: mirror_image(c, "conjugate", field) for j, c in row.items()} for row in left
            ]
        return product(left, product(source.rows, right, size, field), size, field)

    return replace(matrix, rows=densest(draw, size * size))


def _complex_entries(field: Field) -> list[Scalar]:
    """Return small numbers that are not all real, if the field has such."""
    units = [field.square_root(Rational(r)) for r in field.radicands if r < 0][:1]
    return [field.scalar(b) * unit + a for unit in units for a in (-1, 0, 1) for b in (-1, 0, 1)]
