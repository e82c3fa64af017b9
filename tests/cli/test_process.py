"""The process itself: its streams, its signals, its children, and a crash inside FLINT."""

import errno
import os
import signal
import subprocess
import sys
from importlib.util import find_spec

import pytest

from qtri_cli.cli.inputs.gathering import Input
from qtri_cli.cli.outputs import streams
from qtri_cli.cli.processes import alone
from tests.cli.processes import (
    assert_all_ended,
    lines_of,
    on_linux,
    patched,
    quick,
    start,
    workers_of,
)
from tests.support.command import ENVIRONMENT, SAMPLES, qtri

ALONE = [[], ["--timeout", 600]]  # in a bare fork, and in a pool


@pytest.mark.thinned(3)
@on_linux
@pytest.mark.parametrize(
    ("call", "status", "message"),
    [
        ("analyze matrix.json >&-", 2, "cannot write the output: it is closed"),
        ("analyze matrix.json jordan.toml >&-", 2, "cannot write the output: it is closed"),
        ("--version >&-", 2, "cannot write the output: it is closed"),
        ("--help >/dev/full", 2, "no space left"),
        ("analyze matrix.json >/dev/full", 2, "no space left"),
        ("analyze <&-", 2, "<stdin>: cannot read the file: it is closed"),
        ("check -q matrix.json jordan.toml <&- >&- 2>&-", 0, ""),
        ("analyze matrix.json -o /dev/null --timeout 60 >&-", 0, ""),
        ("analyze missing 2>&-", 2, ""),
        ("analyze missing 2>/dev/full", 2, ""),
        ("analyze --unknown 2>&-", 2, ""),
        ("analyze --unknown 2>/dev/full", 2, ""),
    ],
)
def test_a_stream_that_fails_is_never_a_mathematical_no(call, status, message):
    done = subprocess.run(
        f"qtri {call}", shell=True, cwd=SAMPLES, env=ENVIRONMENT, capture_output=True, text=True
    )
    assert (done.returncode, done.stdout) == (status, "")
    assert message in done.stderr
    assert len(done.stderr.splitlines()) == bool(message)


def test_help_into_a_closed_pipe():
    reading, writing = os.pipe()
    os.close(reading)
    process = start("--help", stdout=writing)
    os.close(writing)
    assert (process.communicate(timeout=300)[1], process.returncode) == ("", 141)


def test_windows_calls_a_closed_pipe_an_invalid_argument(monkeypatch):
    error = OSError(errno.EINVAL, "Invalid argument")
    monkeypatch.setattr(sys, "platform", "win32")
    assert isinstance(streams.write_failure(error, None), streams.ClosedPipeError)
    assert "cannot write a?.json" in str(streams.write_failure(error, "a?.json"))


@pytest.mark.parametrize("module", ["click", "flint", "qtri_cli.model"])
def test_ctrl_c_during_imports(module):
    program = patched(
        "import signal, sys\nsignal.signal(2, signal.default_int_handler)\n"
        f"sys.addaudithook(lambda e, a: e == 'import' and a[0] == {module!r} "
        "and signal.raise_signal(2))"
    )
    assert qtri("analyze", stdin="[x]", status=-signal.SIGINT, program=program).errors == ""


def test_the_package_loads_its_names_on_first_use():
    code = """if True:
        import sys, qtri_cli
        assert "flint" not in sys.modules and set(qtri_cli.__all__) <= set(dir(qtri_cli))
        assert not hasattr(qtri_cli, "nothing")
        from qtri_cli import *
        assert all(callable(globals()[name]) for name in qtri_cli.__all__)"""
    subprocess.run([sys.executable, "-c", code], check=True)


@on_linux
def test_a_hangup_stays_ignored_under_nohup():
    process = start("analyze", preexec_fn=lambda: signal.signal(signal.SIGHUP, signal.SIG_IGN))
    print(*map(quick, range(3)), sep="\n", file=process.stdin, flush=True)
    process.stdout.readline()
    os.killpg(process.pid, signal.SIGHUP)
    process.communicate(quick(3), timeout=300)
    assert process.returncode == 0


@on_linux
@pytest.mark.parametrize("options", ALONE, ids=str)
def test_flint_running_out_of_memory_is_status_2(options):
    program = patched(
        "import flint, resource\nfrom qtri_cli.operations import checking\n"
        "resource.setrlimit(resource.RLIMIT_CORE, (0, 0))\n"
        "checking.convert = lambda *_: flint.nmod_poly([1], 7).left_shift(2**56)"
    )
    done = qtri("convert", *options, stdin="[x]", status=2, program=program)
    assert "FLINT gave up" in done.errors
    assert done.text == ""


