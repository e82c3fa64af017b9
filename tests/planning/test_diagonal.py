"""Diagonal forms: none is missed, each no has a proof, and false proofs are rejected."""

import json
from collections import Counter
from itertools import product
from random import Random

import pytest

import qtri_cli as qtri
from benchmarks.workloads import disturbed_diagonal
from qtri_cli.model import Plan
from qtri_cli.model.plans import DiagonalProof
from qtri_cli.operations import layouts
from qtri_cli.planning import diagonal
from qtri_cli.planning.obstacles import Obstacle
from qtri_cli.verification import diagonals
from tests.planning import diagonal_brute_force as brute
from tests.planning.brute_force import data_of
from tests.support import command, oracle, pages
from tests.support.generate import random_data
from tests.support.kinds import KINDS

SQUARES = "diag((x+1)^2, (x+2)^2, (x+3)^2)"
# For each kind of answer, a seed of the brute force's data that gets it.
SEEDS = {"blocks": 0, "counting": 1, "degree": 4, "weights": 22, "exhaustion": 1752}


def data_for(answer):
    size, grade, primes = brute.problem(SEEDS[answer])
    return data_of(size, grade, [(degree, list(own)) for degree, own in primes])


def uncoupled_rows(result):
    entries = result["entries"]
    places = [(i, j) for i, row in enumerate(entries) for j, e in enumerate(row) if e != "0"]
    return len(entries) - len({k for i, j in places if i != j for k in (i, j)})


def failures(document):
    return [c["detail"] for c in qtri.check(document)["checks"] if not c["ok"]]


def test_a_diagonal_matrix_stays_diagonal():
    result = qtri.triangularize(qtri.loads(SQUARES), diagonal=True, maps=True)
    assert uncoupled_rows(result) == 3
    assert result["plan"]["diagonal"] is result["plan"]["diagonalizable"] is True
    assert "Diagonal: yes." in pages.table(result)
    assert "Diagonal: yes." in pages.latex(result)


def test_the_planner_agrees_with_brute_force():
    answers = Counter(map(brute.compare, [*range(500), *SEEDS.values()]))
    assert answers.keys() == {"diagonal", *SEEDS}


@pytest.mark.parametrize("seed", range(0, 120, 20))
def test_the_matrix_has_the_most_uncoupled_rows_that_its_blocks_allow(seed):
    for size, grade, primes in map(brute.problem, range(seed, seed + 20)):
        if size * grade <= 36:
            result = qtri.realize(data_of(size, grade, [(j, list(m)) for j, m in primes]))
            assert result["plan"]["minimal"]
            most = brute.most_uncoupled(size, grade, primes, max(result["blocks"]))
            assert uncoupled_rows(result) == most


@pytest.mark.parametrize("kind", KINDS, ids=lambda kind: kind.name)
def test_over_every_field_and_with_infinity(kind):
    for seed in range(6):
        data = random_data(kind, seed, size=3, grade=3, infinity=True)
        degrees = {p: j for j, texts in kind.irreducibles.items() for p in texts}
        primes = [(degrees[p["polynomial"]], p["multiplicities"]) for p in data["irreducibles"]]
        primes = [(j, tuple(sorted(m))) for j, m in [*primes, (1, data["infinity"])] if m]
        result = qtri.realize(data)
        assert oracle.realizes(result, data, kind)
        assert uncoupled_rows(result) == brute.most_uncoupled(3, 3, primes, max(result["blocks"]))


def test_rows_stay_uncoupled_when_they_are_put_in_order():
    chains = {9: [3], 1: [1, 1], 5: [1, 1]}
    listed = [{"eigenvalue": z, "multiplicities": m} for z, m in chains.items()]
    data = {"size": 4, "grade": 2, "irreducibles": listed, "infinity": [1]}
    assert [uncoupled_rows(qtri.realize(data, field=f)) for f in ("QQ", "RR", "CC")] == [2] * 3


@pytest.mark.parametrize("answer", SEEDS)
def test_a_no_has_a_proof_that_the_file_keeps(answer):
    data = data_for(answer)
    result = qtri.realize(data)
    assert (result["plan"]["diagonal"], result["plan"]["diagonalizable"]) == (False, False)
    assert "that is proved unavoidable" in pages.words(pages.table(result))
    for name in ("json", "toml"):
        stored = qtri.loads(result.render(name))
        assert stored["plan"] == result["plan"]
        assert qtri.check(stored)
    for function, source in (qtri.realize, data), (qtri.plan, data), (qtri.triangularize, result):
        with pytest.raises(qtri.ImpossibleError, match="no diagonal matrix has this data"):
            function(source, diagonal=True)


def test_a_reason_numbers_the_kinds_only_if_it_uses_them():
    squares = {"size": 2, "elementary_divisors": ["x^2", "(x - 1)^2", "(x + 7)^2"]}
    plain, weighed = (
        qtri.realize(data)["plan"]["diagonal_reason"] for data in (squares, data_for("weights"))
    )
    assert "3 irreducibles each have one divisor, of degree 2. No choice of them adds" in plain
    assert "kind" not in plain
    assert "1 irreducible (kind 3) has divisors of the degrees (1, 3, 4, 7, 8)" in weighed
    assert "1 to degree 7 in kind 3" in weighed


