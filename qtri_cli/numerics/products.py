"""A test in doubles that a matrix's determinant is the product over some eigenvalues.

It guards against faults in the code that encloses them, and is no part of any proof.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ..model import Eigenvalue, PolyMatrix
from .decimals import point_complex
from .doubles import coefficient_doubles

_DIRECTION = np.exp(0.9j)  # models seldom have eigenvalues near this ray
_LEAST_ALLOWANCE, _MARGIN = 1e-7, 1000


def product_misses(matrix: PolyMatrix, eigenvalues: Sequence[Eigenvalue]) -> complex | None:
    """Return a point at which the quotient of determinant and product differs from that at another.

    The points are as large as the least and the greatest eigenvalue. The determinant's rounding
    error is estimated by finding it twice, and the test allows a thousand times that.
    """
    values = np.array([point_complex(e.centre) for e in eigenvalues])
    counts = np.array([sum(e.multiplicities) for e in eigenvalues])
    if not len(moduli := np.sort(abs(values[values != 0]))):
        return None
    terms, found = coefficient_doubles(matrix), []
    with np.errstate(all="ignore"):
        for point in moduli[[len(moduli) // 2, 0, -1]] * _DIRECTION:
            value, noise = _log_determinant(terms, point)
            noise += 2.0**-50 * counts @ (abs(point) / abs(point - values))
            found.append((point, value - counts @ np.log(abs(point - values)), noise))
    (_, first, own), *others = found
    for point, value, noise in others:
        if np.isfinite(value - first) and abs(value - first) > (
            _LEAST_ALLOWANCE + _MARGIN * (noise + own)
        ):
            return complex(point)
    return None


def _log_determinant(terms: Any, point: complex) -> tuple[float, float]:
    """Return log |det P(z)|, and its change when each term changes by a few roundoffs."""
    powers, size = point ** np.arange(len(terms)), terms.shape[1]
    rows, columns = np.nonzero(terms.any(axis=0))
    entries = terms[:, rows, columns]
    values, sizes = powers @ entries, abs(powers) @ abs(entries)
    noise = 2.0**-50 * sizes * np.exp(2j * np.pi * np.random.default_rng(0).random(len(sizes)))
    scales = np.zeros(size)
    np.maximum.at(scales, rows, sizes)

    def of(cells: Any, places: tuple[Any, Any]) -> float:
        if size < 300 or len(cells) > size**2 / 20:
            dense = np.zeros((size, size), complex)
            dense[places] = cells
            return float(np.linalg.slogdet(dense)[1])
        from scipy.sparse import csc_array
        from scipy.sparse.linalg import splu

        try:
            return float(np.log(abs(splu(csc_array((cells, places))).U.diagonal())).sum())
        except RuntimeError:  # singular in doubles
            return np.nan

    first = of(values / scales[rows], (rows, columns))
    second = of((values + noise) / scales[rows], (size - 1 - rows, size - 1 - columns))
    return first + np.log(scales).sum(), abs(first - second)
