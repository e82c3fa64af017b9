"""The public Python API, and what importing it costs."""

import subprocess
import sys
from fractions import Fraction

import numpy as np
import pytest
import scipy.sparse
import sympy

import qtri_cli as qtri
from tests.support.command import SAMPLES, output


def test_the_public_names():
    functions = {"analyze", "check", "load", "loads", "mobius", "plan", "realize", "scramble"}
    errors = {"ImpossibleError", "InputError", "QtriError", "UndecidedError"}
    assert set(qtri.__all__) == {
        "basis",
        "frobenius",
        "hermite",
        "popov",
        "Document",
        "triangularize",
        "smith",
        "system",
        "jordan",
        *functions,
        *errors,
    }


def test_a_document_has_the_keys_of_the_commands_output():
    assert dict(qtri.triangularize(SAMPLES / "matrix.json")) == output(
        "triangularize", SAMPLES / "matrix.json"
    )


def test_sympy_in_and_out():
    s = sympy.Symbol("s", real=True)
    source = sympy.Matrix([[s**2 + sympy.sqrt(2), s / 3], [sympy.I, (s - 1) ** 2]])
    result = qtri.triangularize(source, transforms=True)
    u, v, q = map(result.to_sympy, ("left", "right", "entries"))
    assert (u * source * v - q).expand().is_zero_matrix
    assert "no field is stated" in result.notes[0]


def test_maps_in_sympy_and_numpy():
    s = sympy.Symbol("s", positive=True)
    result = qtri.triangularize(sympy.Matrix([[s**2, s - 1], [s, s**2 - 1]]), maps=True)
    p, n, m, q = map(result.to_sympy, ("source", "right", "left", "entries"))
    assert q.free_symbols == {s}
    assert (p * n - m * q).expand().is_zero_matrix
    assert (result.to_numpy("source") == [[[0, -1], [0, -1]], [[0, 1], [1, 0]], np.eye(2)]).all()


def test_coefficients_and_named_arrays():
    k, m = np.array([[0.1, -1], [3, 0]]), np.eye(2, dtype=int)
    sources = [
        ([k, 0 * k, scipy.sparse.csr_array(m)], {}),
        (np.array([k, 0 * k, m]), {"grade": np.int64(2)}),
        ([k.tolist(), [[0, 0], [0, 0]], sympy.eye(2)], {}),
        ({"M": m, "K": scipy.sparse.coo_matrix(k)}, {}),
        ({"v": np.ones(2), "K": 2 * k, "a": np.int32(2)}, {"as_": "x^2*diag(v) + K/a"}),
        (k.astype(np.float32), {"with_": {"B": m}, "as_": "A + x^2*B"}),
    ]
    for source, keywords in sources:
        loaded = qtri.load(source, **keywords)
        assert loaded["entries"] == [["x^2 + 1/10", "-1"], ["3", "x^2"]]
        result = qtri.triangularize(source, field="RR", **keywords)
        assert qtri.check(result, against=source, field="RR", **keywords)
        assert not qtri.check(result, against=[k, m, m], field="RR")
    companion = np.block([[0 * k, m], [-k, 0 * k]])
    assert np.allclose(np.poly(result.eigenvalues()), np.poly(companion))


def test_numpy_integers_are_numbers():
    data = {
        "size": np.int64(2),
        "irreducibles": [{"eigenvalue": np.int8(1), "multiplicities": np.array([1, 1])}],
    }
    assert qtri.realize(data, max_block=np.int64(1))["entries"] == [["x - 1", "0"], ["0", "x - 1"]]
    assert qtri.load([[2.0**60]], field="GF(2^61 - 1)")["entries"] == [[str(2**60)]]


def test_only_some_parts_of_a_page():
    result = qtri.triangularize([["x"]])
    assert result.render("latex", only="matrix") != result.render("latex", only=["matrix", "data"])
    with pytest.raises(qtri.InputError, match="table and latex"):
        result.render(only="matrix")


def test_other_values_as_entries():
    rows = [[Fraction(1, 3), 0.1], [np.int64(2), 10**5000]]
    assert qtri.load(rows)["entries"] == [["1/3", "1/10"], ["2", "1" + "0" * 5000]]
    assert qtri.load({"coefficients": np.ones((2, 1, 1))})["entries"] == [["x + 1"]]


@pytest.mark.parametrize("entry", [sympy.sin(sympy.Symbol("x")), sympy.Symbol("x + 1"), object()])
def test_what_is_no_polynomial_is_an_input_error(entry):
    with pytest.raises(qtri.InputError):
        qtri.load([[entry]])


def test_a_failed_check_is_false_and_a_no_is_raised():
    assert qtri.check([["x"]])
    assert not qtri.check([["x"]], against=[["x + 1"]])
    with pytest.raises(qtri.ImpossibleError):
        qtri.triangularize([[0]])


def test_a_notebook_shows_latex():
    formula = qtri.realize({"elementary_divisors": ["(x - 1/2)^2"]})._repr_latex_()
    assert formula.startswith(r"$$\left[\begin{array}{c}")
    assert r"\tfrac{1}{2}" in formula


def test_the_main_job_imports_no_heavy_library():
    command = [
        sys.executable,
        "-X",
        "importtime",
        "-m",
        "qtri_cli",
        "realize",
        SAMPLES / "jordan.toml",
    ]
    lines = subprocess.run(command, capture_output=True, text=True, check=True).stderr.splitlines()
    imported = {line.rpartition("|")[2].strip() for line in lines}
    assert "flint" in imported
    assert not imported & {"sympy", "numpy", "scipy", "highspy", "rich"}
