"""A matrix polynomial as a series of constant matrices, at infinity or at a prime."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache, reduce
from itertools import product
from math import comb
from operator import add, mul
from typing import Self, TypeAlias

from ..algebra.series import series
from ..fields import RATIONALS, ConstantMatrix, Field, Poly, Scalar
from ..fields.extensions import basis_of
from ..model import PolyMatrix
from ..model.matrix import Ring

PLACED = 300  # up to this width, FLINT's products place word-size entries sooner than a copy
Term: TypeAlias = ConstantMatrix | None  # None is a zero matrix that was never built


@dataclass
class MatrixSeries:
    """A matrix polynomial as a constant matrix for each power."""

    field: Field
    shape: tuple[int, int]
    terms: dict[int, ConstantMatrix]  # zero ones may be left out

    @classmethod
    def of(cls, matrix: PolyMatrix) -> Self:
        field, (height, width) = matrix.field, matrix.shape
        if 2 * sum(map(len, matrix.rows)) > height * width:
            zero, dense = field.matrix(height, width), series(matrix.rows, width, field)
            return cls(field, matrix.shape, {k: t for k, t in enumerate(dense) if t != zero})
        terms: dict[int, ConstantMatrix] = defaultdict(lambda: field.matrix(height, width))
        for i, row in enumerate(matrix.rows):
            for j, entry in row.items():
                for power, value in enumerate(entry.coeffs()):
                    if value != 0:
                        terms[power][i, j] = value
        return cls(field, matrix.shape, dict(terms))

    def __call__(self, point: Scalar) -> ConstantMatrix:
        if not self.terms:
            return self.field.matrix(*self.shape)
        top = max(self.terms)
        value = self.terms[top]
        for power in reversed(range(top)):
            value = value * point + self.terms[power] if power in self.terms else value * point
        return value

    def at_infinity(self, grade: int) -> Iterator[Term]:
        """Yield the coefficients of the reversal at that grade, from its constant term up."""
        return map(self.terms.get, range(grade, -1, -1))


class LocalSeries:
    """The expansions of one matrix P about the roots of primes, as matrices of scalars.

    With K the field, P(root + y) has entries in K[x] / (prime). Each is written as the matrix of
    multiplication by it, over K or, for a number field, over QQ, where FLINT is far faster. So
    each partial multiplicity at a separable prime shows ``copies`` times at y = 0.
    """

    def __init__(self, matrix: PolyMatrix) -> None:
        self.source = field = matrix.field
        self.field = RATIONALS if field.moduli else field
        self.basis = basis_of(field) if field.moduli else [field.one]
        self.parts = [] if field.moduli else [MatrixSeries.of(matrix)]
        if field.moduli:
            split = [{j: field.coordinates(p) for j, p in row.items()} for row in matrix.rows]
            for k in range(len(self.basis)):
                rows = [{j: parts[k] for j, parts in row.items()} for row in split]
                self.parts.append(MatrixSeries.of(replace(matrix, ring=Ring(RATIONALS), rows=rows)))
        self.shape, self.degree = matrix.shape, matrix.degree

    def copies(self, prime: Poly) -> int:
        return len(self.basis) * prime.degree()

    def at(self, prime: Poly) -> Iterator[ConstantMatrix]:
        """Yield the coefficients of P(root + y), from the constant term up."""
        field, degree = self.field, prime.degree()
        residues = [self.source.one]
        for _ in range(self.degree + degree):
            residues.append(residues[-1].left_shift(1) % prime)

        @cache
        def weights(k: int, a: int, power: int) -> list[Poly]:
            value = residues[power]
            return self.source.coordinates(
                value * self.basis[k] * self.basis[a] if k or a else value
            )

        def block(order: int, row: tuple[int, int], column: tuple[int, int]) -> ConstantMatrix:
            total, (a, u), (b, v) = None, row, column
            for k, part in enumerate(self.parts):
                for power, coefficient in part.terms.items():
                    if power >= order and (weight := weights(k, a, power - order + u)[b][v]) != 0:
                        weight *= field.scalar(comb(power, order))
                        term = coefficient if weight == 1 else coefficient * weight
                        total = term if total is None else total + term
            return field.matrix(*self.shape) if total is None else total

        places = list(product(range(len(self.basis)), range(degree)))
        for order in range(self.degree + 1):
            yield block_matrix(field, [[block(order, u, v) for v in places] for u in places])


def block_matrix(field: Field, blocks: Sequence[Sequence[ConstantMatrix]]) -> ConstantMatrix:
    """Return the matrix made of these rows of blocks, which all have one shape."""
    if len(blocks) == len(blocks[0]) == 1:
        return blocks[0][0]
    height, width = blocks[0][0].nrows(), blocks[0][0].ncols()
    rows, columns = height * len(blocks), width * len(blocks[0])
    if field.order == field.characteristic < 2**64 and columns <= PLACED:
        rights = [shifted_identity(field, width, columns, k) for k in range(0, columns, width)]
        total = field.matrix(rows, columns)
        for k, band in enumerate(blocks):
            left = shifted_identity(field, height, rows, k * height).transpose()
            total += left * reduce(add, map(mul, band, rights))
        return total
    entries: list[Scalar] = []
    for band in blocks:
        flats = [block.entries() for block in band]
        for start in range(0, height * width, width):
            for flat in flats:
                entries += flat[start : start + width]
    return field.matrix(rows, columns, entries)


def shifted_identity(field: Field, height: int, width: int, offset: int) -> ConstantMatrix:
    """Return ones on a shifted diagonal. Products with it place blocks without a loop in Python."""
    ones = field.matrix(height, width)
    for i in range(min(height, width - offset)):
        ones[i, offset + i] = 1
    return ones
