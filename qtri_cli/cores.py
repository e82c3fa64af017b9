"""How many processes the work on one input may use. One, unless the caller says otherwise."""

from contextvars import ContextVar

allowed: ContextVar[int] = ContextVar("allowed", default=1)
