"""The options that say how an input is read."""

from os.path import expanduser
from typing import Any

import click

from ...errors import InputError, excerpt, printable
from ...reading import Overrides, read_file
from ...reading.language.numerals import read_doubles
from . import option

READING = (
    option(
        "--as",
        "expression",
        metavar="EXPR",
        help="The matrix as an expression in the input's arrays, such as 'x^2*M + x*C + K'.",
    ),
    option(
        "--with",
        "arrays",
        multiple=True,
        metavar="NAME=FILE",
        help="Add the one array in FILE under that name. Repeatable.",
    ),
    option(
        "--doubles",
        metavar="shortest|exact|D",
        help="Read a float as its shortest decimal (the default), as its binary value, "
        "or rounded to D significant digits.",
    ),
    option(
        "--field",
        metavar="FIELD",
        help="Override the file's field: QQ, GF(7), GF(2^8), QQ(sqrt(2)), QQ(t), RR, CC, ...",
    ),
    option("--variable", metavar="NAME", help="Override the file's variable."),
    option("--grade", type=click.IntRange(min=0), metavar="G", help="Override the file's grade."),
)


def take_overrides(values: dict[str, Any]) -> Overrides:
    """Remove these options from a command's values, and read the files of --with."""
    return Overrides(
        files=tuple(map(_named_file, values.pop("arrays"))),
        doubles=read_doubles(values.pop("doubles")),
        **{key: values.pop(key) for key in ("field", "variable", "grade", "expression")},
    )


def _named_file(argument: str) -> tuple[str, str, bytes]:
    name, _, path = argument.partition("=")
    if not path or not name.strip().isidentifier():
        raise InputError(f"--with: expected NAME=FILE, as in K=k.mtx, found '{excerpt(argument)}'")
    path = expanduser(path)  # not every shell does so after NAME=
    try:
        return name.strip(), path, read_file(path)
    except InputError as error:
        raise InputError(f"--with {printable(argument)}: {error}") from None
