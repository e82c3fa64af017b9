"""From a command's arguments to its exit status."""

import os
import sys
from collections.abc import Callable, Mapping, Sequence
from contextlib import ExitStack, closing
from typing import Any

from ..errors import InputError
from ..reading import Overrides
from .delivery import Delivery
from .inputs import Inputs, count, gather
from .isolation import run_isolated
from .jobs import Input, Job, Outcome
from .protection import Guard
from .signals import unwinding
from .streams import Bar, destination, say
from .styles import choose_style
from .suites import with_answers, with_seeds

_REPORTING = ("check", "plan")  # their output cannot stand in for the file that it is about


def execute(
    command: str,
    paths: Sequence[str],
    settings: Mapping[str, Any],
    overrides: Overrides,
    delivery: Delivery,
    against: str | None,
) -> int:
    settings = dict(settings)
    seeds, answers = settings.pop("count", None), settings.pop("eigenvalues", None)
    arrays = [path for _, path, _ in overrides.files]
    others = [*filter(None, (against, answers)), *arrays]
    if not paths and (against is not None or not arrays):
        if sys.stdin.isatty():
            raise InputError(f"no input: name a file, or pipe one in. See qtri {command} --help")
        paths = ["-"]
    if [*paths, *others].count("-") > 1:
        raise InputError("standard input can be read only once; name a file")
    if delivery.output == "-":
        delivery = delivery._replace(output=None)
    if delivery.output and delivery.output_dir:
        raise InputError("give either --output or --output-dir")
    guard = Guard(paths, others)
    whole = command not in _REPORTING and seeds is None and overrides.expression is None
    guard.check(delivery, rewriting=whole)

    other = None if against is None else _single_input("--against", against)
    inputs, in_batch = gather(paths) if paths else (iter([Input(", ".join(arrays))]), False)
    graded_folder = answers is not None and os.path.isdir(answers)
    if graded_folder:
        inputs = with_answers(inputs, answers, by_name=in_batch)
    elif answers is not None:
        answer = _single_input("--eigenvalues", answers)
        inputs = (source and source._replace(answer=answer) for source in inputs)
    if seeds is not None:
        inputs = with_seeds(inputs, settings["seed"], seeds)
    in_batch |= graded_folder or seeds is not None or delivery.output_dir is not None
    style = choose_style(delivery, in_batch)
    job = Job(command, settings, overrides, style, in_batch, other, delivery.jobs or _cores())

    with ExitStack() as stack:
        record = _recorder(command, delivery.junit, stack)
        if not in_batch:
            outcome = _run_one(job, inputs, delivery)
            record(outcome)
            return _deliver(job, outcome, delivery)
        from .batches import Batch, run_batch

        batch = Batch(
            inputs, lambda: 0 if graded_folder else count(paths) * (seeds or 1), seeds or 1
        )
        return run_batch(job, batch, delivery, guard, record)


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _single_input(option: str, path: str) -> Input:
    inputs, in_batch = gather([path])
    source = next(filter(None, inputs))
    if in_batch or source.error:
        raise InputError(
            f"{option} {source.name}: {source.error or 'expected one file, found a batch'}"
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


def _run_one(job: Job, inputs: Inputs, delivery: Delivery) -> Outcome:
    source = next(filter(None, inputs))
    job = job._replace(advising=not delivery.quiet)
    bar = Bar(sys.stderr.isatty() and not delivery.quiet)
    if delivery.timeout is None and not bar.enabled and not delivery.junit:
        return run_isolated(job, source)
    from .pool import Pool

    pool = Pool(job, delivery.timeout, bar.update if bar.enabled else None)
    with unwinding(), bar, closing(pool.outcomes(iter([source]), bar.draw)) as outcomes:
        return next(outcomes)


def _deliver(job: Job, outcome: Outcome, delivery: Delivery) -> int:
    if outcome.output is not None and (delivery.output is not None or not delivery.quiet):
        with destination(delivery.output) as stream:
            stream.write(outcome.output)
    if not delivery.quiet:
        for note in (*outcome.notes, *_name_notes(job, outcome, delivery.output)):
            say(f"note: {note}")
    if outcome.output is None:
        say(f"{outcome.label}: {outcome.error}")
    elif outcome.error and not delivery.quiet and (delivery.output or not sys.stdout.isatty()):
        say(f"{outcome.label}: the check failed: {outcome.error}")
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
