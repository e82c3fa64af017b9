"""Grading a solver by backward error, and on its lowest eigenvalues alone."""

import io
import json
import re
from fractions import Fraction
from math import inf, nan
from xml.etree import ElementTree

import numpy as np
import pytest
import scipy.linalg
import scipy.sparse.linalg

import qtri_cli as qtri
from tests.support.command import qtri as command
from tests.support.oracle import pari

CHAINS = {
    "size": 4,
    "grade": 2,
    "elementary_divisors": ["(x - 2)^3", "x^2 + 1", "x + 1", "2*x - 1"],
    "infinity": [1],
}
_LEAST_SINGULAR_VALUE = pari(
    """(terms, w, infinite) -> localprec(120);
    my(singular = A -> my(R = matconcat([real(A), -imag(A); imag(A), real(A)]));
        vecsort(apply(sqrt, abs(qfjacobi(1. * R~ * R)[1]))));
    my(norms = [vecmax(singular(A)) | A <- terms]);
    if(infinite, singular(terms[#terms])[1] / norms[#terms],
        singular(sum(k = 1, #terms, w^(k - 1) * terms[k]))[1]
        / sum(k = 1, #terms, abs(1. * w)^(k - 1) * norms[k]))""".replace("\n", " ")
)


def exact(number):
    return pari(f"{Fraction(float(number.real))} + I * ({Fraction(float(number.imag))})")


def pari_error(terms, value):
    """Return Tisseur's backward error, from 120 digits."""
    matrices = [pari.matrix(len(A), len(A), list(map(exact, A.flat))) for A in terms]
    infinite = bool(np.isinf(value))
    return float(_LEAST_SINGULAR_VALUE(matrices, 0 if infinite else exact(value), int(infinite)))


def terms_of(arrays):
    return [arrays[name] for name in sorted(arrays) if re.fullmatch(r"A\d", name)]


def scrambled(data, **options):
    return terms_of(np.load(io.BytesIO(qtri.scramble(data, **options).to_bytes("npz"))))


def loaded(terms):
    return qtri.load({f"A{k}": A for k, A in enumerate(terms)})


def qz(terms):
    size, scale = len(terms[0]), max(np.linalg.norm(A, 2) for A in terms)
    left, right = (np.eye(size * (len(terms) - 1), k=k, dtype=terms[0].dtype) for k in (size, 0))
    left[-size:], right[-size:, -size:] = -np.hstack(terms[:-1]) / scale, terms[-1] / scale
    return scipy.linalg.eigvals(left, right)


def failed(source, values, error=None, **options):
    report = qtri.check(source, eigenvalues=values, backward_error=error, **options)
    return [c["name"].removeprefix("eigenvalues: ") for c in report["checks"] if not c["ok"]]


def stated_bound(source, values, error, **options):
    report = qtri.check(source, eigenvalues=values, backward_error=error, **options)
    (check,) = (c for c in report["checks"] if c["name"].endswith("backward error"))
    return check["ok"], float(re.search(r"at (?:most|least) (\S+),", check["detail"])[1])


@pytest.mark.parametrize("seed", range(4))
def test_the_verdict_turns_at_the_error_that_pari_finds(seed):
    terms = scrambled(CHAINS, seed=seed, coupled=True)
    terms = [A * (1 + 2j) for A in terms] if seed % 2 else terms
    source, values = loaded(terms), qz(terms)
    error = max(pari_error(terms, value) for value in values)
    assert error < 1e-14
    ok, upper = stated_bound(source, values, error * 1.00001)
    assert ok
    assert error <= upper <= error * 1.00001
    ok, lower = stated_bound(source, values, error * 0.99999)
    assert not ok
    assert error * 0.99999 < lower <= error
    assert not failed(source, values, error * 10)


@pytest.mark.parametrize("shift", [0, 1e-14, 1e-6])
def test_a_large_matrix_is_judged_as_finely(shift):
    terms = list(np.random.default_rng(1).integers(-9, 10, (2, 18, 18)).astype(float))
    source, value = loaded(terms), min(qz(terms), key=abs) * (1 + shift)
    error = pari_error(terms, value)
    for factor in (0.5, 0.9999, 1.0001, 2, 1000):
        ok, bound = stated_bound(source, [value], error * factor, lowest=1)
        assert ok == (factor > 1) == (bound > error)


