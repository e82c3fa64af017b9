"""The planner against two kinds of brute force, which share nothing with it."""

from functools import cache
from itertools import accumulate, combinations, product
from random import Random

import pytest

import qtri_cli as qtri
from qtri_cli.planning import columns, program, smallest, solver
from qtri_cli.planning.counts import FactorCounts
from qtri_cli.planning.search import Budget, search
from tests.support import oracle
from tests.support.generate import data_with_counts
from tests.support.kinds import BINARY


def partitions(total, length, least=0):
    if length == 0:
        yield from [()] if total == 0 else []
        return
    for first in range(least, total // length + 1):
        yield from ((first, *rest) for rest in partitions(total - first, length - 1, first))


def all_structures(primes, size, total):
    """Yield each way to give the (degree, prime) pairs sequences with that weighted sum."""
    if not primes:
        yield from [{}] if total == 0 else []
        return
    (degree, prime), *others = primes
    for share in range(total // degree + 1):
        for rest in all_structures(others, size, total - degree * share):
            for sequence in partitions(share, size):
                yield {prime: sequence, **rest} if share else rest


@pytest.mark.thinned(3)
@pytest.mark.parametrize(("size", "grade"), [(2, 1), (2, 2), (2, 3), (3, 1)])
def test_triangularizable_exactly_when_a_triangular_matrix_over_gf2_has_the_data(size, grade):
    def polynomials(degree):
        for bits in product((0, 1), repeat=degree + 1):
            yield " + ".join(f"x^{k}" for k, bit in enumerate(bits) if bit) or "0"

    texts = list(polynomials(grade))
    places = [(i, j) for i in range(size) for j in range(i, size)]
    reached = set()
    for chosen in product(*(texts[1:] if i == j else texts for i, j in places)):
        entries = dict(zip(places, chosen, strict=True))
        rows = [[entries.get((i, j), "0") for j in range(size)] for i in range(size)]
        reached.add(key(*oracle.structure(rows, grade, BINARY)))
    values = ((text, oracle.value(text, BINARY)) for text in polynomials(size * grade))
    primes = [
        (oracle.degree(p), text)
        for text, p in values
        if oracle.degree(p) > 0 and oracle.pari.polisirreducible(p)
    ]
    predicted = set()
    for structure in all_structures([(1, None), *primes], size, size * grade):
        listed = [{"polynomial": p, "multiplicities": m} for p, m in structure.items() if p]
        data = {"field": "GF(2)", "size": size, "grade": grade, "irreducibles": listed}
        data["infinity"] = structure.get(None, [])
        answer = qtri.plan(data)["triangularizable"]
        assert answer is not None
        if answer:
            predicted.add(key(*oracle.stated_structure(data, BINARY)))
    assert predicted == reached


def key(invariants, infinity):
    return tuple(str(oracle.pari.liftall(p)) for p in invariants), tuple(infinity)


def exhaustive(size, grade, vectors):
    """Return the best (largest block, -number of blocks) over all diagonals and all groupings."""

    def majorized(vector):
        bounds = list(accumulate(sorted(vector, reverse=True)))
        for row in product(range(max(vector) + 1), repeat=size):
            sums = list(accumulate(sorted(row, reverse=True)))
            if sums[-1] == bounds[-1] and all(map(int.__le__, sums, bounds)):
                yield row

    heights = {(0,) * size}
    for degree, vector in vectors.items():
        rows = list(majorized(vector))
        heights = {
            tuple(sorted(h + degree * c for h, c in zip(old, row, strict=True)))
            for old in heights
            for row in rows
        }

    @cache
    def most_blocks(rest, bound):
        best = -size if rest else 0
        for length in range(min(bound, len(rest))):
            for others in combinations(range(1, len(rest)), length):
                if rest[0] + sum(rest[i] for i in others) == grade * (length + 1):
                    left = tuple(h for i, h in enumerate(rest) if i and i not in others)
                    best = max(best, 1 + most_blocks(left, bound))
        return best

    for bound in range(1, size + 1):
        if (most := max(most_blocks(diagonal, bound) for diagonal in heights)) > 0:
            return bound, -most
    raise AssertionError("one block always works")


def random_vectors(random, size, grade, degrees):
    vectors, left = {}, size * grade
    while left:
        fitting = [j for j in degrees if j <= left] or [1]
        degree = random.choice(fitting)
        row = max(random.randrange(size), random.randrange(size))
        vectors.setdefault(degree, [0] * size)[row] += 1
        left -= degree
    return {degree: sorted(vector) for degree, vector in vectors.items()}


def small_problem(seed):
    random = Random(seed)
    size, grade = random.randint(2, 5), random.randint(1, 6)
    degrees = random.sample(range(1, 8), random.randint(1, 3))
    return size, grade, random_vectors(random, size, grade, degrees)


@pytest.mark.parametrize("start", range(0, 400, 100))
def test_agrees_with_exhaustive_search(start):
    for seed in range(start, start + 100):
        size, grade, vectors = small_problem(seed)
        if (max(map(max, vectors.values())) + 1) ** size > 20_000:
            continue
        data = data_with_counts(size, grade, vectors)
        plan = qtri.plan(data)
        assert (plan["largest_block"], -len(plan["blocks"])) == exhaustive(size, grade, vectors)
        assert plan["minimal"]
        paper = qtri.plan(data, method="paper")
        assert plan["largest_block"] <= paper["largest_block"] <= max(vectors)
        assert paper["minimal"] == (paper["largest_block"] == plan["largest_block"])


@pytest.mark.thinned(2)
@pytest.mark.parametrize("listed", [columns.MAX_TYPES, 0], ids=["listed", "priced"])
def test_the_integer_program_and_the_search_decide_alike(monkeypatch, listed):
    monkeypatch.setattr(columns, "MAX_TYPES", listed)
    verdicts = set()
    for seed in range(80):
        random = Random(seed)
        size, grade = random.randint(4, 12), random.randint(3, 9)
        vectors = random_vectors(random, size, grade, random.sample(range(2, 10), 3))
        degrees = sorted(vectors, reverse=True)
        counts = FactorCounts(
            size, grade, tuple(degrees), tuple(tuple(vectors[j]) for j in degrees)
        )
        for bound in (1, 2, 3):
            searched = search(counts, bound, Budget(10**7), proportional=False)
            solved = program.solve(counts, bound)
            assert searched.settled
            assert solved.settled
            assert (solved.blocks is None) == (searched.blocks is None)
            verdicts.add(solved.blocks is None)
    assert verdicts == {True, False}


def test_a_wrong_answer_from_the_solver_is_not_taken(monkeypatch):
    counts = FactorCounts(
        6, 10, (4, 2, 1), ((0, 0, 1, 2, 3, 3), (0, 1, 1, 1, 1, 3), (0, 1, 1, 2, 2, 4))
    )
    assert program.solve(counts, 2).blocks
    monkeypatch.setattr(solver.Program, "whole_solution", lambda self: 1)  # one of every type
    assert counts.admits(program.solve(counts, 2).blocks)


@pytest.fixture
def no_budget(monkeypatch):
    monkeypatch.setattr(smallest, "_budget", lambda counts, units: Budget(0))
    monkeypatch.setattr(program, "PROOF_UNITS", 0)


def test_past_the_budget_nothing_is_called_minimal(no_budget):
    data = data_with_counts(6, 6, {7: [0, 0, 0, 0, 1, 1], 5: [0, 0, 0, 0, 1, 1], 3: [0] * 5 + [4]})
    plan = qtri.plan(data)
    assert plan["lower_bound"] == 2 < plan["largest_block"]
    assert not plan["minimal"]
    assert "budget ran out" in plan["reason"]
    assert qtri.check(qtri.realize(data))
    with pytest.raises(qtri.UndecidedError) as caught:
        qtri.realize(data, max_block=2)
    assert caught.value.exit_status == 3


def test_dozens_of_classes_get_honest_bounds():
    vectors = random_vectors(Random(1), 12, 200, range(60, 240, 5))
    plan = qtri.plan(data_with_counts(12, 200, vectors))
    assert sum(plan["blocks"]) == 12
    assert plan["minimal"] == (plan["lower_bound"] == plan["largest_block"])
