"""Which diagonal blocks can spectral data have? The planner proposes, and verification checks."""

from .counts import FactorCounts
from .smallest import Proposal, propose
from .stacking import gap_test_of

__all__ = ["FactorCounts", "Proposal", "gap_test_of", "propose"]
