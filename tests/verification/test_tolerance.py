"""What a tolerance excuses, and what it does not."""

import io

import numpy as np
import pytest

import qtri_cli as qtri
from tests.support.command import SAMPLES
from tests.support.generate import random_singular_data
from tests.support.kinds import RATIONAL

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


def failed(source, **options):
    return {c["name"]: c["detail"] for c in qtri.check(source, **options)["checks"] if not c["ok"]}


def in_doubles(source):
    return dict(np.load(io.BytesIO(qtri.load(source).to_bytes("npz"))))


@pytest.mark.parametrize(
    ("first", "second"),
    [
        ({"grade": 2, "entries": [[0] * 3] * 3}, SAMPLES / "springs.toml"),
        ({"grade": 2, "entries": [[0]]}, {"size": 1, "grade": 2, "elementary_divisors": ["x^2"]}),
        ([["x - 1", 0], [0, 0]], [["x - 1", 0], [0, "x - 7"]]),
        ([["x - 1", 0], [0, 0]], [["x - 1", 0], [0, "1e-30*(x - 7)"]]),
        ([["x", 1], ["x", 1]], [["x - 1", 5], [3, "x"]]),
        ([["x", 1], ["x", 1]], [["1e400*x", "1e400"], [0, "1e-400*x"]]),
        ([["x", 1], ["x", 1]], [["x - 1e30", "1e30"], ["x - 1e30", "x + 1e30"]]),
        ([["x", 1]], [["x - 7", 0]]),
        ([["x - 1", "x*(x - 1)"]], [["(x - 1)^2", 0]]),
    ],
)
def test_a_lost_rank_or_eigenvalue_fails_either_way_round(first, second):
    assert failed(first, against=second, tolerance=1e-12)
    assert failed(second, against=first, tolerance=1e-12)


@pytest.mark.parametrize("seed", [1, 2, 3, 4, 5, 6, 32, 50, 79])
def test_a_singular_matrix_in_doubles_passes_against_its_source(seed):
    data = random_singular_data(RATIONAL, seed, 2, 2)
    rows = qtri.scramble(data, singular=True, seed=seed)["entries"]
    entries = [
        [f"({entry})*1e{9 * i - 7 * j}/{7 + 4 * i}/{3 + 10 * j}" for j, entry in enumerate(row)]
        for i, row in enumerate(rows)
    ]
    source = {"grade": 2, "entries": entries}
    for other in (source, data):
        assert not failed(in_doubles(source), against=other, tolerance=1e-12)
        assert not failed(other, against=in_doubles(source), tolerance=1e-12)


def test_a_form_is_compared_as_it_is_without_a_tolerance():
    constant, pencil = [[1, 2], [3, 4]], [["x", 1], [0, "x - 1"]]
    jordan, smith = qtri.jordan(constant, field="RR", maps=True), qtri.smith(pencil)
    assert not failed(jordan, against=constant, tolerance=1e-8)
    assert not failed(smith, against=pencil, tolerance=1e-8)
    assert failed(jordan, against=[[1, 2], [3, 5]], tolerance=1e-8)
    assert failed(smith, against=[["x", 1], [0, "x - 2"]], tolerance=1e-8)


@pytest.mark.parametrize("tolerance", [None, 1e-8])
@pytest.mark.parametrize(
    ("operation", "part"),
    [(qtri.triangularize, "maps"), (qtri.analyze, "vectors"), (qtri.smith, "transforms")],
)
def test_a_part_belongs_to_its_own_source(operation, part, tolerance):
    source = [["x", "1/3"], [0, "x"]]
    result = operation(source, **{part: True})
    assert not failed(result, against=source, tolerance=tolerance)
    assert bool(failed(result, against=in_doubles(source), tolerance=tolerance)) == (not tolerance)
    other = [["x", 0], [5, "x"]]
    assert failed(result, against=other, tolerance=tolerance).keys() == {f"against: {part} source"}


def test_a_tolerance_finer_than_doubles():
    found = failed([["x^2 - 2"]], eigenvalues=[2**0.5, -(2**0.5)], tolerance=1e-25)
    assert "off by 6.8e-17" in found["eigenvalues: worst pair"]
    assert "read as doubles" in found["eigenvalues: worst pair"]
    assert not failed([["x^2 - 4"]], eigenvalues=[2, -2], tolerance=1e-50)
    assert failed([["x^2 - 2"]], against=[["x^2 - 2 - 1e-20"]], tolerance=1e-25)
    assert not failed([["x^2 - 2"]], against=[["x^2 - 2 - 1e-26"]], tolerance=1e-25)
    assert not failed([["x^2 - 2"]], against=[["3*x^2 - 6"]], tolerance=1e-50)
    with pytest.raises(qtri.UndecidedError):
        qtri.check([["x^2 - 2"]], against=[["x^2 - 2 - 1e-45"]], tolerance=1e-50)


def test_a_tolerance_finer_than_the_data():
    data = qtri.loads(qtri.analyze([["x^2 - 2"]], field="RR", digits=3).render())
    for values in ([1.41, -1.41], [2**0.5, -(2**0.5)]):
        with pytest.raises(qtri.UndecidedError, match="only 3 digits"):
            qtri.check(data, eigenvalues=values, tolerance=1e-12)
        assert not failed(data, eigenvalues=values, tolerance=1e-2)
    assert failed(data, eigenvalues=[1.5, -1.41], tolerance=1e-12)
    assert failed(data, eigenvalues=[1.41], tolerance=1e-12)
    assert failed(dict(data) | {"degree": 1}, eigenvalues=[1.41, -1.41], tolerance=1e-12)


def test_eigenvalues_whose_modulus_overflows():
    source, right = [["x^2 - 3e308*x + 4.5e616"]], 1.5e308 + 1.5e308j
    assert failed(source, eigenvalues=[1e308, 1e308])
    assert failed(source, eigenvalues=[-right, right])
    assert not failed(source, eigenvalues=[right, right.conjugate()])
