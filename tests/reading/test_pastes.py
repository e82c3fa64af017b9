"""Whole sessions of other systems, the notes on what is doubtful, and the advice in errors."""

import re

import pytest

import qtri_cli as qtri
from tests.support.command import ROOT

QUADRATIC = [
    "M = [3 0; 0 1]; K = [2 -1; 0 2]",
    "x^2*[3 0; 0 1] + [2 -1; 0 2]",
    "diag(3x^2, x^2) + 2*eye(2) - [0 1; 0 0]",
    "clear; k = 2; n = 2;\nM = diag([3 1]), K = k*eye(n) - ...\n [0 0; 1 0]'; % stiffness",
    "syms x\nU = [3 0; 0 1];\nV = [1 -1; 0 1];\nV = V + eye(2);\nP = x^2*U + V",
    "M = [[3, 0], [0, 1]]\nK = [[2, -1], [0, 2]]",
    '{"M": [[3, 0], [0, 1]], "K": [[2, -1], [0, 2]], "title": "two masses"}',
    "import numpy as np\nM = np.array([[3, 0],\n [0, 1]], dtype=float)  # kg\n"
    "K = np.matrix('2 -1; 0 2')",
    "In [1]: M = np.diag([3, 1])\n\nIn [2]: K\nOut[2]:\narray([[ 2., -1.],\n       [ 0.,  2.]])",
    ">> M = [3 0; 0 1]\n\nM =\n\n     3     0\n     0     1\n\n>> K = f(2)\n\nK =\n\n  2 -1\n  0 2",
    "M =\n\n   1.0e+03 *\n\n    0.0030   0\n   0   0.0010\n\n"
    "K =\n Column 1\n 2\n 0\n Column 2\n -1\n 2",
    "julia> M\n2×2 Diagonal{Int64, Vector{Int64}}:\n 3  ⋅\n ⋅  1\n\njulia> K = Float64[2 -1; 0 2];",
    "(%i1) P: matrix([3*x^2 + 2, -1], [0, x^2 + 2])$",
    "matrix{{3*x^2 + 2, -1}, {0, x^2 + 2}}",
    "<<3*x^2 + 2, 0> | <-1, x^2 + 2>>",
    "<<3*x^2 + 2 | -1>, <0 | x^2 + 2>>;",
    "P := <3*x^2 + 2, -1; 0, x^2 + 2>:",
    "sage: matrix(QQ['x'], 2, 2, [3*x^2 + 2, -1, 0, x^2 + 2])",
    "R[3*x^2+2 -1; 0 x^2+2]",
    r"In[1]:= {{3 \[Lambda]^2 + 2, -1.`}, {0, \[Lambda]^2 + 0.002*^3}} // MatrixForm",
    r"\begin{pmatrix} 3\,s^2 + 2 & \quad -1 \\[2mm] \phantom{-}0 & ~s^2\!+ 2 \end{pmatrix}",
    r"\[ M = \begin{bmatrix} 3 & 0 \\ 0 & 1 \end{bmatrix}, \qquad \mathbf{K} ="
    r"\left[\begin{array}{@{}cc@{}} 2 & -1 \\ 0 & 2 \end{array}\right]. \]",
    "$s^2 \\begin{bmatrix} 3 & \\\\ & 1 \\end{bmatrix}\n"
    " + 2I - \\begin{bmatrix} & 1 \\\\ & \\end{bmatrix}$",
]


@pytest.mark.parametrize("text", QUADRATIC)
def test_one_matrix_in_many_notations(text):
    assert qtri.loads(text, variable="x")["entries"] == [["3*x^2 + 2", "-1"], ["0", "x^2 + 2"]]


@pytest.mark.parametrize(
    "text",
    [
        "sage: R.<x> = GF(7)[]\nsage: A = matrix(R, [[x, 8]]); A\n[x 1]",
        "F := GF(7); P<x> := PolynomialRing(F); Matrix(P, 1, 2, [x, 8]);",
        "i1 : R = ZZ/7[x]\n\no1 = R\n\no1 : PolynomialRing\n\ni2 : matrix{{x, 8}}",
        'R, x = polynomial_ring(GF(7), "x")\nR[x 8]',
        "matrix(GF(7)['x'], [[x, 8]])",
    ],
)
def test_a_ring_gives_the_field(text):
    loaded = qtri.loads(text)
    assert (loaded["field"], loaded["entries"]) == ("GF(7)", [["x", "1"]])


@pytest.mark.parametrize(
    "text",
    [
        "array([[1.+2.j, 0.5-3.j]], dtype=complex64)",
        "[[1. +2.j 0.5-3.j]]",
        "Z =\n   1.0000 + 2.0000i   0.5000 - 3.0000i",
        "1×2 Matrix{ComplexF64}:\n 1.0+2.0im  0.5-3.0im",
        "matrix([1 + 2*%i, 1/2 - 3*%i])",
    ],
)
def test_complex_numbers(text):
    assert qtri.loads(text).to_numpy().tolist() == [[[1 + 2j, 0.5 - 3j]]]


