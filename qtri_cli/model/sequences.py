"""Sequences of integers, in words."""

from collections.abc import Sequence
from itertools import groupby


def vector_text(vector: Sequence[int]) -> str:
    """Write a vector, a long one by its runs."""
    if len(vector) <= 16:
        return f"({', '.join(map(str, vector))})"
    runs = ((value, len(list(run))) for value, run in groupby(vector))
    return f"({', '.join(f'{value} [{n} times]' if n > 1 else str(value) for value, n in runs)})"
