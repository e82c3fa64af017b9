"""The eigenvalues in the plane, beside the block pattern. Only this package needs matplotlib."""

from collections.abc import Callable
from importlib.util import find_spec
from typing import Any

from ...errors import InputError
from ...model import Output


def plot(output: Output, note: Callable[[str], None]) -> Any:
    """Return a matplotlib figure that a notebook shows inline."""
    if find_spec("matplotlib") is None:
        raise InputError(
            "a plot needs matplotlib; install it with: pip install matplotlib "
            '(in a clone of qtri: pip install ".[plot]")'
        )
    from .figure import draw

    return draw(output, note)


def plot_file(output: Output, format: str, note: Callable[[str], None]) -> bytes:
    """Return the plot as SVG, PNG or PDF. The same output gives the same bytes."""
    content: bytes = plot(output, note).content(format, note)
    return content
