"""The key ``counts``: in each format, and recomputed by check."""

import io
import json
import tomllib

import numpy as np
import pytest
from scipy.io import loadmat

import qtri_cli as qtri

# 0 twice, ±i sqrt(2), -1/2, and from the quartic two on the circle, 0.58 and 1.72.
SOURCE = [["x^2*(x^2 + 2)*(2*x + 1)", "1"], ["0", "x^4 - x^3 - x^2 - x + 1"]]
COUNTS = {
    "axis": {"left": 3, "on": 4, "right": 2, "undecided": 0},
    "circle": {"inside": 4, "on": 2, "outside": 3, "undecided": 0},
}


def verdicts(source, **keywords):
    checks = qtri.check(source, **keywords)["checks"]
    return {check["name"]: (check["ok"], check["detail"]) for check in checks}


def claiming(curve, *values):
    keys = json.loads(qtri.analyze(SOURCE, field="RR").render())
    keys["counts"][curve] = dict(zip(COUNTS[curve], values, strict=True))
    return keys


@pytest.mark.parametrize("field", ["RR", "CC"])
def test_each_format_has_the_same_counts(field):
    data, rows = qtri.analyze(SOURCE, field=field), [[3, 4, 2, 0], [4, 2, 3, 0]]
    assert data["counts"] == tomllib.loads(data.render("toml"))["counts"] == COUNTS
    assert qtri.triangularize(SOURCE, field=field)["spectral_data"]["counts"] == COUNTS
    assert data.to_numpy("counts").tolist() == rows
    assert loadmat(io.BytesIO(data.to_bytes("mat")))["counts"].tolist() == rows
    assert "3 lie left of the imaginary axis, 4 on it and 2" in " ".join(repr(data).split())
    assert "counts" not in qtri.analyze(SOURCE)


@pytest.mark.parametrize(
    ("curve", "values", "ok"),
    [
        ("axis", (4, 4, 1, 0), False),
        ("axis", (3, 4, 2, 1), False),
        ("axis", (3, 3, 2, 0), False),
        ("axis", (4, 0, 0, 5), False),
        ("axis", (3, 0, 1, 5), True),
        ("circle", (0, 0, 0, 9), True),
        ("circle", (3, 3, 3, 0), False),
        ("circle", (7, 0, 0, 2), False),
    ],
)
def test_a_wrong_count_fails_and_an_undecided_one_does_not(curve, values, ok):
    assert verdicts(claiming(curve, *values))["counts"][0] == ok


def test_what_rounding_leaves_open_is_said_and_the_source_decides_it():
    for values, true in (((4, 2, 3, 0), True), ((6, 0, 3, 0), False)):
        found = verdicts(claiming("circle", *values), against=SOURCE, field="RR")
        assert found["counts"][0]
        assert "leave 2 unconfirmed" in found["counts"][1]
        assert found["against: counts"][0] == true


def test_an_exact_matrix_decides_its_counts():
    keys = json.loads(qtri.scramble(SOURCE, field="RR").render())
    assert "unconfirmed" not in verdicts(keys)["counts"][1]
    keys["spectral_data"]["counts"]["circle"] |= {"inside": 6, "on": 0}
    assert not verdicts(keys)["counts"][0]


@pytest.mark.parametrize("suffix", ["mat", "npz"])
def test_the_counts_of_arrays_are_checked(suffix, tmp_path):
    data, path = qtri.analyze(SOURCE, field="RR"), tmp_path / f"data.{suffix}"
    path.write_bytes(data.to_bytes(suffix))
    assert verdicts(path)["counts"][0]
    arrays = dict(np.load(io.BytesIO(data.to_bytes("npz"))))
    np.savez(tmp_path / "wrong.npz", **arrays | {"counts": arrays["counts"][:, ::-1] * 2})
    assert not verdicts(tmp_path / "wrong.npz")["counts"][0]


def test_malformed_counts_are_refused():
    with pytest.raises(qtri.InputError, match=r"counts.*axis.*left"):
        qtri.check(claiming("axis", -1, 4, 6, 0))
