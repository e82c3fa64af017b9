"""The terminal's format: what it says is right, and it fits."""

import re

import pytest
import sympy

import qtri_cli
from tests.support import hostile
from tests.support.command import REGULAR_SAMPLES, SAMPLES, holds_matrix, qtri
from tests.support.generate import random_data, random_matrix
from tests.support.kinds import KINDS, RATIONAL
from tests.support.pages import GREEK, expression, matrix_in_table, table, words

WIDTHS = (40, 60, 80, 120)


def built(path, **options):
    operation = qtri_cli.triangularize if holds_matrix(path) else qtri_cli.realize
    return operation(qtri_cli.load(path), **options)


def assert_names_are_defined_first(text):
    for name in set(re.findall(f"[{GREEK}][₀-₉]*", text)):
        assert re.search(f"{name}(?![₀-₉])( =)?", text)[1], f"{name} comes before its meaning"


@pytest.mark.thinned(5)
@pytest.mark.parametrize("path", REGULAR_SAMPLES, ids=lambda path: path.name)
def test_every_sample_fits_and_defines_its_names(path):
    for method in ("smallest", "paper")[: 1 if "spare" in path.name else 2]:
        result = built(path, explain=True, method=method)
        for width in WIDTHS:
            text = table(result, width)
            assert "all claims hold" in text
            assert_names_are_defined_first(text)
            assert_names_are_defined_first(table(result, width, ("matrix",)))


@pytest.mark.parametrize("kind", KINDS, ids=lambda kind: kind.name)
def test_every_field_fits(kind):
    for seed in range(3):
        result = qtri_cli.realize(random_data(kind, seed))
        for width in WIDTHS:
            assert_names_are_defined_first(table(result, width))


def test_the_matrix_shown_is_the_matrix():
    views = set()
    for seed in range(25):
        data = random_data(RATIONAL, seed, size=2 + seed % 3, grade=3 + seed % 5)
        result = qtri_cli.realize(data, method=("smallest", "paper")[seed % 2])
        true = sympy.Matrix([[expression(entry) for entry in row] for row in result["entries"]])
        for width in (44, 80):
            text = table(result, width, ("matrix",))
            views |= {view for view in ("Let", "where") if view in text}
            if "Column" not in text and "--format json" not in text:
                assert (matrix_in_table(text) - true).expand().is_zero_matrix, text
    assert views == {"Let", "where"}


def test_a_quotient_cannot_be_misread():
    entry = "m/(2*k)*x^2 + (m + 1)/(3*k^2)*x - 5/(k*m)"
    text = table(qtri_cli.load({"field": "QQ(m, k)", "entries": [[entry]]}), 80, ("matrix",))
    assert "(m/(2k)) x^2" in text
    assert sympy.simplify(matrix_in_table(text)[0] - expression(entry)) == 0


def test_block_rules_are_drawn_and_entries_factored():
    assert "┼" in table(built(SAMPLES / "paper-3-2.toml"))
    assert "(x - 1)^4" in table(qtri_cli.realize({"elementary_divisors": ["(x - 1)^4"]}))


def test_a_wide_matrix_of_short_entries_comes_in_bands():
    rows = [[10**6 * i + j for j in range(12)] for i in range(1, 5)]
    text = table(qtri_cli.load({"entries": rows}))
    assert "Columns 9 to 12 of P:" in text
    assert sorted(map(int, re.findall(r"\d{7}", text))) == [n for row in rows for n in row]


def test_a_large_matrix_shows_its_pattern():
    text = table(qtri_cli.realize(random_data(RATIONAL, 0, size=70, grade=4)))
    assert "lie here, in squares of 2 x 2" in text
    assert "--format json" in text


