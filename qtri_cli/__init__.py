"""Exact work on matrix polynomials over any field. These names are the whole public API.

They are imported on first use, so that the command can set up its signals before FLINT loads.
"""

from .errors import ImpossibleError, InputError, QtriError, UndecidedError

__version__ = "1.2.0"
__all__ = [
    "Document",
    "ImpossibleError",
    "InputError",
    "QtriError",
    "UndecidedError",
    "analyze",
    "basis",
    "check",
    "frobenius",
    "hermite",
    "jordan",
    "load",
    "loads",
    "mobius",
    "plan",
    "popov",
    "realize",
    "scramble",
    "smith",
    "system",
    "triangularize",
]

TYPE_CHECKING = False  # type checkers take this name as true; importing `typing` takes time
if TYPE_CHECKING:
    from .api.document import Document
    from .api.functions import (
        analyze,
        basis,
        check,
        frobenius,
        hermite,
        jordan,
        mobius,
        plan,
        popov,
        realize,
        scramble,
        smith,
        system,
        triangularize,
    )
    from .api.loading import load, loads
else:
    _MODULES = {"Document": "document", "load": "loading", "loads": "loading"}

    def __getattr__(name: str) -> object:
        from importlib import import_module

        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        module = import_module(f".api.{_MODULES.get(name, 'functions')}", __name__)
        return globals().setdefault(name, getattr(module, name))

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})


del TYPE_CHECKING
