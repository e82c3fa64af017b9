"""Long, dense vectors of polynomials over QQ or QQ(i), as arrays of integers. All is exact.

An operation on such a vector takes a few calls into NumPy, in place of many for each entry.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import product, zip_longest
from math import isqrt, lcm, log10
from typing import Any, TypeAlias

import numpy as np
from flint import fmpq_poly, fmpz, fmpz_mat

from ..fields import Field, Point, Poly, Rational
from ..model import PolyMatrix, Vector
from ..model.matrix import sparse, transpose
from .doubles import Array

Factor: TypeAlias = Sequence[Any]  # a polynomial's real part, and perhaps its imaginary part

MAX_BITS, MAX_DEGREE = 2**13, 64  # past these, one long entry would make a whole array long
_DENSE = 0.15  # the share of nonzero coefficients from which FLINT's matrix product is quicker
_log10 = np.frompyfunc(log10, 1, 1)


class UnfitError(Exception):
    """These polynomials do not suit arrays of integers."""


@dataclass(frozen=True, eq=False)
class Column:
    """``terms`` holds Python integers by side, power and row. The second side is imaginary."""

    terms: Array
    denominator: int

    @staticmethod
    def of(entries: Mapping[int, Poly], size: int, field: Field) -> "Column":
        if field.radicands not in ((), (-1,)):
            raise UnfitError
        sides: list[Sequence[Any]] = [list(entries.values())]
        if field.radicands and entries:
            sides = list(zip(*map(field.coordinates, sides[0]), strict=True))
        length, common = max((p.length() for side in sides for p in side), default=1), fmpz(1)
        for denominator in (p.denom() for side in sides for p in side):
            if common % denominator and (common := common.lcm(denominator)).bit_length() > MAX_BITS:
                raise UnfitError
        if length > MAX_DEGREE:
            raise UnfitError
        terms, rows = np.zeros((len(sides), length, size), object), list(entries)
        for own, side in zip(terms, sides, strict=True):
            whole = [(p * common).numer() for p in side]
            if any(p.height_bits() > 2 * MAX_BITS for p in whole):
                raise UnfitError
            for power, coefficients in enumerate(own):
                coefficients[rows] = [int(p[power]) for p in whole]
        return Column(terms if terms[1:].any() else terms[:1], int(common))

    @property
    def length(self) -> int:
        """The number of powers."""
        return int(self.terms.shape[1])

    def entries(self, field: Field) -> Vector:
        common = fmpz(self.denominator)
        sides = [[fmpq_poly(own, common) for own in side.T.tolist()] for side in self.terms]
        if not field.radicands:
            return tuple(sides[0])
        sides += [[]] * (2 ** len(field.radicands) - len(sides))
        return tuple(map(field.from_coordinates, zip_longest(*sides, fillvalue=fmpq_poly())))

    def coefficient(self, power: int) -> "Column":
        return Column(self.terms[:, power : power + 1], self.denominator)

    def at(self, point: Point) -> "Column":
        (a, b), x, y, pairs = point, Rational(1), Rational(0), []
        for power in range(self.length):
            pairs.append(([fmpq_poly([x]), fmpq_poly([y])], self.coefficient(power)))
            x, y = x * a - y * b, x * b + y * a
        return combination(pairs, self.terms.shape[2])

    @cached_property
    def logs(self) -> Array:
        """The decimal logarithm of each coefficient's modulus, by power and row, in doubles."""
        sizes = abs(self.terms)
        logs = np.full(sizes.shape, -np.inf)
        nonzero = sizes.astype(bool)
        logs[nonzero] = _log10(sizes[nonzero])
        scale = 2 * np.log(10)
        return np.logaddexp.reduce(logs * scale) / scale - log10(self.denominator)

    def magnitudes(self) -> list[Rational]:
        """Return the largest modulus of a coefficient of each power, or slightly more."""
        if len(self.terms) == 1:
            return [Rational(top, self.denominator) for top in abs(self.terms[0]).max(axis=1)]
        squares = (self.terms * self.terms).sum(axis=0).max(axis=1)
        tops = (isqrt((square << 256) - 1) + 1 if square else 0 for square in squares)
        return [Rational(top, self.denominator << 128) for top in tops]

    def on_grid(self, places: Array) -> "Column":
        """Round each coefficient to a multiple of 10^place. An infinite place makes it zero."""
        if not (kept := np.isfinite(places)).any():
            return Column(self.terms[:1, :1] * 0, 1)
        finest = min(int(places[kept].min()), 0)
        steps = np.where(kept, places - finest, 0).astype(int)
        units = np.array([10**step for step in range(steps.max() + 1)], object)
        divisors = units * self.denominator
        halves, scale = divisors // 2, 10**-finest
        nearest = (self.terms * scale + halves[steps]) // divisors[steps]
        return Column(nearest * np.where(kept, units[steps], 0), scale)

    def rounded(self, digits: int) -> "Column":
        """Round each coefficient to so many significant digits of its modulus."""
        return self.on_grid(np.floor(self.logs) + 1 - digits)


