"""Checking the source matrix that transforms, maps or vectors start from."""

from dataclasses import replace

from ..analysis import spectral_data
from ..fields import common_field
from ..model import Check, PolyMatrix, Report, SpectralData
from .comparison import compare


def source_check(
    part: str, source: PolyMatrix, data: SpectralData, found: SpectralData | None, *, exactly: bool
) -> Check:
    """No such part witnesses all the data, so analyze the source unless that is ``found``."""
    name = f"{part}: source"
    if source.degree > data.grade:
        return Check(name, False, f"expected degree at most {data.grade}, found {source.degree}")
    known = [prime for prime, _ in data.irreducibles] if data.accuracy is None else []
    found = found or spectral_data(replace(source, grade=data.grade), known)
    report = Report(tuple(compare(data, found, "", exactly=exactly)))
    detail = report.failures() or "it has the same spectral data, at infinity too"
    return Check(name, report.ok, detail)


def same_source_check(part: str, source: PolyMatrix, other: PolyMatrix) -> Check:
    """Maps and vectors speak of one matrix, and of no other with the same data."""
    name, field = f"against: {part} source", common_field(source.field, other.field)
    if field is None or source.shape != other.shape:
        return Check(name, False, "the source has another field or shape")
    pairs = zip(source.over(field).dense(), other.over(field).dense(), strict=True)
    for i, (first, second) in enumerate(pairs, 1):
        for j in (j for j, (a, b) in enumerate(zip(first, second, strict=True), 1) if a != b):
            return Check(name, False, f"the source differs in row {i}, column {j}")
    return Check(name, True, "the same matrix, entry by entry")