def test_a_dense_matrix_takes_one_screen_and_says_where_the_rest_is():
    source = qtri_cli.load(random_matrix(RATIONAL, 0, (20, 20), 3))
    text = table(source)
    count = sum(entry != "0" for row in source["entries"] for entry in row)
    assert len(text.splitlines()) < 40
    assert f"For the {count - 6} other nonzero entries of P, use --format json." in text
    data = words(table(qtri_cli.analyze(source)))
    assert "φ = x^60 + … 60 (1)" in data
    assert "s₁ = … = s₁₉ = 1 s₂₀ = φ" in data


@pytest.mark.parametrize("width", WIDTHS)
def test_no_integer_is_broken(width):
    numbers = [str(7**k) for k in range(10, 160, 9)]
    for number in numbers:
        text = table(qtri_cli.load({"entries": [[f"x^2 + {number}*x + 1/{number}"]]}), width)
        short = f"{number[:6]}…{number[-6:]}"
        assert text.count(number) == 2 or (short in text and "--format json" in text), text


def test_long_runs_are_counted():
    result = qtri_cli.realize({"size": 12, "grade": 1, "elementary_divisors": ["x - 1"] * 12})
    text = words(table(result))
    assert "x - 1 1 (1 [12 times])" in text
    assert "There are 12 of size 1." in text


def test_a_plan_draws_its_stack():
    text = table(qtri_cli.plan(SAMPLES / "paper-3-2.toml", method="paper"))
    assert "┄│ degree" in text
    assert sorted(map(int, text.splitlines()[-1].split())) == [8, 8, 9, 11, 12, 12]


def test_invariant_polynomials():
    text = words(table(qtri_cli.analyze([["x - 1", 0, 0], [0, "x^2 - 1", 1], [0, 0, "x - 1"]])))
    assert "s₁ = 1 s₂ = x - 1 s₃ = (x - 1)^2 (x + 1)" in text


def test_eigenvalues_with_modulus_damping_and_counts():
    rows = [["x^2 + 6*x + 25", 0, 0], [0, "x^2 - 2", 0], [0, 0, "x^2 + 1"]]
    text = words(table(qtri_cli.analyze(rows, field="RR")))
    assert "0 ±1 1 0 -1.414213562 0 1.41421 1 1.414213562 0 1.41421 -1 -3 ±4 5 0.6" in text
    assert "3 lie left of the imaginary axis, 2 on it and 1 right of it" in text
    assert "0 lie inside the unit circle, 2 on it and 4 outside it. These counts are proved" in text


def test_close_eigenvalues_get_the_digits_that_part_them():
    text = table(qtri_cli.analyze([["(x - 1)*(x - 1 - 1/10^14)"]], field="RR"))
    assert " 1.00000000000001 " in text


@pytest.mark.parametrize("width", WIDTHS)
def test_a_rounded_matrix_shows_decimals(width):
    text = table(built(SAMPLES / "springs.toml"), width, ("matrix",))
    assert "≈" in text
    assert "λ^2 + 0.0542325 λ + 0.468317" in text


def test_a_long_diagonal_is_cut_unless_it_is_asked_for():
    divisors = [f"x^2 + {k}" for k in range(1, 51)]
    result = qtri_cli.realize({"field": "RR", "size": 50, "elementary_divisors": divisors})
    assert "For the entries between, use --only matrix." in table(result)
    assert sorted(re.findall(r"x\^2 \+ \d+", table(result, 80, ("matrix",)))) == sorted(divisors)


def test_few_transfers_are_shown_one_by_one():
    data = {"size": 2, "grade": 2, "elementary_divisors": ["(x - 1)^3", "x"]}
    stages = qtri_cli.realize(data, method="paper", explain=True)["explanation"]
    single = [stage for stage in stages if re.fullmatch(r"Transfer \d of \d", stage["title"])]
    assert single
    x, diagonal = sympy.Symbol("x"), [1, expression("x*(x - 1)^3")]
    for stage in single:
        factor = expression(re.fullmatch(r"We move (.*) from position 2 to 1\.", stage["text"])[1])
        diagonal = [diagonal[0] * factor, sympy.cancel(diagonal[1] / factor)]
        shown = [sympy.Poly(expression(stage["entries"][k][k]), x).monic() for k in (0, 1)]
        assert shown == [sympy.Poly(entry, x, domain="QQ") for entry in diagonal]
    assert [sympy.degree(entry, x) for entry in diagonal] == [2, 2]


