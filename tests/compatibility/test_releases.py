"""The two promises, against what record.py kept of each release. Added keys break neither."""

import json
import tomllib
from collections.abc import Mapping
from pathlib import Path

import pytest
import sympy

import qtri_cli as qtri
from tests.compatibility.record import parameters, run

RELEASES = [Path(__file__).parent / version for version in ("1.0.0", "1.1.0")]
FILES, LATER_FILES = (release / "files" for release in RELEASES)
NAMES = [json.loads((release / "names.json").read_text()) for release in RELEASES]
CALLS = [
    pytest.param(release / "files", call, id=f"{release.name} {call['command']}")
    for release in RELEASES
    for call in map(json.loads, (release / "calls.jsonl").read_text().splitlines())
]
DOCUMENTS = [
    pytest.param(path, id=f"{release.name} {path.name}")
    for release in RELEASES
    for path in sorted((release / "files").iterdir())
    if path.suffix in (".json", ".toml")
]
PROSE = {"reason", "detail", "error", "notes", "explanation"}
CHOICES = {"entries", "left", "right", "blocks"}  # of a construction, which has many right answers


def assert_kept(old, new, free=frozenset(), place=""):
    """Assert that all of ``old`` is in ``new``; of the free keys, only that the type is."""
    assert type(old) is type(new), place
    if isinstance(old, dict):
        for key, value in old.items():
            assert key in new, f"{place}.{key}"
            if key in free:
                assert type(value) is type(new[key]), f"{place}.{key}"
            elif key == "checks":
                found = {check["name"]: check for check in new[key]}
                assert_kept({c["name"]: c for c in value}, found, free, f"{place}.{key}")
            else:
                assert_kept(value, new[key], free, f"{place}.{key}")
    elif isinstance(old, list):
        assert len(old) == len(new), place
        for k, pair in enumerate(zip(old, new, strict=True)):
            assert_kept(*pair, free, f"{place}[{k}]")
    else:
        assert old == new, place


def test_the_comparison_notices_what_is_lost_or_changed():
    old = {"plan": {"minimal": True, "reason": "a"}, "blocks": [1, 2]}
    assert_kept(old, old | {"added": 1, "plan": {"minimal": True, "reason": "b"}}, PROSE)
    for change in ({"plan": {"minimal": True}}, {"blocks": [1]}, {"blocks": [1, 3]}):
        with pytest.raises(AssertionError):
            assert_kept(old, old | change, PROSE)


@pytest.mark.parametrize("path", DOCUMENTS)
def test_a_stored_file_opens_whole_and_holds(path):
    stored = (json if path.suffix == ".json" else tomllib).loads(path.read_text())
    document = qtri.load(path)
    assert_kept(stored, json.loads(document.render()))
    assert_kept(stored, json.loads(qtri.loads(document.render("toml")).render()))
    assert document.render("table")
    assert document.render("latex")
    failed = [check["name"] for check in qtri.check(path)["checks"] if not check["ok"]]
    assert failed == (["plan"] if path == FILES / "false-bound.json" else [])


def test_the_false_bound_is_named():
    failures = [
        c["detail"] for c in qtri.check(FILES / "false-bound.json")["checks"] if not c["ok"]
    ]
    assert "expected lower_bound 7, found that size 6 suffices" in failures[0]


@pytest.mark.parametrize("suffix", ["mat", "npz"])
def test_stored_arrays_hold(suffix):
    for files in (FILES, LATER_FILES):
        assert qtri.check(files / f"arrays.{suffix}", against=files / "data.toml")
        assert qtri.check(files / f"prime.{suffix}", against=files / "prime.json")
    model = LATER_FILES / "model.json"
    assert qtri.check(LATER_FILES / f"spectrum.{suffix}", against=model)
    assert qtri.check(LATER_FILES / f"decoupled.{suffix}", against=model, tolerance=1e-12)


