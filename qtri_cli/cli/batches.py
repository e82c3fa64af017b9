"""Many inputs: one JSON line for each, in input order, and perhaps one file for each."""

import json
import os
import sys
from collections import Counter
from collections.abc import Callable
from contextlib import closing
from functools import cache

from ..errors import InputError, cause_of, counted
from ..writing import EXTENSIONS
from .inputs.gathering import Gathered
from .jobs import Job, run
from .options.delivery import Delivery
from .outcomes import Outcome
from .outputs.naming import FileNames
from .outputs.protection import Guard
from .outputs.streams import Bar, destination, say
from .processes.pool import WorkerPool
from .processes.signals import unwinding

_VERDICTS = {0: "ok", 1: "answered no", 2: "invalid", 3: "undecided", 70: "faulty"}
_MAX_REASONS = 10  # on standard error, for a log that does not show the lines


class OutputFolder:
    """Stores each output under its input's name, and the true data of a suite once."""

    def __init__(self, path: str, format: str, guard: Guard) -> None:
        self.path, self.format, self.guard = path, format, guard
        self.names = FileNames(format)
        self.data_file: str | None = None  # of the present suite
        guard.check_folder(path, EXTENSIONS[format][0])
        try:
            os.makedirs(path, exist_ok=True)
        except OSError as error:
            raise InputError(f"cannot make the folder {path}: {cause_of(error)}") from None

    def store(self, outcome: Outcome) -> dict[str, str]:
        """Write the outcome's files, and return the keys that name them in its line."""
        if outcome.output is None:
            return {}
        if outcome.true_data is not None and self.data_file is None:
            self.data_file = self._write(outcome.label, *outcome.true_data, true_data=True)
        files = {"file": self._write(outcome.label, self.format, outcome.output)}
        return files | ({"data_file": self.data_file} if self.data_file else {})

    def replace_true_data(self, outcome: Outcome) -> None:
        if self.data_file and outcome.true_data:
            with destination(self.data_file) as stream:
                stream.write(outcome.true_data[1])

    def _write(self, label: str, format: str, content: bytes, *, true_data: bool = False) -> str:
        stem = self.names.stem(label, content, true_data=true_data)
        path = os.path.join(self.path, stem + EXTENSIONS[format][0])
        self.guard.refuse("--output-dir", path)
        with destination(path) as stream:
            stream.write(content)
        return path


def run_batch(
    job: Job, batch: Gathered, delivery: Delivery, guard: Guard, record: Callable[[Outcome], None]
) -> int:
    """Run the job on every input, write a line for each, and return the highest exit status."""
    output, quiet = delivery.output, delivery.quiet
    if output is None and guard.reads(sys.stdout.fileno()):
        raise InputError("the output is redirected to one of the inputs; choose another file")
    rewritten = output is not None and guard.reads(output)
    folder = None
    if delivery.output_dir and job.style:
        folder = OutputFolder(delivery.output_dir, job.style.format, guard)
    bar, tally = Bar(sys.stderr.isatty() and not quiet), Counter[int]()
    length, reasons = cache(batch.length), list[str]()

    def tick() -> None:
        if bar.due:
            bar.update(job.command.name, tally.total(), length())
            bar.draw()
        stream.flush()

    with (
        unwinding(),
        destination(output) as stream,
        closing(WorkerPool(job, delivery.timeout).outcomes(batch.inputs, tick)) as outcomes,
        closing(bar),
    ):
        for index, outcome in enumerate(map(job.command.review, outcomes)):
            if rewritten and outcome.keys is None and not outcome.inherited:
                raise InputError(
                    f"{outcome.label}: {outcome.error}\n--output would replace this input by its "
                    f"error, so {output} is left as it was; choose another file"
                )
            if folder and index % batch.variants == 0:
                folder.data_file = None
            try:
                files = folder.store(outcome) if folder else {}
                if folder and (closing_input := job.command.closing_input()):
                    folder.replace_true_data(run(job._replace(cores=1), closing_input))
            except InputError as error:
                outcome, files = Outcome(outcome.label, error.exit_status, error=str(error)), {}
            tally[outcome.status] += 1
            if outcome.status and len(reasons) < _MAX_REASONS:
                reasons.append(outcome.reason)
            record(outcome)
            if not quiet or output:
                if stream.isatty():
                    bar.close()
                stream.write(_line(outcome, files))
    if not quiet:
        _sum_up(tally, reasons)
    for remark in job.command.remarks:
        say(f"note: {remark}")
    return max(tally, default=0)


def _sum_up(tally: Counter[int], reasons: list[str]) -> None:
    """Say why the first failed inputs failed, and how many inputs have each status."""
    for reason in reasons:
        say(reason)
    if more := tally.total() - tally[0] - len(reasons):
        say(f"and {more} more, whose reasons are in the JSON lines")
    verdicts = ", ".join(f"{tally[status]} {_VERDICTS[status]}" for status in sorted(tally))
    say(f"{counted(tally.total(), 'input')}: {verdicts}")


def _line(outcome: Outcome, files: dict[str, str]) -> bytes:
    keys: dict[str, object] = {"input": outcome.label, "exit": outcome.status}
    keys |= {"notes": outcome.notes} if outcome.notes else {}
    keys |= files
    if outcome.keys is None:
        return json.dumps(keys | {"error": outcome.error}).encode() + b"\n"
    return json.dumps(keys)[:-1].encode() + b', "output": ' + outcome.keys + b"}\n"