def test_errors_far_below_the_roundoff():
    third = abs(Fraction(1 / 3) - Fraction(1, 3))
    error = float(third**2 / (Fraction(1 / 3) + Fraction(1, 3)) ** 2)
    assert not failed([["(x - 1/3)^2"]], [1 / 3] * 2, error * 1.001)
    assert failed([["(x - 1/3)^2"]], [1 / 3] * 2, error * 0.999) == ["backward error"]
    assert not failed([["x - 1", "1/3"], ["x - 1", "x - 2 + 1/3"]], [2, 1], 1e-300)
    assert not failed([["x - sqrt(2)"]], [2**0.5], 4e-17)
    assert failed([["x - sqrt(2)"]], [2**0.5], 3e-17)
    assert not failed([["1e400*x - 1e200"]], [1e-200], 1e-16)
    with pytest.raises(qtri.UndecidedError, match="too near"):
        failed([["x - 1"]], [3], 0.5)


def test_zero_and_infinity():
    source = [["x - 1", 0], [0, "x/1000 - 1"]]
    assert not failed(source, [1, inf], 1.001e-3)
    assert failed(source, [1, inf], 0.999e-3) == ["backward error"]
    source = {"entries": [["x^2 - x"]], "grade": 3}  # a zero coefficient may not change
    assert not failed(source, [0, 1, inf], 1e-30)
    assert failed(source, [1e-20, 1, inf], 1e-3) == ["backward error"]
    for values in ([0, 0, inf], [0, 1, 1], [inf, 1, inf], [0, 1, 0]):
        assert failed(source, values, 1e-8) == ["one to one"]
    assert failed(source, [0, 1], 1e-8) == failed(source, [], 1e-8) == ["count"]
    assert failed(source, [0, 1, nan], 1e-8) == ["backward error"]


def test_a_cluster_must_keep_its_mean():
    source, ring = [["(x - 1)^8"]], 1 + 0.05 * np.exp(2j * np.pi * np.arange(8) / 8)
    assert not failed(source, ring, 1e-10)
    assert failed(source, [1.09] * 8, 1e-10) == ["one to one"]
    assert failed(source, ring + 1e-6, 1e-10) == ["one to one"]
    assert failed(source, ring[[0, 0, 2, 3, 4, 5, 6, 7]], 1e-10) == ["one to one"]
    longer = [["(x - 1)^8 * (x - 5)"]]
    assert not failed(longer, ring, 1e-10, lowest=8)
    assert not failed(longer, ring, 1e-10, lowest=3)
    assert failed(longer, [1.09] * 8, 1e-10, lowest=8) == ["one to one"]


def test_a_mean_that_shows_only_far_from_all_eigenvalues():
    source = [["(x - 1)^3", "1e5*x"], [0, "(x^2 + 1) * (x + 1)"]]
    assert not failed(source, [1, 1, 1, 1j, -1j, -1], 1e-11)
    assert failed(source, [1.001, 1.001, 1.001, 1j, -1j, -1], 1e-11) == ["one to one"]


def test_a_copy_of_a_multiple_eigenvalue_is_noted():
    source = [["(x - 1)^2", 0], [0, "(x - 1.00001) * (x - 3)"]]
    report = qtri.check(source, eigenvalues=[1, 1, 1, 3], backward_error=1e-5)
    assert report
    assert "looks like a copy" in report.notes[0]


