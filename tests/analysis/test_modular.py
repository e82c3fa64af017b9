"""Every method in turn, with the smallest primes forced on it so that unlucky ones occur."""

from collections import Counter
from functools import reduce
from random import Random

import pytest

import qtri_cli as qtri
from qtri_cli.analysis import local_methods, multiplicities, regular_parts, singular, truncated
from qtri_cli.analysis.costs import Costs, Method
from qtri_cli.analysis.determinant_methods import determinant_by
from qtri_cli.analysis.lifting import Lifting, integral
from qtri_cli.fields import algebraic, modular, monic, rationals
from qtri_cli.reading import Overrides, read_record
from tests.support import oracle
from tests.support.generate import random_matrix
from tests.support.kinds import BINARY, KINDS, RATIONAL, TERNARY, Kind
from tests.support.witnesses import has_complete_data

# Its modulus has denominators, and its ring of integers needs more.
SKEW = Kind("QQ[a]/(a^2 - 45/4)", "1", {"a": "Mod('a, 'a^2 - 45/4)"}, ["1", "a/3 + 1/2", "-2"], {})
NUMBER_KINDS = [SKEW, *(k for k in KINDS if k.name.startswith("QQ") and k.bindings)]
FIRST_PRIMES = [2, 2, 3, 11, 10007]  # the fixture below restores the usual one
DETERMINANTS = [Method.EXPANSION, Method.WIEDEMANN, Method.COMPANION]


def each(kinds):
    return pytest.mark.parametrize("kind", kinds, ids=lambda kind: kind.name[:12])


@pytest.fixture(autouse=True)
def small_primes(monkeypatch):
    monkeypatch.setattr(modular, "FIRST_PRIME", 2)
    monkeypatch.setattr(modular, "SIEVE_FIRST_PRIME", 2)
    monkeypatch.setattr(rationals, "SIEVE_BITS", 0)
    monkeypatch.setattr(algebraic, "LONG", 1)
    monkeypatch.setattr(multiplicities, "SMALL", 0)


def outcomes(monkeypatch, owner, name):
    """Count how often a step succeeds and fails."""
    counts, original = Counter(), getattr(owner, name)

    def counted(*arguments, **keywords):
        value = original(*arguments, **keywords)
        counts[value is not None and value is not False] += 1
        return value

    monkeypatch.setattr(owner, name, counted)
    return counts


def read(rows, kind):
    return read_record({"field": kind.name, "entries": rows}, Overrides(), print).matrix


def times(left, right):
    return [
        [
            " + ".join(f"({a})*({b})" for a, b in zip(row, column, strict=True))
            for column in zip(*right, strict=True)
        ]
        for row in left
    ]


def planted(seed, shape, rank, kind=RATIONAL):
    """Return L T R, where T repeats two primes and many entries vanish modulo 2, 3 or 5."""
    random = Random(f"{seed} {shape} {rank}")
    scalars = [*kind.constants, "0", "0", "6", "30"]
    primes = random.sample(["x", "x - 1", "x - 7", "x^2 + 1", "2*x + 1"], 2)

    def core(i, j):
        return random.choice([*primes, "1"] if i == j else ["0", "0", "6", "1"] if i < j else ["0"])

    def side(long):
        def entry(i, j):
            if j >= rank and i == rank - 1 - (j - rank) % rank:
                return f"{random.choice('16')}*x^{random.randint(0, 3)} + {random.choice('016')}"
            return "1" if i == j else random.choice(scalars) if j > i else "0"

        return [[entry(i, j) for j in range(long)] for i in range(rank)]

    middle = [[core(i, j) for j in range(rank)] for i in range(rank)]
    left = [list(row) for row in zip(*side(shape[0]), strict=True)]
    return reduce(times, [left, middle, side(shape[1])])


def is_analyzed_rightly(rows, kind=RATIONAL):
    return has_complete_data(rows, qtri.analyze({"field": kind.name, "entries": rows}), kind)


