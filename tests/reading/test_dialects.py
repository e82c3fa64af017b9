"""Pasted text means what it meant in its own system, or a note or an error says otherwise."""

from random import Random

import numpy as np
import pytest

import qtri_cli as qtri
from tests.reading.test_pastes import advice

ARRAYS = {"A": [[1, 2], [0, -3]], "K": [[2, -1], [5, 1]], "b": [[1], [2]], "c": [[3, 4]]}
NUMPY = "import numpy as np\n" + "".join(f"{k} = np.array({v})\n" for k, v in ARRAYS.items())
PLANT = "A = [0.5 1; 0 0.8]; B = [0; 1]; C = [1 0]; D = 0\n"


def test_numpy_sessions_get_numpys_values():
    random = Random(0)
    a, k, b, c = (np.array(rows, dtype=object) for rows in ARRAYS.values())

    def build(depth):
        if depth == 0:
            leaves = [
                ("A", a),
                ("K.T", k.T),
                ("(b*c)", b * c),
                ("np.diag([1, 2])", np.diag([1, 2])),
            ]
            return random.choice(leaves)
        (s, p), (t, q) = build(depth - 1), build(random.randrange(depth))
        return random.choice(
            [
                (f"({s}*{t})", p * q),
                (f"(2*{s} @ {t}*K)", 2 * p @ q * k),
                (f"({s}*K @ {t})", p * k @ q),
                (f"({s}**3)", p**3),
                (f"({s}**0 + {t})", p**0 + q),
                (f"(1 - {s} + 2)", 1 - p + 2),
            ]
        )

    for _ in range(40):
        text, value = build(2)
        assert qtri.loads(NUMPY + text)["entries"] == value.astype(str).tolist()
    assert qtri.loads(NUMPY + "A @ np.ones(2)")["entries"] == [["3"], ["-3"]]
    assert qtri.loads(NUMPY, as_="A*A + 1")["entries"] == [["2", "-4"], ["0", "10"]]


@pytest.mark.parametrize(
    ("text", "first_row", "note"),
    [
        ("np.array([[1, 2], [3, 4]])**2", "1 4", "entry by entry, as in NumPy"),
        ("s = tf('s'); G = [s 2; 3 4] - 1", "s-1 1", "added to each entry"),
        ("A = [1 2; 3 4]; A = A + 1", "2 2", "multiply it by ones(2, 2)"),
        ("A = [1 2; 3 4]; A = A + 1*ones(2, 2)", "2 3", ""),
        ("A = matrix(QQ, [[1, 2], [3, 4]]); A = A + 1", "2 2", "only to the diagonal"),
        ("A = Matrix(np.array([[1, 2], [3, 4]])); A**2", "7 10", "NumPy takes it entry by entry"),
        ("A = {{1, 2}, {3, 4}}; A*A", "7 10", "Mathematica takes it entry by entry"),
        ("matrix([1, 2], [3, 4])^2", "7 10", "Maxima takes it entry by entry"),
        ("A = np.array([[1, 2], [3, 4]]); x*I - A*A", "x-7 -10", "NumPy takes it entry by entry"),
        ("A = np.array([[1, 2], [3, 4]]); A^2", "7 10", "NumPy takes it entry by entry"),
        ("A = np.array([[1, 2], [3, 4]]); x - A", "x-1 -2", "only to the diagonal"),
        ("A = [1 2; 3 4]; z = tf('z', 0.1)", "1 2", ""),
        ("np.matrix([[1, 2], [3, 4]])**2", "7 10", ""),
        ("x*I - [1 2; 3 4]^2", "x-7 -10", ""),
    ],
)
def test_operators_that_systems_read_differently(text, first_row, note):
    loaded = qtri.loads(text)
    assert [entry.replace(" ", "") for entry in loaded["entries"][0]] == first_row.split()
    assert note in " ".join(loaded.notes) if note else not loaded.notes


