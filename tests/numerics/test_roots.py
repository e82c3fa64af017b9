"""The fast path for roots, judged by PARI on polynomials that are hard in different ways."""

import subprocess
import sys
from random import Random

import pytest

import qtri_cli as qtri
from qtri_cli.numerics import isolation
from qtri_cli.numerics import root_finder as finders
from qtri_cli.numerics.roots import roots
from qtri_cli.progress import listener
from tests.support import oracle

pari = oracle.pari


def hard_polynomial(random, degree):
    """Return a product of chosen factors, plus a small change that makes it irreducible."""
    family = random.choice(["plain", "decades", "clusters", "axis", "damped", "line", "complex"])
    factors = []
    while len(factors) < degree:
        a, b = (f"({random.randint(1, 999)}/100)" for _ in range(2))
        if family == "decades":
            scale = f"10^({random.randint(-20, 20)})"
            factors += [random.choice([f"x - {a}*{scale}", f"(x/{scale} + {a})^2 + {b}"])]
        elif family == "clusters":
            factors += [random.choice([f"x - {a}", f"(x + {a})^2 + {b}"])] * random.randint(1, 4)
        elif family == "axis":
            factors += [f"x^2 + {a}"] * random.choice([1, 1, 2])
        elif family == "damped":
            factors += [f"x^2 + x*{b}/10^{random.randint(3, 60)} + {a}"]
        elif family == "line":
            factors += [f"x - {len(factors) + 1}"]
        elif family == "complex":
            factors += [f"x - {a} - {b}*I"] * random.randint(1, 2)
        else:
            factors += [f"x^2 {random.choice('+-')} {a}*x + {b}"]
    product = pari("*".join(f"({factor})" for factor in factors))
    change = pari.subst(product, "x", 0) / 10 ** random.choice([1, 10, 30, 70, 120])
    polynomial = product + change
    if family == "complex" and random.random() < 0.5:  # some roots stay on the imaginary axis
        polynomial = pari.subst(pari.real(polynomial), "x", pari("I*x"))
    return polynomial / pari.pollead(polynomial)


def assert_roots_agree(polynomial, digits):
    """Return how many of the polynomial's irreducibles took the fast path to the end."""
    field = "QQ(i)" if pari.imag(polynomial) != 0 else "QQ"
    document = qtri.analyze({"field": field, "entries": [[str(polynomial)]]})
    data = document._output.data
    activities = []
    token = listener.set(lambda activity, done, total: activities.append(activity))
    found = [z for prime, _ in data.irreducibles for z in roots(prime, data.field, digits)]
    listener.reset(token)
    squarefree = polynomial / pari.gcd(polynomial, polynomial.deriv())
    expected = list(pari.polroots(squarefree, precision=1500))
    assert len(found) == len(expected)
    for real, imaginary in ((pari(str(x)), pari(str(y))) for x, y in found):
        nearest = min(expected, key=lambda z: pari.norm(z - real - imaginary * pari("I")))
        for part, true in ((real, pari.real(nearest)), (imaginary, pari.imag(nearest))):
            if part == 0:
                assert abs(true) * 10**400 <= abs(nearest)
            else:
                assert abs(part - true) * 10 ** (digits + 5) <= abs(true)
        expected.remove(nearest)
    return "certifying roots" in activities and "finding roots" not in activities


@pytest.mark.sweep
def test_hard_polynomials_agree_with_pari(monkeypatch):
    monkeypatch.setattr(finders, "SHORT_DEGREE", 0)
    randoms = map(Random, range(100))
    fast = [assert_roots_agree(hard_polynomial(r, r.randint(3, 9)), 70) for r in randoms]
    assert sum(fast) > 90


def test_a_long_polynomial_takes_the_fast_path():
    assert assert_roots_agree(pari("prod(k = 1, 35, x^2 + x/k + k^4) + 1"), 30)


@pytest.mark.parametrize("text", ["x^5 - 10^900*x + 1", "x^5 - 2/10^2000"])
def test_roots_beyond_doubles_fall_back(monkeypatch, text):
    monkeypatch.setattr(finders, "SHORT_DEGREE", 0)
    assert not assert_roots_agree(pari(text), 30)


def test_two_estimates_of_one_root_prove_nothing():
    data = qtri.analyze([["x^3 - 7*x + 1"]])._output.data
    finder = finders._Finder("", (), data.irreducibles[0].polynomial, data.field)
    assert isolation.isolate(finder.embedded, [-2.7, 0.14, 2.57], 100)
    assert isolation.isolate(finder.embedded, [-2.7, 2.5, 2.6], 100) is None


def test_small_inputs_do_not_load_numpy():
    code = (
        "import sys, qtri_cli; "
        "qtri_cli.triangularize({'field': 'RR', 'entries': [['x^20 - x - 1']]}).render(); "
        "sys.exit('numpy' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0


def test_a_short_polynomial_with_a_tight_cluster_takes_the_fast_path():
    assert assert_roots_agree(pari("(x^2 + x + 1)^5 + x/10^200"), 30)


def test_a_cluster_hundreds_of_digits_deep_needs_no_fallback(monkeypatch):
    monkeypatch.setattr(finders._Finder, "_from_norm", None)
    data = qtri.analyze([["(x - 1000)^3 - 8/10^600*1001"]], field="RR", digits=210)
    real = next(e["real"] for e in data["eigenvalues"] if e["imaginary"] == "0")
    expected = 1000 + 2 * pari("1001").sqrtn(3, precision=256)[0] / 10**200
    assert abs(oracle.value(real) - expected) < pari("1/10^205")
