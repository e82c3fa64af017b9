"""Root vectors of a regular matrix at many primes at once, from one linear system.

With s the last invariant polynomial, w = s P^-1 b is a polynomial vector, and P w = s b. So w is
a root vector of the highest order at each prime that does not divide it.
"""

from collections import deque
from itertools import islice
from random import Random

from ..fields import Field, Poly, Scalar
from ..model import PolyMatrix, SpectralData, Vector
from ..model.matrix import transpose
from ..model.series import from_series, series
from ..progress import track


def resolvent_vectors(
    matrix: PolyMatrix, data: SpectralData, count: int, random: Random
) -> list[Vector]:
    """Return s P^-1 b for that many random b; none if every point is an eigenvalue.

    They come as power series, at infinity or at another point where P is invertible.
    """
    field, degree = matrix.field, matrix.degree
    last = field.product(prime ** sequence[-1] for prime, sequence in data.irreducibles)
    length = last.degree() + (data.rank - 1) * degree - data.finite_sum
    point = None
    if data.finite_sum == data.rank * degree:
        matrix = matrix.map(lambda entry: field.reversal(entry, degree))
        last = field.reversal(last, last.degree())
    elif (point := _spare_point(last, field)) is None:
        return []
    else:
        matrix, last = matrix.map(lambda entry: entry(field.x + point)), last(field.x + point)
    constant, *terms = series(matrix.rows, data.rank, field)
    choices = min(field.order or 19, 19)  # where zero can be spared, it is
    draws = (random.randrange(choices > 3, choices) for _ in range(data.rank * count))
    side = field.matrix(data.rank, count, list(map(field.element, draws)))
    # With the denominators set apart, FLINT has none to clear in each step.
    inverse = constant.inv()
    content = field.content(field.polynomial([c]) for c in inverse.entries())
    inverse *= 1 / content
    last /= field.content([last])
    solution, recent = [], deque(maxlen=degree)  # type: ignore[var-annotated]
    for power in track(range(length + 1), "root vectors"):
        rest = side * last[power]
        for term, earlier in zip(terms, recent, strict=False):
            rest -= term * earlier
        solution.append(inverse * rest * content)
        recent.appendleft(solution[-1])
    rows = from_series(solution[::-1] if point is None else solution, field)
    back: Poly = field.x - (0 if point is None else point)
    return [
        tuple(column[i](back) if i in column else field.zero for i in range(data.rank))
        for column in transpose(rows, count)
    ]


def _spare_point(polynomial: Poly, field: Field) -> Scalar | None:
    points = map(field.element, range(field.order or polynomial.degree() + 1))
    return next((p for p in islice(points, polynomial.degree() + 1) if polynomial(p) != 0), None)
