"""The options that say how an input is read."""

from typing import Any

import click

from ..reading import Overrides
from .options import option

READING = (
    option(
        "--field",
        metavar="FIELD",
        help="Override the file's field: QQ, GF(7), GF(2^8), QQ(sqrt(2)), QQ(t), RR, CC, ...",
    ),
    option("--variable", metavar="NAME", help="Override the file's variable."),
    option("--grade", type=click.IntRange(min=0), metavar="G", help="Override the file's grade."),
)


def take_overrides(values: dict[str, Any]) -> Overrides:
    """Remove these options from a command's values."""
    return Overrides(*(values.pop(key) for key in Overrides._fields))
