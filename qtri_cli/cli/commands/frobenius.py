"""``qtri frobenius``."""

from ...operations.forms import frobenius
from ..options import MAPS
from .command import Command


class FrobeniusCommand(Command):
    details = (
        "The rational canonical form: a companion block for each invariant polynomial of xI - A, "
        "the largest first. It is exact over every field. With --maps, also the change of basis."
    )
    example = "echo '[2 1 0; 0 2 0; 0 0 2]' | qtri frobenius --maps"
    options = (MAPS,)
    operation = staticmethod(frobenius)
