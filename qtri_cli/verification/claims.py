"""Every claim of a file, against an analysis of its entries. Each part has its own checker."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from ..algebra.forms import characteristic_pencil, smith_form
from ..analysis import spectral_data
from ..fields import Poly, lies_in_complex_numbers
from ..model import (
    DEFAULT_DIGITS,
    Blocks,
    BlockShapes,
    Check,
    Eigenvalues,
    Form,
    Maps,
    Plan,
    PolyMatrix,
    Record,
    Report,
    SpectralData,
    Transforms,
    Vectors,
)
from ..model.matrix import finest_blocks
from ..numerics.rounding import rounded
from .blocks import max_block_check, pattern_check, plan_check
from .certificates import certificate_checks
from .comparison import compare, same
from .eigenvalues import eigenvalues_check
from .forms import pencil_check, smith_check
from .realizability import index_sum_check, realizability_checks
from .shapes import shapes_check
from .sources import same_source_check, source_check

SMITH = Form("Smith")
_KEPT_BY_SMITH = ("field", "size", "rank", "finite multiplicities")


def verify(
    record: Record,
    against: Record | None = None,
    max_block: int | None = None,
    source: SpectralData | None = None,
) -> Report:
    """Return a check for each claim. The file's own ``verification`` is not read.

    ``source`` spares a second analysis of the matrix that maps, vectors or transforms start from.
    """
    case = _Case(record, source)
    checks = list(record.contradictions)
    if record.matrix is None:
        checks += realizability_checks(case.data, record.degree)
    else:
        checks += _matrix_checks(case, against is None)
    for kind, checker in _CHECKERS.items():
        if (part := record.find(kind)) is not None:
            checks += checker(part, case)
    if max_block is not None:
        checks.append(_max_block(case, max_block))
    if against is not None:
        checks += _against(case, against)
    return Report(tuple(checks))


def true_data(record: Record, known: Iterable[Poly] = ()) -> SpectralData:
    """Return the data of the record's matrix, unrounded, or else the data that it states."""
    if record.matrix is None:
        assert record.data is not None
        return record.data
    return spectral_data(
        record.matrix, known or (_irreducibles(record.data) if record.data else ())
    )


def _irreducibles(data: SpectralData) -> list[Poly]:
    return [prime for prime, _ in data.irreducibles]


def regularity_check(data: SpectralData) -> Check:
    height, width = data.shape
    if data.regular:
        return Check("regular", True, f"square, with a determinant of degree {data.finite_sum}")
    if height != width:
        return Check(
            "regular", False, f"the matrix is rectangular: {height} x {width}, of rank {data.rank}"
        )
    return Check(
        "regular",
        False,
        f"the matrix is singular: its determinant is 0, its rank {data.rank} of {height}",
    )


@dataclass
class _Case:
    """A record, with what several checkers need to know of it."""

    record: Record
    source: SpectralData | None

    @cached_property
    def data(self) -> SpectralData:
        return true_data(self.record)

    @cached_property
    def realizable(self) -> bool:
        return all(check.ok for check in realizability_checks(self.data))

    @property
    def matrix(self) -> PolyMatrix:
        assert self.record.matrix is not None
        return self.record.matrix

    @property
    def largest_block(self) -> int:
        height, width = self.matrix.shape
        return (
            max(map(len, finest_blocks(self.matrix.rows)))
            if height == width
            else max(height, width)
        )


def _matrix_checks(case: _Case, alone: bool) -> list[Check]:
    record, matrix, checks = case.record, case.matrix, []
    if alone and record.data is None and not (record.find(Form) or record.find(BlockShapes)):
        checks.append(regularity_check(case.data))
    if record.degree is not None:
        checks.append(same("degree", record.degree, matrix.degree))
    if blocks := record.find(Blocks):
        checks.append(pattern_check(matrix, blocks.sizes))
    if shapes := record.find(BlockShapes):
        checks.append(shapes_check(shapes, matrix))
    if record.data is not None:
        # A matrix that is itself exact may state its eigenvalues rounded, as a scramble does.
        parts = compare(record.data, case.data, "", exactly=matrix.accuracy is not None)
        checks += [check for check in parts if check.name != "field" or not check.ok]
    return checks if record.find(Form) == SMITH else [*checks, index_sum_check(case.data)]


