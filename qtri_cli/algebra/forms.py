"""The classical canonical forms that spectral data determines."""

from collections.abc import Iterator
from dataclasses import replace

from ..errors import InputError
from ..fields import Field, Poly, Scalar
from ..model.limits import product_fits
from ..model.matrix import PolyMatrix, Row, add_entry, diagonal
from ..model.rational import RationalData, RationalMatrix
from ..model.spectrum import SpectralData

Block = tuple[list[Row], int]  # its rows, and the number of its columns


def smith_form(data: SpectralData) -> PolyMatrix:
    """Return the Smith form, or for rational data the Smith-McMillan form."""
    if isinstance(data, RationalData):
        return RationalMatrix.divided(smith_form(data.cleared()), data.denominator)
    if not product_fits(
        ((prime, sequence[-1]) for prime, sequence in data.irreducibles), data.field
    ):
        raise InputError("the last invariant polynomial would be past the limit on a polynomial")
    rows = diagonal(data.invariant_polynomials()) + [{} for _ in range(data.shape[0] - data.rank)]
    matrix = PolyMatrix.of_least_grade(data.ring, rows, data.shape[1])
    return replace(matrix, accuracy=data.accuracy)


def characteristic_pencil(constant: PolyMatrix) -> PolyMatrix:
    """Return xI - A."""
    rows = [{j: -entry for j, entry in row.items()} for row in constant.rows]
    for i, row in enumerate(rows):
        add_entry(row, i, constant.field.x)
    return replace(constant, rows=rows, grade=1)


def frobenius_form(data: SpectralData) -> tuple[PolyMatrix, list[int]]:
    """Return xI - F, with the sizes of its blocks: one for each invariant polynomial but 1.

    The largest is first. Each has ones below its diagonal, and the coefficients in its last column.
    """
    field, rows = data.field, list[Row]()
    invariants = [p for p in reversed(data.invariant_polynomials()) if p.degree() > 0]
    for invariant in invariants:
        top, last = len(rows), len(rows) + invariant.degree() - 1
        for k, coefficient in enumerate(invariant.coeffs()[:-1]):
            rows.append({top + k: field.x} | ({top + k - 1: -field.one} if k else {}))
            if coefficient != 0:
                add_entry(rows[-1], last, field.one * coefficient)
    matrix = PolyMatrix(data.ring, rows, len(rows), 1, data.accuracy)
    return matrix, [invariant.degree() for invariant in invariants]


def pencil_form(data: SpectralData) -> tuple[PolyMatrix, list[tuple[int, int]]]:
    """Return the Kronecker form for data of grade 1, with the shapes of its blocks.

    From the top: a wide block for each right minimal index, xI - J for each finite chain,
    I - xH for each chain at infinity, and a tall block for each left minimal index.
    """
    rows: list[Row] = []
    shapes, width = [], 0
    for block, columns in _blocks(data):
        rows += [{width + j: entry for j, entry in row.items()} for row in block]
        shapes.append((len(block), columns))
        width += columns
    return PolyMatrix(data.ring, rows, width, 1, data.accuracy), shapes


def _blocks(data: SpectralData) -> Iterator[Block]:
    field = data.field
    x, one = field.x, field.one
    for index in data.right_minimal_indices:
        yield [{i: x, i + 1: -one} for i in range(index)], index + 1
    for prime, sequence in data.irreducibles:
        for length in filter(None, reversed(sequence)):
            yield _chain(prime, length, field), length * prime.degree()
    for length in filter(None, reversed(data.infinity)):
        yield [{i: one} | ({i + 1: -x} if i + 1 < length else {}) for i in range(length)], length
    for index in data.left_minimal_indices:
        pairs = (((i - 1, -one), (i, x)) for i in range(index + 1))
        yield [{j: entry for j, entry in pair if 0 <= j < index} for pair in pairs], index


def _chain(prime: Poly, length: int, field: Field) -> list[Row]:
    """Return xI - J, with J a real Jordan block, or companion matrices joined by ones.

    An unbroken line of ones above the diagonal makes one chain, for an inseparable prime too.
    """
    degree, one = prime.degree(), field.one
    size, parts = degree * length, real_parts(prime, field)
    rows = diagonal([field.x] * size)
    for i in range(size - (2 if parts else 1)):
        rows[i][i + (2 if parts else 1)] = -one
    for top in range(0, size, degree):
        cells = [(degree - 1, k, prime[k]) for k in range(degree)]
        if parts:
            cells = [(0, 0, -parts[0]), (0, 1, -parts[1]), (1, 0, parts[1]), (1, 1, -parts[0])]
        for i, j, value in cells:
            if value != 0:
                add_entry(rows[top + i], top + j, one * value)
    return rows


def real_parts(prime: Poly, field: Field) -> tuple[Scalar, Scalar] | None:
    """Return a and b for a prime (x - a)^2 + b^2 over RR, if the field holds b."""
    if field.closure is None or prime.degree() != 2:
        return None
    centre = prime[1] / -2
    terms = field.expand(prime[0] - centre * centre).numerator
    if len(terms) != 1 or any(terms[0][0]) or (root := field.square_root(terms[0][1])) is None:
        return None
    return centre, root
