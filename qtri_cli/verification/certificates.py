"""Checking U P V = Q by multiplying out, and that U and V are unimodular by their determinants."""

from ..algebra.series import product
from ..analysis import determinant
from ..errors import InputError, excerpt
from ..fields import Measure
from ..model import Check, PolyMatrix, Transforms
from ..model.limits import MAX_FILE_BITS, bits, product_measure
from ..model.rational import denominator_of
from ..progress import announce

MAX_PRODUCT_BITS = 8 * MAX_FILE_BITS


def certificate_checks(transforms: Transforms, target: PolyMatrix) -> list[Check]:
    announce("checking the transforms")
    left, source, right = transforms
    height, width = target.shape
    wanted = [(height, height), (height, width), (width, width)]
    if (shapes := [matrix.shape for matrix in transforms]) != wanted:
        expected, found = (", ".join(f"{m} x {n}" for m, n in s) for s in (wanted, shapes))
        detail = f"expected the shapes {expected}; found {found}"
        check = Check("transforms: product", False, detail)
    elif denominator_of(source) != denominator_of(target):  # unimodular factors keep the least one
        expected, found = (excerpt(target.ring.text(denominator_of(m))) for m in (target, source))
        detail = f"expected a source with the common denominator {expected}, found {found}"
        check = Check("transforms: product", False, detail)
    else:
        whole = bounded_product(bounded_product(left, source), right)
        check = product_check("transforms", "U P V", whole, "claimed", target)
    return [check, _unimodular("left", left), _unimodular("right", right)]


def bounded_product(left: PolyMatrix, right: PolyMatrix) -> PolyMatrix:
    """Multiply, unless the product could take all memory: a short text can name long entries."""
    field, total = left.field, 0

    def largest(entries: list[Measure]) -> Measure:
        degrees = tuple(map(max, zip(*(m.degrees for m in entries), strict=True)))
        return Measure(degrees, max(m.terms for m in entries), max(m.height for m in entries))

    rows = [largest(list(map(field.measure, row.values()))) if row else None for row in right.rows]
    for row in left.rows:
        if met := [measure for k in row if (measure := rows[k])]:
            own = largest(list(map(field.measure, row.values())))
            count = min(right.columns, sum(len(right.rows[k]) for k in row))
            total += count * bits(product_measure([(own, 1), (largest(met), 1)], field))
    if total > MAX_PRODUCT_BITS and not field.parameters:
        raise InputError(
            f"a product to check would be past the limit of {MAX_PRODUCT_BITS >> 23} MB"
        )
    rows_of_product = product(left.rows, right.rows, right.columns, field)
    return PolyMatrix.of_least_grade(left.ring, rows_of_product, right.columns)


def product_check(
    part: str, text: str, found: PolyMatrix, other: str, expected: PolyMatrix
) -> Check:
    name, zero = f"{part}: product", found.field.zero
    for i, (first, second) in enumerate(zip(expected.rows, found.rows, strict=True)):
        for j in sorted(first.keys() | second.keys()):
            if first.get(j, zero) != second.get(j, zero):
                wanted, got = (
                    excerpt(found.ring.text(row.get(j, zero))) for row in (first, second)
                )
                detail = f"in row {i + 1}, column {j + 1} of {text}: expected {wanted}, found {got}"
                return Check(name, False, detail)
    return Check(name, True, f"{text} multiplies out as {other}")


def _unimodular(side: str, matrix: PolyMatrix) -> Check:
    name = f"transforms: {side} is unimodular"
    if len(matrix.rows) != matrix.columns:
        return Check(name, False, "expected a square matrix, found {} x {}".format(*matrix.shape))
    degree = determinant(matrix).degree()
    if degree == 0:
        return Check(name, True, "its determinant is a nonzero constant")
    found = "0" if degree < 0 else f"one of degree {degree}"
    return Check(name, False, f"expected a nonzero constant determinant, found {found}")
