"""A matrix polynomial over QQ or QQ(i), scaled by powers of 2, in doubles and in limbs."""

from functools import cached_property

import numpy as np

from ...model import PolyMatrix
from ..doubles import Array
from .limbs import from_integers, width_for

SPARSE = 0.04  # the share of nonzero entries below which a sparse product beats BLAS


class Scaled:
    """Holds the coefficients A[k] = 2^exponents[k] B[k], where no entry of B[k] exceeds 1/4.

    Row i and column j of the given matrix are first multiplied by 2^row_shifts[i] and by
    2^column_shifts[j], which changes no eigenvalue.
    """

    def __init__(self, matrix: PolyMatrix) -> None:
        self.size = size = matrix.columns
        terms = [
            (i, j, side, power, int(numerator), denominator)
            for i, row in enumerate(matrix.rows)
            for j, entry in row.items()
            for side, part in enumerate(matrix.field.coordinates(entry))
            for denominator in [int(part.denom())]
            for power, numerator in enumerate(part.numer().coeffs())
            if numerator
        ]
        *places, numerators, denominators = zip(*terms, strict=True)
        self._rows, self._columns, self._sides, self._powers = map(np.array, places)
        self.real = not self._sides.any()
        self.degrees = _largest(self._powers, self._columns, size, 0)
        self.counts = np.bincount(self._rows, minlength=size)  # of the terms in each row
        self.width = min(width_for(int(self.counts.max())), 21)
        logs = np.array([p.bit_length() - q.bit_length() + 1 for *_, p, q in terms])
        self.typical, self.row_shifts, self.column_shifts = self._equilibrated(logs)
        shifts = self.row_shifts[self._rows] + self.column_shifts[self._columns]
        largest = _largest(logs + shifts, self._powers, self.degrees.max() + 1, -(10**9))
        self.exponents = {k: int(largest[k]) + 2 for k in sorted(set(places[3]))}
        shifts -= largest[self._powers] + 2
        self._numerators = np.array(numerators, object) << np.maximum(shifts, 0).astype(object)
        self._denominators = np.array(denominators, object) << np.maximum(-shifts, 0).astype(object)
        self._limbs: dict[int, list[Array]] = {k: [] for k in self.exponents}

    def _equilibrated(self, logs: Array) -> tuple[float, Array, Array]:
        """Return the logarithm of a typical eigenvalue, and shifts that even out the matrix there.

        This is Ruiz's equilibration, on binary logarithms.
        """
        rows, columns, typical = np.zeros(self.size, int), np.zeros(self.size, int), 0.0
        at_ends = self._powers == 0, self._powers == self.degrees[self._columns]
        for _ in range(10):
            sizes = logs + rows[self._rows] + columns[self._columns]
            low, high = (_largest(sizes[e], self._columns[e], self.size, -(10**9)) for e in at_ends)
            typical = (low - high).sum() / self.degrees.sum()
            sizes = sizes + np.rint(typical * self._powers).astype(int)
            rows -= _largest(sizes, self._rows, self.size, -(10**9)) // 2
            columns -= _largest(sizes, self._columns, self.size, -(10**9)) // 2
        return typical, rows, columns

    @cached_property
    def doubles(self) -> Array:
        """All A[k]. Each entry errs by a roundoff, or by 2^-1022 times 2^exponents[k]."""
        values = (self._numerators / self._denominators).astype(float)
        stacked = np.zeros((self.degrees.max() + 1, self.size, self.size, 2 - self.real))
        stacked[self._powers, self._rows, self._columns, self._sides] = values
        for power, exponent in self.exponents.items():
            stacked[power] *= 2.0**exponent
        return (stacked if self.real else stacked.view(complex))[..., 0]

    @cached_property
    def leading(self) -> Array:
        """The coefficient of each column's highest power."""
        return self.doubles[self.degrees, :, np.arange(self.size)].T.copy()

    def limbs(self, count: int) -> dict[int, list[Array]]:
        """Return at least so many balanced limbs of each B[k], as matrices; None for a zero one.

        The first ``count`` of them are within 2 units of their last place of each entry.
        """
        if count > len(self._limbs[0]):
            count += 4  # a cut is slow, and more will be asked for
            whole = (self._numerators << count * self.width) // self._denominators
            limbs = from_integers(whole, count, self.width)
            self._limbs = {
                k: [self._matrix(limb, self._powers == k) for limb in limbs] for k in self.exponents
            }
        return self._limbs

    def _matrix(self, values: Array, chosen: Array) -> Array:
        if not (chosen := chosen & (values != 0)).any():
            return None
        places, values, sides = (
            (self._rows[chosen], self._columns[chosen]),
            values[chosen],
            self._sides[chosen],
        )
        values = np.where(sides, values * 1j, values) if sides.any() else values
        if self.size > 100 and len(values) < SPARSE * self.size**2:
            from scipy.sparse import csr_array

            return csr_array((values, places), (self.size, self.size))
        dense = np.zeros((self.size, self.size), values.dtype)
        np.add.at(dense, places, values)
        return dense


def _largest(values: Array, groups: Array, count: int, least: int) -> Array:
    result = np.full(count, least)
    np.maximum.at(result, groups, values)
    return result
