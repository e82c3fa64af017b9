"""The planner's search for blocks, of which only what passes the checker is kept."""

from ..errors import ImpossibleError, QtriError, UndecidedError
from ..model import SpectralData, Stack
from ..planning import Proposal, gap_test_of, propose
from ..verification.blocks import Planner
from ..verification.proofs import proof_fault, stack_fault


def confirm_stack(data: SpectralData, stack: Stack) -> None:
    if fault := stack_fault(data, stack):
        raise QtriError(f"the planner's blocks failed their verification: {fault}")


def checked_proposal(data: SpectralData, max_block: int | None = None) -> Proposal:
    """Return the planner's blocks, confirmed, with the best of its bounds that the checker passes.

    Raises ImpossibleError if that bound exceeds ``max_block``, and otherwise UndecidedError if
    the blocks do.
    """
    proposal = propose(data, max_block)
    confirm_stack(data, proposal.stack)
    passed = (b for b in proposal.bounds if proof_fault(data, b.size, b.proof) is None)
    best = next(passed, None)
    proposal = proposal._replace(bounds=(best,) if best else ())
    if best and max_block is not None and max_block < best.size:
        raise ImpossibleError(
            f"no realization has blocks of size at most {max_block}: "
            f"the largest needs size {best.size} or more. {best.reason}"
        )
    if max_block is not None and max_block < proposal.largest:
        raise UndecidedError(
            f"undecided whether blocks of size at most {max_block} exist: {proposal.obstacle} "
            f"with the smallest possible largest block from {proposal.lower} to {proposal.largest}"
        )
    return proposal


PLANNER = Planner(lambda data, size: checked_proposal(data, size).largest, gap_test_of)
