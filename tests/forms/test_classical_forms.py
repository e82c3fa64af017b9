"""The forms of Frobenius, Hermite and Popov and minimal bases, judged by PARI and by Sage."""

import json
import subprocess
from itertools import combinations
from pathlib import Path
from random import Random

import jsonschema
import pytest

import qtri_cli
from qtri_cli import InputError, QtriError, loads
from qtri_cli.algebra import dense_rows
from qtri_cli.fields import RATIONALS
from qtri_cli.fields.modular import places
from qtri_cli.model.matrix import add_multiple
from qtri_cli.operations import forms, one_sided
from qtri_cli.writing import BINARY_FORMATS, FORMATS
from tests.support import oracle
from tests.support.command import ROOT, output, qtri, require
from tests.support.generate import random_matrix
from tests.support.kinds import BINARY, KINDS, LARGE, RATIONAL, TERNARY
from tests.support.oracle import pari

SAGE = ROOT / ".venv-sage/bin/python"
SPACES = ("rows", "columns", "left-null", "right-null")
EACH_KIND = pytest.mark.parametrize("kind", KINDS, ids=lambda kind: kind.name)
WIDE = "[x^2, x^3 + x, x; x, x^2 + x, 1]"


def of_any_rank(kind, seed, largest=4):
    """Return a product of two sparse matrices, whose inner size bounds its rank."""
    random = Random(seed)
    height, inner, width = (random.randint(1, largest) for _ in range(3))
    left = random_matrix(kind, seed, (height, inner), 1, 0.8)["entries"]
    right = random_matrix(kind, seed + 1, (inner, width), random.randint(0, 2), 0.8)["entries"]
    entries = [
        [
            " + ".join(f"({a})*({b[j]})" for a, b in zip(row, right, strict=True))
            for j in range(width)
        ]
        for row in left
    ]
    return qtri_cli.load({"field": kind.name, "variable": "x", "entries": entries})


def with_repeated_blocks(kind, seed):
    """Return a constant matrix that often has several invariant polynomials."""
    random = Random(seed)
    size = random.randint(1, 5)
    rows = [
        [random.choice([0, 0, 0, 0, 1, 2]) + (i == j) for j in range(size)] for i in range(size)
    ]
    return {"field": kind.name, "entries": [[str(entry) for entry in row] for row in rows]}


def failed(document, **keywords):
    return [c["name"] for c in qtri_cli.check(document, **keywords)["checks"] if not c["ok"]]


def largest_minors(rows, kind):
    width, height = len(rows[0]), len(rows)
    chosen = combinations(range(width), height)
    minors = (oracle.matrix([[row[j] for j in js] for row in rows], kind).matdet() for js in chosen)
    return [minor for minor in minors if minor != 0]


def gcd_degree(minors, without_x=False):
    common = pari.gcd(minors + minors)
    return oracle.degree(common) - (int(pari.valuation(common, "x")) if without_x else 0)


def row_degrees(rows, kind):
    return [max(oracle.degree(oracle.value(entry, kind)) for entry in row) for row in rows]


@EACH_KIND
@pytest.mark.parametrize("form", [qtri_cli.hermite, qtri_cli.popov])
def test_the_transform_is_unimodular_and_gives_the_one_form_of_the_module(kind, form):
    for seed in range(3):
        source = of_any_rank(kind, seed, 3)
        result = form(source, transforms=True, columns=seed == 1)
        u, p, v = (oracle.matrix(rows, kind) for rows in result["transforms"].values())
        assert u * p * v == oracle.matrix(result["entries"], kind)
        assert [oracle.degree(side.matdet()) for side in (u, v)] == [0, 0]
        other = qtri_cli.popov if form is qtri_cli.hermite else qtri_cli.hermite
        again = form(other(source, columns=seed == 1), columns=seed == 1)
        assert again["entries"] == result["entries"]
        assert qtri_cli.check(dict(again), against=source)


@EACH_KIND
def test_frobenius_is_similar_and_has_the_invariant_polynomials(kind):
    for seed in range(3):
        source = with_repeated_blocks(kind, seed)
        result = qtri_cli.frobenius(source, maps=True)
        p, n, m = (oracle.matrix(rows, kind) for rows in result["maps"].values())
        assert p * n == m * oracle.matrix(result["entries"], kind)
        assert n == m and oracle.degree(n.matdet()) == 0
        degrees = sorted(filter(None, map(oracle.degree, oracle.smith(p, kind))), reverse=True)
        assert result["blocks"] == degrees
        assert qtri_cli.check(dict(result), against=source)


