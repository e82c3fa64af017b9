"""Moving weight from one row to another, by a congruence that keeps all multiplicities.

Let Q(a) have the column h zero but for its entry in row l. Divide e_h by x - a, and multiply e_l
by the mirror image of that. Then w_h falls by 1 and w_l rises by 1. At a the entry (l, h) stays
a unit with the same Schur complement, and so the multiplicities stay.
"""

from collections.abc import Iterator
from itertools import chain, islice, product
from typing import TypeAlias

from ...fields import Scalar
from .weighted import Weighted

POINTS = 8  # at which a move is sought
FACTORS = 4  # a polynomial of degree 3 or less cannot vanish at all of so many

Vector: TypeAlias = dict[int, Scalar]  # its nonzero entries


def level_weights(matrix: Weighted) -> bool:
    """Bring all weights to 0, and say whether moves were found for that."""
    points = list(matrix.field.first_elements(POINTS))
    last = -1, -1
    while any(matrix.weights):
        values = (_Value(matrix, point) for point in points)
        found = next(((v, move) for v in values for move in v.moves(*last)), None)
        if found is None:
            return False
        value, (vector, high, low) = found
        _move(matrix, value.point, vector, high, low)
        last = high, low
    return True


def _move(matrix: Weighted, point: Scalar, vector: Vector, high: int, low: int) -> None:
    field = matrix.field
    linear = field.x - point
    mirrored = matrix.star(linear)
    for j in vector.keys() - {high}:
        matrix.add(high, field.polynomial([vector[j] / vector[high]]), j)
    column = _Value(matrix, point).times({high: field.scalar(1)})
    pivot = column[low]
    for j in sorted(column.keys() - {high, low}):
        matrix.add(j, matrix.star(field.polynomial([-column[j] / pivot])), low)
    corner = matrix.rows[high].get(high, field.zero)  # must get both factors
    if mirrored(point) == 0:
        excess = (corner // mirrored)(point) / 2
    else:
        excess = corner(point) / mirrored(point)
    matrix.add(high, linear * matrix.conjugate(-excess / pivot), low)
    matrix.multiply(low, mirrored)
    matrix.divide(high, linear)
    matrix.weights[high] -= 1
    matrix.weights[low] += 1


class _Value:
    """The constant matrix Q(a), and the search for a vector that allows a move at a."""

    def __init__(self, matrix: Weighted, point: Scalar) -> None:
        self.matrix, self.point, self.field = matrix, point, matrix.field
        self.fixed = matrix.star(self.field.x - point)(point) == 0
        self.columns: dict[int, Vector] = {}
        self.factors = list(self.field.first_elements(FACTORS))

    def column(self, j: int) -> Vector:
        if j not in self.columns:
            values = ((i, self.matrix.rows[i][j](self.point)) for i in self.matrix.rows[j])
            self.columns[j] = {i: value for i, value in values if value != 0}
        return self.columns[j]

    def times(self, vector: Vector) -> Vector:
        return _combination(*((factor, self.column(j)) for j, factor in vector.items()))

    def form(self, left: Vector, right: Vector) -> Scalar:
        image = self.times(right)
        terms = (self.matrix.conjugate(v) * image[i] for i, v in left.items() if i in image)
        return sum(terms, self.field.scalar(0))

    def moves(self, last_high: int, last_low: int) -> Iterator[tuple[Vector, int, int]]:
        """Yield a vector v, its row of highest weight, and the row of lowest weight in Q(a) v.

        The first weight is positive and the second negative, so both come nearer to 0.
        """
        weights, rows = self.matrix.weights, self.matrix.rows
        negative = [i for i, w in enumerate(weights) if w < 0 and self.column(i)]
        positive = [i for i, w in enumerate(weights) if w > 0]
        # A pair of rows is finished before the next, and planes are last: their steps only add.
        for low in sorted(negative, key=lambda i: (i != last_low, i not in rows[i])):
            high = min(positive, key=lambda i: (i not in self.column(low), len(rows[i])))
            high = last_high if low == last_low and last_high in positive else high
            for vector in self._candidates(high, low):
                if image := self.times(vector):
                    top = max(vector, key=lambda i: (weights[i], i == high))
                    bottom = min(image, key=lambda i: (weights[i], i != low))
                    if weights[top] > 0 > weights[bottom]:
                        yield vector, top, bottom

    def _candidates(self, high: int, low: int) -> Iterator[Vector]:
        """At a point that is its own mirror image, only isotropic vectors will do."""
        near = min(self.column(low), key=lambda i: i != high)
        if not self.fixed:
            yield from (
                _combination((1, {high: self.factors[1]}), (t, {near: 1})) for t in self.factors
            )
            return
        for isotropic in islice(self._isotropic(high, low), FACTORS):
            yield isotropic
            yield from self._more_isotropic(isotropic, high, near)
            for other in islice(self._more_isotropic(isotropic, low, near), FACTORS):
                yield from self._more_isotropic(other, high, near)

    def _isotropic(self, high: int, low: int) -> Iterator[Vector]:
        """Yield short vectors u with u* Q(a) u = 0 and Q(a) u nonzero, near these rows first."""
        one, size = self.factors[1], len(self.matrix.rows)
        singles = ({i: one} for i in chain([low], self.column(low)))
        pairs = (
            {i: one, j: t}
            for i in chain([high], range(size))
            for j in chain([low], range(i))
            for t in self.factors[1:]
            if i != j
        )
        vectors = chain(singles, islice(pairs, 1), ({i: one} for i in range(size)), pairs)
        return (u for u in vectors if self.form(u, u) == 0 and self.times(u))

    def _more_isotropic(self, isotropic: Vector, start: int, near: int) -> Iterator[Vector]:
        """Yield r + c u, which is isotropic for one c, for vectors r that do not annul u."""
        one, facing = self.factors[1], min(self.times(isotropic))
        for s, t in product(self.factors, repeat=2):
            base = _combination((one, {start: one}), (s, {facing: one}), (t, {near: one}))
            if (pairing := self.form(base, isotropic)) != 0:
                yield _combination((one, base), (-self.form(base, base) / (pairing * 2), isotropic))


def _combination(*terms: tuple[Scalar, Vector]) -> Vector:
    total: Vector = {}
    for factor, vector in terms:
        for i, value in vector.items():
            total[i] = total[i] + value * factor if i in total else value * factor
    return {i: value for i, value in total.items() if value != 0}