def test_an_explanation_starts_from_the_data_and_gives_each_factor_its_letter():
    def letters(text):
        return "".join(re.findall(r"(?m)^  ([A-Z]) = ", text))

    regular = {"size": 2, "grade": 1, "infinity": [2]}  # V is the result, and yet is shown
    text = table(qtri_cli.realize(regular, explain=True))
    assert re.findall(r"(?m)^\w.*", text)[:2] == [
        "Building a matrix from its data",
        "Spectral data",
    ]
    assert text.count("Spectral data") == 1
    assert letters(text) == "TVQ"
    singular = {"shape": [1, 2], "grade": 1, "right_minimal_indices": [1]}  # L equals T
    assert letters(table(qtri_cli.realize(singular, singular=True, explain=True))) == "TLRQ"


def test_more_transfers_are_listed():
    text = words(table(built(SAMPLES / "paper-4-8.toml", method="paper", explain=True)))
    count = re.search(r"We need these (\d+),", text)[1]
    assert len(re.findall(r"from position \d to \d", text)) == int(count)


def test_only_shows_the_parts_asked_for():
    command = ("realize", SAMPLES / "jordan.toml", "-f", "table", "--only")
    text = qtri(*command, "plan,data").text
    assert re.findall(r"(?m)^\w.*", text) == ["Spectral data", "Blocks"]
    errors = qtri(*command, "maps", status=2).errors
    assert "no part 'maps'" in errors
    assert "it has matrix, data, plan, report" in errors


def test_a_bare_matrix_says_what_its_generator_is():
    assert "a^3 - 2" in table(built(SAMPLES / "number-field.toml"), 80, ("matrix",))


def test_a_title_is_no_markup():
    assert "[bold]x[/bold]" in table(qtri_cli.load({"title": hostile.TITLE, "entries": [[1]]}))


def test_a_stored_verdict_is_not_passed_off_as_a_new_one():
    assert "as stored" in table(qtri_cli.loads(built(SAMPLES / "jordan.toml").render()))


def test_a_table_is_no_input():
    printed = table(built(SAMPLES / "jordan.toml"))
    assert "table for people" in qtri("check", stdin=printed, status=2).errors


def test_a_jordan_form_shows_j_and_the_change_of_basis():
    rows = [[2, 1, 0, 0], [0, 2, 0, 0], [1, 0, 0, -1], [0, 3, 1, 0]]
    result = qtri_cli.jordan(rows, maps=True)
    jordan, basis = (matrix_in_table(table(result, 80, (part,))) for part in ("matrix", "maps"))
    assert "A N = N J" in table(result)
    assert jordan[:2, :2] == sympy.Matrix([[2, 1], [0, 2]])
    assert sympy.Matrix(rows) * basis == basis * jordan
    assert basis.det() != 0


def test_a_kronecker_form_rules_blocks_with_an_empty_side():
    rows = [["x", 1, 0, 0], [0, 0, 0, 0], [0, 0, 0, "x - 3"]]
    text = table(qtri_cli.jordan(rows))
    assert "⎡ · │ x  -1 │   ·   ⎤" in text
    assert "J = [ 3 ]" in text
    assert "blocks are 0 x 1, 1 x 2, 1 x 1 and 1 x 0." in words(text)
    assert "smallest" not in text


def test_a_smith_form_is_factored():
    text = table(qtri_cli.smith([["x^2 - 1", 1], [0, "x - 1"]], transforms=True))
    assert text.startswith("Smith form")
    assert "(x - 1)^2 (x + 1)" in text
    assert "U P V = S" in text


