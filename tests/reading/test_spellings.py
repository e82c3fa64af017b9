"""Polynomials and whole matrices as people paste them."""

import pytest

from tests.support.command import batch, output, qtri

POLYNOMIALS = {
    "x**2 + 1": "x^2 + 1",
    "2x": "2*x",
    "2(x+1)": "2*x + 2",
    "x(x+1)": "x^2 + x",
    "(x-1)(x+1)": "x^2 - 1",
    "λ² − ½λ": "lambda^2 - 1/2*lambda",
    r"\lambda^{2} \cdot \frac{1}{2}": "1/2*lambda^2",
    "lambda·3 ⋅ 2×2": "12*lambda",
    "x¹⁰": "x^10",
    "1//2*x": "1/2*x",
    "Rational(1,2)*s": "1/2*s",
    "5e-1 + 0.1x": "1/10*x + 1/2",
    r"\frac12 x": "1/2*x",
    r"\left(x+1\right)^2": "x^2 + 2*x + 1",
    "-x^2": "-x^2",
    "2^3^2": "512",
    "2^-1*x": "1/2*x",
    "1 + 2*x - 3*x^2": "-3*x^2 + 2*x + 1",
    "-1/2 - x + x + x^3": "x^3 - 1/2",
    "x + 3 + x^2 - 1": "x^2 + x + 2",
    "x^0 + 1": "2",
    "x/2/3": "1/6*x",
    "2*e^2 + e": "2*e^2 + e",
}
MATRICES = [
    "[x^2 + 1, -1/2; 0, x - 3]",
    "[x^2+1 -1/2\n 0 x - 3]",
    "P = [x.^2 + 1, ...\n -0.5; 0, x - 3]; % a comment",
    "{{x^2 + 1, -1/2}, {0, x - 3}}",
    "[[x^2 + 1, -1/2], [0, x - 3]]",
    '[["x^2 + 1", -0.5], [0, "x - 3"]]',
    "Matrix([[x**2 + 1, Rational(-1, 2)], [0, x - 3]])",
    "P := Matrix(2, 2, [[x^2 + 1, -1/2], [0, x - 3]]);",
    "[x^2 + 1    -1/2]\n\n[      0   x - 3]",
    r"P(x) = \begin{bmatrix} x^{2} + 1 & -\frac{1}{2} \\ & x - 3 \end{bmatrix}",
    "```matlab\n[x^2 + 1, -1/2; 0, x - 3]\n```\n",
    "x^2 + 1,-0.5\r\n0,x - 3\r\n",
    "sep=;\nx^2 + 1;-1/2;;\n0;x - 3;;\n;;;\n",
    '"x^2 + 1"\t-0.5\n0\t"x - 3"',
    '{"coefficients": [[[1, -0.5], [0, -3]], [[0, 0], [0, 1]], [[1, 0], [0, 0]]]}',
]


def test_polynomials(tmp_path):
    lines = batch("convert", [{"entries": [[typed]]} for typed in POLYNOMIALS], tmp_path)
    assert [line["output"]["entries"][0][0] for line in lines] == list(POLYNOMIALS.values())


def test_matrices(tmp_path):
    for text, line in zip(MATRICES, batch("convert", MATRICES, tmp_path), strict=True):
        assert line["output"]["entries"] == [["x^2 + 1", "-1/2"], ["0", "x - 3"]], text


def test_options_give_plain_text_its_field_grade_and_variable():
    found = output("convert", "--field", "F7", "--grade", 3, "--variable", "s", stdin="[x/2, 8]")
    assert (found["field"], found["grade"], found["entries"]) == ("GF(7)", 3, [["4*s", "1"]])


@pytest.mark.parametrize("text", ['{"entries": [[0.1, 1e-30]]}', "entries = [[0.1, 1e-30]]"])
def test_a_bare_decimal_is_exact(text):
    assert output("convert", stdin=text)["entries"] == [["1/10", f"1/{10**30}"]]


def test_an_error_points_at_the_place():
    errors = qtri("analyze", stdin={"entries": [["1", "x"], ["x^2 + * 3", "1"]]}, status=2).errors
    assert "row 2, column 1" in errors
    assert errors.endswith("    x^2 + * 3\n          ^\n")


def test_what_is_no_polynomial_is_refused_with_its_cause(tmp_path):
    causes = {
        "1/x/(x - x)": "denominator is zero",
        "x^(1/3)": "must be an integer",
        "(x + 1": "never closed",
        "1,5": "decimals take a point",
        "2 3": "operator is missing",
        "sin(x)": "unknown function 'sin'",
        "x + y": "several names",
        "1/0": "denominator is zero",
        "": "empty",
        f"__import__('os').mkdir('{tmp_path}/ran')": "names",
    }
    lines = batch("convert", [{"entries": [[text]]} for text in causes], tmp_path, status=2)
    for cause, line in zip(causes.values(), lines, strict=True):
        assert cause in line["error"]
    assert not (tmp_path / "ran").exists()
