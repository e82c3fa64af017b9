"""How an output is to be written."""

from typing import NamedTuple


class Style(NamedTuple):
    format: str = "json"
    standalone: bool = False
    width: int = 80
    colour: bool = False
    only: tuple[str, ...] = ()  # the parts of a page to show; none means all
