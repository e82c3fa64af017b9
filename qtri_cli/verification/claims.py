"""Every claim of a file, against an analysis of its entries. Each part names its checker."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

from ..algebra.forms import characteristic_pencil
from ..analysis import spectral_data
from ..fields import Poly, lies_in_complex_numbers
from ..model import BlockShapes, Check, Eigenvalues, Form, PolyMatrix, Record, Report, SpectralData
from ..model.declarations import SIMILARITY, hooks, parts_of, relation_of
from ..model.matrix import finest_blocks
from .blocks import NO_PLANNER, Planner, max_block_check
from .comparison import compare, same
from .realizability import index_sum_check, realizability_checks

_FINITE_CHECKS = ("field", "size", "rank", "finite multiplicities")


def verify(
    record: Record,
    against: Record | None = None,
    max_block: int | None = None,
    source: SpectralData | None = None,
    planner: Planner = NO_PLANNER,
) -> Report:
    """Return a check for each claim. The file's own ``verification`` is not read.

    ``source`` spares a second analysis of the matrix that maps, vectors or transforms start from.
    """
    case = Case(record, source, planner)
    checks = list(record.contradictions)
    if record.matrix is None:
        checks += realizability_checks(case.data, record.degree)
    else:
        checks += _matrix_checks(case, against is None)
    for _, part, checker in hooks(record, "checker"):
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
    kind = f"singular: its determinant is 0, its rank {data.rank} of {height}"
    if height != width:
        kind = f"rectangular: {height} x {width}, of rank {data.rank}"
    return Check("regular", False, f"the matrix is {kind}")


@dataclass
class Case:
    """A record with its true spectral data, and the data of its source where that is known."""

    record: Record
    source: SpectralData | None
    planner: Planner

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
        if len(self.matrix.rows) != self.matrix.columns:
            return max(self.matrix.shape)
        return max(map(len, finest_blocks(self.matrix.rows)))


def _matrix_checks(case: Case, alone: bool) -> list[Check]:
    record, matrix, checks = case.record, case.matrix, []
    if alone and record.data is None and not (record.find(Form) or record.find(BlockShapes)):
        checks.append(regularity_check(case.data))
    if record.degree is not None:
        checks.append(same("degree", record.degree, matrix.degree))
    for _, part, checker in hooks(record, "checker", early=True):
        checks += checker(part, case)
    if record.data is not None:
        # A matrix that is itself exact may state its eigenvalues rounded, as a scramble does.
        parts = compare(record.data, case.data, "", exactly=matrix.accuracy is not None)
        checks += [check for check in parts if check.name != "field" or not check.ok]
    return [*checks, index_sum_check(case.data)] if relation_of(record).keeps_infinity else checks


def eigenvalues_checks(stated: Eigenvalues, case: Case) -> list[Check]:
    from .eigenvalues import eigenvalues_check

    data = case.record.data
    # Listed eigenvalues say nothing over a field that --field has put in place of RR or CC.
    return [eigenvalues_check(stated, data)] if data and lies_in_complex_numbers(data.field) else []


def _max_block(case: Case, limit: int) -> Check:
    record = case.record
    if record.matrix is None:
        ok = (
            case.realizable
            and not record.contradictions
            and record.degree in (None, case.data.degree)
        )
        return max_block_check(case.data, limit, ok, case.planner)
    size, blocked = case.largest_block, len(case.matrix.rows) == case.matrix.columns
    if shapes := record.find(BlockShapes):
        size, blocked = max(map(max, shapes.shapes), default=size), True
    if blocked and size <= limit:
        return Check("max block", True, f"no diagonal block is larger than {size}")
    detail = f"expected diagonal blocks of size at most {limit}, found one of size {size}"
    return Check("max block", False, detail)


def _against(case: Case, against: Record) -> list[Check]:
    """Compare the data that the record's relation to its source keeps."""
    from .sources import same_source_check

    relation, other = relation_of(case.record), against.matrix
    if relation == SIMILARITY and other and other.grade == 0 and len(other.rows) == other.columns:
        against = Record(other := characteristic_pencil(other))
    known = _irreducibles(case.data) if against.ring.field is case.data.field else ()
    checks = compare(true_data(against, known), case.data, "against: ")
    if not relation.keeps_infinity:
        checks = [c for c in checks if c.name.removeprefix("against: ") in _FINITE_CHECKS]
    for kind, part in parts_of(case.record):
        if kind.same_source and other:
            checks.append(same_source_check(kind.key, part.source, other))
    return checks
