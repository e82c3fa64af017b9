"""The one way in which qtri forks. A child never outlives its parent."""

import os
import signal
import sys
import warnings
from collections.abc import Callable
from contextlib import suppress
from typing import BinaryIO

from .errors import QtriError

CAN_FORK = sys.platform == "linux"  # Windows cannot, and on macOS system libraries may crash


class Fork:
    """A copy of this process that does some work and ends, like a ``multiprocessing.Process``."""

    def __init__(self, work: Callable[[], object]) -> None:
        self.work, self.pid = work, 0
        self.exitcode: int | None = None  # negative for a signal

    def start(self) -> None:
        parent = os.getpid()
        # The copy only computes and writes, so it waits for no lock of another thread.
        with warnings.catch_warnings(action="ignore", category=DeprecationWarning):
            self.pid = os.fork()
        if self.pid == 0:
            try:
                work_for(parent, self.work)
                os._exit(0)
            finally:
                os._exit(QtriError.exit_status)

    def kill(self) -> None:
        if self.pid and self.exitcode is None:
            with suppress(ProcessLookupError):
                os.kill(self.pid, signal.SIGKILL)

    def join(self) -> None:
        if self.pid and self.exitcode is None:
            with suppress(ChildProcessError):  # the calling program may reap its children itself
                self.exitcode = os.waitstatus_to_exitcode(os.waitpid(self.pid, 0)[1])


def fork_writing(write: Callable[[BinaryIO], object]) -> tuple[Fork, BinaryIO]:
    """Start a fork that writes to a pipe, and return it with the other end of that pipe."""
    reading, writing = os.pipe()

    def work() -> None:
        write(pipe)
        pipe.flush()

    child = Fork(work)
    with open(writing, "wb") as pipe:
        try:
            child.start()
        except OSError:
            os.close(reading)
            raise
    return child, open(reading, "rb")


def work_for(parent: int, work: Callable[[], object]) -> None:
    """Do the work in a child process, which Linux ends if the parent is killed outright."""
    if sys.platform == "linux":
        import ctypes

        ctypes.CDLL(None).prctl(1, signal.SIGKILL)  # PR_SET_PDEATHSIG
        if os.getppid() != parent:
            return
    work()
