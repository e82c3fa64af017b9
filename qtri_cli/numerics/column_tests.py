"""The tests of a large matrix's rounded vectors and maps, in arrays of integers.

They can only pass a claim. What they do not pass is judged entry by entry, in balls.
"""

from collections.abc import Sequence
from random import Random

import numpy as np

from ..fields import Field, Point, Poly, Rational
from ..model import Maps, PolyMatrix
from ..model.eigenvalues import square
from ..model.matrix import transpose
from .columns import Column, UnfitError, columns_of, combination, images, logarithm, shortened
from .residuals import residual_of_columns

_SHARE = np.log10(0.75)  # of the allowance; the rest is for z, short numbers and doubles


def rows_vanish(
    matrix: PolyMatrix,
    modes: Sequence[tuple[Column, Column | None, Point, Point]],
    relative: Rational,
) -> list[bool]:
    """Say for each vector w, node and nonzero z whether each row of P(z) w(node) is small.

    Small means below that fraction of the sum of the moduli of the row's terms. That still holds
    if z moves by a tenth of the fraction, divided by the degree. After w stands P w, if that is
    known and z is the node.
    """
    size, given = matrix.columns, columns_of(matrix)
    logs = np.full((matrix.degree + 1, size, size), -np.inf)
    for j, column in enumerate(given):
        logs[: column.length, :, j] = column.logs
    powers, rows, places = np.nonzero(logs > -np.inf)
    logs, least = logs[powers, rows, places], logarithm(relative)
    vectors = [
        shortened(w.at(node), 3 - least) if not own else w.at(node) for w, own, node, _ in modes
    ]
    unknown = [vector for vector, mode in zip(vectors, modes, strict=True) if not mode[1]]
    products, verdicts = iter(images(given, unknown) if unknown else ()), []
    for vector, (_, own, _, point) in zip(vectors, modes, strict=True):
        terms = logs + powers * logarithm(square(point)) / 2 + vector.logs[0, places]
        tops = np.full(size, -1e300)
        np.maximum.at(tops, rows, terms)
        with np.errstate(all="ignore"):
            sums = np.log10(np.bincount(rows, 10 ** (terms - tops[rows]), size)) + tops
        small = (own or next(products)).at(point).logs[0] <= sums + least + _SHARE
        verdicts.append(bool(small.all() and vector.terms.any()))
    return verdicts


class MapColumns:
    """The columns of N, M, P N and P N - M Q. Raises UnfitError if the entries do not suit."""

    def __init__(self, maps: Maps, target: PolyMatrix) -> None:
        field, size = target.field, target.columns
        self.source, self.right, self.left, self.target = map(columns_of, (*maps[:3], target))
        self.divisor, self.images = transpose(target.rows, size), images(self.source, self.right)
        self.difference = [
            combination(
                [
                    (field.coordinates(field.one), image),
                    *((field.coordinates(-q), self.left[k]) for k, q in own.items()),
                ],
                size,
            )
            for image, own in zip(self.images, self.divisor, strict=True)
        ]
        if not self._is_confirmed(maps, target):
            raise UnfitError

    def _is_confirmed(self, maps: Maps, target: PolyMatrix) -> bool:
        """The maker of large maps uses these arrays too. So polynomials test the difference.

        This is Freivalds' test: both sides are multiplied by a random row.
        """
        field, size, random = target.field, target.columns, Random(0)
        weights = [random.getrandbits(28) + 1 for _ in range(size)]
        row = [field.polynomial([weight]) for weight in weights]
        first, second = (
            _times(_times(row, a, field), b, field)
            for a, b in ((maps.source, maps.right), (maps.left, target))
        )
        own = np.array(weights, object)[:, None]
        sums = (Column(c.terms @ own, c.denominator).entries(field)[0] for c in self.difference)
        return all(a - b == c for a, b, c in zip(first, second, sums, strict=True))

    def residual(self) -> Rational:
        return residual_of_columns(self.source, self.right, self.difference)

    def is_quotient(self, powers: Sequence[slice], relative: Rational) -> bool:
        """Say whether at these powers the difference is that small beside a term of M Q."""
        for j, (column, own) in enumerate(zip(self.difference, self.divisor, strict=True)):
            largest = np.full(column.logs.shape, -np.inf)
            for k in own:
                logs = self.left[k].logs
                for power, size in enumerate(self.target[j].logs[:, k]):
                    if size > -np.inf:
                        span = largest[power : power + len(logs)]
                        np.maximum(span, logs + size, out=span)
            if not (column.logs <= largest + logarithm(relative) + _SHARE)[powers[j]].all():
                return False
        return True


def _times(row: Sequence[Poly], matrix: PolyMatrix, field: Field) -> list[Poly]:
    total = [field.zero] * matrix.columns
    for factor, own in zip(row, matrix.rows, strict=True):
        for j, entry in own.items():
            total[j] = total[j] + factor * entry
    return total
