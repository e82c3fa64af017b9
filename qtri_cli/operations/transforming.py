"""Möbius transformations of a matrix or of data."""

from collections.abc import Callable
from dataclasses import replace

from ..algebra.growth import check_mobius
from ..errors import ImpossibleError, InputError
from ..fields import Field, Scalar
from ..model import Mobius, PolyMatrix, RationalMatrix, Record
from ..model.records import GRADE_CHECK
from ..numerics.moving import accuracy_after
from ..verification import true_data, verify
from ..verification.audited import refuse_fault
from ..verification.mobius import moved_data_fault, moved_matrix_fault
from .subjects import Note, confirm_listing, refuse


def mobius(record: Record, note: Note, *, read_by: Callable[[Field], list[Scalar]]) -> Record:
    """Substitute (ax + b)/(cx + d), where ``read_by`` gives a, b, c, d in the record's field."""
    refuse(c for c in record.contradictions if c.name == GRADE_CHECK)
    coefficients = read_by(record.ring.field)
    if len(coefficients) != len(Mobius._fields):
        raise InputError(f"--by: expected the four values a,b,c,d, found {len(coefficients)}")
    transformation = Mobius(*coefficients)
    a, b, c, d = transformation
    if a * d == b * c:
        raise InputError(
            f"the transformation is singular: ad - bc is 0 in {record.ring.field.name}"
        )
    if (matrix := record.matrix and _homogeneous(record.matrix)) is not None:
        moved = [(entry, matrix.grade) for entry in matrix.nonzero_entries()]
    else:
        moved = [(prime, prime.degree()) for prime, _ in true_data(record).irreducibles]
    check_mobius(transformation, moved, record.ring.field)
    accuracy = record.subject.accuracy and accuracy_after(transformation, true_data(record))
    if accuracy and accuracy.digits < 1:
        raise InputError(
            "this file's eigenvalues are rounded, and the transformation would cancel all the "
            "certified digits of one; transform the exact source instead"
        )
    if matrix is not None:
        result = replace(transformation.of_matrix(matrix), accuracy=accuracy)
        refuse_fault("result", moved_matrix_fault(transformation, matrix, result))
        return Record(_quotient(result) if record.rational else result, heading=record.title)
    data = replace(transformation.of_data(true_data(record)), accuracy=accuracy, names={})
    if true_data(record).names:
        note("the substitution changes the irreducibles, so their names are left out")
    if record.degree not in (None, true_data(record).degree):
        raise ImpossibleError(f"the data is not realizable: {verify(record).failures()}")
    refuse_fault("result", moved_data_fault(transformation, true_data(record), data))
    confirm_listing(data)
    return Record(data=data, heading=record.title)


def _homogeneous(matrix: PolyMatrix) -> PolyMatrix:
    """Put a denominator below the rows: at one grade, the powers of cx + d cancel between them."""
    if not isinstance(matrix, RationalMatrix):
        return matrix
    rows, grade = (
        [*matrix.rows, {0: matrix.denominator}],
        max(matrix.grade, matrix.denominator.degree()),
    )
    return replace(matrix.numerator, rows=rows, grade=grade)


def _quotient(stacked: PolyMatrix) -> RationalMatrix:
    return RationalMatrix.divided(replace(stacked, rows=stacked.rows[:-1]), stacked.rows[-1][0])
