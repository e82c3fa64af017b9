"""The options that say where outcomes go, and how the work is run."""

from typing import Any, NamedTuple

import click

from ..errors import excerpt
from ..writing import EXTENSIONS
from .options import FILE, POSITIVE, option

PARTS = ("matrix", "data", "plan", "maps", "vectors", "transforms", "report")


def _parts(context: click.Context, _: click.Parameter, values: tuple[str, ...]) -> tuple[str, ...]:
    names = [name.strip().lower() for value in values for name in value.split(",")]
    for name in names:
        if name not in PARTS:
            raise click.BadParameter(
                f"'{excerpt(name)}' is no part; the parts are {', '.join(PARTS)}", context
            )
    return tuple(dict.fromkeys(names))


DELIVERY = (
    option(
        "-f",
        "--format",
        type=click.Choice(list(EXTENSIONS), case_sensitive=False),
        metavar="FORMAT",
        help=f"One of {', '.join(EXTENSIONS)}. Default: table on a terminal, else json.",
    ),
    option(
        "--only",
        multiple=True,
        callback=_parts,
        metavar="PART,...",
        help=f"In a table or LaTeX, show only these of {', '.join(PARTS)}.",
    ),
    option("--standalone", is_flag=True, help="Write a whole LaTeX document."),
    option(
        "-o",
        "--output",
        type=FILE,
        metavar="FILE",
        help="Write to FILE, in the format of its extension.",
    ),
    option(
        "--timeout",
        type=click.FloatRange(min=0, min_open=True),
        metavar="SECONDS",
        help="Give up on an input after this time, with status 3.",
    ),
    option(
        "-j",
        "--jobs",
        type=POSITIVE,
        metavar="N",
        help="Work in at most N processes, on one input or on a batch. Default: one for each core.",
    ),
    option(
        "--output-dir",
        type=click.Path(file_okay=False),
        metavar="DIR",
        help="Also write one file for each input of a batch.",
    ),
    option(
        "--junit",
        type=FILE,
        metavar="FILE",
        help="Write a JUnit XML report, with one case for each input.",
    ),
)


class Delivery(NamedTuple):
    """Where the outcomes go, and how the work is run."""

    format: str | None
    only: tuple[str, ...]
    standalone: bool
    output: str | None
    output_dir: str | None
    junit: str | None
    jobs: int | None
    timeout: float | None
    quiet: bool = False


def take_delivery(values: dict[str, Any]) -> Delivery:
    """Remove these options from a command's values."""
    return Delivery(**{key: values.pop(key) for key in Delivery._fields if key in values})
