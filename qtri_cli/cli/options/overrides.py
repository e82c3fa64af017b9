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
        "--as EXPR", "The matrix as an expression in the input's arrays, such as 'x^2*M + x*C + K'."
    ),
    option(
        "--with NAME=FILE", "Add the one array in FILE under that name. Repeatable.", multiple=True
    ),
    option(
        "--doubles shortest|exact|D",
        "Read a float as its shortest decimal (the default), as its binary value, "
        "or rounded to D significant digits.",
    ),
    option(
        "--field FIELD",
        "Override the file's field: QQ, GF(7), GF(2^8), QQ(sqrt(2)), QQ(t), RR, CC, ...",
    ),
    option("--variable NAME", "Override the file's variable."),
    option("--grade G", "Override the file's grade.", type=click.IntRange(min=0)),
    option("--rational", "Take a polynomial matrix as a rational one, with poles and zeros."),
)


def take_overrides(values: dict[str, Any]) -> Overrides:
    """Remove the options of READING from a command's values, and read the files of --with."""
    return Overrides(
        files=tuple(map(_named_file, values.pop("with"))),
        doubles=read_doubles(values.pop("doubles")),
        expression=values.pop("as"),
        **{key: values.pop(key) for key in ("field", "variable", "grade", "rational")},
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
