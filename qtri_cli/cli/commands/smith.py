"""``qtri smith``."""

from ...operations.forms import smith
from ..options import TRANSFORMS
from .command import Command


class SmithCommand(Command):
    details = (
        "With --transforms, also unimodular U and V with U P V the Smith form. "
        "A rational matrix gets its Smith-McMillan form."
    )
    example = "echo '[x, 1; 0, x]' | qtri smith --transforms"
    options = (TRANSFORMS,)
    operation = staticmethod(smith)
