"""A proof that no constant equivalence, over any extension, makes a matrix block triangular.

Divide the coefficients by an invertible combination of them. The claim is then that they share no
invariant subspace. Norton's test shows this over the field itself, and it holds over every
extension if only scalars commute with them. Chance only decides whether a proof is found.
"""

from collections.abc import Iterator, Sequence
from random import Random

from ..algebra.series import series
from ..fields import ConstantMatrix, Field, Poly
from ..model import PolyMatrix, Row
from .residues import Reduction, holds

TRIALS = 30


def proved_coupled(matrix: PolyMatrix) -> bool:
    """Seek the proof in an image over a finite field, where no coefficient grows.

    If products of the images span all matrices then so do the true products: ranks only drop.
    """

    def in_image(reduction: Reduction) -> bool:
        rows = [{j: reduction.image(p) for j, p in row.items()} for row in matrix.rows]
        return _spans_all_matrices(rows, reduction.field)

    return holds(matrix.field, 0, in_image)


def _spans_all_matrices(rows: Sequence[Row], field: Field) -> bool:
    size = len(rows)
    random, terms = Random(0), series(rows, size, field)

    def draw() -> object:
        assert field.order is not None
        return field.element(random.randrange(field.order))

    def combinations(of: Sequence[ConstantMatrix]) -> Iterator[ConstantMatrix]:
        for _ in range(TRIALS):
            yield sum((term * draw() for term in of), field.matrix(size, size))

    base = next((m for m in combinations(terms) if m.det() != 0), None)
    if base is None:
        return False
    inverse = base.inv()
    terms = [inverse * term for term in terms]
    element = terms[0]
    for first, second in zip(combinations(terms), combinations(terms), strict=True):
        element = element * first + second
        polynomial = element.charpoly()
        if polynomial.gcd(polynomial.derivative()).degree() > 0:
            continue
        cofactor = polynomial // field.factor(polynomial)[0][0]
        start = field.matrix(1, size, [draw() for _ in range(size)])
        spans = [
            _spin(_times(start, cofactor, own, field), others, field)
            for own, others in (
                (element, terms),
                (element.transpose(), [t.transpose() for t in terms]),
            )
        ]
        if any(0 < span < size for span in spans):
            return False
        if all(spans) and _only_scalars_commute(start, element, terms, field):
            return True
    return False


def _times(
    row: ConstantMatrix, polynomial: Poly, matrix: ConstantMatrix, field: Field
) -> ConstantMatrix:
    total = field.matrix(1, row.ncols())
    for coefficient in reversed(polynomial.coeffs()):
        total = total * matrix + row * coefficient
    return total


def _spin(rows: ConstantMatrix, terms: Sequence[ConstantMatrix], field: Field) -> int:
    """Return the dimension of the least invariant subspace that holds the rows."""
    size, known = rows.ncols(), 0
    while True:
        entries = rows.entries() + [value for term in terms for value in (rows * term).entries()]
        echelon, rank = field.matrix(len(entries) // size, size, entries).rref()
        if rank in (known, size):
            return rank
        rows, known = field.matrix(rank, size, echelon.entries()[: rank * size]), rank


def _only_scalars_commute(
    row: ConstantMatrix, element: ConstantMatrix, terms: Sequence[ConstantMatrix], field: Field
) -> bool:
    """What commutes with an element of distinct eigenvalues is a polynomial in it."""
    size, entries = row.ncols(), []
    moved = [row * term for term in terms]
    for _ in range(size - 1):
        row, moved = row * element, [own * element for own in moved]
        for term, own in zip(terms, moved, strict=True):
            entries += (row * term - own).entries()
    return size == 1 or field.matrix(size - 1, size * len(terms), entries).rref()[1] == size - 1
