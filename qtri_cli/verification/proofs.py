"""The checker of every claim about the sizes of blocks; docs/proofs.md has the mathematics.

It works in integers, from the spectral data alone, and shares no code with the planner.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import accumulate, pairwise
from math import gcd
from typing import NamedTuple, TypeAlias

from ..model import SpectralData, Stack
from ..model.plans import Proof, Split, Weights

MAX_STEPS = 30_000_000  # some seconds; a proof that needs more is not accepted

Assumption: TypeAlias = tuple[Split, int]  # with 1 for "at most", and -1 for "more than"
Bonus: TypeAlias = tuple[dict[int, int], int]  # what a block must hold, and what it then gains


def stack_fault(data: SpectralData, stack: Stack) -> str | None:
    """Say why the stack's blocks fail the criterion. If they pass, a realization has them."""
    vectors = _vectors(data)
    evened: dict[int, list[int]] = {degree: [] for degree in vectors}
    for block in stack:
        held: Counter[int] = Counter()
        for degree, count in (pair for pile in block for pair in pile):
            held[degree] += count
        if not block or sum(j * c for j, c in held.items()) != data.grade * len(block):
            return "a block is not full"
        if not held.keys() <= vectors.keys():
            return "a block holds a degree that the data lacks"
        for degree, shares in evened.items():
            shares += ((held[degree] + i) // len(block) for i in range(len(block)))
    if sum(map(len, stack)) != data.rank:
        return "the blocks do not add up to the size"
    for degree, vector in vectors.items():
        sums = zip(accumulate(vector), accumulate(sorted(evened[degree])), strict=True)
        if sum(vector) != sum(evened[degree]) or any(own > even for own, even in sums):
            return f"the factors of degree {degree} do not majorize the blocks' shares"
    return None


def proof_fault(data: SpectralData, bound: int, proof: Proof) -> str | None:
    """Say why the proof does not show that some block must have size ``bound`` or more."""
    try:
        _Checker(data).follow(proof, min(bound - 1, data.rank))
    except _FaultError as fault:
        return str(fault)
    return None


def _vectors(data: SpectralData) -> dict[int, list[int]]:
    """Return the ascending factor-counting vector of each degree, by rising degree."""
    vectors: dict[int, list[int]] = {}
    for degree, own in [(1, data.infinity), *((p.degree(), m) for p, m in data.irreducibles)]:
        if any(own):
            others = vectors.get(degree, [0] * data.rank)
            vectors[degree] = [a + b for a, b in zip(others, sorted(own), strict=True)]
    return dict(sorted(vectors.items()))


class _FaultError(Exception):
    pass


class _Term(NamedTuple):
    """What the factors of one degree add to the score of a block of one size; it is convex."""

    degree: int
    low: int
    high: int
    weight: int
    bends: list[tuple[int, int]]  # past this count, each factor weighs so much more

    def score(self, count: int) -> int:
        return self.weight * count + sum(more * max(count - at, 0) for at, more in self.bends)

    def corners(self) -> list[int]:
        inner = (at for at, _ in self.bends if self.low < at < self.high)
        return sorted({self.low, self.high, *inner})

    def bundles(self) -> Iterator[tuple[int, int]]:
        """Yield (degree, score) of bundles whose cheapest choice for each count has its score."""
        for start, end in pairwise(self.corners()):
            slope, left, count = self.score(start + 1) - self.score(start), end - start, 1
            while left:
                yield count * self.degree, count * slope
                left -= count
                count = min(2 * count, left)


class _Checker:
    def __init__(self, data: SpectralData) -> None:
        self.rows, self.grade, self.vectors = data.rank, data.grade, _vectors(data)
        self.sums = {j: [0, *accumulate(f)] for j, f in self.vectors.items()}
        self.steps = 0

    def spend(self, steps: int) -> None:
        self.steps += steps
        if self.steps > MAX_STEPS:
            raise _FaultError(f"it takes more than the limit of {MAX_STEPS:,} steps to check")

    def follow(self, proof: Proof, largest: int) -> None:
        """Return only if the steps close every case."""
        cases: list[tuple[Assumption, ...]] = [()]
        for number, step in enumerate(proof, 1):
            if not cases:
                raise _FaultError(f"step {number} follows the last case")
            case = cases.pop()
            named = step.holding if isinstance(step, Split) else (*step.factors, *step.excess)
            self.spend(50 + 5 * (len(case) + len(named)))
            if any(entry[0] not in self.vectors for entry in named):
                raise _FaultError(f"step {number} names a degree that the data lacks")
            if isinstance(step, Split):
                cases += [(*case, (step, -1)), (*case, (step, 1))]
            elif fault := self.case_fault(step, case, largest):
                raise _FaultError(f"in step {number} {fault}")
        if cases:
            raise _FaultError("it leaves a case open")

    def case_fault(self, weights: Weights, case: Sequence[Assumption], largest: int) -> str | None:
        if len(weights.assumptions) != len(case):
            return "the assumptions do not have one weight each"
        if min((*weights.assumptions, *(w for _, _, w in weights.excess)), default=0) < 0:
            return "an excess or an assumption has a negative weight"
        self.spend(self.rows * len(weights.excess))
        supply, factors = weights.row * self.rows, Counter[int]()
        excess: dict[int, list[tuple[int, int]]] = {}
        bonuses: dict[int, list[Bonus]] = {}
        for degree, weight in weights.factors:
            supply += weight * self.sums[degree][-1]
            factors[degree] += weight
        for degree, level, weight in weights.excess:
            supply += weight * sum(max(entry - level, 0) for entry in self.vectors[degree])
            excess.setdefault(degree, []).append((level, weight))
        for (split, sign), weight in zip(case, weights.assumptions, strict=True):
            self.spend(len(split.holding))
            supply += weight * (split.at_most if sign > 0 else -split.at_most - 1)
            bonuses.setdefault(split.size, []).append((dict(split.holding), sign * weight))
        if supply >= 0:
            return f"the supply is {supply}, which is not negative"
        for size in range(1, largest + 1):
            self.spend(20 * (1 + len(self.sums)) + sum(len(e) ** 2 for e in excess.values()) * 5)
            room = self.grade * size - sum(j * sums[size] for j, sums in self.sums.items())
            terms = []
            for j, sums in self.sums.items():
                high = min(sums[-1] - sums[-1 - size], sums[size] + room // j)
                bends = [(level * size, weight) for level, weight in excess.get(j, ())]
                terms.append(_Term(j, sums[size], high, factors[j], bends))
            if room >= 0 and self.scores_below_zero(
                terms, room, weights.row * size, bonuses.get(size, [])
            ):
                return f"a block of size {size} has a negative score"
        return None

    def scores_below_zero(
        self, terms: list[_Term], room: int, base: int, bonuses: list[Bonus]
    ) -> bool:
        """Say whether a block does, whose factors beyond the least have total degree ``room``."""
        floor = base + sum(min(map(term.score, term.corners())) for term in terms)
        common = gcd(*(term.degree for term in terms if term.low < term.high))
        if floor + sum(min(gain, 0) for _, gain in bonuses) >= 0 or (common and room % common):
            return False
        least = self.knapsack(terms[1:], room)
        # Walk through the blocks, and leave each branch whose least score is at least 0.
        branches = [(0, room, base, bonuses)]
        while branches:
            k, rest, score, open_bonuses = branches.pop()
            if k == len(terms):
                return True
            term = terms[k]
            width = 3 + len(term.bends) + sum(3 + len(held) for held, _ in open_bonuses)
            for count in range(term.low, min(term.high, term.low + rest // term.degree) + 1):
                self.spend(width)
                if (left := rest - (count - term.low) * term.degree) not in least[k]:
                    continue
                alive = [b for b in open_bonuses if b[0].get(term.degree, 0) <= count]
                sure = sum(g for held, g in alive if g < 0 or max(held, default=0) <= term.degree)
                if (total := score + term.score(count)) + least[k][left] + sure < 0:
                    branches.append((k + 1, left, total, alive))
        return False

    def knapsack(self, terms: list[_Term], room: int) -> list[dict[int, int]]:
        """Return for each k the least score of ``terms[k:]``, by the degree that they add."""
        tables = [{0: 0}]
        for term in reversed(terms):
            self.spend(4 * len(tables[-1]))
            start = term.score(term.low)
            table = {added: score + start for added, score in tables[-1].items()}
            for degree, price in term.bundles():
                self.spend(len(table))
                for added, score in list(table.items()):
                    if (new := added + degree) <= room and (
                        new not in table or score + price < table[new]
                    ):
                        table[new] = score + price
            tables.append(table)
        return tables[::-1]
