"""Building a quasi-triangular matrix, from data or from another matrix."""

from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

from ..construction import Journal, construct
from ..errors import ImpossibleError, InputError, UndecidedError
from ..model import (
    DEFAULT_DIGITS,
    Blocks,
    Eigenvalues,
    Explanation,
    Plan,
    RationalData,
    RationalMatrix,
    Record,
    SpectralData,
)
from ..numerics.rounding import check_rounded
from ..verification import regularity_check
from ..verification.audited import audited_rounding
from ..verification.diagonals import is_diagonal
from ..verification.routes import Rounding, warn_of_exact_vectors
from .conditions import with_conditions
from .layouts import about_numerator, lay_out
from .notes import before_transforms, note_constant, note_finer_field
from .subjects import (
    ADD_SINGULAR,
    Note,
    confirm,
    data_of,
    matrix_of,
    own_data,
    realizable,
    transforms_of,
)


class Building(NamedTuple):
    """The settings that ``realize`` and ``triangularize`` share."""

    max_block: int | None = None
    method: str = "smallest"
    explain: bool = False
    verify: bool = True
    digits: int = DEFAULT_DIGITS
    singular: bool = False
    diagonal: bool = False
    # Uncouple rows, and over RR and CC order them. Not in a scramble, which its seed alone settles.
    tidy: bool = True

    @property
    def cure(self) -> str | None:
        """The advice with which singular data is refused, or None if it is allowed."""
        return None if self.singular else ADD_SINGULAR


def realize(record: Record, note: Note, *, structure: str | None = None, **settings: Any) -> Record:
    options = Building(**settings)
    if record.data is None:
        raise InputError(
            "this is a matrix, not spectral data; use triangularize, or analyze it first"
        )
    stated = record
    if record.matrix is not None:
        stated = Record(data=record.data, contradictions=record.contradictions)
        stated = stated.plus(record.find(Eigenvalues))
    if structure is None:
        data = realizable(stated, data_of(stated, note, options.digits), options.cure)
        result = build(data, options)
    else:
        from .structuring import realize_structured

        result = realize_structured(stated, note, structure, options)
    result = replace(result, heading=record.title)
    return result.plus(confirm(result)) if options.verify else result


def triangularize(
    record: Record,
    note: Note,
    *,
    transforms: bool = False,
    maps: bool = False,
    decide_sides: bool = False,
    **settings: Any,
) -> Record:
    options = Building(**settings)
    source = matrix_of(record, "realize")
    own = own_data(record, Rounding(options.digits, note, decide_sides))
    data = realizable(record, audited_rounding(own, options.digits), options.cure)
    if maps and not data.regular:
        raise InputError(
            f"{regularity_check(data).detail}. qtri finds maps only for regular matrices; "
            "leave out --maps, or use --transforms"
        )
    if transforms:
        before_transforms(data, "--maps" if data.regular else None, note)
    result = replace(build(data, options), heading=record.title, from_doubles=record.from_doubles)
    assert result.matrix is not None
    target = result.matrix
    if transforms:
        result = result.plus(transforms_of(source, target))
    if maps:
        from ..eigenvectors import maps_between

        warn = partial(warn_of_exact_vectors, source, note)
        result = result.plus(maps_between(source, target, data, warn=warn))
    note_constant(record, note)
    result = with_conditions(result, record, data, note)
    if plan := result.find(Plan):
        primes = [prime for prime, _ in data.irreducibles]
        if (
            not record.rational
            and data.rank > 1
            and [p.degree() for p in primes] == [data.index_sum]
        ):
            note(
                f"the determinant is irreducible over {data.field.name}, so the result is one block"
            )
        if plan.largest_block > 2 or plan.largest_block == data.rank > 1:
            note_finer_field(data, note)
    return result.plus(confirm(result, own)) if options.verify else result


def build(data: SpectralData, options: Building) -> Record:
    """Return a result for realizable data, not yet verified."""
    if isinstance(data, RationalData):
        return _rational(data, options)
    check_rounded(data)
    journal = Journal(data.ring, options.explain)
    result = (_regular if data.regular else _singular)(data, options, journal)
    return result.plus(Explanation(tuple(journal.stages)) if options.explain else None)


def _rational(data: RationalData, options: Building) -> Record:
    """Build the polynomial matrix that is the result times its denominator, and divide."""
    with about_numerator(data) as explained:
        built = build(data.cleared(), options)
    assert built.matrix is not None
    parts = (explained(part) if isinstance(part, Plan) else part for part in built.parts)
    return Record(RationalMatrix.divided(built.matrix, data.denominator), data).plus(*parts)


def _regular(data: SpectralData, options: Building, journal: Journal) -> Record:
    layout = lay_out(data, options.method, options.max_block, options.diagonal, options.tidy)
    if options.method == "paper":
        from ..construction.paper import construct_as_in_paper

        matrix = construct_as_in_paper(data, layout, journal)
    else:
        ordered = options.tidy and data.field.closure is not None
        matrix, layout = construct(data, layout, journal, ordered)
        if layout.plan.diagonal is False and is_diagonal(matrix):  # by luck, after a search gave up
            layout = layout._replace(plan=layout.plan.as_diagonal())
    return Record(matrix, data, data.degree).plus(Blocks(layout.blocks), layout.plan)


def _singular(data: SpectralData, options: Building, journal: Journal) -> Record:
    from ..construction.singular import construct_singular

    if options.method == "paper":
        raise InputError("the paper's method builds only regular matrices; leave out --method")
    if options.diagonal and any((*data.left_minimal_indices, *data.right_minimal_indices)):
        raise ImpossibleError(
            "no diagonal matrix has this data. Unit vectors span the null spaces of a diagonal "
            "matrix, so its minimal indices are 0, and here one is positive."
        )
    if options.diagonal:
        raise InputError("--diagonal builds only regular matrices; leave it out")
    matrix, blocks = construct_singular(data, journal)
    largest = max(blocks.shapes, key=max)
    if options.max_block is not None and max(largest) > options.max_block:
        raise UndecidedError(
            f"undecided whether blocks of size at most {options.max_block} exist: qtri's has one "
            "of {} x {}, and proves no lower bound for singular data".format(*largest)
        )
    return Record(matrix, data, data.degree).plus(blocks)
