"""The options that say where outcomes go, and how the work is run."""

import os
import sys
from typing import NamedTuple

import click

from ...errors import InputError, excerpt
from ...model.declarations import SECTIONS
from ...writing import BINARY_FORMATS, EXTENSIONS, FORMATS, Style
from . import FILE, POSITIVE, option


def _parts(context: click.Context, _: click.Parameter, values: tuple[str, ...]) -> tuple[str, ...]:
    names = [name.strip().lower() for value in values for name in value.split(",")]
    for name in names:
        if name not in SECTIONS:
            raise click.BadParameter(
                f"'{excerpt(name)}' is no part; the parts are {', '.join(SECTIONS)}", context
            )
    return tuple(dict.fromkeys(names))


DELIVERY = (
    option(
        "-f --format FORMAT",
        f"One of {', '.join(EXTENSIONS)}. Default: table on a terminal, else json.",
        type=click.Choice(list(EXTENSIONS), case_sensitive=False),
    ),
    option(
        "--only PART,...",
        f"In a table or LaTeX, show only these of {', '.join(SECTIONS)}.",
        multiple=True,
        callback=_parts,
    ),
    option("--standalone", "Write a whole LaTeX document."),
    option("-o --output FILE", "Write to FILE, in the format of its extension.", type=FILE),
    option(
        "--timeout SECONDS",
        "Give up on an input after this time, with status 3.",
        type=click.FloatRange(min=0, min_open=True),
    ),
    option(
        "-j --jobs N",
        "Work in at most N processes, on one input or on a batch. Default: one for each core.",
        type=POSITIVE,
    ),
    option(
        "--output-dir DIR",
        "Also write one file for each input of a batch.",
        type=click.Path(file_okay=False),
    ),
    option("--junit FILE", "Write a JUnit XML report, with one case for each input.", type=FILE),
)


class Delivery(NamedTuple):
    format: str | None
    only: tuple[str, ...]
    standalone: bool
    output: str | None
    output_dir: str | None
    junit: str | None
    jobs: int | None
    timeout: float | None
    quiet: bool = False


def choose_style(delivery: Delivery, in_batch: bool, batch_advice: str) -> Style | None:
    """Return the format, width and colour to write in; None for a batch that writes no files."""
    name, output = delivery.format, delivery.output
    extension = os.path.splitext(output or "")[1].lower()
    implied = next((n for n, known in EXTENSIONS.items() if extension in known), None)
    if in_batch and delivery.output_dir is None:
        if (name or implied) not in (None, "json") or delivery.standalone or delivery.only:
            raise InputError(
                "a batch prints JSON lines; for files in another format use --output-dir. "
                + batch_advice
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
    if delivery.only and not FORMATS[name].paged:
        raise InputError(f"--only goes with --format table or --format latex, not with {name}")
    if terminal and name in BINARY_FORMATS:
        raise InputError(f"{name} is a binary format; add -o FILE.{name}")
    colour = terminal and not os.environ.get("NO_COLOR") and os.environ.get("TERM") != "dumb"
    width = _columns() if terminal or "COLUMNS" in os.environ else 80
    return Style(name, delivery.standalone, width, colour, delivery.only)


def _columns() -> int:
    from shutil import get_terminal_size  # it loads two compression libraries

    return max(get_terminal_size().columns, 40)
