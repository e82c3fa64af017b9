"""What the declarations of options share."""

from typing import Any

import click

POSITIVE = click.IntRange(min=1)
FILE = click.Path(dir_okay=False, allow_dash=True, readable=False)


def option(*names: str, help: str, **settings: Any) -> click.Option:
    return click.Option(names, help=help, **settings)
