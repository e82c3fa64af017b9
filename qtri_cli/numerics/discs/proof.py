"""Gershgorin's discs around approximate eigenvalues, with every rounding error bounded.

The pairs and the inverse may be anything: wrong ones give large discs, or none.
"""

from typing import NamedTuple

import numpy as np

from ..doubles import ROUNDOFF, Array
from . import limbs
from .eigenpairs import Eigenpairs, Residual, residual

RANGE = 2.0**200  # of the coefficients and of the powers of each eigenvalue, on both sides of 1
_UNDERFLOW = 2.0**-500  # times a roundoff, this exceeds all that underflow can lose in the range


class Discs(NamedTuple):
    """All finite eigenvalues lie in the discs, and one in each disc that meets no other."""

    radii: Array  # around each pair's value, and the same around its conjugate
    weights: Array  # of the pairs, and then of the columns of degree 0
    residual: Residual


def discs(pairs: Eigenpairs, inverse: Array) -> Discs | None:
    """Return the discs, or None if ``inverse`` is not proved near the inverse of the basis."""
    matrix = pairs.matrix
    if not _is_in_range(pairs, inverse):
        return None
    basis, sizes, moduli = pairs.basis(), pairs.basis(moduli=True) + _UNDERFLOW, abs(inverse)
    order = len(basis)
    seen = abs(np.eye(order) - inverse @ basis) + _UNDERFLOW
    hidden = 8 * (order + matrix.degrees.max() + len(pairs.vectors) + 8) * ROUNDOFF
    weights = np.ones(order)
    for _ in range(12):
        spread = weights @ seen + hidden * ((weights @ moduli) @ sizes)
        if (spread <= 0.45 * weights).all():
            break
        weights = 1 + 4 * spread
    else:
        return None
    count, found = len(pairs.values), residual(pairs)
    own = weights[:count].copy()
    own[pairs.paired] = np.minimum(own[pairs.paired], weights[count : count + len(pairs.paired)])
    sums = (weights @ moduli[:, -matrix.size :]) @ found.bounds + 2.0**-1000
    radii = np.ldexp(2 * sums / own + 2.0**-1000, found.exponents) + 2.0**-1000
    weights = np.concatenate([own, weights[count + len(pairs.paired) :]])
    return Discs(radii, weights, found) if np.isfinite(radii).all() else None


def are_apart(pairs: Eigenpairs, radii: Array) -> bool:
    """Say whether the discs stay disjoint, and clear of 0, if each is made four times as wide."""
    reach = 5 * (pairs.full(radii)[:, None] + radii)
    return bool((abs(pairs.gaps) > reach).all() and (abs(pairs.values) > 16 * radii).all())


def vector_errors(pairs: Eigenpairs, found: Discs) -> Array:
    """Bound the distance of each entry of each vector from a true one's, for apart discs."""
    matrix, (own, constant) = pairs.matrix, np.split(found.weights, [len(found.radii)])
    sizes = pairs.full(limbs.to_doubles(abs(pairs.vectors), matrix.width)) + _UNDERFLOW
    shares = sizes @ (1 / (pairs.full(own)[:, None] * abs(pairs.gaps)))
    shares[matrix.degrees == 0] += 1 / constant[:, None]
    return 2 * (shares + _UNDERFLOW) * own * found.radii + 2.0**-1000


def _is_in_range(pairs: Eigenpairs, inverse: Array) -> bool:
    """Say whether all that the bounds assume of the numbers holds."""
    matrix, vectors = pairs.matrix, pairs.vectors
    order, powers = len(pairs.values) + len(pairs.paired), abs(pairs.values) ** matrix.degrees.max()
    return bool(
        order == matrix.degrees.sum()
        and inverse.shape == (order + (matrix.degrees == 0).sum(),) * 2
        and len(inverse) < 2**20
        and abs(inverse).max() < RANGE**2
        and ((powers > 1 / RANGE) & (powers < RANGE)).all()
        and max(map(abs, matrix.exponents.values())) < np.log2(RANGE)
        and len(vectors) <= min(limbs.MAX_LIMBS, limbs.MAX_BITS // matrix.width)
        and limbs.is_balanced(vectors, matrix.width)
        and not (matrix.real and vectors[:, :, pairs.imaginary == 0].imag.any())
    )
