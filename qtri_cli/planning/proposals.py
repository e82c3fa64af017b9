"""What the planner hands over, and the plan that says no more than that."""

from dataclasses import dataclass

from ..model import GapTest, Layout, Plan, Stack
from .bounds import Bound
from .counts import FactorCounts
from .reasons import triangular_reason
from .stacking import paper_stack

OUT_OF_BUDGET = "the planner's budget ran out"


@dataclass(frozen=True)
class Proposal:
    """The best blocks found, and lower bounds on the largest one. Nothing here is checked yet."""

    counts: FactorCounts
    stack: Stack
    bounds: tuple[Bound, ...]  # best first
    test: GapTest | None
    obstacle: str = OUT_OF_BUDGET  # why a gap between the two remains, if one does

    @property
    def largest(self) -> int:
        return max(map(len, self.stack))

    @property
    def lower(self) -> int:
        return self.bounds[0].size if self.bounds else 1

    def layout(self) -> Layout:
        return self._layout(self.stack, self.obstacle[0].upper() + self.obstacle[1:])

    def paper_layout(self) -> Layout:
        """Return the layout of the paper's stacking and partitioning."""
        return self._layout(paper_stack(self.counts), "This is the paper's plan")

    def _layout(self, stack: Stack, excuse: str) -> Layout:
        size, best, lower = max(map(len, stack)), self.largest, self.lower
        proof, reason = None, triangular_reason(self.test) if best == 1 else ""
        if self.bounds:
            _, proof, reason = self.bounds[0]
        if size > lower:
            known = f"is {best}" if best == lower else f"lies from {lower} to {best}"
            reason = f"{excuse}: the smallest possible largest block {known}. {reason}".strip()
        triangularizable = True if best == 1 else False if lower > 1 else None
        plan = Plan(size, lower, size == lower, triangularizable, reason, self.test, proof)
        return Layout(plan, stack, self.counts.grade)
