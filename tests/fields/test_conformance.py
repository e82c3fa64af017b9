"""What every kind of field must do, from its arithmetic up to each operation."""

import json
from random import Random

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

import qtri_cli as qtri
from qtri_cli.fields import PLAIN, monic
from qtri_cli.reading.language.polynomials import PolynomialReader, read_field
from tests.support import oracle
from tests.support.generate import mixed, random_data, random_matrix

COEFFICIENTS = st.lists(st.lists(st.integers(0, 4), max_size=3), max_size=5)
EACH_KIND = settings(max_examples=15, suppress_health_check=[HealthCheck.function_scoped_fixture])


def text_of(picks, kind):
    """Each coefficient is a product of the kind's constants; a 4 makes it zero."""
    pool = [*(kind.constants * 2)[:4], "0"]
    terms = ["*".join([*(f"({pool[k]})" for k in own), f"x^{n}"]) for n, own in enumerate(picks)]
    return " + ".join(terms) or "0"


def reader(kind):
    return PolynomialReader(read_field(kind.name), "x")


@EACH_KIND
@given(COEFFICIENTS, COEFFICIENTS)
def test_arithmetic_agrees_with_pari(kind, first, second):
    read = reader(kind)
    texts = text_of(first, kind), text_of(second, kind)
    (p, q), (a, b) = map(read, texts), (oracle.value(text, kind) for text in texts)
    printed = PLAIN.polynomial(p * q - p + q**2, read.field, "x")
    assert oracle.value(printed, kind) == a * b - a + b**2
    assert p.degree() == oracle.degree(a)


@EACH_KIND
@given(COEFFICIENTS, COEFFICIENTS)
def test_division_and_bezout(kind, first, second):
    read = reader(kind)
    shared = read(kind.irreducibles[1][-1])
    p, q = read(text_of(first, kind)) * shared, read(text_of(second, kind)) * shared
    if not q.is_zero():
        quotient, remainder = divmod(p.left_shift(9), q)
        assert quotient * q + remainder == p.left_shift(9)
        assert remainder.degree() < q.degree()
        common, s, t = p.xgcd(q)
        assert s * p + t * q == common == p.gcd(q) == monic(common)
        assert (common % shared).is_zero()
        assert (p % common).is_zero()


@EACH_KIND
@given(COEFFICIENTS, COEFFICIENTS)
def test_print_then_parse(kind, first, second):
    read = reader(kind)
    p, q = read(text_of(first, kind)), read(text_of(second, kind))
    p = p if q.is_zero() else p / q.leading_coefficient()
    assert reader(kind)(PLAIN.polynomial(p, read.field, "x")) == p


def test_factoring_recovers_the_irreducibles(kind):
    read = reader(kind)
    primes = [monic(read(text)) for texts in kind.irreducibles.values() for text in texts]
    for exponents in ([1] * len(primes), [1 + k % 3 for k in range(len(primes))]):
        product = read.field.product(p**e for p, e in zip(primes, exponents, strict=True))
        found = {str(p): e for p, e in read.field.factor(product)}
        assert found == dict(zip(map(str, primes), exponents, strict=True))


def test_constant_matrices_agree_with_pari(kind):
    read, random = reader(kind), Random(1)
    for size in (1, 2, 4, 4, 5):
        rows = [[random.choice([*kind.constants, "0"]) for _ in range(size)] for _ in range(size)]
        ours = read.field.matrix(size, size, [read(text)[0] for row in rows for text in row])
        theirs = oracle.matrix(rows, kind)
        charpoly = oracle.value(PLAIN.polynomial(ours.charpoly(), read.field, "x"), kind)
        assert charpoly == oracle.pari.charpoly(theirs)
        assert oracle.value(PLAIN.scalar(ours.det(), read.field), kind) == oracle.pari.matdet(
            theirs
        )
        assert ours.rref()[1] == ours.rank() == oracle.pari.matrank(theirs)
        if ours.det() != 0:
            assert ours * ours.inv() * ours == ours


@pytest.mark.thinned(4)
@pytest.mark.parametrize("seed", range(6))
def test_realize_mix_and_analyze_back(kind, seed):
    data = random_data(kind, seed, size=2 + seed % 3, grade=1 + seed // 2)
    result = qtri.realize(data, verify=False)
    assert oracle.realizes(result, data, kind)
    dense = {
        "field": kind.name,
        "grade": data["grade"],
        "entries": mixed(result["entries"], kind, seed),
    }
    assert oracle.stated_structure(qtri.analyze(dense), kind) == oracle.stated_structure(data, kind)


@pytest.mark.thinned(3)
@pytest.mark.parametrize("size", [7, 9])
def test_larger_matrices_take_the_other_methods(kind, size):
    data = random_data(kind, size, size=size, grade=2, infinity=size == 7)
    result = qtri.realize(data)
    assert oracle.stated_structure(result["spectral_data"], kind) == oracle.stated_structure(
        data, kind
    )
    assert qtri.check(qtri.scramble(data, seed=size), against=data)


@pytest.mark.thinned(3)
def test_every_operation_and_format(kind):
    data = random_data(kind, 0, size=3, grade=2, infinity=False)
    dense = qtri.scramble(data, seed=1)
    assert oracle.realizes(dense, data, kind)
    result = qtri.triangularize(dense, transforms=True, explain=True)
    assert qtri.check(qtri.realize(data, method="paper"), against=result)
    assert qtri.plan(dense)["largest_block"] == max(result["blocks"])
    by = (kind.constants[1], 1, 1, 0)
    assert qtri.check(qtri.mobius(dense, by), against=qtri.mobius(data, by))
    for name in ("json", "toml"):
        assert dict(qtri.loads(result.render(name))) == json.loads(result.render("json"))
    for name in (
        "table",
        "latex",
        "sympy",
        "sage",
        "pari",
        "matlab",
        "maple",
        "mathematica",
        "julia",
    ):
        assert "Step 1" in result.render(name)


@pytest.mark.parametrize("shape", [(2, 3), (3, 2), (3, 3)])
def test_any_matrix_has_the_structure_of_its_minors(kind, shape):
    matrix = random_matrix(kind, shape, shape, 1, density=0.7)
    matrix["entries"][0] = [
        f"({entry})*({kind.irreducibles[1][-1]})" for entry in matrix["entries"][0]
    ]
    matrix["grade"] = 2
    data = qtri.analyze(matrix)
    if data["exact"]:
        assert oracle.stated_structure(data, kind) == oracle.structure(matrix["entries"], 2, kind)
    assert qtri.check(matrix, against=data)
