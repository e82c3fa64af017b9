"""Each command on rational matrices, judged by PARI from the valuations of the minors."""

import copy
import json

import pytest

import qtri_cli as qtri
from qtri_cli.model import RationalData
from tests.support import oracle
from tests.support.command import SAMPLES
from tests.support.kinds import KINDS, PRIME_KINDS, RATIONAL
from tests.support.rational import confirm, random_rational

EXACT = [kind for kind in KINDS if kind.name not in ("RR", "CC")]
PLANT = SAMPLES / "rational/plant.json"
IRRATIONAL = "[1/(x^2 + x + 2), 3x^2/(x + 2); 1/(x^2 - 2), x/(x + 1)]"


def again(document):
    return qtri.loads(document.render())


def follow(kind, seed):
    """Take one seeded matrix through every command."""
    rows = random_rational(kind, seed, 3 if kind in PRIME_KINDS else 2)
    source = qtri.load(rows, field=kind.name, variable="x", rational=True)
    data = qtri.analyze(source)
    confirm(rows, data, kind)
    built = qtri.realize(again(data), singular=True)
    dense = qtri.scramble(source, seed=seed)
    for result in (built, dense):
        confirm(result["entries"], data, kind)
        assert qtri.check(again(result), against=source)
    form = qtri.smith(source, transforms=True)
    left, right = (oracle.matrix(form["transforms"][side], kind) for side in ("left", "right"))
    assert left * oracle.matrix(rows, kind) * right == oracle.matrix(form["entries"], kind)
    assert qtri.check(again(form), against=source)
    moved = [[text.replace("x", "((x + 1)/x)") for text in row] for row in rows]
    image = qtri.mobius(source, (1, 1, 1, 0))
    assert oracle.matrix(image["entries"], kind) == oracle.matrix(moved, kind)
    confirm(moved, qtri.mobius(data, (1, 1, 1, 0)), kind)


@pytest.mark.thinned(3)
@pytest.mark.parametrize("field", EXACT, ids=lambda kind: kind.name)
def test_every_command_over_every_field(field):
    for seed in range(6):
        follow(field, seed)


@pytest.mark.sweep
@pytest.mark.parametrize("field", PRIME_KINDS[:3], ids=lambda kind: kind.name)
def test_many_matrices(field):
    for seed in range(350):
        rows = random_rational(field, seed)
        confirm(rows, qtri.analyze(rows, field=field.name, rational=True), field)


def test_the_judge_rejects_wrong_orders():
    rows = [["1/x", "0"], ["0", "(x - 1)/(x + 1)"]]
    data = dict(qtri.analyze(rows))
    confirm(rows, data, RATIONAL)
    for change in ({"orders_at_infinity": [1, 1]}, {"irreducibles": data["irreducibles"][1:]}):
        with pytest.raises(AssertionError):
            confirm(rows, data | change, RATIONAL)


def test_a_zero_that_no_entry_shows():
    data = qtri.analyze(PLANT)
    assert (data["numerators"], data["denominators"]) == (
        ["1", "s - 1"],
        ["s^2 + 4*s + 3", "s + 1"],
    )
    assert not data.keys() & {"grade", "degree", "infinity", "invariant_polynomials"}


def test_the_rational_view_of_a_polynomial_matrix():
    matrix = qtri.loads("[x^2, 1; 0, x]", grade=5)
    for source in (matrix, qtri.analyze(matrix), again(qtri.load(matrix, rational=True))):
        build = qtri.realize if "rank" in source else qtri.triangularize
        data = build(source, rational="rational" not in source)
        assert data["spectral_data"]["orders_at_infinity"] == [-2, -1]
        assert qtri.check(again(data), against=matrix)


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ({"denominators": ["x^2"]}, r"poles number 2 .* zeros 0 .* raise the orders by 2"),
        ({"numerators": ["x"], "shape": [1, 2], "right_minimal_indices": [1]}, "lower .* by 2"),
        ({"numerators": ["x"], "denominators": ["x"]}, "2 nonzero orders, more than the size 1"),
        ({"denominators": ["x"], "orders_at_infinity": [1], "mcmillan_degree": 2}, "give 1"),
    ],
)
def test_realize_says_which_sum_is_off(keys, cause):
    with pytest.raises(qtri.ImpossibleError, match=cause):
        qtri.realize(keys, singular=True)
    assert not qtri.check(keys)


