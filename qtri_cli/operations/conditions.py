"""Condition numbers on request, and for input in doubles what they say about its rounding."""

from collections.abc import Sequence
from dataclasses import replace
from math import isfinite
from typing import TYPE_CHECKING

from ..errors import InputError, counted
from ..fields import Point, lies_in_complex_numbers
from ..model import PolyMatrix, Record, SpectralData
from ..model.eigenvalues import CONDITION_DIGITS, Condition, Turns
from ..numerics.decimals import point_text
from ..numerics.listing import Listed, listed_eigenvalues
from .subjects import Note

if TYPE_CHECKING:
    from ..numerics.sensitivities import Sensitivity

_QUICK_DEGREE = 60  # over an exact field, roots are found unasked only up to this many


def before_conditions(matrix: PolyMatrix) -> None:
    if not lies_in_complex_numbers(matrix.field):
        raise InputError(
            f"--conditions needs eigenvalues that are complex numbers, and those over "
            f"{matrix.field.name} are not; leave it out"
        )


def with_conditions(
    result: Record, source: Record, data: SpectralData, note: Note, *, asked: bool = False
) -> Record:
    """Add the source's conditions if they are ``asked`` for, and its turns if it was in doubles.

    The data is that of the source, as its analysis gave it.
    """
    if asked and not data.regular:
        raise InputError(
            "--conditions needs a regular matrix: the least change of a singular one can remove "
            "an eigenvalue, or put one anywhere; leave it out"
        )
    unasked = source.from_doubles and data.regular and lies_in_complex_numbers(data.field)
    unasked = unasked and (bool(data.field.closure) or data.finite_sum <= _QUICK_DEGREE)
    if source.matrix is None or source.rational or not (asked or unasked):
        return result
    from ..analysis.conditions import sensitivities

    listed = listed_eigenvalues(data)
    found = sensitivities(source.matrix, data, [e.eigenvalue for e in listed])
    if asked:
        result = replace(result, conditions=_conditions(listed, found, note))
    if source.from_doubles and any(found):
        result = replace(result, turns=_turns(listed, found, note))
        if result.turns and any(result.turns) and (asked or data.field.closure):
            note(
                "the counts are proved for the coefficients as read, but by an estimate a change "
                f"in their last digit {result.turns.text}"
            )
    return result


def has_quick_conditions(data: SpectralData) -> bool:
    """Say whether a matrix with this data has conditions that are worth finding unasked."""
    numeric = data.regular and lies_in_complex_numbers(data.field)
    return numeric and data.finite_sum <= _QUICK_DEGREE


def _conditions(
    listed: Sequence[Listed], found: Sequence["Sensitivity | None"], note: Note
) -> tuple[Condition, ...]:
    conditions = [
        Condition(e.point, float(f"{own.condition:.{CONDITION_DIGITS}g}"))
        for e, own in zip(listed, found, strict=True)
        if own
    ]
    finite = tuple(c for c in conditions if isfinite(c.estimate))
    if not conditions:
        note(
            "only a simple eigenvalue other than 0 and infinity has a condition, and there is none"
        )
    elif lost := len(conditions) - len(finite):
        note(f"{counted(lost, 'condition')} beyond the range of doubles will be missing")
    return finite


def _turns(
    listed: Sequence[Listed], found: Sequence["Sensitivity | None"], note: Note
) -> Turns | None:
    """Note two eigenvalues that rounding may have parted. None says that nothing was rounded."""
    import numpy as np

    from ..numerics.last_digits import LastDigits

    with np.errstate(all="ignore"):
        digits, which = LastDigits([e.eigenvalue for e in listed], found), None
        if not digits.is_inexact:
            return None
        if digits.largest_may_be_infinite():
            which = f"the eigenvalue {point_text(listed[-1].point, 3)} from infinity"
        elif pair := digits.joined_pair():
            which = "the eigenvalues {} and {}".format(
                *_told_apart(*(listed[k].point for k in pair))
            )
        if which:
            note(
                f"the coefficients are floats, and their rounding may be all that parts {which}. "
                "Rounding cannot be undone, so for the multiplicities of the model itself give it "
                "in exact values: as fractions in a text, or as arrays of whole numbers with their "
                "factors in --as"
            )
        return digits.turns()


def _told_apart(first: Point, second: Point) -> tuple[str, str]:
    """Write two points with as few digits as show that they differ."""
    digits = next((d for d in range(3, 40) if point_text(first, d) != point_text(second, d)), 40)
    return point_text(first, digits), point_text(second, digits)
