"""The plan of the diagonal blocks."""

from ..errors import InputError
from ..model import DEFAULT_DIGITS, Layout, Record, SpectralData
from .notes import note_constant
from .searching import checked_proposal, confirm_stack
from .subjects import Note, regular_data


def plan(
    record: Record, note: Note, *, max_block: int | None = None, method: str = "smallest"
) -> Layout:
    note_constant(record, note)
    return lay_out(regular_data(record, note, DEFAULT_DIGITS), method, max_block)


def lay_out(data: SpectralData, method: str = "smallest", max_block: int | None = None) -> Layout:
    """Return a layout for realizable regular data, all of whose claims have passed the checker."""
    proposal = checked_proposal(data, max_block)
    layout = proposal.paper_layout() if method == "paper" else proposal.layout()
    if layout.stack is not proposal.stack:
        confirm_stack(data, layout.stack)
    if max_block is not None and layout.plan.largest_block > max_block:
        raise InputError(
            f"the paper's method gives a block of size {layout.plan.largest_block}; "
            f"the default method meets --max-block {max_block}"
        )
    return layout
