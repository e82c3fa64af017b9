"""The criterion as an integer program: a plan by rounding or by HiGHS, a proof by branching."""

import numpy as np

from ..model.plans import Split, Weights
from .columns import as_blocks, listed_types
from .counts import BlockType, FactorCounts
from .relaxation import Case, Relaxation, Solution
from .search import Budget, Found, search, without
from .solver import Array, Program
from .weights import proof_step

SOLVER_NODES = 300
SOLVER_CELLS = 30_000  # on more, HiGHS can spend minutes within those nodes
PROOF_STEPS = 1_500
PROOF_UNITS = 60_000
DIVING_UNITS = 100_000
READABLE_STEPS = 3
READABLE_CELLS = 3_000
FRACTION = 1e-4


def solve(counts: FactorCounts, bound: int, *, hopeless: bool = False) -> Found:
    """Find a plan within the bound, or a proof that there is none; ``hopeless`` skips the plan."""
    relaxation = Relaxation(counts, bound, listed_types(counts, bound), Budget(PROOF_UNITS))
    root = relaxation.solve()
    if root.types is not None and not hopeless:
        few = relaxation.listed is not None and relaxation.listed.size <= SOLVER_CELLS
        blocks = (_optimum(relaxation) if few else None) or _dive(relaxation, root)
        if blocks is not None and counts.admits(blocks):
            return Found(blocks, settled=True)
    return _branch(relaxation, root)


def _optimum(relaxation: Relaxation) -> list[BlockType] | None:
    """Return HiGHS's plan with most blocks, which may be wrong."""
    types, rows = relaxation.listed, relaxation.counts.size
    matrix, supply = relaxation.conditions((), types)
    exact = np.arange(len(supply)) <= len(relaxation.pools)
    program = Program(np.where(exact, supply, -np.inf), supply, mip_max_nodes=SOLVER_NODES)
    program.add_columns(matrix, cost=-1, high=rows // types[:, 0], whole=True)
    amounts = program.whole_solution()
    return None if amounts is None else as_blocks(np.repeat(types, amounts, axis=0))


def _dive(relaxation: Relaxation, solution: Solution) -> list[BlockType] | None:
    """Take the blocks that the fractional plan has most of, and solve again for the rest."""
    bound, budget = relaxation.bound, Budget(DIVING_UNITS)
    trail = [(relaxation, list[BlockType](), _roundings(solution))]
    while trail and budget.left > 0:
        parent, earlier, options = trail[-1]
        if not options:
            trail.pop()
            continue
        counts, taken = parent.counts, list(earlier)
        for block in options.pop(0):
            if (rest := without(counts, block)) is not None:
                counts, taken = rest, [*taken, block]
        if not counts.size:
            return taken
        if counts.size == parent.counts.size:
            continue
        found = search(counts, bound, Budget(3_000), proportional=False)
        budget.left -= 100
        if found.blocks is not None:
            return taken + found.blocks
        if not found.settled:
            child = Relaxation(counts, bound, None, budget)
            child.inherit(parent)
            if (solution := child.solve()).types is not None:
                trail.append((child, taken, _roundings(solution)))
    return None


def _roundings(solution: Solution) -> list[list[BlockType]]:
    """Return sets of blocks to take: all the whole ones, or else one that is nearly whole."""
    whole = np.repeat(solution.types, (solution.amounts + FRACTION).astype(int), axis=0)
    nearest = solution.types[np.argsort(-solution.amounts, kind="stable")[:2]]
    return ([as_blocks(whole)] if len(whole) > 1 else []) + [[b] for b in as_blocks(nearest)]


def _branch(relaxation: Relaxation, root: Solution) -> Found:
    """Split into cases until weights close each one, or until a fractional plan is whole."""
    steps: list[Split | tuple[Case, Array]] = []
    cases: list[Case] = [()]
    while cases and len(steps) < PROOF_STEPS:
        case = cases.pop()
        solution = relaxation.solve(case) if case else root
        if solution.weights is not None:
            steps.append((case, solution.weights))
        elif solution.types is None:
            return Found(None, settled=False)
        elif split := _split(relaxation, solution):
            steps.append(split)
            cases += [(*case, (split, -1)), (*case, (split, 1))]
        else:
            amounts = np.round(solution.amounts).astype(int)
            blocks = as_blocks(np.repeat(solution.types, amounts, axis=0))
            return Found(blocks, True) if relaxation.counts.admits(blocks) else Found(None, False)
    if cases:
        return Found(None, settled=False)
    counts, listed = relaxation.counts, relaxation.listed
    short = len(steps) <= READABLE_STEPS and listed is not None and listed.size <= READABLE_CELLS

    def step(case: Case, weights: Array) -> Weights:
        return proof_step(counts, (relaxation.shrunk(case, weights) if short else weights).tolist())

    proof = tuple(s if isinstance(s, Split) else step(*s) for s in steps)
    return Found(None, True, proof)


def _split(relaxation: Relaxation, solution: Solution) -> Split | None:
    """Return a kind of block that the plan has a fraction of, as broad a kind as there is.

    Sizes settle most parities. Single types settle everything, but no knapsack can price them.
    """
    degrees, blocks = relaxation.counts.degrees, as_blocks(solution.types)
    held = [(m, tuple((j, c) for j, c in zip(degrees, cs, strict=True) if c)) for m, cs in blocks]
    families: list[set[tuple[int, tuple[tuple[int, int], ...]]]] = [
        {(m, ()) for m, _ in held},
        {(m, (pair,)) for m, pairs in held for pair in pairs},
        set() if relaxation.listed is None else set(held),
    ]
    for family in families:
        splits = [Split(size, holding, 0) for size, holding in sorted(family)]
        numbers = np.array(
            [solution.amounts @ relaxation.matching(s, solution.types) for s in splits]
        )
        gaps = np.abs(numbers - np.round(numbers)).round(6)
        if gaps.max(initial=0) > FRACTION:
            best = int(gaps.argmax())
            return splits[best]._replace(at_most=int(numbers[best]))
    return None
