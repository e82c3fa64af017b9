"""The plan with the smallest largest block: cheap bounds and greedy fits first, then search."""

from typing import NamedTuple

from ..model import GapTest, Layout, Plan, SpectralData, Stack
from ..model.plans import Proof
from ..progress import announce
from .bounds import Bound, cheap_bounds
from .counts import BlockType, FactorCounts, largest
from .reasons import proof_reason, triangular_reason
from .search import Budget, Found, SolverError, search
from .stacking import blocks_of, gap_test, paper_stack

SEARCH_UNITS = 60_000
IMPROVEMENT_UNITS = 6_000
BRIEF_UNITS = 500


class Proposal(NamedTuple):
    """The best blocks found, and lower bounds on the largest one. Nothing here is checked yet."""

    counts: FactorCounts
    stack: Stack
    bounds: tuple[Bound, ...]  # best first
    test: GapTest | None
    obstacle: str  # why a gap between the two remains, if one does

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


def greedy_stack(data: SpectralData) -> Stack:
    """Return the better of the paper's stack and a greedy fit, where no bound is to be proved."""
    counts = FactorCounts.of(data)
    planner = _Planner(counts, blocks_of(paper_stack(counts), counts.degrees))
    if planner.upper > 1:
        planner.fit_greedily()
    return counts.stack(planner.best)


def fitting_blocks(counts: FactorCounts, bound: int, polish: bool) -> list[BlockType] | None:
    """Return a plan with no block above the bound, if the paper's or a brief search gives one.

    With ``polish``, another brief search looks for one with more blocks.
    """
    planner = _Planner(counts, blocks_of(paper_stack(counts), counts.degrees))
    if planner.upper > bound or (planner.upper > 1 and not polish):
        planner.try_briefly(bound)
    if polish and 1 < planner.upper <= bound:
        planner.add_blocks(BRIEF_UNITS)
    return planner.best if planner.upper <= bound else None


def propose(data: SpectralData, max_block: int | None = None) -> Proposal:
    """Return the best blocks and lower bounds found. An undecided ``max_block`` gets more work."""
    announce("planning")
    counts = FactorCounts.of(data)
    test, triangular = gap_test(counts, any(data.infinity)) or (None, [])
    planner = _Planner(counts, triangular or blocks_of(paper_stack(counts), counts.degrees))
    if planner.upper > 1:
        planner.fit_greedily()
        planner.bounds = cheap_bounds(counts, planner.upper, test)
        planner.close_gap()
        if max_block is not None and planner.floor <= max_block < planner.upper:
            planner.decide(max_block, 10 * SEARCH_UNITS)
        planner.prove()
        planner.add_blocks()
    stack = counts.stack(planner.best)
    return Proposal(counts, stack, tuple(reversed(planner.bounds)), test, planner.obstacle)


class _Planner:
    """The best plan so far and the bounds so far, which each method tries to bring together."""

    def __init__(self, counts: FactorCounts, best: list[BlockType]) -> None:
        self.counts, self.core, self.best = counts, counts.without_common_factor(), best
        self.bounds: list[Bound] = []  # rising
        self.hopeless: list[int] = []  # rising sizes at which a complete search found no plan
        self.obstacle = "the planner's budget ran out"

    @property
    def upper(self) -> int:
        return largest(self.best)

    @property
    def lower(self) -> int:
        return self.bounds[-1].size if self.bounds else 1

    @property
    def floor(self) -> int:
        """The least size that is still worth trying."""
        return max([self.lower, *(size + 1 for size in self.hopeless)])

    def fit_greedily(self) -> None:
        for proportional in (False, True):
            self._keep(self._search(self.upper, SEARCH_UNITS, proportional))

    def try_briefly(self, size: int) -> None:
        self._keep(self._search_both_ways(size, BRIEF_UNITS))

    def close_gap(self) -> None:
        """Try sizes between the bounds, the small ones first."""
        size = low = self.lower
        while low < self.upper:
            self.decide(size, SEARCH_UNITS)
            low = size + 1 if size < self.upper else low
            size = low + (self.upper - low) // 3

    def decide(self, size: int, units: int) -> None:
        """Search briefly, then ask the integer program, then search at length."""
        found = self._search_both_ways(size, units // 10)
        if not found.decided:
            found = self._solve(size, hopeless=False)
        if not found.decided:
            found = self._search_both_ways(size, units)
        self._keep(found)
        if found.proof is not None:
            self._add_bound(size + 1, found.proof)
        elif found.settled and found.blocks is None:
            self.hopeless.append(size)

    def prove(self) -> None:
        """A search leaves no proof, so find one for the largest size that it ruled out."""
        for size in reversed(self.hopeless):
            if size >= self.lower and (proof := self._solve(size, hopeless=True).proof):
                self._add_bound(size + 1, proof)

    def add_blocks(self, units: int = IMPROVEMENT_UNITS) -> None:
        if len(self.best) > self.counts.size - self.upper:  # all other blocks have size 1
            return
        for proportional in (False, True):
            more = self._search(self.upper, units, proportional, len(self.best))
            self._keep(more)
            if more.settled:
                break

    def _keep(self, found: Found) -> None:
        if found.blocks is not None:
            blocks = self.counts.with_common_factor(found.blocks)
            self.best = min(self.best, blocks, key=lambda plan: (largest(plan), -len(plan)))

    def _add_bound(self, size: int, proof: Proof) -> None:
        proof = self.counts.lifted(proof)
        self.bounds.append(Bound(size, proof, proof_reason(self.counts, size, proof)))

    def _solve(self, size: int, hopeless: bool) -> Found:
        from .weights import tiny_proof

        if weights := tiny_proof(self.core, size):
            return Found(None, True, (weights,))
        from .program import solve  # NumPy and HiGHS take longer to load than the rest of qtri

        try:
            return solve(self.core, size, hopeless=hopeless)
        except SolverError as error:
            self.obstacle = str(error)
            return Found(None, settled=False)

    def _search(
        self, size: int, units: int, proportional: bool, to_beat: int | None = None
    ) -> Found:
        budget = _budget(self.core, units)
        return search(self.core, size, budget, proportional=proportional, to_beat=to_beat)

    def _search_both_ways(self, size: int, units: int) -> Found:
        found = self._search(size, units, proportional=False)
        return found if found.decided else self._search(size, units, proportional=True)


def _budget(counts: FactorCounts, units: int) -> Budget:
    """Return a budget of these units, plus the work that one greedy descent may need."""
    return Budget(units + 6 * counts.size * len(counts.degrees))
