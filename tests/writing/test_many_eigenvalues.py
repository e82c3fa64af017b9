"""Files and tables of hundreds of rounded eigenvalues stay short."""

import json
import math

import numpy as np
import pytest
import sympy

import qtri_cli as qtri
from qtri_cli.fields import Field
from qtri_cli.reading.language.brackets import written_powers


def rounded(multiplicities, size, field="RR", root="-{}/8"):
    listed = [
        {"eigenvalue": root.format(k), "multiplicities": m} for k, m in enumerate(multiplicities)
    ]
    return {"field": field, "exact": False, "digits": 30, "size": size, "irreducibles": listed}


@pytest.fixture(scope="module")
def keys():
    """Invariant polynomials of degrees 2, 101 and 107."""
    data = rounded([[1, 2, 3], [1, 1, 1], *[[1, 1]] * 98, *[[1]] * 5], 3)
    return json.loads(qtri.load(data).render())


def test_only_rounded_polynomials_past_degree_100_are_products(keys):
    first, second, third = keys["invariant_polynomials"]
    assert (first, second.count("("), third.count("(")) == ("x^2 + 1/8*x", 99, 104)
    assert sympy.sympify(third).subs("x", 1) * 8**104 == math.prod(range(9, 113))
    for data in (
        rounded([[1]] * 100, 1),
        rounded([[1]] * 101, 1) | {"exact": True, "digits": None},
    ):
        data = {key: value for key, value in data.items() if value is not None}
        assert "(" not in qtri.load(data)["invariant_polynomials"][0]


@pytest.mark.parametrize(("field", "root"), [("RR", "-{}/8"), ("CC", "{0}/8 + (1 - {0})*I")])
def test_a_product_is_never_multiplied_out(field, root, monkeypatch):
    original = Field.product

    def short(self, factors):
        value = original(self, factors)
        assert value.degree() <= 100
        return value

    monkeypatch.setattr(Field, "product", short)
    monkeypatch.setattr("qtri_cli.reading.document.spectra.DataReader._spell_out", None)
    result = qtri.realize(rounded([[1]] * 120, 60, field, root))
    for name in ("json", "toml"):
        assert qtri.check(qtri.loads(result.render(name)))
    assert all(result.render(name) for name in ("table", "latex", "pari", "matlab", "sage"))


def test_a_script_holds_the_product(keys):
    names = {}
    exec(qtri.load(keys).render("sympy"), names)
    assert names["invariant_polynomials"][2].subs("x", 1) * 8**104 == math.prod(range(9, 113))


def test_any_spelling_is_read_and_a_wrong_product_is_refused(keys):
    texts = keys["invariant_polynomials"]
    expanded = [str(sympy.Poly(sympy.sympify(text)).as_expr()) for text in texts]
    turned = " * ".join(f"(2*({base}))^{e}" for base, e in written_powers(texts[2], "x")[::-1])
    alone = {key: keys[key] for key in ("field", "exact", "digits")}
    for own in (expanded, [*texts[:2], expanded[2]], [*expanded[:2], turned], texts):
        for others in (keys, alone):
            data = qtri.load(others | {"invariant_polynomials": own})
            assert data["irreducibles"] == keys["irreducibles"]
    for wrong, cause in (
        (texts[2].replace("x^3", "x^4"), "must agree"),
        (texts[2] + "*(x - 77)", "must agree"),
        (texts[2].replace("(x + 1/8)", "(x - 1/8)"), "does not divide"),
        (texts[2] + " + 1", "does not divide"),
    ):
        with pytest.raises(qtri.InputError, match=cause):
            qtri.load(keys | {"invariant_polynomials": [*texts[:2], wrong]})


@pytest.mark.parametrize(
    "text", ["(x) + (1)", "2x^3*(x)", "(x)^2^3", "(x)**2", "(x)(x)", "(x)/(2)", "((x)", "(x))", ""]
)
def test_no_other_text_is_taken_for_a_product(text):
    assert written_powers(text, "x") == []


@pytest.mark.parametrize("make", [qtri.load, qtri.realize])
def test_a_long_table_shows_the_lowest_and_the_least_stable(make):
    data = rounded([[1]] * 1100, 550, root="-1 - {}/8")
    data["irreducibles"][500]["eigenvalue"] = "77.125"
    document = make(data)
    for name in ("table", "latex"):
        lowest, least_stable = document.render(name).split("The least stable")
        assert "1.125" in lowest
        assert "77.125" in least_stable
        assert "For all 1100 rows" in least_stable
    assert len(repr(document).splitlines()) < 100
    assert "--only data" in repr(document)
    assert document.render("table", only="data").count("\n") > 1100


def test_the_lowest_rows_are_not_repeated_as_the_least_stable():
    table = repr(qtri.load(rounded([[1]] * 210, 105)))
    assert "The first rows are also the least stable" in table
    assert table.count("-0.125") == 1


@pytest.mark.filterwarnings("ignore:some coefficients were rounded")
@pytest.mark.parametrize("suffix", ["mat", "npz"])
def test_the_arrays_of_a_large_diagonal_matrix_are_small(suffix, tmp_path):
    result, path = qtri.realize(rounded([[1]] * 400, 200)), tmp_path / f"result.{suffix}"
    assert path.write_bytes(result.to_bytes(suffix)) < 30_000
    assert np.array_equal(qtri.load(path).to_numpy(), result.to_numpy())
