"""Checking the forms of Hermite and Popov by their definitions, and against their sources."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from itertools import pairwise

from ..algebra.dense_rows import Step
from ..algebra.series import from_series, product, series
from ..fields import ConstantMatrix, Poly, common_field
from ..model import Check, Form, PolyMatrix, Record, Row, Transforms
from ..model.matrix import add_multiple, degree_of, diagonal
from ..model.parts import Space
from ..model.rational import denominator_of, numerator_of
from ..progress import announce
from .claims import Case
from .unimodular import has_left_inverse

ROWS = Space("rows")


def space_of(record: Record) -> Space:
    return record.find(Space) or ROWS


def upright(matrix: PolyMatrix, by_rows: bool) -> PolyMatrix:
    return matrix if by_rows else matrix.transpose()


def space_checks(space: Space, case: Case) -> list[Check]:
    """The form's own check reads the matrix in this direction; here the two must go together."""
    form = case.record.find(Form)
    allowed = ("Basis",) if space.is_null else ("Basis", "Hermite", "Popov")
    if form is None or form.name not in allowed:
        return [Check("space", False, f"expected the form {' or '.join(allowed).lower()} with it")]
    return [Check("space", True, f"the form is read by {'rows' if space.by_rows else 'columns'}")]


def _last_highest(row: Row) -> int:
    return max(row, key=lambda j: (row[j].degree(), j))


_PIVOTS: dict[str, Callable[[Row], int]] = {"Hermite": min, "Popov": _last_highest}


def pivots_check(form: Form, case: Case) -> Check:
    """The two definitions differ only in which entry of a row is its pivot."""
    space = space_of(case.record)
    line, across = ("row", "column") if space.by_rows else ("column", "row")
    if fault := _pivot_fault(form, upright(case.matrix, space.by_rows).rows):
        return Check("form", False, fault.format(line=line, across=across))
    if transforms := case.record.find(Transforms):
        idle = transforms.right if space.by_rows else transforms.left
        if list(idle.rows) != diagonal([idle.field.one] * idle.columns):
            return Check("form", False, f"expected transforms that make no {across} operations")
    detail = f"monic pivots in order, each alone the highest in its {across}"
    return Check("form", True, f"a {form.name} form by {line}s: {detail}")


def _pivot_fault(form: Form, rows: Sequence[Row]) -> str | None:
    if any(later and not earlier for earlier, later in pairwise(rows)):
        return "expected the zero {line}s last"
    pivots = [_PIVOTS[form.name](row) for row in rows if row]
    for i, j in enumerate(pivots):
        if i and pivots[i - 1] >= j:
            return f"expected the pivot of {{line}} {i + 1} after that of the {{line}} before it"
        if rows[i][j].leading_coefficient() != 1:
            return f"expected a monic pivot in {{line}} {i + 1}"
        if sum(j in row and row[j].degree() >= rows[i][j].degree() for row in rows) > 1:
            return f"expected the pivot of {{line}} {i + 1} alone the highest in its {{across}}"
    return None


def module_checks(case: Case, source: PolyMatrix) -> list[Check]:
    form, space, matrix = case.record.find(Form), space_of(case.record), case.matrix
    assert form is not None
    lines = "rows" if space.by_rows else "columns"
    name, field = f"against: {lines}", common_field(matrix.field, source.field)
    if field is None or matrix.shape != source.shape:
        return [Check(name, False, "the source has another field or shape")]
    if denominator_of(source).degree() > 0:
        return [Check(name, False, "the source is no matrix polynomial")]
    matrix, source = (upright(numerator_of(m).over(field), space.by_rows) for m in (matrix, source))
    fault = module_fault(form, matrix, source)
    detail = fault or "the {lines} of each are polynomial combinations of the other's"
    return [Check(name, not fault, detail.format(lines=lines))]


def module_fault(form: Form, matrix: PolyMatrix, source: PolyMatrix) -> str | None:
    """Show that P = Q F for the nonzero rows F of the form, and that Q has a left inverse.

    Then the rows of P and of F are combinations of each other, so U P is the form for a
    unimodular U. For a square Q, the columns of the pivots give det P = det Q det F. That bounds
    the degree of det Q by the sum of the degrees of P's rows, less that of F's pivots.
    """
    announce("checking the form")
    if _pivot_fault(form, matrix.rows):
        return f"only a {form.name} form can be compared"
    pivots = {_PIVOTS[form.name](row): row for row in matrix.rows if row}
    rows = (_from_left if form.name == "Hermite" else _from_top)(source, pivots)
    if rows is None:
        return "the source's {lines} are no combinations of the form's"
    quotient = PolyMatrix.of_least_grade(source.ring, rows, len(pivots))
    bound = sum(degree_of([row]) for row in source.rows)
    bound -= sum(row[j].degree() for j, row in pivots.items())
    if pivots and not has_left_inverse(quotient, bound):
        return "the form's {lines} are no combinations of the source's"
    return None


def steps_fault(source: PolyMatrix, steps: Iterable[Step], result: PolyMatrix) -> str | None:
    """Repeat the steps, each of which is unimodular. A row is the sum of x^j p_j(x^width)."""
    field, width = source.field, source.columns

    def joined(row: Row) -> Poly:
        values = [0] * (width * (degree_of([row]) + 1))
        for j, entry in row.items():
            values[j : j + width * (entry.degree() + 1) : width] = entry.coeffs()
        return field.polynomial(values)

    rows = list(map(joined, source.rows))
    for target, factor, power, other in steps:
        if target == other:
            return "a step combines a row with itself"
        multiple = rows[other] * factor
        rows[target] -= multiple.left_shift(power * width) if power else multiple
    return None if rows == list(map(joined, result.rows)) else "its steps lead to another matrix"


def _from_left(source: PolyMatrix, pivots: Mapping[int, Row]) -> list[Row] | None:
    """Return the quotient by an echelon form; None if a remainder is left."""
    quotients: list[Row] = []
    for rest in map(dict, source.rows):
        quotients.append({})
        for k, (j, row) in enumerate(pivots.items()):
            if j in rest and not (factor := rest[j] // row[j]).is_zero():
                quotients[-1][k] = factor
                add_multiple(rest, -factor, row)
        if rest:
            return None
    return quotients


def _from_top(source: PolyMatrix, pivots: Mapping[int, Row]) -> list[Row] | None:
    """Return the quotient by a Popov form; None if a remainder is left."""
    rows = _long_division(source, pivots)
    restored = product(rows, list(pivots.values()), source.columns, source.field)
    return rows if restored == list(source.rows) else None


def _long_division(source: PolyMatrix, pivots: Mapping[int, Row]) -> list[Row]:
    """Divide by a Popov form, in the columns of its pivots.

    With those columns shifted to one degree, the form has I as its leading coefficient.
    """
    field, top = source.field, degree_of(pivots.values())

    def shifted(rows: Iterable[Row]) -> list[ConstantMatrix]:
        shifts = [(k, j, top - row[j].degree()) for k, (j, row) in enumerate(pivots.items())]
        moved = [{k: row[j].left_shift(by) for k, j, by in shifts if j in row} for row in rows]
        return series(moved, len(pivots), field)

    rest, divisor = shifted(source.rows), shifted(pivots.values())
    if not pivots or len(rest) <= top:
        return [{} for _ in source.rows]
    zero = field.matrix(len(pivots), len(pivots))
    lower = [(power, term) for power, term in enumerate(divisor[:top]) if term != zero]
    for shift in reversed(range(len(rest) - top)):
        for power, term in lower:
            if shift + power >= top:
                rest[shift + power] -= rest[shift + top] * term
    return from_series(rest[top:], field)
