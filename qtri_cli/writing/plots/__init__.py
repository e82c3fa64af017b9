"""The eigenvalues in the plane, beside the block pattern. Only this package needs matplotlib."""

import os
import sys
from contextlib import suppress
from importlib.util import find_spec
from typing import Any

from ...errors import InputError
from ...model import Output
from ...model.declarations import function_of, kind_of
from ..style import Note, Style


def plot(output: Output, note: Note) -> Any:
    """Return a matplotlib figure that a notebook shows inline."""
    if find_spec("matplotlib") is None:
        raise InputError(
            "a plot needs matplotlib; install it with: pip install matplotlib "
            '(in a clone of qtri: pip install ".[plot]")'
        )
    if "matplotlib" not in sys.modules and os.environ.get("MPLBACKEND"):
        _import_whatever_the_backend()
    return function_of(kind_of(output), "plot")(output, note)


def _import_whatever_the_backend() -> None:
    """Import matplotlib, which refuses to load if MPLBACKEND names a backend that it lacks.

    Jupyter sets that variable for programs of other environments too. qtri needs no backend,
    but a valid one still holds for the caller's own plots.
    """
    backend = os.environ.pop("MPLBACKEND")
    try:
        import matplotlib
    finally:
        os.environ["MPLBACKEND"] = backend
    with suppress(ValueError):
        matplotlib.rcParams["backend"] = backend


def plot_file(output: Output, style: Style, note: Note) -> bytes:
    """Return the plot as SVG, PNG or PDF. The same output gives the same bytes."""
    content: bytes = plot(output, note).content(style.format, note)
    return content
