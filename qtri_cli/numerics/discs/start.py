"""LAPACK's eigenvalues and eigenvectors, from which refinement starts. Nothing here is trusted."""

from collections.abc import Iterator

import numpy as np

from ..doubles import Array
from . import limbs
from .eigenpairs import Eigenpairs, to_places
from .scaled import Scaled

FIRST_BITS = 100


def starts(matrix: Scaled) -> Iterator[Eigenpairs]:
    """Yield a start from the companion matrix, and then one from its shifted inverse.

    The first fails where the leading coefficients are nearly singular.
    """
    degrees, size, scale = matrix.degrees, matrix.size, 2.0 ** round(matrix.typical)
    powers, columns = np.nonzero(np.arange(degrees.max())[:, None] < degrees)  # of each state
    terms = matrix.doubles * scale ** np.arange(degrees.max() + 1)[:, None, None]
    for shift in (None, 0.7):
        try:
            values, vectors = _solved(terms, degrees, powers, columns, shift)
        except np.linalg.LinAlgError:
            continue
        kept = values.imag >= 0 if matrix.real else slice(None)
        values, vectors = values[kept] * scale, vectors[:, kept]
        vectors = vectors / (8 * vectors[abs(vectors).argmax(axis=0), np.arange(len(values))])
        if matrix.real:
            vectors[:, values.imag == 0] = vectors[:, values.imag == 0].real
        if np.isfinite(values).all() and np.isfinite(vectors).all() and len(vectors) == size:
            own = limbs.from_doubles(vectors, -(-FIRST_BITS // matrix.width), matrix.width)
            yield Eigenpairs(matrix, to_places(values.real), to_places(values.imag), own)


def _solved(
    terms: Array, degrees: Array, powers: Array, columns: Array, shift: float | None
) -> tuple[Array, Array]:
    """Return the eigenvalues and eigenvectors of the matrix with these coefficients.

    A *state* is an entry of the vector times a power of the eigenvalue below its column's degree.
    """
    size, order = len(degrees), len(powers)
    if shift is None and (found := _symmetric_definite(terms)):
        return found
    state = np.zeros((degrees.max() + 1, size), int)
    state[powers, columns] = np.arange(order)
    last = powers + 1 == degrees[columns]
    if shift is None:
        highest = -np.linalg.solve(
            terms[degrees, :, np.arange(size)].T, terms[powers, :, columns].T
        )
        companion = np.zeros((order, order), terms.dtype)
        companion[np.flatnonzero(~last), state[powers + 1, columns][~last]] = 1
        companion[last] = highest[columns[last]]
        values, states = np.linalg.eig(companion)
        constant = limbs.times(highest[degrees == 0], states)
    else:
        # The resolvent takes the states s to shift^k x + tails[k], where P(shift) x is as below.
        tails = np.zeros((len(terms), size, order))
        for k in range(1, len(terms)):
            tails[k] = shift * tails[k - 1]
            tails[k, columns[powers == k - 1], np.flatnonzero(powers == k - 1)] += 1
        at_shift = np.tensordot(shift ** np.arange(len(terms)), terms, 1)
        first = -np.linalg.solve(at_shift, sum(map(np.matmul, terms[1:], tails[1:])))
        resolvent = shift ** powers[:, None] * first[columns] + tails[powers, columns]
        inverted, states = np.linalg.eig(resolvent)
        values = shift + 1 / inverted
        constant = limbs.times(first[degrees == 0], states) / inverted
    # The highest state of a large eigenvalue has the most digits.
    top = np.maximum(degrees - 1, 0)
    large = states[state[top, np.arange(size)]] / values ** top[:, None]
    vectors = np.where(abs(values) > 1, large, states[state[0]])
    vectors[degrees == 0] = constant
    return values, vectors


def _symmetric_definite(terms: Array) -> tuple[Array, Array] | None:
    """Solve a Hermitian pencil by Cholesky's factor of its leading coefficient, if it has one."""
    if len(terms) != 2 or not all(np.array_equal(term, term.conj().T) for term in terms):
        return None
    constant, leading = terms * np.sign(terms[1, 0, 0].real)
    try:
        inverse = np.linalg.inv(np.linalg.cholesky(leading)).conj().T
    except np.linalg.LinAlgError:
        return None
    values, vectors = np.linalg.eigh(-inverse.conj().T @ constant @ inverse)
    return values, inverse @ vectors
