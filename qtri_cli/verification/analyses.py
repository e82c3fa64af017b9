"""Testing an analysis by the definitions, with none of its methods.

The determinant and the index sum are always tested. Jordan chains, the rank and minimal indices
are tested by counting solutions, the cheapest counts first, for a small part of the time that
the matrix takes to read. That covers all of them in a small matrix.
"""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import cache, partial
from typing import Any, NamedTuple

from ..errors import excerpt
from ..fields import Field, Poly
from ..fields.modular import has_places, places
from ..model import Irreducible, PolyMatrix, Report, Row, SpectralData
from ..model.matrix import transpose
from .determinants import determinant_modulo, diagonal_blocks
from .realizability import realizability_checks
from .residues import FRESH_PRIMES, Reduction, holds, power, proportional

LEAST_BUDGET = 1000  # operations on polynomials, of about a microsecond
SHORT_PRIMES, SHORT_DEGREE = 6, 12  # so many irreducibles, up to this degree, are tested


def analysis_fault(matrix: PolyMatrix, data: SpectralData) -> str | None:
    """Return why the data is not that of the matrix, or None if no test finds a fault."""
    tested = partial(holds, data.field, data.index_sum)
    if data.regular and not tested(partial(_has_determinant, matrix, data)):
        return "the determinant at a fresh point is not the product of the elementary divisors"
    return chains_fault(matrix, data, data.irreducibles)


def enclosing_fault(matrix: PolyMatrix, data: SpectralData) -> str | None:
    """The same for data from discs, whose determinant can be tested only in doubles."""
    from ..numerics.products import product_misses

    if point := product_misses(matrix, data.enclosures):
        return f"the determinant near {point:.3g} is not the product over the eigenvalues"
    exact = {str(e.prime) for e in data.enclosures if e.decimal is None}
    return chains_fault(matrix, data, [i for i in data.irreducibles if str(i.polynomial) in exact])


def chains_fault(
    matrix: PolyMatrix, data: SpectralData, irreducibles: Sequence[Irreducible]
) -> str | None:
    """Test the index sum, and the structure at infinity and at some exact irreducibles."""
    tested = partial(holds, data.field, data.index_sum)
    if failures := Report(tuple(realizability_checks(data, matrix.degree))).failures():
        return failures
    short = [p for p, _ in irreducibles if 1 < p.degree() <= SHORT_DEGREE]
    for prime in short[:SHORT_PRIMES]:
        if _shows_a_factor(prime, data.field):
            return f"{excerpt(data.ring.text(prime))} is not irreducible"
    entries = sum(map(len, matrix.rows))
    budget = LEAST_BUDGET + entries * (matrix.degree + 1) // 6

    @cache
    def image(reduction_image: Callable[[Poly], Poly]) -> list[Row]:
        return [{j: reduction_image(p) for j, p in row.items()} for row in matrix.rows]

    def agrees(count: _Count, reduction: Reduction) -> bool | None:
        found = count.find(image(reduction.image), reduction)
        return None if found > count.expected else found == count.expected  # ranks only drop

    for count in sorted(_counts(matrix, data, irreducibles), key=lambda count: count.length):
        budget -= entries * count.length + len(matrix.rows) * matrix.columns * count.length**2 // 8
        if budget < 0:
            break
        if not tested(partial(agrees, count)):
            return f"a count of solutions contradicts {count.claim()}"
    return None


def _has_determinant(matrix: PolyMatrix, data: SpectralData, reduction: Reduction) -> bool | None:
    field, image, moduli = reduction
    if (blocks := diagonal_blocks(matrix.rows)) is None:
        return False
    blocks = [[{j: image(p) for j, p in row.items()} for row in block] for block in blocks]
    factors, pairs = [(image(p), sum(m)) for p, m in data.irreducibles], []
    for modulus in moduli:
        found = claimed = field.one
        for block in blocks:
            value = determinant_modulo(block, modulus, field) if block[1:] else block[0][0]
            found = found * value % modulus
        for prime, exponent in factors:
            claimed = claimed * power(prime % modulus, exponent, modulus) % modulus
        pairs.append((found, claimed))
    return proportional(pairs, reduction)


