"""``qtri popov``."""

from ...operations.one_sided import popov
from ..options import COLUMNS, TRANSFORMS
from .command import Command


class PopovCommand(Command):
    details = (
        "The canonical form with the least row degrees that row operations reach. With "
        "--transforms, also a unimodular U with U P the form."
    )
    example = "echo '[x^2, x^3 + 1; x, x^2 + x]' | qtri popov --transforms"
    options = (TRANSFORMS, COLUMNS)
    operation = staticmethod(popov)
