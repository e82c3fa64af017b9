"""Checking the claims of a file, or passing it on unchecked."""

from ..model import Record, Report
from ..verification import verify
from .subjects import Note, refuse


def check(
    record: Record, note: Note, *, against: Record | None = None, max_block: int | None = None
) -> Report:
    return verify(record, against, max_block)


def convert(record: Record, note: Note) -> Record:
    refuse(record.contradictions)
    return record
