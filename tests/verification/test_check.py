"""Each kind of false claim gets exit 1, and the report names it."""

import pytest

from qtri_cli import analyze, check, realize
from tests.support.command import SAMPLES, output, qtri
from tests.support.generate import random_singular_data
from tests.support.kinds import RATIONAL

JORDAN = {
    "grade": 2,
    "degree": 2,
    "blocks": [1, 1],
    "entries": [["x", "1"], ["0", "x^2"]],
    "spectral_data": {"size": 2, "infinity": [1], "elementary_divisors": ["x^3"]},
    "plan": {"largest_block": 1, "lower_bound": 1, "minimal": True, "triangularizable": True},
    "verification": {"ok": True, "checks": []},
}
CONSTANT = {
    "grade": 1,
    "entries": [["1", "x"], ["0", "1"]],
    "spectral_data": {"size": 2, "infinity": [2]},
}


def failed(claim, *options):
    report = output("check", *options, stdin=claim, status=1)
    assert not report["ok"]
    return {c["name"]: c["detail"] for c in report["checks"] if not c["ok"]}


@pytest.mark.parametrize("claim", [JORDAN, CONSTANT])
def test_the_true_claims_hold(claim):
    assert output("check", stdin=claim)["ok"]


@pytest.mark.parametrize(
    ("claim", "name"),
    [
        (JORDAN | {"entries": [["x", "0"], ["1", "x^2"]]}, "blocks"),
        (JORDAN | {"blocks": [1, 1, 1]}, "blocks"),
        (JORDAN | {"degree": 1}, "degree"),
        (JORDAN | {"entries": [["x", "0"], ["0", "x^2"]]}, "finite multiplicities"),
        (CONSTANT | {"entries": [["1", "0"], ["0", "1"]]}, "multiplicities at infinity"),
        (CONSTANT | {"entries": [["1", "x^2"], ["0", "1"]]}, "degree within the grade"),
        (JORDAN | {"plan": JORDAN["plan"] | {"triangularizable": False}}, "plan"),
        (JORDAN | {"blocks": [2], "plan": JORDAN["plan"] | {"largest_block": 2}}, "plan"),
        ({"entries": [["x", "x"], [1, 1]]}, "regular"),
        ({"size": 2, "grade": 2, "elementary_divisors": ["x^3"]}, "index sum"),
        ({"size": 1, "grade": 2, "elementary_divisors": ["x", "x"]}, "lengths"),
    ],
)
def test_a_false_claim_is_named(claim, name):
    failures = failed(claim)
    assert name in failures
    assert len(failures) == 1 or name == "degree within the grade"


def test_a_failure_shows_what_was_expected_and_found():
    failures = failed(JORDAN | {"entries": [["x", "0"], ["0", "x^2"]]})
    assert failures == {"finite multiplicities": "at x: expected (0, 3), found (1, 2)"}


@pytest.mark.parametrize(
    ("other", "name"),
    [
        ('field = "GF(7)"\nentries = [["x", 1], [0, "x^2"]]', "field"),
        ("[x^3]", "size"),
        ('grade = 3\nentries = [["x", 1], [0, "x^2"]]', "grade"),
        ("[x, 0; 0, x^2]", "finite multiplicities"),
    ],
)
def test_against(tmp_path, other, name):
    (tmp_path / "other").write_text(other)
    assert f"against: {name}" in failed(JORDAN, "--against", tmp_path / "other")


def test_max_block_and_quiet():
    assert "max block" in failed("[x, 1; 1, x]", "--max-block", 1)
    silent = qtri("check", "--quiet", "--max-block", 1, stdin="[x, 1; 1, x]", status=1)
    assert (silent.text, silent.errors) == ("", "")


