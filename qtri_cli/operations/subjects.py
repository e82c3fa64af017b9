"""What all operations share: the matrix or data that they work on, and the last check."""

from collections.abc import Callable, Iterable
from typing import TypeAlias

from ..errors import ImpossibleError, InputError
from ..fields import Field
from ..fields.closures import COMPLEX, REAL, closed_field, lies_in_complex_numbers
from ..model import (
    Check,
    Eigenvalues,
    Poles,
    PolyMatrix,
    Record,
    Report,
    SpectralData,
    Transforms,
    Zeros,
)
from ..model.rational import numerator_of
from ..model.records import GRADE_CHECK
from ..verification import realizability_checks, regularity_check, true_data
from ..verification.audited import audited_enclosures, audited_rounding, refuse_fault
from ..verification.claims import Case, against_checks, claim_checks
from ..verification.eigenvalues import eigenvalues_check
from ..verification.routes import Rounding
from .searching import PLANNER

Note: TypeAlias = Callable[[str], None]

ADD_SINGULAR = "Add --singular to build such a matrix"


def refuse(contradictions: Iterable[Check]) -> None:
    if failures := Report(tuple(contradictions)).failures():
        raise InputError(f"the file contradicts itself: {failures}")


def matrix_of(record: Record, other: str) -> PolyMatrix:
    if record.matrix is None:
        raise InputError(f"this is spectral data, not a matrix; use {other}")
    return record.matrix


def transforms_of(source: PolyMatrix, target: PolyMatrix | None = None) -> Transforms:
    """Return unimodular transforms from the source to the target, or else to its Smith form.

    Those of a rational matrix are its numerator's, since a denominator is only a common factor.
    """
    from ..analysis.smith import equivalence, smith_transforms

    own = numerator_of(source)
    found = smith_transforms(own) if target is None else equivalence(own, numerator_of(target))
    return found._replace(source=source)


def own_data(record: Record, rounding: Rounding | None = None) -> SpectralData:
    """Return the data over the field of the coefficients; or rounded, if discs give that sooner."""
    refuse(c for c in record.contradictions if c.name == GRADE_CHECK)
    return true_data(record, (), rounding)


def closure_for_discs(field: Field) -> Field | None:
    """Return RR for QQ and CC for QQ(i), over which discs can serve; None for any other field."""
    if field.closure or not lies_in_complex_numbers(field) or field.radicands not in ((), (-1,)):
        return None
    return closed_field(COMPLEX if field.radicands else REAL)


def data_of(record: Record, note: Note, digits: int) -> SpectralData:
    return audited_rounding(own_data(record, Rounding(digits, note)), digits)


def regular_data(record: Record, note: Note, digits: int) -> SpectralData:
    """Return data that a regular matrix has, or raise ImpossibleError with the reason."""
    command = "triangularize" if record.matrix else "realize"
    cure = f"Only regular matrices have a plan; {command} --singular builds the others"
    return realizable(record, data_of(record, note, digits), cure)


def realizable(record: Record, data: SpectralData, cure: str | None) -> SpectralData:
    """Return the data if some matrix has it. Given a ``cure``, refuse singular data with it."""
    if cure is not None and not data.regular:
        raise ImpossibleError(
            f"{'' if record.matrix else 'by this data '}{regularity_check(data).detail}. {cure}"
        )
    if record.matrix is None:
        checks = [*record.contradictions, *realizability_checks(data, record.degree)]
        if (listed := record.find(Eigenvalues)) and data.field.closure:
            checks.append(eigenvalues_check(listed, true_data(record)))
        for numbers in (part for part in record.parts if isinstance(part, Poles | Zeros)):
            from ..verification.rational import listed_checks

            checks += listed_checks(numbers, Case(record, None, PLANNER))
        report = Report(tuple(checks))
        if not report.ok:
            raise ImpossibleError(f"the data is not realizable: {report.failures()}")
    return data


def confirm(
    record: Record,
    source: SpectralData | None = None,
    against: SpectralData | None = None,
    rounding: Rounding | None = None,
) -> Report:
    """Verify a result. ``source`` is the analysis of the matrix that its parts start from.

    A result that states no data of its own is compared with the data ``against``. With a
    ``rounding``, its matrix may be analyzed by discs.
    """
    case = Case(record, source, PLANNER, made=rounding is None, rounding=rounding)
    checks = claim_checks(case) + (against_checks(case, Record(data=against)) if against else [])
    report = Report(tuple(checks))
    refuse_fault("result", report.failures())
    confirm_listing(record.data)
    return report


def confirm_listing(data: SpectralData | None) -> None:
    """Verify the roots that data over RR or CC lists beside its irreducibles."""
    if data and data.field.closure:
        audited_enclosures(data)
