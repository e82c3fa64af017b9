"""The paper's plan (Lemmas 3.11 and 3.15) and its tests for a triangular form (Section 5)."""

from collections.abc import Sequence

from ..model import GapTest, Pile, SpectralData, Stack, height
from .counts import BlockType, FactorCounts, majorizes


def stack_factors(counts: FactorCounts, least_degree: int = 1) -> list[Pile]:
    """Deal the factors round the positions, by falling degree.

    The heights then fall, and differ by no more than the largest degree.
    """
    piles: list[Pile] = [()] * counts.size
    start = 0
    for degree, total in zip(counts.degrees, counts.totals, strict=True):
        if degree >= least_degree:
            share, extra = divmod(total, counts.size)
            for row in range(counts.size):
                if count := share + ((row - start) % counts.size < extra):
                    piles[row] += ((degree, count),)
            start = (start + total) % counts.size
    return piles


def partition(heights: Sequence[int], mean: int) -> list[list[int]]:
    """Group the positions so that each group has the mean height.

    A chain takes a high position while its excess is at most 0 and a low one otherwise, and
    is cut where an excess repeats. If the heights differ by k at most, the excess has only
    k values, so no group is longer than k.
    """
    rising = sorted(range(len(heights)), key=lambda i: (heights[i], -i))
    high = [i for i in rising if heights[i] > mean]
    low = [i for i in reversed(rising) if heights[i] < mean]
    groups = [[i] for i, value in enumerate(heights) if value == mean]
    chain: list[int] = []
    excesses = [0]
    while high or low:
        chain.append((high if excesses[-1] <= 0 else low).pop())
        excess = excesses[-1] + heights[chain[-1]] - mean
        if excess in excesses:
            cut = excesses.index(excess)
            groups.append(sorted(chain[cut:]))
            del chain[cut:], excesses[cut + 1 :]
        else:
            excesses.append(excess)
    return groups


def paper_stack(counts: FactorCounts) -> Stack:
    piles = stack_factors(counts)
    groups = partition([height(pile) for pile in piles], counts.grade)
    return tuple(tuple(piles[i] for i in group) for group in groups)


def blocks_of(stack: Stack, degrees: Sequence[int]) -> list[BlockType]:
    blocks = []
    for piles in stack:
        totals = dict.fromkeys(degrees, 0)
        for pile in piles:
            for degree, count in pile:
                totals[degree] += count
        blocks.append(BlockType(len(piles), tuple(totals.values())))
    return blocks


def gap_test(counts: FactorCounts, has_infinity: bool) -> tuple[GapTest, list[BlockType]] | None:
    """Run the sharpest of the paper's tests that applies; none does if all degrees are 1.

    Returns it with the triangular plan that it gives, which is empty if the test fails.
    """
    degrees = counts.degrees
    if not degrees or degrees == (1,):
        return None
    filler = 1
    if len([j for j in degrees if j > 1]) == 1:
        name, decisive = f"degrees 1 and {degrees[0]} (Proposition 5.7)", True
    elif len(degrees) == 2 and degrees[0] % degrees[1] == 0 == counts.grade % degrees[1]:
        filler = degrees[1]
        name, decisive = f"degrees {filler} and {degrees[0]} (Corollary 5.9)", True
    else:
        name, decisive = "the sufficient gap-vector test (Proposition 5.11)", False
    if has_infinity:
        name += ", with infinity counted as degree 1 (Remark 5.12)"
    piles = stack_factors(counts, filler + 1)
    gaps = [counts.grade - height(pile) for pile in piles]
    own = counts.vectors[-1] if degrees[-1] == filler else (0,) * counts.size
    vector = tuple(filler * count for count in reversed(own))
    test = GapTest(
        name, decisive, vector, tuple(sorted(gaps, reverse=True)), majorizes(vector, gaps)
    )
    if not test.holds:
        return test, []
    filled = (
        ((*pile, (filler, gap // filler)) if gap else pile,)
        for pile, gap in zip(piles, gaps, strict=True)
    )
    return test, blocks_of(tuple(filled), degrees)


def gap_test_of(data: SpectralData) -> GapTest | None:
    found = gap_test(FactorCounts.of(data), any(data.infinity))
    return found[0] if found else None
