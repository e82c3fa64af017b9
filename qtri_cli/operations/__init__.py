"""The operations on records, shared by the commands and the Python functions.

Each takes a record, a function to call with its notes, and its own settings as keywords.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from .building import Building, realize, triangularize
from .layouts import METHODS, plan

if TYPE_CHECKING:
    from .analyzing import analyze
    from .checking import check, convert
    from .forms import jordan, smith
    from .scrambling import scramble
    from .transforming import mobius
else:  # each module loaded adds to the start-up of every command
    _MODULES = {
        "analyze": ".analyzing",
        "check": ".checking",
        "convert": ".checking",
        "jordan": ".forms",
        "mobius": ".transforming",
        "scramble": ".scrambling",
        "smith": ".forms",
    }

    def __getattr__(name: str) -> object:
        if name not in _MODULES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(_MODULES[name], __name__), name)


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
