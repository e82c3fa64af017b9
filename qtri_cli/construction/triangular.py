"""Upper triangular matrices with a given diagonal and given partial multiplicities."""

from collections import Counter
from collections.abc import Collection, Sequence
from heapq import heapify, heappop, heappush
from itertools import compress

from ..fields import Field, Poly
from ..model import Row
from ..model.matrix import add_multiple, diagonal, multiply
from ..progress import track
from .exponents import Placement

Tail = list[tuple[int, int, int]]  # a sparse column of (row, sign, power of the prime)


def local_factor(
    prime: Poly,
    multiplicities: Sequence[int],
    exponents: Sequence[int],
    apart: Collection[int] = (),
) -> list[Row]:
    """Return a matrix with the diagonal prime^exponents and these multiplicities at the prime.

    The pool holds the multiplicities that are left, each with the entries that its column will
    have in the finished rows. A column takes one that equals its exponent e. If there is none, it
    takes the nearest two around e, and puts back their sum less e.
    Exponents that are multiplicities themselves stay out of this: they need no other entry.
    Those in the columns ``apart`` must be such, and are served first.
    """
    matched = Counter(multiplicities) & Counter(exponents)
    pool: dict[int, list[Tail]] = {}
    for order in (Counter(multiplicities) - matched).elements():
        pool.setdefault(order, []).append([])

    matched.subtract(exponents[column] for column in apart)

    def take(order: int) -> Tail:
        tail = pool[order].pop()
        if not pool[order]:
            del pool[order]
        return tail

    rows = diagonal(prime**e for e in exponents)
    for column, wanted in enumerate(exponents):
        if column in apart:
            continue
        if matched[wanted]:
            matched[wanted] -= 1
            continue
        if wanted in pool:
            tail = take(wanted)
        else:
            below = max(order for order in pool if order < wanted)
            above = min(order for order in pool if order > wanted)
            short, long = take(below), take(above)
            tail = [(i, sign, e + wanted - below) for i, sign, e in short] + long
            rest = [(column, 1, below), *((i, -sign, e) for i, sign, e in short)]
            pool.setdefault(below + above - wanted, []).append(rest)
        for i, sign, e in tail:
            rows[i][column] = prime**e * -sign
    return rows


def triangular_matrix(
    placements: Sequence[Placement], size: int, field: Field, apart: Collection[int] = ()
) -> list[Row]:
    """Return the product of the finite primes' local factors, reduced above its diagonal.

    Their determinants are coprime, so the product has the multiplicities of each.
    """
    rows = diagonal([field.one] * size)
    scales: list[list[Poly]] = [[] for _ in range(size)]
    for prime, multiplicities, exponents in track(placements, "local factors"):
        if prime is None:
            continue
        if tuple(sorted(exponents)) != multiplicities:
            rows = multiply(rows, local_factor(prime, multiplicities, exponents, apart))
            continue
        for i in compress(range(size), exponents):
            scales[i].append(prime ** exponents[i])
    reduce_above_diagonal(rows)
    return multiply(rows, diagonal(map(field.product, scales)))


def reduce_above_diagonal(rows: list[Row]) -> None:
    """Make each diagonal entry the highest in degree of its column, by row operations in place."""
    for i in reversed(range(len(rows))):
        row = rows[i]
        queue = [j for j in row if j > i]
        heapify(queue)
        while queue:
            j = heappop(queue)
            if j in row and row[j].degree() >= rows[j][j].degree():
                for new in rows[j].keys() - row.keys():
                    heappush(queue, new)
                add_multiple(row, -(row[j] // rows[j][j]), rows[j])


def infinite_factor(
    multiplicities: Sequence[int],
    deficits: Sequence[int],
    field: Field,
    shifts: Sequence[int],
    apart: Collection[int] = (),
) -> list[Row]:
    """Return a unit upper triangular V that has the multiplicities at infinity.

    That is: with row j reversed at grade deficits[j], V has them at 0. So T V has them too,
    if T's column j has degree grade - deficits[j] and these leading terms are independent.
    No Möbius transformation is needed, and so no spare element of the field.
    Shifts raise that grade for entry (i, j) by shifts[i] - shifts[j], which must be -1 or more.
    """
    last = len(deficits) - 1
    local = local_factor(field.x, multiplicities, deficits[::-1], {last - i for i in apart})
    reduce_above_diagonal(local)
    rows: list[Row] = [{} for _ in deficits]
    for i, row in enumerate(local):
        for j, entry in row.items():
            top, side = last - j, last - i
            rows[top][side] = field.reversal(entry, deficits[top] + shifts[top] - shifts[side])
    return rows
