"""``qtri jordan``."""

from ...operations.forms import jordan
from ..options import DECIDE_SIDES, DIGITS, MAPS, option
from .command import Command


class JordanCommand(Command):
    details = (
        "A constant matrix A is read as xI - A. A regular pencil gets its Weierstrass form, and a "
        "singular one its Kronecker form. With --maps, also the constant change of basis."
    )
    example = "echo '[3 1; -1 1]' | qtri jordan --maps"
    options = (
        DIGITS,
        MAPS,
        DECIDE_SIDES,
        option("--singular", "Always implied.", expose_value=False, hidden=True),
    )
    operation = staticmethod(jordan)
