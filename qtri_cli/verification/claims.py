"""Every claim of a file, against an analysis of its entries."""

from collections.abc import Iterable
from dataclasses import replace

from ..analysis import spectral_data
from ..fields import DEFAULT_DIGITS, Poly
from ..model import Blocks, Check, Plan, PolyMatrix, Record, Report, SpectralData, Transforms
from ..model.matrix import diagonal, finest_blocks
from .blocks import max_block_check, pattern_check, plan_check
from .certificates import certificate_checks
from .comparison import compare, same
from .realizability import index_sum_check, realizability_checks


def verify(record: Record, against: Record | None = None, max_block: int | None = None) -> Report:
    """Return a check for each claim. The file's own ``verification`` is not read."""
    checks = list(record.contradictions)
    data = true_data(record)
    if record.matrix is None:
        checks += _data_checks(record, data, max_block)
    else:
        if against is None and record.data is None:
            checks.append(regularity_check(data))
        checks += _matrix_checks(record, record.matrix, data, max_block)
    if against is not None:
        known = _irreducibles(data) if against.ring.field is data.field else ()
        checks += compare(true_data(against, known), data, "against: ")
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


def _data_checks(record: Record, data: SpectralData, max_block: int | None) -> list[Check]:
    checks = realizability_checks(data, record.degree)
    if max_block is not None:
        checks.append(max_block_check(data, max_block, all(check.ok for check in checks)))
    if transforms := record.find(Transforms):
        smith = diagonal(data.invariant_polynomials()) + [
            {} for _ in range(data.shape[0] - data.rank)
        ]
        checks += certificate_checks(transforms, smith, data.shape)
        checks.append(_source_check(transforms, data))
    return checks


def _matrix_checks(
    record: Record, matrix: PolyMatrix, data: SpectralData, max_block: int | None
) -> list[Check]:
    checks = []
    if record.degree is not None:
        checks.append(same("degree", record.degree, matrix.degree))
    if blocks := record.find(Blocks):
        checks.append(pattern_check(matrix, blocks.sizes))
    if record.data is not None:
        # A matrix that is itself exact may state its eigenvalues rounded, as a scramble does.
        parts = compare(record.data, data, "", exactly=matrix.digits is not None)
        checks += [check for check in parts if check.name != "field" or not check.ok]
    checks.append(index_sum_check(data))
    size = max(matrix.shape)
    if len(matrix.rows) == matrix.columns:
        size = max(map(len, finest_blocks(matrix.rows)))
    if plan := record.find(Plan):
        whole = data.rounded(matrix.digits or DEFAULT_DIGITS)
        checks.append(
            plan_check(plan, max(blocks.sizes) if blocks and blocks.sizes else size, whole)
        )
    if max_block is not None:
        ok = size <= max_block and len(matrix.rows) == matrix.columns
        detail = f"expected diagonal blocks of size at most {max_block}, found one of size {size}"
        checks.append(
            Check("max block", ok, f"no diagonal block is larger than {size}" if ok else detail)
        )
    if transforms := record.find(Transforms):
        checks += certificate_checks(transforms, matrix.rows, matrix.shape)
        checks.append(_source_check(transforms, data))
    return checks


def _source_check(transforms: Transforms, data: SpectralData) -> Check:
    """Unimodular transforms witness only the finite structure, so analyze the source."""
    name, source = "transforms: source", transforms.source
    if source.degree > data.grade:
        return Check(name, False, f"expected degree at most {data.grade}, found {source.degree}")
    found = spectral_data(replace(source, grade=data.grade), _irreducibles(data))
    report = Report(tuple(compare(data, found, "", exactly=True)))
    return Check(
        name, report.ok, report.failures() or "it has the same spectral data, at infinity too"
    )
