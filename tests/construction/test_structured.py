"""Structured matrices: PARI judges each for its structure and its data."""

import json
from itertools import product

import numpy as np
import pytest

import qtri_cli
from qtri_cli import ImpossibleError, InputError, QtriError, UndecidedError
from qtri_cli.construction.structured import congruence
from qtri_cli.construction.structured.weighted import Weighted
from tests.support import oracle
from tests.support.command import output, qtri
from tests.support.kinds import KINDS, RATIONAL, TERNARY
from tests.support.structured import NAMES, has_structure, paired_data, sparse_matrix

FIELDS = [KINDS[k] for k in (0, 2, 3, 6, 8)]  # QQ, GF(3), GF(2^127 - 1), GF(9), QQ(i)
EACH_NAME = pytest.mark.parametrize("name", NAMES)
EACH_FIELD = pytest.mark.parametrize("field", FIELDS, ids=lambda kind: kind.name[:12])
SEEDS = pytest.mark.parametrize(
    "seeds", [range(5), pytest.param(range(5, 40), marks=pytest.mark.sweep)], ids=["few", "many"]
)


def data(size, *divisors, **more):
    return {"size": size, "elementary_divisors": list(divisors), **more}


def keys(document):
    return json.loads(document.render())


def assert_judged(result, wanted, name, field=RATIONAL):
    result = keys(result)
    rows, grade = result["entries"], wanted["grade"]
    assert result["structure"] == name and not result.keys() & {"plan", "blocks"}
    assert has_structure(rows, name, grade, field)
    assert oracle.structure(rows, grade, field) == oracle.stated_structure(wanted, field)


@SEEDS
@EACH_NAME
@EACH_FIELD
def test_paired_data_is_built(field, name, seeds):
    for seed in seeds:
        wanted = paired_data(name, field, seed, size=1 + seed % 4 if field.bindings else None)
        build = qtri_cli.scramble if seed % 3 == 0 else qtri_cli.realize
        try:
            assert_judged(build(wanted, structure=name), wanted, name, field)
        except ImpossibleError as error:
            assert "times a square" in str(error)


@SEEDS
@EACH_NAME
@EACH_FIELD
def test_the_data_of_a_structured_matrix_is_built(field, name, seeds):
    for seed in seeds:
        found = keys(qtri_cli.analyze(sparse_matrix(name, field, seed, most=4)))
        assert name in found["structures"]
        if "size" in found:
            assert_judged(qtri_cli.realize(found, structure=name), found, name, field)


@pytest.mark.thinned(3)
@pytest.mark.parametrize("name", ["symmetric", "even", "antipalindromic"])
@pytest.mark.parametrize("field", [KINDS[k] for k in (7, 10, 11)], ids=lambda kind: kind.name)
def test_number_fields_and_parameters(field, name):
    for seed in range(4):
        found = keys(qtri_cli.analyze(sparse_matrix(name, field, seed, most=2)))
        if "size" in found:
            assert_judged(qtri_cli.realize(found, structure=name), found, name, field)


def test_the_square_condition_agrees_with_all_odd_quadratics_over_three_elements():
    def determinant(a, b, c, d, e):
        rows = [[f"{a}*x", f"{b} + {c}*x + {d}*x^2"], [f"-{b} + {c}*x - {d}*x^2", f"{e}*x"]]
        return oracle.pari.matdet(oracle.matrix(rows, TERNARY))

    reached = [oracle.monic(p) for v in product(range(3), repeat=5) if (p := determinant(*v)) != 0]
    for text in (f"x^4 + {a}*x^2 + {b}" for a in range(3) for b in (1, 2)):
        wanted = {"field": "GF(3)", "size": 2, "invariant_polynomials": [text]}
        if oracle.value(text, TERNARY) in reached:
            assert qtri_cli.realize(wanted, structure="odd")
        else:
            with pytest.raises(ImpossibleError, match="must be a square"):
                qtri_cli.realize(wanted, structure="odd")