def test_neighbours_are_told_apart_as_far_as_the_error_allows():
    source = [["x - 1", 0], [0, "x - 1.000000001"]]
    assert failed(source, [1, 1], 5e-11) == ["one to one"]
    report = qtri.check(source, eigenvalues=[1, 1], backward_error=1e-9)
    assert report
    assert "looks like a copy" in report.notes[0]
    # Values that are right each for itself need not come from one matrix.
    assert not failed([["x - 1", 1], [0, "x - 1.001"]], [1 + 1e-6, 1.001 + 1e-6], 1e-9)
    report = qtri.check([["x - 1", 0], [0, "x - 2"]], eigenvalues=[1, 1], backward_error=0.9)
    assert "repeated or missing value would pass" in report.notes[0]


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize(
    "data",
    [
        CHAINS,
        {"size": 10, "grade": 2, "elementary_divisors": ["(x - 1)^20"]},
        {"size": 5, "grade": 2, "elementary_divisors": ["x^3", "(x + 1)^2", "x"], "infinity": [4]},
    ],
)
def test_qz_passes_until_a_value_is_spoiled_or_repeated(data, seed):
    terms = scrambled(data, seed=seed, coupled=True)
    source, values = loaded(terms), np.array(sorted(qz(terms), key=abs))
    assert not failed(source, values, 1e-13)
    assert not failed(source, values, 1e-13, lowest=3)
    assert failed(source, [values[0] + 1e-3, *values[1:]], 1e-13)
    assert failed(source, [values[-1], *values[1:]], 1e-13) == ["one to one"]


STRUCTURED = {
    "gyroscopic": ["(x^2 + 1)^2", "(x - 2)^2", "(x + 2)^2", "x^2", "x^2 + 9"],
    "palindromic": ["(x - 2)^3", "(2*x - 1)^3", "(x + 1)^4", "x^2 + x + 1"],
}


@pytest.mark.parametrize("structure", STRUCTURED)
def test_a_structured_suite_with_chains_is_graded_fairly(structure, tmp_path):
    data = {"size": 6, "grade": 2, "elementary_divisors": STRUCTURED[structure]}
    (tmp_path / "d.json").write_text(json.dumps(data))
    (answers := tmp_path / "answers").mkdir()
    making = ["--structure", structure, "--count", 6, "--format", "npz", "--output-dir", "suite"]
    command("scramble", "d.json", *making, cwd=tmp_path)
    matrices = sorted(tmp_path.glob("suite/*_seed*"))
    for path, fault in zip(matrices, [None, "spoiled", "repeated"] * 2, strict=True):
        first, middle, last = terms = terms_of(np.load(path))
        mirrored = [first, -middle, last] if structure == "gyroscopic" else terms[::-1]
        assert np.array_equal(terms, np.transpose(mirrored, (0, 2, 1)))
        values = qz(terms)
        assert not failed(path, values, 1e-13)
        in_chain = abs(values - 2).argmin()
        if fault == "spoiled":
            values[in_chain] += 1e-4
        elif fault == "repeated":
            values[in_chain] = values[values.imag.argmax()]
        np.save(answers / path.stem, values)
    grading = ["--eigenvalues", answers, "--backward-error", 1e-13, "--junit", tmp_path / "r.xml"]
    command("check", *matrices, *grading, status=1)
    cases = ElementTree.parse(tmp_path / "r.xml").iter("testcase")
    assert [len(case.findall("failure")) for case in cases] == [0, 1, 1] * 2


@pytest.mark.parametrize(
    ("structure", "divisors"),
    [
        ("gyroscopic", ["x^2", "(x^2 + 4)^2"]),
        ("gyroscopic", ["x^2 + 1", "x^2 + 4", "x^2 + 9"]),
        ("palindromic", ["x^2 + 1", "x^2 + x + 1", "x^2 + 3*x + 1"]),
    ],
)
def test_a_solver_that_ignores_the_skew_part_fails(structure, divisors, tmp_path):
    (tmp_path / "d.json").write_text(json.dumps({"size": 3, "elementary_divisors": divisors}))
    making = ["--structure", structure, "--count", 5, "--format", "npz", "--output-dir", "suite"]
    command("scramble", "d.json", *making, cwd=tmp_path)
    paths = list(tmp_path.glob("suite/*_seed*"))
    assert len(paths) == 5
    for path in paths:
        terms = terms_of(np.load(path))
        assert not failed(path, qz(terms), 1e-13)
        assert failed(path, qz([(term + term.T) / 2 for term in terms]), 1e-6)


MEASURES = pytest.mark.parametrize("error", [None, 1e-12])


