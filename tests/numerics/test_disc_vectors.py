"""Vectors and maps from discs: against the exact route and PARI, and with broken makers."""

from copy import deepcopy

import numpy as np
import pytest

import qtri_cli as qtri
from qtri_cli.analysis import enclosing
from qtri_cli.api.loading import subject_of
from qtri_cli.eigenvectors import elimination, large_maps
from qtri_cli.eigenvectors.root_vectors import RoundedVectors
from qtri_cli.numerics import columns, residuals
from qtri_cli.numerics.discs import modes as disc_modes
from qtri_cli.numerics.discs import proof
from qtri_cli.verification import maps, modes, routes
from tests.support import oracle
from tests.support.models import troubled_model

pari = oracle.pari


def force(patch, arrays):
    """Send small matrices to the discs, and perhaps check them as large ones are."""
    patch.setattr(routes, "LEAST_SIZE", 2)
    patch.setattr(routes, "LEAST_ORDER", 1)
    if arrays:
        patch.setattr(modes, "SOLVED_UP_TO", 0)
        patch.setattr(maps, "LARGE", 1)
        patch.setattr(residuals, "LARGE", 1)
        patch.setattr(elimination, "PARTED_FROM", 1)


def primes(result):
    return [own["polynomial"] for own in result["vectors"]["finite"]]


@pytest.mark.thinned(12)
@pytest.mark.parametrize("first", range(0, 204, 17))
def test_vectors_are_those_of_the_exact_route_and_its_check_accepts_the_maps(monkeypatch, first):
    for seed in range(first, first + 17):
        file, digits = troubled_model(seed)[1], (30, 30, 8, 50, 3)[seed % 5]
        exact = qtri.analyze(file, vectors=True, digits=digits)
        with monkeypatch.context() as patch:
            force(patch, seed % 2)
            found = qtri.analyze(file, vectors=True, digits=digits)
            regular = exact["rank"] == len(file["coefficients"][0])
            makers = [qtri.triangularize, qtri.jordan][: 1 + (len(file["coefficients"]) == 2)]
            results = [make(file, maps=True, digits=digits) for make in makers if regular]
        # The routes may part close eigenvalues by different numbers of digits.
        assert found["vectors"] == exact["vectors"] or primes(found) != primes(exact)
        assert all(qtri.check(result)["ok"] for result in (found, *results))


def bound_shares(seed, digits):
    """Yield for each eigenvector the largest share of its bound that the true error takes.

    The true multiple is unknown. But x_i w_p - x_p w_i is at most e_i |w_p| + e_p |w_i|.
    """
    file = troubled_model(seed)[1]
    try:
        data = enclosing.enclosed_data(subject_of(qtri.load(file)).matrix, digits, lambda n: n > 1)
    except enclosing.UnprovedError:
        return
    if data is None:
        return
    matrix, found = oracle.matrix(qtri.load(file)["entries"]), data.modes.found
    determinant, adjugate = matrix.matdet(), matrix.matadjoint()
    true = list(pari.polroots(determinant / determinant.gcd(determinant.deriv()), precision=4000))
    errors = proof.vector_errors(found.pairs, found.discs)
    for eigenvalue in (e for e in data.enclosures if e.prime is None):
        centre = pari("({}) + ({})*I".format(*eigenvalue.centre))
        value = adjugate.subst("x", min(true, key=lambda z: abs(z - centre)))
        w = max(value, key=lambda column: column.norml2())
        own = data.modes.vector(eigenvalue, errors)
        sides = zip(own.centre.terms[:, 0], (1, pari("I")), strict=False)
        x = sum(pari(list(side)) * unit for side, unit in sides) / own.centre.denominator
        e = [pari(10) ** float(log) if log > -np.inf else 0 for log in own.errors]
        p = max(range(len(e)), key=lambda i: abs(x[i]) / (e[i] or 1))
        noise = w.norml2().sqrt() * abs(x[p]) / pari(10) ** 600
        yield max(
            float(abs(x[i] * w[p] - x[p] * w[i]) / (e[i] * abs(w[p]) + e[p] * abs(w[i]) + noise))
            for i in range(len(e))
        )


@pytest.mark.thinned(8)
@pytest.mark.parametrize("first", range(0, 272, 34))
def test_the_proved_bound_holds_the_true_eigenvector(first):
    shares = [s for seed in range(first, first + 34) for s in bound_shares(seed, 3 + seed % 40)]
    assert len(shares) > 50
    assert 1e-4 < max(shares) <= 1


