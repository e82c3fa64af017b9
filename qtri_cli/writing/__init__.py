"""From results to text, one module for each format. Each is imported only when asked for."""

from collections.abc import Callable
from typing import NamedTuple

from ..errors import InputError, excerpt
from ..model import Output
from ..model.declarations import imported
from .data.documents import document
from .style import Style

__all__ = ["BINARY_FORMATS", "EXTENSIONS", "FORMATS", "Style", "document", "render"]


class Format(NamedTuple):
    extensions: tuple[str, ...]  # the first is the one that qtri gives
    writer: str  # "module:function", from (output, style, note) to text or bytes
    binary: bool = False
    paged: bool = False  # it has sections, from which --only chooses


FORMATS = {
    "table": Format((".txt",), "pages.terminal:table_text", paged=True),
    "json": Format((".json", ".jsonl"), "data.documents:json_file"),
    "toml": Format((".toml",), "data.documents:toml_file"),
    "latex": Format((".tex",), "pages.latex:latex_text", paged=True),
    "sympy": Format((".py",), "scripts.languages:SymPy.script"),
    "sage": Format((".sage",), "scripts.languages:Sage.script"),
    "pari": Format((".gp",), "scripts.languages:Pari.script"),
    "matlab": Format((".m",), "scripts.matlab:Matlab.script"),
    "maple": Format((".mpl",), "scripts.languages:Maple.script"),
    "mathematica": Format((".wl", ".wls"), "scripts.languages:Mathematica.script"),
    "julia": Format((".jl",), "scripts.languages:Julia.script"),
    "mat": Format((".mat",), "data.arrays:mat_file", binary=True),
    "npz": Format((".npz",), "data.arrays:npz_file", binary=True),
    "csv": Format((".csv",), "data.arrays:csv_file"),
    "svg": Format((".svg",), "plots:plot_file"),
    "png": Format((".png",), "plots:plot_file", binary=True),
    "pdf": Format((".pdf",), "plots:plot_file", binary=True),
}
EXTENSIONS = {name: format.extensions for name, format in FORMATS.items()}
BINARY_FORMATS = tuple(name for name, format in FORMATS.items() if format.binary)


def render(output: Output, style: Style, note: Callable[[str], None]) -> bytes:
    """Return the file's content: UTF-8 text, but for the binary formats."""
    if style.format not in FORMATS:
        raise InputError(
            f"unknown format '{excerpt(style.format)}'; the formats are {', '.join(FORMATS)}"
        )
    content: str | bytes = imported("writing", FORMATS[style.format].writer)(output, style, note)
    return content.encode() if isinstance(content, str) else content
