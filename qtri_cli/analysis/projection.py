"""Multiplicities of a regular matrix from the poles of L P^-1 R, for random constant L and R.

The orders of the poles belong to a quotient of a submodule of P's cokernel. If they add up to the
prime's exponent in the determinant, that is the whole. L needs a row for each Jordan chain, and
one projection serves all primes, however long they are.
"""

from dataclasses import replace
from random import Random

from ..fields import Poly, remove_factor
from ..fields.modular import has_places
from ..model import PolyMatrix
from .bareiss import multiplicities_by_minors
from .companion import cleared_inverse
from .images import image_at_root, rank_at
from .lifting import Lifting, integral

CHOICES = 199  # for each entry of L and R


def projected_adjugate(matrix: PolyMatrix, determinant: Poly, count: int) -> list[list[Poly]]:
    """Return L adj(P) R of that size up to a constant; nothing if all points look singular."""
    field, size, random = matrix.field, matrix.columns, Random(count)
    choices = min(field.order or CHOICES, CHOICES)
    left, right = (
        [[random.randrange(choices) for _ in range(size)] for _ in range(count)] for _ in range(2)
    )
    if has_places(field):
        lifting = Lifting(integral(matrix))
        return lifting.adjugate(determinant, left, right) if lifting.find_regular_point() else []
    rows, columns = (
        field.matrix(count, size, [field.element(k) for line in lines for k in line])
        for lines in (left, right)
    )
    infinite = size * matrix.degree - determinant.degree()
    tight = replace(matrix, grade=matrix.degree)
    flat = cleared_inverse(tight, determinant, infinite, rows, columns.transpose())
    return [flat[k : k + count] for k in range(0, len(flat), count)]


def multiplicities_by_projection(
    projection: PolyMatrix, prime: Poly, total: int
) -> list[int] | None:
    """Return the nonzero multiplicities, or None if the projection misses a part of them."""
    split = [{j: remove_factor(p, prime) for j, p in row.items()} for row in projection.rows]
    least = min((v for row in split for v, _ in row.values()), default=total)
    rows = [{j: u * prime ** (v - least) for j, (v, u) in row.items()} for row in split]
    rest = PolyMatrix.of_least_grade(projection.ring, rows, len(rows))
    even = has_places(rest.field) and rank_at(*image_at_root(rest, prime)) == len(rows)
    orders = [0] * len(rows) if even else multiplicities_by_minors(rest, prime)
    found = [total - least - v for v in orders if least + v < total]
    return found if sum(found) == total else None
