"""No output takes the place of an input."""

import os
import subprocess

import pytest

from tests.cli.processes import ENDLESS, lines_of, quick
from tests.support.command import ENVIRONMENT, qtri


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


@pytest.fixture
def folder(tmp_path):
    for name in ("d", "f", "links"):
        (tmp_path / name).mkdir()
    for name in ("a.json", "b.json", "d/a.json", "f/a.json"):
        (tmp_path / name).write_text(quick(1))
    (tmp_path / "c.jsonl").write_text(f"{quick(1)}\n{quick(2)}\n")
    (tmp_path / "links/a.json").symlink_to(tmp_path / "b.json")
    return tmp_path


@pytest.mark.thinned(3)
@pytest.mark.parametrize(
    "call",
    [
        "check a.json -o ./a.json",
        "check a.json --junit ./a.json",
        "plan a.json -o a.json",
        "check d -o d/a.json",
        "check d --junit d/a.json",
        "analyze d -o d/a.json",
        "analyze a.json b.json -o b.json",
        "check a.json --against b.json -o b.json",
        "check a.json --against - --junit b.json < b.json",
        "check a.json --against f/a.json --output-dir f",
        "check a.json --eigenvalues b.json -o b.json",
        "check a.json --eigenvalues d --junit d/a.json",
        "analyze --with K=b.json --as x-K -o b.json",
        "analyze a.json --as x-A -o a.json",
        "scramble a.json --count 2 -o a.json",
        "check -o a.json < a.json",
        "analyze --junit a.json < a.json",
        "check b.json -o links/a.json",
        "check links -o b.json",
        "analyze a.json b.json --output-dir links",
        "analyze links --output-dir . --junit b.json",
        "analyze d/a.json --output-dir d",
        "analyze d --output-dir d/inside",
        "analyze c.jsonl >> c.jsonl",
    ],
)
def test_an_input_is_never_replaced(call, folder):
    before = contents(folder)
    done = subprocess.run(
        f"qtri {call}", shell=True, cwd=folder, env=ENVIRONMENT, capture_output=True, timeout=300
    )
    assert done.returncode == 2
    assert b"choose another" in done.stdout + done.stderr
    assert before.items() <= contents(folder).items()


def test_a_lone_input_may_be_rewritten_in_place(folder):
    qtri("analyze", "a.json", "-o", "a.json", cwd=folder)
    assert "irreducibles" in (folder / "a.json").read_text()
    with (folder / "c.jsonl").open("a") as lines:
        lines.write('{"input": "earlier", "exit": 1, "error": "singular"}')
    qtri("analyze", "c.jsonl", "-o", "c.jsonl", cwd=folder, status=1)
    assert [line["exit"] for line in lines_of((folder / "c.jsonl").read_text())] == [0, 0, 1]
    qtri("check", "b.json", "--against", "f/a.json", "--output-dir", "f", cwd=folder)


@pytest.mark.parametrize("bad", [ENDLESS, '{"entries": [["x +"]]}'], ids=["slow", "malformed"])
def test_a_line_is_never_replaced_by_its_error(bad, tmp_path):
    (tmp_path / "c.jsonl").write_text(text := "\n".join([quick(1), bad, quick(2)]))
    done = qtri("analyze", "c.jsonl", "-o", "c.jsonl", "--timeout", 1, cwd=tmp_path, status=2)
    assert "c.jsonl:2" in done.errors
    assert ((tmp_path / "c.jsonl").read_text(), os.listdir(tmp_path)) == (text, ["c.jsonl"])
