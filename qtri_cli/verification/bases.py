"""Checking a minimal basis, the space that it spans, and what it says of its source."""

from dataclasses import replace

from ..fields import Poly, common_field, remove_factor
from ..model import Check, Form, PolyMatrix, SpectralData
from ..model.matrix import degree_of
from ..model.parts import Degrees, Generator, Space
from ..model.rational import denominator_of, numerator_of
from .audited import audited_data
from .certificates import bounded_product
from .claims import Case
from .row_forms import space_of, upright

_ANSWERS = {True: "yes", False: "no", None: "no claim"}


def _vectors(case: Case) -> PolyMatrix:
    """Return the basis as rows. A lone zero vector stands for the empty one."""
    matrix = upright(case.matrix, space_of(case.record).by_rows)
    return replace(matrix, rows=[]) if list(matrix.rows) == [{}] else matrix


def _is_reduced(matrix: PolyMatrix) -> bool:
    """Say whether the coefficients of each row's highest power make a matrix of full row rank."""
    if not all(matrix.rows):
        return False
    degrees = [degree_of([row]) for row in matrix.rows]
    leading = [entry[d] for row, d in zip(matrix.dense(), degrees, strict=True) for entry in row]
    return not degrees or matrix.field.matrix(*matrix.shape, leading).rank() == len(degrees)


def basis_check(form: Form, case: Case) -> Check:
    """By Forney's theorem a basis is minimal if and only if it is reduced and basic."""
    if not _is_reduced(_vectors(case)):
        return Check("form", False, "expected vectors with independent leading coefficients")
    if case.data.irreducibles:
        return Check("form", False, "expected vectors that are independent at every point")
    detail = "independent at every point, and so are its leading coefficients"
    return Check("form", True, f"a minimal basis: {detail}")


def degrees_checks(degrees: Degrees, case: Case) -> list[Check]:
    found = [degree_of([row]) for row in _vectors(case).rows]
    if found != list(degrees.values):
        return [Check("degrees", False, f"expected {list(degrees.values)}, found {found}")]
    ok = found == sorted(found)
    return [Check("degrees", ok, "those of the vectors" if ok else "expected them ascending")]


def span_checks(case: Case, source: PolyMatrix) -> list[Check]:
    return [_span_check("against: span", case, numerator_of(source))]


def _span_check(name: str, case: Case, source: PolyMatrix, rank: int | None = None) -> Check:
    """The vectors, which ``basis_check`` shows independent, must be enough and lie in the space."""
    space, vectors = space_of(case.record), _vectors(case)
    source, field = upright(source, space.source_by_rows), common_field(source.field, vectors.field)
    if field is None or source.columns != vectors.columns:
        return Check(name, False, "the source has another field or shape")
    source, vectors = source.over(field), vectors.over(field)
    rank = audited_data(source).rank if rank is None else rank
    dimension, count = source.columns - rank if space.is_null else rank, len(vectors.rows)
    if count != dimension:
        return Check(name, False, f"the {space.title} has dimension {dimension}, not {count}")
    if count and not _lie_within(vectors, space, source, rank):
        return Check(name, False, f"some vector lies outside the {space.title}")
    return Check(name, True, f"the vectors span the source's {space.title}")


def _lie_within(vectors: PolyMatrix, space: Space, source: PolyMatrix, rank: int) -> bool:
    if space.is_null:
        return not any(bounded_product(source, vectors.transpose()).rows)
    both = PolyMatrix.of_least_grade(source.ring, [*vectors.rows, *source.rows], source.columns)
    return rank == source.columns or audited_data(both).rank == rank


def generator_checks(generator: Generator, case: Case) -> list[Check]:
    numerator, denominator = numerator_of(generator.source), denominator_of(generator.source)
    source = upright(numerator, space_of(case.record).source_by_rows)
    data = case.source or audited_data(source)
    polynomial = denominator.degree() == 0
    found = {
        "basic": polynomial and data.rank == len(source.rows) and data.finite_sum == 0,
        "reduced": polynomial and _is_reduced(source),
        "catastrophic": _is_catastrophic(data, denominator) if source.field.order else None,
    }
    checks = [_span_check("generator: span", case, numerator, data.rank)]
    for key, truth in found.items():
        ok = (stated := getattr(generator, key)) == truth
        detail = "" if ok else f"expected {_ANSWERS[stated]}, found "
        if not ok or truth is not None:
            checks.append(Check(f"generator: {key}", ok, detail + _ANSWERS[truth]))
    return checks


def _is_catastrophic(data: SpectralData, denominator: Poly) -> bool:
    """By Massey and Sain, unless the last numerator of the Smith-McMillan form is a power of x."""
    if data.rank < data.shape[0]:
        return True
    last = data.invariant_polynomials()[-1]
    return remove_factor(last // last.gcd(denominator), data.field.x)[1].degree() > 0
