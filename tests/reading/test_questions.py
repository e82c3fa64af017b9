"""The questions that end a pasted session are passed over, and a change to its matrix never is."""

import pytest

import qtri_cli as qtri

START, ENTRIES = "A = [1 2; 3 4]\n", [["1", "2"], ["3", "4"]]


@pytest.mark.parametrize(
    "ending",
    [
        "eig(A)",
        "[V, D] = eig(A); disp(D)\nA*V - V*D",
        "w, v = np.linalg.eig(A)\nimport sys\nprint(w)\nprint('w =', w[0], file=sys.stdout)",
        "A.weak_popov_form(ordered=True)",
        "P, J = A.jordan_form()\nJ",
        "svd(A'*A)",
        "jordan(sym(A))",
        "D = eig(A); fprintf('1) %f\\n', D) % a comment",
        'import numpy as np; print("det = %g" % np.linalg.det(A))',
        "X = inv(A)\nprint(X)",
        "w = eig(A); f = abs(w); z = -real(w)/f",
        "f = sqrt(eig(A))/(2*pi)\nplot(f); plt.show()",
        "N[Eigenvalues[A]]",
        "A.rank() == 2",
        "{s, j} = JordanDecomposition[A]",
        "A // Eigenvalues",
        "eig(A)\nA",
        "print(A)\nimport\xa0sys",
        "A.adjugate().trace()",
    ],
)
def test_closing_questions_get_one_note(ending):
    loaded = qtri.loads(START + ending)
    assert loaded["entries"] == ENTRIES
    (note,) = loaded.notes
    assert "passed over, from line 2" in note


def test_printed_answers_go_with_their_questions():
    for session in (
        ">> A = [1 2; 3 4];\n>> eig(A)\nans =\n  -0.3723\n   5.3723\n",
        "sage: A = matrix([[1, 2], [3, 4]])\nsage: A.charpoly()\nx^2 - 5*x - 2\n",
        ">>> A = np.array([[1, 2], [3, 4]])\n>>> w = eigvals(A)\n>>> print(w)\n[-0.37 5.37]",
    ):
        assert qtri.loads(session)["entries"] == ENTRIES


@pytest.mark.parametrize("options", [{}, {"as_": "x*I - A"}])
@pytest.mark.parametrize("after", ["", "\neig(A)"])
@pytest.mark.parametrize(
    "change",
    [
        "A[0,0] = 5",
        "A(1, 1) = max(eig(A))",
        "A *= 2",
        "A += inv(A)",
        "A = inv(A)",
        "A, B = balance(A)",
        "A.swap_rows(0,1)",
        "A.row_swap(0, 1)",
        "A.echelonize()",
        "np.fill_diagonal(A, 0)",
        "np.negative(A, out=A)",
        "F = lu!(A)",
        "SwapRows(~A, 1, 2)",
        "RowOperation(A, 1, 2, inplace=true)",
        "for i in range(2): A[i, i] = 0",
    ],
)
def test_a_change_is_refused(change, after, options):
    with pytest.raises(qtri.InputError):
        qtri.loads(START + change + after, **options)


def test_what_qtri_can_follow_still_counts():
    assert qtri.loads(START + "A = A'\neig(A)")["entries"] == [["1", "3"], ["2", "4"]]
    for ending in ("x(A + A)/2", "P = lambda(A + A)/2", "P = x*transpose(A')\ndet(P)"):
        assert qtri.loads(START + ending)["grade"] == 1
    with pytest.raises(qtri.InputError):  # it was meant as the matrix, so A is no substitute
        qtri.loads(START + "P = x*A + kron(A, 1)")


