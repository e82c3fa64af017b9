"""Which diagonal blocks can spectral data have? The planner proposes, and verification checks."""

from .counts import FactorCounts, majorizes
from .proposals import Proposal
from .smallest import greedy_stack, propose
from .stacking import gap_test_of, stack_factors

__all__ = [
    "FactorCounts",
    "Proposal",
    "gap_test_of",
    "greedy_stack",
    "majorizes",
    "propose",
    "stack_factors",
]
