"""Every digit shown is true: tables and files, and what is read back from them, against PARI."""

import csv
import io
import json
import re
import tomllib
from random import Random

import numpy as np
import pytest

import qtri_cli as qtri
from tests.support import oracle, shown
from tests.support.oracle import pari
from tests.writing.test_tables import table as table_at

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

CAYLEY = [1, 1, -1, 1]
SCALARS = [
    "x^4 + x^3 + x^2 + x + 1",
    "x^4 - x^3 - x^2 - x + 1",
    "x^4 + 3*x^2 + 1",
    "x^4 + 3*x^2 + x/10^20 + 1",
    "(x^2 + 2)*(x - 1/3)",
    "(x^2 - 99)*(x^2 + x + 1)",
]


def table(document, *only):
    return table_at(document, 240, only)


def analyzed(text, field="RR", **options):
    return qtri.analyze(qtri.loads(text, field=field), **options)


def read_back(document, format, folder):
    (path := folder / "data").write_bytes(document.to_bytes(format))
    return qtri.load(path)


def model(random):
    """Return the rows of a small model, whose rows, columns and variable may be scaled."""
    if random.random() < 0.25:
        return [[random.choice(SCALARS)]]
    size, spread = random.randint(1, 3), random.choice([0, 0, 3, 12])
    rows, columns = ([random.randint(-spread, spread) for _ in range(size)] for _ in "rc")
    x, damping = f"(x*10^({random.randint(-spread, spread)}))", random.choice([0, 1, 1, "1/10^9"])

    def entry(i, j):
        mass, stiffness = random.randint(1, 9) * (i == j), random.randint(-30, 400)
        return f"({mass}*{x}^2 + {damping}*({random.randint(-9, 30)})*{x} + ({stiffness}))"

    return [
        [f"{entry(i, j)}*10^({rows[i] + columns[j]})" for j in range(size)] for i in range(size)
    ]


def assert_all_is_true(document, roots, folder, again=True):
    assert not shown.false_in_table(table(document), roots)
    for keys in (json.loads(document.render()), tomllib.loads(document.render("toml"))):
        for e in keys["eigenvalues"]:
            texts = e["real"], e["imaginary"]
            assert any(all(map(shown.is_true, texts, (z.real(), z.imag()))) for z in roots)
    for format in ("json", "csv", "npz", "mat") if again else ("csv",):
        try:
            stored = read_back(document, format, folder)
        except qtri.InputError as error:
            assert "write JSON" in str(error)
            assert document["digits"] < 30 or format == "csv"
            continue
        if stored["exact"]:
            continue
        primes = (oracle.value(own["polynomial"]) for own in stored["irreducibles"])
        values = [z for p in primes for z in pari.polroots(p, precision=shown.PRECISION)]
        assert len(values) == len(roots)
        assert shown.are_within(values, roots, stored["digits"])
        assert stored["field"] == document["field"]
        assert qtri.check(stored, against=document)
        if again:
            assert_all_is_true(stored, roots, folder, again=False)


def assert_models_are_true(seed, count, folder):
    random = Random(seed)
    for _ in range(count):
        rows, field = model(random), random.choice(["RR", "CC"])
        digits = random.choice([2, 2, 3, 4, 5, 6, 7, 9, 12, 15, 16, 30])
        matrix = oracle.matrix(rows)
        determinant = pari.matdet(matrix)
        if not pari.issquarefree(determinant):
            continue
        roots = list(pari.polroots(determinant, precision=shown.PRECISION))
        source = {"field": field, "entries": rows}
        document = qtri.analyze(source, digits=digits, vectors=True)
        if not document["exact"]:
            assert not shown.false_in_vectors(table(document, "vectors"), matrix, roots)
        for _ in range(3):
            assert_all_is_true(document, roots, folder)
            a, b, c, d = by = [random.choice([-1, 0, 1, 1, 2, 30]) for _ in range(4)]
            if a * d == b * c or any(abs(c * z - a) < shown.ZERO for z in roots):
                break
            try:
                document = qtri.mobius(qtri.loads(document.render()), by)
            except qtri.InputError as error:
                assert "cancel all" in str(error)
                break
            roots = [(d * z - b) / (a - c * z) for z in roots]


@pytest.mark.parametrize("seed", range(3))
def test_each_number_is_true_of_some_models(seed, tmp_path):
    assert_models_are_true(seed, 2, tmp_path)


@pytest.mark.sweep
@pytest.mark.parametrize("seed", range(3, 15))
def test_each_number_is_true_of_many_models(seed, tmp_path):
    assert_models_are_true(seed, 25, tmp_path)


@pytest.mark.parametrize(
    ("right", "wrong"),
    [("0.741702", "0.741700"), ("20.2237", "20.2235"), ("2 lie left", "3 lie left")],
)
def test_the_judge_rejects_a_false_table(right, wrong):
    text = table(analyzed("[x^2+30*x+409]", "CC", digits=6))
    roots = list(pari.polroots(oracle.value("x^2+30*x+409"), precision=shown.PRECISION))
    assert not shown.false_in_table(text, roots)
    assert shown.false_in_table(text.replace(right, wrong), roots)