MODEL = "M = eye(2); K = [2 -1; -1 2]\n"


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (MODEL + "C = 0.2*sqrtm(K)", "line 2: C .* part of the model: unknown function 'sqrtm'"),
        (MODEL + "damping = f(M, K)\npolyeig(K, damping, M)", "damping .* line 3 uses it"),
        (MODEL + "det(K); det(0.1*K)", r"several matrices \(K, 0.1\*K\)"),
        ("A0 = [1]; A1 = [2]; A2 = kron(A0, A1)", "A2 .* part of the model"),
        (MODEL + "w = eig(K, M); a = w(1)/9; C = a*M", "C .* part of the model"),
        (MODEL + "w = eig(K, M); R = w(1)*M; polyeig(K, R, M)", "R .* line 2 uses it"),
        (START + "[V, D] = eig(A); X = V*D*inv(V); jordan(X)", "X .* line 2 uses it"),
        (START + "E = expm(A)", "E .* part of the model"),
        (START + "X = kron(A, A)\njordan(X)", "line 2: X .* unknown function 'kron'"),
        (START + "X = A.inv()\nprint(X.eigenvals())", "X .* unknown function 'A.inv'"),
        (START + "[F, G] = c2d(A, A, 0.1)\neig(F)", "F .* unknown function 'c2d'"),
        (START + "eig(inv(A))", "line 2: unknown function 'inv'"),
        (START + "eig(A); eig(A*A)", "several matrices"),
        ("G = tf(1, [1 -1]); T = feedback(3*G, 1); pole(T)", "T .* unknown function 'feedback'"),
    ],
)
def test_what_may_be_the_answer_is_not_passed_over(text, cause):
    with pytest.raises(qtri.InputError, match=cause):
        qtri.loads(text)


@pytest.mark.parametrize(
    ("ending", "subject", "entries"),
    [
        ("eig(A'*A)", "A'*A", [[10, 14], [14, 20]]),
        ("w = np.linalg.eigvals(A.T)\nprint(w)", "A.T", [[1, 3], [2, 4]]),
        ("(x*eye(2) - A).det().factor()", "x*eye(2) - A", [["x - 1", -2], [-3, "x - 4"]]),
        ("2*A // Eigenvalues", "2*A", [[2, 4], [6, 8]]),
        ("B = A^2 + A\njordan(B)", "B", [[8, 12], [18, 26]]),
        ("B = [0; 1]; C = [1 0]; K = [1 2]; eig(A - B*K)", "A - B*K", [[1, 2], [2, 2]]),
    ],
)
def test_the_matrix_that_is_asked_about_is_the_input(ending, subject, entries):
    loaded = qtri.loads(START + ending)
    assert loaded["entries"] == [list(map(str, row)) for row in entries]
    assert f"the answer is for {subject}, which line" in " ".join(loaded.notes)
    assert qtri.loads(START + ending, as_="A")["entries"] == ENTRIES


@pytest.mark.parametrize(
    ("text", "note"),
    [
        (START + "svd(A'*A)", "the answer is for A, and for nothing"),
        (MODEL + "eig(inv(M)*K)", "asks about inv(M)*K, but the answer is for the model"),
        (MODEL + "W := evalm(inverse(M)&*K); det(W - r^2*diag(1,1));", "read as x^2*M + K"),
        ("[1 2; 3 4]\neig(ans)", "passed over"),
        (MODEL + "[V, D] = eig(K, M)", "read as x^2*M + K"),
        (START + "B = [0; 1]; C = [1 0]; det(ctrb(A, B))", "the answer is for the system"),
    ],
)
def test_a_note_says_what_was_answered_instead(text, note):
    assert note in " ".join(qtri.loads(text).notes)


def test_a_computed_matrix_is_the_first_suggestion():
    with pytest.raises(qtri.InputError, match="such as\n    --as 'B'"):
        qtri.loads(START + "B = A^2 + A")


@pytest.mark.parametrize(
    "ending",
    [
        "t = linspace(0, 10, 100);\nstep(sys, t)",
        "t = 0:0.1:10;\nu = sin(t);\nlsim(sys, u, t)",
        "t = [0:0.1:10]';\n[y, t] = step(sys, t);\nfigure; plot(t, y); grid on; hold on",
        "Co = ctrb(A, B);\nrank(Co)",
    ],
)
def test_a_simulation_of_the_plant_is_passed_over(ending):
    plant = "A = [0 1; -2 -1]; B = [0; 1]; C = [1 0]; D = 0;\nsys = ss(A, B, C, D);\n"
    pasted = qtri.loads(plant + ending)
    assert qtri.system(pasted) == qtri.system(qtri.loads(plant))
    assert any("passed over, from line 3" in note for note in pasted.notes)


def test_a_name_of_a_plant_counts_only_beside_the_others():
    assert qtri.loads(START + "B = inv(A)")["entries"] == [["1", "2"], ["3", "4"]]
    with pytest.raises(qtri.InputError, match=r"D .* part of the model"):
        qtri.loads(START + "B = [0; 1]; C = [1 0]; D = norm(A)")