def model(size=30, clamped=0):
    """Return a damped chain that is its own mirror image. Its first unknowns may be clamped."""
    stiffness = 2 * np.eye(size) - np.eye(size, k=1) - np.eye(size, k=-1)
    damping = np.diag(abs(np.arange(size) - (size - 1) / 2)) / 16
    stiffness[:clamped], damping[:clamped] = 3 * np.eye(size)[:clamped], 0
    return {"field": "RR", "coefficients": [stiffness, damping, np.eye(size)]}


@pytest.fixture
def no_determinant(monkeypatch):
    monkeypatch.setattr(routes, "_before_exact_route", None)
    monkeypatch.setattr(modes, "audited_data", None)
    monkeypatch.setattr(enclosing, "with_primes", None)


def test_entries_that_vanish_by_symmetry_are_zero(no_determinant):
    found = qtri.analyze(model(31), vectors=True)["vectors"]["finite"]
    odd = [own["polynomial"] for own in found if own["vector"][15] == "0"]
    assert sum(1 + ("x^2" in prime) for prime in odd) == 30


@pytest.mark.parametrize("side", [np.array, np.transpose])
def test_small_blocks_may_repeat_an_eigenvalue(no_determinant, side):
    file = model(33, clamped=3)
    file["coefficients"] = list(map(side, file["coefficients"]))
    assert qtri.check(qtri.triangularize(file, maps=True))["ok"]


def test_the_exact_route_serves_where_limbs_hold_too_few_digits(monkeypatch):
    file = model(7)
    exact, calls, with_primes = qtri.analyze(file, vectors=True), [], enclosing.with_primes
    force(monkeypatch, arrays=False)
    monkeypatch.setattr(disc_modes, "rounded_vector", lambda *_: 300.0)
    monkeypatch.setattr(enclosing, "with_primes", lambda *a: calls.append(1) or with_primes(*a))
    assert qtri.analyze(file, vectors=True)["vectors"] == exact["vectors"]
    assert calls
    assert qtri.check(qtri.triangularize(file, maps=True))["ok"]


@pytest.mark.parametrize("seed", [0, 3, 7])
def test_finer_vectors_for_maps_are_those_of_the_exact_route(seed):
    matrix = subject_of(qtri.load(troubled_model(seed)[1])).matrix
    data = enclosing.enclosed_data(matrix, 30, lambda size: size > 1)
    found = RoundedVectors(matrix, data, (), None).without_determinant(70, finer=True)
    exact = RoundedVectors(matrix, enclosing.with_primes(matrix, data), (), None)
    assert found.columns
    assert found.roots() == exact.to(70, finer=True).roots()


def nudged(column):
    """Change the 22nd digit of one entry."""
    terms = column.terms * 10**22
    terms[:, :, 3] += column.terms[:, :, 3]
    return columns.Column(terms, column.denominator * 10**22)


@pytest.mark.parametrize(
    ("owner", "name", "make", "option"),
    [
        (disc_modes, "rounded_vector", qtri.analyze, "vectors"),
        (disc_modes, "rounded_vector", qtri.triangularize, "maps"),
        (large_maps, "_solved", qtri.triangularize, "maps"),
        (large_maps, "_quotient", qtri.triangularize, "maps"),
    ],
)
def test_a_broken_maker_fails_verification(monkeypatch, owner, name, make, option):
    sound, calls = getattr(owner, name), []

    def broken(*arguments):
        found = sound(*arguments)
        if calls or isinstance(found, float):
            return found
        calls.append(1)
        return [nudged(found[0]), *found[1:]] if isinstance(found, list) else nudged(found)

    monkeypatch.setattr(owner, name, broken)
    with pytest.raises(qtri.QtriError, match="failed its verification"):
        make(model(), **{option: True})


def test_a_broken_product_of_arrays_does_not_pass_its_own_result(monkeypatch):
    sound = columns._product
    monkeypatch.setattr(columns, "_product", lambda left, right: 2 * sound(left, right))
    with pytest.raises(qtri.QtriError, match="failed its verification"):
        qtri.triangularize(model(), maps=True)


@pytest.mark.parametrize("key", ["right", "left"])
def test_check_rejects_a_spoiled_file_whatever_residual_it_states(key):
    result = deepcopy(dict(qtri.triangularize(model(), maps=True)))
    result["maps"]["residual"] = "1"
    assert qtri.check(result)["ok"]
    result["maps"][key][4][7] = f"({result['maps'][key][4][7]}) * (1 + 1e-22)"
    assert not qtri.check(result)["ok"]
