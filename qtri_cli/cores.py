"""Sharing the steps of one long computation among processes."""

import time
from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager, nullcontext, suppress
from contextvars import ContextVar, copy_context
from functools import partial
from typing import BinaryIO, TypeVar

from .forks import CAN_FORK, Fork, fork_writing
from .progress import announce, listener

T = TypeVar("T")
R = TypeVar("R")

# How many processes the work on one input may use, this one included.
allowed: ContextVar[int] = ContextVar("allowed", default=1)

THREADED_ORDER = 300  # below it, products of matrices do not repay starting the threads
SECONDS_PER_PROCESS = 0.05  # less work than this does not repay a fork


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
    shares = max(1, min(allowed.get(), len(rest), worthwhile)) if CAN_FORK else 1
    if shares == 1:
        for item in rest:
            announce(activity, len(values), len(items))
            values.append(function(item))
        return values
    import pickle

    def write_share(share: int, pipe: BinaryIO) -> None:
        listener.set(None)
        for item in rest[share::shares]:
            pickle.dump(function(item), pipe)
            pipe.flush()

    children: dict[int, tuple[Fork, BinaryIO]] = {}
    token = allowed.set(1)
    try:
        with suppress(OSError):  # the system has no more processes to give
            for share in range(1, shares):
                children[share] = fork_writing(partial(write_share, share))
        for index, item in enumerate(rest):
            announce(activity, len(values), len(items))
            if index % shares in children:
                with suppress(EOFError, pickle.UnpicklingError):
                    values.append(pickle.load(children[index % shares][1]))
                    continue
            values.append(function(item))
    finally:
        allowed.reset(token)
        for child, answers in children.values():
            answers.close()
            child.kill()
            child.join()
    return values


def blas_on_all(order: int) -> AbstractContextManager[object]:
    """Let NumPy's BLAS use each allowed core. The command starts it on one, for its workers."""
    if allowed.get() < 2 or order < THREADED_ORDER:
        return nullcontext()
    from threadpoolctl import threadpool_limits

    return threadpool_limits(allowed.get(), "blas")  # type: ignore[no-any-return]


def threaded(function: Callable[[T], R], items: Sequence[T]) -> list[R]:
    """Return the function's value at each item, for work that NumPy does outside Python's lock."""
    if min(allowed.get(), len(items)) < 2:
        return list(map(function, items))
    from concurrent.futures import ThreadPoolExecutor

    contexts = [copy_context() for _ in items]  # they hold NumPy's setting for warnings
    with ThreadPoolExecutor(allowed.get()) as pool:
        return list(pool.map(lambda context, item: context.run(function, item), contexts, items))
