"""A diagonal form, or what rules one out: cheap tries first. Nothing here is checked yet."""

from typing import NamedTuple

from .dealing import BRIEF_UNITS, PATIENCE, Hand, full_hands, search_hands
from .divisors import Divisors, Kinds
from .obstacles import (
    NOT_TRIANGULAR,
    Obstacle,
    by_counting,
    by_exhaustion,
    by_tiny_weights,
    oversized,
)
from .search import Budget

SMALL = 150  # up to this size x grade, the question always gets the work that a demand gets
COUNTING_UNITS = 30_000
SEARCH_UNITS = 600_000  # a second or so
PRICING_UNITS = 6_000_000
EFFORT = 20  # a thorough try gets so many times the work of counting and of the local search


class Dealing(NamedTuple):
    """The full rows that were found; if those are not all, perhaps the reason."""

    hands: list[Hand]
    obstacle: Obstacle | None = None


def propose_diagonal(divisors: Divisors, triangular: bool, demanded: bool) -> Dealing:
    """Deal the divisors to the rows. ``triangular`` is false only if proved so."""
    size, grade, _, groups = divisors
    hands = full_hands(groups, size, grade)
    if len(hands) == size:
        return Dealing(hands)
    kinds = Kinds(divisors)
    if obstacle := oversized(kinds) or (None if triangular else NOT_TRIANGULAR):
        return Dealing(hands, obstacle)
    budget = Budget(BRIEF_UNITS)
    if found := search_hands(groups, size, grade, budget):
        return Dealing(found)
    thorough = demanded or size * grade <= SMALL
    effort = EFFORT if thorough else 1
    if obstacle := by_counting(kinds, Budget(COUNTING_UNITS * effort)) or by_tiny_weights(kinds):
        return Dealing(hands, obstacle)
    if budget.left <= 0:
        hands = full_hands(groups, size, grade, PATIENCE * effort)
        if len(hands) == size:
            return Dealing(hands)
    if budget.left <= 0 and thorough:
        budget = Budget(SEARCH_UNITS)
        if found := search_hands(groups, size, grade, budget):
            return Dealing(found)
    exhausted = budget.left > 0
    if demanded or (thorough and not exhausted):  # weights are sooner redone than a long search
        from .row_program import by_prices  # NumPy and HiGHS take long to load

        obstacle = by_prices(kinds, Budget(PRICING_UNITS))
    return Dealing(hands, obstacle or (by_exhaustion(kinds) if exhausted else None))
