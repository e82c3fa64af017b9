"""From a command's arguments to its exit status."""

import gc
import os
import sys
from collections.abc import Callable, Sequence
from contextlib import ExitStack, closing
from importlib import import_module
from typing import Any

import click

from ..errors import InputError
from ..reading import Overrides
from .commands.command import Command
from .inputs.gathering import Gathered, Input, Inputs, expanded, gather
from .jobs import Job
from .options.delivery import DELIVERY, Delivery, choose_style
from .options.overrides import READING, take_overrides
from .outcomes import Outcome
from .outputs.protection import Guard
from .outputs.streams import Bar, destination, say
from .processes.alone import run_alone
from .processes.signals import unwinding


def click_command(name: str, summary: str) -> click.Command:
    """Import a command of the table, and give it the options that all commands have."""
    kind = getattr(import_module(f".commands.{name}", __package__), f"{name.title()}Command")
    gc.freeze()  # no later collection need walk the modules
    gc.enable()

    def callback(files: tuple[str, ...], **values: Any) -> int:
        overrides = take_overrides(values)
        delivery = Delivery(**{key: values.pop(key) for key in Delivery._fields if key in values})
        command = kind(**values)
        command.name = name
        return _execute(command, expanded(files), overrides, delivery)

    files = click.Argument(["files"], nargs=-1, type=click.Path(allow_dash=True, readable=False))
    text = f"{summary}\n\n{kind.details}\n\n\b\nExample:\n  {kind.example}"
    parameters = [files, *kind.options, *READING, *DELIVERY]
    return click.Command(name, callback=callback, params=parameters, help=text)


def _execute(
    command: Command, paths: Sequence[str], overrides: Overrides, delivery: Delivery
) -> int:
    arrays = [path for _, path, _ in overrides.files]
    others = [*command.other_files, *arrays]
    if not paths and (command.needs_input or not arrays):
        if sys.stdin.isatty():
            cure = f"name a file, or pipe one in. See qtri {command.name} --help"
            raise InputError(f"no input: {cure}")
        paths = ["-"]
    if [*paths, *others].count("-") > 1:
        raise InputError("standard input can be read only once; name a file")
    if delivery.output == "-":
        delivery = delivery._replace(output=None)
    if delivery.output and delivery.output_dir:
        raise InputError("give either --output or --output-dir")
    guard = Guard(paths, others)
    guard.check(delivery, rewriting=command.may_replace_input and overrides.expression is None)

    arrays_alone = Gathered(iter([Input(", ".join(arrays))]))
    given = command.gather(lambda: gather(paths) if paths else arrays_alone)
    in_batch = given.is_batch or delivery.output_dir is not None
    style = choose_style(delivery, in_batch, command.batch_advice)
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    job = Job(command, overrides, style, in_batch, delivery.jobs or cores or 1)
    with ExitStack() as stack:
        record = _recorder(command.name, delivery.junit, stack)
        if in_batch:
            from .batches import run_batch

            return run_batch(job, given, delivery, guard, record)
        outcome = _run_one(job, given.inputs, delivery)
        record(outcome)
        return _deliver(job, outcome, delivery)


def _recorder(command: str, path: str | None, stack: ExitStack) -> Callable[[Outcome], None]:
    """Return a function that adds an outcome to the JUnit file, written as the stack closes."""
    if path is None:
        return lambda outcome: None
    from .outputs.junit import JUnit

    report, stream = JUnit(command), stack.enter_context(destination(path))
    stack.callback(report.write, stream)
    return report.add


def _run_one(job: Job, inputs: Inputs, delivery: Delivery) -> Outcome:
    source, *_ = filter(None, inputs)  # their end closes the file, or Windows could not replace it
    job = job._replace(advising=not delivery.quiet)
    bar = Bar(sys.stderr.isatty() and not delivery.quiet)
    if delivery.timeout is None and not bar.enabled and not delivery.junit:
        return run_alone(job, source)
    from .processes.pool import WorkerPool

    pool = WorkerPool(job, delivery.timeout, bar.update if bar.enabled else None)
    with unwinding(), closing(bar), closing(pool.outcomes(iter([source]), bar.draw)) as one:
        return next(one)


def _deliver(job: Job, outcome: Outcome, delivery: Delivery) -> int:
    if outcome.output is not None and (delivery.output is not None or not delivery.quiet):
        with destination(delivery.output) as stream:
            stream.write(outcome.output)
    if not delivery.quiet:
        for note in (*outcome.notes, *_name_notes(job, outcome, delivery.output)):
            say(f"note: {note}")
    unseen = not delivery.quiet and (delivery.output or not sys.stdout.isatty())
    if outcome.output is None or (outcome.error and unseen):
        say(outcome.reason)
    return outcome.status


def _name_notes(job: Job, outcome: Outcome, path: str | None) -> list[str]:
    """Warn of a script that was given a name under which it cannot be used."""
    stem, extension = os.path.splitext(os.path.basename(path or ""))
    if extension not in (".m", ".py") or job.style is None or outcome.output is None:
        return []
    from ..writing.scripts.filenames import runnable_stem

    better = runnable_stem(stem, job.style.format, outcome.output)
    trouble = "cannot be called by this name, or hides a function or module"
    return [] if better == stem else [f"{path} {trouble}; {better}{extension} would do"]
