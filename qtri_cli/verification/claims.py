"""Every claim of a file, against an analysis of its entries. Each part names its checker."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

from ..algebra.forms import characteristic_pencil
from ..analysis import spectral_data
from ..errors import InputError
from ..fields import Poly, lies_in_complex_numbers
from ..model import (
    BlockShapes,
    Check,
    Counts,
    Eigenvalues,
    Form,
    PolyMatrix,
    RationalData,
    Record,
    Report,
    SpectralData,
)
from ..model.declarations import (
    FORMS,
    SIMILARITY,
    Waived,
    function_of,
    hooks,
    parts_of,
    relation_of,
)
from ..model.matrix import finest_blocks
from ..model.rational import cleared
from .audited import audited_data
from .blocks import NO_PLANNER, Planner, are_diagonal, max_block_check
from .comparison import compare, same
from .realizability import index_sum_check, realizability_checks
from .routes import Rounding, by_discs

_FINITE_CHECKS = ("field", "size", "rank", "finite multiplicities", "finite orders")


def verify(record: Record, planner: Planner = NO_PLANNER) -> Report:
    """Return a check for each claim. The file's own ``verification`` is not read."""
    return Report(tuple(claim_checks(Case(record, None, planner))))


def claim_checks(case: "Case", max_block: int | None = None, *, alone: bool = True) -> list[Check]:
    """Return a check for each claim, and one that names what is not checked.

    A matrix that claims nothing is asked to be regular if it is checked ``alone``.
    """
    record = case.record
    checks = list(record.contradictions)
    if record.matrix is None:
        checks += realizability_checks(case.data, record.degree)
    else:
        checks += _matrix_checks(case, alone)
    for _, part, checker in hooks(record, "checker"):
        checks += checker(part, case)
    if max_block is not None:
        checks.append(_max_block(case, max_block))
    if unchecked := _unchecked(record):
        checks.append(Check("not checked", True, "; ".join(unchecked)))
    return checks


def _unchecked(record: Record) -> list[str]:
    kinds, field = [kind for kind, _ in parts_of(record)], record.ring.field
    texts = [kind.checker.reason for kind in kinds if isinstance(kind.checker, Waived)]
    if not lies_in_complex_numbers(field):
        names = (kind.numbers for kind in kinds if kind.numbers)
        texts += [f"the {name}, which mean nothing over {field.name}" for name in names]
    return texts


def true_data(
    record: Record, known: Iterable[Poly] = (), rounding: Rounding | None = None
) -> SpectralData:
    """Return the data of the record's matrix, or else the data that it states.

    A matrix's data is exact, unless a ``rounding`` is given and discs reach that sooner.
    """
    if record.matrix is None:
        assert record.data is not None
        return record.data
    enclosed = by_discs(record.matrix, rounding) if rounding else None
    return enclosed or audited_data(record.matrix, known or _irreducibles(record.data))


def _irreducibles(data: SpectralData | None) -> list[Poly]:
    return [prime for prime, _ in data.irreducibles] if data else []


def regularity_check(data: SpectralData) -> Check:
    height, width = data.shape
    if data.regular and isinstance(data, RationalData):
        return Check("regular", True, "square, with a determinant that is not 0")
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
    # qtri made the matrix for given data, so to meet that data is the test of its analysis.
    made: bool = False
    rounding: Rounding | None = None  # given if no claim needs the exact data of a large matrix

    @cached_property
    def data(self) -> SpectralData:
        if self.made and self.record.matrix is not None and not self.record.rational:
            return spectral_data(self.record.matrix, _irreducibles(self.record.data))
        return true_data(self.record, (), self.rounding)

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
    if record.degree is not None and not record.rational:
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
        return max_block_check(cleared(case.data) if ok else case.data, limit, ok, case.planner)
    size, blocked = case.largest_block, len(case.matrix.rows) == case.matrix.columns
    if (shapes := record.find(BlockShapes)) and are_diagonal(case.matrix, shapes.shapes):
        size, blocked = max(map(max, shapes.shapes), default=size), True
    if blocked and size <= limit:
        return Check("max block", True, f"no diagonal block is larger than {size}")
    detail = f"expected diagonal blocks of size at most {limit}, found one of size {size}"
    return Check("max block", False, detail)


def against_checks(case: Case, against: Record, tolerance: float | None = None) -> list[Check]:
    """Compare the data that the record's relation to its source keeps, and the parts' sources."""
    relation, other = relation_of(case.record), against.matrix
    if (form := case.record.find(Form)) and not isinstance(FORMS[form.name].against, Waived):
        if other is None or tolerance is not None:
            raise InputError(
                f"the form '{form.name.lower()}' depends on the exact entries of its source; "
                "give that matrix to --against, with no --tolerance"
            )
        related: list[Check] = function_of(FORMS[form.name], "against")(case, other)
        return related + _source_checks(case.record, other, None)
    if relation == SIMILARITY and other and other.grade == 0 and len(other.rows) == other.columns:
        against = Record(other := characteristic_pencil(other))
    known = _irreducibles(case.data) if against.ring.field is case.data.field else ()
    expected = true_data(against, known, case.rounding)
    if tolerance is None:
        checks = compare(expected, case.data, "against: ")
        if not relation.keeps_infinity:
            checks = [c for c in checks if c.name.removeprefix("against: ") in _FINITE_CHECKS]
        stated = case.record.find(Counts)
        numeric = lies_in_complex_numbers(expected.field)
        if stated and numeric and case.data.accuracy and all(check.ok for check in checks):
            from .counts import counts_check

            checks.append(counts_check(stated, expected, "against: counts"))
        if case.record.conditions and other and all(check.ok for check in checks):
            from .conditions import against_conditions_checks

            checks += against_conditions_checks(case.record, other, expected)
    else:
        from .tolerance import Side, compare_within

        sides = Side(expected, other), Side(case.data, case.record.matrix)
        unchecked = "Jordan chains and minimal indices, which rounding destroys"
        checks = [
            Check("against: not checked", True, unchecked),
            *compare_within(*sides, tolerance, infinity=relation.keeps_infinity),
        ]
    return checks + (_source_checks(case.record, other, tolerance) if other else [])


def _source_checks(record: Record, other: PolyMatrix, within: float | None) -> list[Check]:
    sourced = ((kind.key, part.source) for kind, part in parts_of(record) if kind.same_source)
    return [_source_check(key, source, other, within) for key, source in sourced]


def _source_check(part: str, source: PolyMatrix, other: PolyMatrix, within: float | None) -> Check:
    from .sources import same_source_check

    check = same_source_check(part, source, other)
    if within is None:
        return check
    from .tolerance import near_source_check

    return near_source_check(check, source, other, within)