@pytest.mark.parametrize("field", ["RR", "CC"])
def test_forms_are_exact_over_the_reals(field):
    result = qtri_cli.frobenius(loads("[1 2; 3 4]", field=field), maps=True)
    assert result["entries"] == [["x", "-2"], ["-1", "x - 5"]]
    assert qtri_cli.check(dict(result))
    assert qtri_cli.hermite(loads("[x, 2; 1, x]", field=field))["entries"][1] == ["0", "x^2 - 2"]


@EACH_KIND
def test_a_basis_is_minimal_by_its_minors(kind):
    for seed, space in enumerate(SPACES):
        source = of_any_rank(kind, seed + 7, 3)
        result = qtri_cli.basis(source, of=space)
        assert qtri_cli.check(dict(result), against=source)
        p, rows = oracle.matrix(source["entries"], kind), result["entries"]
        rows = rows if space in ("rows", "left-null") else list(zip(*rows, strict=True))
        p = p if space in ("rows", "right-null") else p.mattranspose()
        b, rank = oracle.matrix(rows, kind).mattranspose(), int(p.matrank())
        if "null" in space:
            assert p * b == 0 and len(result["degrees"]) == p.ncols() - rank
        else:
            assert pari.concat(p.mattranspose(), b).matrank() == rank == len(result["degrees"])
        if result["degrees"]:
            minors = largest_minors(rows, kind)
            assert gcd_degree(minors) == 0
            assert result["degrees"] == row_degrees(rows, kind) == sorted(result["degrees"])
            assert sum(result["degrees"]) == max(map(oracle.degree, minors))


