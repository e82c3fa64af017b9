"""Row reduction of large dense matrices, ahead of the general algorithms in ``row_forms``.

A row of width n is packed into one polynomial, with the term x^k of column j at the power k n + j.
Then its leading term is its pivot's, and a row operation is three calls into FLINT.
"""

from collections.abc import Sequence
from contextlib import suppress
from itertools import chain, zip_longest
from typing import NamedTuple

from ..fields import Field, Poly, Rational, Scalar
from ..fields.modular import places, short_fraction
from ..model.matrix import PolyMatrix, Row, degree_of, sparse
from ..progress import track
from .popov import popov

LEAST_TERMS = 500  # a smaller matrix gains nothing
_MARGIN = 2**20  # by which a fraction must be shorter than chance would make it
_MAX_PRIMES = 400


class Step(NamedTuple):
    """Subtract factor * x^power times the other row from the target."""

    target: int
    factor: Scalar
    power: int
    other: int


def is_dense(matrix: PolyMatrix) -> bool:
    """Say whether the matrix is large, and packing would make it at most four times longer."""
    terms = sum(entry.degree() + 1 for entry in matrix.nonzero_entries())
    room = matrix.columns * sum(degree_of([row]) + 1 for row in matrix.rows)
    return terms >= LEAST_TERMS and 4 * terms >= room


def _packed(row: Row, width: int, field: Field) -> Poly:
    columns = (row[j].coeffs() if j in row else () for j in range(width))
    return field.polynomial(list(chain.from_iterable(zip_longest(*columns, fillvalue=0))))


def _unpacked(values: Sequence[Scalar], width: int, field: Field) -> Row:
    return sparse(field.polynomial(values[j::width]) for j in range(width))


def weak_popov_with_steps(matrix: PolyMatrix) -> tuple[PolyMatrix, list[Step]]:
    """Return a matrix whose pivots lie in distinct columns, and the steps that lead to it."""
    field, width = matrix.field, matrix.columns
    rows = [_packed(row, width, field) for row in matrix.rows]
    steps = _reduce(rows, width)
    reduced = [_unpacked(row.coeffs(), width, field) for row in rows]
    return PolyMatrix.of_least_grade(matrix.ring, reduced, width), steps


def _reduce(rows: list[Poly], width: int) -> list[Step]:
    holders: dict[int, int] = {}  # the row that has its pivot in each column
    steps = []
    for i in track(sorted(range(len(rows)), key=lambda i: rows[i].degree()), "row operations"):
        while (top := rows[i].degree()) >= 0 and (k := holders.setdefault(top % width, i)) != i:
            if (low := rows[k].degree()) > top:
                holders[top % width], i, k, top, low = i, k, i, low, top
            factor = rows[i][top] / rows[k][low]
            multiple = rows[k] * factor
            rows[i] -= multiple.left_shift(top - low) if top > low else multiple
            steps.append(Step(i, factor, (top - low) // width, k))
    return steps


def likely_popov(matrix: PolyMatrix) -> PolyMatrix | None:
    """Propose the Popov form over QQ from its images modulo primes. The caller must confirm it.

    Over QQ itself the numbers on the way can be far longer than those of the form.
    """
    field, width = matrix.field, matrix.columns
    packed = [_packed(row, width, field) for row in matrix.rows]
    residues: list[list[int]] = []
    modulus = 1
    for _, place in zip(range(_MAX_PRIMES), places(field), strict=False):
        with suppress(ZeroDivisionError):
            images = _popov_images([place.image(row) for row in packed], width, place.residues)
            if modulus == 1:
                residues = [[0] * len(image) for image in images]
            if list(map(len, images)) != list(map(len, residues)):  # some prime was unlucky
                return None
            prime, inverse = place.prime, pow(modulus, -1, place.prime)
            for own, image in zip(residues, images, strict=True):
                pairs = zip(own, image, strict=True)
                own[:] = [old + modulus * ((new - old) * inverse % prime) for old, new in pairs]
            modulus *= prime
            if (values := _fractions(residues, modulus)) is not None:
                rows = [_unpacked(own, width, field) for own in values]
                rows += [{} for _ in matrix.rows[len(rows) :]]
                return PolyMatrix.of_least_grade(matrix.ring, rows, width)
    return None


def _popov_images(rows: list[Poly], width: int, field: Field) -> list[list[int]]:
    _reduce(rows, width)
    basis, _ = popov([_unpacked(row.coeffs(), width, field) for row in rows], range(width))
    return [list(map(int, _packed(basis[j], width, field).coeffs())) for j in sorted(basis)]


def _fractions(residues: list[list[int]], modulus: int) -> list[list[Rational]] | None:
    """Return short fractions with these residues. They mostly share one denominator."""
    rows, denominator = list[list[Rational]](), 1
    for own in residues:
        rows.append([])
        for residue in own:
            if (value := short_fraction(residue * denominator % modulus, modulus)) is None:
                return None
            rows[-1].append(value / denominator)
            denominator *= int(value.q)
            if max(abs(int(value.p)), denominator) ** 2 * _MARGIN > modulus:
                return None
    return rows
