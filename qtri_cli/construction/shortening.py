"""Trading factors between diagonal positions, for short coefficients and few nonzero entries.

Any exponents serve that keep each position's degree and that the multiplicities majorize.
Among those, a seeded local search lowers a ceiling on the bits of the diagonal entries. It keeps
*cuts* few: exponents that are no multiplicity, each of which needs an entry above the diagonal.
"""

from collections import Counter, deque
from collections.abc import Iterator, Sequence
from operator import itemgetter
from random import Random

from ..model import SpectralData
from ..planning.counts import majorizes
from .exponents import Placement

MAX_SIZE, MAX_GRADE, MAX_PRIMES, MAX_BITS = 100, 50, 24, 64  # past these nobody prints the matrix
SHORT_ENOUGH = 3  # bits of the longest coefficient
FINALISTS = 3  # ceilings whose matrices are built
PARTNERS = 10  # positions that one position tries to trade with
MAX_TRADES = 200  # listed for one pair of positions
REACH = 2  # factors of one prime that change hands, but for a swap
PATIENCE = 12  # steps without progress before a ceiling is given up
BUDGET = 40_000  # trades weighed, and entries multiplied out by their length
# An entry one bit over the ceiling costs 1.
CUT_PRICE, CEILING_PRICE, PROGRESS = 0.1, 0.02, 0.3

Position = tuple[int, ...]  # the exponent of each prime


def worth_shortening(data: SpectralData) -> bool:
    """Say whether coefficients grow over this field, and the search is quick and has a choice."""
    field = data.field
    grows = not field.generators and not field.characteristic and data.accuracy is None
    fits = 1 < data.rank <= MAX_SIZE and data.grade <= MAX_GRADE
    heights = (field.measure(prime).height for prime, _ in data.irreducibles)
    return grows and fits and 1 < len(data.irreducibles) <= MAX_PRIMES and max(heights) <= MAX_BITS


def shorter_placements(
    data: SpectralData, placements: Sequence[Placement], blocks: Sequence[int], coupled: int
) -> Iterator[list[Placement]]:
    """Yield other placements for the same blocks: those for the lowest ceilings reached.

    The positions after the first ``coupled`` keep exponents that are multiplicities of their own.
    """
    alone = [size == 1 for size in blocks for _ in range(size)]
    alone[coupled:] = [False] * (data.rank - coupled)
    for positions, cuts in deque(_Search(data, placements, coupled).descend(), FINALISTS):
        # Neighbours that share their primes keep the chains of cuts from crossing.
        primes = sorted(range(len(placements)), key=cuts.__getitem__, reverse=True)
        marked = list(zip(positions, alone, strict=True))
        ordered = sorted((p for p, one in marked if one), key=itemgetter(*primes))
        for free in (iter(ordered), reversed(ordered)) if coupled else [iter(ordered)]:
            columns = zip(*(next(free) if one else p for p, one in marked), strict=True)
            yield [p._replace(exponents=list(e)) for p, e in zip(placements, columns, strict=True)]


