"""The complete spectral data of any matrix."""

from ..model import DEFAULT_DIGITS, Record
from ..verification.audited import audited_rounding
from ..verification.routes import Rounding, warn_of_exact_vectors
from ..verification.structures import structures_of
from .conditions import before_conditions, with_conditions
from .notes import before_transforms, note_constant, note_numbers
from .subjects import Note, confirm, matrix_of, own_data, transforms_of


def analyze(
    record: Record,
    note: Note,
    *,
    digits: int = DEFAULT_DIGITS,
    transforms: bool = False,
    vectors: bool = False,
    conditions: bool = False,
    decide_sides: bool = False,
) -> Record:
    matrix = matrix_of(record, "check or convert")
    if conditions:
        before_conditions(matrix)
    own = own_data(record, Rounding(digits, note, decide_sides))
    data = audited_rounding(own, digits)
    if transforms:
        before_transforms(data, "--vectors", note)
    result = Record(
        data=data, degree=data.degree, heading=record.title, from_doubles=record.from_doubles
    ).plus(transforms_of(matrix) if transforms else None)
    if vectors:
        from ..eigenvectors import vectors_of

        result = result.plus(vectors_of(matrix, data, lambda: warn_of_exact_vectors(matrix, note)))
    note_constant(record, note)
    result = with_conditions(result, record, data, note, asked=conditions)
    if not result.conditions:
        note_numbers(
            data,
            2,
            f"the {'poles and zeros' if record.rational else 'eigenvalues'} as numbers",
            note,
        )
    confirm(result, own)
    return result if record.rational else result.plus(structures_of(matrix))