@each([RATIONAL, *NUMBER_KINDS])
@pytest.mark.parametrize("method", DETERMINANTS, ids=lambda method: method.name)
def test_each_determinant_agrees_with_elimination_and_pari(kind, method):
    answered = 0
    for seed in range(10):
        modular.FIRST_PRIME = FIRST_PRIMES[seed % 5]
        size = 2 + seed % 4
        rows = random_matrix(kind, seed, (size, size), 1 + seed % 2, 0.85)["entries"]
        expected, matrix = oracle.matrix(rows, kind).matdet(), read(rows, kind)
        costs = Costs(integral(matrix))
        if expected != 0 and (found := determinant_by(method, costs)) is not None:
            answered += 1
            assert monic(found) == monic(determinant_by(Method.ELIMINATION, costs))
            assert oracle.value(matrix.ring.text(monic(found)), kind) == oracle.monic(expected)
    assert answered


@each([RATIONAL, SKEW])
@pytest.mark.parametrize("rank", [3, 4])
def test_a_lifted_determinant_needs_no_regular_point(monkeypatch, kind, rank):
    monkeypatch.setattr(Lifting, "find_regular_point", lambda _: False)
    for seed in range(10):
        modular.FIRST_PRIME = FIRST_PRIMES[seed % 5]
        rows = planted(seed, (4, 4), rank, kind)
        matrix = integral(read(rows, kind))
        found = matrix.ring.text(determinant_by(Method.COMPANION, Costs(matrix)))
        entries = [list(map(matrix.ring.text, row)) for row in matrix.dense()]
        assert oracle.value(found, kind) == oracle.matrix(entries, kind).matdet()


@pytest.mark.parametrize("sign", [1, -1])
def test_a_determinant_that_attains_hadamards_bound(sign):
    signs = [[(-1) ** (i & j).bit_count() for j in range(8)] for i in range(8)]
    rows = [
        [f"{s * sign * 10**20}*x + {i == j:d}" for j, s in enumerate(r)]
        for i, r in enumerate(signs)
    ]
    matrix = read(rows, RATIONAL)
    found = matrix.ring.text(determinant_by(Method.COMPANION, Costs(matrix)))
    assert oracle.value(found) == oracle.matrix(rows).matdet()


@each([RATIONAL, SKEW, TERNARY._replace(constants=["1", "2"])])
@pytest.mark.parametrize(
    "method", [Method.PEELING, Method.TRUNCATION, Method.PROJECTION], ids=lambda m: m.name
)
def test_each_method_for_multiplicities(monkeypatch, kind, method):
    monkeypatch.setattr(Costs, "local", lambda *_: {method: 0, Method.ELIMINATION: 1})
    monkeypatch.setattr(Costs, "is_worth_a_guide", lambda *_: kind.one == "1")
    name = {"PEELING": "multiplicities_by_peeling", "TRUNCATION": "multiplicities_by_truncation"}
    if method is Method.PROJECTION:
        counts = outcomes(monkeypatch, local_methods.LocalMethods, "_by_projection")
    else:
        counts = outcomes(monkeypatch, local_methods, name[method.name])
    for seed in range(20 if kind is RATIONAL else 12):
        size = 3 + seed % 2 * (kind is RATIONAL)
        assert is_analyzed_rightly(planted(seed, (size, size), size, kind), kind)
    assert counts[True]