def combination(pairs: Iterable[tuple[Factor, Column]], size: int) -> Column:
    """Return the sum of each polynomial times its column."""
    scaled = [
        (side, power, int(c.p), int(c.q) * column.denominator, column.terms)
        for factor, column in pairs
        for side, part in enumerate(factor)
        for power, c in enumerate(part.coeffs())
        if c != 0
    ]
    common = lcm(*(denominator for *_, denominator, _ in scaled))
    sides = 1 + any(side or len(terms) > 1 for side, *_, terms in scaled)
    length = max((power + terms.shape[1] for _, power, *_, terms in scaled), default=1)
    total = np.zeros((sides, length, size), object)
    for side, power, numerator, denominator, terms in scaled:
        _add(total, side, power, terms * (numerator * (common // denominator)))
    return Column(total, common)


def _add(total: Array, side: int, power: int, terms: Array) -> None:
    """Add i^side x^power times the terms."""
    for own, part in enumerate(terms):
        target = total[(side + own) % 2, power : power + len(part)]
        (np.subtract if side and own else np.add)(target, part, out=target)


def shortened(column: Column, digits: float) -> Column:
    """Return a positive multiple of the column, with each coefficient right to the digits."""
    sizes = column.logs[column.logs > -np.inf] + log10(column.denominator)
    spare = int((sizes.min() - digits - 1) / log10(2)) if len(sizes) else 0
    return Column(column.terms >> spare if spare > 0 else column.terms, 1)


def columns_of(matrix: PolyMatrix) -> list[Column]:
    size = len(matrix.rows)
    return [Column.of(own, size, matrix.field) for own in transpose(matrix.rows, matrix.columns)]


def matrix_of(columns: Sequence[Column], like: PolyMatrix) -> PolyMatrix:
    entries = zip(*(column.entries(like.field) for column in columns), strict=True)
    return PolyMatrix.of_least_grade(like.ring, list(map(sparse, entries)), len(columns))


def images(matrix: Sequence[Column], columns: Sequence[Column]) -> list[Column]:
    """Return a square matrix, given by its columns, times each of the others."""
    size, common = len(matrix), 1
    for column in matrix:
        if (common := lcm(common, column.denominator)).bit_length() > MAX_BITS:
            raise UnfitError
    sides, length = max(len(c.terms) for c in matrix), max(c.length for c in matrix)
    left = np.zeros((sides, length, size, size), object)
    for j, column in enumerate(matrix):
        own = column.terms * (common // column.denominator)
        left[: len(own), : column.length, :, j] = own
    right = np.vstack([column.terms.reshape(-1, size) for column in columns]).T.copy()
    totals = [
        np.zeros((max(sides, len(c.terms)), length + c.length - 1, size), object) for c in columns
    ]
    for side, power in product(range(sides), range(length)):
        found, start = _product(left[side, power], right).T, 0
        for total, column in zip(totals, columns, strict=True):
            stop = start + len(column.terms) * column.length
            _add(total, side, power, found[start:stop].reshape(column.terms.shape))
            start = stop
    return [Column(t, common * c.denominator) for t, c in zip(totals, columns, strict=True)]


def _product(left: Array, right: Array) -> Array:
    nonzero = left.astype(bool)
    if nonzero.mean() > _DENSE:
        whole = fmpz_mat(left.tolist()) * fmpz_mat(right.tolist())
        return np.array(list(map(int, whole.entries())), object).reshape(right.shape)
    return np.array([row[own] @ right[own] for row, own in zip(left, nonzero, strict=True)], object)


def logarithm(value: Rational) -> float:
    """Return the decimal logarithm of a positive rational of any size."""
    return log10(int(value.p)) - log10(int(value.q))
