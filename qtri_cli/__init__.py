"""Exact work on matrix polynomials over any field. These names are the whole public API."""

from .api.document import Document
from .api.functions import analyze, check, mobius, plan, realize, scramble, triangularize
from .api.loading import load, loads
from .errors import ImpossibleError, InputError, QtriError, UndecidedError

__version__ = "1.0.0"
__all__ = [
    "Document",
    "ImpossibleError",
    "InputError",
    "QtriError",
    "UndecidedError",
    "analyze",
    "check",
    "load",
    "loads",
    "mobius",
    "plan",
    "realize",
    "scramble",
    "triangularize",
]
