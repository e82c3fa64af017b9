"""Advice that several operations give."""

from ..advice import forewarn
from ..errors import InputError, excerpt
from ..fields import Rational, finer_field_advice, lies_in_complex_numbers
from ..fields.algebraic import radical_field, simplest_radicand
from ..fields.closures import gaussian
from ..model import RationalData, Record, SpectralData
from .subjects import Note

# Size^2 x grade from which unimodular transforms take seconds, and soon minutes.
LONG_OVER_INFINITE_FIELDS, LONG_OVER_FINITE_FIELDS = 180, 3000


def before_transforms(data: SpectralData, other: str | None, note: Note) -> None:
    """Refuse --transforms on rounded data, and warn on large data; suggest the option ``other``."""
    rational = isinstance(data, RationalData)
    points, other = ("poles and zeros", None) if rational else ("eigenvalues", other)
    if data.accuracy is not None:
        raise InputError(
            f"the {points} are rounded over {data.field.name}, so no exact transforms exist; "
            + (f"use {other} in place of --transforms" if other else "leave out --transforms")
            + ", or choose an exact field such as QQ"
        )
    long = LONG_OVER_FINITE_FIELDS if data.field.order else LONG_OVER_INFINITE_FIELDS
    if other and data.rank**2 * data.grade >= long:
        forewarn(
            f"--transforms can take long at this size; {other} is far quicker and shorter", note
        )


def note_finer_field(data: SpectralData, note: Note) -> None:
    if advice := finer_field_advice(data.field):
        note(f"try {advice}")


def note_numbers(data: SpectralData, longest: int, gain: str, note: Note) -> None:
    """Suggest RR or CC, for the ``gain``, if an irreducible has a degree above ``longest``."""
    field = data.field
    if finer_field_advice(field) and any(
        prime.degree() > longest for prime, _ in data.irreducibles
    ):
        note(f"try --field {'CC' if any(r < 0 for r in field.radicands) else 'RR'} for {gain}")


def note_splitting_field(data: SpectralData, note: Note) -> None:
    """Name a field in which all quadratic irreducibles split, if qtri has one."""
    field = data.field
    quadratics = [prime for prime, _ in data.irreducibles if prime.degree() == 2]
    if not quadratics or field.closure:
        return
    if field.order and not field.generators:
        name = f"GF({field.order}^2)"
        if data.ring.variable == "a":  # the usual name of the generator
            name = f"GF({field.order}^2, b)"
    elif lies_in_complex_numbers(field):
        discriminants = [gaussian(p[1] * p[1] - p[0] * 4, field) for p in quadratics]
        roots = [simplest_radicand(own[0]) for own in discriminants if own and own[1] == 0]
        try:
            name = radical_field([*map(Rational, field.radicands), *roots]).name
        except InputError:  # too many square roots
            return
        if len(roots) < len(quadratics):
            return
    else:
        return
    split = excerpt(data.ring.text(quadratics[0])) if len(quadratics) == 1 else "the quadratics"
    note(f"try --field '{name}' to split {split} exactly")


def note_constant(record: Record, note: Note) -> None:
    """Say how to get the eigenvalues of a constant square matrix, if the record is one."""
    if _is_constant(record):
        note(
            "a constant matrix is read as a polynomial of grade 0, which has no eigenvalues; "
            "for those of A add --as 'x*I - A', or use qtri jordan"
        )


def note_constants(record: Record, other: Record, note: Note) -> None:
    """Say how to test two constant square matrices for similarity, if both records are such."""
    if _is_constant(record) and _is_constant(other) and not record.parts:
        note(
            "both matrices are read as polynomials of grade 0, so only their sizes and ranks are "
            "compared; to test them for similarity add --as 'x*I - A'"
        )


def _is_constant(record: Record) -> bool:
    matrix = record.matrix
    if matrix is None or record.data is not None or record.rational:
        return False
    return matrix.grade == 0 and len(matrix.rows) == matrix.columns
