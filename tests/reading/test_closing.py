"""What follows a session's question is passed over, and what the question says is heeded."""

import numpy as np
import pytest

import qtri_cli as qtri
from tests.reading.test_pastes import advice

START, ENTRIES = "A = [5 1; 2 7]\n", [["5", "1"], ["2", "7"]]
NUMPY = "import numpy as np\nA = np.array([[5, 1], [2, 7]])\n"
PLANT = "A = [0 1; 3 -1]; B = [0; 1]; C = [1 0]; D = 0; K = [9 2]\n"
LOOPS = "s = tf('s'); G = 1/(s - 4); T = G/(1 + 9*G)\n"


def entries(text, **keywords):
    return [
        [entry.replace(" ", "") for entry in row] for row in qtri.loads(text, **keywords)["entries"]
    ]


@pytest.mark.parametrize(
    "text",
    [
        START + "w = eig(A)\nfor k = 1:2\n  w(k) = 1/w(k);\nend",
        START + "for k = 1:2, disp(k); end",
        START + "[V, L] = eig(A)\nwhile V(1) > 1\n V = V/2;\nend\nsaveas gcf a.png",
        START + "y = [1; 0]; eig(A)\nif det(A) > 0, y = A*y; end",
        START + "eig(A)\nu0 = [1; 1]\nu = A\\u0\nA*u0",
        START + "disp(A)\nn = 2\neig(A)",
        NUMPY + "w, v = np.linalg.eig(A)\nq = v[0]\nq *= 2\nif w[0] < 0:\n  r = 1\nelse:\n  r = 2",
        NUMPY + "w = np.linalg.eigvals(A)\nt = np.array([0, 1])\nt[0] = 3",
        '"""Exercise\nA = 3\n"""\n' + NUMPY + "'''\nA = A.T\n'''\nprint(A)",
    ],
)
def test_what_cannot_change_the_matrix_is_passed_over(text):
    assert entries(text) == ENTRIES


@pytest.mark.parametrize(
    ("text", "fault"),
    [
        (START + "[V, L] = eig(A)\nfor k = 1:2\n A(k, k) = 0;\nend", "line 4: 'A(k, k) = 0'"),
        (START + "eig(A)\nif true, A = A'; end", "line 3"),
        (START + "eig(A)\nA = 2*A", "line 3: 'A = 2*A'"),
        (START + "eig(A)\nload other.mat", "line 3"),
        (START + "[V, L] = eig(A)\nP = [V A]\ndet(P)", "line 3: 'P = [V A]' uses V"),
        (START + "eig(A)\nfor k = 1:2\n R = A*A;\nend\neig(R)", "line 4: R cannot"),
        (START + "p, q = 1, 2\nP = [p q]", "line 2"),
        ("n = 2\nfor k = 1:n\n P(k, k) = 1;\nend", "line 3"),
        (NUMPY + "np.linalg.eig(A)\nB = A.T\nB[0, 1] = 0", "line 5"),
        (NUMPY + "np.linalg.eig(A)\nfor row in A:\n  row[0] = 0", "line 5"),
        (NUMPY + "np.linalg.eig(A)\nflat = A.ravel()\nflat *= 2", "line 5"),
        ("m = {{1, 2}, {3, 5}}\nDet[m]\nDo[m[[i, i]] = 0, {i, 2}]", "line 3"),
        (LOOPS + "F = feedback(G, 1)\nbode(F)", "line 2: F cannot"),
        (LOOPS + "step(G, T)", "several matrices (G, T)"),
        ("def f():\n  A = [1]", "line 1: qtri runs no function"),
    ],
)
def test_the_statement_at_fault_is_named(text, fault):
    with pytest.raises(qtri.InputError) as caught:
        qtri.loads(text)
    assert fault in str(caught.value)


def test_later_definitions_still_count_where_they_are_wanted():
    assert entries(START + "d = det(A)\nP = t*I - A") == [["t-5", "-1"], ["-2", "t-7"]]
    assert entries(START + "eig(A)\nR = 2*A", as_="R") == [["10", "2"], ["4", "14"]]
    assert entries(START + "eig(A)\nR = 2*A\neig(R)") == [["10", "2"], ["4", "14"]]
    assert qtri.loads(START + "eig(A)\nfield = 'GF(3)'")["field"] == "GF(3)"
    assert qtri.loads(PLANT + "eig(A)\nsys = ss(A, B, C, D, 0.5)")["discrete"]
    with pytest.raises(qtri.InputError, match="line 3"):
        qtri.loads(START + "y = [1; 0]; eig(A)\ny(1) = 4", as_="[A y]")


@pytest.mark.parametrize("call", ["nyquist(G)", "y = ct.step_response(G)", "evalfr(G, 2)"])
def test_any_call_chooses_among_models(call):
    assert entries(LOOPS + call) == [["1/(s-4)"]]
    assert "the answer is for G, which" in " ".join(qtri.loads(LOOPS + call).notes)


def test_any_call_chooses_among_systems():
    both = PLANT + "plant = ss(A, B, C, D); loop = ss(A - B*K, B, C, D)\n"
    for call in ("impulse(plant)", "minreal(plant)"):
        assert not qtri.system(qtri.loads(both + call))["stable"]
    assert qtri.system(qtri.loads(PLANT + "impulse(ss(A - B*K, B, C, D))"))["stable"]
    assert qtri.system(qtri.loads(PLANT + "damp(ss(A, B, C, D, 2))"))["discrete"]


