"""Texts that could be taken for something else are read rightly, noted or refused."""

import numpy as np
import pytest

import qtri_cli as qtri
from qtri_cli.reading.formats.eigenvalues import read_eigenvalues


def refusal(text, **keywords):
    with pytest.raises(qtri.InputError) as caught:
        qtri.analyze(qtri.loads(text, **keywords))
    return str(caught.value)


@pytest.mark.parametrize("cell", ["#DIV/0!", "#N/A", "#NAME?", "#NV", "#¡REF!", "#ЗНАЧ!", "####"])
@pytest.mark.parametrize("sign", ",;\t")
def test_a_spreadsheets_error_is_no_comment(cell, sign):
    assert "row 2, column 1" in refusal(f"2,-1\n{cell},2\n0,1".replace(",", sign))
    with pytest.raises(qtri.InputError, match="line 2"):
        read_eigenvalues(f"1,0\n{cell},0\n".replace(",", sign).encode())


def test_comments_and_empty_rows_are_passed_over():
    assert qtri.loads("#####\n#K,M\n#1,2\n# N/A\n3,4")["entries"] == [["3", "4"]]
    assert read_eigenvalues(b"real,imaginary\n0,1\n0,-1\n,\n,\n") == (1j, -1j)


@pytest.mark.parametrize(
    "text",
    [
        "0.2D+01 -0.1D+01\n-0.1D+01 0.2D+01",
        "[2.d+00, -.1d+01; -10.0D-01, 2]",
        " 0.2000E+01-0.1000E+01\n-0.1000E+01 0.2000E+01",
        " 0.2D+01-0.1D+01\n-0.1D+01 0.2D+01",
        " 2.000-1.000\n-1.000 2.000",
    ],
)
def test_fortrans_numbers(text):
    assert qtri.loads(text)["entries"] == [["2", "-1"], ["-1", "2"]]


def test_what_only_looks_like_fortran():
    found = qtri.loads("[1+2D+D^2]")
    assert (found["entries"], list(found.notes)) == ([["D^2 + 2*D + 1"]], [])
    assert "without the E" in refusal("0.1000-100 1.0\n1.0 1.0")


@pytest.mark.parametrize(
    ("text", "field", "note"),
    [
        ("[2.5D+10]", None, "Fortran"),
        ("[1d0, 2.5d0]", None, "Fortran"),
        ("2.5,(1)\n(1),2", None, "means -1"),
        ("1 1 2.0\n2 2 1.0\n3 3 1.0", None, "triplets"),
        ("[1+D, 1+2*D, 1+3*D]", "GF(4)", "reduced modulo 2"),
        ("[1+D^2, D**3]", "GF(4)", ""),
        ("[2*x + 1]", "GF(9)", ""),
        ("1 1 2\n2 2 1\n3 3 1", None, ""),
    ],
)
def test_doubts_get_a_note(text, field, note):
    notes = " ".join(qtri.loads(text, field=field).notes)
    assert note in notes if note else not notes


def test_labels_in_an_array_get_a_note():
    assert "modulo 2" in " ".join(qtri.load({"A0": np.array([[1, 3]])}, field="GF(4)").notes)


@pytest.mark.parametrize(
    "top", ["x^2*c*M", "c*M*x^2", "(c*x^2 + x)*M", "(c*x)^2*M", "c*x^2", "x^2*z*M", "x^2*(7 + c)*M"]
)
def test_a_zero_scalar_keeps_the_grade(top):
    text = "c = 0; z = [0]; M = [1 0; 0 1]; K = [2 1; 1 2]"
    assert qtri.loads(text, as_=f"{top} + x*M + K", field="GF(7)")["grade"] == 2


@pytest.mark.parametrize("direct", ["[5]", "5"])
def test_a_suggestion_keeps_d_or_says_what_it_leaves_out(direct):
    lines = refusal(f"A=[-1 0;0 -2]; B=[1;1]; C=[1 1]; D={direct}").split("\n")[1:]
    assert lines[0].strip() == "--as '[s*I - A, -B; C, D]'"
    assert all("# without" in line for line in lines[1:])


def test_a_lone_parameter():
    assert '--field "QQ(a)"' in " ".join(qtri.jordan(qtri.loads("[a 1; 0 a]")).notes)
    assert not qtri.jordan(qtri.loads("[2 1; 0 2]", variable="t")).notes
    assert '--field "QQ(k)"' in refusal("{{0,1},{-k,-2}}", as_="x*I - A")
    found = qtri.loads("{{0,1},{-k,-2}}", as_="x*I - A", field="QQ(k)")
    assert found["entries"] == [["x", "-1"], ["k", "x + 2"]]


@pytest.mark.parametrize("key", ["finite", "left_null_basis", "right_null_basis"])
@pytest.mark.parametrize("vector", [[], ["1"] * 4])
def test_a_vector_must_fit_its_source(key, vector):
    data = dict(qtri.analyze(qtri.loads("[x 0 0; 0 0 0]"), vectors=True))
    listed = data["vectors"][key]
    listed[0] = listed[0] | {"vector": vector} if key == "finite" else vector
    with pytest.raises(qtri.InputError, match="the source needs"):
        qtri.load(data)


def test_the_nesting_of_json_is_counted():
    assert "nested past" in refusal('{"entries": ' + "[" * 101 + "]" * 101 + "}")
    assert qtri.loads('{"title": "\\"' + "[" * 200 + '", "entries": [[1]]}')["entries"] == [["1"]]


def test_a_header_alone_is_no_spectral_data():
    header, *rows = qtri.analyze([[1, 2], [3, 5]]).render("csv").splitlines()
    assert qtri.loads("\n".join([header, *rows]))["size"] == 2
    assert "no rows" in refusal(header)


def test_constant_matrices_are_not_said_to_be_similar():
    texts = "[2 1; 0 2]", "[2 0; 0 2]"
    chain, diagonal = map(qtri.loads, texts)
    assert "--as 'x*I - A'" in " ".join(qtri.check(chain, against=diagonal).notes)
    chain, diagonal = (qtri.loads(text, as_="x*I - A") for text in texts)
    assert not qtri.check(chain, against=diagonal)
