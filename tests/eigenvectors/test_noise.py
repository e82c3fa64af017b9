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


@pytest.mark.parametrize(("digits", "decades"), [(30, 25), (30, 28), (8, 12), (16, 14)])
def test_a_faint_entry_has_its_digits(digits, decades):
    """The eigenvalues are 1 + s ± ib, and the eigenvectors (1, (s ∓ ib) / 2)."""
    s = Fraction(1, 3 * 10**decades)
    result = qtri.jordan([[1 + 2 * s, -2], [1, 1]], field="RR", maps=True, digits=digits)
    assert qtri.check(result)
    assert abs(Fraction(result["maps"]["right"][1][1]) / (s / 2) - 1) < 1e-14
    assert f"1.66667e-{decades + 1}" in str(result)


def test_a_zero_stays_beside_a_faint_entry():
    matrix = [[1, -2, Fraction(1, 14 * 10**21), 0], [1, 1, 0, 0], [0, 0, 1, -2], [0, 0, 1, 1]]
    assert min(filter(None, sizes(matrix))) > 1e-24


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
