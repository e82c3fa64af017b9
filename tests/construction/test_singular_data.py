"""Singular and rectangular matrices from complete data, judged by PARI."""

import os

import pytest

import qtri_cli as qtri
from tests.support import oracle, witnesses
from tests.support.command import SAMPLES, output
from tests.support.command import qtri as command
from tests.support.generate import random_matrix, random_singular_data
from tests.support.kinds import BINARY, KINDS, RATIONAL, TERNARY

PENCIL = SAMPLES / "singular/pencil.json"
WIDE = {"shape": [2, 3], "grade": 2, "elementary_divisors": ["x - 1"], "right_minimal_indices": [3]}
MANY = 600 if os.environ.get("QTRI_TEST_ALL") else 60


def confirm(data, kind):
    result = qtri.realize(data, singular=True)
    assert witnesses.has_complete_data(result["entries"], data, kind), data
    assert witnesses.has_block_shapes(result), data
    assert "plan" not in result and "blocks" not in result


@pytest.mark.thinned(3)
@pytest.mark.parametrize("kind", [RATIONAL, BINARY, TERNARY, KINDS[5]], ids=lambda k: k.name)
def test_many_data_sets(kind):
    for seed in range(MANY):
        confirm(random_singular_data(kind, seed), kind)


def test_every_kind_of_field(kind):
    for seed in range(1, 6):
        confirm(random_singular_data(kind, seed, rank=2, grade=2), kind)


def test_the_judge_tells_minimal_indices_apart():
    data = {"shape": [2, 4], "rank": 2, "grade": 1, "irreducibles": []}
    rows = [["x", "1", "0", "0"], ["0", "0", "x", "1"]]
    assert witnesses.has_complete_data(rows, data | {"right_minimal_indices": [1, 1]})
    assert not witnesses.has_complete_data(rows, data | {"right_minimal_indices": [0, 2]})


@pytest.mark.parametrize("seed", range(12))
def test_larger_ranks_where_blocks_clash(seed):
    data = random_singular_data(TERNARY, seed, rank=12, grade=3 + seed % 4)
    result = qtri.realize(data, singular=True, verify=False)
    assert witnesses.has_block_shapes(result)
    assert qtri.check(result, against=data)


def test_a_matrix_keeps_all_its_data(kind):
    matrix = random_matrix(kind, 1, (2, 3), 2)
    result = qtri.triangularize(matrix, singular=True)
    assert witnesses.has_complete_data(matrix["entries"], result["spectral_data"], kind)
    assert witnesses.has_complete_data(result["entries"], result["spectral_data"], kind)


def test_transforms_of_a_singular_matrix():
    result = qtri.triangularize(PENCIL, singular=True, transforms=True)
    left, source, right = (
        oracle.matrix(result["transforms"][k]) for k in ("left", "source", "right")
    )
    assert left * source * right == oracle.matrix(result["entries"])
    assert oracle.degree(left.matdet()) == oracle.degree(right.matdet()) == 0


def test_rounded_eigenvalues():
    source = [["x^2 - 2", "x^3 - 2*x", "0"]]
    result = qtri.triangularize(source, field="RR", singular=True)
    assert result["exact"] is False and qtri.check(result, against=source)


def test_the_flag_changes_nothing_on_regular_input():
    for name in ("realize", "scramble"):
        plain = command(name, SAMPLES / "jordan.toml").text
        assert command(name, SAMPLES / "jordan.toml", "--singular").text == plain


@pytest.mark.thinned(3)
@pytest.mark.parametrize(
    ("name", "given"), [("realize", WIDE), ("scramble", WIDE), ("triangularize", "[x, 1]")]
)
def test_the_refusal_names_the_flag(name, given):
    assert "--singular" in command(name, stdin=given, status=1).errors
    command("check", stdin=output(name, "--singular", stdin=given))


@pytest.mark.parametrize(
    ("change", "cure"),
    [
        ({"right_minimal_indices": [2]}, "add factors of total degree 1"),
        ({"right_minimal_indices": [1, 2], "rank": 2}, "remove 1"),
        ({"shape": [3, 3], "rank": 2}, "expected 1 left minimal indices, found 0"),
    ],
)
def test_impossible_data_gets_a_cure(change, cure):
    assert cure in command("realize", "--singular", stdin=WIDE | change, status=1).errors


@pytest.mark.parametrize("shapes", [[[1, 2], [1, 2]], [[0, 3], [2, 0]], [[2, 2]]])
def test_false_block_shapes_are_rejected(shapes):
    result = output("realize", "--singular", stdin=WIDE) | {"block_shapes": shapes}
    assert "block shapes" in command("check", stdin=result, status=1).errors


def test_no_bound_is_claimed():
    command("realize", "--singular", "--max-block", 3, stdin=WIDE)
    command("realize", "--singular", "--max-block", 1, stdin=WIDE, status=3)
    command("realize", "--singular", "--method", "paper", stdin=WIDE, status=2)


def test_the_stages_multiply_to_the_result():
    data = random_singular_data(TERNARY, 4, rank=3, grade=3)
    data |= {"left_minimal_indices": [k for k in data["left_minimal_indices"] if k]}
    data["shape"][0] = 3 + len(data["left_minimal_indices"])
    result = qtri.realize(data, singular=True, explain=True)
    core, left, right = (oracle.matrix(s["entries"], TERNARY) for s in result["explanation"][1:])
    assert left * core * right == oracle.matrix(result["entries"], TERNARY)
