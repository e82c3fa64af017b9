"""One worker process, and the messages between it and the pool."""

import multiprocessing
import os
import sys
import time
from collections import deque
from contextlib import suppress
from typing import Any

from ..progress import listener
from . import signals
from .isolation import become_worker, kills_for_memory
from .jobs import Input, Job, run

SMALL_INPUT = 4096  # bytes; several such fit a pipe, so sending them never blocks
PREFETCH = 16
TICK = 0.1  # seconds


def _serve(connection: Any, job: Job, parent: int, report_progress: bool) -> None:
    """For each input send None as the work begins, then any progress, then the outcome."""
    become_worker(parent)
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


def _context() -> Any:
    """Fork on Linux, where it is safe, unless the calling program has chosen to spawn."""
    if sys.platform == "linux" and multiprocessing.get_start_method(allow_none=True) != "spawn":
        return multiprocessing.get_context("fork")
    if sys.platform != "win32":
        from multiprocessing import resource_tracker

        resource_tracker.ensure_running()  # its start would release the signals that are held
    return multiprocessing.get_context("spawn")


class Worker:
    def __init__(self, job: Job, report_progress: bool) -> None:
        self.tasks: deque[tuple[int, Input]] = deque()
        self.began: float | None = None  # when the first of the tasks did, if it has
        self.quick = False  # whether its last task took less than a tick
        self.earlier_kills = kills_for_memory()
        context = _context()
        self.connection, self._theirs = context.Pipe()
        self.process = context.Process(
            target=_serve, args=(self._theirs, job, os.getpid(), report_progress)
        )

    def start(self) -> None:
        with signals.held(), self._theirs:
            self.process.start()

    def accepts(self, source: Input) -> bool:
        """Small inputs may queue behind a worker's current one, which hides the round trip."""
        return not self.tasks or (
            len(self.tasks) < PREFETCH and source.size < SMALL_INPUT and self.quick
        )

    def give(self, index: int, source: Input) -> None:
        self.tasks.append((index, source))
        with suppress(OSError):  # a dead worker is noticed when its answer is awaited
            self.connection.send(source)

    def stop(self) -> None:
        if self.process.pid is not None:
            self.process.kill()
            self.process.join()
        self.connection.close()
