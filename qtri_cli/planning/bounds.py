"""Lower bounds on the largest block that need no search, each with a reason to check by hand."""

from collections.abc import Iterator
from itertools import accumulate
from math import gcd

from ..model import GapTest, vector_text
from .counts import Counts, majorizes, spread
from .search import Budget, block_types, pools_of


def cheap_bound(counts: Counts, upper: int) -> tuple[int, str]:
    """Return the best bound up to a size known to work, and why nothing below it works.

    The counts must be free of a common factor.
    """
    best = (1, "")
    for bound, reason in _bounds(counts, upper):
        if bound > best[0]:
            best = bound, reason
        if best[0] >= upper:
            break
    return best


def _bounds(counts: Counts, upper: int) -> Iterator[tuple[int, str]]:
    if not counts.degrees:
        return
    grade, top = counts.grade, counts.degrees[0]
    block = f"The determinant of a block of size m has degree {grade if grade > 1 else ''}m"
    least = -(-top // grade)
    yield least, f"{block}, and one block holds the irreducible of degree {top}, so m >= {least}."
    common = gcd(*counts.degrees)
    step = common // gcd(common, grade)
    yield (
        -(-least // step) * step,
        f"{block}, and every irreducible has a degree divisible by {common}, so {step} divides m"
        + (f"; one of them has degree {top}." if least > step else "."),
    )
    for degree, number in zip(counts.degrees, accumulate(counts.totals), strict=True):
        size = next(
            m for m in range(1, upper + 1) if grade * m // degree * counts.size >= number * m
        )
        yield (
            size,
            f"{block}, so it has at most {grade}m/{degree}, rounded down, factors of degree "
            f"{degree} or more. With m < {size} the {counts.size} rows cannot hold all {number}.",
        )
    for modulus in sorted({gcd(a, b) for a in counts.degrees for b in counts.degrees} - {1}):
        others = [(j, c) for j, c in zip(counts.degrees, counts.totals, strict=True) if j % modulus]
        number, weight = sum(c for _, c in others), sum(j % modulus * c for j, c in others)
        # Each average holds on its own. Joined, blocks of different sizes escape one each.
        rests = [(m, grade * m % modulus) for m in range(1, modulus + 1)]
        size = max(
            next(m for m, rest in rests if not rest or number * m >= counts.size),
            next(m for m, rest in rests if weight * m >= rest * counts.size),
        )
        yield (
            size,
            f"{block}. For m < {size} that leaves a remainder modulo {modulus}, which only "
            f"factors of degree not divisible by {modulus} can supply. There are {number} of "
            f"them, with remainders that add up to {weight}: too few for {counts.size} rows.",
        )
    yield from _linear_residues(counts)
    pools, budget = pools_of(counts), Budget(200_000)
    for index, degree in enumerate(counts.degrees):
        size = -(-degree // grade)
        while size < upper and budget.left > 0:
            if any(block_types(counts, pools, size, budget, holding=index)) or budget.left <= 0:
                break
            size += 1
        yield (
            size,
            f"{block}, and one block holds an irreducible of degree {degree}. For m < {size} no "
            f"choice of other factors fills the rest: a block has at least the m smallest and at "
            f"most the m largest entries of each degree's factor-counting vector.",
        )


def _linear_residues(counts: Counts) -> Iterator[tuple[int, str]]:
    modulus = gcd(*counts.degrees[:-1])
    if counts.degrees[-1] == 1 and modulus > 1 and len(counts.degrees) > 2:
        residue, linear = counts.grade % modulus, counts.vectors[-1][::-1]
        shares = spread((sum(linear) - residue * counts.size) // modulus, counts.size)
        evenest = [residue + modulus * share for share in shares]
        if not majorizes(linear, evenest):
            yield (
                2,
                f"Every degree but 1 is divisible by {modulus}, so a diagonal entry of degree "
                f"{counts.grade} has a number of linear factors that is {residue} modulo "
                f"{modulus}. Their counts {vector_text(linear)} do not majorize the most even "
                f"vector of such numbers, {vector_text(evenest)}.",
            )


def gap_title(test: GapTest) -> str:
    return f"the test for {test.name}" if test.decisive else test.name


def gap_reason(test: GapTest) -> str:
    """Return the test's verdict in words, with both vectors."""
    verdict = "majorizes" if test.holds else "does not majorize"
    return (
        f"By {gap_title(test)}: {vector_text(test.vector)} "
        f"{verdict} the gap vector {vector_text(test.gap)}."
    )
