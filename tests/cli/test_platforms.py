"""What Windows and macOS do differently, simulated on Linux."""

import json
import sys

import pytest

from qtri_cli.cli.inputs.gathering import Input
from qtri_cli.cli.processes.alone import death
from tests.cli.processes import lines_of, on_linux, patched, quick
from tests.support.command import output, qtri

pytestmark = on_linux

# The libraries load as on Linux. Then qtri and click are told that this is Windows, which
# replaces no open file and waits on at most 63 handles, one of them Python's own.
WINDOWS = """
import click, ctypes, glob, os, sys, types
from qtri_cli.cli import batches, running
from qtri_cli.cli.processes import pool
from qtri_cli.operations import analyzing, building, checking

sys.platform = "win32"
click.core.os = types.SimpleNamespace(**vars(os) | {"name": "nt"})

def replace(source, target, replace=os.replace):
    if os.path.realpath(target) in map(os.path.realpath, glob.glob("/proc/self/fd/*")):
        raise PermissionError(13, "Access is denied")
    replace(source, target)

def wait(handles, timeout, wait=pool.wait):
    if len(handles) + 1 > 63:
        raise ValueError("need at most 63 handles")
    return wait(handles, timeout)

os.replace, pool.wait = replace, wait
"""
ON_WINDOWS = patched(WINDOWS)


@pytest.mark.parametrize(
    ("lines", "options"), [(1, ()), (1, ("--timeout", 100)), (3, ())], ids=["one", "timed", "batch"]
)
def test_an_input_is_closed_before_it_is_replaced(tmp_path, lines, options):
    file = tmp_path / "m.json"
    file.write_text("\n".join(map(quick, range(lines))))
    qtri("analyze", file, "-o", file, *options, program=ON_WINDOWS)
    assert file.read_text().count('"rank"') == lines


def test_more_jobs_than_windows_can_wait_on(tmp_path):
    (tmp_path / "m.jsonl").write_text("\n".join(map(quick, range(1, 71))))
    done = qtri("convert", tmp_path / "m.jsonl", "--jobs", 70, program=ON_WINDOWS)
    entries = [line["output"]["entries"] for line in lines_of(done.text)]
    assert entries == [[[f"x - {k}"]] for k in range(1, 71)]


def test_an_abort_on_windows_is_past_a_limit_and_not_undecided(tmp_path):
    (tmp_path / "m.json").write_text(quick(1))
    program = patched(WINDOWS + "checking.convert = lambda _: os._exit(3)")
    done = qtri("convert", tmp_path / "m.json", "--timeout", 100, status=2, program=program)
    assert "FLINT gave up" in done.errors


@pytest.mark.parametrize(
    ("platform", "code", "status"),
    [("win32", 0xC0000409, 2), ("win32", 0xC0000005, 70), ("darwin", -6, 2), ("darwin", 3, 70)],
)
def test_each_platform_has_its_own_codes_for_an_abort(monkeypatch, platform, code, status):
    monkeypatch.setattr(sys, "platform", platform)
    assert death(Input("m"), code, sys.maxsize).status == status


def test_an_expression_is_no_pattern_of_files(tmp_path):
    for value, name in enumerate("ABCD", 1):  # each name matches the pattern [A,B;C,D]
        (tmp_path / name).write_text(f"[{value}]")
    arrays = [f"--with={name}={name}" for name in "ABCD"]
    result = output("convert", *arrays, "--as", "[A,B;C,D]", cwd=tmp_path, program=ON_WINDOWS)
    assert result["entries"] == [["1", "2"], ["3", "4"]]


@pytest.mark.parametrize(
    ("patterns", "names", "status"),
    [
        (["m?.json", "m[1].json"], ["m1.json", "m2.json", "m[1].json"], 0),
        (["m1.json", "*.toml"], ["m1.json", "*.toml"], 2),
    ],
)
def test_inputs_are_patterns_unless_a_file_has_the_name(tmp_path, patterns, names, status):
    for name in ("m2.json", "m1.json", "m[1].json"):
        (tmp_path / name).write_text(quick(1))
    done = qtri("convert", *patterns, cwd=tmp_path, status=status, program=ON_WINDOWS)
    assert [line["input"] for line in lines_of(done.text)] == names


@pytest.mark.parametrize("lines", [1, 2])
@pytest.mark.parametrize(("platform", "forks"), [("darwin", False), ("linux", True)])
def test_macos_never_forks(platform, forks, lines):
    program = patched(
        f"import os, sys\nsys.platform = {platform!r}\nfrom qtri_cli import cores\n"
        "sys.platform, cores.SECONDS_PER_PROCESS = 'linux', 1e-9\n"
        "os.register_at_fork(before=lambda: os.write(2, b'<fork>'))"
    )
    entries = [[f"x - {i}" if i == j else "0" for j in range(4)] for i in range(4)]
    text = "\n".join([json.dumps({"entries": entries})] * lines)
    done = qtri("analyze", "--jobs", 4, stdin=text, program=program)
    assert done.text.count('"rank": 4') == lines
    assert ("<fork>" in done.errors) == forks
