"""The criterion as a linear program: how many blocks of each type, if fractions were allowed?

Each condition reads matrix z <= supply. Blocks are full, so a z that covers all rows and takes no
more factors than there are takes them all. Where there is no z, the prices of the conditions are
the weights of a proof (Farkas's lemma).
"""

from collections.abc import Sequence
from typing import NamedTuple, TypeAlias

import numpy as np

from ..model.plans import Split
from .columns import as_array, cheapest_types
from .counts import FactorCounts
from .search import Budget, limits, pools_of
from .solver import Array, Program
from .weights import conditions_of

Case: TypeAlias = Sequence[tuple[Split, int]]  # each with 1 for "at most", or -1 for "more than"

TOLERANCE = 1e-6
NEW_COLUMNS = 100  # in one round
SHRINKING_NODES = 20


class Solution(NamedTuple):
    """A fractional plan, or weights that rule one out, or neither if the budget ran out."""

    types: Array = None
    amounts: Array = None
    weights: Array = None  # integers, one for each condition


class Relaxation:
    def __init__(self, counts: FactorCounts, bound: int, listed: Array, budget: Budget) -> None:
        """``listed`` holds all types up to the bound, or is None if they are too many."""
        self.counts, self.bound, self.listed, self.budget = counts, bound, listed, budget
        self.pools = pools_of(counts)
        self.types = as_array(counts, [])  # those that have been of use
        levels, self.supply = conditions_of(counts)
        self.classes, self.levels = np.array(levels).T

    def inherit(self, other: "Relaxation") -> None:
        """Take over the block types of a larger problem's relaxation that fit this problem."""
        fitting = [self.types]
        for size in range(1, min(self.bound, self.counts.size) + 1):
            low, high = ([size, *ends] for ends in limits(self.pools, size))
            fitting.append(other.types[((low <= other.types) & (other.types <= high)).all(axis=1)])
        self.types = np.vstack(fitting)

    def matching(self, split: Split, types: Array) -> Array:
        found = types[:, 0] == split.size
        for degree, count in split.holding:
            found &= types[:, 1 + self.counts.degrees.index(degree)] >= count
        return found

    def conditions(self, case: Case, types: Array) -> tuple[Array, Array]:
        """Return the case's conditions: a matrix with a column for each block type, and bounds."""
        sizes = types[:, 0]
        excess = np.maximum(types[:, 1 + self.classes] - np.outer(sizes, self.levels), 0).T
        assumed = [sign * self.matching(split, types) for split, sign in case]
        numbers = [split.at_most if sign > 0 else -split.at_most - 1 for split, sign in case]
        return np.vstack([-sizes, excess, *assumed]), np.array(self.supply + numbers)

    def solve(self, case: Case = ()) -> Solution:
        """Add the types of negative score until the rows are covered, or provably cannot be."""
        matrix, supply = self.conditions(case, self.types)
        program = Program(np.full(len(supply), -np.inf), supply, simplex_strategy=4)  # primal
        shortfalls = -np.eye(len(supply))[:, supply < 0]
        program.add_columns(shortfalls, cost=1)
        listed = None if self.listed is None else self.conditions(case, self.listed)[0]

        def candidates(weights: Array) -> tuple[Array, Array]:
            if listed is not None:
                self.budget.left -= listed.size // 10_000
                return self.listed, listed
            types = self._cheapest(case, weights)
            return types, self.conditions(case, types)[0]

        while self.budget.left > 0:
            program.add_columns(matrix, cost=0)
            values, prices = program.optimum()
            self.budget.left -= 5 + len(values) * len(supply) // 2_000
            shortfall, amounts = np.split(values, [shortfalls.shape[1]])
            if shortfall.sum() < TOLERANCE:
                return Solution(self.types[amounts > TOLERANCE], amounts[amounts > TOLERANCE])
            prices = np.maximum(prices, 0)
            types, matrix = candidates(prices)
            scores = prices @ matrix
            new = np.argsort(scores, kind="stable")[:NEW_COLUMNS]
            new = new[scores[new] < -TOLERANCE]
            if not len(new):
                for bits in range(0, 32, 2):
                    weights = np.round(prices / prices.max() * 2**bits).astype(np.int64)
                    types, matrix = candidates(weights)
                    if len(types):  # the rows take the greatest weight that no block minds
                        weights[0] += (weights @ matrix // types[:, 0]).min()
                    if weights @ supply < 0 and self.budget.left > 0:
                        return Solution(weights=weights)
                break
            self.types, matrix = np.vstack([self.types, types[new]]), matrix[:, new]
        return Solution()

    def _cheapest(self, case: Case, weights: Array) -> Array:
        """Return types of least score in each size. An assumption may name one degree at most."""
        found = []
        own, assumed = np.split(weights[1:], [len(self.levels)])
        terms: list[list[tuple[int, float]]] = [[] for _ in self.pools]
        for i in np.flatnonzero(own):
            terms[self.classes[i]].append((self.levels[i], own[i]))
        for size in range(1, min(self.bound, self.counts.size) + 1):

            def score(k: int, held: Array, size: int = size) -> Array:
                total = np.zeros(len(held))
                for level, weight in terms[k]:
                    total += weight * np.maximum(held - level * size, 0)
                for (split, sign), weight in zip(case, assumed, strict=True):
                    for degree, count in split.holding:
                        if (split.size, degree) == (size, self.counts.degrees[k]):
                            total += sign * weight * (held >= count)
                return total

            found.append(cheapest_types(self.counts, self.pools, size, score, self.budget))
        return np.unique(np.vstack(found), axis=0)

    def shrunk(self, case: Case, weights: Array) -> Array:
        """Return weights for the same case with a small sum of magnitudes, for people to read."""
        matrix, supply = self.conditions(case, self.listed)
        forms = np.vstack([matrix.T, -supply])
        least = np.append(np.zeros(len(self.listed)), 1)
        program = Program(least, np.full(len(least), np.inf), mip_max_nodes=SHRINKING_NODES)
        signed = 1 + len(self.pools)  # rows and factors are met exactly, so either sign will do
        columns = np.hstack([forms, -forms[:, :signed]])
        program.add_columns(columns, cost=1, high=np.abs(weights).sum(), whole=True)
        if (found := program.whole_solution()) is None:
            return weights
        small, negative = np.split(found, [len(supply)])
        small[:signed] -= negative
        return small if (forms @ small >= least).all() else weights
