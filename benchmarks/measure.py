"""Running one process under caps, for its wall time and peak memory."""

import argparse
import json
import os
import resource
import signal
import subprocess
import sys
import sysconfig
import tempfile
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).parents[1]
QTRI = os.path.join(sysconfig.get_path("scripts"), "qtri")
MEMORY_CAP = 6 * 2**30
SCRATCH = tempfile.TemporaryDirectory()
OWN_CAP = 90  # seconds for one command of qtri's
settings = argparse.Namespace(models=None, cap=60, all_peers=False)  # from the command line

# A child's peak memory starts from its parent's, so a small process does the launching.
_LAUNCHER = """
import os, sys, time
start = time.perf_counter()
_, status, usage = os.wait4(os.posix_spawn(sys.argv[1], sys.argv[1:], os.environ), 0)
print(time.perf_counter() - start, usage.ru_maxrss / 1024, file=sys.stderr)
sys.exit(status != 0)
"""


class Run(NamedTuple):
    seconds: float
    megabytes: float
    output: bytes


class PastCapError(Exception):
    """The process ran out of time."""


def run(*command, cap=600):
    """Raises PastCapError after ``cap`` seconds, and RuntimeError if the process fails."""
    process = subprocess.Popen(
        [sys.executable, "-S", "-c", _LAUNCHER, *map(str, command)],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        start_new_session=True,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (MEMORY_CAP, MEMORY_CAP)),
    )
    try:
        output, errors = process.communicate(timeout=cap)
    except subprocess.TimeoutExpired:
        raise PastCapError from None
    finally:
        if process.poll() is None:
            os.killpg(process.pid, signal.SIGKILL)
            process.wait()
    if process.returncode:
        raise RuntimeError(errors.decode()[-2000:])
    return Run(*map(float, errors.splitlines()[-1].split()), output)


def typical(*command, repeats=5):
    """Return the median run of several; one is enough for a slow command.

    A function among the arguments makes a random input from a seed; then each seed runs once.
    """
    if any(map(callable, command)):
        return median_seed(*command)[0]
    runs = [run(*command, cap=OWN_CAP)]
    runs += [run(*command) for _ in range(repeats - 1 if runs[0].seconds < 5 else 0)]
    return sorted(runs)[len(runs) // 2]


def median_seed(*command):
    """Return the median run over five seeds, and its seed."""
    runs = [
        (run(*(saved(a(seed)) if callable(a) else a for a in command), cap=OWN_CAP), seed)
        for seed in range(5)
    ]
    return sorted(runs)[2]


def saved(value, name="input.json"):
    path = Path(SCRATCH.name, name)
    path.write_text(json.dumps(value))
    return path


def figure(value):
    """Write a measurement with two significant digits, or as a whole number."""
    return f"{value:,.0f}" if value >= 9.95 else f"{value:#.2g}" if value >= 0.001 else "< 0.001"


def target(what, seconds, limit):
    """Tell the person who measures whether a target is met. The page shows no targets."""
    verdict = "met" if seconds <= limit else "MISSED"
    print(f"target {verdict}: {what}: {seconds:.2f} s, at most {limit:.2f} s", flush=True)


def table(header, rows):
    lines = [header, ["---"] * len(header), *rows]
    return "\n".join("| " + " | ".join(map(str, line)) + " |" for line in lines)
