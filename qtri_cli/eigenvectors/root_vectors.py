"""A full set of root vectors: which way each prime's are found, and how they are scaled."""

from collections.abc import Callable, Sequence
from random import Random
from typing import Any, NamedTuple, TypeAlias

from ..algebra.independence import independent_modulo
from ..fields import Field
from ..model import Eigenvalue, Irreducible, PolyMatrix, RootVector, SpectralData, Vector, Vectors
from ..numerics.allowances import LEAST_DIGITS
from ..numerics.balls import magnitude
from ..numerics.residuals import vector_residual
from ..numerics.root_vectors import VectorFinder, exact_finder, rounded_root_vectors
from ..numerics.rounding import factor_at, factor_of, unrounded
from ..progress import track
from .elimination import by_elimination
from .null_bases import right_null_basis
from .resolvent import resolvent_vectors

ATTEMPTS = 3
SMALL = 8  # up to this size, elimination at a short prime is quick and gives the neatest vectors
ENCLOSED_FROM = 15  # the size from which simple eigenvectors are found sooner in balls than exactly
FEW = 16  # primes with under one in this many eigenvalues do not repay a resolvent

Finders: TypeAlias = dict[str, list[tuple[int, VectorFinder]]]  # by exact prime, with their orders
Warn: TypeAlias = Callable[[], None] | None  # called before discs give way to the exact determinant


def vectors_of(matrix: PolyMatrix, data: SpectralData, warn: Warn = None) -> Vectors:
    """Return the root vectors and null bases of a matrix with this data, rounded as it is."""
    field, digits = matrix.field, vector_digits(data)
    infinite = infinite_root_vectors(matrix, data)
    left, right = (
        tuple(_scaled(vector, field) for vector in right_null_basis(side, indices))
        for side, indices in (
            (matrix.transpose(), data.left_minimal_indices),
            (matrix, data.right_minimal_indices),
        )
    )
    if digits:
        finite = RoundedVectors(matrix, data, right, warn).to(digits).roots()
    else:
        exact = exact_root_vectors(matrix, data, data.irreducibles)
        finite = [root._replace(vector=_scaled(root.vector, field)) for root in exact]
    residual = vector_residual(matrix, finite, data.digits) if digits else None
    return Vectors(matrix, tuple(finite), tuple(infinite), left, right, residual)


def enclosed_root_vectors(
    matrix: PolyMatrix, data: SpectralData, null: Sequence[Vector], complete: bool
) -> Finders:
    """Return for each prime a full set of root vectors, and after it the null basis.

    Rounding must keep the first apart from the second. In a large regular matrix, the
    vectors of simple primes are never exact. The data is ``complete`` if it has all primes.
    """
    large = data.regular and data.rank >= ENCLOSED_FROM
    simple = [prime for prime, sequence in data.irreducibles if large and sum(sequence) == 1]
    others = [own for own in data.irreducibles if not large or sum(own[1]) > 1]
    found: Finders = {}
    for prime, order, vector in exact_root_vectors(matrix, data, others, complete):
        found.setdefault(str(prime), []).append((order, exact_finder(vector, data.field)))
    for own in found.values():
        own += [(own[-1][0], exact_finder(vector, data.field)) for vector in null]
    if simple:
        from ..numerics.kernels import Kernels

        kernels = Kernels(matrix.rows, matrix.field)
        found |= {str(prime): [(1, kernels)] for prime in simple}
    return found


def vector_digits(data: SpectralData) -> int:
    """Return the digits of rounded vectors and maps, or 0 if these are exact.

    Too few digits could make them dependent.
    """
    return max(data.digits, LEAST_DIGITS) if data.enclosures else 0


class Rounded(NamedTuple):
    """Root vectors. Those from discs are empty, and stand in ``columns`` by their index."""

    listed: list[RootVector]
    columns: dict[int, Any]
    field: Field

    def roots(self) -> list[RootVector]:
        return [
            root._replace(vector=self.columns[k].entries(self.field)) if k in self.columns else root
            for k, root in enumerate(self.listed)
        ]


