"""Rounded vectors and maps: right ones pass at every scale, and false ones at none."""

import json
from copy import deepcopy
from random import Random

import pytest

import qtri_cli as qtri
from qtri_cli.eigenvectors import maps as map_maker
from qtri_cli.numerics import root_vectors as vector_maker
from qtri_cli.numerics.chain_tests import ChainTests
from qtri_cli.verification import modes
from tests.support.scaled import Judge, scaled_model

DIGITS = [1, 2, 5, 16, 30]
SPRINGS = [["x^2 + x + 2", "-1", "0"], ["-1", "2*x^2 + 3", "-1"], ["0", "-1", "x^2 - 1"]]


def made(command, model, field="RR", **options):
    """Return a result whose stated residual would excuse anything."""
    part = "vectors" if command is qtri.analyze else "maps"
    result = json.loads(command(model, field=field, **{part: True}, **options).render())
    if "residual" in result[part]:
        result[part]["residual"] = "1e999"
    return result


def failures(result):
    return " ".join(check["detail"] for check in qtri.check(result)["checks"] if not check["ok"])


def doubled(entry):
    return f"2*({entry})"


def try_model(seed):
    random, model = Random(seed), scaled_model(seed)
    options = {"field": random.choice(["RR", "RR", "CC"]), "digits": random.choice(DIGITS)}
    found, judge = made(qtri.analyze, model, **options), Judge(model)
    if "residual" not in found["vectors"]:
        return
    roots, row = found["vectors"]["finite"], random.randrange(len(model))
    assert not failures(found)
    assert max(map(judge.error, roots)) < 10.0 ** (2 - max(options["digits"], 16))
    coupled = False
    for root in random.sample(roots, min(len(roots), 2)):
        kept = root["vector"][row]
        root["vector"][row] = doubled(kept)
        if judge.error(root) > 0.01:
            # Maps of short numbers look like those of 1.1.0, in which tiny entries are not known.
            coupled |= seed % 4 < 2 or not any("0" * 12 in entry for entry in root["vector"])
            assert failures(found)
        root["vector"][row] = kept
    for command in [qtri.triangularize] + [qtri.jordan] * (seed % 3 == 0):
        result = made(command, model, **options)
        assert not failures(result)
        left, right = deepcopy(result), deepcopy(result)
        for entries in left["maps"]["left"]:
            entries[row] = doubled(entries[row])
        assert "M is not" in failures(left) or all(
            entries[row] == "0" for entries in result["maps"]["left"]
        )
        right["maps"]["right"][row] = list(map(doubled, right["maps"]["right"][row]))
        assert "under N" in failures(right) or not coupled


@pytest.mark.parametrize("seed", [*range(24), 418])  # the last has a scaled chain at 0
def test_scaled_models(seed):
    try_model(seed)


@pytest.mark.sweep
@pytest.mark.parametrize("start", range(100, 1100, 100))
def test_many_scaled_models(start):
    for seed in range(start, start + 100):
        try_model(seed)


@pytest.mark.parametrize("digits", [2, 16, 30])
@pytest.mark.parametrize(
    ("command", "model"),
    [
        (qtri.jordan, "[1e-18*x+3, 1; 1, 3*x]"),
        (qtri.jordan, "[1e-12*x+3, 1; 1, 3*x]"),
        (qtri.triangularize, "[1e-18*x^2+2*x+1, -1; -1, 3*x^2+1e18*x+3]"),
    ],
)
def test_maps_between_eigenvalues_far_apart(command, model, digits):
    rows = [row.split(",") for row in model.strip("[]").split(";")]
    result = command(rows, field="RR", digits=digits, maps=True)
    assert qtri.check(json.loads(result.render()))


@pytest.mark.parametrize("digits", DIGITS)
@pytest.mark.parametrize("padding", ["0", "1e40"])
@pytest.mark.parametrize(
    "model",
    [
        [["x^2 - 2", "0"], ["0", "x^2 - 3"]],
        [["1e15*(x^2 - 2)", "0"], ["0", "1e-15*(x^2 - 3)"]],
        [["2*x^2 - 4 - 1e-40", "x^2 - 2 - 1e-40"], ["x^2 - 2 - 1e-40", "x^2 - 2 - 1e-40"]],
        [["1e30*(x^2 - 2)", "x^2 - 3"], ["1e30*(x^2 - 2)", "2*x^2 - 6"]],
    ],
)
def test_exchanged_eigenvectors_fail(model, padding, digits):
    found = made(qtri.analyze, model, digits=digits)
    first, second = sorted(found["vectors"]["finite"], key=lambda r: "+" in r["polynomial"])[:2]
    for root, vector in ((first, second["vector"]), (second, first["vector"])):
        root["vector"] = [f"{entry} + {padding}*({root['polynomial']})" for entry in vector]
    assert "not an eigenvector" in failures(found)


@pytest.mark.parametrize("factor", ["1e-40", "-7", "1e40"])
def test_the_scale_of_a_vector_does_not_matter(factor):
    found = made(qtri.analyze, SPRINGS)
    root = found["vectors"]["finite"][0]
    root["vector"] = [f"{factor}*({entry})" for entry in root["vector"]]
    assert not failures(found)
    root["vector"][0] = f"(1 + 1e-20)*{root['vector'][0]}"
    assert failures(found)


