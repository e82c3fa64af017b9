"""The forms that row operations alone reach, or column operations: Hermite's, Popov's, bases."""

from dataclasses import replace

from ..algebra.dense_rows import is_dense, likely_popov, weak_popov_with_steps
from ..algebra.row_forms import RowForm, hermite_rows, popov_rows, row_form, with_transform
from ..analysis import spectral_data
from ..eigenvectors.null_bases import right_null_basis
from ..errors import InputError
from ..fields import Poly, remove_factor
from ..model import Form, PolyMatrix, Record, Report, Row, SpectralData, Transforms
from ..model.matrix import degree_of, diagonal, sparse
from ..model.parts import SPACES, Degrees, Generator, Space
from ..model.rational import denominator_of, numerator_of
from ..model.records import GRADE_CHECK
from ..progress import announce
from ..verification.audited import audited_data, refuse_fault
from ..verification.claims import Case, against_checks, claim_checks
from ..verification.row_forms import module_fault, steps_fault
from .searching import PLANNER
from .subjects import Note, confirm, matrix_of, refuse

_BUILD_FIRST = "realize or scramble to make one"
_LONG_ENTRIES = 32  # from this degree for each row, gcds are faster with no reduction before


def hermite(
    record: Record, note: Note, *, transforms: bool = False, columns: bool = False
) -> Record:
    return _form("Hermite", hermite_rows, record, transforms, columns)


def popov(record: Record, note: Note, *, transforms: bool = False, columns: bool = False) -> Record:
    return _form("Popov", popov_rows, record, transforms, columns)


def _form(name: str, form: RowForm, record: Record, transforms: bool, columns: bool) -> Record:
    """Return the form, once it is confirmed to be one, and to generate the source's module."""
    source = _source(record)
    upright, certificate = source.transpose() if columns else source, None
    announce("row operations")
    if transforms:
        matrix, left = with_transform(form, upright)
        size = upright.columns
        identity = PolyMatrix(source.ring, diagonal([source.field.one] * size), size, 0)
        sides = (identity, left.transpose()) if columns else (left, identity)
        certificate = Transforms(sides[0], source, sides[1])
    else:
        by_gcds = form is hermite_rows and source.field.order is not None
        if not by_gcds or upright.degree <= _LONG_ENTRIES * len(upright.rows):
            upright = _reduced(upright)
        matrix = row_form(form, upright)
        source = upright.transpose() if columns else upright
    matrix = replace(matrix.transpose() if columns else matrix, accuracy=source.accuracy)
    result = Record(matrix, heading=record.title).plus(
        Form(name), Space("columns" if columns else "rows"), certificate
    )
    case = Case(result, None, PLANNER)
    checks = claim_checks(case) + ([] if transforms else against_checks(case, Record(source)))
    refuse_fault("result", Report(tuple(checks)).failures())
    return result


def _reduced(matrix: PolyMatrix) -> PolyMatrix:
    """Return a matrix that is proved row equivalent, and reduced if a quick way serves."""
    field = matrix.field
    if field.generators or not is_dense(matrix):
        return matrix
    if field.order:
        reduced, steps = weak_popov_with_steps(matrix)
        refuse_fault("row reduction", steps_fault(matrix, steps, reduced))
        return reduced
    likely = likely_popov(matrix)
    return likely if likely and not module_fault(Form("Popov"), likely, matrix) else matrix


def _source(record: Record) -> PolyMatrix:
    refuse(c for c in record.contradictions if c.name == GRADE_CHECK)
    matrix = numerator_of(matrix_of(record, _BUILD_FIRST))
    return replace(matrix, grade=max(matrix.degree, 0))


def basis(record: Record, note: Note, *, of: str = "rows") -> Record:
    """Return the minimal basis in Popov form, by rising degree; for the zero space, one zero.

    The span of some rows is the null space of their null space.
    """
    if of not in SPACES:
        raise InputError(f"--of must be one of {', '.join(SPACES)}")
    source, space = _source(record), Space(of)
    given = matrix_of(record, _BUILD_FIRST)
    upright = source if space.source_by_rows else source.transpose()
    _note_codes(given, note)
    data = audited_data(upright)
    vectors = _null_vectors(upright, data)
    if not space.is_null and vectors:
        dual = PolyMatrix.of_least_grade(source.ring, vectors, upright.columns)
        vectors = _null_vectors(dual, spectral_data(dual))
    elif not space.is_null:
        vectors = diagonal([source.field.one] * upright.columns)
    if not vectors:
        note("this space holds only the zero vector, which files hold for its empty basis")
    matrix = PolyMatrix.of_least_grade(source.ring, vectors or [{}], upright.columns)
    matrix = replace(matrix if space.by_rows else matrix.transpose(), accuracy=source.accuracy)
    result = Record(matrix, heading=record.title).plus(
        Form("Basis"),
        space,
        Degrees(tuple(degree_of([vector]) for vector in vectors)),
        Generator(given, *_qualities(upright, denominator_of(given), data)),
    )
    confirm(result, data)
    return result


def _note_codes(matrix: PolyMatrix, note: Note) -> None:
    """Say how the input was read, if it may be meant as a binary encoder that it is not."""
    field, denominator = matrix.field, denominator_of(matrix)
    entries = [*numerator_of(matrix).nonzero_entries(), denominator]
    if field.order == 2 and all(entry.degree() == 0 for entry in entries):
        note(
            "this matrix is constant, and its numbers are read modulo 2; write an octal generator "
            "as a polynomial, such as 1 + D + D^3 for 15"
        )
    elif (field.name, matrix.ring.variable) == ("QQ", "D") and all(
        c in (0, 1) for entry in entries for c in entry.coeffs()
    ):
        note("the input is read over QQ; a binary code needs --field 'GF(2)'")


def _null_vectors(matrix: PolyMatrix, data: SpectralData) -> list[Row]:
    return list(map(sparse, right_null_basis(matrix, data.right_minimal_indices)))


def _qualities(
    numerator: PolyMatrix, denominator: Poly, data: SpectralData
) -> tuple[bool, bool, bool | None]:
    """Say whether the rows are basic, reduced and catastrophic, from the numerator's data.

    The highest degree of a largest minor is the sum of finite multiplicities and right indices.
    """
    field, independent = data.field, data.rank == len(numerator.rows)
    polynomial = independent and denominator.degree() == 0
    highest = data.finite_sum + sum(data.right_minimal_indices)
    has_zero = any(
        prime != field.x and sequence[-1] > remove_factor(denominator, prime)[0]
        for prime, sequence in data.irreducibles
    )
    return (
        polynomial and not data.irreducibles,
        polynomial and highest == sum(degree_of([row]) for row in numerator.rows),
        (has_zero or not independent) if field.order else None,
    )
