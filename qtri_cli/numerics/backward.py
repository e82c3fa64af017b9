"""Bounds on the normwise backward error of an approximate eigenvalue.

For P(x) = sum of x^k A[k], the *weighted matrix* at w is M(w) = P(w) / sum of |w|^k ||A[k]||, in
the 2-norm. Its least singular value is the least e for which changes of at most e ||A[k]|| in each
A[k] make w an eigenvalue (Tisseur). At infinity M is the coefficient of the grade, over its norm.

All rounding is bounded, but for one thing: LAPACK's singular values of a matrix of doubles are
trusted to within ``TRUST`` times the largest.
"""

from cmath import isinf
from collections.abc import Iterator
from math import inf
from typing import Any, NamedTuple

import flint
import numpy as np
from flint import acb, acb_mat, arb
from scipy.linalg import get_lapack_funcs

from ..model import PolyMatrix
from .balls import balls_of, largest_by_power
from .doubles import ROUNDOFF, Array, real_if_possible

TRUST = 1e-10
SMALL = 16  # up to this size, an inverse in balls takes a millisecond or two
_FIRST_BITS, _LAST_BITS = 128, 4096
_TINY = 5e-324


class Bounds(NamedTuple):
    lower: float
    upper: float


class WeightedMatrix:
    """M(w) for a square matrix polynomial over a subfield of the complex numbers."""

    def __init__(self, matrix: PolyMatrix) -> None:
        self.matrix, self.size = matrix, matrix.columns
        self._places = [(i, j) for i, row in enumerate(matrix.rows) for j in row]
        self._balls: dict[int, dict[int, Any]] = {}
        self._norms: dict[int, Any] = {}  # of the nonzero coefficients, by power
        self._units: dict[int, Array] = {}  # each of those over its norm, in doubles
        self._set_coefficients()
        self.real = not any(unit.imag.any() for unit in self._units.values())
        self._moduli = {k: float(np.linalg.norm(unit)) for k, unit in self._units.items()}
        # Bounds the rounding of M, and of a product with it, relative to the moduli of the terms.
        self._noise = (2 * max(map(len, matrix.rows)) + 2 * len(self._units) + 16) * ROUNDOFF

    def _set_coefficients(self) -> None:
        bits, field = _FIRST_BITS, self.matrix.field
        while True:  # square roots in an entry may cancel
            with flint.ctx.workprec(bits):
                entries = balls_of(self.matrix.nonzero_entries(), field)
            coefficients = (c for entry in entries for c in entry.coeffs())
            if not field.radicands or all(c.rel_accuracy_bits() > 64 for c in coefficients):
                break
            bits *= 2
        rows, columns = np.array(self._places).T
        with flint.ctx.workprec(_FIRST_BITS):
            for power, largest in enumerate(largest_by_power(entries)):
                if largest != 0:
                    scaled = np.zeros(self.matrix.shape, complex)
                    scaled[rows, columns] = [complex(e[power] / largest) for e in entries]
                    scaled = real_if_possible(scaled)
                    norm = float(np.linalg.norm(scaled, 2))
                    self._norms[power], self._units[power] = (largest * norm).mid(), scaled / norm

    def backward_error(self, value: complex, limit: float) -> Bounds:
        """Return bounds that lie on one side of the limit, unless the error all but equals it."""
        if not self._factors(value):
            return Bounds(0, 0)  # 0 or infinity, where the coefficient is zero
        lower, upper = 0.0, inf
        for bounds in self._ever_better_bounds(value, limit):
            lower = max(lower, bounds.lower * (1 - 4 * TRUST))
            upper = min(upper, bounds.upper * (1 + 4 * TRUST))
            if upper <= limit or lower > limit or upper < lower * (1 + 20 * TRUST):
                break
        return Bounds(lower, upper)

    def _ever_better_bounds(self, value: complex, limit: float) -> Iterator[Bounds]:
        if self.size > SMALL:
            yield from self._by_residuals(value, limit)
            if found := self._inverse_in_doubles(value):
                norm, error = found[0][0], found[1]
                yield Bounds((1 - error) / norm, (1 + error) / norm)
        bits = _FIRST_BITS
        while bits <= _LAST_BITS:
            yield self._in_balls(value, bits)
            bits *= 2

    def inverse_singular_values(self, point: complex) -> Array | None:
        """Return upper bounds on the singular values of M's inverse, or None if there are none.

        A large matrix has none where it is singular to the precision of doubles.
        """
        if found := self._inverse_in_doubles(point):
            values = found[0] / (1 - found[1])
        elif self.size <= 2 * SMALL and (exact := self._inverse_in_balls(point, 2 * _FIRST_BITS)):
            values = exact[0] * float(exact[1])
        else:
            return None
        return values + 4 * TRUST * values[0]

    def _factors(self, value: complex) -> dict[int, Any]:
        """Return the nonzero numbers by which the coefficients are multiplied in M, as balls."""
        if isinf(value) or value == 0:
            power = self.matrix.grade if value else 0
            return {power: acb(1) / self._norms[power]} if power in self._norms else {}
        point = acb(value)
        total = sum(abs(point) ** k * norm for k, norm in self._norms.items())
        return {k: point**k / total for k in self._norms}

    def _in_doubles(self, value: complex) -> tuple[Array, float]:
        """Return M, and a bound on the Frobenius norm of the sum of the moduli of its terms."""
        with flint.ctx.workprec(_FIRST_BITS):
            weights = {k: complex(f * self._norms[k]) for k, f in self._factors(value).items()}
        total = np.zeros(self.matrix.shape, float if self.real and not value.imag else complex)
        for power, weight in weights.items():
            total += (weight if weight.imag else weight.real) * self._units[power]
        return total, sum(abs(weight) * self._moduli[k] for k, weight in weights.items())

    def _by_residuals(self, value: complex, limit: float) -> Iterator[Bounds]:
        """Yield upper bounds ||M x|| / ||x||, for vectors x from inverse iteration.

        The first is found in doubles. The second has its residual in balls, and the third corrects
        x by that residual, which takes it beyond the precision of doubles.
        """
        matrix, moduli = self._in_doubles(value)
        factor, substitute = get_lapack_funcs(("getrf", "getrs"), (matrix,))
        triangles, pivots, _ = factor(matrix)
        zeros = np.flatnonzero(abs(triangles.diagonal()) < ROUNDOFF**2)
        triangles[zeros, zeros] = ROUNDOFF**2

        def solved(side: Array, *, adjoint: bool = False) -> Array:
            return substitute(triangles, pivots, side, trans=2 * adjoint)[0]

        norm, noise = np.linalg.norm, self._noise * moduli
        right = np.random.default_rng(0).standard_normal(self.size).astype(matrix.dtype)
        with np.errstate(all="ignore"):
            for _ in range(2):
                left = solved(right, adjoint=True)
                right = solved(left := left / norm(left))
                right /= norm(right)
        if not np.isfinite(right).all():
            return
        estimate = float(norm(matrix @ right))
        yield Bounds(0, estimate + noise)
        if estimate > limit + noise:
            return
        with flint.ctx.workprec(_FIRST_BITS):
            column = acb_mat(self.size, 1, right.astype(complex).tolist())
            coefficients = self._coefficients(_FIRST_BITS)
            terms = [coefficients[k] * column * f for k, f in self._factors(value).items()]
            balls = sum(terms[1:], terms[0]).entries()
            residual = np.array(list(map(complex, balls)))
            doubt = sum(float(ball.rad()) for ball in balls) + 4 * ROUNDOFF * norm(residual)
        residual = residual if np.iscomplexobj(matrix) else residual.real
        yield Bounds(0, float(norm(residual) + doubt))
        step = solved(residual - left * np.vdot(left, residual))
        step -= right * np.vdot(right, step)  # so that the corrected x is no shorter
        if norm(step) < 1:
            yield Bounds(0, float(norm(residual - matrix @ step) + doubt + noise * norm(step)))

    def _inverse_in_doubles(self, value: complex) -> tuple[Array, float] | None:
        """Return the singular values of an R, and a bound below 1/2 on ||I - M R||."""
        matrix, moduli = self._in_doubles(value)
        with np.errstate(all="ignore"):
            try:
                inverse = np.linalg.inv(matrix)
            except np.linalg.LinAlgError:
                return None
            error = np.linalg.norm(np.eye(self.size) - matrix @ inverse)
            error += self._noise * moduli * np.linalg.norm(inverse)
        return (np.linalg.svd(inverse, compute_uv=False), float(error)) if error < 0.5 else None

    def _coefficients(self, bits: int) -> dict[int, Any]:
        if bits not in self._balls:
            own = self._balls[bits] = {k: acb_mat(self.size, self.size) for k in self._norms}
            entries = balls_of(self.matrix.nonzero_entries(), self.matrix.field)
            for place, entry in zip(self._places, entries, strict=True):
                for power, coefficient in own.items():
                    coefficient[place] = entry[power]
        return self._balls[bits]

    def _ball_matrix(self, value: complex, bits: int) -> Any:
        terms = [self._coefficients(bits)[k] * f for k, f in self._factors(value).items()]
        return sum(terms[1:], terms[0])

    def _inverse_in_balls(self, value: complex, bits: int) -> tuple[Array, Any] | None:
        """Return the singular values of M's inverse, as doubles and a ball to multiply them by."""
        with flint.ctx.workprec(bits):
            try:
                entries = self._ball_matrix(value, bits).inv().entries()
            except ZeroDivisionError:
                return None
            largest = max(map(acb.abs_upper, entries))
            if not max(map(acb.rad, entries)) < largest * ROUNDOFF:
                return None
            scaled = np.array([complex(entry / largest) for entry in entries])
        return np.linalg.svd(scaled.reshape(self.matrix.shape), compute_uv=False), largest

    def _in_balls(self, value: complex, bits: int) -> Bounds:
        if found := self._inverse_in_balls(value, bits):
            error = float(1 / (found[1] * float(found[0][0])))
            return Bounds(max(error - _TINY, 0), error + _TINY)
        with flint.ctx.workprec(bits):  # M is singular to this precision: find a null vector
            matrix, random = self._ball_matrix(value, bits), np.random.default_rng(0)
            noise = acb_mat(random.standard_normal(self.matrix.shape).tolist())
            side = acb_mat(self.size, 1, random.standard_normal(self.size).tolist())
            nearby = matrix + noise * arb(2) ** (16 - bits)
            vector = nearby.solve(side, nonstop=True, algorithm="approx").mid()
            residual = sum(map(acb.abs_upper, (matrix * vector).entries()))
            quotient = residual / max(map(acb.abs_lower, vector.entries()))
            return Bounds(0, float(quotient.upper()) + _TINY if quotient.is_finite() else inf)