class _Search:
    def __init__(self, data: SpectralData, placements: Sequence[Placement], coupled: int) -> None:
        self.field, self.grade, self.coupled = data.field, data.grade, coupled
        self.primes = [data.field.one if p.prime is None else p.prime for p in placements]
        self.degrees = [max(prime.degree(), 1) for prime in self.primes]
        self.positions: list[Position] = list(zip(*(p.exponents for p in placements), strict=True))
        self.pools = [_Pool(placement) for placement in placements]
        # For each prime, the multiplicities that no uncoupled position holds.
        self.free = [Counter(m) - Counter(own[coupled:]) for _, m, own in placements]
        self.known: dict[Position, int] = {}
        self.random = Random(0).random  # the one method that every Python keeps the same
        self.work = 0

    def descend(self) -> Iterator[tuple[list[Position], list[float]]]:
        """Yield the positions and each prime's cuts, with ever fewer bits on the diagonal."""
        size = len(self.positions)
        while True:
            ceiling = max(map(self.bits, self.positions))
            share = self.work + BUDGET // 4
            for _ in range(size):  # mend the cuts that the descent made
                if self.work < share:
                    self.improve(self.pick(size), ceiling, 0)
            yield list(self.positions), [pool.cuts for pool in self.pools]
            if ceiling <= SHORT_ENOUGH or not self.lower_to(ceiling - 1):
                return

    def lower_to(self, ceiling: int) -> bool:
        stalls = 0
        while over := [i for i, p in enumerate(self.positions) if self.bits(p) > ceiling]:
            if stalls > PATIENCE or self.work > BUDGET:
                return False
            if self.improve(over[self.pick(len(over))], ceiling, 1) > -PROGRESS:
                stalls += 1
                self.improve(self.pick(len(self.positions)), ceiling, CUT_PRICE)
        return True

    def improve(self, i: int, ceiling: int, tolerance: float) -> float:
        """Make the cheapest trade found for position i unless it is too dear; return its cost.

        No trade takes an entry over the ceiling unless it brings another down by as much.
        """
        positions, first = self.positions, self.positions[i]

        def price(position: Position) -> float:
            ratio = 2.0 ** min(self.bits(position) - ceiling, 40)
            return max(ratio - 1, 0) + CEILING_PRICE * min(ratio, 1)

        partners = list(
            {(p, j < self.coupled): j for j, p in enumerate(positions) if j != i}.values()
        )
        offers = []
        for j in self.shuffled(partners)[:PARTNERS]:
            before = price(first) + price(positions[j])
            limit = before + 2 * CEILING_PRICE
            for one, other, cuts in self.trades(i, j):
                if (after := price(one)) <= limit and (after := after + price(other)) <= limit:
                    offers.append((after - before + CUT_PRICE * cuts, self.random(), j, one, other))
        if not offers or (best := min(offers))[0] > tolerance:
            return 0
        cost, _, j, one, other = best
        for pool, a, b, c in zip(self.pools, first, positions[j], one, strict=True):
            pool.give(a, b, a - c)
        for place, new in ((i, one), (j, other)):
            if place >= self.coupled:
                for free, old, exponent in zip(self.free, positions[place], new, strict=True):
                    free[old] += 1
                    free[exponent] -= 1
            positions[place] = new
        return cost

    def trades(self, i: int, j: int) -> Iterator[tuple[Position, Position, float]]:
        """Yield other ways for two positions to share their factors, with the cuts added."""
        first, second = self.positions[i], self.positions[j]
        # Each is the degree given away, the cuts added, and how much of which primes is given.
        partial: list[tuple[int, float, tuple[tuple[int, int], ...]]] = [(0, 0, ())]
        present = [k for k, (a, b) in enumerate(zip(first, second, strict=True)) if a or b]
        for k in self.shuffled(present):
            a, b, free = first[k], second[k], self.free[k]
            options = self.pools[k].options(a, b)
            if min(i, j) >= self.coupled:
                options = [option for option in options if option[0] == a - b]
            elif max(i, j) >= self.coupled:
                options = [o for o in options if free[a - o[0] if i > j else b + o[0]]]
            if len(partial) * (len(options) + 1) <= MAX_TRADES:
                degree = self.degrees[k]
                partial += [
                    (owed + given * degree, cuts + more, (*trade, (k, given)))
                    for owed, cuts, trade in partial
                    for given, more in options
                ]
        for owed, cuts, trade in partial:
            if trade and not owed:
                one, other = list(first), list(second)
                for k, given in trade:
                    one[k] -= given
                    other[k] += given
                self.work += 1
                if tuple(one) != second:
                    yield tuple(one), tuple(other), cuts

    def bits(self, position: Position) -> int:
        if position not in self.known:
            powers = (prime**e for prime, e in zip(self.primes, position, strict=True) if e)
            self.known[position] = self.field.measure(self.field.product(powers)).height
            self.work += 2 + self.grade * self.known[position] // 200
        return self.known[position]

    def pick(self, count: int) -> int:
        return int(self.random() * count)

    def shuffled(self, items: list[int]) -> list[int]:
        return sorted(items, key=lambda _: self.random())


class _Pool:
    """For one prime, each value's count among the multiplicities less that among the exponents."""

    def __init__(self, placement: Placement) -> None:
        spare = Counter(placement.multiplicities)
        spare.subtract(placement.exponents)
        self.spare = dict(spare)
        self.known: dict[tuple[int, int], list[tuple[int, float]]] = {}

    @property
    def cuts(self) -> float:
        return _cuts(self.spare)

    def give(self, a: int, b: int, amount: int) -> None:
        """Record that the exponents a and b become a - amount and b + amount."""
        if amount not in (0, a - b):
            self.spare, self.known = self._after(a, b, amount), {}

    def options(self, a: int, b: int) -> list[tuple[int, float]]:
        """Return what the exponent a can give to b within the majorization, with the cuts added."""
        if (a, b) not in self.known:
            amounts = sorted({a - b, *range(-min(b, REACH), min(a, REACH) + 1)} - {0})
            self.known[a, b] = [
                (amount, _cuts(after) - self.cuts)
                for amount in amounts
                for after in [self._after(a, b, amount)]
                if abs(a - b - 2 * amount) <= abs(a - b) or _majorized(after)
            ]
        return self.known[a, b]

    def _after(self, a: int, b: int, amount: int) -> dict[int, int]:
        spare = dict(self.spare)
        for value, change in ((a, 1), (b, 1), (a - amount, -1), (b + amount, -1)):
            spare[value] = spare.get(value, 0) + change
        return spare


def _cuts(spare: dict[int, int]) -> float:
    return sum(map(abs, spare.values())) / 4


def _majorized(spare: dict[int, int]) -> bool:
    """Say whether the multiplicities majorize the exponents. Values in both have no say."""
    multiplicities = [value for value, count in spare.items() for _ in range(count)]
    exponents = [value for value, count in spare.items() for _ in range(-count)]
    return majorizes(multiplicities, exponents)
