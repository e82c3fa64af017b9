"""What rounding to doubles may have done: parted two eigenvalues, or turned a side."""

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


def table(*coefficients, function=qtri.analyze):
    result = function(list(coefficients), field="RR")
    return " ".join(result.render("table").split()), " ".join(result.notes)


@pytest.mark.parametrize("function", [qtri.analyze, qtri.triangularize])
@pytest.mark.parametrize("damping", [ZERO, FREE / 300])
def test_a_split_rigid_body_mode_could_turn(function, damping):
    for text in table(2 / 3 * FREE, damping, IDENTITY, function=function):
        assert "could take 2 eigenvalues to another side of the imaginary axis" in text
        assert "another side of the unit circle" not in text


def test_a_steady_state_could_cross_the_circle():
    for text in table(2 / 9 * FREE - IDENTITY, IDENTITY, function=qtri.jordan):
        assert "could take 1 eigenvalue to another side of the unit circle" in text


@pytest.mark.parametrize("size", [4, 30])
@pytest.mark.parametrize("kind", ["undamped", "gyroscopic", "barely damped"])
def test_no_side_of_a_sound_structure_turns(kind, size):
    first, second = np.random.default_rng(size).normal(size=(2, size, size))
    stiffness = first + first.T + 3 * size * np.eye(size)
    middle = {"undamped": 0 * first, "gyroscopic": second - second.T}.get(kind, 1e-19 * stiffness)
    page, said = table(stiffness, middle, np.eye(size))
    assert "would take no eigenvalue to another side" in page
    assert ("assumes that the change keeps it" in page) == (kind != "barely damped")
    assert "last digit" not in said


def test_twin_frequencies_stay_on_the_axis():
    ring = 3 * np.eye(3) - np.ones((3, 3))
    basis = np.linalg.qr(np.random.default_rng(0).normal(size=(3, 3)))[0]
    stiffness = basis @ (ring + IDENTITY / 3) @ basis.T
    page, said = table(stiffness + stiffness.T, ZERO, IDENTITY)
    assert "all that parts" in said
    assert "would take no eigenvalue to another side" in page


def test_typed_numbers_carry_no_error():
    page, said = table(0.5 * FREE + 1e-4 * IDENTITY, ZERO, IDENTITY)
    assert "last digit" not in page + said


def test_a_number_next_to_a_short_one_was_not_typed():
    assert "from infinity" in notes(np.eye(2), np.array([[0.1 * 3, 0.1], [0.6, 0.2]]))
