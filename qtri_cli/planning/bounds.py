"""Lower bounds that need no search: short arguments in words, each with its weights."""

from collections.abc import Iterator
from itertools import accumulate
from math import gcd
from typing import NamedTuple

from ..fields import Rational
from ..model import GapTest, vector_text
from ..model.plans import Proof, Weights
from .counts import FactorCounts, spread
from .reasons import gap_reason, gap_source, times
from .search import Budget, block_types, pools_of


class Bound(NamedTuple):
    """The claim that some block has this size or more."""

    size: int
    proof: Proof
    reason: str


def cheap_bounds(counts: FactorCounts, upper: int, test: GapTest | None) -> list[Bound]:
    """Return rising bounds above 1, up to a size known to work."""
    core = counts.without_common_factor()
    preface = ""
    if common := counts.grade - core.grade:
        preface = f"Divide out the common factor of all entries, of degree {common}. "
    bounds: list[Bound] = []
    for size, proof, reason in _arguments(core, upper) if core.degrees else ():
        if size > (bounds[-1].size if bounds else 1):
            bounds.append(Bound(size, counts.lifted(proof), preface + reason))
        if size >= upper:
            break
    if test is not None and test.decisive and not test.holds:
        if bounds and bounds[0].size == 2:
            agrees = f"A test for triangular forms agrees {gap_source(test)}."
            bounds[0] = bounds[0]._replace(reason=f"{bounds[0].reason} {agrees}")
        elif not bounds and (weights := _unevenness(counts)):
            bounds.append(Bound(2, (weights,), gap_reason(test)))
    return bounds


def _arguments(counts: FactorCounts, upper: int) -> Iterator[Bound]:
    """Yield the bound of each short argument, for counts without a common factor."""
    block = f"The determinant of a block of size m has degree {times(counts.grade)}"
    for argument in (_largest_degree, _crowding, _remainders, _linear_residues, _homeless):
        for size, proof, reason in argument(counts, upper):
            yield Bound(size, proof, reason if argument is _linear_residues else block + reason)


def _nowhere(degree: int) -> Proof:
    """Return the proof for the case that no small block can hold a factor of this degree."""
    return (Weights(0, ((degree, -1),)),)


def _largest_degree(counts: FactorCounts, upper: int) -> Iterator[Bound]:
    top, common = counts.degrees[0], gcd(*counts.degrees)
    least, step = -(-top // counts.grade), common // gcd(common, counts.grade)
    reason = f", and one block holds the irreducible of degree {top}, so m >= {least}."
    yield Bound(least, _nowhere(top), reason)
    reason = f", and every irreducible has a degree divisible by {common}, so {step} divides m"
    reason += f"; one of them has degree {top}." if least > step else "."
    yield Bound(-(-least // step) * step, _nowhere(top), reason)


def _crowding(counts: FactorCounts, upper: int) -> Iterator[Bound]:
    grade, rows = counts.grade, counts.size
    for degree, number in zip(counts.degrees, accumulate(counts.totals), strict=True):
        size = next(m for m in range(1, upper + 1) if grade * m // degree * rows >= number * m)
        if size > 1:
            most = max(Rational(grade * m // degree, m) for m in range(1, size))
            factors = tuple((j, -int(most.q)) for j in counts.degrees if j >= degree)
            yield Bound(
                size,
                (Weights(int(most.p), factors),),
                f", so it has at most {times(grade)}/{degree}, rounded down, factors of degree "
                f"{degree} or more. With m < {size} the {rows} rows cannot hold all {number}.",
            )


def _remainders(counts: FactorCounts, upper: int) -> Iterator[Bound]:
    """Yield two bounds from the degrees that a modulus does not divide: by number and remainder.

    They cannot be joined, since blocks of two sizes may escape one each.
    """
    rows = counts.size
    for modulus in sorted({gcd(a, b) for a in counts.degrees for b in counts.degrees} - {1}):
        others = {j: c for j, c in zip(counts.degrees, counts.totals, strict=True) if j % modulus}
        number, weight = sum(others.values()), sum(j % modulus * c for j, c in others.items())
        rests = [(m, counts.grade * m % modulus) for m in range(1, min(modulus, upper) + 1)]
        opening = (
            f". For m < {{}} that leaves a remainder modulo {modulus}, which only factors of "
            f"degree not divisible by {modulus} can supply. "
        )
        size = next(m for m, rest in rests if not rest or number * m >= rows)
        if size > 1:
            yield Bound(
                size,
                (Weights(-1, tuple((j, size - 1) for j in others)),),
                f"{opening.format(size)}Each block needs one, and the data has {number}: too few "
                f"for {rows} rows.",
            )
        size = next(m for m, rest in rests if weight * m >= rest * rows)
        if size > 1:
            least = min(Rational(rest, m) for m, rest in rests[: size - 1])
            factors = tuple((j, j % modulus * int(least.q)) for j in others)
            yield Bound(
                size,
                (Weights(-int(least.p), factors),),
                f"{opening.format(size)}It is at least {least} for each of the {rows} rows, but "
                f"the remainders of those factors add up to only {weight}.",
            )


def _linear_residues(counts: FactorCounts, upper: int) -> Iterator[Bound]:
    modulus = gcd(*counts.degrees[:-1])
    if counts.degrees[-1] == 1 and len(counts.degrees) > 2 and (weights := _unevenness(counts)):
        yield Bound(
            2,
            (weights,),
            f"Every degree but 1 is divisible by {modulus}, so a diagonal entry of degree "
            f"{counts.grade} has a number of linear factors that is {counts.grade % modulus} "
            f"modulo {modulus}. Their counts {vector_text(counts.vectors[-1][::-1])} do not "
            f"majorize the most even vector of such numbers, {vector_text(_evenest(counts))}.",
        )


def _evenest(counts: FactorCounts) -> list[int]:
    """Return the most even counts of the factors of least degree that a diagonal allows."""
    modulus = gcd(*counts.degrees[:-1]) // counts.degrees[-1]
    residue = counts.grade // counts.degrees[-1] % modulus
    shares = spread((counts.totals[-1] - residue * counts.size) // modulus, counts.size)
    return [residue + modulus * share for share in shares]


def _unevenness(counts: FactorCounts) -> Weights | None:
    """Return weights against a triangular form, if the last vector cannot reach ``_evenest``.

    No count lies strictly between the two values of the most even vector. So a count's excess
    over a level between them is at least that of the chord from one value to the other.
    """
    degree, vector, evenest = counts.degrees[-1], counts.vectors[-1], _evenest(counts)
    low, high = evenest[-1], evenest[0]
    for level in sorted({0, *vector}):
        excess = sum(max(v - level, 0) for v in vector) if low < level < high else None
        if excess is not None and excess < evenest.count(high) * (high - level):
            factors, bend = ((degree, level - high),), ((degree, level, high - low),)
            return Weights((high - level) * low, factors, bend)
    return None


def _homeless(counts: FactorCounts, upper: int) -> Iterator[Bound]:
    pools, budget = pools_of(counts), Budget(200_000)
    for index, degree in enumerate(counts.degrees):
        size = -(-degree // counts.grade)
        while size < upper and budget.left > 0:
            if any(block_types(counts, pools, size, budget, holding=index)) or budget.left <= 0:
                break
            size += 1
        yield Bound(
            size,
            _nowhere(degree),
            f", and one block holds an irreducible of degree {degree}. For m < {size} no choice "
            "of other factors fills the rest: a block has at least the m smallest and at most "
            "the m largest entries of each degree's factor-counting vector.",
        )
