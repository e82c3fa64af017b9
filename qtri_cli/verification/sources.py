"""Checking the parts that start from a source matrix: transforms, maps and vectors."""

from dataclasses import replace

from ..algebra.forms import smith_form
from ..analysis import spectral_data
from ..fields import common_field
from ..model import (
    Check,
    Maps,
    PolyMatrix,
    RationalMatrix,
    Report,
    SpectralData,
    Transforms,
    Vectors,
)
from ..model.declarations import relation_of
from ..model.rational import denominator_of
from .audited import audited_data
from .certificates import certificate_checks
from .claims import Case
from .comparison import compare
from .routes import by_discs


def transforms_checks(transforms: Transforms, case: Case) -> list[Check]:
    if not relation_of(case.record).keeps_infinity:  # the product shows all that is claimed
        return certificate_checks(transforms, case.matrix)
    source, _ = _source_check("transforms", transforms.source, case, exactly=True)
    if case.record.matrix is None and not case.realizable:  # nothing bounds its Smith form
        return [source]
    return [*certificate_checks(transforms, case.record.matrix or smith_form(case.data)), source]


def maps_checks(maps: Maps, case: Case) -> list[Check]:
    from .maps import map_checks

    strict, exact = relation_of(case.record).constant, maps.residual is None
    source, own = _source_check("maps", maps.source, case, exactly=exact)
    return [*map_checks(maps, case.matrix, case.data, own, strict=strict), source]


def vectors_checks(vectors: Vectors, case: Case) -> list[Check]:
    from .vectors import vector_checks

    exact = vectors.residual is None
    source, own = _source_check("vectors", vectors.source, case, exactly=exact)
    if own is None:
        return [source]
    graded = vectors._replace(source=replace(vectors.source, grade=case.data.grade))
    return [source, *vector_checks(graded, case.data, own)]


def _source_check(
    part: str, source: PolyMatrix, case: Case, *, exactly: bool
) -> tuple[Check, SpectralData | None]:
    """Compare the source's data with the record's, since no part witnesses all of it.

    If they agree, the source's own data is returned too.
    """
    name, data = f"{part}: source", case.data
    if case.record.rational or isinstance(source, RationalMatrix):
        own = case.source or audited_data(RationalMatrix.divided(source, denominator_of(source)))
        report = Report(tuple(compare(data, own, "", exactly=exactly)))
        return Check(
            name, report.ok, report.failures() or "it has the same orders and indices"
        ), None
    if source.degree > data.grade:
        return Check(
            name, False, f"expected degree at most {data.grade}, found {source.degree}"
        ), None
    known = [prime for prime, _ in data.irreducibles] if data.accuracy is None else []
    found, source = case.source, replace(source, grade=data.grade)
    if found is None and case.rounding and not exactly:
        found = by_discs(source, case.rounding)
    found = found or spectral_data(source, known)
    report = Report(tuple(compare(data, found, "", exactly=exactly)))
    detail = report.failures() or "it has the same spectral data, at infinity too"
    return Check(name, report.ok, detail), found if report.ok else None


def same_source_check(part: str, source: PolyMatrix, other: PolyMatrix) -> Check:
    """Maps and vectors hold for their own source, and for no other matrix with the same data."""
    name, field = f"against: {part} source", common_field(source.field, other.field)
    if field is None or source.shape != other.shape:
        return Check(name, False, "the source has another field or shape")
    source, other = source.over(field), other.over(field)
    if denominator_of(source) != denominator_of(other):
        return Check(name, False, "the source has another common denominator")
    pairs = zip(source.dense(), other.dense(), strict=True)
    for i, (first, second) in enumerate(pairs, 1):
        for j in (j for j, (a, b) in enumerate(zip(first, second, strict=True), 1) if a != b):
            return Check(name, False, f"the source differs in row {i}, column {j}")
    return Check(name, True, "the same matrix, entry by entry")
