"""Starting the command, and watching its processes through /proc."""

import contextlib
import json
import os
import subprocess
import sys
import time
from pathlib import Path

import pytest

from tests.support.command import ENVIRONMENT, QTRI

on_linux = pytest.mark.skipif(sys.platform != "linux", reason="finds workers through /proc")

# FLINT needs hours to factor this, in one call.
ENDLESS = json.dumps({"field": f"GF({2**127 - 1})", "entries": [["x^90001 + 3*x^17 + x + 7"]]})


def quick(k):
    return json.dumps({"entries": [[f"x - {k}"]]})


def lines_of(text):
    return [json.loads(line) for line in text.splitlines()]


def patched(code):
    """Return the command, with some Python run before it."""
    return sys.executable, "-c", f"{code}\nfrom qtri_cli.cli import main\nmain()"


def start(*arguments, program=(QTRI,), **settings):
    pipes = dict.fromkeys(["stdin", "stdout", "stderr"], subprocess.PIPE)
    command = [*program, *map(str, arguments)]
    return subprocess.Popen(
        command, env=ENVIRONMENT, text=True, start_new_session=True, **pipes | settings
    )


def eventually(condition):
    for _ in range(3000):
        if found := condition():
            return found
        time.sleep(0.02)
    raise AssertionError("it never happened")


def session_of(process):
    """Return the seconds of CPU used by each living process that the command has started."""
    found = {}
    for folder in Path("/proc").glob("[0-9]*"):
        with contextlib.suppress(OSError):
            if os.getsid(pid := int(folder.name)) == process.pid != pid:
                fields = (folder / "stat").read_text().rpartition(")")[2].split()
                if fields[0] != "Z":
                    found[pid] = int(fields[11]) / os.sysconf("SC_CLK_TCK")
    return found


def workers_of(process, count, seconds=0.0):
    """Wait for this many workers, each of which has computed for that long."""

    def workers():
        found = [
            pid
            for pid, used in session_of(process).items()
            if used >= seconds
            and b"resource_tracker" not in Path(f"/proc/{pid}/cmdline").read_bytes()
        ]
        return len(found) >= count and found

    return eventually(workers)


def assert_all_ended(process):
    eventually(lambda: not session_of(process))
