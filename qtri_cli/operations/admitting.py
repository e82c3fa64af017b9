"""Which operations take a rational matrix, and which of their options have no meaning for one."""

from collections.abc import Callable
from typing import Any

from ..errors import InputError
from ..model import Output, Record
from ..model.systems import System
from .subjects import Note

# Each operation that takes a rational matrix, with the settings that it then refuses.
RATIONAL = {
    "analyze": ("vectors", "conditions", "decide_sides"),
    "basis": (),
    "check": ("eigenvalues", "tolerance", "backward_error", "lowest"),
    "mobius": (),
    "plan": (),
    "realize": ("explain", "structure"),
    "scramble": ("conditions", "structure", "coupled"),
    "smith": (),
    "system": (),
    "triangularize": ("decide_sides", "maps", "explain"),
}
_REASONS = {
    "vectors": "gives the eigenvectors of a matrix polynomial",
    "conditions": "measures changes in the coefficients of a matrix polynomial",
    "decide_sides": "serves the quick route for large matrix polynomials",
    "maps": "relates the eigenvectors of two matrix polynomials",
    "explain": "shows the steps that build a matrix polynomial",
    "structure": "builds only matrix polynomials",
    "coupled": "couples only matrix polynomials",
    "eigenvalues": "grades a solver of matrix polynomials",
    "tolerance": "compares the eigenvalues of matrix polynomials",
    "backward_error": "grades a solver of matrix polynomials",
    "lowest": "grades a solver of matrix polynomials",
}


def perform(
    operation: Callable[..., Output], record: Record | System, note: Note, **settings: Any
) -> Output:
    """Return the operation's output, or refuse what has no meaning for a rational matrix."""
    if any(isinstance(own, Record) and own.rational for own in (record, *settings.values())):
        if operation.__name__ not in RATIONAL:
            raise InputError(
                f"{operation.__name__} needs a matrix polynomial, and this is a rational matrix; "
                "smith gives its Smith-McMillan form"
            )
        for name in RATIONAL[operation.__name__]:
            if settings.get(name) is not None and settings[name] is not False:
                cause = f"--{name.replace('_', '-')} {_REASONS[name]}"
                raise InputError(f"{cause}, and this is a rational matrix; leave it out")
    return operation(record, note, **settings)
