"""A diagonal form as a linear program: how many full rows of each type, if fractions were allowed?

Where no amounts use up the divisors, their prices are the weights of a proof (Farkas's lemma).
"""

import numpy as np

from .divisors import Kinds
from .obstacles import Obstacle, by_weights
from .search import Budget, SolverError
from .solver import Program

TOLERANCE = 1e-7


def by_prices(kinds: Kinds, budget: Budget) -> Obstacle | None:
    """Cover as many rows as the divisors allow, adding the cheapest type of row in each round."""
    every = list(kinds.supply)
    supply = np.array([kinds.supply[d] for d in every], dtype=float)
    prices = np.zeros(len(every))
    try:
        program = Program(np.full(len(every), -np.inf), supply, simplex_strategy=4)  # primal
        while cheapest := kinds.lightest_row(
            dict(zip(every, prices.tolist(), strict=True)), budget
        ):
            price, held = cheapest
            if price > 1 - TOLERANCE:
                return _rounded(kinds, prices.tolist(), budget)
            program.add_columns(np.array([[float(held[d])] for d in every]), cost=-1)
            amounts, prices = program.optimum()
            budget.left -= 2_000 + len(amounts) * len(every) // 20
            if amounts.sum() > kinds.size - TOLERANCE:
                break
    except SolverError:
        pass  # the question stays open
    return None


def _rounded(kinds: Kinds, prices: list[float], budget: Budget) -> Obstacle | None:
    """Return the first multiple of the prices that is still a proof when rounded to integers."""
    for scale in (*range(1, 13), *(4**k for k in range(2, 13))):
        weights = {d: round(scale * p) for d, p in zip(kinds.supply, prices, strict=True)}
        lightest = kinds.lightest_row(weights, budget)
        total = sum(weight * kinds.supply[d] for d, weight in weights.items())
        if lightest and total < lightest[0] * kinds.size:
            return by_weights(kinds, -int(lightest[0]), weights)
    return None
