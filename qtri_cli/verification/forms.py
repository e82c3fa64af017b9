"""Checking that a matrix is the classical form that its file names."""

from ..algebra.forms import pencil_form
from ..model import Check, Form
from ..model.declarations import FORMS, function_of
from .claims import Case


def form_checks(form: Form, case: Case) -> list[Check]:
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
    return Check("form", True, "a Smith form: diagonal, and each entry divides the next")


def pencil_check(form: Form, case: Case) -> Check:
    """The matrix must be the canonical pencil of its own spectral data."""
    matrix, data = case.matrix, case.data
    allowed = {"Jordan": data.regular and not any(data.infinity), "Weierstrass": data.regular}
    ok = (
        matrix.grade == 1
        and allowed.get(form.name, True)
        and list(matrix.rows) == pencil_form(data)[0].rows
    )
    detail = f"{'the' if ok else 'expected the'} {form.name} form of its spectral data"
    return Check("form", ok, detail if ok else f"{detail}, found another matrix")
