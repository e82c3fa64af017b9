"""The format, width and colour that the options and the terminal ask for."""

import os
import sys

from ..errors import InputError, excerpt
from ..writing import BINARY_FORMATS, EXTENSIONS, Style
from .delivery import Delivery


def choose_style(delivery: Delivery, in_batch: bool) -> Style | None:
    """Return None for a batch that writes no file for each input."""
    name, output = delivery.format, delivery.output
    extension = os.path.splitext(output or "")[1].lower()
    implied = next((n for n, known in EXTENSIONS.items() if extension in known), None)
    if in_batch and delivery.output_dir is None:
        if (name or implied) not in (None, "json") or delivery.standalone or delivery.only:
            raise InputError(
                "a batch prints JSON lines; for files in another format use --output-dir. "
                "If the files are the matrices of one model, name each with --with NAME=FILE"
            )
        return None
    name = name or implied
    if name is None and extension:
        raise InputError(
            f"cannot tell a format from the extension {excerpt(extension)}; add --format"
        )
    terminal = output is None and not in_batch and sys.stdout.isatty()
    name = name or ("latex" if delivery.standalone else "table" if terminal else "json")
    if delivery.standalone and name != "latex":
        raise InputError("--standalone goes with --format latex")
    if delivery.only and name not in ("table", "latex"):
        raise InputError(f"--only goes with --format table or --format latex, not with {name}")
    if terminal and name in BINARY_FORMATS:
        raise InputError(f"{name} is a binary format; add -o FILE.{name}")
    colour = terminal and not os.environ.get("NO_COLOR") and os.environ.get("TERM") != "dumb"
    width = _columns() if terminal or "COLUMNS" in os.environ else 80
    return Style(name, delivery.standalone, width, colour, delivery.only)


def _columns() -> int:
    from shutil import get_terminal_size  # it loads two compression libraries

    return max(get_terminal_size().columns, 40)
