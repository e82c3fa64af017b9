"""The plan of the diagonal blocks."""

from ..fields import DEFAULT_DIGITS
from ..model import Layout, Record, SpectralData
from ..planning import paper_layout, smallest_layout
from .subjects import Note, regular_data

METHODS = {"smallest": smallest_layout, "paper": paper_layout}


def plan(
    record: Record, note: Note, *, max_block: int | None = None, method: str = "smallest"
) -> Layout:
    return lay_out(regular_data(record, DEFAULT_DIGITS), method, max_block)


def lay_out(data: SpectralData, method: str = "smallest", max_block: int | None = None) -> Layout:
    """Return a layout for realizable regular data."""
    return METHODS[method](data, max_block)
