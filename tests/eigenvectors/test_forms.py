"""The forms of Smith, Jordan, Weierstrass and Kronecker, judged by PARI and SymPy."""

import json
from random import Random

import pytest
import sympy

import qtri_cli as qtri
from tests.support import oracle, witnesses
from tests.support.command import SAMPLES, output
from tests.support.command import qtri as command
from tests.support.generate import random_data, random_singular_data


@pytest.mark.parametrize("seed", range(3))
def test_the_smith_form(kind, seed):
    data = (random_singular_data if seed else random_data)(kind, seed, 2, 2)
    matrix = qtri.scramble(data, singular=True)
    result = qtri.smith(matrix, transforms=True)
    assert witnesses.is_smith_form(result, matrix["entries"], kind)
    left, source, right = (oracle.matrix(rows, kind) for rows in result["transforms"].values())
    assert left * source * right == oracle.matrix(result["entries"], kind)
    assert qtri.check(json.loads(result.render()), against=matrix)


@pytest.mark.parametrize(
    "rows",
    [
        [["x", "1"], ["0", "x"]],
        [["x^2", "0"], ["0", "x"]],
        [["2", "0"], ["0", "x"]],
        [["0", "0"], ["0", "x"]],
    ],
)
def test_what_is_no_smith_form_is_rejected(rows):
    assert not qtri.check({"form": "smith", "entries": rows})


def test_a_smith_form_of_another_matrix_is_rejected():
    assert not qtri.check(qtri.smith([["x", "1"], ["0", "x"]]), against=[["x", "0"], ["0", "x"]])


def test_the_smith_form_is_never_rounded():
    assert qtri.smith([["x", "2"], ["1", "x"]], field="RR")["entries"][1][1] == "x^2 - 2"


@pytest.mark.parametrize("seed", range(4))
def test_pencils_over_every_field(kind, seed):
    matrix = qtri.scramble(random_data(kind, seed, size=4, grade=1), seed=seed)
    result = qtri.jordan(matrix, maps=True)
    data = result["spectral_data"]
    assert oracle.realizes(result, data, kind)
    assert len(result["blocks"]) == sum(
        map(bool, data["infinity"] + [k for e in data["irreducibles"] for k in e["multiplicities"]])
    )
    source, right, left, target = witnesses.map_matrices(result, kind)
    assert oracle.degree(right.matdet()) == oracle.degree(left.matdet()) == 0
    assert "x" not in str([result["maps"]["right"], result["maps"]["left"]])
    if result["exact"]:
        assert source * right == left * target
    else:
        assert float(result["maps"]["residual"]) < 1e-27


@pytest.mark.parametrize("seed", range(8))
def test_the_jordan_form_is_sympys(seed):
    random, x = Random(seed), sympy.Symbol("x")
    cells = [(random.randint(-1, 1), random.randint(1, 3)) for _ in range(3)]
    form = sympy.diag(*(sympy.Matrix.jordan_block(size, value) for value, size in cells))
    basis = sympy.Matrix(
        form.rows, form.rows, lambda i, j: int(i == j) or int(bool(i < j)) * random.randint(-2, 2)
    )
    basis *= basis.T
    matrix = basis * form * basis.inv()
    result = qtri.jordan(matrix, maps=True)
    ours, change = x * sympy.eye(form.rows) - result.to_sympy(), result.to_sympy("right")
    assert matrix * change == change * ours and change.det() != 0
    theirs = matrix.jordan_form(calc_transform=False)
    assert sorted(map(str, ours.get_diag_blocks())) == sorted(map(str, theirs.get_diag_blocks()))
    assert result["form"] == "jordan" and qtri.check(result, against=matrix)


def test_real_jordan_blocks_and_companion_blocks():
    data = {"size": 4, "grade": 1, "elementary_divisors": ["(x^2 - 2*x + 5)^2"]}
    assert qtri.jordan(data, field="RR")["entries"] == [
        ["x - 1", "-2", "-1", "0"],
        ["2", "x - 1", "0", "-1"],
        ["0", "0", "x - 1", "-2"],
        ["0", "0", "2", "x - 1"],
    ]
    assert qtri.jordan(data)["entries"] == [
        ["x", "-1", "0", "0"],
        ["5", "x - 2", "-1", "0"],
        ["0", "0", "x", "-1"],
        ["0", "0", "5", "x - 2"],
    ]


def test_an_irrational_imaginary_part_is_rounded():
    result = qtri.jordan([[0, 1], [-2, 0]], field="RR", digits=5, maps=True)
    assert result["entries"] == [["x", "-7071/5000"], ["7071/5000", "x"]]
    assert result["digits"] == 5 and float(result["maps"]["residual"]) < 1e-4
    assert qtri.check(json.loads(result.render()), against=[[0, 1], [-2, 0]])


@pytest.mark.parametrize("seed", range(1, 7))
def test_the_kronecker_form(kind, seed):
    data = random_singular_data(kind, seed, rank=seed % 4, grade=1)
    result = qtri.jordan(qtri.scramble(data, singular=True))
    assert result["form"] == "kronecker" and witnesses.has_block_shapes(result)
    assert witnesses.has_complete_data(result["entries"], result["spectral_data"], kind)
    assert qtri.check(result, against=data)


def test_a_false_form_is_rejected():
    result = output("jordan", "--maps", stdin="[x, 0, 0; 0, 1, x; 0, 0, 1]")
    assert result["form"] == "weierstrass"
    command("check", stdin=result)
    assert "form" in command("check", stdin=result | {"form": "jordan"}, status=1).errors
    assert not qtri.check({"form": "jordan", "entries": [["x", "2"], ["0", "x"]]})
    for key in ("right", "left"):  # still maps, but blind at infinity
        result["maps"][key] = [[row[0], "0", "0"] for row in result["maps"][key]]
    assert "change of basis" in command("check", stdin=result, status=1).errors


def test_a_higher_degree_is_refused():
    assert "use triangularize" in command("jordan", SAMPLES / "matrix.json", status=2).errors
    assert "--grade 1" in command("jordan", stdin="[1 2 3; 4 5 6]", status=2).errors
    assert output("jordan", "--grade", 1, stdin="[1 2 3; 4 5 6]")["form"] == "kronecker"


@pytest.mark.parametrize("places", [20, 60, 300])
def test_the_change_of_basis_of_a_badly_scaled_matrix_stays_invertible(places):
    found = qtri.jordan([["1", f"1e{places}"], [f"2e-{places}", "1"]], field="RR", maps=True)
    assert qtri.check(found)
    assert all(oracle.matrix(found["maps"][side]).matdet() != 0 for side in ("left", "right"))
