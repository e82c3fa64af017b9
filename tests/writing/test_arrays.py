"""Spectral data, vectors and maps as CSV and arrays, judged by NumPy."""

import csv
import io
from fractions import Fraction
from math import factorial, inf

import numpy as np
import pytest
import scipy.io

import qtri_cli as qtri
from tests.support.command import SAMPLES

pytestmark = pytest.mark.filterwarnings("ignore:some coefficients were rounded")

SINGULAR = [["(x - 2)^2", 0, 0, 0], [0, "x^2 + 1", 0, 0], [0, 0, "x", 1], [0, 0, 0, 0]]
CHAINED = [["x^3 - 2", 1, "x"], [0, "x^3 - 2", 0], [0, 0, "x - 1"]]


def arrays_of(document, format="npz"):
    stream = io.BytesIO(document.to_bytes(format))
    return dict(np.load(stream)) if format == "npz" else scipy.io.loadmat(stream)


def coefficients(arrays, name):
    return [arrays[f"{name}{k}"] for k in range(len(arrays)) if f"{name}{k}" in arrays]


def taylor(matrices, point, order):
    terms = enumerate(matrices[order:], order)
    return sum(
        (a * point ** (k - order) * factorial(k) / factorial(k - order) for k, a in terms),
        0 * matrices[0],
    ) / factorial(order)


@pytest.mark.parametrize("format", ["npz", "mat"])
def test_spectral_data_as_arrays(format):
    arrays = arrays_of(qtri.analyze(SINGULAR), format)
    expected = {
        "eigenvalues": [1j, -1j, 2, 2, inf],
        "chain_eigenvalues": [1j, -1j, 2, inf],
        "chain_lengths": [1, 1, 2, 1],
        "left_minimal_indices": [0],
        "right_minimal_indices": [1],
        "normal_rank": [3],
        "grade": [2],
    }
    assert {name: arrays[name].ravel().tolist() for name in expected} == expected


def test_spectral_data_as_rows():
    rows = list(csv.reader(qtri.analyze(SINGULAR).render("csv").splitlines()))
    assert [row[:5] for row in rows] == [
        ["real", "imaginary", "multiplicity", "chains", "kind"],
        ["0", "1", "1", "1", "finite"],
        ["0", "-1", "1", "1", "finite"],
        ["2", "0", "2", "2", "finite"],
        ["inf", "0", "1", "1", "infinite"],
        ["", "", "0", "0", "left"],
        ["", "", "1", "1", "right"],
    ]


@pytest.mark.parametrize("format", ["csv", "npz", "mat"])
@pytest.mark.parametrize("source", [SINGULAR, CHAINED, [["x^3 - I", 0], [0, "x^3 - I"]], [[0, 0]]])
def test_spectral_data_reads_back_as_rounded_data(source, format, tmp_path):
    (path := tmp_path / "data").write_bytes(qtri.analyze(source).to_bytes(format))
    assert qtri.load(path)["exact"] is False
    assert qtri.check(path, against=source)
    assert qtri.check(source, eigenvalues=path, tolerance=1e-14)


@pytest.mark.parametrize("field", ["QQ", "RR"])
@pytest.mark.parametrize(
    "entry", ["(x - 1)(x - 1 - 1e-40)", "(x - 1)^2 - 2e-80", "(x^2 - 2)(x^2 - 2 - 1e-50)"]
)
def test_close_eigenvalues_stay_apart_in_rows_and_get_a_note_in_arrays(entry, field, tmp_path):
    data = qtri.analyze([[entry]], field=field)
    (path := tmp_path / "data.csv").write_bytes(data.to_bytes("csv"))
    reals = [Fraction(row["real"]) for row in csv.DictReader(path.read_text().splitlines())]
    assert len(set(reals)) == len(reals) == data["grade"]
    assert qtri.check(path, against=[[entry]])
    with pytest.warns(UserWarning, match="the same double"):
        data.to_bytes("npz")


@pytest.mark.parametrize("format", ["npz", "mat"])
def test_a_scramble_carries_its_eigenvalues_and_reads_back_as_the_matrix(format, tmp_path):
    dense = qtri.scramble(qtri.load(SAMPLES / "jordan.toml"))
    eigenvalues = arrays_of(dense, format)["eigenvalues"].ravel().tolist()
    assert eigenvalues == [1j] * 2 + [-1j] * 2 + [2] * 5 + [inf] * 3
    (path := tmp_path / "dense").write_bytes(dense.to_bytes(format))
    assert qtri.load(path)["entries"] == dense["entries"]


@pytest.mark.parametrize("field", ["QQ", "RR", "CC"])
@pytest.mark.parametrize("source", [SINGULAR, CHAINED])
def test_the_columns_are_jordan_chains(source, field):
    arrays = arrays_of(qtri.analyze(source, field=field, vectors=True))
    matrices, steps = coefficients(arrays, "P"), iter(arrays["jordan_chains"].T)
    assert arrays["jordan_chains"].shape[1] == len(arrays["eigenvalues"])
    for value, length, first in zip(
        arrays["chain_eigenvalues"], arrays["chain_lengths"], arrays["eigenvectors"].T, strict=True
    ):
        local = (matrices[::-1], 0) if value == inf else (matrices, value)
        chain = [next(steps) for _ in range(length)]
        assert np.array_equal(chain[0], first)
        assert first.any()
        for k in range(length):
            residual = sum(taylor(*local, k - j) @ chain[j] for j in range(k + 1))
            assert np.allclose(residual, 0, atol=1e-12 * abs(np.array(chain)).max())


def test_eigenvectors_at_a_long_irreducible_survive_cancellation():
    matrix = np.random.default_rng(0).normal(size=(14, 14))
    arrays = arrays_of(qtri.analyze([-matrix, np.eye(14)], vectors=True))
    vectors = arrays["eigenvectors"]
    assert np.allclose(abs(vectors).max(axis=0), 1)
    assert np.allclose(matrix @ vectors, vectors * arrays["eigenvalues"], atol=1e-13)


def test_null_bases_are_columns():
    arrays = arrays_of(qtri.analyze(SINGULAR, vectors=True))
    matrix, left, right = (taylor(coefficients(arrays, name), 0.3, 0) for name in "PLR")
    assert left.any()
    assert right.any()
    assert np.allclose(matrix @ right, 0)
    assert np.allclose(left.T @ matrix, 0)


@pytest.mark.parametrize("field", ["QQ", "RR", "CC"])
def test_maps_multiply_out(field):
    source = qtri.load(SAMPLES / "springs.toml", field=field)
    arrays = arrays_of(qtri.triangularize(source, maps=True), "mat")
    p, n, m, q = (taylor(coefficients(arrays, name), 0.3, 0) for name in "PNMA")
    assert n.any()
    assert np.allclose(p @ n, m @ q, atol=1e-12 * abs(p @ n).max())
    assert ("residual" in arrays) == (field != "QQ")


def test_what_doubles_cannot_hold():
    with pytest.raises(qtri.InputError, match="range of doubles"):
        qtri.analyze([["x - 1e400"]]).to_bytes("npz")
    assert "1e400" in qtri.analyze([["x - 1e400"]]).render("csv")
    data = {"size": 1, "elementary_divisors": ["x - 1e400"]}
    stated = qtri.load({"entries": [["x/1e200 - 1e200"]], "spectral_data": data})
    with pytest.warns(UserWarning, match="none is written"):
        assert "eigenvalues" not in arrays_of(stated)
    with pytest.raises(qtri.InputError, match="GF"):
        qtri.analyze([["x"]], field="GF(7)").render("csv")
