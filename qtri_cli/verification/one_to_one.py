"""Whether computed eigenvalues can belong together to one matrix near the given one.

Let P + D be within a relative e of P in each coefficient. Then det(P + D) / det(P) at a point z is
det(I + X), where the singular values of X are at most e times those, s[j], of the weighted matrix's
inverse. By Weyl's inequalities it is within prod(1 + e s[j]) - 1 of 1, and its reciprocal within
1 / prod(1 - e s[j]) - 1 if each e s[j] < 1. Up to a constant it is also prod (z - computed) /
(z - true). So the list is refuted if that product at a point, over that at a *base* point, is
farther from 1 than these bounds allow. Next to a true eigenvalue this finds that it is missing,
and far from a cluster that the cluster's mean is off.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from scipy.optimize import linear_sum_assignment

from ..numerics.backward import WeightedMatrix
from ..numerics.doubles import ROUNDOFF, Array

# The error of a whole list exceeds that of each value, so the limit is taken so many times:
# where the product is off by half or more, and where it is off by less.
GROSS_SLACK, FINE_SLACK = 4, 20
_APART = 8  # a value is settled if its eigenvalue's nearest neighbour is so many times as far
_BETWEEN = 0.4321  # a share of the way at which no other eigenvalue is likely to lie
_TURNS = np.exp(1j * np.array([0.9, 3.0, 5.1]))  # eigenvalues seldom lie in these directions
_SPIRAL, _BEYOND = 48, 1e4  # its points, and the factor by which it passes the eigenvalues
_LEAST_POINTS, _FLOPS = 24, 10**9  # a large matrix is tested only around its worst pairs


class Verdict(NamedTuple):
    refuted: bool | None  # None if the limit is so wide that the determinant may vanish anywhere
    suspect: int = 0  # the computed value that is most to blame


class Sphere:
    """Numbers and infinity as exact quotients a / b, with a typical eigenvalue on the equator."""

    def __init__(self, true: Array) -> None:
        moduli = np.sort(abs(true[np.isfinite(true) & (true != 0)]))
        self.exponent = int(np.frexp(moduli[len(moduli) // 2])[1]) if len(moduli) else 0

    def _quotients(self, values: Array) -> tuple[Array, Array]:
        infinite = np.isinf(values)
        values = np.where(infinite, 1, values)
        own = np.frexp(np.maximum(abs(values.real), abs(values.imag)))[1]
        own = np.where(infinite, 0, np.where(values == 0, self.exponent, own.clip(self.exponent)))
        a = np.ldexp(values.real, -own) + 1j * np.ldexp(values.imag, -own)
        return a, np.ldexp(1.0 - infinite, np.where(infinite, 0, self.exponent - own))

    def chords(self, first: Array, second: Array) -> tuple[Array, Array]:
        """Return numbers whose moduli are the chordal distances, and bounds on their rounding."""
        (a, b), (c, d) = self._quotients(first), self._quotients(second)
        lengths = np.hypot(abs(a), b) * np.hypot(abs(c), d)
        return (a * d - c * b) / lengths, 8 * ROUNDOFF * (abs(a * d) + abs(c * b)) / lengths

    def distances(self, first: Array, second: Array) -> Array:
        return abs(self.chords(first, second)[0])

    def around(self, centre: complex, distances: Array) -> Array:
        """Return points at about these distances from the centre, in three directions each."""
        a, b = self._quotients(np.array(centre))
        steps = np.outer(distances, _TURNS).ravel()
        return (a + steps * b) / (b - steps * a.conj()) * np.ldexp(1.0, self.exponent - 1) * 2


class Pairing:
    """Each computed value with a true eigenvalue of its own. Some true ones may be left over."""

    def __init__(self, true: Sequence[complex], computed: Sequence[complex]) -> None:
        self.true, self.computed = np.array(true, complex), np.array(computed, complex)
        self.sphere = Sphere(self.true)
        distances = self.sphere.distances(self.computed[:, None], self.true)
        # With a concave cost, one wrong value does not push the right ones from their partners.
        _, self.partners = linear_sum_assignment(np.sqrt(distances))
        self.paired = self.true[self.partners]
        self.errors, self.rounding = map(abs, self.sphere.chords(self.computed, self.paired))
        self.left_over = np.delete(self.true, self.partners)

    def verdict(self, matrix: WeightedMatrix, limit: float) -> Verdict:
        """Test the values, each of which has a backward error within the limit, as a whole."""
        with np.errstate(all="ignore"):
            loose = self._unsettled(matrix, limit)
            if not loose.any():
                return Verdict(False)
            tried = self._points(loose, max(_LEAST_POINTS, _FLOPS // matrix.size**3))
            known = [(z, s) for z in tried if (s := matrix.inverse_singular_values(z)) is not None]
            if not any(GROSS_SLACK * limit * s[0] < 1 for _, s in known):
                return Verdict(None)
            points, values = map(np.array, zip(*known, strict=True))

            def falls(slack: int) -> Array:
                return -np.log1p(-np.minimum(slack * limit * values, 1)).sum(axis=1)

            base = falls(GROSS_SLACK).argmin()
            moves = self._moves(loose, matrix, limit)
            factors, leeway = self._factors(loose, moves, points, points[base])
            off = abs(np.expm1(np.log(factors).sum(axis=1)))

            def allowed(slack: int) -> Array:
                rises = np.log1p(slack * limit * values).sum(axis=1)
                return np.expm1(rises + falls(slack)[base] + leeway)

            excess = off / np.maximum(allowed(GROSS_SLACK), np.minimum(allowed(FINE_SLACK), 0.5))
            excess = np.nan_to_num(excess)  # nan where a point is one of the values
            blame = abs(np.log(factors[worst := excess.argmax()])).argmax()
        return Verdict(bool(excess[worst] > 1), int(np.flatnonzero(loose)[blame]))

    def stand_in(self) -> int | None:
        """Return a value that is a thousand times nearer to another eigenvalue than to its own."""
        distances = self.sphere.distances(self.computed[:, None], self.true)
        copies = 1000 * distances.min(axis=1) < self.errors - self.rounding
        return int(copies.argmax()) if copies.any() else None

    def _unsettled(self, matrix: WeightedMatrix, limit: float) -> Array:
        """Mark the values that their own backward error does not tie to one simple eigenvalue."""
        gaps = self.sphere.distances(self.paired[:, None], self.true)
        gaps[np.arange(len(gaps)), self.partners] = 1
        gaps = gaps.min(axis=1)
        loose = _APART * self.errors > gaps
        for k in np.flatnonzero(~loose & (self.errors > 1e-6 * gaps)).tolist():
            loose[k] = not self._is_joined(k, matrix, limit)
        return loose & (self.errors > self.rounding)

    def _is_joined(self, k: int, matrix: WeightedMatrix, limit: float) -> bool:
        """Say whether a point between a value and its partner is within the limit too."""
        value, partner = self.computed[k], self.paired[k]
        between = partner + _BETWEEN * (value - partner)
        if not np.isfinite(between):
            between = min(value, partner, key=abs) / _BETWEEN or 1
        return matrix.backward_error(complex(between), limit).lower <= limit

    def _moves(self, loose: Array, matrix: WeightedMatrix, limit: float) -> Array:
        """Estimate how far each left-over eigenvalue moves: like the listed ones of its cluster."""
        near = self.sphere.distances(self.left_over[:, None], self.paired) <= _APART * self.errors
        for k in np.flatnonzero(near.any(axis=0)).tolist():
            near[:, k] &= loose[k] and self._is_joined(k, matrix, FINE_SLACK * limit)
        return 2 * (near * self.errors).max(axis=1)

    def _points(self, loose: Array, most: int) -> list[complex]:
        """Return some points far from all eigenvalues, then points around the worst pairs.

        Last comes a spiral through all moduli, since only far from every cluster may the bound be
        tight enough to show a mean. Unlisted eigenvalues could make up for what it shows.
        """
        sphere, moduli = self.sphere, np.sort(abs(self.true))
        moduli = moduli[np.isfinite(moduli) & (moduli > 0)]
        radii = moduli[[0, len(moduli) // 2, -1]] if len(moduli) else np.ones(3)

        def rings() -> Iterator[Array]:
            yield np.outer(radii * [0.3, 1.1, 3], _TURNS).ravel()
            worst_first = [k for k in np.argsort(-self.errors) if loose[k]]
            for centre in dict.fromkeys(self.paired[worst_first].tolist()):
                error = self.errors[self.paired == centre].max()
                gap = sphere.distances(np.array(centre), self.true[self.true != centre])
                gap = gap.min(initial=1)
                yield sphere.around(centre, np.array([error / 2, gap / 3]))
                yield sphere.around(centre, np.array([error / 64, error / 4096]))[::3]
                yield sphere.around(centre, np.array([4 * error, 2 * gap]))
            if not len(self.left_over):
                low, high = np.log(radii[[0, -1]]) + np.log([1 / _BEYOND, _BEYOND])
                yield np.exp(np.linspace(low, high, _SPIRAL)) * np.resize(_TURNS, _SPIRAL)

        points = np.concatenate(list(rings()))
        return list(map(complex, points[np.isfinite(points) & (points != 0)][:most]))

    def _factors(
        self, loose: Array, moves: Array, points: Array, base: complex
    ) -> tuple[Array, Array]:
        """Return the product's factor for each point and loose pair, over that at the base.

        Also return the *leeway* at each point: log(1 + d) for the relative change d that rounding,
        the settled values and the unlisted members of a cluster may make in the product.
        """

        def quotients(values: Array) -> tuple[Array, Array]:
            here, rounding = self.sphere.chords(points[:, None], values)
            there, more = self.sphere.chords(np.array(base), values)
            return here / there, rounding / abs(here) + more / abs(there)

        (above, rounding), (below, more) = quotients(self.computed), quotients(self.paired)
        shares = np.log1p(rounding + more).sum(axis=1)
        shares += np.log1p(abs(below / above - 1))[:, ~loose].sum(axis=1)
        for place in (points[:, None], np.array([[base]])):
            room = np.maximum(self.sphere.distances(place, self.left_over) - moves, moves / 4)
            shares += np.log1p(moves / room).sum(axis=1)
        return (above / below)[:, loose], shares
