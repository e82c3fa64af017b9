"""Root vectors of a regular matrix at many primes at once, from one linear system.

With s the last invariant polynomial, w = s P^-1 b is a polynomial vector, and P w = s b. So w is
a root vector of the highest order at each prime that does not divide it.
"""

from dataclasses import replace
from random import Random

from ..analysis.companion import cleared_inverse
from ..analysis.lifting import Lifting, integral
from ..fields import Poly
from ..fields.integral import Order
from ..fields.modular import splits_often
from ..model import PolyMatrix, SpectralData, Vector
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
    identity = field.matrix(size, size, [int(i == j) for i in range(size) for j in range(size)])
    sides = field.matrix(count, size, list(map(field.element, draws)))
    infinite = size * transposed.grade - data.finite_sum
    entries = cleared_inverse(transposed, last, infinite, sides, identity)
    return [tuple(entries[start : start + size]) for start in range(0, len(entries), size)]


def _by_lifting(transposed: PolyMatrix, determinant: Poly, side: list[int]) -> list[Vector]:
    """Return one vector adj(P) b from images modulo primes; none if every point looks singular.

    Making the transpose integral scales entries of the vector, which is undone, and of b.
    """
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
