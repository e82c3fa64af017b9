"""Singular matrices made of known Kronecker blocks."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import qtri_cli as qtri
from tests.support import oracle
from tests.support.generate import mixed
from tests.support.kinds import KINDS, PRIME_KINDS

INDICES = st.lists(st.integers(0, 2), max_size=2).map(sorted)
SIZES = st.lists(st.integers(1, 2), max_size=2).map(sorted)


def bidiagonal(height, width, main, next_to):
    entries = {(i, i): main for i in range(min(height, width))}
    entries |= {(i, i + 1): next_to for i in range(min(height, width - 1))}
    entries |= {(j + 1, j): next_to for j in range(width) if height > width}
    return height, width, {(i, j): e for (i, j), e in entries.items() if height <= width or i >= j}


def direct_sum(blocks):
    rows = [["0"] * sum(b[1] for b in blocks) for _ in range(sum(b[0] for b in blocks))]
    top = left = 0
    for height, width, entries in blocks:
        for (i, j), entry in entries.items():
            rows[top + i][left + j] = entry
        top, left = top + height, left + width
    return rows


def assert_kronecker_blocks_are_recovered(kind, left, right, finite, infinite, power, seed):
    """Putting x^power for x multiplies every index by the power."""
    x = f"x^{power}"
    blocks = [bidiagonal(1, 1, f"{x} - 1", "")]
    blocks += [bidiagonal(k, k + 1, x, "1") for k in right]
    blocks += [bidiagonal(k + 1, k, x, "1") for k in left]
    blocks += [bidiagonal(k, k, x, "1") for k in finite]
    blocks += [bidiagonal(k, k, "1", x) for k in infinite]
    rows = mixed(direct_sum(blocks), kind, seed)
    found = qtri.analyze({"field": kind.name, "grade": power, "entries": rows})
    at_zero = [e["multiplicities"] for e in found["irreducibles"] if e["polynomial"] == "x"]
    assert found["rank"] == 1 + sum(left + right + finite + infinite)
    assert found.get("left_minimal_indices", []) == [power * k for k in left]
    assert found.get("right_minimal_indices", []) == [power * k for k in right]
    assert [m for m in found["infinity"] if m] == [power * k for k in infinite]
    assert [m for own in at_zero for m in own if m] == [power * k for k in finite]
    last = oracle.value(found["invariant_polynomials"][-1], kind)
    assert last == oracle.value(f"({x} - 1)*({x})^{max(finite, default=0)}", kind)


@pytest.mark.parametrize(
    "kinds", [PRIME_KINDS, pytest.param(KINDS, marks=pytest.mark.sweep)], ids=["prime", "all"]
)
def test_kronecker_blocks_are_recovered(kinds):
    powers, seeds = st.integers(1, 2), st.integers(0, 9)
    drawn = given(st.sampled_from(kinds), INDICES, INDICES, SIZES, SIZES, powers, seeds)
    settings(max_examples=25)(drawn(assert_kronecker_blocks_are_recovered))()


@pytest.mark.parametrize("shape", [(1, 1), (2, 3), (3, 1)])
def test_the_zero_matrix(kind, shape):
    zero = {"field": kind.name, "grade": 2, "entries": [[0] * shape[1]] * shape[0]}
    found = qtri.analyze(zero, transforms=True)
    assert (found["rank"], found["infinity"], found["invariant_polynomials"]) == (0, [], [])
    assert found["left_minimal_indices"] == [0] * shape[0]
    assert found["right_minimal_indices"] == [0] * shape[1]
    assert qtri.check(found, against=zero)


def test_minimal_indices_alone_tell_matrices_apart():
    first, second = ([["x^2", "1", "0"]], [["x^2", "x", "1"]])
    report = qtri.check(first, against=second)
    assert [c["name"] for c in report["checks"] if not c["ok"]] == [
        "against: right minimal indices"
    ]