@pytest.mark.parametrize(
    ("name", "broken", "said", "mended"),
    [
        (
            "even",
            data(1, "x - 2", "x + 3"),
            "x - 2 and its mirror image x + 2",
            data(1, "x - 2", "x + 2"),
        ),
        ("even", data(2, "x^3", "x"), "length 3 is left over", data(4, "x^3", "x^3", "x", "x")),
        (
            "even",
            data(2, "x^2", "x^2", infinity=[2]),
            "even length at infinity",
            data(2, "x^2", infinity=[2, 2]),
        ),
        ("odd", data(1, "x^2"), "even length at 0", data(2, "x^2", "x^2")),
        ("odd", data(2, "x^4 + 2"), "2 times a square", data(2, "x^4 + 9")),
        (
            "palindromic",
            data(1, "x"),
            "image infinity",
            data(2, "x", "x + 1", "x + 1", infinity=[1]),
        ),
        ("palindromic", data(1, "x - 1"), "odd length at 1", data(2, "x - 1", "x - 1")),
        (
            "antipalindromic",
            data(1, "x + 1"),
            "chains at 1 is an even number, but here it is 1 - 0",
            data(1, "x - 1"),
        ),
        ("skew-symmetric", data(2, "x^2"), "2 is left over", data(2, "x^2", "x^2")),
        ("skew-symmetric", data(3, grade=0), "odd size 3", data(4, grade=0)),
        (
            "hermitian",
            data(1, "x - i", field="QQ(i)"),
            "x + i",
            data(2, "x - i", "x + i", field="QQ(i)"),
        ),
    ],
)
def test_a_broken_condition_is_named_and_can_be_mended(name, broken, said, mended):
    with pytest.raises(ImpossibleError) as caught:
        qtri_cli.realize(broken, structure=name)
    assert said in str(caught.value)
    assert qtri_cli.realize(mended, structure=name)["structure"] == name
    for other in str(caught.value).rpartition("--structure ")[2].split(" or "):
        assert qtri_cli.realize(broken, structure=other)["structure"] == other


def test_a_refusal_uses_the_name_that_was_asked_for_and_a_line_for_each_fault():
    with pytest.raises(ImpossibleError) as caught:
        qtri_cli.realize(data(2, "x", "x^2 + 4", infinity=[1]), structure="gyroscopic")
    first, at_zero, at_infinity, *_ = str(caught.value).splitlines()
    assert first == "no gyroscopic matrix has this data:"
    assert "length at 0" in at_zero
    assert "length at infinity" in at_infinity
    scrambled = qtri_cli.scramble(data(1, "x^2 + 4"), structure="gyroscopic", seed=1)
    assert scrambled["structure"] == "even"


@pytest.mark.parametrize(
    ("wanted", "settings", "said"),
    [
        (data(1, "x", field="GF(4)"), {}, "characteristic 2"),
        ({"shape": [1, 2], "right_minimal_indices": [1]}, {"singular": True}, "only regular"),
        (data(1, "x"), {"max_block": 1}, "--max-block is for"),
        (data(1, "x"), {"structure": "round"}, "must be one of"),
        (data(1, "x", field="QQ[a]/(a^2 + 1)"), {"structure": "hermitian"}, "no conjugation"),
    ],
)
def test_what_is_refused(wanted, settings, said):
    with pytest.raises(InputError, match=said):
        qtri_cli.realize(wanted, **{"structure": "symmetric"} | settings)


def test_a_field_with_too_few_points_is_undecided():
    wanted = data(2, "x", "x - 1", "x + 1", "x^6 + x + 2", field="GF(3)", infinity=[1])
    with pytest.raises(UndecidedError, match="too few points"):
        qtri_cli.realize(wanted, structure="symmetric")


def test_a_monic_diagonal_is_preferred_and_scrambles_to_a_positive_mass():
    wanted = data(3, "x^2 + x + 3", "2*x + 1", "x + 4", "(x + 1)^2")
    rows = qtri_cli.realize(wanted, structure="symmetric")["entries"]
    assert {e for row in rows for e in row} == {
        "0",
        "x^2 + x + 3",
        "x^2 + 9/2*x + 2",
        "x^2 + 2*x + 1",
    }
    rounded = {"field": "RR", "size": 3, "invariant_polynomials": ["x^6 + 5*x^4 + 6*x^2 + 1"]}
    mixed = data(3, "x - 2", "x + 2", "x^2 + 3", "x^2")
    for own, name in ((wanted, "symmetric"), (rounded, "gyroscopic"), (mixed, "gyroscopic")):
        for result in qtri_cli.scramble(own, structure=name, count=3):
            assert (1 in symmetric_powers(result)) == (name == "symmetric")
            assert qtri_cli.check(qtri_cli.loads(result.render()), against=own)
            m = oracle.matrix(result["entries"])
            mass = [[float(oracle.pari.polcoef(m[i, j], 2)) for j in range(3)] for i in range(3)]
            assert np.linalg.eigvalsh(mass).min() > 0


