"""Eigenvalues as numbers: their digits, their order, and their sides of the axis and circle."""

from decimal import Decimal
from random import Random

import pytest

import qtri_cli as qtri
from qtri_cli.numerics.enclosures import counts_of, enclosures
from qtri_cli.numerics.listing import eigenvalue_keys, listed_eigenvalues
from tests.support import oracle

pari = oracle.pari
CYCLOTOMIC = "x^4 + x^3 + x^2 + x + 1"


def data_of(source, **options):
    return qtri.analyze(source, **options)._output.data


def scalar(entry, field="RR"):
    return {"field": field, "entries": [[entry]]}


def assert_digits_are_true(data, polynomial):
    """Each text must be within a unit of its last digit, and "0" must be zero."""
    roots = list(pari.polroots(polynomial, precision=1000))
    assert len(roots) == len(listed_eigenvalues(data))
    for e in listed_eigenvalues(data):
        shown = [oracle.value(str(part)) for part in e.point]
        root = min(roots, key=lambda z: abs(z - shown[0] - shown[1] * pari("I")))
        for text, value, true in zip(
            (e.real, e.imaginary), shown, (pari.real(root), pari.imag(root)), strict=True
        ):
            assert value == pari("{}/{}".format(*Decimal(text).as_integer_ratio()))
            last = -250 if text == "0" else Decimal(text).as_tuple().exponent
            assert abs(value - true) <= pari(10) ** last


def test_the_order_and_the_keys():
    data = data_of(scalar("(x^2 + 2*x + 5)*(x - 1)^2*(x + 1)*x*(x^2 - 8)"), digits=4)
    assert [tuple(key.values()) for key in eigenvalue_keys(data)["eigenvalues"]] == [
        ("0", "0", [1]),
        ("-1.000", "0", [1]),
        ("1.000", "0", [2]),
        ("-1.000", "2.000", [1]),
        ("-1.000", "-2.000", [1]),
        ("-2.828", "0", [1]),
        ("2.828", "0", [1]),
    ]


@pytest.mark.parametrize("field", ["RR", "CC"])
def test_close_eigenvalues_get_the_digits_that_part_them(field):
    entry = "(x - 1)^2 - 2/10^100"
    data = data_of(scalar(entry, field))
    assert len({e.real for e in listed_eigenvalues(data)}) == 2
    assert_digits_are_true(data, oracle.value(entry))


@pytest.mark.parametrize("field", ["RR", "CC"])
def test_no_digit_is_false_before_or_after_a_transformation(field):
    random, moved = Random(0), 0
    for _ in range(60):
        entry = random.choice(
            [CYCLOTOMIC, "x^4 + 3*x^2 + 1", "(x - 1)^4 + 3*(x - 1)^2 + 1", "x^3 - 99/10*x^2 - 1"]
        )
        polynomial = oracle.value(entry)
        result = qtri.triangularize(scalar(entry, field), digits=random.choice([4, 9, 30]))
        assert_digits_are_true(data_of(result), polynomial)
        a, b, c, d = by = [random.choice([-1, 0, 0, 1, 1, 8]) for _ in range(4)]
        if a * d != b * c:
            image = pari.subst(polynomial, "x", oracle.value(f"({a}*x + {b})/({c}*x + {d})"))
            stored = qtri.loads(qtri.mobius(result, by).render())
            assert_digits_are_true(data_of(stored), pari.numerator(image))
            moved += 1
    assert moved > 30


@pytest.mark.parametrize("marked", [True, False], ids=["today", "release 1.0.0"])
def test_a_cancelled_real_part_is_shown_as_small_and_its_side_is_undecided(marked):
    moved = dict(qtri.mobius(qtri.triangularize(scalar(CYCLOTOMIC)), [1, 1, -1, 1]))
    if not marked:
        del moved["digits_of"]
    data = data_of(moved)
    assert [e.real for e in listed_eigenvalues(data)] == ["0e-28", "0e-28", "0e-27", "0e-27"]
    assert counts_of(enclosures(data)).axis == (0, 0, 0, 4)


def test_a_shift_onto_the_axis_proves_nothing():
    result = qtri.triangularize(scalar("(x - 1 - 1/10^40)^2 + 2", "CC"))
    moved = qtri.loads(qtri.mobius(result, [1, 1, 0, 1]).render())
    assert counts_of(enclosures(data_of(moved))).axis == (0, 0, 0, 2)


@pytest.mark.parametrize("field", ["QQ", "RR", "CC"])
@pytest.mark.parametrize(
    ("entry", "axis", "circle"),
    [
        ("(x^4 + 3*x^2 + 1)^2*x", (0, 9, 0), (5, 0, 4)),
        ("x^4 + 3*x^2 + x/10^80 + 1", (2, 0, 2), (2, 0, 2)),
        (f"({CYCLOTOMIC})*(x - 1)", (2, 0, 3), (0, 5, 0)),
        (f"{CYCLOTOMIC} + 1/10^80", (2, 0, 2), (0, 0, 4)),
        ("x^4 - x^3 - x^2 - x + 1", (2, 0, 2), (1, 2, 1)),  # a Salem number
        ("x^2 - (2 + 1/10^90)*x + 1", (0, 0, 2), (1, 0, 1)),  # mirror images, close to the circle
    ],
)
def test_sides_are_proved(field, entry, axis, circle):
    data = data_of(scalar(entry, field))
    assert counts_of(enclosures(data)).axis == (*axis, 0)
    assert counts_of(enclosures(data)).circle == (*circle, 0)


def test_sides_with_complex_coefficients():
    data = data_of(scalar("(x^3 - I)*(x^3 - 2*I)*(x^2 - I)", "CC"))
    assert counts_of(enclosures(data)).axis == (3, 2, 3, 0)
    assert counts_of(enclosures(data)).circle == (0, 5, 3, 0)


def test_a_rounded_file_keeps_the_axis_but_not_the_circle():
    stored = qtri.loads(qtri.analyze(scalar("(x^4 + 3*x^2 + 1)*(x - 1)")).render())._output.data
    assert counts_of(enclosures(stored)).axis == (0, 4, 1, 0)
    assert counts_of(enclosures(stored)).circle == (2, 0, 2, 1)


def test_rounded_entries_past_the_limit_are_refused_with_digits_that_fit():
    source = scalar("(x^2 - 2)^1500")
    with pytest.raises(qtri.InputError, match="stay exact with --field QQ, or use --digits 3"):
        qtri.triangularize(source)
    assert qtri.analyze(source)["irreducibles"][0]["multiplicities"] == [1500]
