"""Which diagonal blocks can spectral data have? Integers only."""

from .counts import Counts, majorizes
from .smallest import paper_layout, smallest_layout
from .stacking import stack_factors

__all__ = [
    "Counts",
    "majorizes",
    "paper_layout",
    "smallest_layout",
    "stack_factors",
]