@pytest.mark.parametrize(
    ("text", "step"),
    [
        ("G = tf([1 0.2], [1 -0.5], 0.1)", 0.1),
        ("Ts = 1/4; G = tf(1, [1 -0.5], Ts); pole(G)", 0.25),
        ("z = tf('z', 0.1); G = [1/z, (z + 0.2)/(z - 0.5)]'", 0.1),
        ("z = ct.tf('z'); G = 1/(z - 0.5)", True),
        ("G = ct.tf([1, 0.2], [1, -0.5], dt=0.1)\nct.poles(G)", 0.1),
        ("G = signal.TransferFunction([1], [1, -0.5], dt=True)", True),
        ("G = signal.TransferFunction([1], [1, -0.5])", None),
        ("G = signal.dlti([1], [1, -0.5], dt=2)", 2),
        ("G = tf(1, [1 -0.5], 0)", None),
        (PLANT + "sys = signal.dlti(A, B, C, D)", True),
        (PLANT + "sys = signal.lti(A, B, C, D)", None),
        (PLANT + "sys = ct.ss(A, B, C, D, dt=True)", True),
        (PLANT + "sys = ss(A, B, C, D, 0.1); x0 = [1; 0]; initial(sys, x0)", 0.1),
        (PLANT + "one = ss(A, B, C, D, 0.1); two = ss(A, B, C, D); pole(one)", 0.1),
    ],
)
def test_a_sample_time_makes_the_system_discrete(text, step):
    report = qtri.system(qtri.loads(text))
    assert report["stable"] == report["discrete"] == bool(step)
    found = report.to_scipy().dt
    assert (found, found is True) == (step, step is True)


@pytest.mark.parametrize(
    "echo",
    [
        "G =\n \n      s + 3\n  -------------\n  s^2 + 3 s + 2\n \n"
        "Continuous-time transfer function.\nModel Properties\n",
        "Transfer function 'G' from input 'u1' to output ...\n\n          s + 3\n"
        " y1:  -------------\n      s^2 + 3 s + 2\n\nContinuous-time model.\n",
    ],
)
def test_the_echo_of_a_model_gives_way_to_the_typed_one(echo):
    typed = "G = tf([1 3], [1 3 2])\n\n"
    for prompt in ("", ">> "):
        assert qtri.loads(prompt + typed + echo)["entries"] == [["(s + 3)/(s^2 + 3*s + 2)"]]
    assert qtri.loads(advice("such as (.*)", echo)) == qtri.loads(typed)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("G = zpk([-1], [-2 -3], 4)", "unknown function 'zpk'"),
        ("trellis = poly2trellis(7, [171 133])", "unknown function 'poly2trellis'"),
        ("G = signal.lti([1], [2], 3)", "unknown function 'signal.lti'"),
        ("[max(1, 2), x]", "column 1: unknown function 'max'"),
        ("s = tf('s'); G = 1/(s + 1); G = minreal(G)", "G: unknown function 'minreal'"),
        (PLANT + "K = place(A, B, [-1 -2]); ss(A - B*K, B, C, 0)", "K: unknown function 'place'"),
        (PLANT + "sys = ss(A, B, C, D); sys.Ts = 0.1", "cannot change the state-space model"),
        (PLANT + "sys = ss(A, B, C, D); pole(feedback(sys, 1))", "unknown function 'feedback'"),
        ("tf(1, [1 1], 0.1)*tf(1, [1 2], 0.2)", "two sample times"),
        (NUMPY + "A*b", "the matrix product is @"),
        (NUMPY + "A = A % 2", "unexpected character '%'"),
        (NUMPY + "A // 2", "rounds down"),
        ("[x(1,5)]", "decimals take a point"),
    ],
)
def test_an_error_names_the_true_cause(text, cause):
    with pytest.raises(qtri.InputError, match=cause):
        qtri.loads(text)


def test_advice_on_parameters_and_on_irrational_factors_works():
    field = advice('--field "(.*?)"', "[a 1; 0 b]")
    assert qtri.jordan(qtri.loads("[a 1; 0 b]", field=field))["form"] == "jordan"
    for divisor in ("x^3 - 2", "(x^3 - 2)*x"):
        key = advice("; give '(.*?)'", f'{{"elementary_divisors": ["{divisor}"]}}', field="RR")
        assert qtri.load({key: [divisor]}, field="RR")


def test_an_encoder_in_negative_powers_gets_a_hint():
    assert "write D for z^-1" in qtri.loads("[1 + z^-1 + z^-2, 1 + z^-2]", field="GF(2)").notes[0]
    assert not qtri.loads("[1 + z^-1]").notes
