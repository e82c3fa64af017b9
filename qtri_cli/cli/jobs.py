"""One input through one command. Jobs and outcomes pickle, so any process can run them."""

import json
from collections.abc import Callable, Mapping
from functools import lru_cache
from typing import Any, NamedTuple

from .. import advice, cores, operations
from ..errors import InputError, QtriError, printable
from ..fields import lies_in_complex_numbers
from ..model import Output, Record, Report
from ..progress import announce
from ..reading import Overrides, parse_content, read_record
from ..writing import Style, document, render
from .streams import interject

FAULT = QtriError.exit_status
OUT_OF_MEMORY = "the work is past the limit of the memory"


class Input(NamedTuple):
    """Content already read, or the reason why there is none."""

    name: str
    content: bytes = b""
    error: str | None = None
    line: int | None = None  # of JSON Lines
    seed: int | None = None  # of one matrix in a suite
    answer: "Input | None" = None  # a solver's eigenvalues
    paired: bool = False  # whether that answer is one of several

    @property
    def label(self) -> str:
        return self.labelled(self.name if self.line is None else f"{self.name}:{self.line}")

    def labelled(self, origin: str) -> str:
        if self.answer is not None and self.paired:
            return f"{origin} with {self.answer.name}"
        return origin if self.seed is None else f"{origin} seed {self.seed}"

    @property
    def size(self) -> int:
        return len(self.content) + (self.answer.size if self.answer else 0)

    def read(self) -> bytes:
        if self.error is not None:
            raise InputError(self.error)
        return self.content


class Job(NamedTuple):
    """What a command does to each of its inputs."""

    command: str
    settings: Mapping[str, Any]  # the keywords of the operation
    overrides: Overrides
    style: Style | None  # of the file to write, if any
    in_batch: bool
    against: Input | None = None
    cores: int = 1  # the most processes that may work on it
    advising: bool = False  # whether advice is given at once, and not among the notes


class Outcome(NamedTuple):
    label: str
    status: int
    output: bytes | None = None  # the file to write
    keys: bytes | None = None  # the output as one line of JSON, for a batch
    error: str | None = None  # with an output: the claims that failed
    notes: tuple[str, ...] = ()
    inherited: bool = False  # the input was a batch's line that held this error
    true_data: tuple[str, bytes] | None = None  # in a suite: a format, and the data in it
    digest: bytes | None = None  # in a suite: of the entries


def run(job: Job, source: Input) -> Outcome:
    """Never raises: whatever goes wrong is in the outcome."""
    notes: list[str] = []
    label = source.label
    cores.allowed.set(job.cores)
    advice.speaker.set(interject if job.advising else None)
    try:
        announce("reading")
        value = parse_content(source.read())
        if is_batch_line(value):
            label = source.labelled(str(value["input"]))
            if value.get("output") is None:
                return _inherited(label, value)
            value = value["output"]
        record = read_record(value, job.overrides, notes.append)
        output = _operate(job, source, record, notes)
        announce("writing")
        outcome = _written(job, source, output, notes.append)
    except QtriError as error:
        outcome = Outcome(label, error.exit_status, error=str(error))
    except MemoryError:
        outcome = Outcome(label, InputError.exit_status, error=OUT_OF_MEMORY)
    except Exception as error:
        outcome = Outcome(label, FAULT, error=fault(error))
    return outcome._replace(label=label, notes=tuple(notes))


def fault(error: Exception) -> str:
    return f"a fault in qtri; please report it with this input: {error!r}"


def is_batch_line(value: object) -> bool:
    return isinstance(value, dict) and {"input", "exit"} <= value.keys()


def _inherited(label: str, line: dict[str, Any]) -> Outcome:
    status = int(line["exit"]) if line["exit"] in (1, 2, 3, FAULT) else InputError.exit_status
    cause = str(line.get("error", "this line holds no output"))
    return Outcome(label, status, error=cause, inherited=True)


def _operate(job: Job, source: Input, record: Record, notes: list[str]) -> Output:
    settings = dict(job.settings)
    if source.seed is not None:
        settings["seed"] = source.seed
    if source.answer is not None:
        settings["eigenvalues"] = _eigenvalues(source.answer)
    if job.against is not None:
        settings["against"], its_notes = _other(job.against, job.overrides)
        name = printable(job.against.name)
        notes += [f"--against {name}: {note}" for note in its_notes if note not in notes]
    if job.command != "convert" and (parameters := record.ring.field.parameters):
        notes.append(f"the answer is the one for generic values of {', '.join(parameters)}")
    output: Output = getattr(operations, job.command)(record, notes.append, **settings)
    return output


def _written(job: Job, source: Input, output: Output, note: Callable[[str], None]) -> Outcome:
    keys = document(output) if job.in_batch else None
    outcome = Outcome(
        source.label,
        0,
        output=render(output, job.style, note) if job.style else None,
        keys=json.dumps(keys).encode() if keys else None,
    )
    if isinstance(output, Report) and not output.ok:
        return outcome._replace(status=1, error=output.failures())
    if job.command != "scramble" or not isinstance(output, Record):
        return outcome
    format = job.style and job.style.format
    if format == "csv":
        note("csv holds the spectral data alone; for the matrix choose json, mat or npz")
    if source.seed is None or keys is None:
        if format in ("mat", "npz") and not lies_in_complex_numbers(output.ring.field):
            note(f"over this field {format} holds the matrix alone; qtri analyze gives its data")
        return outcome
    from hashlib import sha256

    return outcome._replace(
        digest=sha256(json.dumps(keys["entries"]).encode()).digest(),
        true_data=_true_data(output, job.style, note) if job.style else None,
    )


def _true_data(matrix: Record, style: Style, note: Callable[[str], None]) -> tuple[str, bytes]:
    data = Record(data=matrix.data, heading=matrix.heading)
    try:
        return style.format, render(data, style._replace(only=()), lambda _: None)
    except InputError:  # arrays hold only eigenvalues that are complex numbers
        note(f"the true data is in JSON, since the format {style.format} cannot hold it")
        return "json", render(data, Style("json"), note)


@lru_cache(maxsize=1)
def _other(source: Input, overrides: Overrides) -> tuple[Record, list[str]]:
    notes: list[str] = []
    try:
        return read_record(parse_content(source.read()), overrides, notes.append), notes
    except InputError as error:
        raise InputError(f"--against {printable(source.name)}: {error}") from None


@lru_cache(maxsize=1)
def _eigenvalues(source: Input) -> object:
    from ..reading.formats.eigenvalues import read_eigenvalues

    try:
        return read_eigenvalues(source.read())
    except InputError as error:
        raise InputError(f"--eigenvalues {printable(source.name)}: {error}") from None
