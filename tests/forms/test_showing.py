"""What pages, notes, notebooks and Python give of forms and vectors."""

import re

import pytest
import sympy

import qtri_cli as qtri
from tests.support.pages import table

CONSTANT = "[2 1 0; 0 2 0; 0 0 2]"


def test_a_constant_matrix_has_its_two_polynomials_labelled():
    x = sympy.Symbol("x")
    pencil = qtri.loads(CONSTANT, as_="x*I - A")
    for result in (qtri.jordan(pencil), qtri.frobenius(pencil), qtri.analyze(pencil)):
        shown = dict(re.findall(r"(characteristic|minimal) polynomial += (.*)", table(result)))
        for name, power in (("characteristic", 3), ("minimal", 2)):
            found = qtri.loads(f"[{shown[name]}]").to_sympy()[0]
            assert found == sympy.expand((x - 2) ** power)
    assert "minimal polynomial" not in table(qtri.analyze(qtri.loads("[x, 0; 0, 1]")))


@pytest.mark.parametrize(
    ("text", "field", "expected"),
    [
        ("[1 2; 3 4]", "QQ", "QQ(sqrt(33))"),
        ("[0 1/2; -1/2 0]", "QQ", "QQ(I)"),
        ("[0 2 0 0; 1 0 0 0; 0 0 0 -3; 0 0 1 0]", "QQ", None),
        ("[sqrt(2) 1; 3 sqrt(2)]", "QQ(sqrt(2))", "QQ(sqrt(2), sqrt(3))"),
        ("[0 1; 1 1]", "GF(2)", "GF(2^2)"),
        ("[a 1; 1 a + 1]", "GF(2)", "GF(2^2, b)"),
    ],
)
def test_jordan_names_a_field_that_splits_its_quadratics(text, field, expected):
    notes = "\n".join(qtri.jordan(qtri.loads(text, field=field)).notes)
    (wider,) = re.findall(r"--field '(.*)' to split", notes)
    assert expected in (wider, None)
    assert set(qtri.jordan(qtri.loads(text, field=wider))["blocks"]) == {1}


def test_null_bases_and_root_vectors_are_reached_like_other_matrices():
    result = qtri.analyze(qtri.loads("[x, x^2, 0; 1, x, 0; 0, 0, x - 1]"), vectors=True)
    source, left = result.to_sympy("source"), result.to_sympy("left_null_basis")
    right, roots = result.to_sympy("vectors.right_null_basis"), result.to_sympy("root_vectors")
    assert (left.shape, right.shape, roots.shape) == ((1, 3), (3, 1), (3, 1))
    assert (left * source).expand().is_zero_matrix and (source * right).expand().is_zero_matrix
    assert (source * roots).subs("x", 1).is_zero_matrix
    assert result.to_numpy("right_null_basis").shape == (2, 3, 1)
    with pytest.raises(qtri.InputError, match=r"only .*root_vectors"):
        qtri.analyze([["x"]], vectors=True).to_numpy("left_null_basis")
    encoder = qtri.basis(qtri.loads("[1, 1/x]"))
    assert encoder.to_sympy("source")[1] == 1 / sympy.Symbol("x")


def test_a_notebook_shows_the_parts_that_were_asked_for():
    wide = qtri.loads("[x, x^2, 0; 0, 0, x - 1]")
    for result, letters in (
        (qtri.analyze(wide, vectors=True), "vR"),
        (qtri.jordan(qtri.loads(CONSTANT), maps=True), "JN"),
        (qtri.smith(wide, transforms=True), "SUV"),
        (qtri.popov(wide, transforms=True), "RU"),
    ):
        formula = result._repr_latex_()
        assert all(re.search(rf"(?<!\w){c}(\(x\))? &?=", formula) for c in letters), formula