@each([RATIONAL, SKEW, BINARY._replace(constants=["1", "1"])])
@pytest.mark.parametrize("route", ["null vectors", "borders", "elimination"])
def test_each_route_for_singular_matrices(monkeypatch, kind, route):
    monkeypatch.setattr(
        Costs, "null_vector_budget", lambda _: 1e9 if route == "null vectors" else -1
    )
    monkeypatch.setattr(Costs, "prefers_borders", lambda *_: route == "borders")
    monkeypatch.setattr(Costs, "prefers_certificate", lambda *_: True)
    step = "finite_by_" + route.replace("null vectors", "deletion")
    used, proofs = (outcomes(monkeypatch, singular, name) for name in (step, "_proved"))
    certificates = outcomes(monkeypatch, regular_parts, "_divides_null_vectors")
    for seed in range(48 if kind is RATIONAL else 16):
        modular.FIRST_PRIME = FIRST_PRIMES[seed // 2 % 5]
        rank = 1 + seed % 2 + (kind is RATIONAL and seed % 5 == 0)
        shape = [(rank, rank + 2), (rank + 1, rank), (rank + 1, rank + 1)][seed % 3]
        assert is_analyzed_rightly(planted(seed, shape, rank, kind), kind)
    assert used[True]
    if kind is RATIONAL:
        assert proofs[False], "no prime was unlucky"
        assert certificates[True] or route != "borders"


@pytest.mark.parametrize(
    ("rows", "key", "expected"),
    [
        ([["x^4", "30*x^2", "1"]], "right_minimal_indices", [2, 2]),  # 0 and 4 modulo 2, 3 and 5
        ([["x", "x + 30"]], "irreducibles", []),
        ([["30*x + 1", "60*x + 2"]], "infinity", [0]),
        ([["x", "x", "1"], ["x", "x + 30", "1"]], "rank", 2),
    ],
)
@pytest.mark.parametrize("budget", [-1, 1e9])
def test_what_holds_only_modulo_the_first_primes_is_rejected(
    monkeypatch, rows, key, expected, budget
):
    monkeypatch.setattr(Costs, "null_vector_budget", lambda _: budget)
    assert qtri.analyze({"entries": rows})[key] == expected


@each([RATIONAL, *NUMBER_KINDS])
def test_factors_and_gcds_of_products(kind):
    for seed in range(4):
        a, b, c = (  # irreducible by Eisenstein's criterion
            f"(x^{degree} + {prime}*x*({Random(seed + degree).choice(kind.constants)}) + {prime})"
            for degree, prime in ((3, 7), (4, 13), (5 + seed, 11))
        )
        matrix = read([[a, b, c, f"(30*x + 1)*{a}*{b}", f"{a}*{c}/7", f"x^2*{a}*{b}^2*{c}"]], kind)
        field, (a, b, c, first, second, whole) = matrix.field, matrix.dense()[0]
        assert first.gcd(second) == a
        assert field.factor(whole) == [(field.x, 2), (a, 1), (b, 2), (c, 1)]
        assert field.product([a, b, c] * 9) == (a * b * c) ** 9


def test_the_sieve_proves_only_irreducibles():
    polynomials = [
        "x^9 - x - 1",
        "(x^4 + x + 1)*(x^5 - x - 1)",
        "(30*x + 1)*(x^8 - x - 1)",
        "x^8 + 1",
    ]
    matrix = read([polynomials], RATIONAL)
    proved = [modular.proved_irreducible(p, matrix.field) for p in matrix.dense()[0]]
    assert proved == [True, False, False, False]  # the last splits modulo every prime


def test_long_chains_follow_a_guide_that_may_be_wrong(monkeypatch):
    """Modulo 2, 3 and 5 the corner vanishes, so the image's second chain is too long."""
    monkeypatch.setattr(Costs, "local", lambda *_: {Method.TRUNCATION: 0})
    monkeypatch.setattr(truncated, "GUIDED", 0)
    asked = outcomes(monkeypatch, local_methods.LocalMethods, "_second_largest")
    rows = [["1" if j == i else "0" for j in range(12)] for i in range(12)]
    rows[0][:2], rows[1][1] = ["x^30", "30*x^20"], "x^40"
    mixer = [[str(min(i, j) + 1) for j in range(12)] for i in range(12)]  # its determinant is 1
    found = qtri.analyze({"entries": times(mixer, times(rows, mixer))})["irreducibles"]
    assert found[0]["multiplicities"] == [0] * 10 + [20, 50]
    assert asked[True]
