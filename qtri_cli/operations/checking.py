"""Checking the claims of a file, or passing it on unchecked."""

from collections.abc import Sequence
from math import floor, inf, log10
from numbers import Real

from ..errors import InputError, UndecidedError
from ..model import DEFAULT_DIGITS, Check, Record, Report
from ..verification.claims import Case, against_checks, claim_checks
from ..verification.routes import Rounding
from .notes import note_constant, note_constants
from .searching import PLANNER
from .subjects import Note, refuse

DEFAULT_TOLERANCE = 1e-8


def check(
    record: Record,
    note: Note,
    *,
    against: Record | None = None,
    max_block: int | None = None,
    eigenvalues: Sequence[complex] | None = None,
    tolerance: float | None = None,
) -> Report:
    """Return a check for each claim, then those of the comparisons that were asked for."""
    if tolerance is not None:
        if eigenvalues is None and against is None:
            raise InputError("--tolerance needs --eigenvalues or --against")
        if not (isinstance(tolerance, Real) and 0 < tolerance < inf):
            raise InputError("--tolerance must be a positive number, such as 1e-8")
        tolerance = float(tolerance)
    rounding = _rounding(record, against, tolerance, note)
    case, checks = Case(record, None, PLANNER, rounding=rounding), list[Check]()
    bare = record.data is None and record.degree is None and not record.parts
    numerical = tolerance is not None or (eigenvalues is not None and against is None)
    if not (bare and numerical) or record.contradictions or max_block is not None:
        checks += claim_checks(case, max_block, alone=against is None and eigenvalues is None)
    if record.conditions:
        from ..verification.conditions import own_conditions_checks

        checks += own_conditions_checks(case, against if tolerance is None else None)
    try:
        if against is not None:
            note_constants(record, against, note)
            checks += against_checks(case, against, tolerance)
        if eigenvalues is not None:
            from ..verification.grading import graded

            note_constant(record, note)
            checks += graded(case.data, eigenvalues, tolerance or DEFAULT_TOLERANCE)
    except UndecidedError as error:
        if all(claim.ok for claim in checks):
            raise
        checks.append(Check("tolerance", False, str(error)))
    return Report(tuple(checks))


def _rounding(
    record: Record, against: Record | None, tolerance: float | None, note: Note
) -> Rounding | None:
    """Return how finely large matrices must be analyzed, or None if that must be exact.

    Two exact matrices are compared exactly, and so is a matrix with exact data.
    """
    stated = [r.data or r.subject for r in (record, against) if r is not None]
    digits = [s.accuracy.digits for s in stated if s.accuracy]
    if record.matrix and record.data and not record.data.accuracy:
        return None
    if against is not None and tolerance is None and not _one_is_rounded(record, against):
        return None
    finest = -floor(log10(tolerance)) if tolerance else 0
    return Rounding.to_check(max([DEFAULT_DIGITS, finest, *digits]), note)


def _one_is_rounded(*records: Record) -> bool:
    return any(record.subject.accuracy for record in records)


def convert(record: Record) -> Record:
    refuse(record.contradictions)
    return record