@pytest.mark.parametrize("field", ["RR", "CC"])
@pytest.mark.parametrize(
    ("name", "determinant"), [("palindromic", "x^4 + x^3 + 3*x^2 + x + 1"), ("odd", "x^4 + 2")]
)
def test_irrational_eigenvalues_keep_their_symmetry(field, name, determinant):
    wanted = {"field": field, "size": 2, "invariant_polynomials": [determinant]}
    result = qtri_cli.realize(wanted, structure=name)
    assert result["exact"] and qtri_cli.check(qtri_cli.loads(result.render()), against=wanted)


def test_rounded_data_that_lost_its_symmetry_is_undecided():
    matrix = [["x^2 + 3*x + 1"]]
    with pytest.raises(UndecidedError, match="exact field"):
        qtri_cli.realize(qtri_cli.analyze(matrix, field="RR"), structure="palindromic")
    assert qtri_cli.realize(qtri_cli.analyze(matrix), structure="palindromic")["entries"] == matrix


@pytest.mark.parametrize(
    ("name", "wanted"),
    [
        ("symmetric", data(10, "(x - 10)^20")),
        ("even", data(10, "x^20")),
        ("even", data(10, "(x^2 + 1)^10")),
        ("even", data(10, infinity=[20])),
        ("palindromic", data(10, "(x + 1)^20")),
        ("symmetric", data(8, *(f"(x - 1)^{k}" for k in range(1, 7)), "(x^2 + 2)^17", "x")),
    ],
)
def test_long_chains_are_exact_in_doubles(name, wanted):
    result = qtri_cli.scramble(wanted, structure=name)
    m = oracle.matrix(result["entries"])
    assert not result.notes and oracle.pari.normlp(m) < 2**53


def symmetric_powers(result):
    m = oracle.matrix(result["entries"])
    skew = m - m.mattranspose()
    return [
        k
        for k in range(result["grade"] + 1)
        if all(oracle.pari.polcoef(entry, k) == 0 for column in skew for entry in column)
    ]


@pytest.mark.parametrize(
    ("name", "wanted", "symmetric"),
    [
        ("even", data(3, "x^2", "(x^2 + 4)^2", grade=2), [0, 2]),
        ("even", data(5, "(x^2+1)^2", "x^2+9", "x-3", "x+3", "x^2", grade=2), [0, 2]),
        ("even", data(3, "x^2 + 1", "x^2 + 1", "x^2 + 4", grade=2), [0, 2]),
        ("even", data(2, "x^4 + 2", "x^4 + 3", grade=4), [0, 2, 4]),
        ("even", data(10, "(x^2 + 1)^10", grade=2), [0, 2]),
        ("palindromic", data(2, "x^2 + 1", "x^2 + 3*x + 1", grade=2), [1]),
        ("palindromic", data(10, "(x + 1)^20", grade=2), [1]),
        ("antipalindromic", data(2, "x - 1", "x - 1", "x^2 + 1", "x^2 + x + 1", grade=3), []),
    ],
)
def test_only_what_the_structure_makes_symmetric_is_so(name, wanted, symmetric):
    result = qtri_cli.scramble(wanted, structure=name, seed=3)
    assert_judged(result, keys(qtri_cli.analyze(qtri_cli.realize(wanted))), name)
    assert symmetric_powers(result) == symmetric and not result.notes
    assert result["entries"] == qtri_cli.scramble(wanted, structure=name, seed=3)["entries"]


@pytest.mark.parametrize("name", NAMES[3:])
def test_a_note_names_exactly_the_skew_parts_that_are_zero(name):
    for seed in range(25):
        wanted = paired_data(name, RATIONAL, seed, size=2 + seed % 2, grade=3)
        try:
            result = qtri_cli.scramble(wanted, structure=name)
        except ImpossibleError:
            continue
        assert_judged(result, wanted, name)
        forced = {"even": (0, 2), "odd": (1, 3)}.get(name, ())
        zero = ", ".join(f"A{k}" for k in symmetric_powers(result) if k not in forced)
        said = [note.partition(" is zero")[0] for note in result.notes if "skew part" in note]
        assert said == [f"the skew part of {zero}"] * bool(zero)


@pytest.mark.parametrize("field", ["QQ(i)", "CC"])
def test_a_hermitian_matrix_with_real_data_is_complex(field):
    result = qtri_cli.scramble(
        data(2, "(x - 1)^2", "x - 2", "x", field=field), structure="hermitian"
    )
    assert result["entries"][0][1] != result["entries"][1][0]