@on_linux
def test_a_kill_is_put_down_to_memory_only_if_the_kernel_counted_one():
    kills = alone.kills_for_memory()
    assert alone.death(Input("m"), -signal.SIGKILL, kills - 1).status == 2
    assert alone.death(Input("m"), -signal.SIGKILL, kills + 99).status == 70


# In place of an operation: long work that is shared out, and a look at the cores allowed.
SHARED = patched(
    "import time\nfrom qtri_cli import cores\nfrom qtri_cli.operations import checking\n"
    "checking.convert = lambda *_: cores.mapped(time.sleep, [0.1, 600, 600, 600], '')"
)
COUNTING = patched(
    "from qtri_cli import cores\nfrom qtri_cli.operations import checking\n"
    "checking.check = lambda record, note, **_: note(str(cores.allowed.get())) or record"
)


@on_linux
@pytest.mark.parametrize("options", [*ALONE, ["--junit", os.devnull]], ids=str)
def test_one_input_may_use_all_its_jobs(options):
    assert "note: 5" in qtri("check", "-j", 5, *options, stdin="[x]", program=COUNTING).errors


@pytest.mark.thinned(3)
@on_linux
@pytest.mark.parametrize(("inputs", "each"), [(1, 7), (2, 3), (3, 2), (4, 1), (7, 1), (30, 1)])
def test_a_batch_shares_out_its_jobs(inputs, each, tmp_path):
    (tmp_path / "in.jsonl").write_text("\n".join(map(quick, range(inputs))))
    lines = lines_of(qtri("check", tmp_path / "in.jsonl", "-j", 7, program=COUNTING).text)
    assert [line["notes"] for line in lines] == [[str(each)]] * inputs


@on_linux
@pytest.mark.parametrize("options", ALONE, ids=str)
@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGKILL])
def test_no_process_outlives_the_command(number, options):
    process = start("convert", SAMPLES / "matrix.json", "-j", 3, *options, program=SHARED)
    assert len(workers_of(process, 3)) == 3
    process.send_signal(number)
    assert "Traceback" not in process.communicate(timeout=300)[1]
    assert process.returncode in (-number, 128 + number)
    assert_all_ended(process)


@on_linux
def test_a_timeout_ends_the_children_of_a_worker():
    process = start("convert", SAMPLES / "matrix.json", "-j", 3, "--timeout", 4, program=SHARED)
    workers_of(process, 3)
    assert process.wait(timeout=300) == 3
    assert_all_ended(process)


@on_linux
def test_advice_comes_before_the_long_work():
    program = patched(
        "import time\nfrom qtri_cli import advice\nfrom qtri_cli.operations import checking\n"
        "checking.convert = lambda _: advice.forewarn('wait', print) or time.sleep(600)"
    )
    with start("convert", SAMPLES / "matrix.json", program=program) as process:
        said = process.stderr.readline()
        process.kill()
    assert said == "qtri: note: wait\n"


def imported_by(*arguments):
    listing = "import atexit, sys\natexit.register(lambda: print(*sys.modules, file=sys.stderr))"
    in_one_process = "\nfrom qtri_cli import forks\nforks.CAN_FORK = False"
    return set(qtri(*arguments, program=patched(listing + in_one_process)).errors.split())


@pytest.mark.parametrize("option", ["--version", "--help"])
def test_the_version_and_the_list_of_commands_load_no_engine(option):
    modules = imported_by(option)
    assert "flint" not in modules
    assert 0 < sum(name.startswith("qtri_cli") for name in modules) <= 12


@pytest.mark.parametrize("name", ["paper-3-2.toml", "paper-4-8.toml"])
def test_a_tiny_proof_loads_no_solver(name):
    modules = imported_by("realize", SAMPLES / name)
    assert "qtri_cli.planning.weights" in modules
    assert not modules & {"numpy", "highspy"}


def test_small_exact_data_loads_no_method_for_large_or_rounded_input():
    unneeded = "analysis.costs", "numerics.root_finder", "reading.formats.market"
    modules = imported_by("realize", SAMPLES / "paper-4-8.toml")
    assert not modules & {"decimal", *(f"qtri_cli.{name}" for name in unneeded)}
    assert all(find_spec(f"qtri_cli.{name}") for name in unneeded)