class RoundedVectors:
    """The root vectors of a matrix with rounded data, to any number of digits."""

    def __init__(
        self, matrix: PolyMatrix, data: SpectralData, null: Sequence[Vector], warn: Warn
    ) -> None:
        self.matrix, self.data, self.null, self.warn = matrix, data, null, warn
        self._found: Finders | None = None

    def to(self, digits: int, *, finer: bool = False) -> Rounded:
        """Return root vectors at the data's irreducibles; if ``finer``, at ones of these digits.

        Where discs cannot give the digits, the exact determinant gives each eigenvalue its prime.
        """
        if not (found := self.without_determinant(digits, finer=finer)):
            from ..analysis.enclosing import with_primes

            if self.warn:
                self.warn()
            self.data, self._found = with_primes(self.matrix, self.data), None
            return self.to(digits, finer=finer)
        return found

    def without_determinant(self, digits: int, *, finer: bool) -> Rounded | None:
        data, field = self.data, self.data.field
        of_prime: dict[int, list[Eigenvalue]] = {}
        for eigenvalue in data.enclosures:
            if eigenvalue.centre[1] >= 0 or field.closure == 1:
                of_prime.setdefault(id(eigenvalue.prime), []).append(eigenvalue)
        groups: dict[str, list[tuple[RootVector, Any]]] = {}
        if data.modes and (roots := of_prime.pop(id(None), None)):
            if (columns := data.modes.vectors(roots, field, digits, finer=finer)) is None:
                return None
            for eigenvalue, (node, column) in zip(roots, columns, strict=True):
                root = RootVector(factor_at(node, field), 1, ())
                groups[str(factor_of(eigenvalue, field))] = [(root, column)]
        for roots in of_prime.values():
            if self._found is None:
                exact, complete = unrounded(data), data.modes is None
                self._found = enclosed_root_vectors(self.matrix, exact, self.null, complete)
            given = self._found[str(roots[0].prime)]
            own = rounded_root_vectors(given, roots, field, digits, finer=finer)
            for eigenvalue, (at, vectors) in zip(roots, own, strict=True):
                pairs = zip(eigenvalue.multiplicities, vectors, strict=False)
                key = str(factor_of(eigenvalue, field))
                groups[key] = [(RootVector(at, k, w), None) for k, w in pairs]
        listed = [pair for prime, _ in data.irreducibles for pair in groups[str(prime)]]
        by_index = {k: column for k, (_, column) in enumerate(listed) if column}
        return Rounded([root for root, _ in listed], by_index, field)


def infinite_root_vectors(matrix: PolyMatrix, data: SpectralData) -> list[RootVector]:
    if not any(data.infinity):
        return []
    columns = matrix.reversal().transpose().rows
    found = by_elimination(columns, matrix.field.x, data.infinity[-1], data.regular, matrix.field)
    return [root._replace(vector=_scaled(root.vector, matrix.field)) for root in found]


def exact_root_vectors(
    matrix: PolyMatrix,
    data: SpectralData,
    irreducibles: Sequence[Irreducible],
    complete: bool = True,
) -> list[RootVector]:
    """Return root vectors at some of the data's irreducibles, for each by rising order.

    The resolvent serves primes with equally long chains, if its vectors are independent. It needs
    the data to be ``complete``.
    """
    field, random = matrix.field, Random(0)
    wanted = {
        k: sequence.count(sequence[-1])
        for k, (prime, sequence) in enumerate(irreducibles)
        if data.regular
        and complete
        and set(sequence) <= {0, sequence[-1]}
        and (data.rank > SMALL or prime.degree() > 2)
    }
    if FEW * sum(irreducibles[k][0].degree() * n for k, n in wanted.items()) < data.finite_sum:
        wanted = {}
    found: dict[int, list[RootVector]] = {}
    for _ in range(ATTEMPTS):
        if not wanted or not (
            drawn := resolvent_vectors(matrix, data, max(wanted.values()), random)
        ):
            break
        for k in list(wanted):
            prime, sequence = irreducibles[k]
            modulus = prime ** sequence[-1]
            own = [tuple(entry % modulus for entry in w) for w in drawn[: wanted[k]]]
            if independent_modulo(own, prime, field):
                found[k] = [RootVector(prime, sequence[-1], w) for w in own]
                del wanted[k]
    columns = matrix.transpose().rows
    return [
        root
        for k, (prime, sequence) in enumerate(track(irreducibles, "root vectors"))
        for root in found.get(k)
        or by_elimination(columns, prime, sequence[-1], data.regular, field)
    ]


def _scaled(vector: Vector, field: Field) -> Vector:
    """Return a neat multiple: over RR and CC with 1 as its largest coefficient, over a finite
    field with a monic first entry, and else without denominators."""
    lead = next(entry for entry in vector if not entry.is_zero()).leading_coefficient()
    if field.closure:
        coefficients = (c for entry in vector for c in entry.coeffs())
        lead = max(coefficients, key=lambda c: magnitude([field.polynomial([c])], field, 0))
    elif field.order is None:
        negative = field.expand(lead).numerator[0][1] < 0
        lead = field.content(vector) * (-1 if negative else 1)
    return tuple(entry / lead for entry in vector)
