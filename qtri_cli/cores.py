"""Sharing the steps of one long computation among processes."""

import os
import signal
import sys
import time
import warnings
from collections.abc import Callable, Sequence
from contextlib import suppress
from contextvars import ContextVar
from typing import BinaryIO, NamedTuple, TypeVar

from .progress import announce, listener

T = TypeVar("T")
R = TypeVar("R")

# How many processes the work on one input may use, this one included.
allowed: ContextVar[int] = ContextVar("allowed", default=1)

SECONDS_PER_PROCESS = 0.05  # less work than this does not repay a fork


class _Child(NamedTuple):
    pid: int
    answers: BinaryIO


def mapped(function: Callable[[T], R], items: Sequence[T], activity: str) -> list[R]:
    """Return the function's value at each item, in order, and report the progress.

    The first item is timed. If the rest is long enough, forked copies of this process take
    turns at it, so only the values must pickle. What a copy fails to deliver is computed here,
    which raises its exception too: the outcome never depends on the number of processes.
    """
    announce(activity, 0, len(items))
    start = time.perf_counter()
    values = [function(item) for item in items[:1]]
    rest = items[1:]
    worthwhile = int((time.perf_counter() - start) * len(rest) / SECONDS_PER_PROCESS)
    shares = max(1, min(allowed.get(), len(rest), worthwhile)) if hasattr(os, "fork") else 1
    if shares == 1:
        for item in rest:
            announce(activity, len(values), len(items))
            values.append(function(item))
        return values
    import pickle

    children: dict[int, _Child] = {}
    token = allowed.set(1)
    try:
        with suppress(OSError):  # the system has no more processes to give
            for share in range(1, shares):
                children[share] = _fork(function, rest[share::shares], list(children.values()))
        for index, item in enumerate(rest):
            announce(activity, len(values), len(items))
            if (child := children.get(index % shares)) is not None:
                with suppress(EOFError, pickle.UnpicklingError):
                    values.append(pickle.load(child.answers))
                    continue
            values.append(function(item))
    finally:
        allowed.reset(token)
        for child in children.values():
            child.answers.close()
            with suppress(ProcessLookupError, ChildProcessError):
                os.kill(child.pid, signal.SIGKILL)
                os.waitpid(child.pid, 0)
    return values


def _fork(function: Callable[[T], R], items: Sequence[T], siblings: Sequence[_Child]) -> _Child:
    """Start a copy that writes its values to a pipe, and ends once nobody reads them."""
    import pickle

    parent, (reading, writing) = os.getpid(), os.pipe()
    try:
        with warnings.catch_warnings():
            # The copy only computes and writes, so it waits for no lock of another thread.
            warnings.simplefilter("ignore", DeprecationWarning)
            pid = os.fork()
    except OSError:
        os.close(reading)
        os.close(writing)
        raise
    if pid:
        os.close(writing)
        return _Child(pid, os.fdopen(reading, "rb"))
    try:
        die_with(parent)
        listener.set(None)
        for descriptor in (reading, *(sibling.answers.fileno() for sibling in siblings)):
            os.close(descriptor)
        with os.fdopen(writing, "wb") as answers:
            for item in items:
                pickle.dump(function(item), answers)
                answers.flush()
    finally:
        os._exit(0)


def die_with(parent: int) -> None:
    """Have Linux end this process if the parent is killed outright."""
    if sys.platform == "linux":
        import ctypes

        ctypes.CDLL(None).prctl(1, signal.SIGKILL)  # PR_SET_PDEATHSIG
        if os.getppid() != parent:
            os._exit(0)
