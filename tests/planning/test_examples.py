"""The examples of Anguas, Dopico, Hollister and Mackey, and the reasons given for them."""

import pytest

import qtri_cli as qtri
from tests.support.command import SAMPLES
from tests.support.command import qtri as command
from tests.support.generate import data_with_counts


@pytest.mark.parametrize("name", ["paper-3-2.toml", "paper-4-8.toml"])
def test_the_binary_examples(name):
    result = qtri.realize(SAMPLES / name, method="paper", explain=True)
    stacking = next(stage for stage in result["explanation"] if stage["title"] == "Stacking")
    assert stacking["vectors"] == [{"name": "degrees", "values": [12, 12, 11, 9, 8, 8]}]
    assert result["blocks"] == [2, 2, 2]
    plan = qtri.plan(SAMPLES / name)
    assert (sorted(plan["blocks"]), plan["minimal"]) == ([1, 1, 1, 1, 2], True)


def test_a_failed_majorization_shows_both_vectors():
    plan = qtri.plan(data_with_counts(5, 4, {4: [1, 1, 2], 2: [1], 1: [1, 1]}))
    assert "(1, 1, 0, 0, 0) do not majorize" in plan["reason"]
    assert "(2, 0, 0, 0, 0)" in plan["reason"]


@pytest.mark.parametrize(("degree", "grade"), [(5, 3), (3, 2), (7, 10), (4, 9)])
def test_one_irreducible_coprime_to_the_grade_forces_its_degree(degree, grade):
    plan = qtri.plan(data_with_counts(2 * degree, grade, {degree: [1, 2 * grade - 1]}))
    assert (plan["blocks"], plan["minimal"]) == ([degree, degree], True)
    assert f"{degree} divides m" in plan["reason"]


def test_the_samples_of_the_sharp_family_and_of_twice_the_grade():
    assert qtri.plan(SAMPLES / "paper-5-1.toml")["blocks"] == [5, 5]
    assert qtri.plan(SAMPLES / "paper-5-2.toml")["blocks"] == [2] * 6


@pytest.mark.parametrize(
    ("name", "test", "gap", "holds"),
    [
        ("paper-5-3.toml", "Proposition 5.7", [3, 3, 3, 3, 3, 1, 1, 1], True),
        ("paper-5-10.toml", "Proposition 5.11", [3, 3, 3, 3, 3, 1, 1, 0], True),
        ("paper-5-10-beyond.toml", "Proposition 5.11", [3, 3, 3, 3, 3, 1, 1, 0], False),
    ],
)
def test_the_triangularization_examples(name, test, gap, holds):
    plan = qtri.realize(SAMPLES / name, max_block=1)["plan"]
    assert plan["triangularizable"]
    assert test in plan["test"]["name"]
    assert (plan["test"]["gap"], plan["test"]["holds"]) == (gap, holds)


def test_the_tests_for_a_dividing_degree_and_for_infinity_are_named():
    plan = qtri.plan(data_with_counts(3, 6, {4: [0, 0, 4], 2: [0, 0, 1]}))
    assert "Corollary 5.9" in plan["reason"]
    assert plan["triangularizable"] is False
    plan = qtri.plan(data_with_counts(2, 3, {2: [1, 1]}) | {"infinity": [1, 1]})
    assert "Remark 5.12" in plan["reason"]


def test_max_block_is_met_or_refused_with_the_reason():
    command("realize", SAMPLES / "paper-5-1.toml", "--max-block", 5)
    refused = command("realize", SAMPLES / "paper-5-1.toml", "--max-block", 4, status=1)
    assert "5 divides m" in refused.errors
    assert refused.text == ""


@pytest.mark.parametrize(
    ("size", "grade", "divisors", "largest"),
    [
        (16, 3, ["x", "x-1", "x^7-2", "x^7-3", "x^7-5", "x^7-6", "x^7-7", "x^11-2"], 6),
        (7, 2, ["x^3-2", "x^5-2", "x^6-2"], 4),
    ],
)
def test_blocks_of_different_sizes_escape_a_joined_average(size, grade, divisors, largest):
    data = {"size": size, "grade": grade, "elementary_divisors": divisors}
    plan = qtri.plan(data, max_block=largest)
    assert (plan["largest_block"], plan["lower_bound"]) == (largest, largest)
