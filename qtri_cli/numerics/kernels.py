"""The eigenvector at a simple eigenvalue, in balls. An exact one can take hundreds of megabytes.

Let w span the kernel of P(z), and let C = P(z) + u v^T be invertible. Then C w is a nonzero
multiple of u, so the solution of C y = u is the eigenvector. The same holds for P(z) bordered by
u and v. Each solution is enclosed and its matrix proved invertible, so u and v are not trusted.
"""

from collections.abc import Mapping, Sequence
from functools import cached_property
from random import Random
from typing import Any

import flint
import numpy as np
from flint import acb, acb_mat, acb_poly, arb

from ..fields.protocol import Field, Poly
from .balls import balls_of
from .doubles import ROUNDOFF, real_if_possible

_RANGE = 2.0**160  # within this factor of 1, no scaled product of doubles overflows or underflows


class Kernels:
    """Called with a ball around a simple eigenvalue of a regular matrix, at some precision.

    Returns balls around a multiple of the eigenvector, or None if that precision is too low.
    """

    def __init__(self, rows: Sequence[Mapping[int, Poly]], field: Field) -> None:
        self.size, self.field = len(rows), field
        self.places = [(i, j) for i, row in enumerate(rows) for j in row]
        self.entries = [entry for row in rows for entry in row.values()]
        self._latest: tuple[int, list[Any]] = 0, []

    def __call__(self, root: Any) -> list[Any] | None:
        if self._latest[0] != flint.ctx.prec:
            self._latest = flint.ctx.prec, balls_of(self.entries, self.field)
        value = acb_mat(self.size, self.size)
        for place, entry in zip(self.places, self._latest[1], strict=True):
            value[place] = entry(root)
        bordered = self._bordered(root)
        vector = bordered.solve(value) if bordered else _solve_in_balls(value)
        return None if vector is None else [acb_poly([entry]) for entry in vector]

    @cached_property
    def _doubles(self) -> Any:
        """The coefficients, each within two roundoffs of its modulus; None if doubles fail that."""
        terms = np.zeros((max(p.degree() for p in self.entries) + 1, self.size, self.size), complex)
        with flint.ctx.workprec(256):
            for (i, j), entry in zip(self.places, balls_of(self.entries, self.field), strict=True):
                if not all(map(_fits, own := entry.coeffs())):
                    return None
                terms[: len(own), i, j] = list(map(complex, own))
        return real_if_possible(terms)

    def _bordered(self, root: Any) -> "_Bordered | None":
        """Return None where doubles cannot prove C invertible, as between close eigenvalues."""
        if (terms := self._doubles) is None or not (_fits(root) and _fits(root ** len(terms))):
            return None
        point = complex(root).real if root.imag.is_zero() else complex(root)
        value, sizes = terms[-1], abs(terms[-1])
        for term in terms[-2::-1]:
            value, sizes = value * point + term, sizes * abs(point) + abs(term)
        with np.errstate(all="ignore"):
            try:
                bordered = _Bordered(value, sizes)
            except np.linalg.LinAlgError:
                return None
            return bordered if bordered.is_proved(len(terms)) else None


class _Bordered:
    """C in doubles, for P(z) scaled by powers of 2 and unit vectors u and v, and an inverse X.

    ``sizes`` has for each entry the sum of the moduli of its terms.
    """

    def __init__(self, value: Any, sizes: Any) -> None:
        self.rows, self.columns = np.ones(len(value)), np.ones(len(value))
        for _ in range(3):  # Ruiz's equilibration
            rows, columns = (2.0 ** -(np.frexp(sizes.max(axis))[1] // 2) for axis in (1, 0))
            self.rows, self.columns = self.rows * rows, self.columns * columns
            sizes = sizes * np.outer(rows, columns)
        self.matrix, self.sizes = value * np.outer(self.rows, self.columns), sizes
        # One step of inverse iteration shows where the left and the right eigenvector are large.
        start = np.random.default_rng(0).uniform(1, 2, len(value))
        shifted = self.matrix + np.diag(8 * ROUNDOFF * start)
        self.row, self.column = (
            int(abs(np.linalg.solve(side, start)).argmax()) for side in (shifted.T, shifted)
        )
        self.matrix[self.row, self.column] += 1
        self.sizes[self.row, self.column] += 1
        self.inverse = np.linalg.inv(self.matrix)

    def is_proved(self, length: int) -> bool:
        """Say whether |I - X C| < 1/4 in the maximum norm, for the true C of entries that long.

        Horner's rule and a dot product err by under 8 roundoffs for each term, in any order of
        summation, relative to the sum of the terms' moduli.
        """
        size = len(self.matrix)
        seen = abs(np.eye(size) - self.inverse @ self.matrix).sum(axis=1)
        hidden = 8 * (size + length) * ROUNDOFF * (abs(self.inverse) @ self.sizes.sum(axis=1))
        return bool((seen + hidden < 0.24).all())

    def solve(self, value: Any) -> list[Any]:
        """Refine y with residuals r in balls. Its error is then below 2 |X| |r|."""
        size, least = len(self.matrix), arb(2) ** -flint.ctx.prec
        vector, scale, length = acb_mat(size, 1), arb(1), 0.0
        while True:
            residual = value * vector
            excess = vector[self.column, 0] / self.columns[self.column] - 1
            residual[self.row, 0] += excess / self.rows[self.row]
            if scale < least or (length > 0.5 and scale < 2.0**-20):  # done, or no longer gaining
                break
            scaled = np.array(list(map(complex, (residual * (1 / scale)).entries())))
            step = self.inverse @ (scaled * self.rows)
            vector = (vector - acb_mat(size, 1, (step * self.columns).tolist()) * scale).mid()
            length = float(abs(step).max())
            scale = (scale * min(length, 0.5)).mid()
        worst = max((r * s).abs_upper() for r, s in zip(residual.entries(), self.rows, strict=True))
        error = arb(0, (2 * worst * float(abs(self.inverse).sum(axis=1).max())).upper())
        pairs = zip(vector.entries(), self.columns.tolist(), strict=True)
        return [entry + acb(error, error) * factor for entry, factor in pairs]


def _fits(ball: Any) -> bool:
    if ball.is_zero():
        return True
    return bool(ball.rel_accuracy_bits() > 60 and 1 / _RANGE < abs(ball) < _RANGE)


def _solve_in_balls(value: Any) -> list[Any] | None:
    """Far slower than doubles. Each precision gets its own random u and v.

    They stand beside and below P(z), and v is small, so that elimination keeps the zeros.
    """
    size, random = value.nrows(), Random(flint.ctx.prec)
    small = arb(2) ** -(flint.ctx.prec // 4)
    rows = [[*row, random.uniform(1, 2)] for row in value.tolist()]
    rows.append([*(small * random.uniform(1, 2) for _ in range(size)), 0])
    try:
        solution = acb_mat(rows).solve(acb_mat(size + 1, 1, [0] * size + [1]), algorithm="lu")
    except ZeroDivisionError:
        return None
    return list(solution.entries()[:size])
