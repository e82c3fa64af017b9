"""What the rounding of a matrix's coefficients to floats may have done to its eigenvalues.

The answers are first-order estimates, not claims, so they are computed in doubles. The *reach* of
an eigenvalue is twice the most that the rounding moves it to first order: where a double
eigenvalue has split, first order gives only half of the way back.
"""

from collections.abc import Sequence
from functools import cache

import numpy as np

from ..model import Eigenvalue
from ..model.eigenvalues import Turns, difference, square
from .decimals import point_complex
from .doubles import ROUNDOFF, Array
from .sensitivities import Sensitivity, Terms

# The relative error that a few operations leave, and the most digits of a number that was typed.
_DOUBLES, _SINGLES = (16 * ROUNDOFF, 12), (4 * 2.0**-24, 5)
_SINGLE_DIGITS = 9


class LastDigits:
    """The eigenvalues go by increasing modulus. NumPy's warnings should be off."""

    def __init__(
        self, eigenvalues: Sequence[Eigenvalue], sensitivities: Sequence[Sensitivity | None]
    ) -> None:
        self.eigenvalues = eigenvalues
        self.sensitivities = {k: own for k, own in enumerate(sensitivities) if own}
        self.values = np.array([point_complex(e.centre) for e in eigenvalues])
        blocks = {own.terms for own in self.sensitivities.values()}
        listed = np.concatenate([[], *(terms.coefficients for terms in blocks)])
        self.error, typed = _DOUBLES if _longer_than(listed, _SINGLE_DIGITS).any() else _SINGLES
        self.is_inexact = bool(_longer_than(listed, typed).any())

        @cache
        def errors(terms: Terms) -> Array:
            return 2 * self.error * _longer_than(terms.coefficients, typed)

        self._errors, self._reach = errors, cache(self._relative_reach)
        # Bounds on the relative reaches, which spare most eigenvalues a closer look.
        self.bounds = 2 * self.error * np.array([s.condition if s else 0 for s in sensitivities])
        self._partner = cache(self._joined_to)

    def _moves(self, k: int) -> Array:
        """Return each coefficient's part in the relative reach."""
        own = self.sensitivities[k]
        return np.nan_to_num(own.shares() * self._errors(own.terms))

    def _relative_reach(self, k: int) -> float:
        return float(abs(self._moves(k)).sum()) if k in self.sensitivities else 0.0

    def _joined_to(self, k: int) -> int | None:
        """Return the nearest other eigenvalue, if the two reaches together span the gap."""
        gaps = abs(self.values - self.values[k])
        gaps[k] = np.inf
        j = int(gaps.argmin())
        sizes = abs(self.values[[k, j]])
        if gaps[j] <= sizes @ self.bounds[[k, j]] and gaps[j] < np.inf:
            gap = point_complex(difference(self.eigenvalues[k].centre, self.eigenvalues[j].centre))
            if np.abs(gap) < sizes @ [self._reach(k), self._reach(j)]:
                return j
        return None

    def _is_lost(self, k: int) -> bool:
        """Say whether the eigenvalue could be 0 or infinite."""
        return bool(self.bounds[k] >= 1 and self._reach(k) >= 1)

    def largest_may_be_infinite(self) -> bool:
        """It may if it is lost, and not through the constant term, which would make it 0."""
        if not self._is_lost(k := len(self.values) - 1):
            return False
        constant = self.sensitivities[k].terms.powers == 0
        return bool(abs(self._moves(k))[constant].sum() < self._reach(k) / 4)

    def joined_pair(self) -> tuple[int, int] | None:
        """Return the lowest two eigenvalues that could be one."""
        pairs = ((k, self._partner(k)) for k in self.sensitivities)
        return next(((min(k, j), max(k, j)) for k, j in pairs if j is not None), None)

    def turns(self) -> Turns:
        axis = circle = 0
        for k, own in self.sensitivities.items():
            eigenvalue, z = self.eigenvalues[k], np.complex128(own.value)
            if not 0 < abs(z) < np.inf:
                continue
            excess = point_complex((square(eigenvalue.centre) - 1, 0 * eigenvalue.centre[0])).real
            to_circle = abs(excess) / (abs(z) + 1) / abs(z)
            axis += self._may_turn(k, eigenvalue.axis_side, abs(z.real / abs(z)), z / abs(z))
            # What rounding has split from 0 or from infinity stays far from the circle.
            if not self._is_lost(k) or 0.1 < abs(z) < 10:
                circle += self._may_turn(k, eigenvalue.circle_side, to_circle, 1)
        return Turns(axis, circle)

    def _may_turn(self, k: int, side: int | None, distance: float, turned: complex) -> bool:
        """A relative move times ``turned`` has its real part across the curve, this far away.

        Real coefficients stay real, so they may move an eigenvalue only along the curve. A symmetry
        holds one on the curve. Neither holds where eigenvalues collide in a Jordan chain.
        """
        if side and (self.bounds[k] < distance or self._reach(k) < distance):
            return False
        if self._is_lost(k) or (
            self._partner(k) is not None and self._reach(k) > self.error**0.5 / 8
        ):
            return True
        if not side:  # but none need hold 1 or -1 on the circle, as in a Markov chain
            return self.eigenvalues[k].centre[1] == 0 < self._reach(k)
        moves, real = self._moves(k) * turned, self.sensitivities[k].terms.coefficients.imag == 0
        return bool(np.where(real, abs(moves.real), abs(moves)).sum() >= distance)


def _longer_than(coefficients: Array, digits: int) -> Array:
    parts = abs(np.array([coefficients.real, coefficients.imag]))
    places = np.floor(np.log10(parts) - digits + 1)
    up, down = 10 ** np.maximum(-places, 0), 10 ** np.maximum(places, 0)
    nearest = (parts * up / down).round() * down / up
    # Powers of ten up to 10^22 are exact, so there even 0.30000000000000004 shows.
    return (abs(nearest - parts) > parts * 1e-15 * (abs(places) > 22)).any(axis=0)