@pytest.mark.thinned(7)
@pytest.mark.parametrize(("files", "call"), CALLS)
def test_a_command_answers_as_it_did(files, call):
    old = {key: call[key] for key in ("status", "printed", "written")}
    free = set(PROSE)
    if call["command"].split()[0] not in ("convert", "mobius"):
        free |= CHOICES
    assert_kept(old, run(call["command"], call["stdin"], files), free)


@pytest.mark.parametrize("command", NAMES[-1]["options"])
def test_a_command_keeps_its_options(command):
    released = {option for names in NAMES for option in names["options"].get(command, ())}
    assert released <= set(run(f"{command} --help", "", FILES))


@pytest.mark.parametrize(
    ("name", "old"), [f for names in NAMES for f in names["functions"].items()]
)
def test_a_function_takes_the_arguments_that_it_took(name, old):
    function = qtri
    for part in name.split("."):
        function = getattr(function, part)
    new = parameters(function)
    positional = [p for p in old if p[1] not in ("KEYWORD_ONLY", "VAR_KEYWORD")]
    assert [p[:2] for p in new[: len(positional)]] == [p[:2] for p in positional]
    defaults, known = {p[0]: p[2] for p in new}, {p[0] for p in old}
    assert all(default in (None, defaults[key]) for key, _, default in old)
    assert all(p[0] in known or p[2] or p[1].startswith("VAR_") for p in new)


def test_the_public_names_and_errors():
    public = {name for names in NAMES for name in names["public"]}
    assert public <= set(qtri.__all__)
    assert all(hasattr(qtri, name) for name in public)
    errors = [qtri.ImpossibleError, qtri.InputError, qtri.UndecidedError, qtri.QtriError]
    assert [error.exit_status for error in errors] == [1, 2, 3, 70]
    assert all(issubclass(error, qtri.QtriError) for error in errors)
    with pytest.raises(qtri.ImpossibleError):
        qtri.plan(FILES / "gap.json", max_block=1)
    with pytest.raises(qtri.InputError):
        qtri.loads("[x")


def test_a_program_written_for_the_release():
    x = sympy.Symbol("x")
    source = sympy.Matrix([[x**2, x - 1], [x, x**2 - 1]])
    options = {"max_block": 2, "method": "smallest", "explain": True, "verify": True, "digits": 9}
    result = qtri.triangularize(matrix=source, transforms=True, **options)
    assert isinstance(result, qtri.Document)
    assert isinstance(result, Mapping)
    assert result.notes == tuple(map(str, result.notes))
    left, same, right = (result.to_sympy(part=part) for part in ("left", "source", "right"))
    assert (left * same * right - result.to_sympy()).expand().is_zero_matrix
    assert qtri.check(source=result, against=source, max_block=2)
    assert not qtri.check([["x", "x"], [1, 1]])
    data = qtri.analyze(matrix=qtri.load(source=source, field="GF(5)", variable="s", grade=3))
    assert data["invariant_polynomials"] == ["1", "s^4 + 3*s^2 + s"]
    assert data["infinity"] == [1, 1]
    assert qtri.plan(source=data, method="paper")["largest_block"] == 1
    assert qtri.check(qtri.scramble(source=qtri.realize(data=data), seed=2), against=dict(data))
    assert qtri.mobius(qtri.loads(text="[x - 2]"), (1, 1, 0, 1))["entries"] == [["x - 1"]]
    assert qtri.mobius([["x - 2"]])["entries"] == [["-2*x + 1"]]


@pytest.mark.parametrize(
    "name",
    [
        "table",
        "json",
        "toml",
        "latex",
        "sympy",
        "sage",
        "pari",
        "matlab",
        "maple",
        "mathematica",
        "julia",
    ],
)
def test_a_text_format_keeps_its_name(name):
    document = qtri.load(FILES / "matrix.json")
    assert document.to_bytes(format=name).decode() == document.render(format=name) != ""
