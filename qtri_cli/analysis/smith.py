"""The Smith form with its transforming matrices, from alternating Hermite forms.

Each Hermite form comes from weak Popov forms on fewer and fewer columns, which keeps degrees
and coefficients far below those of Euclid's algorithm on the entries.
"""

from collections.abc import Sequence

from ..algebra.popov import popov, weak_popov
from ..fields import Field, Poly
from ..model import PolyMatrix, Row, Transforms
from ..model.matrix import add_multiple, diagonal, multiply, transpose
from ..progress import track


def smith_transforms(matrix: PolyMatrix) -> Transforms:
    """Return unimodular U and V with U P V the Smith form of P, for any shape and rank."""
    left, _, right = _decompose(matrix)
    return _transforms(left, matrix, right)


def equivalence(source: PolyMatrix, target: PolyMatrix) -> Transforms:
    """Return unimodular U and V with U source V = target, for matrices of one Smith form.

    From L Q R = S follow L^-1 = Q R S^-1 and R^-1 = S^-1 L Q, so nothing is inverted unless
    S is singular.
    """
    (left, _, right), (target_left, smith, target_right) = _decompose(source), _decompose(target)
    if target.shape != (len(smith), len(smith)):
        undo_left, undo_right = (
            _hermite(side, diagonal([target.field.one] * len(side)), len(side))[1]
            for side in (target_left, target_right)
        )
    else:
        qr, lq = multiply(target.rows, target_right), multiply(target_left, target.rows)
        undo_left = [{j: p // smith[j] for j, p in row.items()} for row in qr]
        undo_right = [{j: p // smith[i] for j, p in row.items()} for i, row in enumerate(lq)]
    return _transforms(multiply(undo_left, left), source, multiply(right, undo_right))


def _transforms(left: list[Row], source: PolyMatrix, right: list[Row]) -> Transforms:
    first, second = (
        PolyMatrix.of_least_grade(source.ring, rows, len(rows)) for rows in (left, right)
    )
    return Transforms(first, source, second)


def _decompose(matrix: PolyMatrix) -> tuple[list[Row], list[Poly], list[Row]]:
    """Return U, the invariant polynomials, and V."""
    field, (height, width) = matrix.field, matrix.shape
    rows = list(matrix.rows)
    left, right = diagonal([field.one] * height), diagonal([field.one] * width)  # right: transposed
    while True:
        rows, left = _hermite(rows, left, width)
        columns, right = _hermite(transpose(rows, width), right, height)
        rows = transpose(columns, height)
        if all(row.keys() <= {i} for i, row in enumerate(rows)):
            break
    entries = [row[i] for i, row in enumerate(rows) if row]
    _make_chain(entries, left, right, field)
    return left, entries, transpose(right, width)


def _hermite(
    rows: Sequence[Row], carried: Sequence[Row], width: int
) -> tuple[list[Row], list[Row]]:
    """Return the reduced echelon form, and ``carried`` under the same row operations."""
    joined = [
        row | {width + j: p for j, p in extra.items()}
        for row, extra in zip(rows, carried, strict=True)
    ]
    basis, kernel = weak_popov(joined, range(width))
    echelon: dict[int, Row] = {}
    for column in track(range(width - 1, -1, -1), "transforms"):
        # Dropping a column lowers the rank by one at most; the row that vanishes starts there.
        basis, vanished = weak_popov(basis.values(), range(column))
        for row in vanished:
            scale = 1 / row[column].leading_coefficient()
            row.update({j: entry * scale for j, entry in row.items()})
            for later in reversed(echelon):
                if later in row:
                    add_multiple(row, -(row[later] // echelon[later][later]), echelon[later])
            echelon[column] = row
    null_space, _ = popov(kernel, range(width, width + len(rows)))
    ordered = [*reversed(echelon.values()), *null_space.values()]
    return (
        [{j: p for j, p in row.items() if j < width} for row in ordered],
        [{j - width: p for j, p in row.items() if j >= width} for row in ordered],
    )


def _make_chain(entries: list[Poly], left: list[Row], right: list[Row], field: Field) -> None:
    """Replace pairs of diagonal entries by their gcd and lcm until each divides the next."""
    for i in range(len(entries)):
        for j in range(i + 1, len(entries)):
            a, b = entries[i], entries[j]
            if (b % a).is_zero():
                continue
            common, s, t = a.xgcd(b)
            u, v = a // common, b // common
            entries[i], entries[j] = common, u * b
            left[i], left[j] = _mix(left[i], left[j], [(s, t), (-v, u)])
            right[i], right[j] = _mix(right[i], right[j], [(field.one, field.one), (-t * v, s * u)])


def _mix(first: Row, second: Row, weights: Sequence[tuple[Poly, Poly]]) -> list[Row]:
    return multiply([dict(enumerate(pair)) for pair in weights], [first, second])
