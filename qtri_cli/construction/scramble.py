"""Hiding a matrix's structure behind constant invertible matrices."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cache
from random import Random

from ..fields import Field, Scalar
from ..model import PolyMatrix, Row
from ..model.matrix import multiply, sparse
from ..progress import announce
from .direct import without_denominators

ATTEMPTS = 20


def scrambled(matrix: PolyMatrix, seed: int) -> PolyMatrix:
    """Return A P B for random invertible A and B with small entries: the same complete data."""
    announce("scrambling")
    random = Random(f"qtri {seed}")
    height, width = matrix.shape
    source = without_denominators(matrix)

    def draw() -> list[Row]:
        left, right = (random_invertible(size, matrix.field, random) for size in matrix.shape)
        return multiply(left, multiply(source.rows, right))

    return replace(matrix, rows=densest(draw, height * width))


def densest(draw: Callable[[], list[Row]], entries: int) -> list[Row]:
    """Where a draw leaves zero entries, as at small sizes, return the densest of several."""
    best: list[Row] = []
    for _ in range(ATTEMPTS if entries <= 100 else 1):
        rows = draw()
        if not best or sum(map(len, rows)) > sum(map(len, best)):
            best = rows
        if sum(map(len, best)) == entries:
            break
    return best


def random_invertible(
    size: int, field: Field, random: Random, values: Sequence[Scalar] = ()
) -> list[Row]:
    """Return such a matrix, with entries from the values, a whole finite field or -2 to 2."""
    choices = len(values) or field.order or field.characteristic or 5
    element = values.__getitem__ if values else cache(field.element)
    while True:
        entries = [element(random.randrange(choices)) for _ in range(size * size)]
        if field.matrix(size, size, entries).det() != 0:
            return [
                sparse(field.polynomial([c]) for c in entries[i * size : (i + 1) * size])
                for i in range(size)
            ]
