"""Standard output, standard error and files: each written whole, or not at all."""

import errno
import os
import stat
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import BinaryIO

from ...errors import InputError, cause_of, printable
from ..processes.signals import unwinding

BAR_DELAY = 1.0  # seconds
_BLANK_LINE = "\r" + " " * 70 + "\r"


class ClosedPipeError(Exception):
    """The output's reader has left. No OSError, for which click would exit with 1, a no."""


def plug_closed_streams() -> None:
    """Keep later files off the descriptor of a standard stream that the caller has closed.

    Input and output are opened the wrong way round, so that using them still fails.
    """
    for name, mode in (("stdin", "r"), ("stdout", "w"), ("stderr", "w")):
        if getattr(sys, name) is None:
            plug = os.open(os.devnull, os.O_RDONLY if name == "stdout" else os.O_WRONLY)
            os.set_inheritable(plug, True)
            setattr(sys, name, os.fdopen(plug, mode, errors="backslashreplace"))


def flush_for_exit() -> None:
    """Flush the standard streams. Drop text that fails, or Python would change the status."""
    for stream in (sys.stdout, sys.stderr):
        try:
            stream.flush()
        except OSError:
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


def write_failure(error: OSError, path: str | None) -> Exception:
    """Return the exception for a failed write to the path, or to standard output."""
    windows_pipe = sys.platform == "win32" and path is None and error.errno == errno.EINVAL
    if isinstance(error, BrokenPipeError) or windows_pipe:
        return ClosedPipeError()
    cause = "it is closed" if error.errno == errno.EBADF else cause_of(error)
    return InputError(f"cannot write {path or 'the output'}: {cause}")


def say(message: str) -> None:
    """Write a message, with any control character but a line end spelled out."""
    _show("\n".join(map(printable, f"qtri: {message}".split("\n"))) + "\n")


def interject(note: str) -> None:
    """Give a note while work goes on, in place of any progress bar that another process draws."""
    _show(_BLANK_LINE if sys.stderr.isatty() else "")
    say(f"note: {note}")


def _show(text: str) -> None:
    with suppress(OSError):
        print(text, end="", file=sys.stderr, flush=True)


@contextmanager
def destination(path: str | None) -> Iterator[BinaryIO]:
    """Open standard output, or a temporary file that replaces the path only on success."""
    try:
        if path is not None and (os.path.isfile(path) or not os.path.exists(path)):
            with unwinding(), _replacing(os.path.realpath(path)) as stream:
                yield stream
        else:
            # A device or a pipe cannot be replaced. Under PYTHONUNBUFFERED, sys.stdout itself
            # would pass over a partial write in silence.
            with open(path or sys.stdout.fileno(), "wb", closefd=path is not None) as stream:
                yield stream
    except OSError as error:
        raise write_failure(error, path) from None


@contextmanager
def _replacing(path: str) -> Iterator[BinaryIO]:
    temporary = os.path.join(os.path.dirname(path), f".qtri-{os.urandom(6).hex()}.tmp")
    try:
        with open(temporary, "xb") as stream:
            yield stream
        if os.path.exists(path):
            os.chmod(temporary, stat.S_IMODE(os.stat(path).st_mode))
        os.replace(temporary, path)
    finally:
        with suppress(OSError):
            os.remove(temporary)


class Bar:
    """A progress bar on standard error, drawn only on a terminal and only once work is slow."""

    def __init__(self, enabled: bool) -> None:
        self.enabled = enabled
        self.start, self.drawn = time.monotonic(), 0.0
        self.state = ("working", 0, 0)

    @property
    def due(self) -> bool:
        return self.enabled and time.monotonic() > max(self.start + BAR_DELAY, self.drawn + 0.1)

    def update(self, activity: str, done: int, total: int) -> None:
        self.state = activity, done, total

    def draw(self) -> None:
        if not self.due:
            return
        self.drawn = time.monotonic()
        activity, done, total = self.state
        elapsed, width = self.drawn - self.start, 24
        if done and total:
            bar = ("━" * (width * min(done, total) // total)).ljust(width, "╌")
        else:
            bar = ("╌" * (int(elapsed * 10) % (width - 3)) + "━" * 4).ljust(width, "╌")
        steps = f"{done}/{total} " if total else f"{done} " if done else ""
        _show(f"\r{activity} {bar} {steps}{elapsed:.0f} s".ljust(70))

    def close(self) -> None:
        """Wipe the bar from its line. It may be drawn again."""
        if self.drawn:
            _show(_BLANK_LINE)
