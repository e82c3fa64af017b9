"""Eigenvalues in discs: against the exact route, PARI and closed forms, and with spoiled steps."""

from collections import Counter
from dataclasses import replace

import numpy as np
import pytest

import qtri_cli as qtri
from qtri_cli.analysis import enclosing, spectral_data
from qtri_cli.api.loading import subject_of
from qtri_cli.numerics.discs import limbs, proof, refinement, search
from qtri_cli.numerics.discs.scaled import Scaled
from qtri_cli.numerics.enclosures import enclosures
from qtri_cli.numerics.listing import eigenvalue_keys
from qtri_cli.numerics.rounding import rounded
from qtri_cli.verification import claims, routes
from tests.support import oracle
from tests.support.models import KINDS, troubled_model

pari = oracle.pari


@pytest.fixture
def forced(monkeypatch):
    monkeypatch.setattr(routes, "LEAST_SIZE", 1)
    monkeypatch.setattr(routes, "LEAST_ORDER", 1)


def matrix_of(file):
    return subject_of(qtri.load(file)).matrix


def by_discs(matrix, digits=30, **options):
    """Return the data, or None where the route gives up."""
    try:
        return enclosing.enclosed_data(matrix, digits, lambda size: size > 1, **options)
    except enclosing.UnprovedError:
        return None


def holds(enclosed, true):
    gaps = [abs(true.centre[k] - enclosed.centre[k]) for k in (0, 1)]
    return (
        all(gaps[k] <= enclosed.error[k] + true.error[k] for k in (0, 1))
        and enclosed.multiplicities == true.multiplicities
        and enclosed.circle_side in (None, true.circle_side)
        and enclosed.axis_side in (None, true.axis_side)
    )  # fmt: skip


def assert_agrees(data, matrix):
    """Pair each enclosure with an eigenvalue of the exact route, known to far more digits."""
    exact = spectral_data(matrix)
    left = list(enclosures(exact, 240))
    for enclosed in data.enclosures:
        left.remove(next(true for true in left if holds(enclosed, true)))
    assert (left, data.infinity) == ([], exact.infinity)
    if not data.accuracy.of_modulus:
        ours, theirs = map(eigenvalue_keys, (data, rounded(exact, data.digits)))
        assert ours["eigenvalues"] == theirs["eigenvalues"]


def agreeing(seeds):
    """Return how many models of each kind the route has answered, all of them rightly."""
    answered = Counter()
    for seed in seeds:
        kind, file = troubled_model(seed)
        matrix = matrix_of(file)
        if data := by_discs(matrix, (30, 30, 8, 50, 3)[seed % 5]):
            assert_agrees(data, matrix)
            answered[kind] += 1
    return answered


@pytest.mark.thinned(12)
@pytest.mark.parametrize("first", range(0, 1632, 136))
def test_the_route_agrees_with_the_exact_one_or_gives_up(forced, first):
    answered = agreeing(range(first, first + 136))
    assert answered.total() > 50
    assert len(answered) >= len(KINDS) - 4
    assert not answered["multiple"] + answered["chain"]


@pytest.mark.parametrize("seed", [0, 2, 3, 6, 7, 9, 10, 17, 19, 26])
def test_pari_finds_the_same_digits(forced, seed):
    file = troubled_model(seed)[1]
    determinant = oracle.matrix(qtri.load(file)["entries"]).matdet()
    true = list(pari.polroots(determinant, precision=600))
    for item in qtri.analyze(file)["eigenvalues"]:
        parts = [pari(f"(p -> localprec(80); {item[key]})(0)") for key in ("real", "imaginary")]
        root = min(true, key=lambda z: abs(z - parts[0] - parts[1] * pari("I")))
        for part, own in zip(parts, (root.real(), root.imag()), strict=True):
            assert abs(part - own) <= (abs(own) * 6 / 10**30 if part else abs(root) / 10**100)
        for _ in range(sum(item["multiplicities"])):
            true.remove(min(true, key=lambda z: abs(z - root)))
    assert not true


def chain(size):
    return (
        2 * np.eye(size, dtype=int) - np.eye(size, k=1, dtype=int) - np.eye(size, k=-1, dtype=int)
    )


@pytest.mark.thinned(2)
@pytest.mark.parametrize("size", [60, 400])
def test_a_damped_chain_has_its_eigenvalues_in_closed_form(monkeypatch, size):
    monkeypatch.setattr(claims, "audited_data", None)  # the exact route
    arrays = {"K": chain(size)}
    found = qtri.analyze(arrays, as_="x^2*I + x*(I + K)/1000 + K", field="RR")["eigenvalues"]
    assert len(found) == 2 * size
    for k, item in enumerate(found[::2], 1):
        errors = pari(
            f"(p -> localprec(60); my(s = 4*sin({k}*Pi/(2*{size + 1}))^2, a = -(1 + s)/2000);"
            f"[({item['real']})/a - 1, ({item['imaginary']})/sqrt(s - a^2) - 1])(0)"
        )
        assert max(map(abs, errors)) < 6e-30


