"""From a command's arguments to its exit status."""

import os
import signal
import sys
from collections.abc import Callable, Mapping, Sequence
from contextlib import ExitStack, closing
from typing import Any

from ..errors import InputError, excerpt
from ..reading import Overrides
from ..writing import BINARY_FORMATS, EXTENSIONS, Style
from .delivery import Delivery
from .inputs import gather
from .jobs import Input, Job, Outcome, run
from .streams import Bar, destination, say


def execute(
    command: str,
    paths: Sequence[str],
    settings: Mapping[str, Any],
    overrides: Overrides,
    delivery: Delivery,
    against: str | None,
) -> int:
    if not paths and sys.stdin is not None and sys.stdin.isatty():
        raise InputError(f"no input: name a file, or pipe one in. See qtri {command} --help")
    paths = list(paths) or ["-"]
    if delivery.output == "-":
        delivery = delivery._replace(output=None)
    if delivery.output and delivery.output_dir:
        raise InputError("give either --output or --output-dir")
    _protect_inputs(command, [*paths, *([against] if against else [])], delivery)
    other = None if against is None else _single_input(against, paths)
    inputs, in_batch = gather(paths)
    in_batch |= delivery.output_dir is not None
    job = Job(command, settings, overrides, _style(delivery, in_batch), in_batch, other)
    with ExitStack() as stack:
        record = _recorder(command, delivery.junit, stack)
        if not in_batch:
            outcome = _run_one(job, next(inputs), delivery)
            record(outcome)
            return _deliver(outcome, delivery)
        from .batches import run_batch
        from .workers import Pool

        pool = Pool(job, delivery.jobs or _cores(), delivery.timeout)
        return run_batch(
            job,
            inputs,
            paths,
            pool=pool,
            output=delivery.output,
            folder=delivery.output_dir,
            quiet=delivery.quiet,
            record=record,
        )


def _protect_inputs(command: str, paths: Sequence[str], delivery: Delivery) -> None:
    """A report cannot stand in for the file that it is about."""
    for report in filter(
        None, [delivery.junit, delivery.output if command in ("check", "plan") else None]
    ):
        if os.path.isfile(report) and os.path.realpath(report) in map(os.path.realpath, paths):
            raise InputError(f"the report would replace the input {report}; choose another file")


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _single_input(path: str, others: Sequence[str]) -> Input:
    if path == "-" and "-" in others:
        raise InputError("standard input can be read only once; name a file")
    inputs, in_batch = gather([path])
    source = next(inputs)
    if in_batch or source.error:
        raise InputError(
            f"--against {source.name}: {source.error or 'expected one file, found a batch'}"
        )
    return source


def _recorder(command: str, path: str | None, stack: ExitStack) -> Callable[[Outcome], None]:
    """Return what to call with each outcome; the JUnit file is written if the run completes."""
    if path is None:
        return lambda outcome: None
    from .junit import JUnit

    report, stream = JUnit(command), stack.enter_context(destination(path))
    stack.callback(report.write, stream)
    return report.add


def _style(delivery: Delivery, in_batch: bool) -> Style | None:
    name, output = delivery.format, delivery.output
    extension = os.path.splitext(output or "")[1].lower()
    implied = next((n for n, known in EXTENSIONS.items() if extension in known), None)
    if in_batch and delivery.output_dir is None:
        if (name or implied) not in (None, "json") or delivery.standalone or delivery.only:
            raise InputError(
                "a batch prints JSON lines; for files in another format use --output-dir"
            )
        return None
    name = name or implied
    if name is None and extension:
        raise InputError(
            f"cannot tell a format from the extension {excerpt(extension)}; add --format"
        )
    terminal = output is None and not in_batch and sys.stdout.isatty()
    name = name or ("latex" if delivery.standalone else "table" if terminal else "json")
    if delivery.standalone and name != "latex":
        raise InputError("--standalone goes with --format latex")
    if delivery.only and name not in ("table", "latex"):
        raise InputError(f"--only goes with --format table or --format latex, not with {name}")
    if terminal and name in BINARY_FORMATS:
        raise InputError(f"{name} is a binary format; add -o FILE.{name}")
    colour = terminal and not os.environ.get("NO_COLOR") and os.environ.get("TERM") != "dumb"
    width = _columns() if terminal or "COLUMNS" in os.environ else 80
    return Style(name, delivery.standalone, width, colour, delivery.only)


def _columns() -> int:
    from shutil import get_terminal_size  # it loads two compression libraries

    return max(get_terminal_size().columns, 40)


def _run_one(job: Job, source: Input, delivery: Delivery) -> Outcome:
    bar = Bar(sys.stderr.isatty() and not delivery.quiet)
    job = job._replace(cores=delivery.jobs or _cores())
    if delivery.timeout is not None or bar.enabled or delivery.junit:
        from .workers import Pool

        pool = Pool(job, 1, delivery.timeout, bar.update if bar.enabled else None)
        try:
            with closing(pool.outcomes(iter([source]), bar.draw)) as outcomes:
                return next(outcomes)
        finally:
            bar.clear()
    # Python's handlers would wait for FLINT to return, and there is nothing to clean up yet.
    handlers = {
        number: signal.signal(number, signal.SIG_DFL) for number in (signal.SIGINT, signal.SIGTERM)
    }
    try:
        return run(job, source)
    finally:
        for number, handler in handlers.items():
            signal.signal(number, handler)


def _deliver(outcome: Outcome, delivery: Delivery) -> int:
    if outcome.output is None:
        say(f"{outcome.label}: {outcome.error}")
        return outcome.status
    if delivery.output is not None or not delivery.quiet:
        with destination(delivery.output) as stream:
            stream.write(outcome.output)
    if not delivery.quiet:
        for note in outcome.notes:
            say(f"note: {note}")
        if outcome.error and (delivery.output or not sys.stdout.isatty()):
            say(f"{outcome.label}: the check failed: {outcome.error}")
    return outcome.status
