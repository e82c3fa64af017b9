"""What the data of every regular structured matrix satisfies, in characteristic other than 2.

The pairings are those of Mackey, Mackey, Mehl and Mehrmann.
``docs/mathematics/structured.md`` proves them.
"""

from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from ..errors import excerpt
from ..fields import Poly, monic
from ..model import SpectralData, padded, vector_text
from ..model.structures import Structure, mirror_image
from ..numerics.roots import stays_irreducible


class _FixedPoint(NamedTuple):
    """An eigenvalue that is its own mirror image."""

    name: str
    prime: Poly | None  # None for infinity
    multiplicities: tuple[int, ...]
    paired_parity: int  # each multiplicity of this parity occurs an even number of times


def broken_conditions(data: SpectralData, structure: Structure) -> list[str]:
    """Return each condition that realizable regular data breaks, with what would mend it."""
    if structure.mirror == "none":
        return list(_unpaired_chains(data)) if structure.sign < 0 else []
    broken = list(_unmatched_mirror_images(data, structure))
    if structure.mirror == "conjugate":
        return broken
    points = _fixed_points(data, structure)
    broken += [text for point in points for text in _unpaired_at(point, data, structure)]
    return broken or list(_missing_square(points, data, structure))


def _name(prime: Poly | None, data: SpectralData) -> str:
    return "infinity" if prime is None else excerpt(data.ring.text(prime))


def _unpaired_chains(data: SpectralData) -> Iterator[str]:
    if data.rank % 2:
        yield f"a skew-symmetric matrix of the odd size {data.rank} is singular: make the size even"
    for prime, sequence in (*data.irreducibles, (None, data.infinity)):
        if lone := [m for m, count in Counter(sequence).items() if m and count % 2]:
            yield (
                f"in a skew-symmetric matrix all multiplicities come in equal pairs, but at "
                f"{_name(prime, data)} one multiplicity {lone[0]} is left over: add or remove one"
            )


def _unmatched_mirror_images(data: SpectralData, structure: Structure) -> Iterator[str]:
    known = {str(prime): sequence for prime, sequence in data.irreducibles}
    known[str(None)], seen = data.infinity, set[str]()
    listed = [*data.irreducibles, *[(data.field.x, ())] * (str(data.field.x) not in known)]
    for prime, sequence in listed:
        image = mirror_image(prime, structure.mirror, data.field, prime.degree())
        partner = monic(image) if image.degree() > 0 else None
        own, other = padded(sequence, 0), padded(known.get(str(partner), ()), 0)
        if own != other and str(prime) not in seen:
            seen.add(str(partner))
            first, second = (vector_text(m) if m else "none" for m in (own, other))
            yield (
                f"in {structure.with_article} matrix {_name(prime, data)} and its mirror image "
                f"{_name(partner, data)} have the same multiplicities, but here they have "
                f"{first} and {second}: give both the same"
            )


def _fixed_points(data: SpectralData, structure: Structure) -> list[_FixedPoint]:
    x, known = data.field.x, {str(prime): sequence for prime, sequence in data.irreducibles}
    known[str(None)] = data.infinity
    places: list[tuple[str, Poly | None]] = [("0", x), ("infinity", None)]
    if structure.mirror == "reversed":
        places = [("1", x - 1), ("-1", x + 1)]
    first = int(structure.sign > 0)
    return [
        _FixedPoint(name, prime, known.get(str(prime), (0,) * data.rank), parity)
        for (name, prime), parity in zip(places, (first, (first + data.grade) % 2), strict=True)
    ]


def _unpaired_at(point: _FixedPoint, data: SpectralData, structure: Structure) -> Iterator[str]:
    for multiplicity, count in Counter(point.multiplicities).items():
        if count % 2 and multiplicity % 2 == point.paired_parity:
            if multiplicity:
                fault = (
                    f"the Jordan chains of {'odd' if point.paired_parity else 'even'} length at "
                    f"{point.name} come in equal pairs, but one of length {multiplicity} is left "
                    "over: add or remove one"
                )
            else:
                fault = (
                    f"the size less the number of Jordan chains at {point.name} is an even number, "
                    f"but here it is {data.rank} - {data.rank - count}: add or remove a chain"
                )
            yield f"in {structure.with_article} matrix of grade {data.grade} {fault}"


def required_square(data: SpectralData, structure: Structure) -> Poly:
    """Return a constant that must be a square; it is 1 where nothing is required.

    Where all multiplicities pair at a fixed point, the determinant starts with a square there.
    If that is so at both, the ratio of these two terms is a square, and the data fixes it.
    """
    field = data.field
    points = _fixed_points(data, structure) if structure.mirror in ("negated", "reversed") else []
    if any(m % 2 != point.paired_parity for point in points for m in point.multiplicities):
        return field.one
    fixed = [str(point.prime) for point in points]
    places = [-point.prime[0] for point in points if point.prime is not None]
    return field.product(
        field.polynomial([prime(place)])
        for prime, sequence in data.irreducibles
        if sum(sequence) % 2 and str(prime) not in fixed
        for place in places
    )


def _missing_square(
    points: list[_FixedPoint], data: SpectralData, structure: Structure
) -> Iterator[str]:
    field, value = data.field, required_square(data, structure)
    quadratic = field.x * field.x - value
    if len(field.factor(quadratic)) == 1 and stays_irreducible(quadratic, field):
        product = " times ".join(f"D({point.name})" for point in points if point.prime is not None)
        yield (
            f"all multiplicities at {points[0].name} and at {points[1].name} are of the kind that "
            f"pairs in {structure.with_article} matrix, so {product} must be a square, where D is "
            f"the monic determinant without its roots there; but it is "
            f"{excerpt(data.ring.text(value))} times a square: change an irreducible, or choose a "
            "field that has that square root"
        )
