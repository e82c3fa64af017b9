"""Root vectors of a regular matrix at many primes at once, from one linear system.

With s the last invariant polynomial, w = s P^-1 b is a polynomial vector, and P w = s b. So w is
a root vector of the highest order at each prime that does not divide it.
"""

from dataclasses import replace
from itertools import islice
from random import Random

from ..algebra.series import series
from ..analysis.companion import Recurrence
from ..analysis.lifting import Lifting, integral
from ..fields import Field, Poly, Scalar
from ..fields.integral import Order
from ..fields.modular import splits_often
from ..model import Mobius, PolyMatrix, SpectralData, Vector
from ..progress import announce

LIFTED_FROM = 30  # the size from which many word-size primes beat long fractions


def resolvent_vectors(
    matrix: PolyMatrix, data: SpectralData, count: int, random: Random
) -> list[Vector]:
    """Return s P^-1 b for that many random b; none if every point is an eigenvalue."""
    announce("root vectors")
    field, size = matrix.field, data.rank
    last = field.product(prime ** sequence[-1] for prime, sequence in data.irreducibles)
    choices = min(field.order or 19, 19)  # where zero can be spared, it is
    draws = [random.randrange(choices > 3, choices) for _ in range(size * count)]
    transposed = replace(matrix.transpose(), grade=matrix.degree)
    lifts = size >= LIFTED_FROM and last.degree() == data.finite_sum and splits_often(field)
    if lifts and (found := _by_lifting(transposed, last, draws)):
        return found
    zero, one = field.scalar(0), field.scalar(1)
    detour, grade = Mobius(one, zero, zero, one), last.degree()
    if missing := size * transposed.grade - data.finite_sum:
        if (point := _spare_point(last, field)) is None:
            return []
        detour, grade = Mobius(point, one, one, zero), grade + missing
    recurrence = Recurrence(field, series(detour.of_matrix(transposed).rows, size, field))
    identity = field.matrix(size, size, [int(i == j) for i in range(size) for j in range(size)])
    sides = field.matrix(count, size, list(map(field.element, draws)))
    entries = recurrence.times(detour.of_polynomial(last, grade, field), sides, identity)
    back = detour.inverse()
    entries = [
        p if p.is_zero() else back.of_polynomial(p, grade - transposed.grade, field)
        for p in entries
    ]
    return [tuple(entries[start : start + size]) for start in range(0, len(entries), size)]


def _by_lifting(transposed: PolyMatrix, determinant: Poly, side: list[int]) -> list[Vector]:
    """Scaling a row of the transpose scales that entry of the vector, and a column only b."""
    scales = [1 / Order(transposed.field).content(row.values()) for row in transposed.rows]
    rows = [
        {j: p * c for j, p in row.items()} for row, c in zip(transposed.rows, scales, strict=True)
    ]
    lifting = Lifting(integral(replace(transposed, rows=rows)))
    if not lifting.find_regular_point():
        return []
    identity = [[int(i == j) for j in range(len(side))] for i in range(len(side))]
    (vector,) = lifting.adjugate(determinant, [side], identity)
    return [tuple(entry * c for entry, c in zip(vector, scales, strict=True))]


def _spare_point(polynomial: Poly, field: Field) -> Scalar | None:
    points = map(field.element, range(field.order or polynomial.degree() + 1))
    return next((p for p in islice(points, polynomial.degree() + 1) if polynomial(p) != 0), None)
