"""Reports, minimal realizations and transfer matrices, judged by PARI."""

from random import Random

import pytest

import qtri_cli
from qtri_cli.fields import modular
from tests.support.kinds import BINARY, LARGE, RATIONAL, TERNARY
from tests.support.oracle import X, degree, pari, smith
from tests.support.plants import are_equal, of_transfer, planted, product, read, transfer_of

STYLES = ["absent", "invertible", "singular"]


def holds(report, expected, kind):
    for key, answer in expected.items():
        found = report[key] if isinstance(answer, int | list) else product(report[key], kind)
        assert found == answer, key


def round_trips(arrays, report, true, kind):
    minimal, transfer = (qtri_cli.system(arrays, **{key: True}) for key in ("minimal", "transfer"))
    assert len(minimal["A"]) == report["minimal_order"]
    assert ("E" in minimal) == bool(report["poles_at_infinity"])
    assert are_equal(transfer_of(minimal, kind), true)
    assert are_equal(read(transfer["entries"], kind), true)
    again = qtri_cli.system(dict(transfer), rational=True)
    assert again["order"] == report["minimal_order"]
    assert (again["poles"], again["zeros"]) == (report["poles"], report["zeros"])
    assert qtri_cli.check(dict(minimal), against=arrays)
    assert qtri_cli.check(arrays, against=dict(transfer))
    assert qtri_cli.check(qtri_cli.loads(report.render()))


def comes_back(seed, kind, style, most=2):
    arrays, true, expected = planted(Random(seed), kind, style, most)
    holds(report := qtri_cli.system(arrays), expected, kind)
    round_trips(arrays, report, true, kind)


@pytest.mark.thinned(9)
@pytest.mark.parametrize("kind", [RATIONAL, BINARY, TERNARY, LARGE], ids=lambda k: k.name[:6])
@pytest.mark.parametrize("style", STYLES)
@pytest.mark.parametrize("seed", range(8))
def test_a_planted_decomposition_comes_back(seed, style, kind):
    comes_back(seed, kind, style)


@pytest.mark.thinned(6)
@pytest.mark.parametrize("seed", range(24))
def test_unlucky_primes_change_nothing(seed, monkeypatch):
    monkeypatch.setattr(modular, "FIRST_PRIME", 2)
    comes_back(seed, RATIONAL, STYLES[seed % 2])


def by_definition(seed, kind):
    """Draw a sparse descriptor system, and judge it by the minors of its four pencils."""
    random = Random(seed)
    size, inputs, outputs = random.randint(1, 3), random.randint(1, 2), random.randint(1, 2)
    shapes = {"A": (size, size), "B": (size, inputs), "C": (outputs, size), "D": (outputs, inputs)}
    shapes |= {"E": (size, size)} if seed % 3 else {}
    choices = [*kind.constants, "0", "0", "0"]
    arrays = {
        name: [[random.choice(choices) for _ in range(width)] for _ in range(height)]
        for name, (height, width) in shapes.items()
    }
    a, b, c, d = (read(arrays[name], kind) for name in "ABCD")
    e = read(arrays["E"], kind) if "E" in arrays else pari.matid(size) * pari(kind.one)
    pencil, arrays = X * e - a, arrays | {"field": kind.name, "variable": "x"}
    if pari.matdet(pencil) == 0:
        with pytest.raises(qtri_cli.ImpossibleError, match="xE - A is singular"):
            qtri_cli.system(arrays)
        return

    def above(top, bottom):
        return pari.concat(top.mattranspose(), bottom.mattranspose()).mattranspose()

    pencils = {"modes": pencil, "uncontrollable_modes": pari.concat(pencil, b)}
    pencils["unobservable_modes"] = above(pencil, c)
    pencils["invariant_zeros"] = above(pari.concat(pencil, -b), pari.concat(c, d))
    expected = {key: pari.vecprod(smith(pari.simplify(m), kind)) for key, m in pencils.items()}
    true, report = transfer_of(arrays, kind), qtri_cli.system(arrays)
    expected |= of_transfer(true, kind)
    for key, answer in expected.items():
        if isinstance(answer, int | list):
            assert report[key] == answer, key
        elif report["exact"]:
            assert pari.simplify(product(report[key], kind) - answer) == 0, key
        else:
            assert degree(product(report[key], kind)) == degree(answer), key
    if report["index"]:  # Dai's tests
        zero = 0 * e
        ranks = [
            pari.matrank(above(pari.concat([p, zero, 0 * r]), pari.concat([q, p, r])))
            for p, q, r in ((e, a, b), (e.mattranspose(), a.mattranspose(), c.mattranspose()))
        ]
        found = [report["impulse_controllable"], report["impulse_observable"]]
        assert found == [rank == size + pari.matrank(e) for rank in ranks]
    round_trips(arrays, report, true, kind)


@pytest.mark.parametrize(
    "seed", [1, *(pytest.param(k, marks=pytest.mark.sweep) for k in range(2, 8))]
)
def test_every_field_by_the_definitions(kind, seed):
    by_definition(seed, kind)