def _eigenvalues(stated: Eigenvalues, case: _Case) -> list[Check]:
    data = case.record.data
    # Over a field that --field has put in place of RR or CC they say nothing.
    return [eigenvalues_check(stated, data)] if data and lies_in_complex_numbers(data.field) else []


def _form(form: Form, case: _Case) -> list[Check]:
    return [
        smith_check(case.matrix) if form == SMITH else pencil_check(form, case.matrix, case.data)
    ]


def _plan(plan: Plan, case: _Case) -> list[Check]:
    sizes = (case.record.find(Blocks) or Blocks(())).sizes
    whole = rounded(case.data, case.data.digits or DEFAULT_DIGITS)
    return [plan_check(plan, max(sizes or [case.largest_block]), whole)]


def _transforms(transforms: Transforms, case: _Case) -> list[Check]:
    if case.record.find(Form) == SMITH:  # it claims nothing about infinity
        return certificate_checks(transforms, case.matrix)
    source = source_check("transforms", transforms.source, case.data, case.source, exactly=True)
    if case.record.matrix is None and not case.realizable:  # nothing bounds its Smith form
        return [source]
    return [*certificate_checks(transforms, case.record.matrix or smith_form(case.data)), source]


def _maps(maps: Maps, case: _Case) -> list[Check]:
    from .maps import map_checks

    strict = case.record.find(Form) is not None
    exact = maps.residual is None
    return [
        *map_checks(maps, case.matrix, case.data, strict=strict),
        source_check("maps", maps.source, case.data, case.source, exactly=exact),
    ]


def _vectors(vectors: Vectors, case: _Case) -> list[Check]:
    from .vectors import vector_checks

    exact = vectors.residual is None
    source = source_check("vectors", vectors.source, case.data, case.source, exactly=exact)
    if not source.ok:
        return [source]
    graded = vectors._replace(source=replace(vectors.source, grade=case.data.grade))
    return [source, *vector_checks(graded, case.data)]


_CHECKERS: dict[type, Callable[[Any, _Case], list[Check]]] = {
    Eigenvalues: _eigenvalues,
    Form: _form,
    Plan: _plan,
    Transforms: _transforms,
    Maps: _maps,
    Vectors: _vectors,
}


def _max_block(case: _Case, limit: int) -> Check:
    record = case.record
    if record.matrix is None:
        ok = (
            case.realizable
            and not record.contradictions
            and record.degree in (None, case.data.degree)
        )
        return max_block_check(case.data, limit, ok)
    size, blocked = case.largest_block, len(case.matrix.rows) == case.matrix.columns
    if shapes := record.find(BlockShapes):
        size, blocked = max(map(max, shapes.shapes), default=size), True
    if blocked and size <= limit:
        return Check("max block", True, f"no diagonal block is larger than {size}")
    detail = f"expected diagonal blocks of size at most {limit}, found one of size {size}"
    return Check("max block", False, detail)


def _against(case: _Case, against: Record) -> list[Check]:
    """Compare what the record's form keeps. A Jordan form reads a constant A as xI - A."""
    form, other = case.record.find(Form), against.matrix
    if form == Form("Jordan") and other and other.grade == 0 and len(other.rows) == other.columns:
        against = Record(other := characteristic_pencil(other))
    data = case.data
    known = _irreducibles(data) if against.ring.field is data.field else ()
    checks = compare(true_data(against, known), data, "against: ")
    if form == SMITH:
        checks = [c for c in checks if c.name.removeprefix("against: ") in _KEPT_BY_SMITH]
    for name, part in (("maps", case.record.find(Maps)), ("vectors", case.record.find(Vectors))):
        if part and other:
            checks.append(same_source_check(name, part.source, other))
    return checks
