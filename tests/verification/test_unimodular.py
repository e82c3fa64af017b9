"""The shortcuts to a constant determinant, against PARI's whole determinant."""

from collections import Counter
from random import Random

import pytest

import qtri_cli
from qtri_cli.verification import unimodular
from tests.support.oracle import pari


def nearly_unimodular(prime, random):
    """Return shuffled rows of L D U, with unit triangular L and U. D is often constant."""
    size = random.randint(1, 4)

    def entry(degree):
        return pari.Pol([random.randrange(prime or 5) for _ in range(degree + 1)])

    def square(rule):
        return pari.matrix(size, size, [rule(i, j) for i in range(size) for j in range(size)])

    lower, upper = (
        square(lambda i, j, sign=sign: entry(3) if sign * (i - j) > 0 else int(i == j))
        for sign in (1, -1)
    )
    choices = [1] * 8 + [0, entry(0), entry(1), 1 + pari("x") ** random.randint(1, 4)]
    middle = square(lambda i, j: random.choice(choices) if i == j else 0)
    order = random.sample(range(size), size)
    matrix = square(lambda i, j: int(order[i] == j)) * lower * middle * upper
    return matrix * pari.Mod(1, prime) if prime else matrix


def verdicts(monkeypatch, seeds):
    """Assert each verdict, and count them by the verdict and by whether power series gave it."""
    monkeypatch.setattr(unimodular, "LONG_ENTRIES", 0)
    by_series, calls, counts = unimodular._has_constant_determinant, [], Counter()
    monkeypatch.setattr(
        unimodular, "_has_constant_determinant", lambda *a: calls.append(a) or by_series(*a)
    )
    for random in map(Random, seeds):
        prime = random.choice([0, 2, 3, 65521])
        theirs = nearly_unimodular(prime, random)
        value, span = pari.matdet(theirs), range(theirs.ncols())
        degree = -1 if value == 0 else int(pari.poldegree(value))
        entries = [[str(pari.lift(theirs[i, j])) for j in span] for i in span]
        field = f"GF({prime})" if prime else "QQ"
        matrix = qtri_cli.load({"field": field, "entries": entries})._output.matrix
        calls.clear()
        bound = degree + random.choice([0, 0, 1, 2])
        assert unimodular.has_left_inverse(matrix, bound) == (degree == 0)
        counts[degree == 0, bool(calls)] += 1
    return counts


def test_the_verdict_is_that_of_the_determinant(monkeypatch):
    counts = verdicts(monkeypatch, range(300))
    assert len(counts) == 4
    assert min(counts.values()) > 10


@pytest.mark.parametrize("form", ["hermite", "popov"])
@pytest.mark.parametrize("factor", ["x", "x + 1", "x^70 + 1"])
def test_a_form_of_long_entries_fails_against_a_smaller_module(form, factor):
    def source(scale):
        rows = [["x^90 + 1", "x^90 + x", "1"], ["x^91 + x", "x^91 + x^2 + 1", "x^2"]]
        return [[f"({scale})*({entry})" for entry in rows[0]], rows[1]]

    result = getattr(qtri_cli, form)(source("1"), field="GF(7)")
    against = [qtri_cli.load(source(scale), field="GF(7)") for scale in ("3", factor)]
    assert [qtri_cli.check(result, against=each)["ok"] for each in against] == [True, False]
