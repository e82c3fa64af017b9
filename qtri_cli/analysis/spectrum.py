"""From a matrix to its complete spectral data. No step is shared with the construction."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from ..cores import mapped
from ..fields import Poly
from ..model import PolyMatrix, SpectralData, padded
from ..progress import track
from .regular import BlockForm
from .skeleton import Pairs, Skeleton
from .structure import direct_summands


def spectral_data(matrix: PolyMatrix, known: Iterable[Poly] = ()) -> SpectralData:
    """Return the exact data over the field of the coefficients, for any shape and rank.

    ``known`` lists monic polynomials already proved irreducible; they only spare factoring.
    """
    field, known = matrix.field.subfield(matrix.nonzero_entries()), list(known)
    if field is not matrix.field:
        return spectral_data(matrix.over(field)).over(matrix.field)
    if (whole := _regular(matrix, known)) is not None:
        return _direct_sum(matrix, [whole])
    parts = direct_summands(matrix)
    retry = not parts or parts[0].shape != matrix.shape
    found = [(_regular(part, known) if retry else None) or _singular(part, known) for part in parts]
    return _direct_sum(matrix, found)


def _regular(matrix: PolyMatrix, known: Sequence[Poly]) -> tuple[Skeleton, Pairs] | None:
    if len(matrix.rows) != matrix.columns or (blocks := BlockForm.of(matrix)) is None:
        return None
    primes = blocks.primes(known)
    if len(blocks.spans) > 1:
        found = mapped(lambda pair: blocks.at_prime(*pair), primes, "multiplicities")
    else:  # the primes of one block share their work, and that is spread over the cores itself
        found = [blocks.at_prime(*pair) for pair in track(primes, "multiplicities")]
    pairs = [(prime, sequence) for (prime, _), sequence in zip(primes, found, strict=True)]
    return Skeleton(matrix.columns, [], [], blocks.at_infinity()), pairs


def _singular(matrix: PolyMatrix, known: Sequence[Poly]) -> tuple[Skeleton, Pairs]:
    """Analyze a summand at its degree; a higher grade adds to each multiplicity at infinity."""
    from .singular import singular_structure

    skeleton, pairs = singular_structure(replace(matrix, grade=matrix.degree), known)
    excess = matrix.grade - matrix.degree
    raised = [m + excess for m in padded(skeleton.infinity or (), skeleton.rank)]
    return skeleton._replace(infinity=raised), pairs


def _direct_sum(matrix: PolyMatrix, parts: Sequence[tuple[Skeleton, Pairs]]) -> SpectralData:
    """Join the summands' data. Each zero row or column is in none, and adds a minimal index 0."""
    skeletons, (height, width) = [skeleton for skeleton, _ in parts], matrix.shape
    rank = sum(skeleton.rank for skeleton in skeletons)
    data = SpectralData(
        matrix.ring,
        matrix.shape,
        rank,
        matrix.grade,
        (),
        padded((m for skeleton in skeletons for m in skeleton.infinity or ()), rank),
        padded((index for skeleton in skeletons for index in skeleton.left), height - rank),
        padded((index for skeleton in skeletons for index in skeleton.right), width - rank),
        matrix.accuracy,
    )
    if len(parts) == 1:
        return data.with_irreducibles(parts[0][1])
    joined: dict[str, tuple[Poly, list[int]]] = {}
    for _, pairs in parts:
        for prime, sequence in pairs:
            joined.setdefault(str(prime), (prime, []))[1].extend(sequence)
    return data.with_irreducibles(joined.values())
