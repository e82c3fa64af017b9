"""The operations on records, shared by the commands and the Python functions.

Each takes a record, a function to call with its notes, and its own settings as keywords.
"""

from .analyzing import analyze
from .building import Building, realize, triangularize
from .checking import check, convert
from .forms import jordan, smith
from .layouts import METHODS, plan
from .scrambling import scramble
from .transforming import mobius

__all__ = [
    "METHODS",
    "Building",
    "analyze",
    "check",
    "convert",
    "jordan",
    "mobius",
    "plan",
    "realize",
    "scramble",
    "smith",
    "triangularize",
]
