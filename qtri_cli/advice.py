"""Advice that is of use only before a long step, and so cannot wait for the other notes."""

from collections.abc import Callable
from contextvars import ContextVar

speaker: ContextVar[Callable[[str], None] | None] = ContextVar("speaker", default=None)


def forewarn(text: str, note: Callable[[str], None]) -> None:
    """Give the advice at once if a speaker is set, and else as one of the notes."""
    (speaker.get() or note)(text)
