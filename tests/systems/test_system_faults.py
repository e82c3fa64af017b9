"""Each maker is broken in turn, and the verification must notice."""

import pytest

from qtri_cli import QtriError, check, system
from qtri_cli.analysis.systems import krylov, pencils, realizations
from qtri_cli.operations import systems

PLANT = {
    "A": [[0, 1, 0, 1], [1, 1, 0, 0], [0, 0, 2, 0], [0, 0, 0, 0]],
    "B": [[0], [1], [1], [0]],
    "C": [[1, 1, 0, 0]],
    "D": [[1]],
}
DESCRIPTOR = {"E": [[0, 1, 0], [0, 0, 0], [0, 0, 0]], "A": [[1, 0, 0], [0, 1, 0], [0, 0, 1]]}
DESCRIPTOR |= {"B": [[0], [1], [1]], "C": [[1, 0, 1]], "D": [[1]]}
pytestmark = pytest.mark.parametrize("field", ["QQ", "GF(3)"])


def spoil(monkeypatch, module, name, change):
    sound = getattr(module, name)
    monkeypatch.setattr(module, name, lambda *arguments: change(sound, *arguments))


def negated(own, name):
    return own.with_matrices(own.matrices | {name: own.matrices[name].map(lambda p: -p)})


@pytest.mark.parametrize(
    ("module", "name", "change", "source", "key"),
    [
        (systems, "state_pencil", lambda f, own: f(negated(own, "A")), PLANT, "modes"),
        (systems, "system_pencil", lambda f, own: f(negated(own, "D")), PLANT, "zeros"),
        (pencils, "indices_of", lambda f, space: (1, *f(space)), PLANT, "controllability_indices"),
        (
            pencils,
            "krylov_space",
            lambda f, a, c: krylov.Krylov(None, range(4), [1, 2, 3, 4]),
            PLANT,
            "uncontrollable_modes",
        ),
        (systems, "_at_infinity", lambda f, data: f(data)[1:], DESCRIPTOR, "poles_at_infinity"),
    ],
)
def test_a_wrong_report(module, name, change, source, key, field, monkeypatch):
    spoil(monkeypatch, module, name, change)
    with pytest.raises(QtriError, match=f"random feedback contradict '{key}'"):
        system(source, field=field)


@pytest.mark.parametrize("source", [PLANT, DESCRIPTOR])
def test_a_realization_that_is_not_minimal(source, field, monkeypatch):
    spoil(monkeypatch, realizations, "_minimal", lambda f, split, ring: split)
    with pytest.raises(QtriError, match=r"the order is \d, not 2"):
        system(source, minimal=True, field=field)


@pytest.mark.parametrize(
    ("source", "option"),
    [(PLANT, "minimal"), (DESCRIPTOR, "transfer"), ({"entries": [["s/(s + 1)"]]}, "discrete")],
)
def test_another_transfer_matrix(source, option, field, monkeypatch):
    spoil(monkeypatch, realizations, "_minimal", lambda f, *own: f(*own)._replace(d=f(*own).d * 2))
    with pytest.raises(QtriError, match="differ at a fresh point"):
        system(source, field=field, **{option: True})


def test_a_comparison_does_not_rest_on_a_lucky_point(field, monkeypatch):
    monkeypatch.setattr("qtri_cli.operations.system_checks.transfer_fault", lambda *systems: None)
    with pytest.raises(QtriError, match="two routes disagree"):
        check(PLANT, against=PLANT | {"D": [[0]]}, field=field)
