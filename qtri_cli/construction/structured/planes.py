"""Blocks [r, s; ±s*, 0] for two hands. Moves that use their zero keep coefficients short.

If r divides s, the block's invariant polynomials are r and s^2/r. So a *plane* holds two hands in
which each orbit has exponents of one parity. Where the hands are equal, r is left out.
"""

from collections.abc import Sequence
from itertools import count
from typing import NamedTuple

from .dealing import AT_INFINITY, AT_ZERO, Hand, Orbit, light_rows, load_of, polynomial_of
from .weighted import Weighted


class Plane(NamedTuple):
    low: Hand  # the lesser hand, for r
    mean: Hand  # of the two hands, for s


def twins(
    hands: Sequence[Hand], orbits: Sequence[Orbit], grade: int, parity: int | None
) -> tuple[list[Plane], list[Hand]]:
    """Return planes for equal hands that are light or would need a join, and the other hands."""
    planes, others, waiting = [], [], dict[frozenset[tuple[int, int]], Hand]()
    for hand in hands:
        excess, key = load_of(hand, orbits) - grade, frozenset(hand.items())
        if excess >= 0 and excess % 2 == 0 and parity in (None, hand[AT_ZERO] % 2):
            others.append(hand)
        elif key in waiting:
            planes.append(Plane(hand, waiting.pop(key)))
        else:
            waiting[key] = hand
    return planes, [*others, *waiting.values()]


def redealt(
    hands: Sequence[Hand], orbits: Sequence[Orbit], grade: int, parity: int | None
) -> tuple[list[Plane], list[Hand]]:
    """Deal the light hands anew, to as many planes as can be; return these and the other hands."""
    light = light_rows(hands, orbits, grade)
    if len(light) < 2:
        return [], list(hands)
    wrong = {} if parity is None else {AT_ZERO: 1 - parity, AT_INFINITY: (1 + parity + grade) % 2}
    sorted_out = {
        k: _pairs_first([hands[i][k] for i in light], wrong.get(k))
        for k in sorted({AT_ZERO, AT_INFINITY}.union(*(hands[i] for i in light)))
    }
    number = min(pairs for pairs, _ in sorted_out.values())
    dealt = [+Hand({k: own[i] for k, (_, own) in sorted_out.items()}) for i in range(len(light))]
    planes = [
        Plane(low, Hand({k: exponent // 2 for k, exponent in (low + high).items()}))
        for low, high in zip(dealt[: 2 * number : 2], dealt[1 : 2 * number : 2], strict=True)
    ]
    return planes, [*(hand for i, hand in enumerate(hands) if i not in light), *dealt[2 * number :]]


def _pairs_first(exponents: list[int], wrong: int | None) -> tuple[int, list[int]]:
    """Return the number of pairs of one parity, and the exponents with these pairs in front.

    Exponents of the ``wrong`` parity pair only with their equals.
    """
    paired, waiting = list[int](), dict[int, int]()
    for exponent in sorted(exponents):
        key = exponent if exponent % 2 == wrong else exponent % 2
        if key in waiting:
            paired += [waiting.pop(key), exponent]
        else:
            waiting[key] = exponent
    return len(paired) // 2, [*paired, *waiting.values()]


def append_plane(matrix: Weighted, plane: Plane, orbits: Sequence[Orbit], grade: int) -> None:
    """Add the block. A factor coprime to s/r pads r, so that its row has no negative weight."""
    field, start, weight = matrix.field, len(matrix.rows), 0
    side = polynomial_of(plane.mean, orbits, field)
    matrix.rows += [{start + 1: side}, {start: matrix.star(side) * matrix.sign}]
    if plane.low != plane.mean:
        corner, load = polynomial_of(plane.low, orbits, field), load_of(plane.low, orbits)
        quotient = side // corner
        if matrix.mirror == "negated":  # of the wrong parity, both hands have the same exponent
            if matrix.star(corner) != corner * matrix.sign:
                corner, load = corner.left_shift(1), load + 1
            load += (load - grade) % 2
        weight = max(0, (load - grade + 1) // 2)
        power = field.one.left_shift(grade + 2 * weight - load)
        pads = (power + field.element(index) for index in count())
        matrix.rows[start][start] = corner * next(p for p in pads if p.gcd(quotient).degree() == 0)
    matrix.weights += [weight, load_of(plane.mean, orbits) - grade - weight]
