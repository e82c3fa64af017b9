"""The options that several commands share."""

from typing import Any

import click

from ...model import DEFAULT_DIGITS, MAX_DIGITS
from ...operations import METHODS

POSITIVE = click.IntRange(min=1)
FILE = click.Path(dir_okay=False, allow_dash=True, readable=False)


def option(*names: str, help: str, **settings: Any) -> click.Option:
    return click.Option(names, help=help, **settings)


MAX_BLOCK = option(
    "--max-block", type=POSITIVE, metavar="K", help="Demand diagonal blocks of size at most K."
)
METHOD = option(
    "--method",
    type=click.Choice(list(METHODS)),
    default="smallest",
    show_default=True,
    help="The smallest blocks, or the construction in the paper's proof.",
)
DIGITS = option(
    "--digits",
    type=click.IntRange(1, MAX_DIGITS),
    default=DEFAULT_DIGITS,
    show_default=True,
    metavar="D",
    help="Significant digits of rounded eigenvalues, over RR and CC.",
)
TRANSFORMS = option(
    "--transforms", is_flag=True, help="Add unimodular matrices that certify the answer."
)
MAPS = option("--maps", is_flag=True, help="Add N and M with P N = M Q, which lead back to P.")
SINGULAR = option("--singular", is_flag=True, help="Also build singular and rectangular matrices.")
BUILDING = (
    MAX_BLOCK,
    METHOD,
    option("--explain", is_flag=True, help="Show each stage, with its vectors and matrices."),
    option(
        "--verify/--no-verify",
        default=True,
        help="Analyze the finished matrix before writing it (the default).",
    ),
    DIGITS,
    SINGULAR,
)
