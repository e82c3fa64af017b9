from random import Random

import pytest

import qtri_cli as qtri
from tests.support import oracle
from tests.support.command import SAMPLES, output
from tests.support.command import qtri as command
from tests.support.generate import random_data, random_matrix
from tests.support.kinds import PRIME_KINDS


@pytest.mark.parametrize("kind", PRIME_KINDS, ids=lambda kind: kind.name[:8])
def test_analysis_commutes_with_it_and_pari_substitutes_alike(kind):
    random = Random(0)
    for seed in range(40):
        a, b, c, d = by = [random.randint(-1, 2) for _ in range(4)]
        if oracle.value(a * d - b * c, kind) == 0:
            continue
        shape = random.randint(1, 3), random.randint(1, 3)
        regular = qtri.scramble(random_data(kind, seed, size=3))
        for matrix in (regular, random_matrix(kind, seed, shape, 2, density=0.7)):
            moved = qtri.mobius(matrix, by)
            assert qtri.analyze(moved) == qtri.mobius(qtri.analyze(matrix), by)
            top, bottom = (oracle.value(f"{p}*x + {q}", kind) for p, q in ((a, b), (c, d)))
            expected = oracle.pari.subst(oracle.matrix(matrix["entries"], kind), "x", top / bottom)
            assert oracle.matrix(moved["entries"], kind) == expected * bottom ** matrix["grade"]


def test_reversal_exchanges_the_two_binary_examples():
    reversed_data = output("mobius", SAMPLES / "paper-4-8.toml", "--reverse")
    assert reversed_data == output("mobius", SAMPLES / "paper-3-2.toml", "--by", "1,0,0,1")


@pytest.mark.parametrize(("by", "field"), [("1,2,2,4", "QQ"), ("1,1,1,3", "GF(2)")])
def test_a_singular_transformation_is_refused(by, field):
    refused = command("mobius", "--by", by, "--field", field, stdin="[x]", status=2)
    assert "singular" in refused.errors


@pytest.mark.parametrize(
    ("field", "entry", "by"),
    [
        ("CC", "x^2 + x + 1", "1,-I,1,I"),  # from the unit circle onto the real axis
        ("CC", "x^4 + x^3 + x^2 + x + 1", "1,1,-1,1"),
        ("CC", "x^2 - 2*I*x - 3 + 2/3*I*x + 5/9", "1,2/3*I,0,1"),
        ("CC", "x^3 - 2", "I,1,1,I"),
        ("RR", "x^4 + x^3 + x^2 + x + 1", "1,1,-1,1"),
    ],
)
def test_a_moved_result_checks_against_the_moved_source(field, entry, by):
    source = {"field": field, "entries": [[entry]]}
    moved = qtri.mobius(qtri.triangularize(source), by.split(","))
    assert qtri.check(qtri.loads(moved.render()), against=qtri.mobius(source, by.split(",")))
    assert not qtri.check(moved, against=source)


def test_an_eigenvalue_within_its_error_of_the_pole_has_no_digits_left():
    rounded = {"field": "RR", "exact": False, "digits": 5, "entries": [["x - 1.00001"]]}
    with pytest.raises(qtri.InputError, match="cancel all"):
        qtri.mobius(rounded, [1, "1 + 1/10^20", 1, 1])


@pytest.mark.parametrize(
    ("text", "by", "field"),
    [
        ("[x]", "1,0,0,10^999999", "QQ"),
        ("[x]", "1,0,1000,1", "QQ"),
        ("[x]", "1,0,I,1", "QQ(i)"),
        ("[x]", "1,0,t^2+t+1,t+1", "GF(3)(t)"),
        ("[x^100000]", "1,1,0,1", "QQ"),
    ],
)
def test_a_result_past_the_limits_is_refused_before_it_is_computed(text, by, field):
    arguments = "--by", by, "--field", field, "--grade", "100000"
    assert "past the limit" in command("mobius", *arguments, stdin=text, status=2).errors


def test_many_entries_count_together():
    with pytest.raises(qtri.InputError, match="entries would be past the limit"):
        qtri.mobius({"grade": 5000, "entries": [["x"] * 30] * 30}, [1, 0, 1, 1])


@pytest.mark.parametrize(("by", "image"), [("0,1,1,0", "x^99999"), ("-1,0,0,1", "-x")])
def test_a_high_grade_is_no_obstacle_where_the_result_is_short(by, image):
    moved = output("mobius", f"--by={by}", "--grade", "100000", stdin="[x]")
    assert moved["entries"] == [[image]]
