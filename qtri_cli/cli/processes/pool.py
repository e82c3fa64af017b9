"""A pool of processes that can be killed, since nothing else stops work inside FLINT.

The standard library's pools can neither end one task nor survive the death of a worker.
This one starts no thread, so it may fork at any time.
"""

import multiprocessing
import os
import sys
import time
from collections import deque
from collections.abc import Callable, Generator, Iterator
from contextlib import suppress
from functools import partial
from multiprocessing.connection import wait
from typing import Any

from ...errors import InputError, UndecidedError, cause_of
from ...forks import CAN_FORK, Fork, work_for
from ...progress import listener
from ..inputs.gathering import Input
from ..jobs import Job, run
from ..outcomes import Outcome
from . import signals
from .alone import become_worker, death, kills_for_memory

SMALL_INPUT = 4096  # bytes; several such fit a pipe, so sending them never blocks
PREFETCH = 16
TICK = 0.1  # seconds
WINDOW = 256  # outcomes held back for one slow input before the pool waits for it
PAUSE = 0.005  # seconds for which well-fed workers are left alone with the cores
WINDOWS_WORKERS = 60  # Windows waits on at most 63 handles, and Python keeps some for itself
FALSE_STARTS = 3  # workers that may die before they begin an input, until that input is blamed

Progress = Callable[[str, int, int], None]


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


class WorkerPool:
    """Runs a job on each input and yields the outcomes in input order, in bounded memory.

    At most ``job.cores`` processes work, the workers' own children included.
    """

    def __init__(self, job: Job, timeout: float | None, progress: Progress | None = None) -> None:
        self.job = job._replace(cores=1)
        self.size = min(job.cores, WINDOWS_WORKERS) if sys.platform == "win32" else job.cores
        self.timeout, self.progress = timeout, progress
        self.workers: list[Worker] = []
        self.waiting: deque[tuple[int, Input]] = deque()
        self.finished: dict[int, Outcome] = {}
        self.false_starts: dict[int, int] = {}
        self.taken = self.given = 0
        self.ended = False

    def outcomes(
        self, inputs: Iterator[Input | None], tick: Callable[[], None]
    ) -> Generator[Outcome, None, None]:
        """Yield the outcomes, and call ``tick`` while waiting. Closing this ends all workers.

        None among the inputs says that the next one has not arrived yet.
        """
        try:
            more = self._take(inputs)
            if self.ended and 0 < self.taken < self.size:  # few inputs share out the cores
                self.job, self.size = self.job._replace(cores=self.size // self.taken), self.taken
            while not self.ended or self.given < self.taken:
                while self._distribute() and more:
                    more = self._take(inputs)
                self._collect()
                while self.given in self.finished:
                    self.false_starts.pop(self.given, None)
                    yield self.finished.pop(self.given)
                    self.given += 1
                tick()
                more = self._take(inputs)
        finally:
            for worker in self.workers:
                worker.stop()

    def _take(self, inputs: Iterator[Input | None]) -> bool:
        """Queue up to one input for each worker, and say whether more inputs may be ready."""
        while len(self.waiting) < self.size and self.taken - self.given < WINDOW + self.size:
            try:
                source = next(inputs)
            except StopIteration:
                self.ended = True
                return False
            if source is None:
                return False
            self.waiting.append((self.taken, source))
            self.taken += 1
        return True

    def _distribute(self) -> bool:
        """Hand out waiting inputs, and say whether any found a worker."""
        before = len(self.waiting)
        while self.waiting:
            if len(self.workers) < self.size and all(worker.tasks for worker in self.workers):
                self._grow()
            ready = [worker for worker in self.workers if worker.accepts(self.waiting[0][1])]
            if not ready:
                break
            min(ready, key=lambda worker: len(worker.tasks)).give(*self.waiting.popleft())
        return len(self.waiting) < before

    def _grow(self) -> None:
        """Add a worker; if the system allows no more, go on with those there are."""
        count = len(self.workers)
        try:
            self.workers.append(Worker(self.job, self.progress is not None))
            self.workers[-1].start()
        except OSError as error:
            del self.workers[count:]
            if not count:
                raise InputError(f"cannot start a process: {cause_of(error)}") from None
            self.size = count

    def _collect(self) -> None:
        busy = [worker for worker in self.workers if worker.tasks]
        if not busy:
            return
        if len(busy) == self.size and all(len(worker.tasks) > PREFETCH // 2 for worker in busy):
            time.sleep(PAUSE)
        ready = wait([worker.connection for worker in busy], min(TICK, self.timeout or TICK))
        for worker in busy:
            if worker.connection in ready and not self._receive(worker):
                self._bury(worker)
            elif self.timeout and worker.began and time.monotonic() > worker.began + self.timeout:
                cause = f"undecided: the timeout of {self.timeout:g} s ran out"
                label = worker.tasks[0][1].label
                self._retire(worker, Outcome(label, UndecidedError.exit_status, error=cause))

    def _receive(self, worker: Worker) -> bool:
        """Take the worker's messages, and say whether it still lives."""
        try:
            while True:
                message, now = worker.connection.recv(), time.monotonic()
                if message is None:
                    worker.began = now
                elif isinstance(message, Outcome):
                    self.finished[worker.tasks.popleft()[0]] = message
                    worker.quick, worker.began = now < (worker.began or now) + TICK, None
                elif self.progress is not None:
                    self.progress(*message)
                if not worker.tasks or not worker.connection.poll():
                    return True
        except (EOFError, OSError):
            return False

    def _bury(self, worker: Worker) -> None:
        """Retire a dead worker. Its input fails only if work on it had begun, or never can."""
        worker.process.join()
        index, source = worker.tasks[0]
        self.false_starts[index] = self.false_starts.get(index, 0) + 1
        # Each idle worker may turn out to be dead, one after the other.
        blamed = worker.began is not None or self.false_starts[index] >= self.size + FALSE_STARTS
        outcome = death(source, worker.process.exitcode, worker.earlier_kills)
        self._retire(worker, outcome if blamed else None)

    def _retire(self, worker: Worker, outcome: Outcome | None) -> None:
        """End a worker, settle its current input if there is an outcome, and hand the rest on."""
        worker.stop()
        self.workers.remove(worker)
        if outcome is not None:
            self.finished[worker.tasks.popleft()[0]] = outcome
        self.waiting.extendleft(reversed(worker.tasks))
