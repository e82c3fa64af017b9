"""``qtri convert``."""

from ...model import Output, Record
from ...model.systems import System
from ...operations import checking
from ...reading import Overrides, read_subject
from ..inputs.gathering import Input
from .command import Command


class ConvertCommand(Command):
    details = "Computes nothing, and checks none of the file's claims."
    example = "echo '{{x, 1/2}, {0, x^2}}' | qtri convert --format pari"
    read = staticmethod(read_subject)

    def operate(
        self, record: Record | System, source: Input, how: Overrides, notes: list[str]
    ) -> Output:
        return checking.convert(record)  # it gives no answer, so none is noted as generic
