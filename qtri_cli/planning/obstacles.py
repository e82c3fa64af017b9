"""Weights that rule out a diagonal form, and each kind of proof in words."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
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
    for name, members, numbered in _classes(kinds):
        number = kinds.count(members)
        for sign in (-1, 1):
            weights = dict.fromkeys(members, sign)
            lightest = kinds.lightest_row(weights, budget)
            if budget.left <= 0:
                return None
            if lightest is None:
                reason = f"No choice of them adds up to {kinds.grade}."
                return Obstacle(_proof(-1, {}), f"{_setting(kinds, False)} {reason}")
            if (least := int(lightest[0])) * kinds.size > sign * number:
                held = f"at {'least' if sign > 0 else 'most'} {abs(least)}" if least else "none"
                return Obstacle(
                    _proof(-least, weights),
                    f"{_setting(kinds, numbered)} So a row holds {held} of the divisors {name}, "
                    f"but the data has {number} for {counted(kinds.size, 'row')}.",
                )
    return None


def _classes(kinds: Kinds) -> Iterator[tuple[str, list[Divisor], bool]]:
    """Yield the name and the members of each class, and whether the name refers to a kind."""
    every, degrees = list(kinds.supply), sorted({degree for _, degree in kinds.supply})
    for j in reversed(degrees):
        yield f"of degree {j} or more", [d for d in every if d[1] >= j], False
    for j in degrees[:-1]:
        yield f"of degree {j} or less", [d for d in every if d[1] <= j], False
    yield "of odd degree", [d for d in every if d[1] % 2], False
    for j in degrees[1:-1]:
        yield f"of degree {j}", [d for d in every if d[1] == j], False
    for number, j in every:
        yield f"of degree {j} in kind {number}", [(number, j)], True


def by_tiny_weights(kinds: Kinds) -> Obstacle | None:
    """Return small weights, if the problem is tiny and has any."""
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
    named = [f"{w} to degree {j} in kind {number}" for number, j, w in proof.divisors]
    given = f"the weight {', '.join(named)}, and 0 to the others"
    if max(len(named), len(kinds.listed)) > MAX_LISTED:
        given = "the divisors the weights in the plan's diagonal_proof"
    total = sum(weight * kinds.supply[d] for d, weight in weights.items())
    return Obstacle(
        proof,
        f"{_setting(kinds, True)} Give {given}. Then a row weighs at least {-row}, and all "
        f"{kinds.size} at least {-row * kinds.size}. But the divisors weigh {total} in all.",
    )


def by_exhaustion(kinds: Kinds) -> Obstacle:
    """Return the obstacle that a complete search met."""
    if len(kinds.listed) <= MAX_LISTED and (types := kinds.row_types(MAX_LISTED, 3_000)):
        reason = (
            f"{_setting(kinds, True)} So the degrees in a row are {', or '.join(map(_sum, types))}"
            f". No {kinds.size} of these, repeats allowed, use each divisor exactly once."
        )
    else:
        reason = (
            f"{_setting(kinds, False)} Deal the irreducibles one after another in every way, and "
            f"note only the degrees that the rows reach: no way brings all to {kinds.grade}."
        )
    return Obstacle(DiagonalProof("exhaustion"), reason)


def _sum(held: Counter[Divisor]) -> str:
    return " and ".join(f"{j} (kind {number})" for number, j in held.elements())


def _proof(row: int, weights: Mapping[Divisor, int]) -> DiagonalProof:
    return DiagonalProof("weights", row, tuple(sorted((*d, w) for d, w in weights.items() if w)))


def _setting(kinds: Kinds, numbered: bool) -> str:
    """Say what a row holds, and which divisors there are. Kinds get numbers only for later use."""
    infinity = ", infinity included" if kinds.divisors.groups[-1] else ""
    sentences = [
        "In a diagonal matrix each elementary divisor goes whole into one row. The divisors in a "
        f"row belong to different irreducibles{infinity}, and their degrees add up to "
        f"{kinds.grade}."
    ]
    if any(len(kind) == kinds.size for kind, _ in kinds.listed):
        sentences.append(f"An irreducible with {kinds.size} divisors has one in every row.")
    if numbered:
        sentences.append("Irreducibles are of one kind if their divisors have the same degrees.")
    if len(kinds.listed) <= MAX_LISTED:
        each = (
            _irreducibles(kind, count, f" (kind {number})" * numbered)
            for number, (kind, count) in enumerate(kinds.listed, 1)
        )
        sentences.append(f"Here {'; '.join(each)}.")
    elif numbered:
        sentences.append("The kinds are sorted by those degrees, and numbered from 1.")
    return " ".join(sentences)


def _irreducibles(kind: Sequence[int], count: int, label: str) -> str:
    subject = counted(count, "irreducible") + label + (" has" if count == 1 else " each have")
    if len(kind) == 1:
        return f"{subject} one divisor, of degree {kind[0]}"
    return f"{subject} divisors of the degrees {vector_text(kind)}"
