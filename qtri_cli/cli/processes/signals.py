"""Ctrl-C, a request to end, and the loss of the terminal.

They end the process at once, except while there are workers or unfinished files to clean up.
"""

import signal
import sys
from collections.abc import Iterator
from contextlib import contextmanager

ENDING = [
    getattr(signal, name) for name in ("SIGINT", "SIGTERM", "SIGHUP") if hasattr(signal, name)
]


@contextmanager
def unwinding() -> Iterator[None]:
    """Turn the ending signals into exceptions, but for those that are ignored, as by nohup."""
    numbers = [number for number in ENDING if signal.getsignal(number) == signal.SIG_DFL]

    def leave(number: int, _: object) -> None:
        for other in numbers:  # a second signal must not cut the cleaning short
            signal.signal(other, lambda *_: None)
        raise KeyboardInterrupt if number == signal.SIGINT else SystemExit(128 + number)

    for number in numbers:
        signal.signal(number, leave)
    try:
        yield
    finally:
        for number in numbers:
            signal.signal(number, signal.SIG_DFL)


@contextmanager
def held() -> Iterator[None]:
    """Block the ending signals while a worker starts, so that it starts with them blocked."""
    _hold(True)
    try:
        yield
    finally:
        _hold(False)


def leave_to_parent() -> None:
    """Ignore Ctrl-C and hangups, which reach the parent too: it ends its workers itself."""
    for number in ENDING:
        signal.signal(number, signal.SIG_DFL if number == signal.SIGTERM else signal.SIG_IGN)
    _hold(False)


def _hold(delayed: bool) -> None:
    if sys.platform != "win32":
        signal.pthread_sigmask(signal.SIG_BLOCK if delayed else signal.SIG_UNBLOCK, ENDING)
