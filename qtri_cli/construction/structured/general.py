"""The construction as a whole: a few ways to start, of which the shortest result is kept."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import islice
from random import Random

from ...model import Mobius, PolyMatrix, SpectralData
from ...model.structures import Mirror, Structure
from ..direct import height_of
from .blocks import weighted_matrix
from .coordinates import changes_of_variable
from .dealing import AT_ZERO, Hand, load_of, orbits_of, packed_hands, polynomial_of, random_hands
from .moves import level_weights
from .scaling import shortened
from .weighted import Weighted

COMPARED = 2  # results, where coefficients can be long or short
RANDOM_ROWS = 600  # dealt at random, in all, before giving up


def structured_matrix(data: SpectralData, structure: Structure) -> PolyMatrix | None:
    """Return a matrix for data that meets the necessary conditions, or None if none is found.

    The structure is any but the skew-symmetric one.
    """
    found = islice(_results(data, structure), 1 if data.field.order else COMPARED)
    return min(found, key=height_of, default=None)


def _results(data: SpectralData, structure: Structure) -> Iterator[PolyMatrix]:
    """Yield what the packed hands give; if that is nothing, the first that random ones give."""
    changes, found = changes_of_variable(data, structure), False
    for planes in (True, False):
        for change in changes:
            if matrix := _attempt(data, *change, planes, None):
                found = True
                yield matrix
        if found:
            return
    random = Random(0)
    for turn in range(RANDOM_ROWS // data.rank + 1):
        if matrix := _attempt(data, *changes[turn % len(changes)], random.random() < 0.8, random):
            yield matrix
            return


def _attempt(
    data: SpectralData,
    change: Mobius,
    mirror: Mirror,
    sign: int,
    planes: bool,
    random: Random | None,
) -> PolyMatrix | None:
    """Build in the changed variable, and without the factor that all entries must share."""
    field, size = data.field, data.rank
    orbits = orbits_of(change.of_data(data), mirror)
    common = +Hand({k: orbit.multiplicities[0] for k, orbit in enumerate(orbits)})
    grade = data.grade - load_of(common, orbits)
    sign *= (-1) ** common[AT_ZERO] if mirror == "negated" else 1
    orbits = [
        orbit._replace(multiplicities=tuple(m - common[k] for m in orbit.multiplicities))
        for k, orbit in enumerate(orbits)
    ]
    hands = random_hands(orbits, size, random) if random else packed_hands(orbits, size, grade)
    weighted = weighted_matrix(hands, orbits, grade, Weighted(field, mirror, sign, [], []), planes)
    if weighted is None or not level_weights(weighted):
        return None
    factor = polynomial_of(common, orbits, field)
    matrix = PolyMatrix(data.ring, weighted.rows, size, data.grade).map(lambda e: e * factor)
    return shortened(replace(change.inverse().of_matrix(matrix), accuracy=data.accuracy))
