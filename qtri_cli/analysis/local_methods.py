"""The methods for partial multiplicities, and the choice of the cheapest by its estimate."""

from functools import cached_property, partial

from ..fields import Poly
from ..fields.modular import has_places
from ..model import PolyMatrix
from ..model.matrix import sparse
from .bareiss import multiplicities_by_minors
from .coefficients import LocalSeries
from .costs import Costs, Method
from .determinant import determinant
from .images import image_at_root, rank_at
from .peeling import multiplicities_by_peeling
from .projection import multiplicities_by_projection, projected_adjugate
from .truncated import multiplicities_by_truncation


class LocalMethods:
    """One matrix of known rank, with the work that its primes share.

    ``value`` is its determinant up to a constant, if that is known.
    """

    def __init__(self, matrix: PolyMatrix, rank: int, value: Poly | None) -> None:
        self.matrix, self.rank, self._value = matrix, rank, value
        self._projection: list[list[Poly]] = []

    @cached_property
    def costs(self) -> Costs:
        return Costs(self.matrix)

    @cached_property
    def value(self) -> Poly:
        return determinant(self.matrix) if self._value is None else self._value

    @cached_property
    def _series(self) -> LocalSeries:
        return LocalSeries(self.matrix)

    def by_cheapest(self, prime: Poly, total: int, *, exact: bool) -> list[int]:
        """Return the multiplicities, as ``LocalAnalysis.at_prime`` does."""
        costs, chains = self.costs.local(prime, total), 0
        if self.costs.is_worth_a_guide(costs):
            # Ranks only drop modulo a prime, so this bounds the number of chains.
            chains = self.rank - rank_at(*image_at_root(self.matrix, prime))
            if chains <= exact:
                return [total * chains]
            costs = self.costs.local(prime, total, chains)
        attempts = (
            self.by(method, prime, total, chains, exact=exact)
            for method in sorted(costs, key=costs.__getitem__)
        )
        return next(found for found in attempts if found is not None)

    def by(
        self, method: Method, prime: Poly, total: int, chains: int, *, exact: bool = True
    ) -> list[int] | None:
        """Return the multiplicities by one method, or None if it fails.

        ``chains`` bounds the number of Jordan chains, or is 0 if no bound is known.
        """
        matrix, rank = self.matrix, self.rank
        if method is Method.ELIMINATION:
            return multiplicities_by_minors(matrix, prime)
        if method is Method.PEELING:
            return multiplicities_by_peeling(self._series, prime, rank, total, exact=exact)
        if method is Method.PROJECTION:
            regular = matrix.shape == (rank, rank) and exact
            return (
                self._by_projection(prime, total, chains or min(total, rank)) if regular else None
            )
        guided = exact and has_places(matrix.field)
        guide = partial(self._second_largest, prime, total) if guided else None
        return multiplicities_by_truncation(
            matrix.rows, prime, rank, total, exact=exact, guide=guide
        )

    def _second_largest(self, prime: Poly, total: int) -> int:
        """Guess the second largest multiplicity from an image. It only sets a precision."""
        image, factor = image_at_root(self.matrix, prime)
        found = multiplicities_by_truncation(image.rows, factor, self.rank, total, exact=True)
        return sorted(found)[-2]

    def _by_projection(self, prime: Poly, total: int, chains: int) -> list[int] | None:
        if len(self._projection) < chains:
            self._projection = projected_adjugate(self.matrix, self.value, chains)
        corner = [sparse(row[:chains]) for row in self._projection[:chains]]
        projection = PolyMatrix.of_least_grade(self.matrix.ring, corner, len(corner))
        return multiplicities_by_projection(projection, prime, total)