@EACH_NAME
def test_a_structured_matrix_stays_structured_and_congruent(name):
    source = sparse_matrix(name, RATIONAL, 7)
    result = qtri_cli.scramble(source, structure=name)
    assert has_structure(result["entries"], name, source["grade"], RATIONAL)
    assert qtri_cli.check(result, against=source) and "only its spectral" not in str(result.notes)


def test_congruence_keeps_a_negative_mass_and_another_matrix_gives_only_its_data():
    kept = qtri_cli.scramble([["-x^2 - 1", "0"], ["0", "-x^2 - 2"]], structure="even")
    assert kept["entries"][0][0].startswith("-")
    other = qtri_cli.scramble([["x", "1"], ["2", "x"]], structure="symmetric")
    assert "only its spectral data" in other.notes[0] and other["structure"] == "symmetric"
    with pytest.raises(InputError, match="leave out --coupled"):
        qtri_cli.scramble(data(1, "x"), structure="odd", coupled=True)


@pytest.mark.parametrize(
    ("rows", "settings", "names"),
    [
        ([["x^2 + 1", "x"], ["-x", "x^2"]], {}, ["even"]),
        ([["x", "2"], ["2", "1"]], {}, ["symmetric", "hermitian"]),
        ([["x", "i"], ["-i", "x"]], {"field": "QQ(i)"}, ["hermitian", "odd"]),
        ([["0", "x + 1"], ["-x - 1", "0"]], {}, ["skew-symmetric", "antipalindromic"]),
        ([["x + 1", "x"], ["1", "0"]], {}, ["palindromic"]),
        ([["x + 1", "x"], ["1", "0"]], {"grade": 2}, []),
        ([["x", "x"]], {}, []),
    ],
)
def test_analyze_names_the_structures_and_check_tests_each(rows, settings, names):
    found = keys(qtri_cli.analyze(rows, **settings))
    assert found["structures"] == names
    matrix = {"entries": rows, **settings}
    for name in NAMES:
        report = keys(qtri_cli.check(matrix | {"structure": name}))
        assert [c["ok"] for c in report["checks"] if c["name"] == "structure"] == [name in names]
        claim = found | {"structures": [name]}
        assert bool(qtri_cli.check(matrix | {"spectral_data": claim})) == ([name] == names)
    nested = qtri_cli.loads(json.dumps(matrix | {"spectral_data": found}))
    assert keys(nested)["spectral_data"]["structures"] == names


def test_an_analysis_holds_against_an_equivalent_matrix_without_the_structure():
    analysis = qtri_cli.analyze([["x", 0], [0, "x - 1"]])
    assert "symmetric" in analysis["structures"]
    assert qtri_cli.check(keys(analysis), against=[["x", "x"], [0, "x - 1"]])


@pytest.mark.parametrize("part", ["transforms", "vectors"])
def test_a_stored_source_has_its_structures_at_the_grade_of_the_data(part):
    analysis = qtri_cli.analyze([["1"]], grade=3, **{part: True})
    assert "palindromic" not in analysis["structures"]
    assert qtri_cli.check(qtri_cli.loads(analysis.render("json")))


def test_data_alone_must_allow_its_structures():
    assert qtri_cli.check(data(1, "x - 2", structures=["symmetric"]))
    assert not qtri_cli.check(data(1, "x - 2", structures=["odd"]))


def test_a_broken_maker_is_caught(monkeypatch):
    wanted = data(3, "(x^2 + 1)^3")
    with monkeypatch.context() as patch:
        patch.setattr(congruence, "transpose", lambda rows, _: rows)
        with pytest.raises(QtriError, match="is not even"):
            qtri_cli.scramble(wanted, structure="even")
    monkeypatch.setattr(Weighted, "multiply", lambda *_: None)
    with pytest.raises(QtriError, match="failed its verification"):
        qtri_cli.realize(wanted, structure="even")


def test_a_suite_from_the_command(tmp_path):
    wanted = data(3, "x^2", "(x^2 + 4)^2")
    assert output("realize", "--structure", "gyroscopic", stdin=wanted)["structure"] == "even"
    options = ("--structure", "even", "--count", 2, "--format", "npz", "--output-dir", tmp_path)
    qtri("scramble", *options, stdin=wanted)
    matrices = sorted(tmp_path.glob("*seed*.npz"))
    assert len(matrices) == 2 and len(list(tmp_path.glob("*true_data*"))) == 1
    for arrays in map(np.load, matrices):
        assert all(((-1) ** k * arrays[f"A{k}"] == arrays[f"A{k}"].T).all() for k in range(3))
