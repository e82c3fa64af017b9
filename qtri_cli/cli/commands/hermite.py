"""``qtri hermite``."""

from ...operations.one_sided import hermite
from ..options import COLUMNS, TRANSFORMS
from .command import Command


class HermiteCommand(Command):
    details = (
        "The echelon form under row operations: the first nonzero entry of each row is monic, and "
        "has a higher degree than those above it. With --transforms, also a unimodular U with U P "
        "the form."
    )
    example = "echo '[x^2, x^3 + 1; x, x^2 + x]' | qtri hermite --transforms"
    options = (TRANSFORMS, COLUMNS)
    operation = staticmethod(hermite)
