"""``qtri basis``."""

import click

from ...model.parts import SPACES
from ...operations.one_sided import basis
from ..options import option
from .command import Command


class BasisCommand(Command):
    details = (
        "Polynomial vectors of the least degrees that span the space over the rational functions. "
        "For a convolutional code, rows gives a minimal encoder, and right-null a parity check. "
        "It also says whether the input is basic, reduced, or catastrophic."
    )
    example = "echo '[1 + D^2, 1 + D^3]' | qtri basis --field 'GF(2)'"
    options = (
        option("--of", "The space to span.", type=click.Choice(list(SPACES)), default="rows"),
    )
    operation = staticmethod(basis)
