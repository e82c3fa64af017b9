"""Root vectors and null vectors of a matrix, and the maps that they give between two matrices."""

from .maps import maps_between
from .root_vectors import vectors_of

__all__ = ["maps_between", "vectors_of"]
