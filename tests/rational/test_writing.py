"""Rational matrices in tables, LaTeX, scripts, arrays, plots and schemas."""

import json
import re
import sys

import jsonschema
import pytest
import sympy

import qtri_cli as qtri
from qtri_cli.writing import FORMATS
from tests.support.command import ROOT, SAMPLES, require
from tests.support.command import qtri as command
from tests.support.kinds import KINDS, RATIONAL
from tests.support.pages import latex, table, words
from tests.support.rational import random_rational
from tests.writing.test_exports import SAGE, octave, run
from tests.writing.test_latex import compiled  # noqa: F401

PLANT = SAMPLES / "rational/plant.json"


def outputs():
    """Small and large results, exact and rounded."""
    large = [[f"{i + 2}/(x^2 + {i}x + {j + 1})" for j in range(4)] for i in range(4)]
    diagonal = [[f"x/(x + {i % 5})" if i == j else "0" for j in range(14)] for i in range(14)]
    wide = [[f"1/(x + {i * j % 4})" for j in range(34)] for i in range(2)]
    for source in (PLANT, random_rational(RATIONAL, 5), large, diagonal, wide, [["0"]]):
        for field in ("QQ", "RR"):
            matrix = qtri.load(source, field=field, rational=True)
            yield from (matrix, qtri.analyze(matrix), qtri.smith(matrix))
            yield qtri.triangularize(matrix, singular=True, transforms=source is PLANT)


def smith_script(kind, format):
    a, b = kind.irreducibles[1][:2]
    rows = [[f"{kind.constants[1]}/({a})", "1"], [f"x^2/({a})/({b})", f"({a})/({b})^2"]]
    return qtri.smith(rows, field=kind.name, transforms=True).render(format)


def test_a_table_speaks_of_poles_and_zeros():
    text = words(table(qtri.analyze(PLANT)))
    assert "s - 1 1 (0, 1) zero s + 1 1 (-1, -1) pole" in text
    assert "3 poles and 3 zeros (2 at infinity). The McMillan degree is 3." in text
    assert "d₁ = 1/((s + 1)(s + 3)) d₂ = (s - 1)/(s + 1)" in text
    text = words(table(qtri.analyze(PLANT, field="RR")))
    assert "Of 3 finite poles, counted with multiplicity, 3 lie left" in text
    assert "Of 1 finite zero, counted with multiplicity, 0 lie left" in text


@pytest.mark.sweep
def test_pages_and_schemas(compiled):  # noqa: F811
    documents = list(outputs())
    for document in documents:
        for width in (50, 80):
            assert not re.search("eigenvalue|invariant", table(document, width))
        keys = json.loads(document.render())
        name = (
            "result"
            if "spectral_data" in keys
            else "matrix"
            if "entries" in keys
            else "spectral-data"
        )
        jsonschema.validate(keys, json.loads((ROOT / f"schemas/{name}.schema.json").read_text()))
        assert json.loads(qtri.loads(document.render("toml")).render()) == keys
    assert "Smith-McMillan form" in compiled(*map(latex, documents))


def test_latex_has_fractions():
    source = latex(qtri.loads("[-1/(s + 1), (1 - s)/s^2]"))
    assert r"-\frac{1}{s + 1}" in source and r"\frac{-s + 1}{s^{2}}" in source


@pytest.mark.parametrize("format", sorted(FORMATS.keys() - {"png", "pdf"}))
def test_each_format_is_written_or_refused(format):
    for document, refused in (
        (qtri.analyze(PLANT), {"csv"}),
        (qtri.triangularize(PLANT), {"csv", "mat", "npz"}),
    ):
        if format in refused:
            with pytest.raises(qtri.InputError, match="rational matrix has"):
                document.to_bytes(format)
        else:
            assert document.to_bytes(format)


def test_arrays_and_the_plot():
    data = qtri.analyze(PLANT)
    assert "cannot read poles" in command("check", stdin=data.to_bytes("npz"), status=2).errors
    assert (list(data.to_numpy("poles")), list(data.to_numpy("zeros"))) == ([-1, -1, -3], [1])
    marks = {line.get_label(): list(line.get_xdata()) for line in data.plot().axes[0].lines}
    assert (sorted(marks["pole"]), marks["zero"]) == ([-3, -1], [1])
    for refused in (data.eigenvalues, qtri.load(PLANT).to_numpy):
        with pytest.raises(qtri.InputError, match="rational matrix has"):
            refused()


def test_sympy_and_notebooks():
    result, names = qtri.triangularize(PLANT, transforms=True), {}
    exec(result.render("sympy"), names)
    u, source, v, p = (names[name] for name in ("U", "P0", "V", "P"))
    assert (u * source * v - p).applyfunc(sympy.cancel).is_zero_matrix
    ratio = p.det() * sympy.prod(names["denominators"]) / sympy.prod(names["numerators"])
    assert sympy.cancel(ratio).is_number and names["mcmillan_degree"] == 3
    assert (result.to_sympy("source") - source).applyfunc(sympy.cancel).is_zero_matrix
    assert r"\frac" in result._repr_latex_() and "pole" in qtri.analyze(PLANT)._repr_latex_()


@pytest.mark.thinned(8)
def test_pari(kind, tmp_path):
    path = tmp_path / "form.gp"
    path.write_text(smith_script(kind, "pari") + '[U * P0 * V == P, type(P[1, 1]) == "t_RFRAC"]\n')
    code = f"import cypari2; print(cypari2.Pari().read({str(path)!r}))"
    assert run(sys.executable, "-c", code).strip() == "[1, 1]"


@pytest.mark.sweep
def test_sage(tmp_path):
    require(SAGE.exists(), "Sage (make sage)")
    for k, kind in enumerate(KINDS):
        (tmp_path / f"{k}.sage").write_text(smith_script(kind, "sage"))
    code = f"""
from sage.all__sagemath_modules import *
from sage.repl.preparse import preparse_file
for k in range({len(KINDS)}):
    exec(preparse_file(open({str(tmp_path)!r} + f"/{{k}}.sage").read()))
    print(U * P0 * V == P != P0)
"""
    assert run(SAGE, "-c", code).split() == ["True"] * len(KINDS)


@pytest.mark.sweep
def test_octave(tmp_path):
    command("convert", "-o", tmp_path / "plant.m", stdin="[1/(2s + 1), 0; s, (s - 1)/s^2]")
    code = """pkg load symbolic; plant; printf('<%s>', char(subs(P, s, 2)));
        printf('%g ', cellfun(@(n, d) polyval(n, 2) / polyval(d, 2), num, den))"""
    assert octave(tmp_path, code).endswith("<Matrix([[1/5, 0], [2, 1/4]])>0.2 2 0 0.25 ")


def test_the_command_takes_the_rational_view():
    done = command("mobius", "--reverse", "--rational", stdin="[x, 1]")
    back = command("mobius", "--reverse", stdin=done.text)
    assert json.loads(done.text)["entries"] == [["1/x", "1"]]
    assert json.loads(command("analyze", stdin=back.text).text)["orders_at_infinity"] == [-1]