def printed(blocks, corner):
    """Return a matrix of the paper from its three diagonal blocks and its last two columns."""
    rows = [["0"] * 4 + list(pair) for pair in corner] + [["0"] * 6 for _ in range(2)]
    for k, block in enumerate(blocks):
        rows[2 * k][2 * k : 2 * k + 2], rows[2 * k + 1][2 * k : 2 * k + 2] = block[:2], block[2:]
    return rows


@pytest.mark.parametrize(
    ("name", "chi", "blocks", "corner"),
    [
        (
            "paper-3-2.toml",
            "x^4 + x^3 + 1",
            [
                ["C F x (F + 1)", "C F x (F x + x + 1)", "C F x^4", "C F x^2"],
                ["C F x^2", "C F x^2 (F + 1)", "C F x^4", "C F x^2"],
                ["C F x (x^2 + 1)", "C F^2 x^2", "C F^2 x^2", "C F^2 x"],
            ],
            [("x (F + 1)", "F + 1"), ("x", "1"), ("F x (F + 1)", "0"), ("F x", "0")],
        ),
        (
            "paper-4-8.toml",
            "x^4 + x + 1",
            [
                ["C F (F + 1)", "C F (x^3 + x + 1)", "C F", "C F x^2"],
                ["C F x^2", "C F (x + 1)", "C F", "C F x^2"],
                ["C F (x^3 + x)", "C F^2", "C F^2", "C F^2 x"],
            ],
            [("x^8 + x^7", "x^9 + x^8"), ("x^9", "x^10"), ("F x^5 (x + 1)", "0"), ("F x^7", "0")],
        ),
    ],
)
def test_the_matrices_that_the_paper_prints(name, chi, blocks, corner):
    rows = [
        [entry.replace("C", f"({chi})").replace("F", "(x^2 + x + 1)") for entry in row]
        for row in printed(blocks, corner)
    ]
    claim = {"field": "GF(2)", "grade": 10, "blocks": [2, 2, 2], "entries": rows}
    qtri("check", "--against", SAMPLES / name, "--max-block", 2, stdin=claim)


@pytest.mark.parametrize(
    ("entries", "shapes", "limit"),
    [
        ([["x", 1, 1], [1, "x", 1], [1, 2, "x"]], [[1, 0]] * 3 + [[0, 1]] * 3, 1),
        ([["x", 1, 1], [1, "x", 1], [0, 2, "x"]], [[2, 1], [1, 2]], 2),
        ([["x"] * 2] * 2, [[1, 0], [1, 1], [0, 1]], 1),
        ([["x", 1, 1]], [[1, 2], [0, 1]], 2),
    ],
)
def test_blocks_that_go_round_a_corner_do_not_meet_max_block(entries, shapes, limit):
    assert not check({"entries": entries, "block_shapes": shapes}, max_block=limit)


@pytest.mark.parametrize("seed", range(12))
def test_the_blocks_of_a_singular_result_meet_max_block(seed):
    result = realize(random_singular_data(RATIONAL, seed), singular=True)
    assert check(result, max_block=max(map(max, result["block_shapes"])))


def test_the_report_names_what_is_not_checked():
    def unchecked(report):
        return " ".join(c["detail"] for c in report["checks"] if c["name"].endswith("not checked"))

    result = realize(SAMPLES / "jordan.toml", explain=True)
    assert "explanation" in unchecked(result["verification"])
    assert "explanation" in unchecked(check(result))
    assert "stored report" in unchecked(check(result))
    assert "Jordan chains" in unchecked(check([["x"]], against=[["x"]], tolerance=1e-9))
    assert "listed eigenvalues" in unchecked(
        check(dict(analyze([["x"]], field="RR")), field="GF(7)")
    )
    assert not unchecked(check([["x"]]))


def test_two_constant_matrices_get_advice_that_works(tmp_path):
    (other := tmp_path / "other").write_text("[2 0; 0 2]")
    assert "--as 'x*I - A'" in qtri("check", "--against", other, stdin="[2 1; 0 2]").errors
    assert failed("[2 1; 0 2]", "--against", other, "--as", "x*I - A")
