"""Both methods, judged by PARI's Smith form of each result and of its reversal."""

import pytest

import qtri_cli as qtri
from tests.support import oracle
from tests.support.command import SAMPLES
from tests.support.generate import random_data
from tests.support.kinds import BINARY, PRIME_KINDS, RATIONAL, TERNARY

each_prime_field = pytest.mark.parametrize("kind", PRIME_KINDS, ids=lambda kind: kind.name[:8])


def off_diagonal_degree(result, kind):
    owner = [b for b, size in enumerate(result["blocks"]) for _ in range(size)]
    degrees = [
        oracle.degree(oracle.value(entry, kind))
        for i, row in enumerate(result["entries"])
        for j, entry in enumerate(row)
        if owner[i] != owner[j]
    ]
    return max(degrees, default=-1)


def has_no_spare_element(data, kind):
    listed = {entry["polynomial"] for entry in data["irreducibles"]}
    small = kind in (BINARY, TERNARY)
    return small and any(data["infinity"]) and listed >= set(kind.irreducibles[1])


@pytest.mark.thinned(3)
@each_prime_field
@pytest.mark.parametrize("method", ["smallest", "paper"])
def test_random_data(kind, method):
    for seed in range(120):
        data = random_data(kind, seed, size=1 + seed % 6)
        if method == "paper" and has_no_spare_element(data, kind):
            with pytest.raises(qtri.InputError, match="default method"):
                qtri.realize(data, method=method)
            continue
        result = qtri.realize(data, method=method, verify=False)
        assert oracle.realizes(result, data, kind), seed
        primes = [oracle.value(entry["polynomial"], kind) for entry in data["irreducibles"]]
        assert max(result["blocks"]) <= max([1, *map(oracle.degree, primes)])
        if not any(data["infinity"]):
            assert off_diagonal_degree(result, kind) < data["grade"]


def test_every_element_and_infinity_an_eigenvalue():
    every = (random_data(BINARY, seed, 4, 4, infinity=True) for seed in range(60))
    hard = [data for data in every if has_no_spare_element(data, BINARY)]
    assert len(hard) > 5
    assert all(oracle.realizes(qtri.realize(data), data, BINARY) for data in hard)


@pytest.mark.parametrize(
    ("data", "entries", "degree"),
    [
        ({"size": 2, "grade": 0}, [["1", "0"], ["0", "1"]], 0),
        ({"elementary_divisors": ["(x - 1)^2", "x"]}, [["x^3 - 2*x^2 + x"]], 3),
        ({"size": 1, "infinity": [3]}, [["1"]], 0),
        ({"degree": 1, "infinity": [2], "invariant_polynomials": ["2*x - 1"]}, [["2*x - 1"]], 1),
    ],
)
def test_size_one_grade_zero_and_grade_above_degree(data, entries, degree):
    result = qtri.realize(data)
    assert (result["entries"], result["degree"]) == (entries, degree)


def test_integer_data_gives_integer_entries():
    for seed in range(30):
        result = qtri.realize(random_data(RATIONAL, seed, size=6))
        assert not any("/" in entry for row in result["entries"] for entry in row)


@pytest.mark.parametrize("method", ["smallest", "paper"])
def test_each_explained_matrix_has_the_finite_structure(method):
    result = qtri.realize(SAMPLES / "paper-3-2.toml", method=method, explain=True)
    wanted = oracle.stated_structure(result["spectral_data"], BINARY)[0]
    matrices = [stage["entries"] for stage in result["explanation"] if "entries" in stage]
    assert len(matrices) >= 3
    assert all(oracle.smith(oracle.matrix(rows, BINARY), BINARY) == wanted for rows in matrices)


def test_the_oracle_rejects_wrong_answers():
    data = {"size": 2, "grade": 1, "irreducibles": [{"polynomial": "x", "multiplicities": [2]}]}
    assert oracle.realizes({"entries": [["x", "1"], ["0", "x"]], "blocks": [1, 1]}, data)
    assert not oracle.realizes({"entries": [["x", "0"], ["0", "x"]], "blocks": [1, 1]}, data)
    assert not oracle.realizes({"entries": [["x", "0"], ["1", "x"]], "blocks": [1, 1]}, data)
    data = {"size": 2, "grade": 1, "irreducibles": [], "infinity": [2]}
    assert oracle.realizes({"entries": [["1", "x"], ["0", "1"]]}, data)
    assert not oracle.realizes({"entries": [["1", "0"], ["0", "1"]]}, data)
