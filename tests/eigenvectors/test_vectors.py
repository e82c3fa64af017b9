"""Root vectors and null bases, judged by PARI; and that ``check`` rejects spoiled ones."""

import json
import re

import pytest

import qtri_cli as qtri
from qtri_cli.eigenvectors import resolvent
from tests.support import oracle, witnesses
from tests.support.generate import random_data, random_matrix, random_singular_data
from tests.support.kinds import BINARY, KINDS, RATIONAL, TERNARY
from tests.support.pages import table

CHAINS = {
    "shape": [4, 5],
    "grade": 2,
    "infinity": [2],
    "right_minimal_indices": [1, 1],
    "left_minimal_indices": [0],
    "elementary_divisors": ["x - 1", "x - 1"],
}


@pytest.mark.parametrize("seed", range(4))
def test_every_kind_of_field(kind, seed):
    data = (
        random_singular_data(kind, seed, rank=2, grade=2)
        if seed % 2
        else random_data(kind, seed, size=3, grade=2)
    )
    assert witnesses.are_vectors(
        qtri.analyze(qtri.scramble(data, singular=True), vectors=True), kind
    )


@pytest.mark.parametrize("kind", [RATIONAL, BINARY, TERNARY], ids=lambda kind: kind.name)
def test_many_structures(kind):
    for seed in range(25):
        for data in (random_data(kind, seed), random_singular_data(kind, seed, rank=seed % 4)):
            found = qtri.analyze(qtri.scramble(data, singular=True), vectors=True)
            assert witnesses.are_vectors(found, kind), data


@pytest.mark.parametrize("kind", [RATIONAL, BINARY], ids=lambda kind: kind.name)
@pytest.mark.parametrize("seed", range(4))
def test_long_primes_and_larger_sizes(kind, seed):
    matrix = random_matrix(kind, seed, (3, 3) if seed % 2 else (9, 9), 3 if seed % 2 else 1)
    assert witnesses.are_vectors(qtri.analyze(matrix, vectors=True), kind)


def test_a_jordan_chain_is_neat():
    found = qtri.analyze([["x - 3", "-1"], ["1", "x - 1"]], vectors=True)["vectors"]["finite"]
    assert [(root["polynomial"], root["order"]) for root in found] == [("x - 2", 2)]
    assert max(map(len, found[0]["vector"])) <= len("-x + 3")


@pytest.mark.parametrize("field", ["RR", "CC"])
@pytest.mark.parametrize(
    "divisors",
    [
        ["x^3 - 2", "x^3 - x - 1"],
        ["(x^3 - 2)^2"],
        ["x^2 - 2", "(x^2 - 2)^2"],
        ["x^2 + x + 1", "x^2 - 3", "x", "x"],
    ],
)
def test_rounded_vectors(field, divisors):
    matrix = qtri.scramble({"size": 3, "elementary_divisors": divisors})
    found = qtri.analyze(matrix, field=field, vectors=True)
    assert qtri.check(found) and float(found["vectors"]["residual"]) < 1e-27
    source = oracle.matrix(found["vectors"]["source"])
    orders = [(e["polynomial"], k) for e in found["irreducibles"] for k in e["multiplicities"] if k]
    assert [(root["polynomial"], root["order"]) for root in found["vectors"]["finite"]] == orders
    for root in found["vectors"]["finite"]:
        vector = oracle.matrix([root["vector"]]).mattranspose()
        rest = source * vector % oracle.value(root["polynomial"]) ** root["order"]
        assert witnesses.size_of(rest) < 1e-26 * witnesses.size_of(source)
        assert 0.1 < witnesses.size_of(vector) < 1000


@pytest.mark.parametrize("field", ["RR", "CC"])
@pytest.mark.parametrize("mass", ["1e-16", "1e-70", "1e70"])
def test_eigenvalues_far_from_1_keep_a_small_residual(field, mass):
    matrix = [[f"{mass}*x^3 + x^2 - 2", "x^2 + 1"], ["1", f"2*{mass}*x^3 + 7*x^2 + 3"]]
    found = json.loads(qtri.analyze(matrix, field=field, vectors=True).render())
    assert qtri.check(found) and float(found["vectors"]["residual"]) < 1e-27
    for root in found["vectors"]["finite"]:
        kept, root["vector"] = root["vector"], ["1", "1"]
        assert not qtri.check(found)
        root["vector"] = kept


@pytest.mark.parametrize("digits", [5, 30])
@pytest.mark.parametrize("places", [3, 20, 45])
@pytest.mark.parametrize("lopsided", [False, True])
def test_a_pair_near_the_real_axis_keeps_its_eigenvector(lopsided, places, digits):
    """Near the cube root of 2, the eigenvector is (1, i) or (1, gap i) to all orders."""
    gap = f"1/10^{places}"
    above, below = ("1", f"({gap})^2") if lopsided else (gap, gap)
    matrix = [["x^3 - 2", f"-{above}"], [below, "x^3 - 2"]]
    found = qtri.analyze(matrix, field="RR", digits=digits, vectors=True)
    expected = oracle.value(f"I*{gap if lopsided else 1}")
    for root in found["vectors"]["finite"]:
        vector = oracle.matrix([root["vector"]])
        for z in oracle.value(root["polynomial"]).polroots(precision=1000):
            first, second = (vector[0, j].subst("x", z) for j in range(2))
            error = min(abs(second - expected), abs(second + expected)) + abs(first - 1)
            assert error < 10.0 ** -max(digits - 1, 15)
    shown = re.findall(r"v ≈ \((.*)\)", table(found, 200, ("vectors",)))
    assert len(shown) == 3 and (lopsided or set(shown) <= {"1, i", "1, -i"})


