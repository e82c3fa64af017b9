"""Hiding a matrix's structure behind constant invertible matrices."""

from dataclasses import replace
from functools import cache
from random import Random

from ..fields import Field
from ..model import PolyMatrix, Row
from ..model.matrix import multiply, sparse
from ..progress import announce
from .direct import without_denominators

ATTEMPTS = 20


def scrambled(matrix: PolyMatrix, seed: int) -> PolyMatrix:
    """Return A P B for random invertible A and B with small entries: the same complete data.

    Where a draw leaves zero entries, as at small sizes, the densest of several is taken.
    """
    announce("scrambling")
    random = Random(f"qtri {seed}")
    height, width = matrix.shape
    source = without_denominators(matrix)
    best: list[Row] = []
    for _ in range(ATTEMPTS if height * width <= 100 else 1):
        left, right = (_invertible(size, matrix.field, random) for size in matrix.shape)
        rows = multiply(left, multiply(source.rows, right))
        if not best or sum(map(len, rows)) > sum(map(len, best)):
            best = rows
        if sum(map(len, best)) == height * width:
            break
    return replace(matrix, rows=best)


def _invertible(size: int, field: Field, random: Random) -> list[Row]:
    """Return a random invertible matrix, with entries from a whole finite field or -2 to 2."""
    choices = field.order or field.characteristic or 5
    element = cache(field.element)
    while True:
        entries = [element(random.randrange(choices)) for _ in range(size * size)]
        if field.matrix(size, size, entries).det() != 0:
            return [
                sparse(field.polynomial([c]) for c in entries[i * size : (i + 1) * size])
                for i in range(size)
            ]
