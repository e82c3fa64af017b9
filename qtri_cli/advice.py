"""Advice that is of use only before a long step, and so cannot wait for the other notes."""

from collections.abc import Callable
from contextvars import ContextVar

speaker: ContextVar[Callable[[str], None] | None] = ContextVar("speaker", default=None)


def forewarn(text: str, note: Callable[[str], None]) -> None:
    """Say it at once if anyone listens; else it is one more note."""
    (speaker.get() or note)(text)
