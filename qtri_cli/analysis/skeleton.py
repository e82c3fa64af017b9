"""The two halves of what analysis finds: the finite eigenvalues, and all the rest."""

from typing import NamedTuple, TypeAlias

from ..fields import Poly
from ..model import Row

Pairs: TypeAlias = list[tuple[Poly, list[int]]]  # primes with their multiplicities


class Skeleton(NamedTuple):
    """The rank, the left and right minimal indices, and what was found along with them."""

    rank: int
    left: list[int]
    right: list[int]
    infinity: list[int] | None = None  # the multiplicities, where known
    bases: tuple[list[Row], list[Row]] | None = None  # left and right, where known

    def eigenvalues(self, grade: int) -> int:
        """Return the number of eigenvalues, infinite ones too, by the Index Sum Theorem."""
        return self.rank * grade - sum(self.left) - sum(self.right)
