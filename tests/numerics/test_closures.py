"""RR and CC: rounded eigenvalues, judged by PARI's roots."""

import pytest

import qtri_cli as qtri
from tests.support import oracle
from tests.support.generate import random_matrix
from tests.support.kinds import RATIONAL

pari = oracle.pari


def roots(polynomial):
    return list(pari.polroots(polynomial, precision=2000))


def assert_same_eigenvalues(result, determinant, digits):
    listed = result["spectral_data"]["irreducibles"]
    found = [z for entry in listed for z in roots(oracle.value(entry["polynomial"]))]
    expected = roots(determinant / pari.gcd(determinant, determinant.deriv()))
    assert len(found) == len(expected)
    assert all(min(abs(z - w) for w in found) * 10 ** (digits - 1) <= abs(z) for z in expected)


@pytest.mark.thinned(3)
@pytest.mark.parametrize(("field", "largest"), [("RR", 2), ("CC", 1)])
@pytest.mark.parametrize("digits", [5, 30, 60])
def test_random_matrices(field, largest, digits):
    for seed in range(4):
        matrix = random_matrix(RATIONAL, seed, (3 + seed, 3 + seed), 3)
        result = qtri.triangularize(matrix | {"field": field}, digits=digits)
        assert (result["exact"], result["digits"]) == (False, digits)
        assert max(result["blocks"]) <= largest
        assert_same_eigenvalues(result, oracle.matrix(matrix["entries"]).matdet(), digits)
        assert qtri.check(qtri.loads(result.render()), against=matrix)


@pytest.mark.parametrize("field", ["RR", "CC"])
@pytest.mark.parametrize(
    "entry",
    [
        "(x - 1)^2 - 2/10^100",
        "(x^2 - 2)*(x^2 - 2 - 1/10^80)",
        "x^3 - 2*10^300",
        "x^3 - 2/10^300",
        "x^3 - 10^200*x + 1",
        "x^4 + 3*x^2 + 1",
        "x^7 - 2*(10^20*x - 1)^2",
    ],
)
def test_close_large_and_small_roots_stay_distinct(field, entry):
    matrix = {"field": field, "entries": [[entry]]}
    result = qtri.triangularize(matrix)
    assert_same_eigenvalues(result, oracle.value(entry), 30)
    assert all(e["multiplicities"] == [1] for e in result["spectral_data"]["irreducibles"])
    assert qtri.check(result, against=matrix)


def test_jordan_chains_at_irrational_eigenvalues_are_exact():
    rows = [["x^2 - 2", 1, 0], [0, "x^2 - 2", 0], [0, 0, "x^2 - 2"]]
    result = qtri.triangularize({"field": "RR", "entries": rows})
    listed = result["spectral_data"]["irreducibles"]
    assert [entry["multiplicities"] for entry in listed] == [[0, 1, 2]] * 2
    assert oracle.realizes(result, result["spectral_data"])


@pytest.mark.parametrize(("field", "entry"), [("RR", "(x^2 + 2)*(x - 0.1)"), ("CC", "x^2 + 4")])
def test_what_splits_far_enough_stays_exact(field, entry):
    result = qtri.triangularize({"field": field, "entries": [[entry]]}, transforms=True)
    assert result["exact"]
    assert "digits" not in result


def test_the_comparison_is_at_the_stated_digits():
    result = qtri.triangularize({"field": "RR", "entries": [["x^2 - 2"]]}, digits=10)
    assert qtri.check(result, against=[["x^2 - 2 - 1e-12"]])
    assert not qtri.check(result, against=[["x^2 - 2 - 1e-7"]])
    assert "1.414213562" in result.render("table")


def test_one_digit_is_still_a_claim():
    rough = {"field": "RR", "exact": False, "digits": 1, "entries": [["x"]]}
    assert not qtri.check(rough, against=[["x - 1000000"]])
    assert qtri.check(rough | {"entries": [["x - 1"]]}, against=[["x - 1.49"]])


@pytest.mark.parametrize("claim", [{"exact": True, "digits": None}, {"digits": 30}])
def test_the_data_of_a_rounded_matrix_cannot_claim_more_digits(claim):
    result = dict(qtri.triangularize({"field": "RR", "entries": [["x^2 - 2"]]}, digits=5))
    result["spectral_data"] |= claim
    assert not qtri.check(result)
    with pytest.raises(qtri.ImpossibleError, match="5 digits at most"):
        qtri.realize(result)
