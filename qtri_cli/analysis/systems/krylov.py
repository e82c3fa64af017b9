"""The space that the rows C, CA, CA^2, ... span. The outputs show the state only through it.

Ranks only drop modulo a prime. So full rank there is a proof, and so is a space of the same
dimension over QQ that holds C and is invariant under A.
"""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import pairwise
from typing import NamedTuple

from ...algebra.constants import constant_of, echelon, is_zero, stacked, submatrix
from ...fields import ConstantMatrix, Field, Rational
from ...fields.modular import Place, has_places, places, short_fraction
from ...model import PolyMatrix
from ...progress import announce


class Krylov(NamedTuple):
    basis: ConstantMatrix | None  # in reduced echelon form; None for the whole space
    pivots: Sequence[int]
    ranks: Sequence[int]  # of C, of [C; CA], and so on while they grow; perhaps modulo a prime


def krylov_space(a: PolyMatrix, c: PolyMatrix) -> Krylov:
    """Return the exact space, for constant matrices over any field."""
    field = a.field
    if has_places(field):
        images = _images(a, c)
        first = next(images)
        if first[1].basis is None:
            return first[1]
        if not field.generators:
            return _lifted(constant_of(a), constant_of(c), field, first, images)
    return direct_space(constant_of(a), constant_of(c), field)


def direct_space(a: ConstantMatrix, c: ConstantMatrix, field: Field) -> Krylov:
    """Return the space by elimination in the field itself, on twice as many rows each time."""
    size, height, blocks = a.nrows(), c.nrows(), [c]
    wanted = -(-size // height)
    while True:
        while len(blocks) < wanted:
            blocks.append(blocks[-1] * a)
        rows = stacked(field, blocks)
        independent = echelon(rows.transpose())[1]
        if len(independent) == size or max(independent, default=-1) < rows.nrows() - height:
            break
        wanted = min(2 * wanted, size + 1)
    ranks = sorted({bisect_left(independent, (k + 1) * height) for k in range(len(blocks))} - {0})
    if len(independent) == size:
        return Krylov(None, range(size), ranks)
    reduced, pivots = echelon(rows)
    return Krylov(submatrix(field, reduced, range(len(pivots))), pivots, ranks)


def _images(a: PolyMatrix, c: PolyMatrix) -> Iterator[tuple[Place, Krylov]]:
    for done, place in enumerate(places(a.field)):
        announce("Krylov space", done)
        with suppress(ZeroDivisionError):
            own_a, own_c = (constant_of(m, place.residues, place.image) for m in (a, c))
            yield place, direct_space(own_a, own_c, place.residues)


def _lifted(
    a: ConstantMatrix,
    c: ConstantMatrix,
    field: Field,
    first: tuple[Place, Krylov],
    images: Iterator[tuple[Place, Krylov]],
) -> Krylov:
    """Join images until their fractions give a space that holds C and is invariant.

    An unlucky prime has fewer pivots, or later ones.
    """

    def merit(space: Krylov) -> tuple[int, int]:
        return len(space.pivots), -sum(space.pivots)

    (place, image), best, modulus, residues, count = first, first[1], 1, list[int](), 0
    while image.basis is not None:
        if merit(image) > merit(best):
            best, modulus, residues, count = image, 1, [], 0
        if merit(image) == merit(best):
            new, inverse = list(map(int, image.basis.entries())), pow(modulus, -1, place.prime)
            pairs = zip(residues or [0] * len(new), new, strict=True)
            residues = [old + modulus * ((own - old) * inverse % place.prime) for old, own in pairs]
            modulus, count = modulus * place.prime, count + 1
            if count.bit_count() == 1 and (entries := _fractions(residues, modulus)) is not None:
                basis = field.matrix(len(best.pivots), a.nrows(), entries)
                rows = stacked(field, [c, basis * a])
                if is_zero(submatrix(field, rows, None, best.pivots) * basis - rows):
                    return best._replace(basis=basis)
        place, image = next(images)
    return image


def _fractions(residues: Sequence[int], modulus: int) -> list[Rational] | None:
    found = {}
    for residue in set(residues):
        if (value := short_fraction(residue, modulus)) is None:
            return None
        found[residue] = value
    return [found[residue] for residue in residues]


def doubtful_steps(space: Krylov, height: int) -> list[int]:
    """Return the places in ``ranks`` whose value could be too low, if it is that modulo a prime.

    No step adds more than the one before it did, and the last rank is proved.
    """
    gains = [height, *(new - old for old, new in pairwise([0, *space.ranks]))]
    return [k for k in range(len(space.ranks) - 1) if gains[k + 1] < gains[k]]


def has_exact_ranks(space: Krylov, a: PolyMatrix, c: PolyMatrix) -> bool:
    field, steps = a.field, doubtful_steps(space, len(c.rows))
    if not steps or not has_places(field):
        return True
    matrix, blocks = constant_of(a), [constant_of(c)]
    while len(blocks) <= steps[-1]:
        blocks.append(blocks[-1] * matrix)
    return all(stacked(field, blocks[: k + 1]).rank() == space.ranks[k] for k in steps)


def indices_of(space: Krylov) -> tuple[int, ...]:
    """Return the nonzero observability indices: the partition conjugate to the gains in rank."""
    gains = [new - old for old, new in pairwise([0, *space.ranks])]
    return tuple(sum(gain > k for gain in gains) for k in reversed(range(max(gains, default=0))))
