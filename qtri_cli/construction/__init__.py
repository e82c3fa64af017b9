"""From a plan to a matrix. The rarer constructions are imported from their own modules."""

from .direct import construct
from .journal import Journal

__all__ = ["Journal", "construct"]
