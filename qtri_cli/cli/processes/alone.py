"""Work in a child process, so that an abort inside FLINT still ends in a message and a status."""

import marshal
import os
import signal
import sys
from contextlib import suppress
from typing import BinaryIO

from ...errors import InputError
from ...forks import CAN_FORK, fork_writing
from ..inputs.gathering import Input
from ..jobs import Job, run
from ..outcomes import FAULT, OUT_OF_MEMORY, Outcome
from . import signals


def run_alone(job: Job, source: Input) -> Outcome:
    """Run one input in a fork, which starts far sooner than a pool; failing that, right here."""

    def write_outcome(pipe: BinaryIO) -> None:
        become_worker()
        pipe.write(marshal.dumps(tuple(run(job, source))))

    if not CAN_FORK:
        return run(job, source)
    kills = kills_for_memory()
    try:
        child, answer = fork_writing(write_outcome)
    except OSError:
        return run(job, source)
    with answer:
        content = answer.read()
    child.join()
    code = child.exitcode
    return death(source, code, kills) if code else Outcome(*marshal.loads(content))


def become_worker() -> None:
    signals.leave_to_parent()
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)  # FLINT writes to standard output as it aborts


def kills_for_memory() -> int:
    """Return how many processes Linux has killed for want of memory; 0 elsewhere."""
    with suppress(OSError, ValueError), open("/proc/vmstat", "rb") as counters:
        return int(counters.read().partition(b"\noom_kill ")[2].partition(b"\n")[0])
    return 0


def death(source: Input, code: int, earlier_kills: int) -> Outcome:
    """Return the outcome of an input whose worker ended with this exit code."""
    # GMP raises SIGFPE for too long an integer. Windows has no signals, but two codes for an abort.
    aborts = (3, 0xC0000409) if sys.platform == "win32" else (-signal.SIGABRT, -signal.SIGFPE)
    if code in aborts:
        status = InputError.exit_status
        cause = "FLINT gave up, most likely past the limit of the memory"
    elif kills_for_memory() > earlier_kills and code == -signal.SIGKILL:
        status, cause = InputError.exit_status, OUT_OF_MEMORY
    else:
        status = FAULT
        cause = f"the worker died on this input (status {code}); it may have run out of memory"
    return Outcome(source.label, status, error=cause)
