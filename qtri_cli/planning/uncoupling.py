"""Splitting off full rows, as many as leave the other rows a plan with blocks no larger.

If some rows can be split off then so can any part of them, since each is a block of size 1.
"""

from collections import Counter
from collections.abc import Callable, Sequence
from typing import TypeAlias

from ..model import Pile, Stack
from ..model.plans import Uncoupled
from .counts import BlockType, FactorCounts
from .dealing import Hand
from .divisors import Divisors
from .search import Budget
from .smallest import fitting_blocks
from .stacking import blocks_of

UNITS = 4_000  # for each search among all full rows
TRIAL_UNITS = 40  # the least that planning one remainder costs there
FEW_ROWS = 24  # only so many coupled rows get that search
PLANNED_ROWS = 200  # after so many rows and the size, in all remainders, no more are planned

Blocks: TypeAlias = list[BlockType] | None


def split_off(divisors: Divisors, stack: Stack, hands: Sequence[Hand]) -> tuple[Stack, Uncoupled]:
    """Return a stack with no larger block, whose last blocks are the uncoupled rows.

    ``hands`` are full rows that can be taken together.
    """
    if len(hands) == divisors.size:
        stack = ()
    else:
        search = _Search(divisors, stack)
        search.run(hands)
        if hands := search.hands:
            stack = _counts(divisors.without(hands)).stack(search.blocks)
    degrees = divisors.degrees
    rows = tuple(tuple((k, w // degrees[k]) for k, w in sorted(hand.items())) for hand in hands)
    return (*stack, *((_pile(divisors, hand),) for hand in hands)), rows


def _pile(divisors: Divisors, hand: Hand) -> Pile:
    counts = Counter[int]()
    for k, weight in hand.items():
        degree = divisors.degrees[k]
        counts[degree] += weight // degree
    return tuple(sorted(counts.items(), reverse=True))


def _counts(divisors: Divisors) -> FactorCounts:
    return FactorCounts.of_primes(divisors.size, divisors.grade, divisors.multiplicities())


class _Search:
    """The most rows so far that can be split off; among those, the most blocks for the rest."""

    def __init__(self, divisors: Divisors, stack: Stack) -> None:
        self.divisors, self.stack, self.bound = divisors, stack, max(map(len, stack))
        self.hands: list[Hand] = []
        self.blocks: list[BlockType] = []
        self.plans: dict[FactorCounts, Blocks] = {}

    def run(self, dealt: Sequence[Hand]) -> None:
        degrees, size = self.divisors.degrees, self.divisors.size
        # Rows of many small factors are given back first, since those fill the most gaps.
        coarse = sorted(dealt, key=lambda hand: sum(w // degrees[k] for k, w in hand.items()))
        self.keep_most_of(coarse, self.planned, Budget(PLANNED_ROWS + size))
        singles = Counter(block[0] for block in self.stack if len(block) == 1)
        if len(self.hands) < min(singles.total(), size - 2):
            self.keep_most_of(self.hands_for(singles), self.inherited, Budget(20 * size))
        if self.hands and size - len(self.hands) <= FEW_ROWS:
            self.extend(self.hands)
        if size <= FEW_ROWS:
            self.extend([])

    def planned(self, hands: list[Hand], counts: FactorCounts) -> Blocks:
        """Return new blocks for the rest, if any are found."""
        if counts not in self.plans:
            polish = counts.size <= FEW_ROWS
            self.plans[counts] = fitting_blocks(counts, self.bound, polish) if counts.size else []
        return self.plans[counts]

    def inherited(self, hands: list[Hand], counts: FactorCounts) -> Blocks:
        """Return the stack's blocks but for those of these rows, if they suit the rest."""
        left = Counter(self.stack) - Counter((_pile(self.divisors, hand),) for hand in hands)
        blocks = blocks_of(tuple(left.elements()), counts.degrees)
        return blocks if counts.admits(blocks) else None

    def accepts(self, hands: list[Hand], blocks: Blocks) -> bool:
        if blocks is None:
            return False
        if (len(hands), len(blocks)) > (len(self.hands), len(self.blocks)):
            self.hands, self.blocks = hands, blocks
        return True

    def keep_most_of(
        self, hands: list[Hand], plan: Callable[[list[Hand], FactorCounts], Blocks], budget: Budget
    ) -> None:
        """Give the last rows back to the rest until it has a plan: a few at first, then more."""
        low, high, step = 0, len(hands), 0  # so many are known to work, and so many may
        while low < high and budget.left > 0:
            first = hands[: max(high - step, (low + high + 1) // 2)]
            budget.left -= self.divisors.size - len(first)
            if self.accepts(first, plan(first, _counts(self.divisors.without(first)))):
                low = len(first)
            else:
                high, step = len(first) - 1, 4 * step + 1

    def hands_for(self, piles: Counter[Pile]) -> list[Hand]:
        """Return full rows that can be taken together, for as many of these piles as are found."""
        hands: list[Hand] = []
        rest, budget = self.divisors, Budget(10 * UNITS)
        for pile, wanted in piles.items():
            while wanted and (hand := rest.row_with(pile, budget)):
                spare = (
                    group.count(hand[k]) if k in hand else rest.size - len(group)
                    for k, group in enumerate(rest.groups)
                )
                copies = [hand] * min(wanted, *spare)
                hands += copies
                rest, wanted = rest.without(copies), wanted - len(copies)
        return hands

    def extend(self, start: list[Hand]) -> None:
        """Add full rows to these, depth first, while the budget lasts."""
        budget, rest, seen = Budget(UNITS), self.divisors.without(start), set()
        # A block of the largest size stays, or else two rows, as the matrix is not diagonal.
        most = self.divisors.size - max(self.bound, 2)
        frames = [(start, rest, rest.full_rows(budget))]
        while frames and budget.left > 0 and len(self.hands) < most:
            hands, rest, options = frames[-1]
            if (hand := next(options, None)) is None:
                frames.pop()
                continue
            hands, rest = [*hands, hand], rest.without([hand])
            budget.left -= len(rest.groups)
            if (state := tuple(sorted(zip(rest.degrees, rest.groups, strict=True)))) not in seen:
                seen.add(state)
                counts = _counts(rest)
                budget.left -= TRIAL_UNITS + rest.size * len(counts.degrees) * self.bound
                if self.accepts(hands, self.planned(hands, counts)):
                    frames.append((hands, rest, rest.full_rows(budget)))
