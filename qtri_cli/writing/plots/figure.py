"""The figure: its panels, its title, and its bytes."""

import io
import textwrap
import warnings
from typing import Any

import matplotlib.style
from matplotlib.figure import Figure

from ...fields import lies_in_complex_numbers
from ...model import Blocks, Layout, Record
from ..data.spectra import numeric_data
from ..style import Note
from .pattern import draw_pattern
from .plane import draw_plane

# Over matplotlib's defaults, not the user's settings. Two panels span a page at these sizes.
_STYLE: Any = [
    "default",
    {
        "font.size": 8,
        "axes.titlesize": 9,
        "axes.linewidth": 0.6,
        "legend.frameon": False,
        "pdf.fonttype": 42,  # publishers refuse the default, Type 3
        "svg.fonttype": "none",
        "svg.hashsalt": "qtri",
    },
]
_UNDATED: dict[str, Any] = {"svg": {"Date": None}, "pdf": {"CreationDate": None}, "png": {}}


class Plot(Figure):
    """A figure that needs no pyplot to be saved or shown."""

    def content(self, format: str, note: Note) -> bytes:
        stream = io.BytesIO()
        with matplotlib.style.context(_STYLE), warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            self.savefig(stream, format=format, dpi=300, metadata=_UNDATED[format])
        if format != "svg" and any("missing from" in str(each.message) for each in caught):
            note("the plot's font lacks a character of the title; SVG leaves it to the viewer")
        return stream.getvalue()

    def _repr_svg_(self) -> str:
        return self.content("svg", warnings.warn).decode()


def draw_layout(layout: Layout, note: Note) -> Plot:
    return draw_record(Record().plus(Blocks(layout.blocks)), note)


def draw_record(record: Record, note: Note) -> Plot:
    """Return a panel for the eigenvalues and one for the pattern, as far as the record has them."""
    matrix, data, boxes = record.matrix, record.data, record.block_shapes
    points = "poles and zeros" if record.rational else "eigenvalues"
    if matrix is None and not boxes:
        numeric_data(record, "a plot", rational=True)
    elif data is not None and not lies_in_complex_numbers(data.field):
        note(f"{points} over {data.field.name} are no points of the plane, and are left out")
        data = None
    elif matrix is not None and data is None:
        note(f"the plot shows the entries alone; analyze or triangularize adds the {points}")
    widths = [3.9] * (data is not None) + [3.1] * bool(matrix or boxes)
    with matplotlib.style.context(_STYLE):
        figure = Plot(figsize=(max(sum(widths), 3.5), 3.5), layout="constrained")
        panels = figure.subplots(1, len(widths), width_ratios=widths, squeeze=False)[0]
        if data is not None:
            draw_plane(panels[0], data)
        if matrix or boxes:
            draw_pattern(panels[-1], matrix, boxes)
        if title := record.title or record.heading:
            plain = "".join(c if c.isprintable() else " " for c in title)
            lines = textwrap.fill(plain, int(11 * sum(widths)), max_lines=2, placeholder=" …")
            figure.suptitle(lines, fontsize=10, parse_math=False)
    return figure
