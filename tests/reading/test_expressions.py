"""Expressions in named arrays, against SymPy's own arithmetic."""

from random import Random

import pytest
import sympy

import qtri_cli as qtri

x = sympy.Symbol("x")
ARRAYS = {"A": [[1, 2], [3, 4]], "K": [[0, -1], [5, 2]], "B": [[1], [2]], "C": [[7, 0]], "a": 3}
A, K, B, C = (sympy.Matrix(ARRAYS[name]) for name in "AKBC")
ONE = sympy.eye(2)


def blocks(*rows):
    return sympy.Matrix.vstack(*(sympy.Matrix.hstack(*row) for row in rows))


VALUES = {
    "x^2*I + x*(A + K/5) - K'": x**2 * ONE + x * (A + K / 5) - K.T,
    "x - A": x * ONE - A,
    "xI - A.T": x * ONE - A.T,
    "x^2A + xK": x**2 * A + x * K,
    "A^3 - A^0*K + x^a": A**3 - K + x**3 * ONE,
    "(A*K)' + B*C": (A * K).T + B * C,
    "1i*A + (2 + 3j)*x": sympy.I * A + (2 + 3 * sympy.I) * x * ONE,
    "sqrt(2)*x*eye(2) + zeros(2, 2)": sympy.sqrt(2) * x * ONE,
    "[x*I - A, -B; C, 0]": blocks([x * ONE - A, -B], [C, sympy.zeros(1)]),
    "[0 I; -K x]": blocks([0 * ONE, ONE], [-K, x * ONE]),
    "[A B; 0 0 a*x]": blocks([A, B], [sympy.Matrix([[0, 0, 3 * x]])]),
    "diag(A, x, B)": sympy.diag(A, x, B),
    "diag(C) + [1 x; 0 1]": sympy.Matrix([[8, x], [0, 1]]),
    "(C*B)*A/a": 7 * A / 3,
}


@pytest.mark.parametrize("text", VALUES)
def test_values(text):
    assert (
        (qtri.load(ARRAYS, as_=f"{text} + 0*a").to_sympy() - VALUES[text]).expand().is_zero_matrix
    )


def test_random_expressions():
    random = Random(0)

    def build(depth):
        if depth == 0:
            return random.choice(
                [
                    ("A", A),
                    ("K", K),
                    ("eye(2)", ONE),
                    ("[x 1; 0 2]", sympy.Matrix([[x, 1], [0, 2]])),
                ]
            )
        (s, p), (t, q) = build(depth - 1), build(random.randrange(depth))
        return random.choice(
            [
                (f"({s} - {t})", p - q),
                (f"({s}*{t})", p * q),
                (f"(x*{s}/2)", x * p / 2),
                (f"({s}')", p.T),
                (f"({s} + x^2)", p + x**2 * ONE),
                (f"(-{s}^2)", -p * p),
            ]
        )

    for _ in range(40):
        text, value = build(3)
        assert (qtri.load(ARRAYS, as_=f"A + {text}").to_sympy() - A - value).expand().is_zero_matrix


def test_the_variable_and_the_grade_are_as_written():
    loaded = qtri.load(ARRAYS | {"E": [[0, 0], [0, 0]]}, as_="λ*E - t*A", field="QQ(t)")
    assert (loaded["variable"], loaded["grade"]) == ("lambda", 1)


@pytest.mark.parametrize(
    ("text", "cause"),
    {
        "A + x*B": r"A \(2 x 2\) and B \(2 x 1\) cannot be added",
        "B*A": r"B \(2 x 1\) and A \(2 x 2\) cannot be multiplied",
        "[A, C]": r"A \(2 x 2\) and C \(1 x 2\) cannot stand side by side",
        "[A; B]": r"A \(2 x 2\) and B \(2 x 1\) cannot stand one above",
        "B + x": "not square",
        "I*A": "ambiguous",
        "A*(x*I)": "ambiguous",
        "diag(A)": "ambiguous",
        "[A 0; 0 I]": "size of I",
        "x*E - A": "no array E",
        "x^2 + 1": "names no array",
        "x/A": "divide by a matrix",
        "A/(x - x)": "denominator is zero",
        "A.*K": "not their entries",
        "A[0]": "cannot be selected",
        "inv(A)": "unknown function",
    }.items(),
)
def test_refusals(text, cause):
    with pytest.raises(qtri.InputError, match=cause):
        qtri.load(ARRAYS, as_=text)


def test_a_text_may_name_the_arrays_that_are_added():
    assert qtri.loads("x*M - K", with_={"M": [[2]], "K": [[3]]})["entries"] == [["2*x - 3"]]
    assert qtri.loads("M = 2; K = 3")["entries"] == [["2*x^2 + 3"]]


def test_as_acts_on_a_constant_and_leaves_a_polynomial_alone():
    assert qtri.load([[2]], as_="x*I - A")["entries"] == [["x - 2"]]
    assert qtri.loads("M = [2]", as_="x*I - A")["entries"] == [["x - 2"]]
    untouched = qtri.load([["x"]], as_="x*I - A")
    assert untouched["entries"] == [["x"]]
    assert "leave it as it is" in untouched.notes[0]
