"""Checking what a file says about its diagonal blocks."""

from collections.abc import Sequence

from ..errors import ImpossibleError, UndecidedError
from ..model import Check, Plan, PolyMatrix, SpectralData, vector_text
from ..model.matrix import block_spans
from ..planning import smallest_layout


def pattern_check(matrix: PolyMatrix, blocks: Sequence[int]) -> Check:
    total = sum(blocks)
    if matrix.shape != (total, total):
        return Check(
            "blocks",
            False,
            "the blocks add up to {}, but the matrix is {} x {}".format(total, *matrix.shape),
        )
    for span in block_spans(blocks):
        for i in span:
            if (j := min(matrix.rows[i], default=i)) < span.start:
                detail = (
                    f"expected zeros below the blocks, found a nonzero entry in row {i + 1}, "
                    f"column {j + 1}"
                )
                return Check("blocks", False, detail)
    return Check("blocks", True, f"zero below diagonal blocks of sizes {vector_text(blocks)}")


def plan_check(plan: Plan, size: int, data: SpectralData) -> Check:
    """Confirm a plan's claims, for a matrix whose largest block has that size, by planning anew."""
    if not data.regular:
        return Check("plan", False, "expected a regular matrix, found a singular one")
    known = smallest_layout(data).plan
    problems = []
    if plan.largest_block != size:
        problems.append(f"expected largest_block {plan.largest_block}, found {size}")
    claims = [(f"lower_bound {plan.lower_bound}", plan.lower_bound)]
    claims += [("minimal", size)] if plan.minimal else []
    claims += [("not triangularizable", 2)] if plan.triangularizable is False else []
    for claim, bound in claims:
        if bound > known.lower_bound and (exists := _exists(data, bound - 1)) is not False:
            problems.append(
                f"expected {claim}, found {'that' if exists else 'it undecided whether'} "
                f"size {bound - 1} suffices"
            )
    if plan.triangularizable and size > 1 and not (exists := _exists(data, 1)):
        problems.append(
            "expected a triangular form, found "
            f"{'it undecided' if exists is None else 'that none exists'}"
        )
    if plan.test not in (None, known.test):
        problems.append("the gap-vector test differs from the recomputed one")
    summary = f"largest block {size}, " + (
        "proved minimal" if plan.minimal else f"lower bound {plan.lower_bound}"
    )
    return Check("plan", not problems, "; ".join(problems) or summary)


def _exists(data: SpectralData, size: int) -> bool | None:
    try:
        smallest_layout(data, size)
    except ImpossibleError:
        return False
    except UndecidedError:
        return None
    return True


def max_block_check(data: SpectralData, max_block: int, realizable: bool) -> Check:
    """Say whether the data has a realization with no larger diagonal block."""
    ok, detail = False, "only realizable, regular data has diagonal blocks"
    if data.regular and realizable:
        try:
            size = smallest_layout(data, max_block).plan.largest_block
            ok, detail = True, f"a realization with largest block {size} exists"
        except ImpossibleError as error:
            detail = str(error)
    return Check("max block", ok, detail)
