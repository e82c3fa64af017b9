"""Running the installed command, as a user does."""

import json
import os
import subprocess
import sys
import sysconfig
from pathlib import Path

ROOT = Path(__file__).parents[2]
SAMPLES = ROOT / "samples"
REGULAR_SAMPLES = sorted(path for path in SAMPLES.iterdir() if path.is_file())
SCRIPTS = sysconfig.get_path("scripts")
QTRI = os.path.join(SCRIPTS, "qtri")
# The command as it runs on macOS and Windows, where workers are spawned.
SPAWNING = (
    sys.executable,
    "-c",
    "import multiprocessing as m; m.set_start_method('spawn'); import qtri_cli.cli as c; c.main()",
)
ENVIRONMENT = {key: text for key, text in os.environ.items() if key not in ("COLUMNS", "NO_COLOR")}
ENVIRONMENT["PATH"] = SCRIPTS + os.pathsep + os.environ["PATH"]


def holds_matrix(sample):
    return "entries" in sample.read_text() or "coefficients" in sample.read_text()


def qtri(*arguments, stdin=None, status=0, program=(QTRI,), **settings):
    """Run it and assert its exit status; the timeout only turns a hang into a failure."""
    if isinstance(stdin, dict):
        stdin = json.dumps(stdin)
    content = stdin.encode() if isinstance(stdin, str) else stdin or b""
    done = subprocess.run(
        [*program, *map(str, arguments)],
        input=content,
        capture_output=True,
        timeout=300,
        env=ENVIRONMENT,
        **settings,
    )
    done.text, done.errors = done.stdout.decode(errors="replace"), done.stderr.decode()
    assert "Traceback" not in done.errors
    assert done.returncode == status, done.errors
    return done


def output(*arguments, **settings):
    return json.loads(qtri(*arguments, **settings).text)


def require(present, what):
    """Skip without an outside program, unless QTRI_TEST_ALL demands them all, as CI does."""
    import pytest

    if not present:
        (pytest.fail if os.environ.get("QTRI_TEST_ALL") else pytest.skip)(
            f"{what} is not installed"
        )


def batch(command, contents, folder, *arguments, status=0):
    """Save each content as a file with no extension, and return the lines of one run on all."""
    paths = [folder / f"input{k}" for k in range(len(contents))]
    for path, content in zip(paths, contents, strict=True):
        text = json.dumps(content) if isinstance(content, dict) else content
        path.write_bytes(text.encode() if isinstance(text, str) else text)
    done = qtri(command, *paths, *arguments, status=status)
    return [json.loads(line) for line in done.text.splitlines()]