@pytest.mark.parametrize(
    ("entry", "ok"), [("0", True), ("1.4e-40", False), ("1e-30", False), ("3e-40", False)]
)
def test_a_small_entry_may_be_rounded_to_the_place_of_the_others(entry, ok):
    found = made(qtri.analyze, [["x^2 - 2", "0"], ["-1e-40*x", "1"]])
    root = next(r for r in found["vectors"]["finite"] if r["polynomial"].startswith("x -"))
    assert root["vector"][1].startswith("141421356237309504880168872421/")
    root["vector"][1] = entry
    assert bool(failures(found)) != ok


def test_a_small_entry_hides_no_error_in_a_large_one():
    model = [["x^2 - 2", "0", "1e40"], ["0", "x^2 - 3", "1e40"], ["0", "0", "1"]]
    found = made(qtri.analyze, model)
    for root in found["vectors"]["finite"]:
        root["vector"] = [root["vector"][1], root["vector"][0], "0"]
    assert "not an eigenvector" in failures(found)


@pytest.mark.parametrize("digits", DIGITS)
def test_a_false_later_vector_of_a_chain_fails(digits):
    found = made(qtri.analyze, [["x^2 - 2", "1"], ["0", "x^2 - 2"]], digits=digits)
    root = found["vectors"]["finite"][0]
    root["vector"][0] += f" + 5*({root['polynomial']})"  # another chain of the same eigenvector
    assert not failures(found)
    root["vector"][1] += f" + {root['polynomial']}"
    assert "not an eigenvector" in failures(found)


@pytest.mark.parametrize("digits", DIGITS)
def test_vectors_that_only_rounding_keeps_apart_fail(digits):
    found = made(qtri.analyze, [["x^2 - 2", "0"], ["0", "x^2 - 2"]], digits=digits)
    first, second = found["vectors"]["finite"][:2]
    first["vector"], second["vector"] = ["1", "1"], ["1", "1 + 1e-35"]
    assert "dependent" in failures(found)


def test_a_null_vector_is_no_rounded_eigenvector():
    found = made(qtri.analyze, [["x^2 - 2", "x^3 - 2*x"]])
    root = found["vectors"]["finite"][0]
    root["vector"] = [root["polynomial"].replace("x", "1e-35", 1), "1"]
    assert "dependent, within" in failures(found)


@pytest.mark.parametrize("digits", DIGITS)
def test_a_tiny_column_of_the_maps_is_judged_too(digits):
    result = made(qtri.jordan, [["1", "2"], ["3", "4"]], digits=digits)
    for key in ("right", "left"):
        result["maps"][key][0][1], result["maps"][key][1][1] = "1e-40", "0"
    assert "under N" in failures(result)


def test_a_false_column_at_infinity_fails():
    result = made(qtri.jordan, [["x", "2", "0"], ["1", "x", "0"], ["0", "0", "1"]], digits=2)
    for key in ("right", "left"):
        result["maps"][key][0][2] = "1"
    assert "at infinity" in failures(result)


@pytest.mark.parametrize("command", [qtri.analyze, qtri.triangularize])
def test_a_stated_residual_must_be_a_bound(command):
    result = made(command, SPRINGS)
    result["vectors" if command is qtri.analyze else "maps"]["residual"] = "1e-60"
    assert "expected at most" in failures(result)


def chain_of_springs(size):
    def entry(i, j):
        return f"{1 + i % 3}*x^2 + {i % 2}*x + 3" if i == j else "-1" if abs(i - j) == 1 else "0"

    return [[entry(i, j) for j in range(size)] for i in range(size)]


@pytest.mark.parametrize("digits", [2, 30])
def test_a_large_matrix_is_judged_by_rows(monkeypatch, digits):
    monkeypatch.setattr(modes, "SOLVED_UP_TO", 4)
    with monkeypatch.context() as patch:
        patch.delattr(ChainTests, "are_near")
        found = made(qtri.analyze, chain_of_springs(8), digits=digits)
        made(qtri.triangularize, chain_of_springs(8), digits=digits)
    for root in found["vectors"]["finite"]:
        kept = root["vector"][3]
        root["vector"][3] = f"(1 + 1e-9)*({kept})"
        assert "not an eigenvector" in failures(found)
        root["vector"][3] = kept


def _first_entry_doubled(chains):
    return chains and [[2 * chain[0], *chain[1:]] for chain in chains]


def _first_row_doubled(rows):
    return [{j: 2 * entry for j, entry in rows[0].items()}, *rows[1:]]


def _first_of_each_doubled(columns):
    return [{i: (1 + (i == 0)) * entry for i, entry in own.items()} for own in columns]


@pytest.mark.parametrize("digits", [1, 30])
@pytest.mark.parametrize(
    ("command", "module", "step", "spoil"),
    [
        (qtri.analyze, vector_maker, "_reduced_chains", _first_entry_doubled),
        (qtri.triangularize, vector_maker, "_reduced_chains", _first_entry_doubled),
        (qtri.triangularize, map_maker, "solve", _first_of_each_doubled),
        (qtri.triangularize, map_maker, "quotient", _first_row_doubled),
    ],
)
def test_a_broken_maker_fails_verification(monkeypatch, command, module, step, spoil, digits):
    sound = getattr(module, step)
    monkeypatch.setattr(module, step, lambda *given: spoil(sound(*given)))
    with pytest.raises(qtri.QtriError, match="failed its verification"):
        made(command, SPRINGS, digits=digits)