def test_a_jordan_chain_is_one():
    rows = [["x - 2", 1, 3], [0, "(x - 2)^2", "x"], [0, 0, "x^2 + 1"]]
    text = table(qtri_cli.analyze(rows, vectors=True), 80, ("vectors",))
    x, matrix = sympy.Symbol("x"), sympy.Matrix(rows).applyfunc(lambda e: expression(str(e)))
    chain = text.partition("At 2, a Jordan chain of length 3")[2].partition("At ")[0]
    steps = [sympy.Matrix(expression(v)) for v in re.findall(r"v. = (.*)", chain)]
    series = sum((step * (x - 2) ** k for k, step in enumerate(steps)), sympy.zeros(3, 1))
    assert len(steps) == 3
    assert any(steps[0])
    assert all(sympy.rem(entry, (x - 2) ** 3) == 0 for entry in matrix * series)
    root = sympy.Matrix(expression(re.search(r"w = (.*)", text)[1]))
    assert all(sympy.rem(entry, x**2 + 1) == 0 for entry in matrix * root)


def test_rounded_eigenvectors_belong_to_their_eigenvalues():
    model = qtri_cli.load(SAMPLES / "springs.toml")
    text = table(qtri_cli.analyze(model, vectors=True), 120, ("vectors",))
    pairs = re.findall(r"At (.*), an eigenvector:\n *v ≈ \((.*)\)", text)
    assert len(pairs) == 3
    for value, vector in pairs:
        z, *v = (complex(t.replace(" ", "").replace("i", "j")) for t in [value, *vector.split(",")])
        assert (model.to_sympy().subs("lambda", z) * sympy.Matrix(v)).expand().norm() < 1e-4
    assert re.search(r"residual of at most \d\.?\d?e-\d\d\.", text)


def test_a_wide_mode_stands_upright_and_a_product_breaks_between_factors():
    model = qtri_cli.load(SAMPLES / "models/building.mat", field="RR")
    text = table(qtri_cli.analyze(model, vectors=True), 80)
    assert all(line.count("(") == line.count(")") for line in text.splitlines())
    value, *entries = re.search(
        r"At (.*), an eigenvector:\s*⎡(.*)⎤\s*⎢(.*)⎥\s*v ≈ ⎢(.*)⎥\s*⎣(.*)⎦", text
    ).groups()
    z, *v = (complex(t.replace(" ", "").replace("i", "j")) for t in [value, *entries])
    matrix = model.to_sympy().subs("x", z).expand()
    assert (matrix * sympy.Matrix(v)).expand().norm() < 1e-5 * matrix.norm()


def test_maps_say_what_they_are_for():
    text = words(table(built(SAMPLES / "springs.toml", maps=True), 80, ("maps",)))
    assert "P N = M Q" in text
    assert "u = N(d/dt) v takes the solutions of Q(d/dt) v = 0" in text
    assert "residual of at most" in text


@pytest.mark.parametrize("blocks", [[1, 1], [3, 4]])
def test_a_file_cannot_pass_any_matrix_off_as_j(blocks):
    stored = {"entries": [["x^3", 1], [0, "x"]], "form": "Jordan", "blocks": blocks}
    text = table(qtri_cli.load(stored))
    assert "x^3" in text
    assert "J =" not in text


def test_the_key_to_the_checks_stands_only_with_the_checks():
    result = qtri_cli.jordan([[2, 1], [0, 2]], maps=True)
    for only, shown in (((), True), (("maps", "report"), True), (("matrix", "maps"), False)):
        assert ("In the checks" in table(result, 80, only)) == shown


def test_a_matrix_with_both_zeros_and_dots_says_why():
    for eigenvalue in (0, 2):
        text = table(qtri_cli.jordan([[eigenvalue, 1], [0, eigenvalue]]))
        assert ("A dot is 0 too" in text) == (eigenvalue == 0)
