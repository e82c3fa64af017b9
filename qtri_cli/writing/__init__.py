"""From results to text, one module for each format. Each is imported only when asked for."""

from collections.abc import Callable

from ..errors import InputError, excerpt
from ..model import Output, Record
from .data.documents import document, json_text, toml_text
from .style import Style

__all__ = ["BINARY_FORMATS", "EXTENSIONS", "Style", "document", "render"]

# Each format with its file extensions; the first is the one that qtri gives.
EXTENSIONS = {
    "table": (".txt",),
    "json": (".json", ".jsonl"),
    "toml": (".toml",),
    "latex": (".tex",),
    "sympy": (".py",),
    "sage": (".sage",),
    "pari": (".gp",),
    "matlab": (".m",),
    "maple": (".mpl",),
    "mathematica": (".wl", ".wls"),
    "julia": (".jl",),
    "mat": (".mat",),
    "npz": (".npz",),
    "csv": (".csv",),
    "svg": (".svg",),
    "png": (".png",),
    "pdf": (".pdf",),
}
BINARY_FORMATS = ("mat", "npz", "png", "pdf")


def render(output: Output, style: Style, note: Callable[[str], None]) -> bytes:
    """Return the file's content: UTF-8 text, but for the binary formats."""
    if style.format not in EXTENSIONS:
        raise InputError(
            f"unknown format '{excerpt(style.format)}'; the formats are {', '.join(EXTENSIONS)}"
        )
    if style.format in ("mat", "npz"):
        from .data.arrays import array_file

        return array_file(output, style.format, note)
    if style.format in ("svg", "png", "pdf"):
        from .plots import plot_file

        return plot_file(output, style.format, note)
    return _text(output, style).encode()


def _text(output: Output, style: Style) -> str:
    if style.format == "json":
        return json_text(document(output)) + "\n"
    if style.format == "toml":
        return toml_text(document(output))
    if style.format == "csv":
        from .data.spectra import csv_text

        return csv_text(output)
    if style.format == "table":
        from .pages.terminal import table_text

        return table_text(output, style)
    if style.format == "latex":
        from .pages.latex import latex_text

        return latex_text(output, style)
    from .scripts.systems import SYSTEMS

    return SYSTEMS[style.format](output.ring if isinstance(output, Record) else None).script(output)
