"""``qtri analyze``."""

from ...operations.analyzing import analyze
from ..options import CONDITIONS, DECIDE_SIDES, DIGITS, TRANSFORMS, option
from .command import Command


class AnalyzeCommand(Command):
    details = (
        "Gives the rank, irreducibles, partial multiplicities, invariant polynomials, structure at "
        "infinity and minimal indices. With --transforms, also U and V that give the Smith form. "
        "A rational matrix gets its poles, zeros and McMillan degree."
    )
    example = "echo '[x, 1, 0; 0, x, 1]' | qtri analyze --field 'GF(7)'"
    options = (
        DIGITS,
        option("--vectors", "Add eigenvectors, Jordan chains and null bases."),
        CONDITIONS,
        TRANSFORMS,
        DECIDE_SIDES,
    )
    operation = staticmethod(analyze)
