"""Checking the claims of a file, or passing it on unchecked."""

from collections.abc import Sequence
from math import inf
from numbers import Real

from ..errors import InputError, UndecidedError
from ..model import Check, Record, Report
from ..verification.claims import Case, against_checks, claim_checks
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
    case, checks = Case(record, None, PLANNER), list[Check]()
    bare = record.data is None and record.degree is None and not record.parts
    numerical = tolerance is not None or (eigenvalues is not None and against is None)
    if not (bare and numerical) or record.contradictions or max_block is not None:
        checks += claim_checks(case, max_block, alone=against is None and eigenvalues is None)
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


def convert(record: Record) -> Record:
    refuse(record.contradictions)
    return record
