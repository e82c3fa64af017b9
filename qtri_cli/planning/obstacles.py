"""Weights that rule out a diagonal form, and each kind of proof in words."""

from collections import Counter
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from ..errors import counted
from ..model import vector_text
from ..model.plans import DiagonalProof
from .divisors import Divisor, Kinds
from .search import Budget

TINY_TYPES = 30
TINY_DIVISORS = 12
MAX_LISTED = 12  # kinds of primes, or full rows, that a reason writes out


class Obstacle(NamedTuple):
    """The claim that no diagonal matrix has the data."""

    proof: DiagonalProof
    reason: str


NOT_TRIANGULAR = Obstacle(
    DiagonalProof("blocks"), "A diagonal matrix is triangular, and no triangular form exists."
)


def oversized(kinds: Kinds) -> Obstacle | None:
    """Return the obstacle of a divisor whose degree exceeds the grade, if there is one."""
    heaviest = max(kinds.supply, key=lambda divisor: divisor[1], default=(0, 0))
    if heaviest[1] <= kinds.grade:
        return None
    return Obstacle(
        _proof(0, {heaviest: -1}),
        f"An elementary divisor has degree {heaviest[1]}. On a diagonal it would belong to a "
        f"single entry, and the grade is only {kinds.grade}.",
    )


def by_counting(kinds: Kinds, budget: Budget) -> Obstacle | None:
    """Return the first class of divisors of which the rows can hold too few, or need too many."""
    for name, members in _classes(kinds):
        number = kinds.count(members)
        for sign in (-1, 1):
            weights = dict.fromkeys(members, sign)
            lightest = kinds.lightest_row(weights, budget)
            if budget.left <= 0:
                return None
            if lightest is None:
                return Obstacle(_proof(-1, {}), f"{_setting(kinds)} No choice fills even one row.")
            if (least := int(lightest[0])) * kinds.size > sign * number:
                held = f"at {'least' if sign > 0 else 'most'} {abs(least)}" if least else "none"
                return Obstacle(
                    _proof(-least, weights),
                    f"{_setting(kinds)} Such a row holds {held} of the divisors {name}, but the "
                    f"data has {number} for {counted(kinds.size, 'row')}.",
                )
    return None


def _classes(kinds: Kinds) -> Iterator[tuple[str, list[Divisor]]]:
    every, degrees = list(kinds.supply), sorted({degree for _, degree in kinds.supply})
    for j in reversed(degrees):
        yield f"of degree {j} or more", [d for d in every if d[1] >= j]
    for j in degrees[:-1]:
        yield f"of degree {j} or less", [d for d in every if d[1] <= j]
    yield "of odd degree", [d for d in every if d[1] % 2]
    for j in degrees[1:-1]:
        yield f"of degree {j}", [d for d in every if d[1] == j]
    for number, j in every:
        yield f"of degree {j} in list {number}", [(number, j)]


def by_tiny_weights(kinds: Kinds) -> Obstacle | None:
    """Return the weights of least total magnitude, if the problem is tiny and has any."""
    from .weights import least_solution

    every = list(kinds.supply)
    types = kinds.row_types(TINY_TYPES, 3_000) if len(every) <= TINY_DIVISORS else None
    if types is None:
        return None
    forms = [[1, *(held[d] for d in every)] for held in types]
    forms.append([-kinds.size, *(-kinds.supply[d] for d in every)])
    found = least_solution([form + [-a for a in form] for form in forms], [0] * len(types) + [1])
    if found is None:
        return None
    row, *weights = (a - b for a, b in zip(found, found[1 + len(every) :], strict=False))
    return by_weights(kinds, row, dict(zip(every, weights, strict=True)))


def by_weights(kinds: Kinds, row: int, weights: Mapping[Divisor, int]) -> Obstacle:
    """Return the obstacle of weights under which no full row weighs less than ``-row``."""
    proof = _proof(row, weights)
    named = [f"{w} to degree {j} in list {number}" for number, j, w in proof.divisors]
    given = f"the weight {', '.join(named)}, and 0 to the others"
    if max(len(named), len(kinds.listed)) > MAX_LISTED:
        given = "the divisors the weights in the plan's diagonal_proof"
    total = sum(weight * kinds.supply[d] for d, weight in weights.items())
    return Obstacle(
        proof,
        f"{_setting(kinds)} Give {given}. Then such a row weighs at least {-row}, and all "
        f"{kinds.size} at least {-row * kinds.size}. But the divisors weigh {total} in all.",
    )


def by_exhaustion(kinds: Kinds) -> Obstacle:
    """Return the obstacle that a complete search met."""
    words = (
        "Deal the lists one after another in every way, and note only the degrees that the rows "
        f"reach: no way brings all of them to {kinds.grade}."
    )
    if len(kinds.listed) <= MAX_LISTED and (types := kinds.row_types(MAX_LISTED, 3_000)):
        words = (
            f"With [k] for a degree's list, such a row is {' or '.join(map(_sum, types))}. "
            f"No {kinds.size} of these, repeats allowed, use each divisor exactly once."
        )
    return Obstacle(DiagonalProof("exhaustion"), f"{_setting(kinds)} {words}")


def _sum(held: Counter[Divisor]) -> str:
    return " + ".join(f"{j} [{number}]" for number, j in held.elements())


def _proof(row: int, weights: Mapping[Divisor, int]) -> DiagonalProof:
    return DiagonalProof("weights", row, tuple(sorted((*d, w) for d, w in weights.items() if w)))


def _setting(kinds: Kinds) -> str:
    lists = [
        f"[{number}] {vector_text(kind)}" + f" for {primes} irreducibles" * (primes > 1)
        for number, (kind, primes) in enumerate(kinds.listed, 1)
    ]
    shown = f": {', '.join(lists)}" if len(lists) <= MAX_LISTED else ", and sort the distinct lists"
    infinity = ", infinity included" if kinds.divisors.groups[-1] else ""
    whole = any(len(kind) == kinds.size for kind, _ in kinds.listed)
    return (
        f"List the degrees of the elementary divisors of each irreducible{infinity}{shown}. A row "
        f"of a diagonal matrix has total degree {kinds.grade}, with at most one divisor of each "
        f"irreducible{f', and one of each that has {kinds.size}' if whole else ''}."
    )
