"""The structured matrices that need no congruence: diagonal ones, and skew-symmetric ones."""

from dataclasses import replace

from ...fields import monic
from ...model import PolyMatrix, SpectralData
from ...model.matrix import diagonal
from ...model.structures import Structure
from ...planning.dealing import deal
from .coordinates import changes_of_variable
from .dealing import AT_INFINITY, AT_ZERO, Hand, orbits_of, polynomial_of


def monic_diagonal(data: SpectralData, structure: Structure) -> PolyMatrix | None:
    """Return a diagonal matrix with the data and the structure, if the search finds one.

    Each entry is its own mirror image up to the sign, so whole orbits are dealt to the rows.
    """
    change, mirror, sign = changes_of_variable(data, structure)[0]
    orbits = orbits_of(change.of_data(data), mirror)
    if mirror == "negated":
        parities = {AT_ZERO: int(sign < 0), AT_INFINITY: (int(sign < 0) + data.grade) % 2}
        if any(m % 2 != own for k, own in parities.items() for m in orbits[k].multiplicities):
            return None
    groups = [[orbit.degree * m for m in orbit.multiplicities if m] for orbit in orbits]
    if (dealt := deal(groups, data.rank, data.grade)) is None:
        return None
    hands = [Hand({k: weight // orbits[k].degree for k, weight in own.items()}) for own in dealt]
    rows = diagonal(polynomial_of(hand, orbits, data.field) for hand in hands)
    matrix = PolyMatrix(data.ring, rows, data.rank, data.grade, data.accuracy)
    return change.inverse().of_matrix(matrix).map(monic)


def half_of(data: SpectralData) -> SpectralData:
    """Return one of each pair of equal multiplicities, as data of half the size."""
    size = data.rank // 2
    half = replace(data, shape=(size, size), rank=size, infinity=data.infinity[::2])
    return half.with_irreducibles((prime, sequence[::2]) for prime, sequence in data.irreducibles)


def skew_double(half: PolyMatrix) -> PolyMatrix:
    """Return [0, T; -T', 0], which has each multiplicity of T twice."""
    size = half.columns
    upper = [{size + j: entry for j, entry in row.items()} for row in half.rows]
    lower = [{j: -entry for j, entry in row.items()} for row in half.transpose().rows]
    return replace(half, rows=upper + lower, columns=2 * size)
