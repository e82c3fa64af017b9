"""Work in a child process, so that an abort inside FLINT still ends in a message and a status."""

import marshal
import os
import signal
import sys
from contextlib import suppress

from ..cores import die_with
from ..errors import InputError
from . import signals
from .jobs import FAULT, OUT_OF_MEMORY, Input, Job, Outcome, run


def run_isolated(job: Job, source: Input) -> Outcome:
    """Run one input in a bare fork, which starts far sooner than a pool does.

    Where forking is unsafe or fails, it runs in this process.
    """
    if sys.platform != "linux":
        return run(job, source)
    parent, kills, (reading, writing) = os.getpid(), kills_for_memory(), os.pipe()
    with open(reading, "rb") as answer:
        with open(writing, "wb") as pipe:
            try:
                child = os.fork()
            except OSError:
                return run(job, source)
            if child == 0:
                try:
                    become_worker(parent)
                    pipe.write(marshal.dumps(tuple(run(job, source))))
                    pipe.flush()
                    os._exit(0)
                finally:
                    os._exit(FAULT)
        content = answer.read()
    code = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
    return death(source, code, kills) if code else Outcome(*marshal.loads(content))


def become_worker(parent: int) -> None:
    signals.leave_to_parent()
    die_with(parent)
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)  # FLINT writes to standard output as it aborts


def kills_for_memory() -> int:
    """Return how many processes Linux has killed for want of memory; 0 elsewhere."""
    with suppress(OSError, ValueError), open("/proc/vmstat", "rb") as counters:
        return int(counters.read().partition(b"\noom_kill ")[2].partition(b"\n")[0])
    return 0


def death(source: Input, code: int, earlier_kills: int) -> Outcome:
    """Return the outcome of an input whose worker ended with this exit code."""
    if -code in (signal.SIGABRT, signal.SIGFPE):  # the second is GMP's, for too long an integer
        status = InputError.exit_status
        cause = "FLINT gave up, most likely past the limit of the memory"
    elif kills_for_memory() > earlier_kills and code == -signal.SIGKILL:
        status, cause = InputError.exit_status, OUT_OF_MEMORY
    else:
        status = FAULT
        cause = f"the worker died on this input (status {code}); it may have run out of memory"
    return Outcome(source.label, status, error=cause)
