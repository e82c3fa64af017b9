"""The plan of the diagonal blocks, and of the rows that need no coupling."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

from ..errors import ImpossibleError, InputError, QtriError, UndecidedError
from ..model import DEFAULT_DIGITS, Layout, Plan, RationalData, Record, SpectralData
from ..planning import Proposal
from ..planning.diagonal import propose_diagonal
from ..planning.divisors import Divisors
from ..planning.uncoupling import split_off
from ..verification.diagonals import diagonal_fault, uncoupled_fault
from .notes import note_constant
from .searching import checked_proposal, confirm_stack
from .subjects import Note, regular_data


def plan(
    record: Record,
    note: Note,
    *,
    max_block: int | None = None,
    method: str = "smallest",
    diagonal: bool = False,
) -> Layout:
    note_constant(record, note)
    data = regular_data(record, note, DEFAULT_DIGITS)
    if not isinstance(data, RationalData):
        return lay_out(data, method, max_block, diagonal)
    with about_numerator(data) as explained:
        layout = lay_out(data.cleared(), method, max_block, diagonal)
    note(f"the plan is that of the matrix times its common denominator, of grade {layout.grade}")
    return layout._replace(plan=explained(layout.plan))


@contextmanager
def about_numerator(data: RationalData) -> Iterator[Callable[[Plan], Plan]]:
    """Add to a refusal of the planner that its degrees are those of the numerator.

    Yields a function that adds the same remark to the reasons of a plan.
    """
    remark = (
        "Degrees here are those of the matrix times its common denominator, "
        f"a polynomial of grade {data.cleared().grade}."
    )

    def explained(plan: Plan) -> Plan:
        if plan.reason and (plan.test or plan.largest_block > 1):
            return plan._replace(reason=f"{plan.reason} {remark}")
        return plan._replace(
            diagonal_reason=plan.diagonal_reason and f"{plan.diagonal_reason} {remark}"
        )

    try:
        yield explained
    except ImpossibleError as error:
        raise ImpossibleError(f"{str(error).rstrip('.')}. {remark}") from None


def lay_out(
    data: SpectralData,
    method: str = "smallest",
    max_block: int | None = None,
    diagonal: bool = False,
    uncouple: bool = True,
) -> Layout:
    """Return a layout for realizable regular data, all of whose claims have passed the checker.

    ``diagonal`` demands a diagonal one. Without ``uncouple`` only the sizes of the blocks count.
    """
    if diagonal and method == "paper":
        raise InputError("the paper's method does not look for a diagonal form; leave out --method")
    proposal = checked_proposal(data, max_block)
    if method != "paper":
        return _uncoupled(data, proposal, diagonal) if uncouple else proposal.layout()
    layout = proposal.paper_layout()
    confirm_stack(data, layout.stack)
    if max_block is not None and layout.plan.largest_block > max_block:
        raise InputError(
            f"the paper's method gives a block of size {layout.plan.largest_block}; "
            f"the default method meets --max-block {max_block}"
        )
    return layout


def _uncoupled(data: SpectralData, proposal: Proposal, demanded: bool) -> Layout:
    """Return the layout with the most uncoupled rows found, and whether all rows can be so."""
    divisors, known = Divisors.of(data), proposal.layout().plan
    hands, obstacle = propose_diagonal(divisors, proposal.lower == 1, demanded)
    if obstacle and diagonal_fault(data, known._replace(diagonal_proof=obstacle.proof)):
        obstacle = None
    if demanded and obstacle:
        blocks = f" {known.reason}" if obstacle.proof.method == "blocks" else ""
        raise ImpossibleError(f"no diagonal matrix has this data. {obstacle.reason}{blocks}")
    stack, rows = split_off(divisors, proposal.stack, hands)
    confirm_stack(data, stack)
    if fault := uncoupled_fault(data, rows):
        raise QtriError(f"the planner's uncoupled rows failed their verification: {fault}")
    layout = proposal._replace(stack=stack).layout()._replace(uncoupled=rows)
    if len(rows) == data.rank:
        return layout._replace(plan=layout.plan.as_diagonal())
    if demanded:
        raise UndecidedError(
            "undecided whether a diagonal matrix has this data: the planner's budget ran out "
            f"with {len(rows)} of {data.rank} rows uncoupled; leave out --diagonal to get those"
        )
    stated = layout.plan._replace(diagonal=False)
    if obstacle:
        proof, reason = obstacle
        stated = stated._replace(diagonalizable=False, diagonal_reason=reason, diagonal_proof=proof)
    return layout._replace(plan=stated)
