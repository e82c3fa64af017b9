"""Memory as a batch grows, and time as it gets more cores."""

import json
import os
import shutil
from pathlib import Path

from .measure import QTRI, SCRATCH, figure, run, table
from .workloads import random_matrix


def _on_cores(number, path):
    cores = ",".join(map(str, sorted(os.sched_getaffinity(0))[:number]))
    return run(shutil.which("taskset"), "-c", cores, QTRI, "analyze", path)


def report():
    rows, path = [], Path(SCRATCH.name, "batch.jsonl")
    for count in (1000, 10_000):
        lines = (json.dumps(random_matrix("GF(7)", 3, 2, seed)) + "\n" for seed in range(count))
        path.write_text("".join(lines))
        in_turns = [[_on_cores(n, path) for n in (1, 2)] for _ in range(3)]
        one, two = (sorted(runs)[1] for runs in zip(*in_turns, strict=True))
        if one.output != two.output or one.output.count(b'"exit": 0') != count:
            raise RuntimeError("a batch lost an input, or depends on the number of cores")
        times = map(figure, (one.seconds, two.seconds))
        rows.append(
            [f"{count:,}", *times, f"{one.seconds / two.seconds:.2f}", figure(two.megabytes)]
        )
    return table(
        ["Inputs", "Seconds, one core", "Two cores", "Speed-up", "MB, largest process"], rows
    )
