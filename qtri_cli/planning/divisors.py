"""The elementary divisors as integers, and the rows of a diagonal matrix that they can fill."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple, TypeAlias

from ..model import Pile, SpectralData, padded
from .dealing import Hand
from .search import Budget

Divisor: TypeAlias = tuple[int, int]  # the number of a kind, and a degree in it


class Divisors(NamedTuple):
    """For each prime, infinity last, its degree and the degrees of its elementary divisors."""

    size: int
    grade: int
    degrees: tuple[int, ...]
    groups: tuple[tuple[int, ...], ...]  # each ascending, without zeros

    @classmethod
    def of(cls, data: SpectralData) -> Divisors:
        primes = [*((p.degree(), m) for p, m in data.irreducibles), (1, data.infinity)]
        groups = tuple(tuple(j * e for e in filter(None, m)) for j, m in primes)
        return cls(data.rank, data.grade, tuple(j for j, _ in primes), groups)

    def without(self, hands: Sequence[Hand]) -> Divisors:
        """Return what is left for the other rows."""
        groups = list(map(list, self.groups))
        for hand in hands:
            for k, weight in hand.items():
                groups[k].remove(weight)
        return self._replace(size=self.size - len(hands), groups=tuple(map(tuple, groups)))

    def multiplicities(self) -> Iterator[tuple[int, tuple[int, ...]]]:
        """Yield the degree and the partial multiplicities of each prime that has a divisor."""
        for j, group in zip(self.degrees, self.groups, strict=True):
            if group:
                yield j, padded((weight // j for weight in group), self.size)

    def full_rows(self, budget: Budget) -> Iterator[Hand]:
        """Yield the hands whose degree is the grade, but for a trade between like primes.

        Heavy divisors come first. A prime with a divisor for each row is in every hand.
        """
        keys = [(group[::-1], j) for j, group in zip(self.degrees, self.groups, strict=True)]
        order = sorted((k for k, key in enumerate(keys) if key[0]), key=keys.__getitem__)
        options = [choices(self.groups[k], self.size) for k in order]
        budget.left -= sum(map(len, options)) * (1 + self.grade // 4096)
        sums = [1]  # the bit set of the degrees that the first so many primes can give
        for own in options if budget.left > 0 else ():
            sums.append(0)
            for weight in own:
                sums[-1] |= sums[-2] << weight & (2 << self.grade) - 1
        branches = [(len(order), self.grade, Hand())] if sums[-1] >> self.grade & 1 else []
        while branches and budget.left > 0:
            left, room, hand = branches.pop()
            if not left:
                yield hand
                continue
            k, most = order[left - 1], room
            if left < len(order) and keys[order[left]] == keys[k]:
                most = min(room, hand.get(order[left], 0))
            budget.left -= len(options[left - 1])
            branches += [
                (left - 1, room - weight, hand | {k: weight} if weight else hand)
                for weight in options[left - 1]
                if weight <= most and sums[left - 1] >> (room - weight) & 1
            ]

    def row_with(self, pile: Pile, budget: Budget) -> Hand | None:
        """Return a hand with the pile's number of factors of each degree, if one is found."""
        hand, counts = Hand(), dict(pile)
        for j in sorted(set(self.degrees)):
            pairs = zip(self.degrees, self.groups, strict=True)
            groups = tuple(group if degree == j else () for degree, group in pairs)
            budget.left -= len(groups)
            alone = self._replace(grade=j * counts.get(j, 0), groups=groups)
            if (part := next(alone.full_rows(budget), None)) is None:
                return None
            hand |= part
        return hand


def choices(group: Sequence[int], size: int) -> list[int]:
    """Return the degrees that one row may take from a prime, ascending; 0 stands for none."""
    return [0] * (len(group) < size) + sorted(set(group))


class Kinds:
    """The primes by *kind*: those of one kind have divisors of the same degrees."""

    def __init__(self, divisors: Divisors) -> None:
        self.divisors, self.size, self.grade = divisors, divisors.size, divisors.grade
        # Each kind with its number of primes, in the order by which a proof numbers them from 1.
        self.listed = sorted(Counter(filter(None, divisors.groups)).items())
        self.supply = Counter[Divisor]()
        for number, (kind, primes) in enumerate(self.listed, 1):
            for degree in kind:
                self.supply[number, degree] += primes

    def row_types(self, limit: int, units: int) -> list[Counter[Divisor]] | None:
        """Return what each full row holds; None past the limit or the units of work."""
        numbers = {kind: number for number, (kind, _) in enumerate(self.listed, 1)}
        budget, types = Budget(units), set()
        for hand in self.divisors.full_rows(budget):
            types.add(tuple(sorted((numbers[self.divisors.groups[k]], w) for k, w in hand.items())))
            if len(types) > limit:
                return None
        return list(map(Counter, sorted(types))) if budget.left > 0 else None

    def lightest_row(
        self, weights: Mapping[Divisor, float], budget: Budget
    ) -> tuple[float, Counter[Divisor]] | None:
        """Return the weight and the divisors of a lightest full row, found by a knapsack.

        Returns None if no row is full, or if the budget ends.
        """
        table: dict[int, tuple[float, tuple[Divisor, ...]]] = {0: (0, ())}
        for number, (kind, primes) in enumerate(self.listed, 1):
            options = choices(kind, self.size)
            for _ in range(min(primes, self.grade // kind[0] + 1)):
                budget.left -= len(table) * len(options)
                if budget.left <= 0:
                    return None
                before, table = table, {}
                for degree in options:
                    price, taken = weights.get((number, degree), 0), ((number, degree),)
                    for load, (weight, held) in before.items():
                        new = load + degree
                        if new <= self.grade and (
                            new not in table or weight + price < table[new][0]
                        ):
                            table[new] = (weight + price, held + taken if degree else held)
        best = table.get(self.grade)
        return best and (best[0], Counter(best[1]))

    def count(self, divisors: Iterable[Divisor]) -> int:
        return sum(map(self.supply.__getitem__, divisors))
