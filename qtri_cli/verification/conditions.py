"""Estimating again the conditions that a file states, where their matrix is at hand."""

from ..analysis.conditions import sensitivities
from ..errors import counted
from ..fields import lies_in_complex_numbers
from ..model import DEFAULT_DIGITS, Accuracy, Check, PolyMatrix, Record, SpectralData
from ..model.declarations import parts_of
from ..numerics.decimals import point_text
from ..numerics.enclosures import enclosures
from ..numerics.listing import Neighbourhoods
from .claims import Case, true_data

FACTOR = 2  # by which two estimates may differ


def own_conditions_checks(case: Case, against: Record | None) -> list[Check]:
    """Check the stated conditions on the record's own matrix, or leave them to ``against``."""
    record = case.record
    if not lies_in_complex_numbers(record.ring.field):
        reason = f"they mean nothing over {record.ring.field.name}"
    elif matrix := _own_matrix(record):
        data = case.data if record.matrix else true_data(Record(matrix), (), case.rounding)
        return [_check("conditions", record, matrix, data)]
    elif against and against.matrix:
        return []
    else:
        reason = "they depend on the matrix; give it with --against, and no --tolerance"
    return [Check("conditions: not checked", True, reason)]


def against_conditions_checks(
    record: Record, matrix: PolyMatrix, data: SpectralData
) -> list[Check]:
    if _own_matrix(record) or not lies_in_complex_numbers(data.field):
        return []
    return [_check("against: conditions", record, matrix, data)]


def _own_matrix(record: Record) -> PolyMatrix | None:
    sources = (part.source for kind, part in parts_of(record) if kind.same_source)
    return record.matrix or next(sources, None)


def _check(name: str, record: Record, matrix: PolyMatrix, data: SpectralData) -> Check:
    """A rounded eigenvalue may stand for any true one within its error."""
    eigenvalues = enclosures(data)
    if not (data.regular and eigenvalues):
        return Check(name, False, "only the eigenvalues of a regular matrix have conditions")
    found = sensitivities(matrix, data, eigenvalues)
    points = Neighbourhoods([e.centre for e in eigenvalues])
    accuracy = (record.data and record.data.accuracy) or Accuracy(DEFAULT_DIGITS)
    for point, stated in record.conditions:
        near = (found[k] for k in points.around(point, accuracy.radius(point)))
        estimates = [own.condition for own in near if own]
        least = 0 if record.of_suite else stated / FACTOR  # another seed may have the largest
        if not any(least <= estimate <= stated * FACTOR for estimate in estimates):
            true = f"about {estimates[0]:.2g}" if estimates else "a multiple eigenvalue, or 0"
            return Check(name, False, f"expected {stated:g} at {point_text(point)}, found {true}")
    count = counted(len(record.conditions), "estimate")
    if record.of_suite:
        return Check(
            name, True, f"{count} for a suite, none of which this matrix exceeds twice over"
        )
    return Check(name, True, f"{count}, each within a factor of {FACTOR} of a new one")
