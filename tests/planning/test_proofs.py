"""The checker of proofs: it agrees with plain enumeration, and nothing gets past it."""

import ast
import json
import re
import subprocess
import sys
from collections import Counter
from dataclasses import replace
from itertools import product
from pathlib import Path
from random import Random

import highspy
import pytest

import qtri_cli as qtri
from qtri_cli.model import Irreducible
from qtri_cli.model.plans import Split, Weights
from qtri_cli.operations import searching
from qtri_cli.operations.layouts import lay_out
from qtri_cli.planning import columns
from qtri_cli.planning.bounds import Bound
from qtri_cli.verification import proofs, verify
from tests.planning.brute_force import compare, data_of, exists, problem, vectors_of
from tests.support.command import SAMPLES

EXAMPLE = SAMPLES / "paper-3-2.toml"
BRANCHING = 2418  # a seed whose data needs cases


def spectral_data(source):
    return qtri.load(source)._output.data


@pytest.mark.sweep
def test_agrees_with_brute_force():
    kinds = Counter(map(compare, [*range(600), BRANCHING]))
    assert kinds.keys() == {"none", "words", "weights", "cases"}


def test_agrees_with_brute_force_where_types_are_priced_and_not_listed(monkeypatch):
    monkeypatch.setattr(columns, "MAX_TYPES", 0)
    assert Counter(map(compare, range(600, 1000)))["weights"] > 20


def closes(size, grade, vectors, bound, weights, case):
    """The definition, with every block listed."""

    def score(m, held):
        total = weights.row * m + sum(w * held[j] for j, w in weights.factors)
        return total + sum(w * max(held[j] - t * m, 0) for j, t, w in weights.excess)

    supply = sum(score(1, {j: f[i] for j, f in vectors.items()}) for i in range(size))
    assumed = list(zip(case, weights.assumptions, strict=True))
    supply += sum(w * (s.at_most if sign > 0 else -s.at_most - 1) for (s, sign), w in assumed)
    for m in range(1, min(bound, size + 1)):
        for counts in product(*(range(sum(f[:m]), sum(f[-m:]) + 1) for f in vectors.values())):
            held = dict(zip(vectors, counts, strict=True))
            bonus = sum(
                sign * w
                for (s, sign), w in assumed
                if s.size == m and all(held[j] >= c for j, c in s.holding)
            )
            if sum(j * c for j, c in held.items()) == grade * m and score(m, held) + bonus < 0:
                return False
    return supply < 0


def test_the_knapsack_agrees_with_listing_every_block():
    verdicts = Counter()
    for seed in range(2, 400, 4):
        random, (size, grade, primes) = Random(seed), problem(seed)
        vectors, data = vectors_of(primes), spectral_data(data_of(size, grade, primes))
        for _ in range(60):
            some = [random.sample(list(vectors), random.randint(0, len(vectors))) for _ in range(4)]
            case = [
                (
                    Split(random.randint(1, 2), tuple((j, random.randint(1, 3)) for j in own), 1),
                    sign,
                )
                for own in some[: random.randint(0, 2)]
                for sign in [random.choice([1, -1])]
            ]
            weights = Weights(
                random.randint(-3, 3),
                tuple((j, random.randint(-2, 2)) for j in some[2]),
                tuple((j, random.randint(1, 2), random.randint(0, 3)) for j in some[3]),
                tuple(random.randint(0, 6) for _ in case),
            )
            bound = random.randint(2, 3)
            passed = proofs._Checker(data).case_fault(weights, case, min(bound - 1, size)) is None
            assert passed == closes(size, grade, vectors, bound, weights, case)
            verdicts[passed, bool(case)] += 1
    assert len(verdicts) == 4
    assert min(verdicts.values()) > 50


def test_the_checker_imports_only_the_model():
    tree = ast.parse(Path(proofs.__file__).read_text())
    own = {
        node.module for node in ast.walk(tree) if isinstance(node, ast.ImportFrom) and node.level
    }
    assert own == {"model", "model.plans"}


