"""Partial multiplicities of one matrix at one prime after another."""

from functools import cached_property
from typing import TYPE_CHECKING

from ..fields import Poly
from ..model import PolyMatrix
from .bareiss import multiplicities_by_minors

if TYPE_CHECKING:
    from .local_methods import LocalMethods

SMALL = 6  # up to this size, choosing would cost about as much as elimination


class LocalAnalysis:
    """One matrix of known rank. Easy cases are answered here, and the others by its ``methods``.

    ``value`` is the determinant of a regular matrix up to a constant, if the caller has it.
    """

    def __init__(self, matrix: PolyMatrix, rank: int, value: Poly | None = None) -> None:
        self.matrix, self.rank, self._value = matrix, rank, value

    @cached_property
    def methods(self) -> "LocalMethods":
        from .local_methods import LocalMethods

        return LocalMethods(self.matrix, self.rank, self._value)

    def at_prime(self, prime: Poly, total: int, *, exact: bool = True) -> list[int]:
        """Return the multiplicities, in any order and perhaps without zeros.

        ``total`` is their sum or, unless ``exact``, an upper bound on it.
        """
        if total == 0 or (exact and 1 in (total, self.rank)):
            return [total]
        if max(self.matrix.shape) <= SMALL:
            return multiplicities_by_minors(self.matrix, prime)
        return self.methods.by_cheapest(prime, total, exact=exact)

    def at_infinity(self, total: int, *, exact: bool = True) -> list[int]:
        """Return the multiplicities at infinity, given their sum or, unless ``exact``, a bound."""
        matrix, rank = self.matrix, self.rank
        excess = matrix.grade - (degree := matrix.degree)
        found = []
        if total > excess * rank:
            reversal = PolyMatrix(matrix.ring, matrix.rows, matrix.columns, degree).reversal()
            local = LocalAnalysis(reversal, rank)
            found = local.at_prime(matrix.field.x, total - excess * rank, exact=exact)
        return [m + excess for m in found] + [excess] * (rank - len(found))