@MEASURES
def test_lowest_allows_any_choice_among_ties(error):
    source = [["(x - 1/2) * (x^2 + 1) * (x + 1) * (x - 3)"]]
    for values in ([0.5, 1j], [-1j, 0.5], [0.5, -1], [3, -1, 0.5, 1j, -1j]):
        assert not failed(source, values, error, lowest=2)
    for values in ([1j, -1j], [0.5, 3], [0.5, 0.5], [0.5], [], [0.5, 1j, nan]):
        assert failed(source, values, error, lowest=2)
    assert failed(source, [0.5, 1j, 1j], error, lowest=3)
    assert failed(source, [0.5, 1j, -1j, 3], error, lowest=4) == ["missing"]
    double = {"entries": [["(x - 1)^2 * (x - 2)"]], "grade": 5}
    assert not failed(double, [1 + 1e-8j], error, lowest=1)
    assert not failed(double, [1, 1, 2, inf], error, lowest=4)
    assert failed(double, [1, 2], error, lowest=2) == ["missing"]
    assert failed(double, [1, 1, inf], error, lowest=3) == ["missing"]
    assert failed([["(x + 1)^2", "x^6"], [0, 1]], [-1, 1e9], error, lowest=2) == ["missing"]


@MEASURES
def test_six_modes_from_arpack(error):
    size = 40
    stiffness = np.diag(np.arange(size) + 200.0) - 99 * (np.eye(size, k=1) + np.eye(size, k=-1))
    damping, one = np.diag(np.arange(size) % 3 / 8), np.eye(size)
    companion = np.block([[0 * one, one], [-stiffness, -damping]])
    values = scipy.sparse.linalg.eigs(companion, 8, sigma=0, v0=np.ones(2 * size))[0]
    source, values = loaded([stiffness, damping, one]), values[np.argsort(abs(values))]
    assert not failed(source, values[:6], error, lowest=6)
    assert not failed(source, values[[0, 1, 2, 3, 5]], error, lowest=5)
    assert failed(source, values[[0, 1, 4, 5, 6, 7]], error, lowest=6) == ["missing"]
    assert failed(source, values[[0, 1, 2, 3, 4, 4]], error, lowest=6)
    assert failed(source, values[:6], error)


def test_what_a_tolerance_lets_pass_is_noted():
    def notes(entry, values, **options):
        report = qtri.check([[entry]], eigenvalues=values, **options)
        assert report
        return " ".join(report.notes)

    assert "mean of a cluster is off" in notes("(x - 1)^8", [1.09] * 8)
    assert not notes("(x - 1)^2", [1 - 1e-5, 1 + 1e-5])
    across = [1e-10 + 1j, 1e-10 - 1j]
    assert "wrong side" in notes("(x + 1e-10)^2 + 1", across)
    assert "wrong side" in notes("(x + 1e-10)^2 + 1", across, backward_error=1e-8)
    assert not notes("(x - 2e-10)^2 + 1", across)
    assert not notes("x^2 + 1", across)


@pytest.mark.parametrize(
    ("source", "options", "cause"),
    [
        ([["x"]], {"backward_error": 1e-8, "eigenvalues": None}, "needs --eigenvalues"),
        ([["x"]], {"lowest": 1, "eigenvalues": None}, "needs --eigenvalues"),
        ([["x"]], {"backward_error": nan}, "positive"),
        ([["x"]], {"backward_error": 1e-8, "tolerance": 1e-8}, "in place of"),
        ([["x"]], {"lowest": 0}, "at least 1"),
        ([["x"]], {"lowest": 1.5}, "whole number"),
        ([["x"]], {"lowest": 2}, "only 1 eigenvalue"),
        ([["x", 1]], {"lowest": 1}, "regular"),
        ([["x", 1]], {"backward_error": 1e-8}, "regular"),
        ([["x^6000"]], {"backward_error": 1e-8, "eigenvalues": [0] * 6000}, "more pairs"),
        (CHAINS, {"backward_error": 1e-8}, "needs the matrix"),
        ({"field": "GF(7)", "entries": [["x"]]}, {"backward_error": 1e-8}, "no complex numbers"),
    ],
)
def test_what_cannot_be_graded(source, options, cause):
    with pytest.raises(qtri.InputError, match=cause):
        qtri.check(source, **{"eigenvalues": [0], **options})
