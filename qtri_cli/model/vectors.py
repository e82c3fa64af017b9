"""Root vectors and null vectors, and the Jordan chains that root vectors stand for."""

from collections.abc import Sequence
from typing import NamedTuple, TypeAlias

from ..fields import Field, Poly, Rational, Scalar
from .matrix import PolyMatrix, Ring, sparse

Vector: TypeAlias = tuple[Poly, ...]


class RootVector(NamedTuple):
    """A vector w with P w = 0 modulo prime^order. At infinity P is reversed and the prime is x."""

    prime: Poly
    order: int
    vector: Vector

    def jordan_chain(self, field: Field) -> list[list[Scalar]]:
        """Return the Taylor coefficients at the root of a linear prime, the eigenvector first."""
        shifted = [entry(field.x - self.prime[0]) for entry in self.vector]
        return [[entry[k] for entry in shifted] for k in range(self.order)]


class Vectors(NamedTuple):
    """A full set of root vectors of ``source``, and minimal bases of its null spaces."""

    source: PolyMatrix
    finite: tuple[RootVector, ...]
    infinite: tuple[RootVector, ...]
    left_null_basis: tuple[Vector, ...] = ()
    right_null_basis: tuple[Vector, ...] = ()
    residual: Rational | None = None  # where they are rounded: a bound on the relative one

    def matrices(self) -> dict[str, PolyMatrix]:
        """Return each nonempty set as the columns of a matrix; the left null basis as its rows."""
        sets = {
            "root_vectors": [root.vector for root in self.finite],
            "infinite_vectors": [root.vector for root in self.infinite],
            "left_null_basis": self.left_null_basis,
            "right_null_basis": self.right_null_basis,
        }
        ring = self.source.ring
        stacked = {name: stacked_vectors(own, ring) for name, own in sets.items() if own}
        return {n: m if n == "left_null_basis" else m.transpose() for n, m in stacked.items()}


def stacked_vectors(vectors: Sequence[Vector], ring: Ring) -> PolyMatrix:
    """Return the matrix whose rows are the vectors, of which there is at least one."""
    return PolyMatrix.of_least_grade(ring, list(map(sparse, vectors)), len(vectors[0]))
