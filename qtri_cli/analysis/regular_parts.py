"""The finite eigenvalues of a singular matrix P of known rank, from regular matrices near it.

Write P = L Q R with Q regular and L and R minimal bases. The gcd of P's largest nonzero minors
is det Q, and a prime's multiplicities in P are those in Q.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from random import Random

from ..algebra.popov import weak_popov
from ..fields import Poly, remove_factor
from ..model import PolyMatrix, Row
from ..model.matrix import sparse
from ..progress import track
from .bareiss import multiple_of_minors
from .determinant import determinant
from .lifting import Lifting, integral
from .multiplicities import LocalAnalysis
from .regular import BlockForm, Factoring
from .skeleton import Pairs
from .structure import submatrix


def finite_by_deletion(
    local: LocalAnalysis, left: Sequence[Row], right: Sequence[Row], known: Iterable[Poly]
) -> Pairs:
    """Return the finite eigenvalues, from P less a row or column for each minimal null vector.

    That matrix is Q between square parts of L and R, whose determinants are the bases' minors in
    the deleted lines. At each prime that divides neither, it has the multiplicities of P.
    """
    matrix = local.matrix
    rows, first = _kept(matrix, left, len(matrix.rows))
    columns, second = _kept(matrix, right, matrix.columns)
    blocks = BlockForm.of(submatrix(matrix, rows, columns))
    assert blocks is not None
    rest = spurious = first * second
    values = []
    for value in blocks.values:
        common = value.gcd(rest)
        values.append(value // common)
        rest //= common
    return [
        (prime, local.at_prime(prime, sum(shares.values())))
        if (spurious % prime).is_zero()
        else (prime, blocks.at_prime(prime, shares))
        for prime, shares in track(blocks.primes(known, values), "multiplicities")
    ]


def _kept(matrix: PolyMatrix, basis: Sequence[Row], length: int) -> tuple[list[int], Poly]:
    """Return the lines to keep, and the basis's minor in the others, which is nonzero at 0."""
    at_zero = [{j: c for j, p in v.items() if not (c := p.truncate(1)).is_zero()} for v in basis]
    deleted = weak_popov(at_zero, range(length))[0]
    vectors = PolyMatrix.of_least_grade(matrix.ring, basis, length)
    minor = determinant(submatrix(vectors, range(len(basis)), sorted(deleted)))
    return [j for j in range(length) if j not in deleted], minor


def finite_by_elimination(local: LocalAnalysis, degree: int | None) -> Pairs:
    """Return the primes of a multiple of det Q, with P's multiplicities. ``degree`` is det Q's."""
    multiple = multiple_of_minors(local.matrix)
    exact = multiple.degree() == degree
    candidates = track(local.matrix.field.factor(multiple), "multiplicities")
    return [(prime, local.at_prime(prime, bound, exact=exact)) for prime, bound in candidates]


def finite_by_borders(
    local: LocalAnalysis, degree: int, known: Iterable[Poly], *, exact: bool
) -> Pairs:
    """Return the finite eigenvalues, from regular matrices W = [P B; C 0] with random B and C.

    They are drawn until the gcd of their determinants has ``degree``: that of det Q or, unless
    ``exact``, a bound. W has P's multiplicities at primes that det W and det Q hold equally often.
    """
    borders, common = list[LocalAnalysis](), local.matrix.field.zero
    for bordered in _borders(local.matrix, local.rank):
        if not (value := determinant(bordered)).is_zero():
            borders.append(LocalAnalysis(bordered, bordered.columns, value))
            if (common := common.gcd(value)).degree() <= degree:
                break
    factors = [(prime, total) for _, prime, total in Factoring(local.matrix.field, known)(common)]
    if factors and not exact and local.methods.costs.prefers_certificate(factors, local.rank):
        exact = _divides_null_vectors(common, borders[-1], local)
    pairs = []
    for prime, total in track(factors, "multiplicities"):
        faithful = (
            w for w in borders if exact and remove_factor(w.methods.value, prime)[0] == total
        )
        pairs.append((prime, next(faithful, local).at_prime(prime, total, exact=exact)))
    return pairs


def _borders(matrix: PolyMatrix, rank: int) -> Iterator[PolyMatrix]:
    field, (height, width), random = matrix.field, matrix.shape, Random(rank)
    choices = min(field.order or field.characteristic or 199, 199)

    def constants(count: int) -> Row:
        return sparse(
            field.polynomial([field.element(random.randrange(choices))]) for _ in range(count)
        )

    while True:
        rows = [
            row | {width + j: c for j, c in constants(height - rank).items()} for row in matrix.rows
        ]
        rows += [constants(width) for _ in range(width - rank)]
        yield replace(matrix, rows=rows, columns=len(rows))


def _divides_null_vectors(divisor: Poly, border: LocalAnalysis, local: LocalAnalysis) -> bool:
    """Say whether a divisor of det W is proved to divide det Q.

    The columns of W^-1 that belong to C are a right null basis N with C N = I. If they have no
    pole at a prime, C adds nothing there to det W. The same holds for B and the rows.
    """
    if (border.methods.value // divisor).gcd(divisor).degree() > 0:
        return False
    size, (height, width) = border.rank, local.matrix.shape
    identity = [[int(i == j) for j in range(size)] for i in range(size)]
    for side, start in ((border.matrix, width), (border.matrix.transpose(), height)):
        if start < size:
            lifting = Lifting(integral(side))
            if not lifting.find_regular_point():
                return False
            rows = lifting.adjugate(border.methods.value, identity[start:], identity)
            if any(entry.gcd(divisor).degree() < divisor.degree() for row in rows for entry in row):
                return False
    return True
