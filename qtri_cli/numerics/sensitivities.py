"""Estimates of how a simple nonzero eigenvalue z of P responds to changes in the coefficients.

Let y' P(z) = 0, P(z) x = 0 and y' P'(z) x = 1. The *share* of the coefficient a of x^k in row i
and column j is y[i] a z^(k-1) x[j]. To first order, a relative change e in a changes z by the
relative amount -e times that share. The *condition* is the sum of the shares' moduli.
"""

from collections.abc import Callable
from functools import cached_property, partial
from math import inf
from typing import NamedTuple

import flint
import numpy as np
from flint import acb, acb_mat, arb

from ..fields import Point, Poly
from ..model import PolyMatrix
from ..model.eigenvalues import difference, square
from .balls import balls_of
from .decimals import point_complex
from .doubles import Array, coefficient_doubles
from .roots import roots

_OFFSETS = (2.0**-32, 2.0**-17)  # relative distances from z at which doubles try to invert P
_SLACK = 0.03  # by which the residue of det(P)' / det(P), which is 1, may be missed
_PRECISIONS = [128 << k for k in range(9)]


class Terms:
    """A matrix's coefficients in doubles: ``stacked`` by power, row and column, and listed."""

    def __init__(self, stacked: Array, nonzero: Array | None = None) -> None:
        self.stacked = stacked
        places = np.nonzero(stacked if nonzero is None else nonzero)
        self.powers, self.rows, self.columns = places
        self.coefficients = stacked[places]

    def shares(self, value: complex, left: Array, right: Array) -> Array:
        weights = np.asarray(value) ** (np.arange(len(self.stacked)) - 1.0)
        return left[self.rows] * self.coefficients * weights[self.powers] * right[self.columns]


class Sensitivity(NamedTuple):
    """Two conjugate eigenvalues of a real matrix have one, whose ``value`` is either."""

    condition: float  # infinite if it is beyond the range of doubles
    value: complex
    terms: Terms  # of a diagonal block that has the eigenvalue; no other coefficient has a share
    shares: Callable[[], Array]  # in the order of the terms' coefficients


class Block:
    """A regular matrix, whose inverse near a simple eigenvalue z is x y' over the distance to z."""

    def __init__(self, matrix: PolyMatrix) -> None:
        self.matrix = matrix

    @cached_property
    def terms(self) -> Terms:
        """They include the coefficients that are too small for doubles."""
        with np.errstate(all="ignore"):
            stacked = coefficient_doubles(self.matrix)
        nonzero = np.zeros(stacked.shape, bool)
        for i, row in enumerate(self.matrix.rows):
            for j, entry in row.items():
                nonzero[: entry.degree() + 1, i, j] = [c != 0 for c in entry.coeffs()]
        return Terms(stacked, nonzero)

    def sensitivity(self, root: Point, prime: Poly) -> Sensitivity:
        """Try doubles. Then raise the precision until two in a row agree."""
        value, before = point_complex(root), inf
        with np.errstate(all="ignore"):
            for offset in _OFFSETS:
                if vectors := self._vectors(value, offset):
                    shares = partial(self.terms.shares, value, *vectors)
                    if (condition := float(abs(shares()).sum())) < inf:
                        return Sensitivity(condition, value, self.terms, shares)
            for precision in _PRECISIONS:
                finer = roots(prime, self.matrix.field, precision * 3 // 10)
                with flint.ctx.workprec(precision):
                    found = self._shares(min((square(difference(z, root)), z) for z in finer)[1])
                condition = inf if found is None else float(abs(found).sum())
                if found is not None and abs(condition - before) < 1e-3 * condition:
                    return Sensitivity(condition, value, self.terms, found.copy)
                before = condition
        return Sensitivity(inf, value, self.terms, partial(np.full, len(self.terms.powers), inf))

    def _vectors(self, value: complex, offset: float) -> tuple[Array, Array] | None:
        """Return y and x, or None unless the inverse at this offset shows one clean pole."""
        stacked, point = self.terms.stacked, (value if value.imag else value.real) * (1 + offset)
        exponents = np.arange(len(stacked))
        powers = np.asarray(point) ** exponents
        flat, shape = stacked.reshape(len(stacked), -1), stacked.shape[1:]
        at_point, slope = (np.array([powers, exponents * powers / point]) @ flat).reshape(2, *shape)
        scales = 1 / abs(at_point).max(axis=1)
        try:
            inverse = np.linalg.inv(at_point * scales[:, None]) * scales * (point * offset)
        except np.linalg.LinAlgError:
            return None
        if not abs((inverse.T * slope).sum() - 1) < _SLACK:
            return None
        j, i = divmod(int(abs(inverse * slope.T).argmax()), len(slope))
        left, right = inverse[j], inverse[:, i]
        for _ in range(2):  # inverse iteration removes what the other eigenvalues have added
            left, right = left @ slope @ inverse, inverse @ (slope @ right)
        return left / (left @ slope @ right), right

    def _shares(self, root: Point) -> Array | None:
        """Return the shares at the working precision, or None if that shows no clean pole."""
        matrix, size = self.matrix, self.matrix.columns
        offset = arb(2) ** -(flint.ctx.prec // 2)
        point, at_point = acb(*root) * (1 + offset), acb_mat(size, size)
        places = [(i, j) for i, row in enumerate(matrix.rows) for j in row]
        entries = dict(zip(places, balls_of(matrix.nonzero_entries(), matrix.field), strict=True))
        for place, entry in entries.items():
            at_point[place] = entry(point)
        identity = acb_mat(size, size, 1)
        try:
            inverse = at_point.solve(identity, algorithm="approx") * offset
        except ZeroDivisionError:
            return None
        shares = np.zeros(self.terms.stacked.shape, complex)
        powers, residue = [point**k for k in range(len(shares))], acb(0)
        for (i, j), entry in entries.items():
            for k, coefficient in enumerate(entry.coeffs()):
                share = inverse[j, i] * coefficient * powers[k]
                shares[k, i, j], residue = complex(share), residue + k * share
        if not abs(complex(residue) - 1) < _SLACK:
            return None
        terms = self.terms
        return shares[terms.powers, terms.rows, terms.columns]
