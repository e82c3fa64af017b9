"""Which route a large model takes, what the user is told, and that its results are checked."""

import numpy as np
import pytest

import qtri_cli as qtri
from qtri_cli.analysis import enclosing
from qtri_cli.model import limits
from qtri_cli.numerics.discs import search
from qtri_cli.verification import claims, routes

SIZE = 30
CHAIN = 2 * np.eye(SIZE, dtype=int) - np.eye(SIZE, k=1, dtype=int) - np.eye(SIZE, k=-1, dtype=int)


def model(damping, stiffness=CHAIN):
    return {"field": "RR", "coefficients": [stiffness, damping, np.eye(SIZE, dtype=int)]}


DAMPED = model(np.diag(range(1, SIZE + 1)))
# A damper that feels only the symmetric modes leaves the others on the axis.
ENDS = np.array([1] + [0] * (SIZE - 2) + [1])
HALF_DAMPED = model(np.outer(ENDS, ENDS))


@pytest.fixture
def no_exact_route(monkeypatch):
    audited = claims.audited_data

    def refusing(matrix, known):
        assert matrix.accuracy is not None, "the exact route was taken"
        return audited(matrix, known)

    monkeypatch.setattr(claims, "audited_data", refusing)


@pytest.fixture
def slow_exact_route(monkeypatch):
    monkeypatch.setattr(routes, "_exact_seconds", lambda _: 400)


def by_the_exact_route(function, *arguments):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(routes, "LEAST_SIZE", 10**9)
        return function(*arguments)


@pytest.mark.parametrize("function", [qtri.analyze, qtri.triangularize, qtri.plan, qtri.scramble])
def test_both_routes_write_the_same(function):
    assert dict(function(DAMPED)) == dict(by_the_exact_route(function, DAMPED))


def test_a_result_is_made_and_checked_by_discs(no_exact_route):
    result = qtri.triangularize(DAMPED)
    assert qtri.check(dict(result), against=DAMPED)
    assert qtri.check(DAMPED)
    other = model(np.diag(range(1, SIZE + 1)), CHAIN + np.diag([1e-15] + [0] * (SIZE - 1)))
    assert not qtri.check(dict(result), against=other)


def test_a_real_jordan_form_by_discs(no_exact_route):
    matrix = np.random.default_rng(0).integers(-9, 9, (60, 60))
    assert set(qtri.jordan(matrix, field="RR")["blocks"]) == {1, 2}


def test_two_exact_matrices_are_still_compared_exactly():
    nearly = {"field": "RR", "K": CHAIN, "C": DAMPED["coefficients"][1]}
    other = qtri.load(nearly, as_="x^2*I + x*C + K + I/10^60")
    assert not qtri.check(qtri.load(DAMPED), against=other)


def test_multiple_eigenvalues_go_on_to_the_exact_route_with_a_warning(slow_exact_route):
    ring = CHAIN - np.eye(SIZE, k=SIZE - 1, dtype=int) - np.eye(SIZE, k=1 - SIZE, dtype=int)
    data = qtri.analyze(model(np.eye(SIZE, dtype=int), ring))
    assert [1, 1] in [item["multiplicities"] for item in data["eigenvalues"]]
    assert any("seems to be multiple" in note and "7 minutes" in note for note in data.notes)


def on_the_axis(data):
    return sum(item["real"] == "0" for item in data["eigenvalues"])


def test_an_open_side_is_decided_where_that_is_quick():
    assert on_the_axis(qtri.analyze(HALF_DAMPED)) == SIZE


def test_an_open_side_stays_undecided_until_the_user_insists(slow_exact_route):
    data = qtri.analyze(HALF_DAMPED)
    assert any("30 eigenvalues" in note and "--decide-sides" in note for note in data.notes)
    assert sum(item["real"].startswith("0e-") for item in data["eigenvalues"]) == SIZE
    assert qtri.check(dict(data), against=HALF_DAMPED)
    assert on_the_axis(qtri.analyze(HALF_DAMPED, decide_sides=True)) == SIZE


def test_a_model_too_large_for_the_memory_is_refused_first(monkeypatch):
    monkeypatch.setattr(limits, "_memory", lambda: 10**5)
    monkeypatch.setattr(enclosing, "block_determinant", None)
    with pytest.raises(qtri.InputError, match="60 eigenvalues needs about"):
        qtri.analyze(DAMPED)


@pytest.mark.parametrize("spoiled", [0, 17, 40])
def test_a_fault_after_the_proof_is_caught(monkeypatch, spoiled):
    eigenvalues = search.Enclosed.eigenvalues

    def one_percent_off(self):
        found = list(eigenvalues(self))
        real = [k for k, e in enumerate(found) if e.centre[1] == 0]
        k = real[spoiled % len(real)]
        found[k] = found[k]._replace(centre=(found[k].centre[0] * 101 / 100, found[k].centre[1]))
        return found

    monkeypatch.setattr(search.Enclosed, "eigenvalues", one_percent_off)
    with pytest.raises(qtri.QtriError, match="is not the product over the eigenvalues"):
        qtri.analyze(DAMPED)
