"""The rank and minimal indices of any matrix, and by them the number of its eigenvalues.

Over QQ and number fields they are found modulo a prime, and then proved. The proofs rest on one
fact: the null vectors of degree at most k, for each k, can only grow in number modulo a prime.
"""

from collections.abc import Iterable, Sequence

from ..fields import Poly
from ..fields.modular import Place, has_places
from ..graphs import matching
from ..model import PolyMatrix
from ..progress import track
from .coefficients import LocalSeries, MatrixSeries, block_matrix
from .costs import Costs
from .images import images_at_places
from .multiplicities import LocalAnalysis
from .nullspace import degrees, lifted, sparse_null_basis
from .peeling import infinity_and_left_indices
from .regular_parts import finite_by_borders, finite_by_deletion, finite_by_elimination
from .skeleton import Pairs, Skeleton


def singular_structure(matrix: PolyMatrix, known: Iterable[Poly]) -> tuple[Skeleton, Pairs]:
    """Return the skeleton, with infinity, and the finite eigenvalues. The grade is the degree."""
    if not has_places(matrix.field):
        return _completed(matrix, _skeleton(matrix), known, exact=True)
    guesses = ((place, _skeleton(image)) for place, image in images_at_places(matrix))
    return next(filter(None, (_proved(matrix, *guess, known) for guess in guesses)))


def _skeleton(matrix: PolyMatrix) -> Skeleton:
    """Return the rank and minimal indices: from null bases if they are sparse, else by peeling."""
    height, width = matrix.shape
    if height > width:  # the longer side is sure to have null vectors, and they give the rank
        rank, right, left, infinity, bases = _skeleton(matrix.transpose())
        return Skeleton(rank, left, right, infinity, bases and (bases[1], bases[0]))
    costs, flipped = Costs(matrix), matrix.transpose()
    budget = costs.null_vector_budget()
    if (basis := sparse_null_basis(matrix, costs.order, budget)) is not None:
        rank = width - len(basis)
        other = [] if rank == height else sparse_null_basis(flipped, Costs(flipped).order, budget)
        if other is not None:
            return Skeleton(rank, degrees(other), degrees(basis), bases=(other, basis))
    infinity, right = infinity_and_left_indices(flipped)
    rank = width - len(right)
    left = infinity_and_left_indices(matrix)[1] if rank < height else []
    return Skeleton(rank, left, right, infinity)


def _completed(
    matrix: PolyMatrix, skeleton: Skeleton, known: Iterable[Poly], *, exact: bool
) -> tuple[Skeleton, Pairs]:
    """Return the skeleton with its multiplicities at infinity, and the finite eigenvalues.

    Unless ``exact``, only the skeleton's rank is proved, and the rest bounds their number.
    """
    rank, infinity, pairs = skeleton.rank, skeleton.infinity, []
    local, total = LocalAnalysis(matrix, rank), skeleton.eigenvalues(matrix.grade)
    if skeleton.bases is not None:
        pairs = finite_by_deletion(local, *skeleton.bases, known) if total else []
        return skeleton._replace(infinity=local.at_infinity(total - _degree(pairs))), pairs
    if infinity is None or not exact:
        infinity = local.at_infinity(total if infinity is None else sum(infinity), exact=False)
    if finite := total - sum(infinity):
        if local.methods.costs.prefers_borders(rank):
            pairs = finite_by_borders(local, finite, known, exact=exact)
        else:
            pairs = finite_by_elimination(local, finite if exact else None)
    return skeleton._replace(infinity=infinity), pairs


def _degree(pairs: Pairs) -> int:
    return sum(prime.degree() * sum(sequence) for prime, sequence in pairs)


def _proved(
    matrix: PolyMatrix, place: Place, guess: Skeleton, known: Iterable[Poly]
) -> tuple[Skeleton, Pairs] | None:
    """Return the skeleton and finite eigenvalues, or None if the guess from a place is wrong."""
    sides = (matrix.transpose(), matrix)
    if guess.bases is not None:
        left, right = (lifted(b, place, side) for b, side in zip(guess.bases, sides, strict=True))
        if left is not None and right is not None:
            return _completed(matrix, guess._replace(bases=(left, right)), known, exact=True)
    counts = [_NullVectors(*pair) for pair in zip(sides, (guess.left, guess.right), strict=True)]
    if guess.rank < len(matching(matrix.rows)):
        shorter = min(counts, key=lambda side: side.indices[-1])
        if not shorter.prove_rank(guess.rank):
            return None
    found, pairs = _completed(matrix, guess._replace(bases=None), known, exact=False)
    # Neither side's indices add up to less than the image's. So if the eigenvalues are as many,
    # the sums agree, and the indices are at least as even as the image's.
    if _degree(pairs) + sum(found.infinity or ()) < guess.eigenvalues(matrix.grade):
        return None
    proved = all(side.agree_below(max(side.indices, default=0) - 1) for side in counts)
    return (found, pairs) if proved else None


class _NullVectors:
    """Exact counts of right null vectors, to compare with the minimal indices of an image."""

    def __init__(self, matrix: PolyMatrix, indices: Sequence[int]) -> None:
        self.matrix, self.indices = matrix, indices

    def _coefficients(self) -> tuple[MatrixSeries, int]:
        """Return the matrix's coefficients written over QQ, and the factor by which ranks grow."""
        series, x = LocalSeries(self.matrix), self.matrix.field.x
        terms = dict(enumerate(series.at(x)))
        shape = terms[0].nrows(), terms[0].ncols()
        return MatrixSeries(series.field, shape, terms), series.copies(x)

    def agree_below(self, limit: int) -> bool:
        """Say whether the indices below the limit are true, by ranks of block Toeplitz matrices."""
        if not (low := sorted({index for index in self.indices if index < limit})):
            return True
        coefficients, copies = self._coefficients()
        zero = coefficients.field.matrix(*coefficients.shape)
        for degree in track(low, "minimal indices"):
            blocks = [
                [coefficients.terms.get(i - j, zero) for j in range(degree + 1)]
                for i in range(degree + self.matrix.grade + 1)
            ]
            toeplitz = block_matrix(coefficients.field, blocks)
            expected = sum(degree - index + 1 for index in self.indices if index <= degree)
            if toeplitz.ncols() - toeplitz.rank() != copies * expected:
                return False
        return True

    def prove_rank(self, rank: int) -> bool:
        """Say whether the rank is at most that: by short null vectors, or else at many points."""
        degree = (rank + 1) * self.matrix.grade
        if (self.indices[-1] + 1) ** 3 <= degree + 1:
            return self.agree_below(self.indices[-1] + 1)
        coefficients, copies = self._coefficients()
        points = track(range(-(degree // 2), degree - degree // 2 + 1), "rank")
        return all(coefficients(point).rank() <= copies * rank for point in points)
