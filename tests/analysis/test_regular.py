"""Analysis by each of its methods, judged by PARI."""

import pytest

import qtri_cli as qtri
from tests.support import oracle
from tests.support.command import qtri as command
from tests.support.generate import mixed, random_data, random_matrix
from tests.support.kinds import PRIME_KINDS

each_prime_field = pytest.mark.parametrize("kind", PRIME_KINDS, ids=lambda kind: kind.name[:8])


@pytest.mark.thinned(3)
@each_prime_field
@pytest.mark.parametrize("density", [0.4, 1])
def test_random_matrices(kind, density):
    for seed in range(32):
        size, grade = 1 + seed % 8, seed // 8
        matrix = random_matrix(kind, seed, (size, size), grade, density)
        if oracle.matrix(matrix["entries"], kind).matdet() != 0:
            expected = oracle.structure(matrix["entries"], grade, kind)
            assert oracle.stated_structure(qtri.analyze(matrix), kind) == expected
            assert oracle.realizes(qtri.triangularize(matrix), qtri.analyze(matrix), kind)


@pytest.mark.thinned(3)
@each_prime_field
@pytest.mark.parametrize("size", [6, 8, 12, 20])
def test_repeated_primes_in_sparse_and_dense_matrices(kind, size):
    for seed in range(6):
        data = random_data(kind, seed, size=size, grade=1 + seed % 4)
        expected = oracle.stated_structure(data, kind)
        result = qtri.realize(data, verify=False)
        matrix = {"field": kind.name, "grade": data["grade"], "entries": result["entries"]}
        flipped = [list(column) for column in zip(*result["entries"], strict=True)]
        dense = qtri.scramble(matrix, seed=seed)["entries"]
        for rows in (result["entries"], flipped, dense):
            found = qtri.analyze(matrix | {"entries": rows})
            assert oracle.stated_structure(found, kind) == expected


@pytest.mark.thinned(3)
@each_prime_field
@pytest.mark.parametrize("size", [7, 10])
def test_a_dense_unimodular_matrix_is_regular(kind, size):
    """One row can be divided by 1/x more often than the grade, and still not be zero."""
    chain = [
        ["1" if i == j else "x" if j == i + 1 else "0" for j in range(size)] for i in range(size)
    ]
    for seed in range(8):
        found = qtri.analyze(qtri.scramble({"field": kind.name, "entries": chain}, seed=seed))
        assert (found["irreducibles"], found["infinity"]) == ([], [0] * (size - 1) + [size])


def test_rational_entries_over_a_field_with_a_modulus():
    matrix = {"field": "QQ[a]/(a^2 - 2)", "entries": [["x", "2"], ["1", "x"]]}
    assert {e["polynomial"] for e in qtri.analyze(matrix)["irreducibles"]} == {"x - a", "x + a"}


def test_a_grade_above_the_degree_adds_to_infinity(kind):
    rows = mixed([["x", "1"], ["0", "1"]], kind, 0)
    assert qtri.analyze({"field": kind.name, "grade": 3, "entries": rows})["infinity"] == [2, 3]


@pytest.mark.parametrize(
    ("text", "word"), [("[x, x; 1, 1]", "singular"), ("[x, 1]", "rectangular")]
)
def test_only_regular_input_is_triangularized_or_realized(text, word):
    assert word in command("triangularize", stdin=text, status=1).errors
    assert word in command("realize", stdin=command("analyze", stdin=text).text, status=1).errors


def test_an_irreducible_determinant_is_mentioned_with_the_way_out():
    notes = command("triangularize", stdin="[x, 1, 0; 0, x, 1; 2, 0, x]").errors
    assert "the determinant is irreducible over QQ" in notes
    assert "--field RR" in notes
