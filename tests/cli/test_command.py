"""Options, help, output files and the terminal."""

import contextlib
import os
import pkgutil
import pty
import re
import subprocess

import pytest

import qtri_cli
from qtri_cli.cli import commands
from tests.support.command import ENVIRONMENT, QTRI, SAMPLES, output, qtri

COMMANDS = sorted(commands.qtri.commands)
JORDAN = SAMPLES / "jordan.toml"


def test_each_module_of_a_command_is_in_the_table_and_has_a_python_function():
    modules = {module.name for module in pkgutil.iter_modules(commands.__path__)}
    assert modules - {"command"} == set(COMMANDS)
    assert set(COMMANDS) - set(qtri_cli.__all__) == {"convert"}  # which is `load`


def test_the_help_lists_each_command_once_under_its_task():
    text = qtri("--help").text.partition("Options:")[2]
    assert sorted(re.findall(r"(?m)^  ([a-z]+)  +[A-Z]", text)) == sorted(COMMANDS)
    assert "Find a classical form:\n  smith " in text


@pytest.mark.thinned(4)
@pytest.mark.parametrize("command", [[], *([name] for name in COMMANDS)], ids=str)
def test_each_help_has_an_example_that_runs(command):
    example = re.search(r"Example:\n(.+)", qtri(*command, "--help").text)[1]
    assert " ".join(["qtri", *command]) in example
    subprocess.run(["bash", "-o", "pipefail", "-c", example], env=ENVIRONMENT, check=True)


@pytest.mark.parametrize(
    ("words", "offered"), [("qtri tri", "triangularize"), ("qtri realize --format lat", "latex")]
)
def test_completion(words, offered):
    request = {"COMP_WORDS": words, "COMP_CWORD": str(words.count(" "))}
    environment = ENVIRONMENT | request | {"_QTRI_COMPLETE": "bash_complete"}
    assert subprocess.check_output([QTRI], env=environment, text=True) == f"plain,{offered}\n"


def test_a_file_takes_its_format_from_the_extension_and_survives_a_failure(tmp_path):
    target = tmp_path / "result.toml"
    qtri("realize", JORDAN, "-o", target)
    written = target.read_text()
    assert written.startswith("version = 1\n")
    qtri("triangularize", "-o", target, stdin="[0]", status=1)
    assert (target.read_text(), os.listdir(tmp_path)) == (written, ["result.toml"])


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["realize", "missing.toml"], "missing.toml: cannot read the file"),
        (["realize", JORDAN, "-o", "missing/result.json"], "cannot write missing/result.json"),
        (["realize", JORDAN, "-o", "result.docx"], "add --format"),
        (["realize", JORDAN, "--max-block", 0], "--max-block"),
        (["realize", JORDAN, JORDAN, "--format", "latex"], "--output-dir"),
        (["realize", JORDAN, JORDAN, "-o", "both.tex"], "--output-dir"),
        (["realize", SAMPLES / "matrix.json"], "use triangularize"),
        (["triangularize", JORDAN], "use realize"),
        (["mobius", JORDAN], "--reverse"),
        (["realize", JORDAN, "--only", "matrix,proof"], "the parts are matrix, data"),
        (["realize", JORDAN, "--only", "matrix"], "--format latex"),
        (["check", JORDAN, "-o", "r.json", "--junit", "./r.json"], "the same file"),
        (["check", "--against", "-"], "only once"),
    ],
)
def test_a_wrong_call_names_the_cure(arguments, cause, tmp_path):
    done = qtri(*arguments, status=2, cwd=tmp_path)
    assert cause in done.errors
    assert done.text == ""


@pytest.mark.thinned(3)
@pytest.mark.parametrize("name", ["json", "latex", "table", "mat", "npz"])
def test_the_same_input_gives_the_same_bytes(name, monkeypatch):
    outputs = set()
    for seed in "12":
        monkeypatch.setitem(ENVIRONMENT, "PYTHONHASHSEED", seed)
        outputs.add(qtri("realize", SAMPLES / "paper-5-10.toml", "--format", name).stdout)
    assert len(outputs) == 1


def test_arrays_named_by_options_need_no_standard_input(tmp_path):
    (tmp_path / "k.csv").write_text("2,0\n0,3")
    reading = ["--with", "K=k.csv", "--as", "x*I - K"]
    result = output("triangularize", *reading, stdin="[", cwd=tmp_path)
    qtri("check", "--against", "k.csv", *reading, stdin=result, cwd=tmp_path)
    qtri("check", "--against", "k.csv", *reading, stdin="[x, 0; 0, x]", cwd=tmp_path, status=1)
    assert "k.csv: " in qtri("analyze", *reading[:3], "x*(", cwd=tmp_path, status=2).errors


def test_notes_are_shown_when_the_run_fails():
    done = qtri("triangularize", "--field", "QQ(t)", stdin="[t*x, 0; 0, 0]", status=1)
    assert "generic values" in done.errors


def test_no_verify_leaves_the_report_out():
    assert output("realize", JORDAN)["verification"]["ok"]
    assert "verification" not in output("realize", JORDAN, "--no-verify")


def on_a_terminal(*arguments, **variables):
    ours, theirs = pty.openpty()
    environment = ENVIRONMENT | {"TERM": "xterm"} | variables
    with subprocess.Popen(
        [QTRI, *map(str, arguments)], stdout=theirs, stderr=theirs, env=environment
    ):
        os.close(theirs)
        shown = b""
        with contextlib.suppress(OSError):
            while chunk := os.read(ours, 4096):
                shown += chunk
    os.close(ours)
    return shown.decode()


def test_a_terminal_gets_a_table_in_colour_unless_told_otherwise():
    coloured, plain = on_a_terminal("plan", JORDAN), on_a_terminal("plan", JORDAN, NO_COLOR="1")
    assert "\x1b[36m" in coloured
    assert re.sub(r"\x1b\[[0-9;]*m", "", coloured).split() == plain.split()


def test_slow_work_shows_a_progress_bar(tmp_path):
    (tmp_path / "slow.txt").write_text("[x^90001 + 3*x^17 + x + 7]")
    field = f"GF({2**127 - 1})"
    assert "━" in on_a_terminal("analyze", tmp_path / "slow.txt", "--field", field, "--timeout", 2)
