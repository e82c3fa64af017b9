"""Newton's step for all eigenpairs at once. Nothing here is trusted.

With G the basis and R the residuals, let F be G^-1 R. The companion matrix is similar to
diag(z) - F, so the eigenvalues and eigenvectors of that nearly diagonal matrix mend the pairs.
"""

import numpy as np

from ...graphs import components
from ..doubles import Array, real_if_possible
from . import limbs
from .eigenpairs import Eigenpairs, Residual, from_places, to_places

_NEAR = 1 / 32  # two eigenvalues are a cluster if F couples them by this share of their gap
_CLOSE = 2.0**-30  # the gap, relative to the eigenvalues, below which vectors are mixed in limbs


def inverse_of(pairs: Eigenpairs) -> Array:
    """Return an inverse of the basis, solved by rows so that its product from the left is best."""
    basis = pairs.basis()
    sizes = abs(basis)
    scales = 1 / (sizes / sizes.max(axis=1)[:, None]).max(axis=0)
    return np.linalg.inv((basis * scales).T).T * scales[:, None]


def in_full(pairs: Eigenpairs, rows: Array) -> Array:
    """Return rows of the inverse, or of a product with it, for each pair of the full list."""
    count, paired = len(pairs.values), pairs.paired
    rows = rows[: count + len(paired)]
    if len(paired):
        rows, real, imaginary = rows.astype(complex), rows[paired] / 2, rows[count:] * 0.5j
        rows[paired], rows[count:] = real - imaginary, real + imaginary
    return rows


def refined(
    pairs: Eigenpairs, residual: Residual, inverse: Array, count: int
) -> tuple[Eigenpairs, float]:
    """Return better pairs in so many limbs, and by how much of its size a vector has changed."""
    matrix, width, given = pairs.matrix, pairs.matrix.width, len(pairs.values)
    solved = limbs.times(inverse[:, -matrix.size :], residual.values) * 2.0**residual.exponents
    coupling = in_full(pairs, solved)
    gaps = real_if_possible(pairs.gaps)
    mirror = np.arange(len(coupling))
    mirror[pairs.paired], mirror[given:] = np.arange(given, len(mirror)), pairs.paired
    near = np.transpose(np.nonzero(abs(coupling) >= _NEAR * abs(gaps)))
    links = np.vstack([near, mirror[near]])
    clusters = components(sorted(set(links.ravel().tolist())), links.tolist())
    shares, steps = coupling / gaps, -coupling.diagonal()
    for cluster in map(np.array, clusters):
        own = cluster[cluster < given]
        shares[np.ix_(cluster, own)], steps[own] = 0, 0
    close = (abs(gaps) < _CLOSE * abs(pairs.values)) & (shares != 0)
    change = limbs.times(pairs.full(pairs.doubles), np.where(close, 0, shares))
    change[matrix.degrees == 0] -= solved[len(coupling) :]
    if matrix.real:
        unpaired = pairs.imaginary == 0
        change[:, unpaired], steps[unpaired] = change[:, unpaired].real, steps[unpaired].real
    vectors = limbs.from_doubles(change.astype(np.result_type(change, pairs.vectors)), count, width)
    vectors[: len(pairs.vectors)] += pairs.vectors
    limbs.carried(vectors, width)
    if close.any():  # these shares are large, so doubles would undo the digits won before
        rows, columns = np.flatnonzero(close.any(axis=1)), np.flatnonzero(close.any(axis=0))
        mixed = np.where(close, shares, 0)[np.ix_(rows, columns)]
        real_ones = matrix.real & (pairs.imaginary[columns] == 0)
        vectors[:, :, columns] += _mixed(vectors, rows, mirror, mixed, real_ones, width)
    real, imaginary = pairs.real + to_places(steps.real), pairs.imaginary + to_places(steps.imag)
    better = Eigenpairs(matrix, real, imaginary, limbs.carried(vectors, width))
    if clusters:
        better = _with_clusters_solved(better, coupling, clusters, mirror)
    return _normalized(better), 1.0 if clusters else float(abs(shares).max())


def _with_clusters_solved(
    pairs: Eigenpairs, coupling: Array, clusters: list[list[int]], mirror: Array
) -> Eigenpairs:
    """Solve the small eigenproblem of each cluster, shifted to one of its members.

    A cluster that is its own mirror image is solved in real numbers, which tells anew how many
    of its eigenvalues are real.
    """
    matrix, width, given = pairs.matrix, pairs.matrix.width, len(pairs.values)
    kept = np.setdiff1d(np.arange(given), np.concatenate(clusters))
    reals, imaginaries = [pairs.real[kept]], [pairs.imaginary[kept]]
    vectors = [pairs.vectors[:, :, kept]]
    for cluster in map(np.array, clusters):
        twins, conjugated = mirror[cluster], cluster >= given
        if twins.min() < cluster[0]:
            continue
        closed, sources = matrix.real and twins.min() == cluster[0], np.minimum(cluster, twins)
        real, imaginary = (part[cluster] for part in pairs.full_parts)
        centre = real[0], 0 if closed else imaginary[0]
        block = np.where(
            conjugated, coupling[np.ix_(twins, sources)].conj(), coupling[np.ix_(cluster, sources)]
        )
        block = np.diag(from_places(real - centre[0], imaginary - centre[1])) - block
        if closed:
            same, twin = np.eye(len(cluster)), twins[:, None] == cluster
            to_real = np.where(conjugated, 1j * (same - twin), same + twin)
            values, mixed = np.linalg.eig(np.linalg.solve(to_real, block @ to_real).real)
            values, mixed = values[values.imag >= 0], to_real @ mixed[:, values.imag >= 0]
        else:
            values, mixed = np.linalg.eig(block)
        real_ones = closed & (values.imag == 0)
        vectors.append(_mixed(pairs.vectors, cluster, mirror, mixed / 8, real_ones, width))
        reals.append(centre[0] + to_places(values.real))
        imaginaries.append(centre[1] + to_places(values.imag))
    real, imaginary = np.concatenate(reals), np.concatenate(imaginaries)
    whole = real_if_possible(np.concatenate(vectors, axis=2))
    return Eigenpairs(matrix, real, imaginary, whole)


def _mixed(
    vectors: Array, members: Array, mirror: Array, factors: Array, real: Array, width: int
) -> Array:
    """Return some vectors of the full list times a matrix, in limbs. Some columns are real."""
    conjugated = members >= vectors.shape[2]
    chosen = vectors[:, :, np.where(conjugated, mirror[members], members)]
    cut = limbs.from_doubles(factors, len(vectors), width)
    result = limbs.product(
        cut, np.where(conjugated, chosen.conj(), chosen), width, lambda a, b: b @ a
    )
    result[:, :, real] = result[:, :, real].real
    return result


def _normalized(pairs: Eigenpairs) -> Eigenpairs:
    """Scale by a power of 2 each vector whose largest entry has strayed from 1/8."""
    logs = np.frexp(abs(pairs.doubles).max(axis=0))[1]
    if not len(strayed := np.flatnonzero(abs(logs + 3) > 1)):
        return pairs
    width, vectors = pairs.matrix.width, pairs.vectors
    factors = limbs.from_doubles(2.0 ** (-3 - logs[strayed]), 4, width)
    longer = np.pad(vectors[:, :, strayed], [(0, 1), (0, 0), (0, 0)])
    vectors[:, :, strayed] = limbs.product(factors, longer, width)[:-1]
    return Eigenpairs(pairs.matrix, pairs.real, pairs.imaginary, vectors)
