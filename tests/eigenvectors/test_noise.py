"""A rounded change of basis has 0 where the true one has, and keeps its small entries."""

from fractions import Fraction

import pytest
import sympy

import qtri_cli as qtri
from tests.support.command import qtri as run


def sizes(matrix, field="RR"):
    result = qtri.jordan(matrix, field=field, maps=True)
    assert qtri.check(result)
    return [abs(sympy.sympify(entry)) for row in result["maps"]["right"] for entry in row]


@pytest.mark.parametrize("field", ["RR", "CC"])
@pytest.mark.parametrize(
    "matrix",
    [
        [[2, 1, 0, 0], [1, 1, 0, 0], [1, 0, 2, 1], [0, 1, 1, 1]],
        [[1, -1, 0, 0], [1, 0, 0, 0], [0, 1, 1, -1], [-1, 1, 1, 0]],
        [[1, -2, 0, 0], [1, 1, 0, 0], [1, 0, 1, -2], [0, 1, 1, 1]],
        [[1, -2, 0, 0], [1, 1, 0, 0], [0, 0, 3, -7], [0, 0, 1, 3]],
    ],
)
def test_no_entry_is_noise(matrix, field):
    assert min(filter(None, sizes(matrix, field))) > 1e-3


def test_a_small_entry_is_kept():
    small = Fraction(1, 10**40)
    found = sizes([[2, 1, 0, 0], [1, 1, 0, 0], [small, 0, 2, 1], [0, small, 1, 1]])
    assert sum(map(bool, found)) == 8
    assert max(found) / min(filter(None, found)) > 1e39


def test_no_entry_of_a_large_basis_is_noise():
    """The blocks have eigenvectors (1, y) with y imaginary, so half the real parts are 0."""
    matrix = [[0] * 26 for _ in range(26)]
    for k in range(0, 26, 2):
        matrix[k][k] = matrix[k + 1][k + 1] = k + 1
        matrix[k][k + 1], matrix[k + 1][k] = -(k * k + 2), 1
    assert sum(map(bool, sizes(matrix))) == 26


def test_a_page_says_what_its_checks_and_fractions_mean():
    options = ("--maps", "--field", "QQ(sqrt(5))", "-f", "table")
    page = run("jordan", *options, stdin="[2 1; 1 1]").text
    assert "(1/2) sqrt(5) + 3/2" in page
    assert "P is the input and Q is xI - J, and M is N" in page