def test_the_two_rows_of_a_pair_mirror_at_a_tie(tmp_path):
    keys = {"field": "RR", "size": 1, "grade": 2, "exact": False, "digits": 6}
    prime = {"polynomial": "(x - 1)^2 + 1.00005^2", "multiplicities": [1]}
    stored = qtri.load(keys | {"digits_of": "modulus", "irreducibles": [prime]})
    assert read_back(stored, "csv", tmp_path)["field"] == "RR"


def test_a_damping_ratio_is_not_rounded_twice():
    assert re.findall(r"0\.\d+", table(analyzed("[x^2+21*x+371]", "CC", digits=2))) == ["0.55"] * 2


def test_a_small_entry_of_a_rounded_vector_is_shown():
    rows = [["x - 1", "1/10^8", 0], [0, "x - 2", 0], [0, 0, "x^2 - 2"]]
    text = table(qtri.analyze(rows, field="RR", digits=12, vectors=True), "vectors")
    assert "v ≈ (-1e-8, 1, 0)" in text
    matrix = oracle.matrix(rows)
    roots = list(pari.polroots(pari.matdet(matrix), precision=shown.PRECISION))
    assert not shown.false_in_vectors(text, matrix, roots)
    assert shown.false_in_vectors(text.replace("-1e-8", "0"), matrix, roots)


@pytest.mark.parametrize(
    ("source", "vector"),
    [
        ("[x-1, 1e-30; 0, x-2]", "v = (-1e-30, 1)"),
        ("[x-sqrt(2), -1e-50; 2e-50, x-sqrt(2)]", "v ≈ (-1e-50i, 1.41421e-50)"),
        ("[x-1, 1; 0, x-4]", "v ≈ (-0.333333, 1)"),
    ],
)
def test_an_exact_vector_keeps_each_part(source, vector):
    text = table(analyzed(source, vectors=True), "vectors")
    assert vector in text
    assert "may be up to" not in text


def test_what_is_rounded_never_gets_an_equals_sign():
    source = qtri.loads("[x^2-200]", field="RR")
    assert "≈ (x - 14)(x + 14)" in table(qtri.analyze(source, digits=2))
    result = qtri.triangularize(source, digits=2, maps=True)
    for format in ("table", "latex"):
        assert "=" not in result.render(format, only="matrix")


def test_a_vast_eigenvalue_has_its_modulus():
    assert re.search(r"4.472135955e49999 +4.47214e49999", table(analyzed("[x^2-2e99999]")))


@pytest.mark.parametrize("format", ["csv", "npz", "mat"])
def test_points_on_the_circle_stay_undecided(format, tmp_path):
    for digits in (6, 30):
        moved = qtri.mobius(analyzed("[x^2+2]", "CC", digits=digits), CAYLEY)
        stored = read_back(moved, format, tmp_path)
        assert "0 outside it, with 2 undecided" in table(stored)
        assert qtri.check(stored, against=moved)


def test_files_state_only_the_digits_that_they_hold():
    moved = qtri.mobius(analyzed("[x^2+5]", "CC", digits=6), CAYLEY)
    row = next(csv.DictReader(moved.render("csv").splitlines()))
    assert (row["real"], row["imaginary"], row["digits"]) == ("0.6667", "0.7454", "4")
    arrays = np.load(io.BytesIO(moved.to_bytes("npz")))
    error = abs(arrays["eigenvalues"][0] - (2 + 5**0.5 * 1j) / 3)
    assert error < 10.0 ** -arrays["certified_digits"] <= 1e-5


def test_rows_that_would_merge_are_refused():
    moved = qtri.mobius(analyzed("[x^4-x^3-x^2-x+1]", "CC", digits=2), CAYLEY)
    close = qtri.mobius(analyzed("[(x-3)^2-2e-100]"), CAYLEY)
    for document in (moved, close):
        with pytest.raises(qtri.InputError, match="write JSON"):
            document.render("csv")
        assert qtri.check(qtri.loads(document.render()), against=document)


@pytest.mark.parametrize("format", ["csv", "npz", "mat"])
@pytest.mark.parametrize(
    ("source", "field"),
    [("[x^2+2]", "CC"), ("[x^2+2]", "QQ(i)"), ("[1, 2; 3, 5]", "QQ"), ("[x^2-2]", "RR")],
)
def test_a_file_passes_against_its_source(source, field, format, tmp_path):
    matrix = qtri.loads(source, field=field)
    assert qtri.check(read_back(qtri.analyze(matrix), format, tmp_path), against=matrix)
    if "x" in source:
        assert qtri.check(matrix, eigenvalues=tmp_path / "data")


def test_a_part_below_the_range_of_doubles_is_read_from_rows(tmp_path):
    stored = read_back(analyzed("[(x-1)^2+1e-800]"), "csv", tmp_path)
    assert oracle.value(stored["irreducibles"][0]["polynomial"]) == oracle.value("(x-1)^2+1/10^800")
