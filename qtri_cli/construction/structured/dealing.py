"""Sharing the elementary divisors out to rows, whose degrees need not be the grade.

An *orbit* is an irreducible times its mirror image, or the irreducible alone if it is its own. A
*hand* gives the exponent of each orbit in one row. Its *load* is its degree, with infinity counted.
"""

from collections import Counter
from collections.abc import Sequence
from random import Random
from typing import NamedTuple, TypeAlias

from ...fields import Field, Poly, monic
from ...model import SpectralData
from ...model.structures import Mirror, mirror_image

AT_ZERO, AT_INFINITY = 0, 1  # the numbers of the first two orbits

Hand: TypeAlias = Counter[int]


class Orbit(NamedTuple):
    polynomial: Poly  # monic, and 1 for infinity
    degree: int
    multiplicities: tuple[int, ...]


def orbits_of(data: SpectralData, mirror: Mirror) -> list[Orbit]:
    """Return the orbits of data in which mirror images have the same multiplicities."""
    field, seen = data.field, {str(data.field.x)}
    at_zero = next((m for p, m in data.irreducibles if p == field.x), (0,) * data.rank)
    orbits = [Orbit(field.x, 1, at_zero), Orbit(field.one, 1, data.infinity)]
    for prime, sequence in data.irreducibles:
        if str(prime) not in seen:
            seen.add(str(image := monic(mirror_image(prime, mirror, field))))
            product = prime if image == prime else prime * image
            orbits.append(Orbit(product, product.degree(), sequence))
    return orbits


def load_of(hand: Hand, orbits: Sequence[Orbit]) -> int:
    return sum(orbits[k].degree * exponent for k, exponent in hand.items())


def polynomial_of(hand: Hand, orbits: Sequence[Orbit], field: Field) -> Poly:
    return field.product(orbits[k].polynomial ** exponent for k, exponent in hand.items())


def packed_hands(orbits: Sequence[Orbit], size: int, grade: int) -> list[Hand]:
    """Give each divisor to the fullest row in which it fits, or else to the emptiest one."""
    hands, loads = [Hand() for _ in range(size)], [0] * size
    items = [(o.degree * m, k, m) for k, o in enumerate(orbits) for m in o.multiplicities if m]
    for weight, k, exponent in sorted(items, reverse=True):
        free = [i for i in range(size) if k not in hands[i]]
        fitting = [i for i in free if loads[i] + weight <= grade]
        row = max(fitting, key=loads.__getitem__) if fitting else min(free, key=loads.__getitem__)
        hands[row][k] = exponent
        loads[row] += weight
    return _with_few_light_rows(hands, orbits, grade)


def light_rows(hands: Sequence[Hand], orbits: Sequence[Orbit], grade: int) -> list[int]:
    """Return the rows below the grade, but for those short by one that a heavy row can join."""
    loads = [load_of(hand, orbits) for hand in hands]
    partners = sum(load > grade and (load - grade) % 2 for load in loads)
    spared = [i for i, load in enumerate(loads) if load == grade - 1][:partners]
    return [i for i, load in enumerate(loads) if load < grade and i not in spared]


def _with_few_light_rows(hands: list[Hand], orbits: Sequence[Orbit], grade: int) -> list[Hand]:
    """Trade light hands for their gcd and lcm, until few are left without an equal twin.

    Each such hand can multiply the length of the coefficients, and twins do not.
    """
    waiting = light_rows(hands, orbits, grade)
    waiting.sort(key=lambda i: sorted(hands[i].items()))
    lone: list[int] = []
    while waiting:
        i = waiting.pop()
        if load_of(hands[i], orbits) >= grade:
            continue
        if (twin := next((j for j in (*lone, *waiting[-1:]) if hands[j] == hands[i]), -1)) >= 0:
            (lone if twin in lone else waiting).remove(twin)
            continue
        unrelated = (j for j in lone if not (hands[j] <= hands[i] or hands[i] <= hands[j]))
        if len(lone) < 2 or (j := next(unrelated, -1)) < 0:
            lone.append(i)
            continue
        lone.remove(j)
        hands[i], hands[j] = hands[i] & hands[j], hands[i] | hands[j]
        waiting += [i, j]
    return hands


def random_hands(orbits: Sequence[Orbit], size: int, random: Random) -> list[Hand]:
    hands = [Hand() for _ in range(size)]
    for k, orbit in enumerate(orbits):
        shuffled = sorted(hands, key=lambda _: random.random())
        for hand, exponent in zip(shuffled, orbit.multiplicities, strict=True):
            hand.update({k: exponent} if exponent else {})
    return hands
