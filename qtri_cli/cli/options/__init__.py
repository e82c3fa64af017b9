"""The options that several commands share."""

from typing import Any

import click

from ...model import DEFAULT_DIGITS, MAX_DIGITS
from ...model.structures import STRUCTURE_NAMES
from ...operations import METHODS

POSITIVE = click.IntRange(min=1)
FILE = click.Path(dir_okay=False, allow_dash=True, readable=False)


def option(usage: str, help: str, **settings: Any) -> click.Option:
    """Declare an option as --help shows it, such as "-j --jobs N". With no value it is a flag."""
    names = usage.split()
    if not names[-1].startswith("-"):
        settings["metavar"] = names.pop()
    elif "type" not in settings:
        return click.Option(names, help=help, is_flag=True, **settings)
    return click.Option(names, help=help, show_default="default" in settings, **settings)


MAX_BLOCK = option("--max-block K", "Demand diagonal blocks of size at most K.", type=POSITIVE)
DIAGONAL = option("--diagonal", "Demand a diagonal matrix, or a proof that there is none.")
METHOD = option(
    "--method",
    "The smallest blocks, or the construction in the paper by Anguas et al.",
    type=click.Choice(list(METHODS)),
    default="smallest",
)
DIGITS = option(
    "--digits D",
    "Significant digits of rounded eigenvalues, over RR and CC.",
    type=click.IntRange(1, MAX_DIGITS),
    default=DEFAULT_DIGITS,
)
TRANSFORMS = option("--transforms", "Add unimodular matrices that certify the answer.")
COLUMNS = option("--columns", "Use column operations in place of row operations.")
MAPS = option("--maps", "Add N and M with P N = M Q, which lead back to P.")
CONDITIONS = option("--conditions", "Add an estimate of each simple eigenvalue's condition number.")
DECIDE_SIDES = option(
    "--decide-sides",
    "Decide each eigenvalue's side of the axes and the circle, however long that takes.",
)
SINGULAR = option("--singular", "Also build singular and rectangular matrices.")
STRUCTURE = option(
    "--structure NAME",
    f"Give the matrix a structure: {', '.join(STRUCTURE_NAMES)}.",
    type=click.Choice(list(STRUCTURE_NAMES), case_sensitive=False),
)
BUILDING = (
    MAX_BLOCK,
    DIAGONAL,
    METHOD,
    option("--explain", "Show each stage, with its vectors and matrices."),
    option(
        "--verify/--no-verify",
        "Analyze the finished matrix before writing it (the default).",
        default=True,
    ),
    DIGITS,
    SINGULAR,
)