def test_the_reason_for_example_3_2_can_be_redone_by_hand():
    reason = qtri.plan(EXAMPLE)["reason"]
    formula, supply = re.search(r"the score (.*) is at least 0.* at most (-\d+)", reason).groups()
    vectors = {int(j): ast.literal_eval(f) for j, f in re.findall(r"f_(\d) = (\(.*?\))", reason)}
    terms = re.findall(r"(^|[-+]) ?(\d*) ?(?:max\(c_(\d) - (\d*)m, 0\)|c_(\d)|m)", formula)

    def score(held):
        return sum(
            int(sign + (weight or "1"))
            * (max(held[int(j)] - int(level or 1), 0) if j else held[int(k)] if k else 1)
            for sign, weight, j, level, k in terms
        )

    ranges = (range(max(f) + 1) for f in vectors.values())
    entries = [dict(zip(vectors, counts, strict=True)) for counts in product(*ranges)]
    assert min(score(c) for c in entries if sum(j * n for j, n in c.items()) == 10) >= 0
    assert sum(score({j: f[i] for j, f in vectors.items()}) for i in range(6)) == int(supply)


@pytest.fixture(scope="module")
def result():
    return json.loads(qtri.realize(EXAMPLE).render())


def verdict(result, **changes):
    report = qtri.check(result | {"plan": result["plan"] | changes})
    (check,) = (check for check in report["checks"] if check["name"] == "plan")
    assert check["ok"] == report["ok"]
    return "holds" if check["ok"] else check["detail"]


def test_a_stored_proof_is_checked_without_the_planner(result, monkeypatch):
    monkeypatch.setattr(searching, "propose", None)
    assert verdict(result) == "holds"


def test_a_file_without_a_proof_has_one_found(result):
    assert verdict(result, proof=None) == "holds"
    assert "size 2 suffices" in verdict(result, proof=None, lower_bound=3)


def test_with_no_planner_a_claim_without_a_proof_fails(result):
    record = qtri.load(result | {"plan": result["plan"] | {"proof": None}})._output
    assert verify(record, planner=searching.PLANNER).ok
    assert "undecided whether size 1 suffices" in verify(record).failures()


def test_a_changed_weight_is_rejected(result):
    (step,) = result["plan"]["proof"]
    assert "negative score" in verdict(result, proof=[step | {"row": step["row"] - 1}])
    assert "not negative" in verdict(result, proof=[step | {"row": step["row"] + 1}])
    for key in ("factors", "excess"):
        for k, (*place, weight) in enumerate(step[key]):
            for changed in (weight - 1, weight + 1):
                entries = [*step[key][:k], [*place, changed], *step[key][k + 1 :]]
                assert "expected a proof" in verdict(result, proof=[step | {key: entries}])


def test_a_proof_holds_for_its_own_bound_only(result):
    assert "a block of size 2 has a negative score" in verdict(result, lower_bound=3)
    assert "expected a proof" in verdict(result, lower_bound=10**17)


SPLIT = {"size": 1, "at_most": 0}


@pytest.mark.parametrize(
    ("proof", "fault"),
    [
        ([], "leaves a case open"),
        ([SPLIT], "leaves a case open"),
        ([{"row": 1, "excess": [[1, 1, -9]]}], "negative weight"),
        ([SPLIT, {"row": -1, "assumptions": [-1]}], "negative weight"),
        ([SPLIT, {"row": -1, "assumptions": [1]}], "leaves a case open"),
        (
            [SPLIT, {"row": -1, "assumptions": [1]}, {"row": 0, "assumptions": [1]}],
            "step 3 a block",
        ),
        ([SPLIT, {"row": -1}], "one weight each"),
        ([{"row": 0, "factors": [[3, -1]]}], "a degree that the data lacks"),
        ([{"row": -(10**17), "excess": [[1, -(10**17), 0]]}], "negative score"),
        ([SPLIT] * 20_000, "steps to check"),
        ([{"row": -1, "excess": [[1, 1, 0]] * 20_000}], "steps to check"),
    ],
)
def test_a_malformed_or_endless_proof_fails(result, proof, fault):
    assert fault in verdict(result, proof=proof)


