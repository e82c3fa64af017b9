"""Workloads beside an easier neighbour or a yardstick. Only verdicts are printed: no table."""

import json
import re
import sys
import time
from functools import partial
from math import inf
from random import Random

from flint import nmod_mat

import qtri_cli
from qtri_cli.analysis import spectral_data
from qtri_cli.operations.building import Building, build

from . import speed
from .catalog import exact_coefficients, label, named, source
from .measure import QTRI, ROOT, PastCapError, Run, run, saved, settings, target, typical
from .models import peer
from .scale import REALIZED
from .workloads import (
    random_matrix,
    rectangular_matrix,
    repeated_data,
    repeated_matrix,
    singular_data,
    triangular_matrix,
)

SPELLINGS = {
    "3*x**2": lambda entry: entry.replace("^", "**"),
    "3 x^2": lambda entry: entry.replace("*", " "),
    "(3)*x^2": lambda entry: re.sub(r"(\d+)\*", r"(\1)*", entry),
}


def _run(*arguments):
    """Return the measurement, or None past the cap. A dictionary stands for a file."""
    try:
        return typical(
            QTRI, *(saved(a) if isinstance(a, dict) else a for a in arguments), repeats=3
        )
    except PastCapError:
        return None


def _analysis():
    model = named("rdb200")
    arguments, arrays = source(model)
    flint = peer("charpoly", saved(exact_coefficients(model, arrays)), settings.cap)
    ours = _run("analyze", *arguments, "--field", "QQ")
    yardstick = "FLINT's characteristic polynomial and its factors"
    yield f"`analyze`, {label(model)}, QQ", ours, yardstick, flint and flint["seconds"], 10
    for shape in ((18, 20), (38, 40)):
        matrix = partial(rectangular_matrix, "QQ", shape, 3)
        what = f"`analyze`, QQ, random {shape[0]} × {shape[1]}, degree 3"
        modular = _run("analyze", matrix, "--field", "GF(2^61-1)")
        yield what, _run("analyze", matrix), "over GF(2^61-1)", modular, 5
    shuffled, plain = (_run("analyze", triangular_matrix(120, 2, mix)) for mix in (True, False))
    yield "`analyze`, QQ, shuffled triangular, size 120, degree 2", shuffled, "unshuffled", plain, 3


def _spelled(spell, seed):
    matrix = random_matrix("GF(65521)", 50, 10, seed)
    return matrix | {"entries": [list(map(spell, row)) for row in matrix["entries"]]}


def _triangularization():
    fields = "QQ(sqrt(2))", "QQ"
    ours, plain = (_run("triangularize", partial(random_matrix, f, 60, 2)) for f in fields)
    yield "`triangularize`, QQ(sqrt(2)), random, size 60, degree 2", ours, "over QQ", plain, 10
    plain = _run("triangularize", partial(_spelled, str))
    for sample, spell in SPELLINGS.items():
        what = f"`triangularize`, GF(65521), size 50, degree 10, spelled `{sample}`"
        yield what, _run("triangularize", partial(_spelled, spell)), "`3*x^2`", plain, 1.5
    matrix = repeated_matrix("QQ", 40, 5)
    if ours := _run("triangularize", matrix):
        pari = speed.peer_seconds("matfrobenius", matrix, json.loads(ours.output))
        what = "`triangularize`, QQ, repeated, size 40, degree 5"
        yield what, ours, "PARI `matfrobenius`", pari, 1 / 30


def _extras():
    model = named("cd_player")
    for what, arguments in [
        ("QQ, random, size 20, degree 5", [partial(random_matrix, "QQ", 20, 5)]),
        ("GF(65521), random, size 40, degree 5", [partial(random_matrix, "GF(65521)", 40, 5)]),
        (f"{label(model)}, RR", [*source(model)[0], "--field", "RR"]),
    ]:
        ours, plain = (_run("triangularize", *arguments, *more) for more in (["--maps"], []))
        yield f"`triangularize --maps`, {what}", ours, "without `--maps`", plain, 5
    for field in ("GF(65521)", "QQ"):
        ours = _run("realize", "--singular", singular_data(field, 200, 10))
        plain = _run("realize", repeated_data(field, 200, 10))
        what = f"`realize --singular`, {field}, rank 200, grade 10"
        yield what, ours, "regular data of size 200", plain, 10


def _characteristic_polynomial(order=1000, prime=65521):
    random = Random(0)
    matrix = nmod_mat(order, order, [random.randrange(prime) for _ in range(order**2)], prime)
    start = time.perf_counter()
    matrix.charpoly()
    return time.perf_counter() - start


def _overheads():
    dense = _run("triangularize", partial(random_matrix, "GF(65521)", 100, 10))
    flint = sorted(_characteristic_polynomial() for _ in range(3))[1]
    what = "`triangularize`, GF(65521), size 100, degree 10"
    yield what, dense, "FLINT's characteristic polynomial of order 1,000", flint, 4
    for field, size, grade, steep in REALIZED:
        data = repeated_data(field, size, grade, steep=steep)
        what = f"`realize`, {field}, size {size:,}, grade {grade}" + ", steep" * steep
        yield what, _run("realize", data), "`--no-verify`", _run("realize", "--no-verify", data), 5


def _building(seeds=200):
    """Yield the seed on which building costs the most beside analyzing, in CPU time."""
    pairs = []
    for seed in range(seeds):
        matrix = qtri_cli.load(random_matrix("GF(65521)", 50, 10, seed))._output.matrix
        start = time.process_time()
        data = spectral_data(matrix)
        middle = time.process_time()
        build(data, Building())
        pairs.append((time.process_time() - middle, middle - start))
    ours, analyzing = max(pairs, key=lambda pair: pair[0] / pair[1])
    what = f"building, GF(65521), size 50, degree 10, the worst of {seeds} seeds"
    yield what, Run(ours, 0, b""), "analyzing", analyzing, 1


def _start_up():
    for sample in [ROOT / "samples/jordan.toml", *sorted(ROOT.glob("samples/paper-*.toml"))]:
        commands = [(QTRI, "realize", sample), (sys.executable, "-c", "import flint, click")]
        in_turns = [[run(*command) for command in commands] for _ in range(31)]
        ours, python = (sorted(runs)[15] for runs in zip(*in_turns, strict=True))
        yield f"`realize samples/{sample.name}`", ours, "importing flint and click", python, 2


def report():
    for part in (_analysis, _triangularization, _extras, _overheads, _building, _start_up):
        for what, ours, yardstick, theirs, limit in part():
            seconds = getattr(theirs, "seconds", theirs) or settings.cap
            target(f"{what}, beside {yardstick}", ours.seconds if ours else inf, limit * seconds)
