"""The note on eigenvalues that rounding to doubles may have parted."""

import numpy as np
import pytest

import qtri_cli as qtri

FREE = np.array([[1, -1, 0], [-1, 2, -1], [0, -1, 1]])
ZERO, IDENTITY = np.zeros((3, 3)), np.eye(3)


def notes(*coefficients, field="RR"):
    found = qtri.analyze(list(coefficients), field=field).notes
    return " ".join(note for note in found if "all that parts" in note)


@pytest.mark.parametrize("field", ["QQ", "RR", "CC"])
def test_a_free_structure_has_a_double_zero(field):
    assert "5.77e-9i and -5.77e-9i" in notes(2 / 3 * FREE, ZERO, IDENTITY, field=field)


def test_in_single_precision():
    assert notes(*(a.astype(np.float32) for a in (FREE / 3, ZERO, IDENTITY)))
    assert not notes(*(a.astype(np.float32) for a in (FREE / 3 + IDENTITY, ZERO, IDENTITY)))


def test_the_advice_gives_the_double_zero_back():
    result = qtri.analyze({"M": IDENTITY, "K": FREE}, as_="x^2*M + 2/3*K", field="RR")
    assert result["eigenvalues"][0] == {"real": "0", "imaginary": "0", "multiplicities": [2]}


def test_a_singular_mass_has_eigenvalues_at_infinity():
    assert "from infinity" in notes(IDENTITY, ZERO, 2 / 3 * FREE)


@pytest.mark.parametrize("chain", [1, 2, 3])
def test_a_hidden_jordan_form(chain):
    basis = np.random.default_rng(chain).normal(size=(4, 4))
    jordan = np.diag([1.0, 1, 1, 2]) + np.diag([chain > 1, chain > 2, 0], 1)
    assert notes(-basis @ jordan @ np.linalg.inv(basis), np.eye(4))


def test_no_alarm_where_eigenvalues_are_apart_however_close_or_badly_scaled():
    random = np.random.default_rng(0)
    for _ in range(20):
        scales = 10.0 ** random.integers(-8, 8, (4, 1))
        assert not notes(*(scales * random.normal(size=(4, 4)) for _ in range(3)))
    assert not notes(np.diag([1 / 3, 1 / 3 + 1e-11, 1e-20 / 3]), IDENTITY)
    assert not notes(0.7 * FREE + 1e-11 * IDENTITY, ZERO, IDENTITY)
