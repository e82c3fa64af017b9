"""A pool of processes that can be killed, since nothing else stops work inside FLINT.

The standard library's pools can neither end one task nor survive the death of a worker.
"""

import multiprocessing
import os
import queue
import signal
import sys
import threading
import time
from collections import deque
from collections.abc import Callable, Generator, Iterator
from contextlib import contextmanager, suppress
from multiprocessing.connection import wait
from typing import Any

from ..errors import InputError, UndecidedError
from ..progress import listener
from .jobs import FAULT, Input, Job, Outcome, run

WINDOW = 256  # outcomes held back for one slow input before the pool waits for it
SMALL_INPUT = 4096  # bytes; several such fit a pipe, so sending them never blocks
PREFETCH = 16
PAUSE = 0.005  # seconds for which well-fed workers are left alone with the cores
TICK = 0.1

Progress = Callable[[str, int, int], None]


@contextmanager
def _signals_held() -> Iterator[None]:
    """Delay interrupts while a worker or a thread starts; these inherit the delay."""
    _hold_signals(True)
    try:
        yield
    finally:
        _hold_signals(False)


def _hold_signals(held: bool) -> None:
    if sys.platform != "win32":
        how = signal.SIG_BLOCK if held else signal.SIG_UNBLOCK
        signal.pthread_sigmask(how, {signal.SIGINT, signal.SIGTERM})


def _serve(connection: Any, job: Job, parent: int, report_progress: bool) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    _hold_signals(False)
    _die_with(parent)
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)  # FLINT writes to standard output as it aborts
    last = ("", 0.0)

    def report(activity: str, done: int, total: int) -> None:
        nonlocal last
        if activity != last[0] or time.monotonic() > last[1] + TICK:
            last = activity, time.monotonic()
            connection.send((activity, done, total))

    listener.set(report if report_progress else None)
    with suppress(EOFError, OSError):
        while True:
            connection.send(run(job, connection.recv()))


def _die_with(parent: int) -> None:
    """Have Linux end this process if the parent is killed outright."""
    if sys.platform == "linux":
        import ctypes

        ctypes.CDLL(None).prctl(1, signal.SIGKILL)  # PR_SET_PDEATHSIG
        if os.getppid() != parent:
            os._exit(0)


class _Worker:
    def __init__(self, job: Job, report_progress: bool) -> None:
        context: Any = multiprocessing.get_context("fork" if sys.platform == "linux" else "spawn")
        self.connection, theirs = context.Pipe()
        self.process = context.Process(
            target=_serve, args=(theirs, job, os.getpid(), report_progress)
        )
        self.process.start()
        theirs.close()
        self.tasks: deque[tuple[int, Input]] = deque()
        self.started = 0.0  # when the first of the tasks began
        self.quick = False  # whether its last task took less than a tick

    def accepts(self, source: Input) -> bool:
        """Small inputs may queue behind a worker's current one, which hides the round trip."""
        return not self.tasks or (
            len(self.tasks) < PREFETCH and len(source.content) < SMALL_INPUT and self.quick
        )

    def give(self, index: int, source: Input) -> None:
        if not self.tasks:
            self.started = time.monotonic()
        self.tasks.append((index, source))
        with suppress(OSError):  # a dead worker is noticed when its answer is awaited
            self.connection.send(source)

    def stop(self) -> None:
        self.process.kill()
        self.process.join()
        self.connection.close()


