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
        "(x*eye(2) - A).det().factor()",
        "f = sqrt(eig(A))/(2*pi)\nplot(f); plt.show()",
        "N[Eigenvalues[A]]",
        "with(linalg): W:=evalm(inverse(A)&*A); solve(det(W-r^2*diag(1,1))=0,r);",
        "A.rank() == 2",
        "{s, j} = JordanDecomposition[A]",
        "A // Eigenvalues",
        "eig(A)\nA",
        "print(A)\nimport\xa0sys",
        "A.adjugate().det()",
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
