"""Checking the claims of a file, or passing it on unchecked."""

from collections.abc import Sequence
from math import inf
from numbers import Real

from ..errors import InputError
from ..model import Check, Record, Report
from ..verification import true_data, verify
from ..verification.grading import compare_within, graded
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
    if eigenvalues is None and tolerance is None:
        return verify(record, against, max_block, planner=PLANNER)
    if eigenvalues is None and against is None:
        raise InputError("--tolerance needs --eigenvalues or --against")
    if tolerance is not None and not (isinstance(tolerance, Real) and 0 < tolerance < inf):
        raise InputError("--tolerance must be a positive number, such as 1e-8")
    allowed = float(tolerance or DEFAULT_TOLERANCE)
    exactly = against if tolerance is None else None
    checks: list[Check] = []
    bare = record.data is None and record.degree is None and not record.parts
    if not bare or record.contradictions or exactly or max_block is not None:
        # A matrix that claims nothing is asked to be regular, but may be singular here.
        claims = verify(record, exactly, max_block, planner=PLANNER).checks
        checks += [claim for claim in claims if claim.name != "regular"]
    data = true_data(record)
    if against is not None and exactly is None:
        checks += compare_within(true_data(against), data, allowed)
    if eigenvalues is not None:
        checks += graded(data, eigenvalues, allowed)
    return Report(tuple(checks))


def convert(record: Record) -> Record:
    refuse(record.contradictions)
    return record