@pytest.mark.parametrize("kind", [BINARY, TERNARY], ids=lambda kind: kind.name)
def test_the_answers_about_an_encoder_follow_from_its_minors(kind):
    seen = set()
    for seed in range(60):
        rows = random_matrix(kind, seed, (1 + seed % 2, 2 + seed % 3 // 2), 2)["entries"]
        found = qtri_cli.basis({"field": kind.name, "entries": rows})["generator"]
        minors, expected = largest_minors(rows, kind), (False, False, True)
        if minors:
            reduced = max(map(oracle.degree, minors)) == sum(row_degrees(rows, kind))
            expected = gcd_degree(minors) == 0, reduced, gcd_degree(minors, True) > 0
        assert (found["basic"], found["reduced"], found["catastrophic"]) == expected
        seen |= set(enumerate(expected))
    assert len(seen) == 6


@pytest.mark.parametrize(
    ("encoder", "catastrophic"),
    [
        ("[1, (1 + x^2)/(1 + x + x^2)]", False),
        ("[(1 + x + x^2)/(1 + x), 1 + x]", False),
        ("[(1 + x^3)/x, (1 + x)^3/x]", True),
    ],
)
def test_a_recursive_encoder_has_the_basis_of_its_code(encoder, catastrophic):
    source = loads(encoder, field="GF(2)")
    result = qtri_cli.basis(source)
    assert result["entries"] == [["x^2 + x + 1", "x^2 + 1"]]
    assert result["generator"]["catastrophic"] is catastrophic
    assert not result["generator"]["basic"]
    assert qtri_cli.check(dict(result), against=source)
    with pytest.raises(InputError, match="rational"):
        qtri_cli.popov(source)


def sage_lines(seeds):
    for seed in seeds:
        kind, prime = [(RATIONAL, 0), (BINARY, 2), (TERNARY, 3), (KINDS[4], 65521)][seed % 4]
        source, constant = of_any_rank(kind, seed), with_repeated_blocks(kind, seed)
        results = {space: qtri_cli.basis(source, of=space)["entries"] for space in SPACES}
        for form in (qtri_cli.hermite, qtri_cli.popov):
            results[form.__name__] = form(source)["entries"]
            results[f"{form.__name__} by columns"] = form(source, columns=True)["entries"]
        yield json.dumps([prime, source["entries"], results])
        results = {"frobenius": qtri_cli.frobenius(constant)["entries"]}
        yield json.dumps([prime, constant["entries"], results])


def test_sage_finds_the_same_forms():
    require(SAGE.exists(), "Sage")
    script, lines = Path(__file__).with_name("sage_forms.py"), "\n".join(sage_lines(range(24)))
    assert subprocess.check_output([SAGE, script], input=lines, text=True) == "48\n"


@pytest.mark.parametrize(
    ("form", "entries"),
    [
        ("popov", [["0", "0"], ["1", "x"]]),
        ("popov", [["1", "x"], ["x", "1"]]),
        ("popov", [["2*x", "1"], ["1", "x"]]),
        ("popov", [["x", "1"], ["x", "x"]]),
        ("hermite", [["x", "1"], ["1", "x"]]),
        ("hermite", [["1", "x"], ["0", "x"]]),
        ("hermite", [["1", "1"], ["0", "2*x"]]),
        ("frobenius", [["x - 1", "0"], ["0", "x - 2"]]),
        ("frobenius", [["x - 1", "1"], ["0", "x - 1"]]),
        ("frobenius", [["x", "-1"], ["-2", "x"]]),
        ("frobenius", [["x - 1", "1"], ["-1", "x"]]),
        ("frobenius", [["x", "0", "0"], ["0", "x", "0"], ["0", "-1", "x"]]),
        ("frobenius", [["x", "1"]]),
        ("basis", [["x", "x^2"]]),
        ("basis", [["1", "x", "0"], ["0", "x", "1"]]),
        ("basis", [["1", "x"], ["0", "0"]]),
    ],
)
def test_a_matrix_that_breaks_the_definition_fails(form, entries):
    assert failed({"form": form, "entries": entries}) == ["form"]


@pytest.mark.parametrize("form", [qtri_cli.hermite, qtri_cli.popov])
@pytest.mark.parametrize(
    ("source", "other"),
    [
        ("[x, 0; 0, 1]", "[1, 0; 0, x]"),  # the same Smith form
        ("[x, 0; 0, 1]", "[x^2, 0; 0, 1]"),
        ("[1, x; 0, 0; 0, 0]", "[x, x^2; x^2, x^3; 0, 0]"),
        ("[x, 0; 0, 1]", "[x, 0; x, 0]"),
        ("[0*x, 0]", "[x, 0]"),
    ],
)
def test_a_form_fails_against_another_module(form, source, other):
    assert failed(form(loads(source)), against=loads(other)) == ["against: rows"]


def test_transforms_on_both_sides_do_not_pass_for_row_operations():
    swap = [["0", "1"], ["1", "0"]]
    transforms = {"left": swap, "source": [["x", "0"], ["0", "1"]], "right": swap}
    claim = {"form": "popov", "entries": [["1", "0"], ["0", "x"]], "transforms": transforms}
    assert failed(claim) == ["form"]


@pytest.mark.parametrize("space", SPACES)
def test_each_key_of_a_basis_is_recomputed(space):
    source = loads("[x, x^2, x; 1, x, 1]", field="GF(3)")
    result = dict(qtri_cli.basis(source, of=space))
    assert failed(result | {"degrees": [5]}) == ["degrees"]
    for key in ("basic", "reduced", "catastrophic"):
        generator = result["generator"] | {key: not result["generator"][key]}
        assert failed(result | {"generator": generator}) == [f"generator: {key}"]
    for other in ("[x, x^2, 1; 1, x, 1]", "[x, x, x; x, x, x]"):
        assert "against: span" in failed(result, against=loads(other, field="GF(3)"))


@pytest.mark.parametrize("name", ["hermite", "popov"])
@pytest.mark.parametrize("transforms", [False, True])
def test_a_broken_reduction_is_caught(monkeypatch, name, transforms):
    """The broken maker gives a true form, of a smaller module."""
    true = getattr(one_sided, f"{name}_rows")

    def broken(rows, width, field):
        add_multiple(rows[0], field.x, dict(rows[0]))
        return true(rows, width, field)

    monkeypatch.setattr(one_sided, f"{name}_rows", broken)
    with pytest.raises(QtriError, match="failed its verification"):
        getattr(qtri_cli, name)(loads(WIDE), transforms=transforms)


@pytest.mark.parametrize("space", ["rows", "right-null"])
@pytest.mark.parametrize(
    "spoil", [lambda v, x: v[::-1], lambda v, x: tuple(entry * x for entry in v)]
)
def test_a_broken_basis_is_caught(monkeypatch, space, spoil):
    true = one_sided.right_null_basis

    def broken(matrix, indices):
        last = space != "rows" or len(matrix.rows) == 1
        return [spoil(v, matrix.field.x) if last else v for v in true(matrix, indices)]

    monkeypatch.setattr(one_sided, "right_null_basis", broken)
    with pytest.raises(QtriError, match="failed its verification"):
        qtri_cli.basis(loads(WIDE), of=space)


def test_a_broken_frobenius_form_is_caught(monkeypatch):
    true, other = forms.frobenius_form, qtri_cli.analyze(loads("[x - 1, 0; 0, x - 1]"))
    monkeypatch.setattr(forms, "frobenius_form", lambda _: true(other._output.data))
    with pytest.raises(QtriError, match="failed its verification"):
        qtri_cli.frobenius(loads("[1 1; 0 1]"))


@pytest.mark.filterwarnings("ignore")
def test_each_result_meets_its_schema_and_has_every_format():
    schema = json.loads((ROOT / "schemas/matrix.schema.json").read_text())
    for result in (
        qtri_cli.popov(loads(WIDE), transforms=True),
        qtri_cli.hermite(loads(WIDE), transforms=True, columns=True),
        qtri_cli.basis(loads("[1, x/(x + 1)]"), of="right-null"),
        qtri_cli.basis(loads(WIDE), of="left-null"),
        qtri_cli.frobenius(loads("[1 2; 3 4]"), maps=True),
    ):
        jsonschema.validate(dict(result), schema)
        assert dict(loads(result.render("toml"))) == dict(result)
        for name in FORMATS.keys() - BINARY_FORMATS - {"csv", "svg"}:
            assert result.render(name)


def test_the_commands_and_their_refusals(tmp_path):
    (path := tmp_path / "wide.txt").write_text(WIDE)
    for arguments in (["popov", "--columns"], ["hermite"], ["basis", "--of", "right-null"]):
        qtri("check", "--against", path, stdin=output(*arguments, path))
    assert "infinite eigenvalue" in qtri("frobenius", stdin="[x, 0; 0, 1]", status=1).errors


def test_an_array_may_still_be_named_like_a_key_of_a_basis():
    source = qtri_cli.load(
        {"generator": [[1, 2]], "degrees": [[3, 4]]}, as_="x*generator + degrees"
    )
    assert source["entries"] == [["x + 3", "2*x + 4"]]


def hidden(kind, seed):
    """Return a dense product of any shape and rank."""
    random = Random(seed)
    height, inner, width = (random.randint(low, 7) for low in (5, 2, 5))
    left = oracle.matrix(random_matrix(kind, seed, (height, inner), 3)["entries"], kind)
    right = oracle.matrix(random_matrix(kind, seed, (inner, width), 1)["entries"], kind)
    entries = [list(map(str, row)) for row in (left * right).liftall().mattranspose()]
    return qtri_cli.load({"field": kind.name, "entries": entries})


@pytest.mark.parametrize("kind", [RATIONAL, TERNARY, LARGE], ids=lambda kind: kind.name)
@pytest.mark.parametrize("seed", range(2))
def test_packed_rows_give_the_same_form(monkeypatch, kind, seed):
    monkeypatch.setattr(dense_rows, "LEAST_TERMS", 0)
    source = hidden(kind, seed)
    matrix = source._output.matrix
    assert one_sided._reduced(matrix) is not matrix
    quick = qtri_cli.popov(source)["entries"]
    monkeypatch.setattr(one_sided, "is_dense", lambda _: False)
    assert qtri_cli.popov(source)["entries"] == quick


@pytest.mark.parametrize("factor", [next(places(RATIONALS)).prime, 10**40 + 1])
def test_a_prime_that_misleads_is_overruled(monkeypatch, factor):
    monkeypatch.setattr(dense_rows, "LEAST_TERMS", 0)
    for entry in (f"x + {factor}", f"x + 1/{factor}"):
        assert qtri_cli.popov([[f"{factor}*({entry})"]])["entries"] == [[entry]]
        assert qtri_cli.popov([[entry]])["entries"] == [[entry]]


def test_a_broken_packed_reduction_is_caught(monkeypatch):
    true = dense_rows._reduce

    def broken(rows, width):
        rows[0] = rows[0].left_shift(width)
        return true(rows, width)

    monkeypatch.setattr(dense_rows, "_reduce", broken)
    monkeypatch.setattr(dense_rows, "LEAST_TERMS", 0)
    with pytest.raises(QtriError, match="row reduction failed"):
        qtri_cli.popov(hidden(TERNARY, 0))
