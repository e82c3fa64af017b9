"""Building a matrix that has both given spectral data and a structure."""

from contextlib import suppress
from dataclasses import replace

from ..construction.structured.general import structured_matrix
from ..construction.structured.simple import half_of, monic_diagonal, skew_double
from ..construction.structured.twisting import with_skew_parts, without_skew_part
from ..errors import ImpossibleError, InputError, UndecidedError
from ..fields import Rational, gaussian
from ..fields.algebraic import simplest_radicand
from ..fields.closures import closed_field
from ..fields.conjugation import conjugation_moves, has_conjugation
from ..model import Record, SpectralData, Structured
from ..model.structures import STRUCTURE_NAMES, STRUCTURES, Structure
from ..numerics.rounding import check_rounded
from ..progress import announce
from ..verification import regularity_check
from ..verification.audited import audited_rounding
from ..verification.comparison import listed
from ..verification.pairings import broken_conditions, required_square
from ..verification.structures import structure_fault
from .building import Building, build
from .subjects import Note, data_of, own_data, realizable


def realize_structured(record: Record, note: Note, name: str, options: Building) -> Record:
    structure, plain = structure_named(name, record, note), Building()
    for setting in ("max_block", "diagonal", "method", "explain"):
        if getattr(options, setting) != getattr(plain, setting):
            raise InputError(
                f"--{setting.replace('_', '-')} is for triangular forms, and a structured matrix "
                "has no plan of blocks; leave it out, or leave out --structure"
            )
    return with_structure(record, structure, options.digits).plus(stated(structure))


def stated(structure: Structure) -> Structured:
    """Return the claim for a file, which has one name for each structure."""
    return Structured(STRUCTURE_NAMES[structure.name].name)


def structured_source(record: Record, note: Note, structure: Structure, digits: int) -> Record:
    """Return the record's own matrix if it has the structure, and else one built for its data.

    A built one has the skew parts that were found, since a solver must be tested on them too.
    """
    if record.matrix is not None:
        if (fault := structure_fault(record.matrix, structure)) is None:
            return Record(record.matrix, data_of(record, note, digits))
        note(f"the matrix is not {structure.name} ({fault}), so only its spectral data is kept")
    built = with_structure(record, structure, digits)
    assert built.matrix is not None
    matrix = with_skew_parts(built.matrix, structure)
    if powers := without_skew_part(matrix, structure):
        note(
            f"the skew part of {', '.join(f'A{k}' for k in powers)} is zero, so a solver that "
            "ignores it can pass; no matrix was found that has one, and the data may allow none"
        )
    return replace(built, matrix=matrix)


def structure_named(name: object, record: Record, note: Note) -> Structure:
    """Return the structure under the user's name for it, if it has a meaning over the field."""
    if not isinstance(name, str) or (structure := STRUCTURE_NAMES.get(name.lower())) is None:
        raise InputError(f"the structure must be one of {', '.join(STRUCTURE_NAMES)}")
    field = record.ring.field
    if structure.mirror == "conjugate" and not has_conjugation(field):
        raise InputError(
            f"{field.name} singles out no conjugation, so no matrix over it is called hermitian; "
            'use --structure symmetric, or give the field by square roots, as in "QQ(i)"'
        )
    if structure.mirror == "conjugate" and not conjugation_moves(field):
        note(f"conjugation changes nothing in {field.name}, so hermitian means symmetric here")
    return structure._replace(name=name.lower())


def with_structure(record: Record, structure: Structure, digits: int) -> Record:
    """Return a matrix with the structure and the record's data, and that data. Not yet verified.

    Rounding can part an eigenvalue from its mirror image. So the matrix is built from the exact
    data, unless the rounded data keeps the symmetry and gives what the exact data does not.
    """
    exact = own_data(record)
    _refuse_unsupported(exact)
    _refuse_broken(realizable(record, exact, None), structure)
    exact = _with_required_root(exact, structure)
    data = audited_rounding(exact, digits)
    announce("building")
    if structure.name == "skew-symmetric":
        half = build(half_of(exact), Building(tidy=False)).matrix
        assert half is not None
        return Record(skew_double(half), data, data.degree)
    usable = [exact]
    if data is not exact and not broken_conditions(data, structure):
        with suppress(InputError):  # too long to build
            check_rounded(data)
            usable.append(data)
    for method in (monic_diagonal, structured_matrix):
        for own in usable:
            if (matrix := method(own, structure)) is not None:
                return Record(matrix, data, data.degree)
    raise UndecidedError(
        f"undecided whether {structure.with_article} matrix has this data: it meets the known "
        f"conditions, but {_obstacle(exact)}"
    )


def _with_required_root(data: SpectralData, structure: Structure) -> SpectralData:
    """Over RR and CC, let the coefficients hold the one square root that the matrix needs."""
    field = data.field
    value = field.closure and gaussian(required_square(data, structure)[0], field)
    if not field.closure or not value or value[1] != 0 or field.square_root(value[0]) is not None:
        return data
    radicands = [*map(Rational, field.radicands), simplest_radicand(value[0])]
    return data.over(closed_field(field.closure, radicands))


def _obstacle(data: SpectralData) -> str:
    if data.field.order:
        return (
            f"the construction needs a point with few Jordan chains, and {data.field.name} has "
            "too few points; try a larger field"
        )
    return "the construction needs a square root that the field of the coefficients lacks"


def _refuse_unsupported(data: SpectralData) -> None:
    if data.field.characteristic == 2:
        raise InputError(
            f"--structure: {data.field.name} has characteristic 2, where P = -P, and qtri builds "
            "no structured matrices; choose another field, or leave out --structure"
        )
    if not data.regular:
        raise InputError(
            f"--structure: by this data {regularity_check(data).detail}, and qtri builds only "
            "regular structured matrices; use --singular in place of --structure"
        )


def _refuse_broken(data: SpectralData, structure: Structure) -> None:
    if not (broken := broken_conditions(data, structure)):
        return
    if data.accuracy and structure.mirror != "none":
        raise UndecidedError(
            f"undecided whether {structure.with_article} matrix has this data: its eigenvalues "
            "are rounded, and as they are written they lack the symmetry of the structure. "
            "Rounding alone can cause that, so give the exact data: analyze its matrix over an "
            "exact field such as QQ"
        )
    others = (s for s in STRUCTURES.values() if s.mirror != "conjugate")
    allowed = [other.name for other in others if not broken_conditions(data, other)]
    faults = listed(broken, "\n  - ")
    raise ImpossibleError(
        f"no {structure.name} matrix has this data:\n  - {faults}\n"
        "After a change the degrees must still add up to size x grade.\n"
        f"As it is, the data meets the conditions of --structure {' or '.join(allowed)}"
    )
