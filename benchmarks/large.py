"""Finite-element models, beside the QZ algorithm with eigenvectors, which is what polyeig runs."""

import json
import time
from pathlib import Path

import scipy.linalg

from .catalog import LARGE, companion_pencil, label, source
from .measure import QTRI, SCRATCH, PastCapError, figure, table, target, typical

# The most that qtri should take: so many times QZ, plus so many seconds.
FLOORS = dict.fromkeys(["beam", "rail_371", "sandwich_beam_840"], (12, 1)) | {"spring_1000": (1, 0)}
USUAL_FLOOR, MAPS_FLOOR = (3, 1), 3


def _qz(model, arrays):
    pencil, times = companion_pencil(model, arrays), []
    while len(times) < 3 and sum(times) < 5:
        start = time.perf_counter()
        scipy.linalg.eig(*pencil)
        times.append(time.perf_counter() - start)
    return sorted(times)[len(times) // 2]


def _row(model, arguments, arrays):
    start = [label(model), len(arrays["I"]), model.grade]
    command = QTRI, "triangularize", *arguments, "--field", model.field
    try:
        ours = typical(*command, repeats=3)
    except PastCapError:
        return [*start, "cap", *["–"] * 4]
    if not json.loads(ours.output)["verification"]["ok"]:
        raise RuntimeError(f"{model.name} was not verified")
    qz, (factor, more), mapped = _qz(model, arrays), FLOORS.get(model.name, USUAL_FLOOR), "–"
    target(model.name, ours.seconds, factor * qz + more)
    if model.name == "cantilever_400":
        seconds = typical(*command, "--maps", "-o", Path(SCRATCH.name, "maps.mat")).seconds
        target(f"{model.name} --maps", seconds, MAPS_FLOOR * ours.seconds)
        mapped = figure(seconds)
    return [*start, *map(figure, (*ours[:2], qz, ours.seconds / qz)), mapped]


def report():
    rows = [_row(model, *found) for model in LARGE if (found := source(model))]
    return table(["Model", "Size", "Degree", "qtri", "MB", "QZ", "Ratio", "With `--maps`"], rows)
