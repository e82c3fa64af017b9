"""Which operations take a rational matrix, and which of their options have no meaning for one."""

from collections.abc import Callable
from typing import Any

from ..errors import InputError
from ..model import Output, Record
from ..model.systems import System
from .subjects import Note

# An operation that is not listed never sees a rational record.
RATIONAL = (
    "analyze",
    "basis",
    "check",
    "mobius",
    "plan",
    "realize",
    "scramble",
    "smith",
    "triangularize",
)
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
    inputs = (record, *settings.values())
    has_system = operation.__name__ == "system" or any(isinstance(r, System) for r in inputs)
    if not has_system and any(isinstance(r, Record) and r.rational for r in inputs):
        if operation.__name__ not in RATIONAL:
            raise InputError(
                f"{operation.__name__} needs a matrix polynomial, and this is a rational matrix; "
                "smith gives its Smith-McMillan form"
            )
        for name, reason in _REASONS.items():
            if settings.get(name) is not None and settings[name] is not False:
                option = f"--{name.replace('_', '-')}"
                raise InputError(f"{option} {reason}, and this is a rational matrix; leave it out")
    return operation(record, note, **settings)
