"""Changes of the variable that bring a structure to one with fixed points 0 and infinity."""

from itertools import count, islice

from ...fields import Field, Scalar
from ...model import Mobius, SpectralData
from ...model.structures import Mirror, Structure, mirror_image

# Points that are tried in the place of 0, if all of a small field are eigenvalues.
MOST_POINTS = 4

Point = tuple[Scalar, Scalar]  # a numerator and a denominator, which is 0 at infinity


def changes_of_variable(
    data: SpectralData, structure: Structure
) -> list[tuple[Mobius, Mirror, int]]:
    """Return transformations, the likeliest first, each with the mirror and the sign after it.

    The construction does best if 0 has few Jordan chains, and the longest ones are at infinity.
    """
    field = data.field
    zero, one = field.scalar(0), field.scalar(1)
    origin, infinity = (zero, one), (one, zero)
    if structure.mirror in ("negated", "reversed"):
        ends = (origin, infinity) if structure.mirror == "negated" else ((one, one), (-one, one))
        signs = structure.sign, structure.sign * (-1) ** data.grade
        order = sorted((0, 1), key=lambda k: _chains(data, ends[k]))
        return [(_taking(ends[k], ends[1 - k]), "negated", signs[k]) for k in order]
    elements = map(field.element, range(field.order) if field.order else count())
    real = ((value, one) for value in elements if _is_real(value, structure, field))
    points = [infinity, *islice(real, len(data.irreducibles) + 1)]
    roots = [(-prime[0], one) for prime, _ in data.irreducibles if prime.degree() == 1]
    roots = [infinity, *(p for p in roots if _is_real(p[0], structure, field))]
    longest = max(roots, key=lambda point: _chains(data, point)[1])
    few = sorted(points, key=lambda point: _chains(data, point))[:MOST_POINTS]
    pairs: list[tuple[Point, Point]] = []
    for start in few[:1] if _chains(data, few[0]) == (0, 0) else few:
        for end in (origin if start == infinity else infinity, longest):
            if end != start and (start, end) not in pairs:
                pairs.append((start, end))
    return [(_taking(*pair), structure.mirror, structure.sign) for pair in pairs]


def _taking(start: Point, end: Point) -> Mobius:
    """Return a transformation after which ``start`` is at 0, and ``end`` at infinity."""
    return Mobius(end[0], start[0], end[1], start[1])


def _is_real(value: Scalar, structure: Structure, field: Field) -> bool:
    constant = field.polynomial([value])
    return mirror_image(constant, structure.mirror, field) == constant


def _chains(data: SpectralData, point: Point) -> tuple[int, int]:
    """Return the number and the greatest length of the chains, but for a common factor."""
    sequence = data.infinity
    if point[1] != 0:
        prime = data.field.x - point[0]
        sequence = next((m for p, m in data.irreducibles if p == prime), (0,))
    return sum(m > sequence[0] for m in sequence), sequence[-1] - sequence[0]
