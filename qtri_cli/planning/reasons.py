"""Proofs and tests in words. The LaTeX writer finds formulas such as c_2 and max(c_2 - m, 0)."""

import re
from collections.abc import Iterator

from ..model import GapTest, vector_text
from ..model.plans import Proof, Split, Weights, cited
from .counts import FactorCounts

MAX_TERMS = 20  # a proof with more weights is left to the file
MAX_VECTORS = 8


def times(number: int, name: str = "m") -> str:
    return name if number == 1 else f"{number}{'' if name == 'm' else ' '}{name}"


def gap_source(test: GapTest) -> str:
    """Return the paper's results that the test's name holds in brackets, as a citation."""
    return cited(" and ".join(re.findall(r"\((.*?)\)", test.name)))


def gap_reason(test: GapTest) -> str:
    """Return the test's verdict in words, with both vectors."""
    fillers = "factors of the lower degree" if "Corollary" in test.name else "linear factors"
    fillers += ", with those at infinity," if "infinity" in test.name else ""
    verdict = "majorizes" if test.holds else "does not majorize"
    return (
        f"The {fillers} have the degrees {vector_text(test.vector)} in the Smith form. Spread "
        "evenly over the diagonal, the other factors leave its entries short of the grade by "
        f"{vector_text(test.gap)}. The first vector {verdict} the second {gap_source(test)}."
    )


def triangular_reason(test: GapTest | None) -> str:
    reason = "A triangular form exists."
    if test is None:
        return reason
    if not test.holds:
        return f"{reason} The search finds one, though a sufficient test fails. {gap_reason(test)}"
    if any(test.gap):
        return f"{reason} {gap_reason(test)}"
    return f"{reason} Spread evenly, the factors fill the diagonal exactly {gap_source(test)}."


def proof_reason(counts: FactorCounts, bound: int, proof: Proof) -> str:
    """Return a short proof in full, so that a person can redo its sums, or else its outline."""
    cases = [step for step in proof if isinstance(step, Weights)]
    small = "m = 1" if bound == 2 else f"m < {bound}"
    if sum(1 + len(w.factors) + len(w.excess) + len(w.assumptions) for w in cases) > MAX_TERMS:
        return (
            (f"In each of {len(cases)} cases, the" if len(cases) > 1 else "The")
            + f" weights in the plan's proof give every block of size {small} a score of at least "
            "0, but the scores of all blocks must add up to less than 0."
        )
    vectors = [
        f"f_{j} = {vector_text(f)}" for j, f in zip(counts.degrees, counts.vectors, strict=True)
    ]
    listed = f": {', '.join(vectors)}" if len(vectors) <= MAX_VECTORS else ""
    return (
        f"A block of size m has c_j factors of degree j, of total degree {times(counts.grade)}, "
        "and c_j lies between the sums of the m smallest and the m largest entries of f_j, the "
        f"sum of the partial multiplicities of all irreducibles of degree j{listed}. "
        + " ".join(_cases(counts, small, proof))
    )


def _cases(counts: FactorCounts, small: str, proof: Proof) -> Iterator[str]:
    vectors = dict(zip(counts.degrees, counts.vectors, strict=True))
    cases: list[list[tuple[Split, int]]] = [[]]
    for step in proof:
        case = cases.pop()
        if isinstance(step, Split):
            cases += [[*case, (step, -1)], [*case, (step, 1)]]
            continue
        supply = step.row * counts.size + sum(w * sum(vectors[j]) for j, w in step.factors)
        supply += sum(w * max(v - t, 0) for j, t, w in step.excess for v in vectors[j])
        score, claims, extra = _score(step), [], 0
        for (split, sign), weight in zip(case, step.assumptions, strict=True):
            kind = " and ".join([f"m = {split.size}", *(f"c_{j} >= {c}" for j, c in split.holding)])
            limit = split.at_most + (sign < 0)
            claims.append(
                f"the blocks with {kind} number at {'most' if sign > 0 else 'least'} {limit}"
            )
            score += f", {'plus' if sign > 0 else 'less'} {weight} if {kind}" if weight else ""
            extra += sign * weight * limit
        if not case:
            yield (
                f"Then for {small} the score {score} is at least 0. But the scores of all blocks "
                f"add up to at most {supply}: that is the total if each position of the vectors "
                "is scored as a block with m = 1."
            )
        else:
            yield (
                f"Suppose that {', and that '.join(claims)}. For {small} the score {score}"
                f"{',' if any(step.assumptions) else ''} is at least 0, but the scores of all "
                f"blocks add up to at most {supply + extra}."
            )


def _score(weights: Weights) -> str:
    terms = [(weights.row, "m"), *((w, f"c_{j}") for j, w in weights.factors)]
    terms += [(w, f"max(c_{j} - {times(t)}, 0)") for j, t, w in weights.excess]
    terms.sort(key=lambda term: term[0] < 0)
    text = " ".join(f"{'-' if w < 0 else '+'} {times(abs(w), name)}" for w, name in terms if w)
    return ("-" if text.startswith("-") else "") + text[2:] or "0"
