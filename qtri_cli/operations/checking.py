"""Checking the claims of a file, or passing it on unchecked."""

from collections.abc import Sequence
from math import floor, inf, log10
from numbers import Integral, Real

from ..errors import InputError, UndecidedError
from ..model import DEFAULT_DIGITS, Check, Record, Report, SpectralData
from ..model.systems import System
from ..verification.claims import Case, against_checks, claim_checks
from ..verification.routes import Rounding, by_discs
from .notes import note_constant, note_constants
from .searching import PLANNER
from .subjects import Note, closure_for_discs, refuse

DEFAULT_TOLERANCE = 1e-8


def check(
    record: Record | System,
    note: Note,
    *,
    against: Record | System | None = None,
    max_block: int | None = None,
    eigenvalues: Sequence[complex] | None = None,
    tolerance: float | None = None,
    backward_error: float | None = None,
    lowest: int | None = None,
) -> Report:
    """Return a check for each claim, then those of the comparisons that were asked for."""
    if isinstance(record, System) or isinstance(against, System):
        from .system_checks import check_systems

        others = {"max_block": max_block, "eigenvalues": eigenvalues, "tolerance": tolerance}
        others |= {"backward_error": backward_error, "lowest": lowest}
        compared = check_systems(record, note, against, others)
        if isinstance(record, System) or _is_bare(record):
            return compared
        return Report((*_own_checks(Case(record, None, PLANNER)), *compared.checks))
    if tolerance is not None:
        if eigenvalues is None and against is None:
            raise InputError("--tolerance needs --eigenvalues or --against")
        tolerance = _positive("--tolerance", tolerance, "1e-8")
    if backward_error is not None:
        backward_error = _positive("--backward-error", backward_error, "1e-12")
        if tolerance is not None and against is None:
            raise InputError("--backward-error grades in place of --tolerance; give one of them")
    if lowest is not None and (
        type(lowest) is bool or not isinstance(lowest, Integral) or lowest < 1
    ):
        raise InputError("--lowest must be a whole number of at least 1")
    if eigenvalues is None and (backward_error or lowest):
        raise InputError(f"{'--lowest' if lowest else '--backward-error'} needs --eigenvalues")
    if backward_error and record.matrix is None:
        raise InputError(
            "--backward-error needs the matrix that was solved, and this is spectral data alone; "
            "give the matrix (of a suite, the files with _seed in their names), or use --tolerance"
        )
    rounding = _rounding(record, against, tolerance, note)
    case, checks = Case(record, None, PLANNER, rounding=rounding), list[Check]()
    bare = _is_bare(record)
    numerical = tolerance is not None or (eigenvalues is not None and against is None)
    if not (bare and numerical) or max_block is not None:
        alone = against is None and eigenvalues is None
        checks += _own_checks(case, max_block, alone, against if tolerance is None else None)
    try:
        if against is not None:
            note_constants(record, against, note)
            checks += against_checks(case, against, tolerance)
        if eigenvalues is not None:
            note_constant(record, note)
            data = _numbers(case) if bare and not checks else case.data
            checks += _grades(record, data, eigenvalues, tolerance, backward_error, lowest, note)
    except UndecidedError as error:
        if all(claim.ok for claim in checks):
            raise
        checks.append(Check("backward error" if backward_error else "tolerance", False, str(error)))
    return Report(tuple(checks))


def _is_bare(record: Record) -> bool:
    """Say whether the record is a matrix that claims nothing."""
    unstated = record.data is None and record.degree is None
    return unstated and not record.parts and not record.contradictions


def _own_checks(
    case: Case, max_block: int | None = None, alone: bool = False, source: Record | None = None
) -> list[Check]:
    """Check all that the record claims. Its conditions may be those of a ``source``."""
    checks = claim_checks(case, max_block, alone=alone)
    if case.record.conditions:
        from ..verification.conditions import own_conditions_checks

        checks += own_conditions_checks(case, source)
    return checks


def _positive(option: str, value: object, example: str) -> float:
    if not (isinstance(value, Real) and 0 < float(value) < inf):
        raise InputError(f"{option} must be a positive number, such as {example}")
    return float(value)


def _numbers(case: Case) -> SpectralData:
    """Return a bare matrix's data, for its eigenvalues as numbers: so discs serve over QQ too."""
    if case.rounding and (closed := closure_for_discs(case.matrix.field)):
        return by_discs(case.matrix.over(closed), case.rounding) or case.data
    return case.data


def _grades(
    record: Record,
    data: SpectralData,
    computed: Sequence[complex],
    tolerance: float | None,
    backward_error: float | None,
    lowest: int | None,
    note: Note,
) -> list[Check]:
    if backward_error is None:
        from ..verification.grading import graded

        return graded(data, computed, tolerance or DEFAULT_TOLERANCE, lowest, note)
    from ..verification.backward import graded_by_backward_error

    assert record.matrix is not None
    if not data.regular:
        raise InputError(
            "--backward-error needs a regular matrix: a singular one has a neighbour with any "
            "eigenvalue; use --tolerance"
        )
    return graded_by_backward_error(record.matrix, data, computed, backward_error, lowest, note)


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
    exact = against is not None and not (record.subject.accuracy or against.subject.accuracy)
    if exact and tolerance is None:
        return None
    finest = -floor(log10(tolerance)) if tolerance else 0
    return Rounding.to_check(max([DEFAULT_DIGITS, finest, *digits]), note)


def convert(record: Record | System) -> Record | System:
    if isinstance(record, Record):
        refuse(record.contradictions)
    elif record.stated:
        raise InputError("this is the report on a system; qtri system writes it in any format")
    return record
