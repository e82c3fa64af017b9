"""How an output is to be written."""

from collections.abc import Callable
from typing import NamedTuple, TypeAlias

Note: TypeAlias = Callable[[str], None]


class Style(NamedTuple):
    format: str = "json"
    standalone: bool = False
    width: int = 80
    colour: bool = False
    only: tuple[str, ...] = ()  # the sections of a page to show; none means all
