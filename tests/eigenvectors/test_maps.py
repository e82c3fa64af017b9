"""P N = M Q, judged by PARI; and an engineer's way from the result back to the model."""

import json

import numpy as np
import pytest
from scipy.integrate import solve_ivp
from scipy.io import loadmat, savemat
from scipy.linalg import expm

import qtri_cli as qtri
from tests.support import witnesses
from tests.support.command import SAMPLES
from tests.support.command import qtri as command
from tests.support.generate import random_data, random_matrix
from tests.support.kinds import BINARY, RATIONAL, TERNARY


@pytest.mark.parametrize("seed", range(3))
def test_every_kind_of_field(kind, seed):
    matrix = qtri.scramble(random_data(kind, seed, size=3, grade=2), seed=seed)
    assert witnesses.are_maps(qtri.triangularize(matrix, maps=True), kind)


@pytest.mark.parametrize("kind", [RATIONAL, BINARY, TERNARY], ids=lambda kind: kind.name)
def test_many_structures(kind):
    for seed in range(40):
        matrix = qtri.scramble(random_data(kind, seed), seed=seed, coupled=seed % 2)
        assert witnesses.are_maps(qtri.triangularize(matrix, maps=True), kind), seed


def test_the_papers_method():
    matrix = qtri.scramble(SAMPLES / "paper-4-8.toml")
    assert witnesses.are_maps(qtri.triangularize(matrix, maps=True, method="paper"), BINARY)


def test_the_right_map_is_as_short_as_minors():
    result = qtri.triangularize(random_matrix(RATIONAL, 0, (6, 6), 3), maps=True)
    assert witnesses.are_maps(result)
    longest = max(len(entry) for row in result["entries"] for entry in row)
    assert max(len(entry) for row in result["maps"]["right"] for entry in row) <= 2 * longest


@pytest.mark.thinned(3)
@pytest.mark.parametrize("field", ["RR", "CC"])
@pytest.mark.parametrize("digits", [2, 30, 60])
@pytest.mark.parametrize(
    "data",
    [
        {"elementary_divisors": ["x^6 - x - 1"]},
        {"elementary_divisors": ["(x^3 - 2)^2"]},
        {"elementary_divisors": ["x^2 - 2", "(x^2 - 2)^2"]},
        {"elementary_divisors": ["x^2 - 3", "x^2 - 3"], "infinity": [2]},
        {"elementary_divisors": ["x^3 - 2", "x^3 - 2 - 1e-40"]},
    ],
)
def test_rounded_maps(field, digits, data):
    matrix = qtri.scramble(data | {"size": 3}, coupled=True)
    result = qtri.triangularize(matrix, field=field, digits=digits, maps=True)
    source, right, left, target = witnesses.map_matrices(result)
    error = witnesses.size_of(source * right - left * target)
    stated = float(result["maps"]["residual"])
    assert error <= 1.001 * stated * witnesses.size_of(source) * witnesses.size_of(right)
    assert stated < 10 ** (3 - digits) and qtri.check(json.loads(result.render()), against=matrix)


def _times(maps, factor):
    for key in ("right", "left"):
        maps[key] = [[f"({factor})*({entry})" for entry in row] for row in maps[key]]


SPOILERS = {
    "maps: (product|residual)": lambda maps: maps["left"][0].__setitem__(0, "x + 17"),
    "maps: coprime": lambda maps: _times(maps, "0"),
    "maps: degree": lambda maps: _times(maps, "x^2 + 17"),
    "maps: source": lambda maps: maps["source"][0].__setitem__(0, "x + 17"),
    "maps: product": lambda maps: maps["right"].pop(),
}


@pytest.mark.parametrize("field", ["QQ", "RR"])
@pytest.mark.parametrize("claim", SPOILERS)
def test_spoiled_maps_are_rejected(field, claim):
    source = [["x^2 + 2*x", "x - 1"], ["3", "x^2 - 1"]]
    result = json.loads(qtri.triangularize(source, field=field, maps=True).render())
    SPOILERS[claim](result["maps"])
    failed = [check["name"] for check in qtri.check(result)["checks"] if not check["ok"]]
    assert set(failed) & {claim, *(["maps: product", "maps: residual"] if "|" in claim else [])}


