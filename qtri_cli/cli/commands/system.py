"""``qtri system``."""

from functools import partial

from ...operations.systems import system
from ...reading import read_subject
from ..options import DECIDE_SIDES, DIGITS, option
from .command import Command


class SystemCommand(Command):
    details = (
        "Reads the arrays A and any of B, C, D and E of E x' = A x + B u, y = C x + D u, or a "
        "transfer matrix. Tells its stability, hidden modes, poles, zeros and indices."
    )
    example = "echo 'A = [0 1; -2 -3]; B = [0; 1]; C = [1 1]' | qtri system"
    options = (
        option("--discrete", "Judge stability by the unit circle."),
        option("--minimal", "Write a minimal realization, as named arrays."),
        option("--transfer", "Write the transfer matrix."),
        DIGITS,
        DECIDE_SIDES,
    )
    operation = staticmethod(system)
    read = staticmethod(partial(read_subject, asked=True))
    may_replace_input = False
