"""What a command declares, and the steps that it may do in its own way."""

from collections.abc import Callable, Sequence
from typing import Any

import click

from ...model import Output, Record
from ...model.systems import System
from ...operations.admitting import perform
from ...reading import Overrides, read_record
from ...writing import Style
from ..inputs.gathering import Gathered, Input
from ..outcomes import Outcome


class Command:
    """One call of a command. It is copied to the workers, which run ``operate`` and ``finish``."""

    name: str  # set from the table
    details: str  # for --help, like the example
    example: str
    options: Sequence[click.Option] = ()  # their values are the keywords of the operation
    operation: Callable[..., Output]
    read: Callable[..., Record | System] = staticmethod(read_record)  # from a parsed input
    may_replace_input = True  # whether the output can stand in for a lone input file
    other_files: Sequence[str] = ()  # those that its own options read
    needs_input = False  # even if --with gives arrays
    remarks: Sequence[str] = ()  # notes on a whole batch
    # For one who asks a batch for a table, and so may have meant no batch.
    batch_advice = "If the files are the matrices of one model, name each with --with NAME=FILE"

    def __init__(self, **settings: Any) -> None:
        self.settings = settings

    def gather(self, read: Callable[[], Gathered]) -> Gathered:
        """Return the inputs to work on, from those of the command line that ``read`` returns."""
        return read()

    def operate(self, record: Any, source: Input, how: Overrides, notes: list[str]) -> Output:
        """Return the operation's output for one input, and add to its notes.

        The record is what ``read`` returned.
        """
        if parameters := record.ring.field.parameters:
            notes.append(f"the answer is the one for generic values of {', '.join(parameters)}")
        return perform(self.operation, record, notes.append, **{**self.settings, **source.settings})

    def finish(
        self, outcome: Outcome, output: Output, style: Style | None, notes: list[str]
    ) -> Outcome:
        """Return the outcome of one input, with whatever the command adds to it."""
        return outcome

    def review(self, outcome: Outcome) -> Outcome:
        """Return the outcome to report. Those of a batch come here in order, in one process."""
        return outcome

    def closing_input(self) -> Input | None:
        """Return an input whose true data replaces that of the suite just reviewed, if any."""
        return None
