"""Dense test matrices with known spectral data."""

from dataclasses import replace
from itertools import islice

from ..construction.coupling import more_coupled
from ..construction.scramble import scrambled
from ..errors import InputError
from ..fields import lies_in_complex_numbers
from ..model import DEFAULT_DIGITS, PolyMatrix, Record, SpectralData, Structured
from ..model.rational import like, numerator_of
from ..numerics.doubles import as_doubles
from ..progress import announce
from ..verification.coupling import proved_coupled
from ..verification.routes import Rounding
from .analyzing import analyze
from .building import Building, build
from .notes import note_constant
from .subjects import ADD_SINGULAR, Note, confirm, data_of, realizable


def scramble(
    record: Record,
    note: Note,
    *,
    seed: int = 0,
    digits: int = DEFAULT_DIGITS,
    singular: bool = False,
    coupled: bool = False,
    structure: str | None = None,
    conditions: bool = False,
) -> Record:
    if structure is None:
        result = _by_equivalence(record, note, seed, digits, singular, coupled)
    else:
        result = _by_congruence(record, note, seed, digits, structure, coupled)
    dense, data = result.matrix, result.data
    assert dense is not None and data is not None
    note_constant(record, note)
    confirm(result, rounding=Rounding.to_check(digits, note) if data.modes else None)
    if not result.rational and lies_in_complex_numbers(data.field) and not as_doubles(dense).exact:
        note("the entries are not all exact as doubles; rounding them can change the spectral data")
    return with_own_conditions(result, note) if conditions else result


def with_own_conditions(result: Record, note: Note) -> Record:
    """Add the conditions of the scrambled matrix, which are not those of its source."""
    analysis = analyze(Record(result.matrix), note, conditions=True)
    return replace(result, conditions=analysis.conditions)


def _by_congruence(
    record: Record, note: Note, seed: int, digits: int, name: str, coupled: bool
) -> Record:
    from ..construction.structured.congruence import congruent
    from .structuring import stated, structure_named, structured_source

    structure = structure_named(name, record, note)
    if coupled:
        raise InputError(
            "--coupled mixes rows and columns by different factors, which would destroy the "
            "structure; leave out --coupled or --structure"
        )
    source = structured_source(record, note, structure, digits)
    assert source.matrix is not None
    dense = congruent(source.matrix, structure, seed)
    return Record(dense, source.data, heading=record.title).plus(stated(structure))


def _by_equivalence(
    record: Record, note: Note, seed: int, digits: int, singular: bool, coupled: bool
) -> Record:
    if stated := record.find(Structured):
        note(f"the matrix will not stay {stated.name}; add --structure {stated.name} to keep it so")
    matrix, data = record.matrix, data_of(record, note, digits)
    if matrix is None:
        matrix = build(
            realizable(record, data, None if singular else ADD_SINGULAR),
            Building(tidy=False),
        ).matrix
        assert matrix is not None
    dense = scrambled(_coupled(matrix, data, seed, note) if coupled else numerator_of(matrix), seed)
    return Record(like(matrix, dense), data, heading=record.title)


def _coupled(matrix: PolyMatrix, data: SpectralData, seed: int, note: Note) -> PolyMatrix:
    """Return the first coupling of the matrix that is proved; else an early one, with a note."""
    if data.rank < 2:
        return matrix
    if data.degree - sum(p.degree() * m[0] for p, m in data.irreducibles) < 2:
        note(
            "this data allows no coupled matrix: but for a common factor of its entries it is a "
            "pencil, which constant matrices always bring to a canonical form"
        )
        return matrix
    announce("coupling")
    steps = more_coupled(matrix, data.rank, seed)
    if not data.regular:
        note("the singular matrix was coupled, but qtri proves nothing about hidden blocks in it")
        return next(islice(steps, 2, None))
    chains = max(sum(map(bool, m)) for m in (data.infinity, *(m for _, m in data.irreducibles)))
    for number, candidate in enumerate(islice(steps, 2 * chains + (30 if data.field.order else 8))):
        if proved_coupled(candidate):
            return candidate
        matrix = candidate if number < 3 else matrix
    note(
        "no matrix was found that is proved coupled, so this one may hide a block structure; "
        "eigenvalues with many Jordan chains can force one"
    )
    return matrix
