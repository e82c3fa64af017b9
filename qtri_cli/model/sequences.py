"""Sequences of integers, in words."""

from collections.abc import Iterator, Sequence
from itertools import groupby

SHORT_VECTOR = 8  # no run is shortened in a vector of this length
LONG_RUN = 5


def runs(vector: Sequence[int]) -> Iterator[tuple[int, int]]:
    """Yield each value with how often it stands there; only a long run counts more than 1."""
    for value, run in groupby(vector):
        length = len(list(run))
        long = length >= LONG_RUN and len(vector) > SHORT_VECTOR
        yield from [(value, length)] if long else [(value, 1)] * length


def vector_text(vector: Sequence[int]) -> str:
    """Write a vector, with its long runs counted: ``(0 [23 times], 1, 1)``."""
    return f"({', '.join(f'{v} [{n} times]' if n > 1 else str(v) for v, n in runs(vector))})"
