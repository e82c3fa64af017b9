"""Approximate eigenvalues and eigenvectors, as exact numbers, and what is computed from them."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ...cores import threaded
from ..doubles import Array, real_if_possible
from . import limbs
from .scaled import Scaled

PLACES = 1100  # binary places of an eigenvalue
_CHUNK = 2**13  # entries of a limb that are worked on together, so that all stay in the cache


def to_places(values: Array) -> Array:
    """Return real doubles as Python integers, in units of 2^-PLACES."""
    ratios = map(float.as_integer_ratio, values.tolist())
    return np.array([(p << PLACES) // q for p, q in ratios], object)


def from_places(real: Array, imaginary: Array) -> Array:
    """Return the nearest complex doubles."""
    return (real / (1 << PLACES)).astype(float) + 1j * (imaginary / (1 << PLACES)).astype(float)


@dataclass(frozen=True)
class Eigenpairs:
    """Values z and vectors x. For a real matrix, one with z not real stands for its conjugate too.

    The *full* list has the given pairs first, and then those conjugates.
    """

    matrix: Scaled
    real: Array  # the parts of each z, as Python integers in units of 2^-PLACES
    imaginary: Array
    vectors: Array  # in limbs, with a column for each x

    @cached_property
    def values(self) -> Array:
        return from_places(self.real, self.imaginary)

    @cached_property
    def paired(self) -> Array:
        """The indices of those that stand for their conjugates too."""
        return np.flatnonzero((self.imaginary != 0) & self.matrix.real)

    @cached_property
    def doubles(self) -> Array:
        return limbs.to_doubles(self.vectors, self.matrix.width)

    def full(self, array: Array) -> Array:
        """Append the conjugates along the last axis."""
        return np.concatenate([array, array[..., self.paired].conj()], axis=-1)

    @cached_property
    def full_parts(self) -> tuple[Array, Array]:
        return (
            np.concatenate([self.real, self.real[self.paired]]),
            np.concatenate([self.imaginary, -self.imaginary[self.paired]]),
        )

    @cached_property
    def gaps(self) -> Array:
        """z[i] - z[j] for i in the full list, each right to 30 bits; infinite where i is j."""
        gaps = self.full(self.values)[:, None] - self.values
        i, j = np.nonzero(abs(gaps) <= 2.0**-20 * abs(self.values))
        gaps[i, j] = from_places(*(part[i] - part[j] for part in self.full_parts))
        np.fill_diagonal(gaps, np.inf)
        return gaps

    def basis(self, *, moduli: bool = False) -> Array:
        """Return the matrix G of the companion's eigenvectors, as docs/discs.md defines it.

        With ``moduli``, return for each entry the sum of the moduli of its terms.
        """
        matrix, degrees = self.matrix, self.matrix.degrees
        leading, values = matrix.leading, real_if_possible(self.values)
        if moduli:
            leading, values = abs(leading), abs(values)
        step = limbs.to_doubles(abs(self.vectors), matrix.width) if moduli else self.doubles
        lower, last = [], np.zeros(step.shape, np.result_type(step, values))
        for power in range(1, degrees.max() + 1):
            lower.append(step[degrees > power])
            last[degrees == power] = step[degrees == power]
            step = step * values
        columns = np.vstack([*lower, limbs.times(leading, last)])
        if matrix.real:
            twins = columns[:, self.paired]
            columns = np.hstack([columns.real, twins if moduli else twins.imag])
        constant = leading[:, degrees == 0]
        return np.hstack([columns, np.pad(constant, [(len(columns) - matrix.size, 0), (0, 0)])])


class Residual(NamedTuple):
    """P(z) x for each pair, as 2^exponent times a column of ``values``."""

    values: Array
    bounds: Array  # on the moduli of the true values, but for a few roundoffs
    floor: Array  # the share in each row's bounds that only more limbs can lower
    exponents: Array


def residual(pairs: Eigenpairs) -> Residual:
    """Return the residuals, from exact sums of limbs. The vectors' limbs must be balanced."""
    matrix, width, count = pairs.matrix, pairs.matrix.width, len(pairs.vectors)
    coefficients, (factors, exponents) = matrix.limbs(count), _factors(pairs)

    def of_columns(span: slice) -> tuple[Array, Array]:
        vectors = real_if_possible(pairs.vectors[:, :, span]).copy()
        real = matrix.real and not pairs.imaginary[span].any() and vectors.dtype == float
        total = np.zeros((count + 1, *vectors.shape[1:]), float if real else complex)
        for power, factor in factors.items():
            scaled = limbs.product(real_if_possible(factor[:, span]), vectors, width)
            limbs.add_product(total, coefficients[power], scaled, limbs.times)
        limbs.carried(total, width)
        return limbs.to_doubles(total, width), limbs.to_doubles(abs(total), width)

    step = max(_CHUNK // matrix.size, 48)
    spans = [slice(start, start + step) for start in range(0, len(exponents), step)]
    values, sizes = map(np.hstack, zip(*threaded(of_columns, spans), strict=True))
    floor = matrix.counts[:, None] * (2 * count + 5) * 2.0 ** (-width * count)
    return Residual(values, sizes + floor, floor, exponents)


def _factors(pairs: Eigenpairs) -> tuple[dict[int, Array], Array]:
    """Return the limbs of 2^(exponents[k] - e) z^k for each power k, and e.

    Each z has its own e, which brings all these moduli below 1/4.
    """
    matrix, count = pairs.matrix, len(pairs.vectors)
    logs = np.frexp(abs(pairs.values) * 1.001)[1].astype(int)
    exponents = np.max([shift + k * logs for k, shift in matrix.exponents.items()], axis=0) + 2
    factors, real, imaginary = {}, pairs.real * 0 + 1, pairs.real * 0
    for power in range(max(matrix.exponents) + 1):
        if power in matrix.exponents:
            shifts = matrix.exponents[power] - exponents + count * matrix.width - power * PLACES
            up, down = (np.maximum(sign * shifts, 0).astype(object) for sign in (1, -1))
            x, y = (
                limbs.from_integers(p << up >> down, count, matrix.width) for p in (real, imaginary)
            )
            factors[power] = x + 1j * y
        real, imaginary = (
            real * pairs.real - imaginary * pairs.imaginary,
            real * pairs.imaginary + imaginary * pairs.real,
        )
    return factors, exponents
