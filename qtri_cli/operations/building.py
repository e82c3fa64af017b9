"""Building a quasi-triangular matrix, from data or from another matrix."""

from dataclasses import dataclass

from ..analysis import equivalence
from ..construction import Journal, construct, construct_as_in_paper
from ..errors import InputError
from ..fields import DEFAULT_DIGITS, finer_field_advice
from ..model import Blocks, Explanation, Plan, PolyMatrix, Record, SpectralData
from .layouts import lay_out
from .subjects import Note, confirm, matrix_of, regular_data


@dataclass(frozen=True)
class Building:
    """How a result is built."""

    max_block: int | None = None
    method: str = "smallest"
    explain: bool = False
    verify: bool = True
    digits: int = DEFAULT_DIGITS


def realize(record: Record, note: Note, *, options: Building) -> Record:
    if record.data is None:
        raise InputError(
            "this is a matrix, not spectral data; use triangularize, or analyze it first"
        )
    stated = (
        record
        if record.matrix is None
        else Record(data=record.data, contradictions=record.contradictions)
    )
    return _result(record, regular_data(stated, options.digits), options, None)


def triangularize(
    record: Record, note: Note, *, options: Building, transforms: bool = False
) -> Record:
    source = matrix_of(record, "realize")
    data = regular_data(record, options.digits, keep_exact=transforms)
    result = _result(record, data, options, source if transforms else None)
    plan = result.find(Plan)
    assert plan is not None
    if (
        data.rank > 1
        and len(data.irreducibles) == 1
        and data.irreducibles[0].polynomial.degree() == data.index_sum
    ):
        note(f"the determinant is irreducible over {data.field.name}, so the result is one block")
    large = plan.largest_block > 2 or plan.largest_block == data.rank > 1
    if large and (advice := finer_field_advice(data.field)):
        note(f"try {advice}")
    return result


def _result(
    record: Record, data: SpectralData, options: Building, source: PolyMatrix | None
) -> Record:
    layout = lay_out(data, options.method, options.max_block)
    journal = Journal(data.ring, options.explain)
    matrix = (construct_as_in_paper if options.method == "paper" else construct)(
        data, layout, journal
    )
    result = Record(matrix, data, data.degree, heading=record.title).plus(
        Blocks(layout.blocks),
        layout.plan,
        equivalence(source, matrix) if source else None,
        Explanation(tuple(journal.stages)) if options.explain else None,
    )
    return result.plus(confirm(result)) if options.verify else result
