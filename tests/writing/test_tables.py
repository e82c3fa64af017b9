"""The terminal's format, at 80 columns."""

import pytest

from tests.support import hostile
from tests.support.command import REGULAR_SAMPLES, SAMPLES, holds_matrix, qtri
from tests.support.generate import random_data
from tests.support.kinds import RATIONAL


def table(*arguments, **settings):
    text = qtri(*arguments, "--format", "table", **settings).text
    assert max(map(len, text.splitlines())) <= 80
    assert "\x1b" not in text
    return text


@pytest.mark.parametrize("path", REGULAR_SAMPLES, ids=lambda path: path.name)
def test_every_sample_fits(path):
    command = "triangularize" if holds_matrix(path) else "realize"
    assert "all claims hold" in table(command, path, "--explain")


def test_block_rules_are_drawn_and_entries_factored():
    assert "┼" in table("realize", SAMPLES / "paper-3-2.toml")
    assert "(x - 1)^4" in table("realize", stdin={"elementary_divisors": ["(x - 1)^4"]})


def test_a_large_matrix_shows_its_pattern():
    assert "lie here" in table("realize", stdin=random_data(RATIONAL, 0, size=70, grade=4))


def test_a_plan_draws_its_stack():
    text = table("plan", SAMPLES / "paper-3-2.toml", "--method", "paper")
    assert "┄│ degree" in text
    assert sorted(map(int, text.splitlines()[-1].split())) == [8, 8, 9, 11, 12, 12]


def test_eigenvalues_are_numbers():
    assert "-1.414213562" in table("analyze", "--field", "RR", stdin="[x^2 - 2]")


def test_a_title_is_no_markup():
    assert "[bold]x[/bold]" in table("convert", stdin={"title": hostile.TITLE, "entries": [[1]]})


def test_a_stored_verdict_is_not_passed_off_as_a_new_one():
    assert "as stored" in table("convert", stdin=qtri("realize", SAMPLES / "jordan.toml").text)


def test_a_table_is_no_input():
    printed = table("realize", SAMPLES / "jordan.toml")
    assert "table for people" in qtri("check", stdin=printed, status=2).errors