def _shows_a_factor(prime: Poly, field: Field) -> bool:
    """Seek any factor over a finite field, by Ben-Or's test; else a short rational root."""
    if field.order:
        frobenius = field.x
        for _ in range(prime.degree() // 2 if field.order < 2**64 else 0):
            frobenius = power(frobenius, field.order, prime)
            if prime.gcd(frobenius - field.x).degree() > 0:
                return True
    elif has_places(field):
        place = next(places(field, FRESH_PRIMES[0]))
        with suppress(ZeroDivisionError):
            image: Any = place.image(prime)
            guesses = (place.preimage(place.residues.x - root) for root, _ in image.roots())
            return any(guess is not None and (prime % guess).is_zero() for guess in guesses)
    return False


class _Count(NamedTuple):
    """The dimension that the data gives to a space of polynomial vectors."""

    claim: Callable[[], str]
    length: int  # the coefficients in each entry of an equation
    expected: int
    find: Callable[[Sequence[Row], Reduction], int]


def _counts(
    matrix: PolyMatrix, data: SpectralData, irreducibles: Sequence[Irreducible]
) -> Iterator[_Count]:
    """Yield counts that together fix the rank, the Jordan chains and the minimal indices.

    Modulo p^k, the solutions of P v = 0 have dimension deg(p) times the sum of min(m, k) over the
    multiplicities m, where each column beyond the rank counts as an endless chain. The null
    vectors of degree below k have as dimension the sum of k - e over the minimal indices e < k.
    """
    (height, width), grade = matrix.shape, matrix.grade

    def local(prime: Poly | None, k: int, rows: Sequence[Row], reduction: Reduction) -> int:
        field = reduction.field
        if prime is None:
            rows = [{j: field.reversal(p, grade) for j, p in row.items()} for row in rows]
        modulus = (field.x if prime is None else reduction.image(prime)) ** k
        return _nullity(rows, width, modulus.degree(), modulus, field)

    def chains_at(prime: Poly | None) -> str:
        place = "infinity" if prime is None else excerpt(data.ring.text(prime))
        return f"the multiplicities at {place}"

    def null_vectors(side: str, k: int, rows: Sequence[Row], reduction: Reduction) -> int:
        field = reduction.field
        rows, columns = (rows, width) if side == "right" else (transpose(rows, width), height)
        return _nullity(rows, columns, k, field.x.left_shift(k + grade - 1), field)

    for prime, sequence in [*irreducibles, (None, data.infinity)]:
        degree = 1 if prime is None else prime.degree()
        # In a regular matrix the determinant gives the sum, and so the longest chain.
        known = data.regular and (sum(sequence) < 2 or data.rank < 2)
        depth = 0 if known else max(sequence[: -1 if data.regular else None], default=0) + 1
        for k in range(1, min(depth, LEAST_BUDGET // width + 1) + 1):
            total = k * (width - data.rank) + sum(min(m, k) for m in sequence)
            find = partial(local, prime, k)
            yield _Count(partial(chains_at, prime), degree * k, degree * total, find)
    for side, indices in (
        ("left", data.left_minimal_indices),
        ("right", data.right_minimal_indices),
    ):
        for k in () if data.regular else range(1, max(indices, default=0) + 2):
            claim = partial("the rank or the {} minimal indices".format, side)
            total = sum(k - index for index in indices if index < k)
            yield _Count(claim, k + grade, total, partial(null_vectors, side, k))


def _nullity(rows: Sequence[Row], columns: int, length: int, modulus: Poly, field: Field) -> int:
    """Return the dimension of the vectors of degree below the length that solve P v = 0."""
    degree = modulus.degree()
    width = len(rows) * degree
    cells = [0] * (columns * length * width)
    for i, row in enumerate(rows):
        for j, entry in row.items():
            for k in range(length):
                values = (entry.left_shift(k) % modulus).coeffs()
                start = (j * length + k) * width + i * degree
                cells[start : start + len(values)] = values
    return columns * length - field.matrix(columns * length, width, cells).rank()
