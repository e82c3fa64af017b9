"""Checking what a file says about diagonal blocks."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from ..errors import ImpossibleError, UndecidedError
from ..model import Check, GapTest, Plan, PolyMatrix, SpectralData, vector_text
from ..model.matrix import block_spans
from .proofs import proof_fault


class Planner(NamedTuple):
    """The planner's functions, passed in to settle the claims that a file does not prove."""

    # Returns a checked plan's largest block, or raises ImpossibleError or UndecidedError.
    search: Callable[[SpectralData, int], int]
    gap_test: Callable[[SpectralData], GapTest | None]


def _give_up(data: SpectralData, size: int) -> int:
    raise UndecidedError("undecided: no planner was given to search for blocks")


NO_PLANNER = Planner(_give_up, lambda data: None)  # with it, no unproved claim passes


def pattern_check(matrix: PolyMatrix, blocks: Sequence[int]) -> Check:
    total = sum(blocks)
    if matrix.shape != (total, total):
        return Check(
            "blocks",
            False,
            "the blocks add up to {}, but the matrix is {} x {}".format(total, *matrix.shape),
        )
    if fault := entry_below(matrix, [(size, size) for size in blocks]):
        return Check("blocks", False, fault)
    return Check("blocks", True, f"zero below diagonal blocks of sizes {vector_text(blocks)}")


def entry_below(matrix: PolyMatrix, shapes: Sequence[tuple[int, int]]) -> str | None:
    """Name the first nonzero entry below diagonal blocks whose shapes add up to the matrix's."""
    rows, columns = (block_spans(shape[k] for shape in shapes) for k in (0, 1))
    for down, across in zip(rows, columns, strict=True):
        for i in down:
            if (j := min(matrix.rows[i], default=across.start)) < across.start:
                found = f"a nonzero entry in row {i + 1}, column {j + 1}"
                return f"expected zeros below the blocks, found {found}"
    return None


def are_diagonal(matrix: PolyMatrix, shapes: Sequence[tuple[int, int]]) -> bool:
    """Say whether blocks of these shapes count as the diagonal blocks of a matrix.

    Wide ones come first and tall ones last, and an empty one is a zero row or column. Otherwise
    small blocks could go round the corner of any matrix, with all its entries above them.
    """
    kinds = [(height > width) - (height < width) for height, width in shapes]
    rows, columns = (block_spans(shape[k] for shape in shapes) for k in (0, 1))
    used_rows = {i for i, row in enumerate(matrix.rows) if row}
    used_columns = {j for row in matrix.rows for j in row}
    return kinds == sorted(kinds) and all(
        (down and across) or (used_rows.isdisjoint(down) and used_columns.isdisjoint(across))
        for down, across in zip(rows, columns, strict=True)
    )


def plan_check(plan: Plan, size: int, data: SpectralData, planner: Planner) -> Check:
    """Confirm a plan's claims, for a matrix whose largest block has that size."""
    if not data.regular:
        return Check("plan", False, "expected a regular matrix, found a singular one")
    summary = f"largest block {size}, " + (
        "proved minimal" if plan.minimal else f"lower bound {plan.lower_bound}"
    )
    problems = list(_problems(plan, size, data, planner))
    return Check("plan", not problems, "; ".join(problems) or summary)


def _problems(plan: Plan, size: int, data: SpectralData, planner: Planner) -> Iterator[str]:
    """Yield the plan's false claims. The planner seeks a proof of each unproved one."""
    if plan.largest_block != size:
        yield f"expected largest_block {plan.largest_block}, found {size}"
    proved = 1
    if plan.proof is not None:
        if fault := proof_fault(data, plan.lower_bound, plan.proof):
            yield f"expected a proof of lower_bound {plan.lower_bound}, found that {fault}"
        else:
            proved = max(plan.lower_bound, 1)
    claims = [(f"lower_bound {plan.lower_bound}", plan.lower_bound)] if plan.proof is None else []
    claims += [("minimal", size)] if plan.minimal else []
    claims += [("not triangularizable", 2)] if plan.triangularizable is False else []
    verdicts: dict[int, bool | None] = {}
    for claim, bound in claims:
        if bound > proved and bound not in verdicts:
            verdicts[bound] = _exists(data, bound - 1, planner)
        if (exists := verdicts.get(bound, False)) is False:
            proved = max(proved, bound)
        else:
            found = "that" if exists else "it undecided whether"
            yield f"expected {claim}, found {found} size {bound - 1} suffices"
    if plan.triangularizable and size > 1 and not (exists := _exists(data, 1, planner)):
        found = "it undecided" if exists is None else "that none exists"
        yield f"expected a triangular form, found {found}"
    if plan.test is not None and plan.test != planner.gap_test(data):
        yield "the plan's 'test' differs from the recomputed one"


def _exists(data: SpectralData, size: int, planner: Planner) -> bool | None:
    try:
        planner.search(data, size)
    except ImpossibleError:
        return False
    except UndecidedError:
        return None
    return True


def max_block_check(
    data: SpectralData, max_block: int, realizable: bool, planner: Planner
) -> Check:
    """Say whether the data has a realization with no larger diagonal block."""
    ok, detail = False, "only realizable, regular data has diagonal blocks"
    if data.regular and realizable:
        try:
            size = planner.search(data, max_block)
            ok, detail = True, f"a realization with largest block {size} exists"
        except ImpossibleError as error:
            detail = str(error)
    return Check("max block", ok, detail)
