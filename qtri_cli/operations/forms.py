"""The classical forms: Smith's, and those of Frobenius, Jordan, Weierstrass and Kronecker."""

from functools import partial

from ..algebra.forms import characteristic_pencil, frobenius_form, pencil_form, smith_form
from ..errors import ImpossibleError, InputError
from ..model import DEFAULT_DIGITS, Blocks, BlockShapes, Form, PolyMatrix, Record, Ring
from ..model.matrix import USUAL_VARIABLES
from ..numerics.listing import sorted_by_modulus
from ..verification import regularity_check
from ..verification.audited import audited_rounding
from ..verification.routes import Rounding, warn_of_exact_vectors
from .conditions import with_conditions
from .notes import note_constant, note_numbers, note_splitting_field
from .subjects import Note, confirm, own_data, realizable, transforms_of


def smith(record: Record, note: Note, *, transforms: bool = False) -> Record:
    """Return the Smith form. Even over RR and CC it is exact: its entries need no roots."""
    data = realizable(record, own_data(record), None)
    result = Record(smith_form(data), heading=record.title).plus(
        Form("Smith"), transforms_of(_source(record, "--transforms")) if transforms else None
    )
    note_constant(record, note)
    confirm(result, against=data)
    return result


def jordan(
    record: Record,
    note: Note,
    *,
    digits: int = DEFAULT_DIGITS,
    maps: bool = False,
    decide_sides: bool = False,
) -> Record:
    from ..eigenvectors import maps_between

    pencil = _as_pencil(record, "Jordan")
    rounding = Rounding(digits, note, decide_sides, pairs=True)
    own = realizable(pencil, own_data(pencil, rounding), None)
    if maps and not own.regular:
        raise InputError(
            f"{regularity_check(own).detail}. qtri finds the change of basis only for "
            "regular pencils; leave out --maps"
        )
    data = audited_rounding(own, digits, pairs=True)
    matrix, shapes = pencil_form(sorted_by_modulus(data))
    monic = pencil.matrix.is_monic_pencil if pencil.matrix else not any(data.infinity)
    result = Record(
        matrix, data, data.degree, heading=record.title, from_doubles=record.from_doubles
    ).plus(
        Form("Kronecker" if not data.regular else "Jordan" if monic else "Weierstrass"),
        Blocks(tuple(size for size, _ in shapes)) if data.regular else BlockShapes(tuple(shapes)),
    )
    if maps:
        source = _source(pencil, "--maps")
        warn = partial(warn_of_exact_vectors, source, note)
        result = result.plus(maps_between(source, matrix, data, strict=True, warn=warn))
    if record.matrix and record.matrix.degree == 1:
        _note_variable(data.ring, note)
    result = with_conditions(result, pencil, data, note)
    note_splitting_field(data, note)
    note_numbers(data, 1, "Jordan blocks in place of companion blocks", note)
    return result.plus(confirm(result, own))


def frobenius(record: Record, note: Note, *, maps: bool = False) -> Record:
    """Return xI - F. Like the Smith form it needs no roots, and so is exact over RR and CC."""
    pencil = _as_pencil(record, "Frobenius")
    data = realizable(pencil, own_data(pencil), None)
    if not data.regular or any(data.infinity):
        cause = "has an infinite eigenvalue" if data.regular else "is singular"
        raise ImpossibleError(f"this pencil {cause}, so no xI - F is equivalent to it; use jordan")
    matrix, sizes = frobenius_form(data)
    result = Record(matrix, heading=record.title).plus(Form("Frobenius"), Blocks(tuple(sizes)))
    if maps:
        from ..eigenvectors import maps_between

        result = result.plus(maps_between(_source(pencil, "--maps"), matrix, data, strict=True))
    if record.matrix and record.matrix.degree == 1:
        _note_variable(data.ring, note)
    confirm(result, data, against=data)
    return result


def _note_variable(ring: Ring, note: Note) -> None:
    """Note that a pencil's variable may be meant as a parameter, if its name is unusual."""
    field, name = ring
    if name not in USUAL_VARIABLES and field.generators == field.parameters:
        base = f"GF({field.characteristic})" if field.characteristic else "QQ"
        wider = f"{base}({', '.join((*field.parameters, name))})"
        note(f'{name} is read as the variable of a pencil; for a parameter give --field "{wider}"')


def _source(record: Record, option: str) -> PolyMatrix:
    if record.matrix is None:
        raise InputError(f"{option} needs a matrix, and this is spectral data; leave it out")
    return record.matrix


def _as_pencil(record: Record, form: str) -> Record:
    subject = record.subject
    if subject.grade > 1:
        other = "triangularize" if record.matrix else "realize"
        cure = f"use {other}" if subject.degree > 1 or not record.matrix else "add --grade 1"
        raise InputError(
            f"only a constant matrix or a pencil has a {form} form, and this has grade "
            f"{subject.grade}; {cure}"
        )
    if subject.grade == 1:
        return record
    if record.matrix is None:
        raise InputError("data of grade 0 has no eigenvalues; give the matrix itself")
    if len(record.matrix.rows) != record.matrix.columns:
        raise InputError(
            "a constant matrix A is read as xI - A, but this one is {} x {}; to read it as a "
            "pencil, add --grade 1".format(*subject.shape)
        )
    return Record(characteristic_pencil(record.matrix), from_doubles=record.from_doubles)