def test_blocks_are_proved_smallest():
    data = {"size": 2, "denominators": ["x^2 + 1", "1"], "orders_at_infinity": [1, 1]}
    result = qtri.realize(data)
    assert (result["blocks"], result["plan"]["minimal"]) == ([2], True)
    assert qtri.plan(data)["largest_block"] == 2
    assert qtri.check(data, max_block=2) and not qtri.check(data, max_block=1)
    with pytest.raises(qtri.ImpossibleError, match="times its common denominator"):
        qtri.realize(data, max_block=1)


@pytest.mark.parametrize("field", ["RR", "CC"])
def test_poles_and_zeros_as_numbers(field):
    source = qtri.loads(IRRATIONAL, field=field)
    data, result = qtri.analyze(source), qtri.triangularize(source)
    exact = qtri.analyze(qtri.loads(IRRATIONAL))
    for key, diagonal in (("poles", "denominators"), ("zeros", "numerators")):
        product = oracle.value("*".join(f"({text})" for text in exact[diagonal]))
        true = list(map(complex, oracle.pari.polroots(product)))
        found = [complex(float(e["real"]), float(e["imaginary"])) for e in data[key]]
        assert len(found) == len(true) == len(data.to_numpy(key))
        assert all(min(abs(z - w) for w in found) < 1e-14 for z in true)
    assert max(result["blocks"]) <= (2 if field == "RR" else 1)
    for made in (data, result, qtri.realize(again(data)), qtri.scramble(source)):
        assert qtri.check(again(made), against=source)
    assert qtri.check(again(qtri.mobius(again(result), (1, 2, 3, 4))))


def test_rounding_does_not_cancel_a_pole_against_a_zero():
    data = qtri.analyze([["(x^2 - 2 - 1e-12)/(x^2 - 2)"]], field="RR", digits=5)
    assert data["mcmillan_degree"] == 2
    assert len({e["real"] for e in data["poles"] + data["zeros"]}) == 4


@pytest.mark.parametrize(
    ("path", "value"),
    [
        (("entries", 0, 0), "1/(s + 5)"),
        (("spectral_data", "orders_at_infinity"), [0, 2]),
        (("spectral_data", "irreducibles", 0, "orders"), [1, 1]),
        (("spectral_data", "numerators"), ["1", "s - 2"]),
        (("spectral_data", "denominators"), ["s + 1", "s^2 + 4*s + 3"]),
        (("spectral_data", "mcmillan_degree"), 4),
        (("spectral_data", "poles", 0, "real"), "-1.5"),
        (("spectral_data", "zeros"), []),
        (("transforms", "source"), [["s + 3", "2*s + 2"], ["s + 3", "s + 3"]]),
        (("form",), "jordan"),
    ],
)
def test_check_rejects_each_false_claim(path, value):
    result = json.loads(qtri.triangularize(PLANT, field="RR", transforms=True).render())
    assert qtri.check(result)
    table = wrong = copy.deepcopy(result)
    for key in path[:-1]:
        table = table[key]
    table[path[-1]] = value
    assert not qtri.check(wrong)


def test_against_tells_matrices_with_one_numerator_apart():
    first, second = (qtri.loads(f"[1, x]/({q})") for q in ("x + 1", "x + 2"))
    assert not qtri.check(first, against=second)
    assert not qtri.check(first, against=qtri.loads("[1, x]"))
    assert not qtri.check(qtri.smith(first, transforms=True), against=second)


@pytest.mark.parametrize("fault", ["infinity", "denominator"])
def test_a_wrong_shift_is_caught(fault, monkeypatch):
    right = RationalData.divided

    def wrong(data, denominator, known=()):
        x = data.field.x
        return right(data, denominator * x if fault == "infinity" else denominator(x + 1), known)

    monkeypatch.setattr(RationalData, "divided", wrong)
    with pytest.raises(qtri.QtriError, match="failed its verification"):
        qtri.analyze(PLANT)


@pytest.mark.parametrize(
    ("function", "option", "value"),
    [
        (qtri.analyze, "vectors", True),
        (qtri.analyze, "conditions", True),
        (qtri.analyze, "decide_sides", True),
        (qtri.analyze, "grade", 3),
        (qtri.triangularize, "maps", True),
        (qtri.triangularize, "explain", True),
        (qtri.scramble, "coupled", True),
        (qtri.scramble, "structure", "symmetric"),
        (qtri.check, "eigenvalues", [1.0]),
        (qtri.check, "tolerance", 1e-3),
    ],
)
def test_an_option_without_meaning_is_refused(function, option, value):
    with pytest.raises(qtri.InputError, match=f"--{option.replace('_', '-')}.*rational.*leave"):
        function(PLANT, **{option: value})


def test_a_command_without_meaning_is_refused():
    with pytest.raises(qtri.InputError, match="jordan needs a matrix polynomial"):
        qtri.jordan(PLANT)
