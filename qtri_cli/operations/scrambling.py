"""Dense test matrices with known spectral data."""

from ..construction import Journal, construct, scrambled
from ..fields import DEFAULT_DIGITS, lies_in_complex_numbers
from ..model import Record
from ..model.doubles import as_doubles
from .layouts import lay_out
from .subjects import Note, confirm, data_of, regular_data


def scramble(record: Record, note: Note, *, seed: int = 0, digits: int = DEFAULT_DIGITS) -> Record:
    matrix = record.matrix
    if matrix is None:
        data = regular_data(record, digits)
        matrix = construct(data, lay_out(data), Journal(data.ring, enabled=False))
    else:
        data = data_of(record, digits)
    dense = scrambled(matrix, seed)
    result = Record(dense, data, heading=record.title)
    confirm(result)
    if lies_in_complex_numbers(data.field) and not as_doubles(dense).exact:
        note("the entries are not all exact as doubles; rounding them can change the spectral data")
    return result
