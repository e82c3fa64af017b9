"""One input through one command. Jobs and outcomes pickle, so any process can run them."""

import json
from typing import Any, NamedTuple

from .. import advice, cores
from ..errors import InputError
from ..model.declarations import kind_of
from ..progress import announce
from ..reading import Overrides, parse_content
from ..writing import Style, document, render
from .commands.command import Command
from .inputs.gathering import Input, is_batch_line
from .outcomes import FAULT, Outcome, failure
from .outputs.streams import interject


class Job(NamedTuple):
    """A command, with how it reads each input and writes each output."""

    command: Command
    overrides: Overrides
    style: Style | None  # of the file to write, if any
    in_batch: bool
    cores: int = 1  # the most processes that may work on it
    advising: bool = False  # whether advice is given at once, and not among the notes


def run(job: Job, source: Input) -> Outcome:
    """Read, operate and write. Whatever goes wrong is in the outcome, and is not raised."""
    notes: list[str] = []
    label = source.label
    cores.allowed.set(job.cores)
    advice.speaker.set(interject if job.advising else None)
    try:
        announce("reading")
        value = parse_content(source.read())
        if is_batch_line(value):
            label = f"{value['input']}{source.suffix}"
            if value.get("output") is None:
                return _inherited(label, value)
            value = value["output"]
        record = job.command.read(value, job.overrides, notes.append)
        output = job.command.operate(record, source, job.overrides, notes)
        announce("writing")
        keys = json.dumps(document(output)).encode() if job.in_batch else None
        content = render(output, job.style, notes.append) if job.style else None
        outcome = Outcome(label, 0, content, keys)
        if failures := kind_of(output).failures(output):
            outcome = outcome._replace(status=1, error=failures)
        outcome = job.command.finish(outcome, output, job.style, notes)
    except Exception as error:
        status, message = failure(error)
        outcome = Outcome(label, status, error=message)
    return outcome._replace(notes=tuple(notes))


def _inherited(label: str, line: dict[str, Any]) -> Outcome:
    status = int(line["exit"]) if line["exit"] in (1, 2, 3, FAULT) else InputError.exit_status
    cause = str(line.get("error", "this line holds no output"))
    return Outcome(label, status, error=cause, inherited=True)
