"""One worker process, and the messages between it and the pool."""

import multiprocessing
import os
import sys
import time
from collections import deque
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import Any

from ...forks import CAN_FORK, Fork, work_for
from ...progress import listener
from ..inputs.gathering import Input
from ..jobs import Job, run
from . import signals
from .alone import become_worker, kills_for_memory

SMALL_INPUT = 4096  # bytes; several such fit a pipe, so sending them never blocks
PREFETCH = 16
TICK = 0.1  # seconds


def _serve(connection: Any, job: Job, report_progress: bool) -> None:
    """For each input send None as the work begins, then any progress, then the outcome."""
    become_worker()
    last = ("", 0.0)

    def report(activity: str, done: int, total: int) -> None:
        nonlocal last
        if activity != last[0] or time.monotonic() > last[1] + TICK:
            last = activity, time.monotonic()
            connection.send((activity, done, total))

    listener.set(report if report_progress else None)
    with suppress(EOFError, OSError, MemoryError):
        while True:
            source = connection.recv()
            connection.send(None)
            connection.send(run(job, source))


def _process(work: Callable[[], None]) -> Any:
    """Return a fork where that is safe, unless the calling program has chosen to spawn."""
    if CAN_FORK and multiprocessing.get_start_method(allow_none=True) != "spawn":
        return Fork(work)
    if sys.platform != "win32":
        from multiprocessing import resource_tracker

        resource_tracker.ensure_running()  # its start would release the signals that are held
    return multiprocessing.get_context("spawn").Process(target=work_for, args=(os.getpid(), work))


class Worker:
    def __init__(self, job: Job, report_progress: bool) -> None:
        self.tasks: deque[tuple[int, Input]] = deque()
        self.began: float | None = None  # when the first of the tasks did, if it has
        self.quick = False  # whether its last task took less than a tick
        self.earlier_kills = kills_for_memory()
        self.connection, self._theirs = multiprocessing.Pipe()
        self.process = _process(partial(_serve, self._theirs, job, report_progress))

    def start(self) -> None:
        with signals.held(), self._theirs:
            self.process.start()

    def accepts(self, source: Input) -> bool:
        """Say whether the worker is idle, or quick enough for a small input to queue there."""
        return not self.tasks or (
            len(self.tasks) < PREFETCH and source.size < SMALL_INPUT and self.quick
        )

    def give(self, index: int, source: Input) -> None:
        self.tasks.append((index, source))
        with suppress(OSError):  # a dead worker is noticed when its answer is awaited
            self.connection.send(source)

    def stop(self) -> None:
        if self.process.pid:
            self.process.kill()
            self.process.join()
        self.connection.close()
