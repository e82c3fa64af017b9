"""Irreducibles that the data names, and wide matrices of short entries."""

import pytest
import sympy

import qtri_cli as qtri
from tests.support.command import SAMPLES
from tests.support.pages import matrix_in_table, table


def data(*names, **keys):
    polynomials = ("x^2 + 1", "2*x^2 + 4")
    items = [
        {"name": name, "polynomial": polynomial, "multiplicities": [1, 2]}
        for name, polynomial in zip(names, polynomials, strict=False)
    ]
    return {"size": 2, "irreducibles": items, **keys}


def test_the_paper_keeps_its_letters_through_a_file():
    result = qtri.loads(qtri.realize(SAMPLES / "paper-3-2.toml").render("toml"))
    assert "Let ψ = x, φ = x^2 + x + 1 and χ = x^4 + x^3 + 1." in table(result)
    assert r"\chi = x^{4} + x^{3} + 1" in result.render("latex", only="matrix")
    assert qtri.check(result, against=SAMPLES / "paper-3-2.toml")


@pytest.mark.parametrize(
    ("name", "stored", "shown", "typeset"),
    [
        ("chi_1", "chi_1", "χ₁", r"\chi_{1}"),
        ("η2", "eta_2", "η₂", r"\eta_{2}"),
        ("q", "q", "q", "q"),
    ],
)
def test_a_name_is_stored_shown_and_read_back(name, stored, shown, typeset):
    result = qtri.realize(data("phi", name))
    named = {item["name"]: item["polynomial"] for item in result["spectral_data"]["irreducibles"]}
    assert named == {"phi": "x^2 + 1", stored: "x^2 + 2"}
    assert f"Let φ = x^2 + 1 and {shown} = x^2 + 2." in table(result)
    page = result.render("latex", only="matrix")
    assert f"{typeset} = x^{{2}} + 2" in page
    assert qtri.loads(page)["entries"] == result["entries"]


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        (data(r"\input{x}"), "small Latin or Greek letter"),
        (data("Q"), "small Latin or Greek letter"),
        (data(1), "small Latin or Greek letter"),
        (data("x"), "names the variable"),
        (data("a", field="GF(27)"), "names an element"),
        (data("chi1", "χ_1"), "names another irreducible"),
    ],
)
def test_a_name_that_could_mislead_is_refused(source, cause):
    with pytest.raises(qtri.InputError, match=cause):
        qtri.load(source)


def test_equal_entries_share_a_label_where_nothing_else_fits():
    result = qtri.realize(SAMPLES / "paper-5-2.toml")
    text = table(result, only=("matrix",))
    assert "p₁ = x^3 + 1" in text
    assert sympy.expand(matrix_in_table(text) - result.to_sympy()).is_zero_matrix
    assert qtri.loads(result.render("latex", only="matrix"))["entries"] == result["entries"]


def test_a_substitution_says_that_it_drops_the_names():
    moved = qtri.mobius(data("phi"))
    assert "name" not in moved["irreducibles"][0]
    assert "names are left out" in moved.notes[0]