@pytest.mark.parametrize(
    "proof", [7, [7], [{}], [{"row": 0.5}], [{"row": 1, "factors": [[1]]}], [{"row": 10**30}]]
)
def test_a_proof_of_the_wrong_form_is_wrong_input(result, proof):
    with pytest.raises(qtri.InputError, match=r"plan\.proof"):
        verdict(result, proof=proof)


def test_a_proof_by_cases_is_stored_and_needs_every_step():
    result = qtri.realize(data_of(*problem(BRANCHING)))
    result = json.loads(qtri.loads(result.render("toml")).render())
    steps = result["plan"]["proof"]
    assert verdict(result) == "holds"
    assert "follows the last case" in verdict(result, proof=[*steps, steps[-1]])
    for k in range(len(steps)):
        assert "expected a proof" in verdict(result, proof=steps[:k] + steps[k + 1 :])


def test_a_packing_that_works_only_in_halves_needs_a_split_on_one_type():
    """The degrees are the edges of a complete graph on six vertices, and each vertex has 10,000."""
    degrees = [1462, 1492, 1780, 1790, 1824, 1852, 1864, 2058, 2072, 2078, 2118, 2168, 2294, 2468]
    vectors = dict.fromkeys([*degrees, 2680], (0, 0, 1))
    data = spectral_data({"size": 3, "grade": 10_000, "infinity": [30_000]})
    stand_ins = tuple(Irreducible(data.field.x**j, f) for j, f in vectors.items())
    plan = lay_out(replace(data, irreducibles=stand_ins, infinity=(0, 0, 0))).plan
    assert not exists(3, 10_000, vectors, 1)
    assert (plan.largest_block, plan.minimal) == (2, True)
    assert len(plan.proof[0].holding) == 5


def mislead(monkeypatch, change):
    propose = searching.propose
    monkeypatch.setattr(searching, "propose", lambda *given: change(propose(*given)))


def test_a_false_bound_from_the_planner_is_never_stated(monkeypatch):
    false = Bound(3, (Weights(-1),), "Trust me.")
    mislead(monkeypatch, lambda proposal: proposal._replace(bounds=(false,)))
    plan = qtri.realize(EXAMPLE, max_block=2, verify=False)["plan"]
    assert (plan["lower_bound"], plan["minimal"], plan["triangularizable"]) == (1, False, None)
    assert "Trust" not in plan["reason"]
    with pytest.raises(qtri.UndecidedError):
        qtri.plan(EXAMPLE, max_block=1)


@pytest.mark.parametrize(
    ("piles", "fault"),
    [
        ([((2, 1),), ((1, 2),)], "degree 1 do not majorize"),
        ([((2, 1), (1, 1)), ((1, 1),)], "not full"),
        ([((2, 1),)], "do not add up"),
    ],
)
def test_false_blocks_from_the_planner_are_a_fault(monkeypatch, piles, fault):
    data = {"size": 2, "elementary_divisors": ["x^2 + 1", "x", "x"]}
    mislead(monkeypatch, lambda proposal: proposal._replace(stack=tuple((p,) for p in piles)))
    for operation in (qtri.plan, qtri.check):
        with pytest.raises(qtri.QtriError, match=fault) as caught:
            operation(data, max_block=1)
        assert caught.value.exit_status == 70


def test_highs_keeps_no_thread_count_in_either_direction():
    script = f"""
import highspy, qtri_cli

def solves(threads):
    solver = highspy.Highs()
    solver.setOptionValue("output_flag", False)
    solver.setOptionValue("threads", threads)
    solver.addVar(0, 1)
    return solver.run() == highspy.HighsStatus.kOk

for threads in (2, 3):
    assert qtri_cli.plan({data_of(*problem(BRANCHING))!r})["minimal"]
    assert solves(threads)
"""
    subprocess.run([sys.executable, "-c", script], check=True, timeout=300)


def test_a_failure_of_highs_is_reported(monkeypatch):
    monkeypatch.setattr(highspy.Highs, "run", lambda self: highspy.HighsStatus.kError)
    plan = qtri.plan(data_of(*problem(BRANCHING)))
    assert not plan["minimal"]
    assert plan["reason"].startswith("HiGHS failed")