def test_fractions_and_the_structure_at_0_and_infinity_stay_exact():
    stiffness, mass = chain(64), np.diag([1] * 63 + [0])
    stiffness[0, 0] = stiffness[-1, -1] = 1  # it floats
    matrix = matrix_of({"field": "RR", "coefficients": [stiffness, 0 * mass, mass]})
    data = by_discs(matrix)
    exact = {str(e.prime): e.multiplicities for e in data.enclosures if e.decimal is None}
    assert exact == {"x": (2,), "x^2 + 1": (1,), "x^2 + 3": (1,)}
    assert (data.infinity[-2:], len(data.enclosures)) == ((0, 2), 125)
    assert all(e.axis_side == 0 for e in data.enclosures)


def test_a_determinant_that_splits_gives_an_exact_result():
    left = np.tril(np.ones((60, 60), int))
    similar = left @ np.diag(range(1, 61)) @ np.linalg.inv(left).round().astype(int)
    assert qtri.analyze({"A": left.T @ similar, "B": left.T}, as_="x*B - A", field="RR")["exact"]


def test_a_symmetry_under_a_permutation_puts_eigenvalues_on_the_circle(forced):
    random, order = np.random.default_rng(3), [2, 3, 0, 1, 5, 4]
    first, middle = random.integers(-9, 9, (2, 6, 6))
    terms = [first, middle + middle[order][:, order], first[order][:, order]]
    matrix = matrix_of({"field": "RR", "coefficients": terms})
    data = by_discs(matrix)
    assert_agrees(data, matrix)
    assert {e.circle_side for e in data.enclosures} == {-1, 0, 1}


def noise(shape):
    return 1 + np.random.default_rng(0).normal(0, 1e-3, shape)


def spoil_start(monkeypatch):
    """One eigenpair is given twice, and another not at all."""
    starts = search.starts

    def spoiled(matrix):
        for pairs in starts(matrix):
            order = [1, *range(1, len(pairs.real))]
            parts = pairs.real[order], pairs.imaginary[order], pairs.vectors[:, :, order]
            yield type(pairs)(matrix, *parts)

    monkeypatch.setattr(search, "starts", spoiled)


def spoil_residual(monkeypatch):
    """Refinement settles on the eigenvalues of another matrix."""
    refined = refinement.refined

    def spoiled(pairs, residual, *rest):
        values = residual.values + 1e-20 * noise(residual.values.shape)
        return refined(pairs, residual._replace(values=values), *rest)

    monkeypatch.setattr(refinement, "refined", spoiled)


def spoil_inverse(change):
    def spoil(monkeypatch):
        inverse_of = refinement.inverse_of
        monkeypatch.setattr(refinement, "inverse_of", lambda pairs: change(inverse_of(pairs)))

    return spoil


@pytest.mark.parametrize(
    "spoil",
    [
        spoil_start,
        spoil_residual,
        spoil_inverse(lambda inverse: inverse * 1e-60),
        spoil_inverse(lambda inverse: inverse * noise(inverse.shape)),
        spoil_inverse(lambda inverse: inverse * np.nan),
    ],
)
def test_a_spoiled_step_gives_no_false_proof(forced, monkeypatch, spoil):
    matrices = [matrix_of(troubled_model(seed)[1]) for seed in range(11)]
    before = sum(by_discs(matrix) is not None for matrix in matrices)
    spoil(monkeypatch)
    found = [(data, matrix) for matrix in matrices if (data := by_discs(matrix))]
    for data, matrix in found:
        assert_agrees(data, matrix)
    assert len(found) < before


def test_the_proof_judges_the_pairs_that_it_is_given():
    matrix = matrix_of(
        {"field": "RR", "coefficients": [chain(9), np.diag(range(1, 10)) + 0.5, 3 * chain(9)]}
    )
    found = search.enclose(Scaled(matrix), lambda _: False, 120)
    pairs, inverse = found.pairs, found.inverse
    assert found.discs.radii.max() < 2.0**-120
    moved = replace(pairs, real=pairs.real + (1 << 1100 - 80))
    assert proof.discs(moved, inverse).radii.min() > 2.0**-80
    assert proof.discs(pairs, inverse / 2) is None
    assert proof.discs(replace(pairs, vectors=pairs.vectors + 0.25), inverse) is None


def test_products_of_limbs_are_exact_at_the_largest_limbs():
    terms, random = 3000, np.random.default_rng(1)
    width = limbs.width_for(terms)
    left, right = (
        2 ** (width - 1) - random.integers(0, 2, s) for s in ((9, 2, terms), (9, terms, 2))
    )
    total = np.zeros((10, 2, 2))
    limbs.add_product(total, left.astype(float), right.astype(float), np.matmul)
    exact = sum(left[k].astype(object) @ right[8 - k].astype(object) for k in range(9))
    assert (total[9].astype(int) == exact).all()
