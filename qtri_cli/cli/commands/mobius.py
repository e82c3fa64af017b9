"""``qtri mobius``."""

from functools import partial

import click

from ...operations.transforming import mobius
from ...reading import read_scalars
from ..options import option
from .command import Command


class MobiusCommand(Command):
    details = (
        "A matrix P of grade g becomes (cx+d)^g P((ax+b)/(cx+d)), and spectral data becomes "
        "that matrix's."
    )
    example = "echo '[x^2, 1; 0, x - 2]' | qtri mobius --by 1,2,0,1"
    options = (
        option("--by a,b,c,d", "Four elements of the field, with ad - bc nonzero."),
        option("--reverse", "The same as --by 0,1,1,0."),
    )
    operation = staticmethod(mobius)

    def __init__(self, by: str | None, reverse: bool) -> None:
        if (by is None) != reverse:
            raise click.UsageError("give either --by a,b,c,d or --reverse")
        values = ("0,1,1,0" if by is None else by).split(",")
        super().__init__(read_by=partial(read_scalars, values, "--by"))
