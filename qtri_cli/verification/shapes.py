"""Checking a result's diagonal blocks: their sizes or shapes, and the plan."""

from ..errors import counted
from ..model import DEFAULT_DIGITS, Blocks, BlockShapes, Check, Plan
from ..model.rational import cleared
from .audited import audited_rounding
from .blocks import entry_below, pattern_check, plan_check
from .claims import Case
from .diagonals import diagonal_check


def blocks_checks(blocks: Blocks, case: Case) -> list[Check]:
    return [pattern_check(case.matrix, blocks.sizes)]


def plan_checks(plan: Plan, case: Case) -> list[Check]:
    sizes = (case.record.find(Blocks) or Blocks(())).sizes
    whole = cleared(audited_rounding(case.data, case.data.digits or DEFAULT_DIGITS))
    checks = [plan_check(plan, max(sizes or [case.largest_block]), whole, case.planner)]
    if (plan.diagonal, plan.diagonalizable, plan.diagonal_proof) != (None, None, None):
        checks.append(diagonal_check(plan, case.matrix, whole))
    return checks


def shapes_checks(blocks: BlockShapes, case: Case) -> list[Check]:
    name, matrix = "block shapes", case.matrix
    total = sum(rows for rows, _ in blocks.shapes), sum(columns for _, columns in blocks.shapes)
    if total != matrix.shape:
        detail = "the blocks add up to {} x {}, but the matrix is {} x {}"
        return [Check(name, False, detail.format(*total, *matrix.shape))]
    if fault := entry_below(matrix, blocks.shapes):
        return [Check(name, False, fault)]
    return [Check(name, True, f"zero below {counted(len(blocks.shapes), 'diagonal block')}")]