def test_a_shared_null_vector_is_found():
    maps = {"source": [["x^2 - x"]], "right": [["x"]], "left": [["x"]]}
    result = {"grade": 2, "entries": [["x^2 - x"]], "maps": maps}
    assert not qtri.check(result)
    assert not witnesses.are_maps(
        result | {"spectral_data": {"irreducibles": [{"polynomial": "x"}]}}
    )
    assert qtri.check(result | {"maps": maps | {"right": [["x + 1"]], "left": [["x + 1"]]}})


def test_the_source_is_compared_with_the_other_file():
    result = qtri.triangularize(SAMPLES / "matrix.json", maps=True)
    assert qtri.check(result, against=SAMPLES / "matrix.json")
    assert qtri.check(result, against=qtri.analyze(SAMPLES / "matrix.json"))
    assert not qtri.check(result, against=qtri.scramble(SAMPLES / "matrix.json"))


def test_transforms_point_to_maps():
    large = random_matrix(BINARY, 0, (25, 25), 5, density=0.02)
    large["entries"] = [
        [f"x^5 + {e}" if i == j else "0" for j, e in enumerate(row)]
        for i, row in enumerate(large["entries"])
    ]
    assert "--maps" in command("triangularize", "--transforms", stdin=large).errors
    refusal = command("triangularize", SAMPLES / "springs.toml", "--transforms", status=2)
    assert "use --maps" in refusal.errors


def test_decoupling_a_damped_model(tmp_path):
    """Solve the scalar equations, map the solution back through N, and meet SciPy's."""
    mass = np.array([[2.0, 0.5, 0], [0.5, 1, 0], [0, 0, 1.5]])
    damping = np.array([[0.9, -0.3, 0], [-0.3, 0.4, -0.1], [0, -0.1, 7.0]])
    stiffness = np.array([[5.0, -2, 0], [-2, 3, -1], [0, -1, 1.25]])
    model, decoupled = tmp_path / "model.mat", tmp_path / "decoupled.mat"
    savemat(model, {"M": mass, "C": damping, "K": stiffness})
    command("triangularize", model, "--field", "RR", "--maps", "-o", decoupled)
    arrays = loadmat(decoupled)
    q0, q1, q2, n0, n1 = (arrays[name] for name in ("A0", "A1", "A2", "N0", "N1"))
    assert all(np.array_equal(q, np.diag(np.diag(q))) for q in (q0, q1, q2))
    k, c = np.diag(q0) / np.diag(q2), np.diag(q1) / np.diag(q2)
    # u = N0 v + N1 v', and so u' = N0 v' + N1 (-k v - c v').
    to_model = np.block([[n0, n1], [-n1 * k, n0 - n1 * c]])
    start = np.array([1.0, 0, -0.5, 0, 0.25, 0])
    v, speed = np.linalg.solve(to_model, start).reshape(2, 3)
    times = np.linspace(0, 10, 21)
    states = [
        np.array(
            [expm(t * np.array([[0, 1], [-k[i], -c[i]]])) @ [v[i], speed[i]] for i in range(3)]
        )
        for t in times
    ]
    ours = np.array([n0 @ state[:, 0] + n1 @ state[:, 1] for state in states])

    def motion(_, y):
        return [*y[3:], *np.linalg.solve(mass, -damping @ y[3:] - stiffness @ y[:3])]

    theirs = solve_ivp(motion, (0, 10), start, t_eval=times, rtol=1e-11, atol=1e-12).y[:3].T
    assert np.abs(ours - theirs).max() < 1e-8


def test_eigenvalues_twelve_decades_apart_in_one_block_with_few_digits():
    t = "((x - 1)/10^12)"
    matrix = [["-2e-50", f"4e-5*({t}^3 - {t})"], [f"-2e39*({t}^3 + {t} + 1)", f"4e84*{t}^3"]]
    found = qtri.triangularize(matrix, field="CC", digits=3, maps=True)
    assert qtri.check(found) and float(found["maps"]["residual"]) < 0.01
