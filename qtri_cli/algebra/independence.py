"""Whether polynomial vectors are independent modulo a prime."""

from collections.abc import Sequence
from contextlib import suppress

from ..fields import Field, Poly
from ..fields.modular import has_places, places
from ..model.vectors import Vector


def independent_modulo(vectors: Sequence[Vector], prime: Poly, field: Field) -> bool:
    """Ranks only drop at a place, so one with full rank spares the exact elimination."""
    if len(vectors) < 2:
        return all(any(not (entry % prime).is_zero() for entry in v) for v in vectors)
    if has_places(field):
        place = next(places(field))
        with suppress(ZeroDivisionError):
            images = [tuple(map(place.image, vector)) for vector in vectors]
            if _full_rank(images, place.image(prime), place.residues):
                return True
    return _full_rank(vectors, prime, field)


def _full_rank(vectors: Sequence[Vector], prime: Poly, field: Field) -> bool:
    """Over the field itself, test the vectors times each power of x below the prime's degree."""
    degree, entries = prime.degree(), []
    for vector in vectors:
        for _ in range(degree):
            residues = [entry % prime for entry in vector]
            entries += [entry[k] for entry in residues for k in range(degree)]
            vector = tuple(entry.left_shift(1) for entry in residues)
    height = len(vectors) * degree
    return field.matrix(height, len(entries) // height, entries).rref()[1] == height
