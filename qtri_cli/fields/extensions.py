"""Long polynomials over number fields, where the school methods swell or crawl."""

from collections.abc import Sequence
from functools import partial
from itertools import product
from math import prod
from typing import Any

from .integral import Order
from .modular import Place, extension_degree, places
from .protocol import Field, Poly, monic
from .rationals import RATIONALS


def basis_of(field: Field) -> list[Poly]:
    """Return the scalars that ``Field.coordinates`` refers to."""
    count = extension_degree(field)
    units = ([RATIONALS.one * int(i == k) for i in range(count)] for k in range(count))
    return [field.from_coordinates(unit) for unit in units]


def product_by_coordinates(factors: Sequence[Poly], field: Field) -> Poly:
    """Multiply in pairs, as vectors of rational polynomials, for which FLINT has fast products."""
    basis = basis_of(field)
    table = [[field.coordinates(a * b) for b in basis] for a in basis]

    def times(first: Sequence[Poly], second: Sequence[Poly]) -> list[Poly]:
        result = [RATIONALS.zero] * len(basis)
        for (i, a), (j, b) in product(enumerate(first), enumerate(second)):
            term = a * b
            result = [r + term * weight for r, weight in zip(result, table[i][j], strict=True)]
        return result

    level = [field.coordinates(factor) for factor in factors]
    while len(level) > 1:
        level = [*map(times, level[::2], level[1::2]), *level[len(level) // 2 * 2 :]]
    return field.from_coordinates(level[0])


def modular_gcd(first: Poly, second: Poly, field: Field) -> Poly:
    """Return the monic gcd of nonzero polynomials, over a field that splits often.

    Where the first keeps its degree, the images' gcd has at least the true degree. So a common
    divisor of that degree is the gcd. Times the first's leading coefficient and the discriminants,
    it has integer coordinates, and these are lifted from more and more primes.
    """
    order = Order(field)
    first, second = (p * (1 / order.content([p])) for p in (first, second))
    moduli: Sequence[Any] = field.moduli
    index = prod(m.numer().discriminant() * m.denom() ** (m.degree() ** 2) for m in moduli)

    def gcd_image(limit: int, place: Place) -> list[Poly] | None:
        image = place.image(first)
        if image.degree() < first.degree():
            return None
        common = image.gcd(place.image(second))
        scale = image.leading_coefficient() * int(index % place.prime)
        return [common * scale] if common.degree() <= limit and scale != 0 else None

    degree, bits = first.degree(), order.minor_bits([{0: first}]) + int(index.bit_length())
    for place in places(field):
        if (found := gcd_image(degree, place)) is None:
            continue
        if (degree := found[0].degree()) == 0:
            break
        candidate = order.lift(partial(gcd_image, degree), bits, degree + 1, "gcd")[0]
        if candidate.degree() == degree:
            candidate = monic(candidate)
            if all((p % candidate).is_zero() for p in (first, second)):
                return candidate
        bits += bits // 2
    return field.one
