"""One input through one command. Jobs and outcomes pickle, so any process can run them."""

import json
from collections.abc import Callable, Mapping
from functools import lru_cache
from typing import Any, NamedTuple

from .. import cores, operations
from ..errors import InputError, QtriError, printable
from ..model import Output, Record, Report
from ..progress import announce
from ..reading import Overrides, parse_content, read_record
from ..writing import Style, document, render

FAULT = QtriError.exit_status


class Input(NamedTuple):
    """Content already read, or the reason why there is none."""

    name: str
    content: bytes = b""
    error: str | None = None
    line: int | None = None  # of JSON Lines

    @property
    def label(self) -> str:
        return self.name if self.line is None else f"{self.name}:{self.line}"

    def parsed(self) -> Any:
        if self.error is not None:
            raise InputError(self.error)
        return parse_content(self.content)


class Job(NamedTuple):
    """What a command does to each of its inputs."""

    command: str
    settings: Mapping[str, Any]  # the keywords of the operation
    overrides: Overrides
    style: Style | None  # of the file to write, if any
    in_batch: bool
    against: Input | None = None
    cores: int = 1


class Outcome(NamedTuple):
    label: str
    status: int
    output: bytes | None = None  # the file to write
    keys: bytes | None = None  # the output as one line of JSON, for a batch
    error: str | None = None  # with an output: the claims that failed
    notes: tuple[str, ...] = ()


def run(job: Job, source: Input) -> Outcome:
    """Never raises: whatever goes wrong is in the outcome."""
    notes: list[str] = []
    label = source.label
    cores.allowed.set(job.cores)
    try:
        announce("reading")
        value = source.parsed()
        if is_batch_line(value):
            label = str(value["input"])
            if value.get("output") is None:
                status = (
                    value["exit"] if value["exit"] in (1, 2, 3, FAULT) else InputError.exit_status
                )
                return Outcome(
                    label, int(status), error=str(value.get("error", "this line holds no output"))
                )
            value = value["output"]
        record = read_record(value, job.overrides, notes.append)
        output = _operate(job, record, notes.append)
        announce("writing")
        content = render(output, job.style, notes.append) if job.style else None
        keys = json.dumps(document(output)).encode() if job.in_batch else None
    except QtriError as error:
        return Outcome(label, error.exit_status, error=str(error), notes=tuple(notes))
    except MemoryError:
        return Outcome(
            label, InputError.exit_status, error="the work is past the limit of the memory"
        )
    except Exception as error:
        return Outcome(
            label, FAULT, error=f"a fault in qtri; please report it with this input: {error!r}"
        )
    if isinstance(output, Report) and not output.ok:
        return Outcome(label, 1, content, keys, output.failures(), tuple(notes))
    return Outcome(label, 0, content, keys, notes=tuple(notes))


def is_batch_line(value: object) -> bool:
    return isinstance(value, dict) and {"input", "exit"} <= value.keys()


def _operate(job: Job, record: Record, note: Callable[[str], None]) -> Output:
    settings = dict(job.settings)
    if job.against is not None:
        settings["against"] = _other(job.against, job.overrides)
    if job.command != "convert" and (parameters := record.ring.field.parameters):
        note(f"the answer is the one for generic values of {', '.join(parameters)}")
    output: Output = getattr(operations, job.command)(record, note, **settings)
    return output


@lru_cache(maxsize=1)
def _other(source: Input, overrides: Overrides) -> Record:
    try:
        return read_record(source.parsed(), overrides, lambda _: None)
    except InputError as error:
        raise InputError(f"--against {printable(source.name)}: {error}") from None
