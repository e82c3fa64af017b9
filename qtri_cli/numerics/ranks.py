"""Whether small relative errors in the coefficients could lower the rank of a matrix at a point."""

from cmath import isinf
from typing import Any

import flint
from flint import acb, acb_poly

from ..model import PolyMatrix
from .balls import balls_of, taylor

_BITS = 128
_SWEEPS = 20


def may_have_rank(
    matrix: PolyMatrix, point: complex, rank: int, tolerance: float, depth: int = 1
) -> bool:
    """Say whether errors of that relative size may bring the rank at the point down to ``rank``.

    The rank is that of the block Toeplitz matrix of the first ``depth`` Taylor coefficients.
    Such errors change each entry by at most the tolerance times the sum of its terms' moduli.
    However rows and columns are scaled, a singular value then moves by at most the norm of those
    changes. The scales are chosen so that those of the given matrix do not matter. The singular
    values are computed in doubles, so a tolerance below their accuracy counts as that.
    """
    import numpy as np

    if isinf(point):
        matrix, point = matrix.reversal(), 0
    terms = np.zeros((depth, *matrix.shape), complex), np.full((depth, *matrix.shape), -np.inf)
    with flint.ctx.workprec(_BITS):
        at = acb(point)
        for i, row in enumerate(matrix.rows):
            for j, entry in zip(row, balls_of(row.values(), matrix.field), strict=True):
                bounds = taylor(acb_poly([abs(c) for c in entry.coeffs()]), depth)
                for k, (term, bound) in enumerate(zip(taylor(entry, depth), bounds, strict=True)):
                    if (size := bound(abs(at)).real.mid()) > 0:
                        terms[0][k, i, j], terms[1][k, i, j] = term(at) / size, size.log()
    phases, logs = (
        np.block([[own[i - j] if i >= j else blank for j in range(depth)] for i in range(depth)])
        for own, blank in zip(terms, (0 * terms[0][0], terms[1][0] - np.inf), strict=True)
    )
    sizes = _balanced(logs)
    values = np.linalg.svd(phases * sizes, compute_uv=False)
    slack = tolerance + (max(logs.shape) + matrix.grade) * 2.0**-51
    return bool(rank >= len(values) or values[rank] <= slack * np.linalg.norm(sizes, 2))


def _balanced(logs: Any) -> Any:
    """Return the sizes with these logarithms, with rows and columns scaled towards equal sums.

    The first scales fit the logarithms by least squares, which undoes any given scaling.
    """
    import numpy as np

    present = np.isfinite(logs)
    pattern, known = present.astype(float), np.where(present, logs, 0)
    normal = np.block([[np.diag(pattern.sum(1)), pattern], [pattern.T, np.diag(pattern.sum(0))]])
    scales = np.linalg.lstsq(normal, np.concatenate([known.sum(1), known.sum(0)]), rcond=None)[0]
    logs = logs - scales[: len(logs), None] - scales[len(logs) :]
    for axis in (1, 0) * _SWEEPS:
        totals = np.logaddexp.reduce(logs, axis, keepdims=True)
        logs = logs - np.where(np.isfinite(totals), totals, 0)
    return np.exp(logs)