class Pool:
    """Runs a job on each input and yields the outcomes in input order, in bounded memory."""

    def __init__(
        self, job: Job, size: int, timeout: float | None, progress: Progress | None = None
    ) -> None:
        self.job, self.size, self.timeout, self.progress = job, size, timeout, progress
        self.workers: list[_Worker] = []
        self.waiting: deque[tuple[int, Input]] = deque()
        self.finished: dict[int, Outcome] = {}

    def outcomes(
        self, inputs: Iterator[Input], tick: Callable[[], None]
    ) -> Generator[Outcome, None, None]:
        """Call ``tick`` while waiting. Closing the generator ends all workers."""
        taken = given = 0
        feed = _Feed(inputs)
        try:
            while not feed.ended or given < taken:
                while len(self.waiting) < self.size and taken - given < WINDOW:
                    if (source := feed.take(TICK if given == taken else 0)) is None:
                        break
                    self.waiting.append((taken, source))
                    taken += 1
                    self._distribute()
                self._distribute()
                self._collect()
                while given in self.finished:
                    yield self.finished.pop(given)
                    given += 1
                tick()
        finally:
            for worker in self.workers:
                worker.stop()

    def _distribute(self) -> None:
        while self.waiting:
            if len(self.workers) < self.size and all(worker.tasks for worker in self.workers):
                with _signals_held():
                    self.workers.append(_Worker(self.job, self.progress is not None))
            ready = [worker for worker in self.workers if worker.accepts(self.waiting[0][1])]
            if not ready:
                return
            min(ready, key=lambda worker: len(worker.tasks)).give(*self.waiting.popleft())

    def _collect(self) -> None:
        busy = [worker for worker in self.workers if worker.tasks]
        if len(busy) == self.size and all(len(worker.tasks) > PREFETCH // 2 for worker in busy):
            time.sleep(PAUSE)
        ready = (
            wait([worker.connection for worker in busy], min(TICK, self.timeout or TICK))
            if busy
            else []
        )
        for worker in busy:
            if worker.connection in ready and self._receive(worker):
                while worker in self.workers and worker.tasks and worker.connection.poll():
                    self._receive(worker)
                continue
            if self.timeout is not None and time.monotonic() > worker.started + self.timeout:
                self._replace(
                    worker,
                    UndecidedError.exit_status,
                    f"undecided: the timeout of {self.timeout:g} s ran out",
                )

    def _receive(self, worker: _Worker) -> bool:
        """Take one message, and say whether the worker's current input is settled."""
        try:
            message = worker.connection.recv()
        except (EOFError, OSError):
            worker.process.join()
            code = worker.process.exitcode
            if code == -signal.SIGABRT:
                self._replace(
                    worker,
                    InputError.exit_status,
                    "FLINT gave up, most likely past the limit of the memory",
                )
            else:
                self._replace(
                    worker,
                    FAULT,
                    f"the worker died on this input (status {code}); it may have run out of memory",
                )
            return True
        if isinstance(message, Outcome):
            now = time.monotonic()
            self.finished[worker.tasks.popleft()[0]] = message
            worker.quick, worker.started = now < worker.started + TICK, now
        elif self.progress is not None:
            self.progress(*message)
        return isinstance(message, Outcome)

    def _replace(self, worker: _Worker, status: int, cause: str) -> None:
        """Blame the worker's current input, and hand its other inputs on."""
        worker.stop()
        self.workers.remove(worker)
        index, source = worker.tasks.popleft()
        self.finished[index] = Outcome(source.label, status, error=cause)
        self.waiting.extendleft(reversed(worker.tasks))


class _Feed:
    """Reads inputs ahead in a thread, so that a slow producer delays no outcome or timeout."""

    def __init__(self, inputs: Iterator[Input]) -> None:
        self.queue: queue.Queue[Input | None] = queue.Queue(maxsize=2 * PREFETCH)
        self.ended = False
        with _signals_held():
            threading.Thread(target=self._fill, args=(inputs,), daemon=True).start()

    def _fill(self, inputs: Iterator[Input]) -> None:
        try:
            for source in inputs:
                self.queue.put(source)
        finally:
            self.queue.put(None)

    def take(self, patience: float) -> Input | None:
        if self.ended:
            return None
        try:
            source = self.queue.get(timeout=max(patience, 0.001))
        except queue.Empty:
            return None
        self.ended = source is None
        return source