@pytest.mark.parametrize("prime", ["x", "x^2 - 2", "x^2 + x + 1"])
def test_badly_scaled_vectors_of_one_eigenvalue_stay_independent(prime):
    divisors = [prime, prime, f"({prime})^2", "x^2 - 3"]
    data = {"size": 4, "elementary_divisors": divisors, "infinity": [2]}
    rows = qtri.scramble(data)["entries"]
    scaled = [[f"({p})*10^{90 * j}" for j, p in enumerate(row)] for row in rows]
    found = qtri.analyze(scaled, field="RR", vectors=True)
    assert qtri.check(found) and qtri.check(qtri.triangularize(scaled, field="RR", maps=True))
    for entry in found["irreducibles"]:
        own = [
            r["vector"]
            for r in found["vectors"]["finite"]
            if r["polynomial"] == entry["polynomial"]
        ]
        z = oracle.value(entry["polynomial"]).polroots(precision=300)[0]
        values = oracle.matrix(own).subst("x", z)
        assert abs((values * values.conj().mattranspose()).matdet()) > 0.5


@pytest.mark.parametrize(
    "matrix",
    [
        [["x", "1e-60", "0"], ["0", "x", "0"], ["0", "0", "x^2 - 2"]],  # a steep chain
        [["1e-60*(x^2 - 2)", "x^2 - 2", "0"], ["x^2 - 2", "0", "1e-60*x"]],  # near a null vector
    ],
)
def test_rounding_loses_no_eigenvector(matrix):
    assert qtri.check(qtri.analyze(matrix, field="RR", vectors=True))


def _double(vectors):
    vectors["finite"][1]["vector"] = vectors["finite"][0]["vector"]


def _raise_null_vector(vectors):
    vectors["right_null_basis"][0] = [f"x*({e})" for e in vectors["right_null_basis"][0]]


SPOILERS = {
    "an entry": lambda v: v["finite"][0]["vector"].__setitem__(0, "x + 17"),
    "zero": lambda v: v["finite"][0].update(vector=["0"] * 5),
    "twice the same": _double,
    "a null vector as a root vector": lambda v: v["finite"][0].update(
        vector=v["right_null_basis"][0]
    ),
    "missing": lambda v: v["finite"].pop(),
    "another prime": lambda v: v["finite"].append(v["finite"][0] | {"polynomial": "x + 5"}),
    "a huge order": lambda v: v["finite"][0].update(order=10**15),
    "a short chain": lambda v: v["infinite"][0].update(order=1),
    "at infinity": lambda v: v["infinite"][0]["vector"].__setitem__(0, "x + 17"),
    "a basis that is not minimal": _raise_null_vector,
    "a dependent basis": lambda v: v["right_null_basis"].__setitem__(0, v["right_null_basis"][1]),
    "no left null vector": lambda v: v["left_null_basis"][0].__setitem__(0, "17"),
    "the source": lambda v: v["source"][0].__setitem__(0, "x + 17"),
}


@pytest.mark.parametrize("name", SPOILERS)
def test_spoiled_vectors_are_rejected(name):
    found = json.loads(qtri.analyze(qtri.scramble(CHAINS, singular=True), vectors=True).render())
    assert qtri.check(found)
    SPOILERS[name](found["vectors"])
    assert not qtri.check(found)
    assert not witnesses.are_vectors(found)


@pytest.mark.parametrize("residual", [None, "1"])
def test_a_large_residual_excuses_nothing(residual):
    found = json.loads(qtri.analyze([["x", "2"], ["1", "x"]], field="RR", vectors=True).render())
    found["vectors"]["finite"][0]["vector"][1] += " + 1e-9"
    found["vectors"]["residual"] = residual or found["vectors"]["residual"]
    assert not qtri.check(found)


def test_the_source_is_compared_with_the_other_file():
    matrix = [["x", "1"], ["0", "x"]]
    found = qtri.analyze(matrix, vectors=True)
    assert qtri.check(found, against=matrix)
    assert not qtri.check(found, against=[["x", "2"], ["0", "x"]])


@pytest.mark.parametrize(
    "change", [{"real": "1.5"}, {"multiplicities": [2]}, {"imaginary": "1e-40"}]
)
def test_spoiled_eigenvalues_are_rejected(change):
    for made in (qtri.analyze, qtri.triangularize):
        found = json.loads(made([["x", "2"], ["1", "x"]], field="RR").render())
        assert qtri.check(found)
        found.get("spectral_data", found)["eigenvalues"][0] |= change
        assert not qtri.check(found)
        with pytest.raises(qtri.ImpossibleError, match="eigenvalues"):
            qtri.realize(found)


@pytest.mark.parametrize("kind", [RATIONAL, KINDS[8]], ids=lambda kind: kind.name)
@pytest.mark.parametrize("seed", range(6))
def test_vectors_lifted_from_many_primes(monkeypatch, kind, seed):
    lifted, own = [], resolvent._by_lifting
    monkeypatch.setattr(resolvent, "LIFTED_FROM", 1)
    monkeypatch.setattr(
        resolvent, "_by_lifting", lambda *given: lifted.append(own(*given)) or lifted[-1]
    )
    found = qtri.analyze(random_matrix(kind, seed, (3, 3), 2), vectors=True)
    assert witnesses.are_vectors(found, kind) and any(lifted)
