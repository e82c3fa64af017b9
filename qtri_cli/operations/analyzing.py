"""The complete spectral data of any matrix."""

from ..analysis import smith_transforms
from ..fields import DEFAULT_DIGITS
from ..model import Record
from .subjects import Note, confirm, data_of, matrix_of


def analyze(
    record: Record, note: Note, *, digits: int = DEFAULT_DIGITS, transforms: bool = False
) -> Record:
    matrix = matrix_of(record, "check or convert")
    data = data_of(record, digits, keep_exact=transforms)
    result = Record(data=data, degree=data.degree, heading=record.title)
    result = result.plus(smith_transforms(matrix) if transforms else None)
    confirm(result)
    return result