@pytest.mark.parametrize(
    ("text", "entry"),
    [
        ("E = [2]; A = [3]; eig(E, A)", "3*x-2"),
        ("E = [2]; A = [3]; eig(A, E)", "2*x-3"),
        ("A0 = [2]; A1 = [3]; polyeig(A1, A0)", "2*x+3"),
        ("A = [2]; B = [3]; C = [5]; polyeig(C, -A, B)", "3*x^2-2*x+5"),
        ("M = [2]; K = [3]; x = [1]; eig(M, K)", "3*s-2"),
    ],
)
def test_the_order_of_the_arguments_counts(text, entry):
    assert entries(text) == [[entry]]


@pytest.mark.parametrize(
    "call",
    ["Det(A) mod 5", "Det[A, Modulus -> 5]", "invariant_factors(A, domain=GF(5))"],
)
def test_the_ring_of_a_call_is_the_field(call):
    assert entries(START + call) == [["0", "1"], ["2", "2"]]
    assert "works over" in " ".join(qtri.loads(START + call, field="QQ").notes)


@pytest.mark.parametrize(
    "text", [START + "hermite_normal_form(A, domain=ZZ)", "A = matrix(ZZ, [[2]])\nA.smith_form()"]
)
def test_forms_over_the_integers_are_refused(text):
    assert qtri.loads(text, field=advice(r"over the integers.* --field (\w+)", text))


def test_arrays_of_one_dimension_get_numpys_values():
    a, u, v = np.array([[5, 1], [2, 7]]), np.array([1, 2]), np.array([3, -4])
    text = NUMPY + "u = np.array([1, 2]); v = np.array([3, -4]); w = [1, 2];\n"
    for expression, value in {
        "np.array([u, 2*v])": np.array([u, 2 * v]),
        "np.array([w, A @ v])": np.array([u, a @ v]),
        "np.array([u @ A, u*v + 1])": np.array([u @ a, u * v + 1]),
        "[v**2, u.T]": np.array([v**2, u]),
        "A - u @ v.T": a - u @ v.T,
        "(u.T @ A @ np.ones(2))*A": (u @ a).sum() * a,
    }.items():
        assert entries(text + expression) == value.astype(str).tolist()


@pytest.mark.parametrize(
    "text",
    [
        "p = {5, 1}; q = {2, 7}; m = {p, q}; Det[m]",
        "p = [5, 1]; q = [2, 7]; m = matrix(QQ, [p, q]); m.det()",
        "using LinearAlgebra\np = [5, 2]; q = [1, 7]; m = [p q]; det(m)",
        "k = 10/2; np.array([[k, 1.0], [2, 7]], dtype=int)",
        "m = {{5, 2}, {1, 7}}; Transpose(m)",
    ],
)
def test_vectors_make_the_matrix_of_their_system(text):
    assert entries(text) == ENTRIES


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("np.array([[1.5, 2]], dtype=np.int32)", "dtype changes"),
        ("k = 0.5; np.array([[k, 2]], dtype='int')", "dtype changes"),
        ("np.array([[1, 2]], dtype=bool)", "dtype changes"),
        ("np.array([[-1, 2]], dtype=np.uint8)", "dtype changes"),
        (NUMPY + "np.array([A, A])", "list of matrices"),
        (NUMPY + "np.array([[1], [2]]) + np.array([1, 2])", "one dimension"),
        ("[[5, 2] [1, 7]]", "columns in Julia"),
        ("{{5, 2}, {1, 7}} // N", "Mathematica's // N"),
        (START + "A.*A", "write out the entries"),
        ("A = gf([1 2; 0 3], 2)", "--field"),
        ("tf(1, [1 2], 'OutputDelay', 1)", "option OutputDelay"),
    ],
)
def test_what_would_be_misread_is_refused(text, cause):
    with pytest.raises(qtri.InputError, match=cause):
        qtri.loads(text)


def test_notes_quote_the_text_as_typed():
    (note,) = qtri.loads(START + "eig(A); title('50% (of A'); disp('b')").notes
    assert "'title('50% (of A')', 'disp('b')'" in note


def test_a_text_in_place_of_a_path_gets_a_hint():
    with pytest.raises(qtri.InputError, match="loads"):
        qtri.analyze("[x 2; 0 x]")


def test_as_may_choose_what_the_closing_call_does_not():
    text = LOOPS + "F = feedback(G, 1)\nbode(F)"
    assert entries(text, as_="G") == [["1/(s-4)"]]
    with pytest.raises(qtri.InputError, match="F cannot be computed"):
        qtri.loads(text, as_="F*G")


@pytest.mark.parametrize(
    ("text", "is_noted"),
    [(START + "eig(2*A)", True), (START + "R = 2*A; eig(R)", True), ("m = [3]; eig(m)", False)],
)
def test_a_note_says_where_as_leaves_the_question_aside(text, is_noted):
    assert ("--as does not use" in " ".join(qtri.loads(text, as_="x*I - A").notes)) == is_noted


def test_a_name_that_ends_in_a_point_gets_an_error():
    with pytest.raises(qtri.InputError, match="do not tell"):
        qtri.loads("v = [1; 2]\nA.= eye(2)")