def test_i_is_the_unit_in_an_eigenvalue_and_the_variable_in_a_polynomial():
    for value in ("1+2i", "2i + 1", "1+2j"):
        data = qtri.load({"irreducibles": [{"eigenvalue": value, "multiplicities": [1]}]})
        assert data.eigenvalues().tolist() == [1 + 2j]
    assert qtri.loads("[2i + 1, i^2]")["variable"] == "i"


@pytest.mark.parametrize(
    ("text", "note"),
    {
        "1,2,\n3,4,": "last column is empty",
        "1 2\n3 4\n\n5 6\n7 8": "read as one matrix",
        "1 1 2.5\n1 2 3\n2 1 3\n2 2 4": "triplets",
        "0,1\n5,6\n7,8": "header",
        "[x2, 1; 0, 3x2]": "write x^2",
        "1 2\n3 4\n5 6\n7 8": "save -ascii",
        "2 2\n5 6\n7 8": "states the size",
        "[2^3^2]": "MATLAB reads (a^b)^c",
        "[x + 1/2i]": "MATLAB reads a/(b*i)",
        "A = [1 2i]; x*A'": "without the conjugation",
        "R[x 1]": "does not define the ring R",
        "Stiffness\n1": "is read as the variable",
        "K =\n 0.3333": "rounded for display",
        "M = [1 0; 0 1]; K = M; c = 0.1": "no use of c",
    }.items(),
)
def test_what_is_dropped_or_doubtful_gets_a_note(text, note):
    assert note in " ".join(qtri.loads(text).notes)


@pytest.mark.parametrize("text", ["[x^2, 1; 0, x]", "1,2\n3,4", "1 2 3\n2 1 3\n3 3 3", "[λ]"])
def test_plain_input_gets_none(text):
    assert qtri.loads(text).notes == ()


@pytest.mark.parametrize(
    ("text", "cause"),
    {
        "[[1 2 ... 8 9]\n [1 2 ... 8 9]]": "entries left out",
        "30×30 Matrix{Int64}:\n 1 2 … 3\n ⋮ ⋱": "entries left out",
        "3×2 Matrix{Int64}:\n 1 2\n 3 4": "states 3 x 2",
        "K =\n (1,1) 2\n (2,2) 3": "sparse",
        "K = [1 2; 3 4]; K(1, 1) = 0": "may change a matrix",
        "K = [1 2; 3 4]; K(k) = 0": "may change a matrix",
        "[1 2; 3 4]\n[5 6; 7 8]": "only the last statement",
        "Stiffness matrix\n1,2\n3,4": "looks like a title",
        "mass,stiffness\n1,2\n3,4": "needs a # before it",
        "A = 1 -2\n3 -4": "in brackets",
        "sparse([1 2], [1 2], [3 4])": "remove the other arguments",
        "diag([1 2 3], 1)": "ambiguous",
        "1,n/a": "missing",
        "5%,3": "percentage",
        "rand(3)": "unknown function",
        "[x2 + x]": "Singular",
        "matrix(QuadraticField(2), [[1]])": "give it with --field",
    }.items(),
)
def test_refusals(text, cause):
    with pytest.raises(qtri.InputError, match=cause) as caught:
        qtri.loads(text)
    assert "QQ(" not in str(caught.value)


def test_each_notation_in_the_manual_is_read():
    table = (ROOT / "docs/files.md").read_text().partition("| From |")[2].partition("\n\n")[0]
    examples = re.findall("`(.+?)`", table)
    assert len(examples) > 8
    for text in examples:
        assert qtri.loads(text)["entries"] in ([["x", "1"], ["0", "x"]], [["1", "2"], ["3", "4"]])


def advice(pattern, text, **keywords):
    with pytest.raises(qtri.InputError) as caught:
        qtri.loads(text, **keywords)
    return re.search(pattern, str(caught.value))[1]


def test_advice_works_when_followed():
    assert qtri.loads("[x + t, k]", field=advice('--field "(.*)"', "[x + t, k]"))
    for text in ("[x + I]", "[1+2i]", "[sqrt(-2)]"):
        assert qtri.loads(text, field=advice(r"--field (\w+)", text, field="RR"))


def test_denominators_that_cancel_leave_a_polynomial_matrix():
    transfer, factor = "[1/(s + 1), 2; s/(s^2 + 2s + 1), 1/s]", "s*(s + 1)^2*"
    cleared = [["s^2 + s", "2*s^3 + 4*s^2 + 2*s"], ["s^2", "s^2 + 2*s + 1"]]
    assert qtri.loads(factor + transfer)["entries"] == cleared
    assert qtri.loads(f"G = {transfer}; {factor}G")["entries"] == cleared
    assert qtri.load([[f"{factor}1/(s + 1)"]])["entries"] == [[cleared[0][0]]]
