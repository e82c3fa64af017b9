"""Quotients in files, pastes, expressions and SymPy."""

import pytest
import sympy

import qtri_cli as qtri

ROW = [["1/(s + 1)", "(2*s)/(s^2 + 3*s + 2)"]]


@pytest.mark.parametrize(
    "text",
    [
        "[1/(s+1) 2*s/(s^2+3*s+2)]",
        "[s + 2, 2s]/((s + 1)(s + 2))",
        "(s + 1)^-1 * [1, 2 - 4/(s + 2)]",
        "[1/(s + 1); 2s/(s + 1)/(s + 2)]'",
        "[1, 1] * diag(1/(s + 1), 2s/(s + 1)/(s + 2))",
        "[1/(s + 1), 0] + [0, 4/(s + 2) - 2/(s + 1)]",
        "s = tf('s');\nG = [1/(s+1), 2*s/((s+1)*(s+2))]",
        "[tf(1, [1 1]), tf([2 0], [1 3 2])]",
        "num = [2 0]; den = [1 3 2];\ng = tf(num, den);\nG = [tf([1], [1, 1]) g]",
        "import control as ct\nG = [[ct.tf([1], [1, 1]), ct.tf([2, 0], [1, 3, 2])]]",
        r"\begin{bmatrix} \frac{1}{s+1} & \frac{2s}{(s+1)(s+2)} \end{bmatrix}",
        "Matrix([[1/(s + 1), 2*s/(s**2 + 3*s + 2)]])",
        '{"entries": [["tf(1, [1, 1])", "2*s/(s^2 + 3*s + 2)"]]}',
        'entries = [["1/(s + 1)", "2*s/(s^2 + 3*s + 2)"]]',
    ],
)
def test_spellings(text):
    assert qtri.loads(text)["entries"] == ROW


def test_other_sources():
    s = sympy.Symbol("s", positive=True)
    matrix = sympy.Matrix([[1 / (s + 1), 2 * s / (s + 1) / (s + 2)]])
    assert qtri.load(matrix)["entries"] == ROW
    assert (qtri.load(matrix).to_sympy() - matrix).applyfunc(sympy.cancel).is_zero_matrix
    arrays = {"A": [[-1, 4]], "B": [[1, -2]], "C": [[0, 1]]}
    assert qtri.load(arrays, as_="B/(s + 1) + 4*C/(s + 2)")["entries"] == ROW
    assert qtri.loads("tf(1, [1 -0.5], 0.1)")["entries"] == [["1/(z - 1/2)"]]
    assert qtri.loads("[0, 1/x; 1, 0]^3")["entries"] == [["0", "1/x^2"], ["1/x", "0"]]


def test_quotients_that_cancel_stay_polynomials():
    for text in ("[(x^2 - 1)/(x - 1), 1/x - 1/x]", "x*[1 + 1/x, 0]"):
        matrix = qtri.loads(text)
        assert (matrix["entries"], matrix["grade"]) == ([["x + 1", "0"]], 1)
    assert qtri.loads("[x^2 + 1]/(x + 1)", field="GF(2)")["grade"] == 1


def test_a_parameter_is_no_pole():
    assert qtri.loads("[x/t, 1/(t + 1)]", field="QQ(t)")["grade"] == 1
    data = qtri.analyze(qtri.loads("[1/(t*x + 1)]", field="QQ(t)"))
    assert data["denominators"] == ["x + 1/t"]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("[1/x, 1; 1, 1/x + 1/(7x + 14)]", r"row 2, column 2: the denominator is zero in GF\(7\)"),
        ("[1, 1]/(7x)", r"denominator is zero in GF\(7\), at character 7"),
        ("tf(1, [7, 0])", "denominator is zero"),
        ("tf([1 2])", "tf takes two"),
        ("tf([1 2; 3 4], [1 2])", "tf takes two"),
        ("tf([[[1], [2]]], [[[1, 1], [1, 2]]])", "a tf in each entry"),
        ("n = [[[1], [2]]]; tf(n, [1 2])", "a tf in each entry"),
        ("tf({1, 2}, {[1 1], [1 2]})", "a tf in each entry"),
        ("tf(1, conv([1 1], [1 2]))", "in place of conv"),
        ("tf(I, [1 2])", "tf takes two"),
        ("tf(1/s, [1 2])", "tf takes two"),
        ("[1/x^200000]", "past the limit"),
        ("[1/x^90000, 0, 0]", "past the limit"),
        ('{"coefficients": [[["1/x"]]]}', "must be a polynomial"),
        ('{"entries": [["1/x"]], "grade": 2}', "grade: a rational matrix has no such key"),
        ('{"denominators": ["x"], "infinity": [1]}', "give 'orders_at_infinity'"),
        ('{"orders_at_infinity": [-1000000000]}', "at least -100000"),
        ('{"irreducibles": [{"polynomial": "x^2 - 1", "orders": [1]}]}', "give 'numerators'"),
        ('{"numerators": ["1", "0"]}', "none can be 0"),
        ('{"size": 1, "infinity": [1], "poles": []}', "only the file of a rational matrix"),
        ('{"entries": [["1/x"]], "structure": "odd"}', "only the file of a matrix polynomial"),
    ],
)
def test_errors_name_place_and_cause(text, cause):
    with pytest.raises(qtri.InputError, match=cause):
        qtri.loads(text, field="GF(7)")


def test_named_arrays_may_have_the_new_names():
    arrays = {"A": [[1]], "poles": [[2]], "numerator": [[3]]}
    assert qtri.load(arrays, as_="x*A - poles + numerator")["entries"] == [["x + 1"]]