def test_the_statuses_of_the_command():
    command.qtri("triangularize", "--diagonal", stdin=SQUARES)
    command.qtri("plan", "--diagonal", stdin="[x, 1; 0, x]", status=1)
    with pytest.raises(qtri.InputError, match="leave out --method"):
        qtri.plan([["x"]], diagonal=True, method="paper")
    with pytest.raises(qtri.InputError, match="only regular"):
        qtri.triangularize([["x", 0]], diagonal=True, singular=True)
    with pytest.raises(qtri.ImpossibleError, match="minimal indices are 0"):
        qtri.triangularize([["x", 1]], diagonal=True, singular=True)
    with pytest.raises(qtri.InputError, match="leave out --structure"):
        qtri.realize(data_for("degree"), diagonal=True, structure="symmetric")


def test_a_demand_gets_weights_where_the_default_gives_up():
    data = disturbed_diagonal(30, 10, 600)
    result = qtri.realize(data)
    assert (result["plan"]["diagonal"], result["plan"]["diagonalizable"]) == (False, None)
    assert "that is not proved unavoidable" in pages.words(pages.table(result))
    assert qtri.check(qtri.loads(result.render("toml")))
    with pytest.raises(qtri.ImpossibleError, match="weighs at least"):
        qtri.plan(data, diagonal=True)


@pytest.mark.parametrize("method", ["blocks", "weights"])
def test_a_planner_with_a_false_proof_leaves_the_question_open(monkeypatch, method):
    false = diagonal.Dealing([], Obstacle(DiagonalProof(method), ""))
    monkeypatch.setattr(layouts, "propose_diagonal", lambda *_: false)
    with pytest.raises(qtri.UndecidedError):
        qtri.plan([["x", 1, 0], [0, "x", 0], [0, 0, "x - 1"]], diagonal=True)


@pytest.mark.parametrize("hands", [[{0: 2}, {0: 2}, {1: 2}], [{0: 1, 1: 1}, {0: 1, 1: 1}, {2: 2}]])
def test_a_planner_with_false_rows_is_a_fault(monkeypatch, hands):
    monkeypatch.setattr(layouts, "propose_diagonal", lambda *_: diagonal.Dealing(hands))
    with pytest.raises(qtri.QtriError, match="failed their verification"):
        qtri.plan(qtri.loads(SQUARES))


def test_the_checker_accepts_just_the_true_proofs():
    """Random weights are judged by listing every full row, and exhaustion by the brute force."""
    random, accepted = Random(0), Counter()
    for size, grade, primes in map(brute.problem, range(150)):
        data, exists = (
            brute.spectral_data(size, grade, primes),
            brute.has_diagonal(size, grade, primes),
        )

        def passes(proof, data=data):
            plan = Plan(1, 1, True, True, "", diagonal_proof=proof)
            return diagonals.diagonal_fault(data, plan) is None

        assert passes(DiagonalProof("exhaustion")) != exists
        lists = [tuple(j * e for e in own if e) for j, own in primes]
        numbers = [1 + sorted(set(lists)).index(own) for own in lists]
        every = [(k, j) for k, own in zip(numbers, lists, strict=True) for j in own]
        choices = product(*({j * e for e in own} for j, own in primes))
        rows = [list(zip(numbers, row, strict=True)) for row in choices if sum(row) == grade]
        for _ in range(10):
            weights = Counter({d: random.randint(-2, 2) for d in random.choices(every, k=3)})
            scores = [sum(weights[d] for d in row) for row in rows]
            total = sum(weights[d] for d in every)
            for row in (-min(scores, default=0), (-total - 1) // size):
                true = min(scores, default=-row) + row >= 0 > total + row * size
                named = tuple((*d, w) for d, w in weights.items())
                assert passes(DiagonalProof("weights", row, named)) == true
                assert not (true and exists)
                accepted[true] += 1
    assert min(accepted[True], accepted[False]) > 100


@pytest.mark.parametrize(
    ("change", "found"),
    [
        ({"diagonal": True}, "a nonzero entry off the diagonal"),
        ({"diagonalizable": True}, "to show that one exists"),
        ({"diagonalizable": False}, "no diagonal_proof"),
        ({"diagonal_proof": {"method": "blocks"}}, "has no proof"),
        ({"diagonal_proof": {"method": "exhaustion"}}, "fills all rows"),
        ({"diagonal_proof": {"method": "weights", "row": 0}}, "supply is 0"),
        ({"diagonal_proof": {"method": "weights", "row": -1}}, "negative score"),
        ({"diagonal_proof": {"method": "weights", "row": 0, "divisors": [[1, 9, -1]]}}, "lacks"),
    ],
)
def test_check_finds_a_false_claim(change, found):
    plan = {"largest_block": 1, "lower_bound": 1, "minimal": True}
    coupled = {"entries": [["x", 1], [0, "x - 1"]], "blocks": [1, 1]}
    assert not failures(coupled | {"plan": plan})
    assert not failures(coupled | {"plan": plan | {"diagonal": False}})
    assert found in failures(coupled | {"plan": plan | change})[0]


def test_check_finds_a_diagonal_matrix_that_is_said_not_to_be():
    result = json.loads(qtri.triangularize(qtri.loads(SQUARES)).render())
    result["plan"]["diagonal"] = False
    assert "found a diagonal one" in failures(result)[0]
    result["plan"]["diagonal_proof"] = {"method": "trust"}
    with pytest.raises(qtri.InputError, match="one of blocks, weights, exhaustion"):
        qtri.check(result)


def test_a_proof_past_the_limit_is_not_accepted(monkeypatch):
    result = qtri.realize(data_for("exhaustion"))
    monkeypatch.setattr(diagonals, "MAX_STEPS", 100)
    assert "limit of 100 steps" in failures(result)[0]
