import pytest

from qtri_cli import InputError, analyze, load
from tests.support.command import output, qtri


@pytest.mark.parametrize(
    ("typed", "name"),
    [
        *[(typed, "QQ") for typed in ("Q", " qq ", "ℚ", r"\mathbb{Q}")],
        *[(typed, "GF(7)") for typed in ("F7", "Z_7", "Z/7Z", "gf( 7 )", "F_7")],
        ("R", "RR"),
        ("C", "CC"),
        ("GF(2^8)", "GF(2)[a]/(a^8 + a^4 + a^3 + a^2 + 1)"),
        ("GF(8)", "GF(2)[a]/(a^3 + a + 1)"),
        ("QQ[b]/(2b^2 - 4)", "QQ[b]/(b^2 - 2)"),
        ("Q(sqrt(2),sqrt(3))", "QQ(sqrt(2), sqrt(3))"),
        ("GF(3)(t)", "GF(3)(t)"),
    ],
)
def test_spellings(typed, name):
    assert load([["x"]], field=typed)["field"] == name


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ({"field": "GF(6)", "entries": [["x"]]}, "6 = 2 * 3; the order must be a prime power"),
        ({"field": "Z/4Z", "entries": [["x"]]}, "write GF(4)"),
        ({"field": "GF(2)[a]/(a^2 + 1)", "entries": [["x"]]}, "factors as (a + 1)^2"),
        ({"field": "QQ[a]/(a^2 - 1)", "entries": [["x"]]}, "factors as (a - 1)*(a + 1)"),
        ({"field": "QQ(x)", "variable": "x", "entries": [["x"]]}, "both the variable and"),
        ({"field": "GF(7)", "entries": [["x/14"]]}, "denominator is zero in GF(7)"),
        ({"field": "GF(5)", "entries": [[0.1]]}, "is zero in GF(5)"),
        ({"field": "QQ(i)", "elementary_divisors": ["x^2 + 1"]}, "(x - i)*(x + i)"),
        ({"field": "RR", "elementary_divisors": ["x^2 - 2"]}, "splits at the roots -1.4142136"),
        ({"field": "QQ", "entries": [["sqrt(2)*x"]]}, "QQ does not define sqrt(2)"),
    ],
)
def test_refusals(content, cause):
    assert cause in qtri("check", stdin=content, status=2).errors


@pytest.mark.parametrize(
    ("entry", "field"),
    [("x - sqrt(12)", "QQ(sqrt(3))"), ("I*x + 1", "QQ(I)"), ("sqrt(4)*x", "QQ")],
)
def test_an_unstated_field_is_the_smallest_that_holds_the_entries(entry, field):
    found = analyze([[entry]])
    assert found["field"] == field
    assert bool(found.notes) == (field != "QQ")


def test_an_override_never_drops_a_generator():
    with pytest.raises(InputError, match="several names"):
        load({"field": "QQ(t)", "entries": [["x + t"]]}, field="QQ")


def test_parameters_are_called_generic():
    assert "generic values of t" in qtri("analyze", "--field", "QQ(t)", stdin="[x + t]").errors


def test_an_override_never_changes_what_a_generator_means():
    matrix = {"field": "GF(4)", "entries": [["x + a"]]}
    assert "another element" in qtri("analyze", "--field", "GF(16)", stdin=matrix, status=2).errors
    qtri("analyze", "--field", "GF(2)[a]/(a^2 + a + 1)", stdin=matrix)
    qtri("analyze", "--field", "GF(16)", stdin=matrix | {"entries": [["x + 1"]]})


@pytest.mark.parametrize("unit", "ij")
def test_an_imaginary_unit_taken_for_the_variable_is_mentioned(unit):
    assert "is read as the variable" in qtri("analyze", stdin=f"[2{unit} + 1]").errors
    assert "is read as the imaginary unit" in qtri("analyze", stdin=f"[1 + 2{unit}]").errors


def test_irreducibles_that_differ_only_in_a_denominator_are_ordered():
    found = output("analyze", "--field", "QQ(m)", stdin="[m*s + 1, 0; 0, s + 1]")
    assert [entry["polynomial"] for entry in found["irreducibles"]] == ["s + 1", "s + 1/m"]


LONG_PRIME = 2**2000 + 841


@pytest.mark.thinned(3)
@pytest.mark.parametrize(
    ("field", "factors"),
    [
        (f"GF({LONG_PRIME**2})", 2),
        (f"GF({LONG_PRIME}^2)", 2),
        (f"GF({LONG_PRIME}^2, 'b')", 2),
        ("GF(2^2000 + 841)[b]/(b^2 + b + 1)", 2),
        (f"Z/{LONG_PRIME}Z[b]/(b^2 + b + 1)", 2),
        ("GF(2^2000 + 841)(t)", 1),
    ],
    ids=["order", "power", "generator", "modulus", "residues", "parameter"],
)
def test_no_field_waits_for_a_proof_that_a_long_characteristic_is_prime(field, factors):
    found = output("analyze", "--field", field, "--timeout", 200, stdin="[x^2 + x + 1]")
    assert len(found["irreducibles"]) == factors
