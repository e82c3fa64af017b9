"""Checking that a matrix is the classical form that its file names."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import pairwise

from ..algebra.forms import real_parts
from ..fields import Field, Poly
from ..model import Check, Form, PolyMatrix, Row, SpectralData
from ..model.declarations import FORMS, function_of
from ..model.matrix import transpose
from ..numerics.listing import sorted_by_modulus
from .claims import Case


def form_checks(form: Form, case: Case) -> list[Check]:
    if case.record.rational and not FORMS[form.name].rational_title:
        return [Check("form", False, f"a rational matrix is no {form.name} form")]
    return [function_of(FORMS[form.name], "checker")(form, case)]


def smith_check(form: Form, case: Case) -> Check:
    """By the definition: diagonal, monic, each entry dividing the next, and zeros last."""
    matrix, previous = case.matrix, case.matrix.field.one
    for i, row in enumerate(matrix.rows):
        entry = row.get(i, matrix.field.zero)
        if row.keys() - {i}:
            return Check("form", False, f"expected a diagonal matrix, but row {i + 1} is not")
        if row and (
            previous.is_zero()
            or entry.leading_coefficient() != 1
            or not (entry % previous).is_zero()
        ):
            detail = f"expected a monic multiple of the entry before it in row {i + 1}"
            return Check("form", False, detail)
        previous = entry
    if case.record.rational:
        detail = "diagonal, each numerator dividing the next and each denominator the one before"
        return Check("form", True, f"a Smith-McMillan form: {detail}")
    return Check("form", True, "a Smith form: diagonal, and each entry divides the next")


def frobenius_check(form: Form, case: Case) -> Check:
    """By the definition: companion blocks, each with a polynomial that divides the one before."""
    rows, field = case.matrix.rows, case.matrix.field
    if len(rows) != case.matrix.columns or case.matrix.grade != 1:
        return Check("form", False, "expected a square pencil")
    tops = [i for i, row in enumerate(rows) if i - 1 not in row]
    previous = field.zero
    for top, end in pairwise([*tops, len(rows)]):
        coefficients = [row.get(end - 1, field.zero)[0] for row in rows[top:end]]
        for i, coefficient in enumerate(coefficients, top):
            cells = {end - 1: field.one * coefficient} | ({i - 1: -field.one} if i > top else {})
            cells[i] = cells.get(i, field.zero) + field.x
            if rows[i] != {j: entry for j, entry in cells.items() if not entry.is_zero()}:
                return Check("form", False, f"expected a companion block in row {i + 1}")
        polynomial = field.polynomial([*coefficients, 1])
        if not (previous % polynomial).is_zero():
            detail = f"expected the block at row {top + 1} to divide the one before it"
            return Check("form", False, detail)
        previous = polynomial
    return Check("form", True, "a Frobenius form: companion blocks, each dividing the one before")


def pencil_check(form: Form, case: Case) -> Check:
    """The matrix must consist of the canonical blocks that its own spectral data calls for."""
    matrix, data = case.matrix, case.data
    allowed = {"Jordan": data.regular and not any(data.infinity), "Weierstrass": data.regular}
    ok = matrix.grade == 1 and allowed.get(form.name, True)
    # Over RR and CC, files of release 1.1.0 have their blocks in the order of the irreducibles.
    ok = ok and (_has_blocks(matrix, data) or _has_blocks(matrix, sorted_by_modulus(data)))
    detail = f"{'the' if ok else 'expected the'} {form.name} form of its spectral data"
    return Check("form", ok, detail if ok else f"{detail}, found another matrix")


def _has_blocks(matrix: PolyMatrix, data: SpectralData) -> bool:
    """Cut the blocks out in their order, and test the shape of each."""
    top = left = 0
    for height, width, has_shape in _expected_blocks(data):
        block = [{j - left: p for j, p in row.items()} for row in matrix.rows[top : top + height]]
        if not all(0 <= j < width for row in block for j in row) or not has_shape(block):
            return False
        top, left = top + height, left + width
    return (top, left) == matrix.shape


def _expected_blocks(data: SpectralData) -> Iterator[tuple[int, int, Callable[[list[Row]], bool]]]:
    field = data.field
    x, one = field.x, field.one
    for index in data.right_minimal_indices:
        yield index, index + 1, partial(_is_bidiagonal, x, -one, index + 1)
    for prime, sequence in data.irreducibles:
        for size in (length * prime.degree() for length in filter(None, reversed(sequence))):
            yield size, size, partial(_is_chain, prime, field)
    for size in filter(None, reversed(data.infinity)):
        yield size, size, partial(_is_bidiagonal, one, -x, size)
    for index in data.left_minimal_indices:
        yield index + 1, index, partial(_is_tall, field)


def _is_bidiagonal(on: Poly, above: Poly, width: int, block: Sequence[Row]) -> bool:
    return all(
        row == ({i: on, i + 1: above} if i + 1 < width else {i: on}) for i, row in enumerate(block)
    )


def _is_tall(field: Field, block: Sequence[Row]) -> bool:
    return _is_bidiagonal(field.x, -field.one, len(block), transpose(block, len(block) - 1))


def _is_chain(prime: Poly, field: Field, block: Sequence[Row]) -> bool:
    """Say whether the block is xI - J, where J repeats one cell and joins the cells by ones.

    The cell is the companion matrix of the prime, with a one from its last row to the next cell.
    Over RR it is [a, b; -b, a] for the roots a ± bi, with an identity matrix to the next cell.
    """
    degree, x, one = prime.degree(), field.x, field.one
    pair = real_parts(prime, field)
    for i, row in enumerate(block):
        first, reach = i - i % degree, i + (2 if pair else 1)
        if pair:
            cell = {i: x - pair[0], i ^ 1: one * (pair[1] if i % 2 else -pair[1])}
        elif i + 1 < first + degree:
            cell = {i: x}
        else:
            cell = {first + k: one * prime[k] for k in range(degree) if prime[k] != 0}
            cell[i] = x + prime[degree - 1]
        if row != cell | ({reach: -one} if reach < len(block) else {}):
            return False
    return True
