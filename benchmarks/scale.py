"""Time and peak memory of whole commands, as size and grade grow and over each kind of field."""

import sys
import time
from functools import partial
from random import Random

from flint import nmod_mat

from .measure import QTRI, ROOT, PastCapError, figure, run, saved, table, typical
from .workloads import (
    MATRICES,
    damped_chain,
    rectangular_matrix,
    repeated_data,
    singular_data,
    triangular_matrix,
)

GROWTH = [
    *(("GF(65521)", "random", *shape) for shape in [(10, 10), (100, 10), (10, 100), (2, 1000)]),
    *(("GF(65521)", "repeated", *shape) for shape in [(10, 10), (100, 10), (10, 100)]),
    *(("QQ", "random", *shape) for shape in [(10, 5), (100, 5), (10, 50)]),
    *(("QQ", "repeated", *shape) for shape in [(10, 5), (100, 5), (10, 50)]),
    *(("GF(2)", "random", *shape) for shape in [(10, 10), (100, 10), (10, 100)]),
    *(("GF(2^8)", "random", *shape) for shape in [(10, 3), (100, 3), (10, 30)]),
    *(("QQ(sqrt(2))", "random", *shape) for shape in [(6, 2), (60, 2), (6, 20)]),
    *(("RR", "random", *shape) for shape in [(10, 2), (100, 2), (10, 20)]),
]
REALIZED = [
    ("GF(65521)", 500, 10, False),
    ("QQ", 500, 10, False),
    ("QQ", 5000, 10, False),
    ("QQ", 50, 100, False),
    ("GF(65521)", 500, 10, True),
    ("QQ", 200, 10, True),
]


def _cells(*command):
    try:
        measured = typical(QTRI, *command, repeats=3)
    except PastCapError:
        return ["cap", "–"]
    print(command, measured[:2], file=sys.stderr)
    return [figure(measured.seconds), figure(measured.megabytes)]


def growth():
    rows = []
    for field, kind, size, grade in GROWTH:
        make = partial(MATRICES[kind], field, size, grade)
        rows.append([f"{field}, {kind}", size, grade, *_cells("triangularize", make)])
    for field, size in [("RR", 30), ("RR", 300), ("CC", 30), ("CC", 300)]:
        path = saved(damped_chain(size, field))
        rows.append([f"{field}, damped chain", size, 2, *_cells("triangularize", path)])
    for field, size, grade in [("GF(65521)", 10, 5), ("QQ", 7, 3)]:
        make = partial(MATRICES["random"], field, size, grade)
        cells = _cells("triangularize", "--transforms", make)
        rows.append([f"{field}, random, `--transforms`", size, grade, *cells])
    for size in (30, 300):
        cells = _cells("triangularize", saved(triangular_matrix(size, 2, shuffled=True)))
        rows.append(["QQ, shuffled triangular", size, 2, *cells])
    for size in (20, 200):
        cells = _cells("analyze", partial(rectangular_matrix, "QQ", (size - 2, size), 3))
        rows.append(["QQ, random, `analyze`", f"{size - 2} × {size}", 3, *cells])
    for size in (500, 5000):
        cells = _cells("analyze", saved({"entries": [["x"] * size]}))
        rows.append(["QQ, a row of x, `analyze`", f"1 × {size}", 1, *cells])
    for rank in (200, 2000):
        cells = _cells("realize", "--singular", saved(singular_data("QQ", rank, 10)))
        rows.append(["QQ, singular data, `realize --singular`", f"rank {rank}", 10, *cells])
    return table(["`qtri triangularize`, unless named", "Size", "Degree", "Seconds", "MB"], rows)


def _characteristic_polynomial(order=1000, prime=65521):
    random = Random(0)
    matrix = nmod_mat(order, order, [random.randrange(prime) for _ in range(order**2)], prime)
    start = time.perf_counter()
    matrix.charpoly()
    return time.perf_counter() - start


def _row(what, ours, yardstick, seconds, limit):
    ratio = ours.seconds / seconds
    verdict = f"{limit}: {'met' if ratio <= limit else 'missed'}"
    return [what, *map(figure, ours[:2]), yardstick, figure(seconds), figure(ratio), verdict]


def yardsticks():
    dense = typical(QTRI, "triangularize", partial(MATRICES["random"], "GF(65521)", 100, 10))
    flint = sorted(_characteristic_polynomial() for _ in range(3))[1]
    what = "`triangularize`, GF(65521), size 100, degree 10"
    rows = [_row(what, dense, "FLINT's characteristic polynomial of order 1,000", flint, 4)]
    for field, size, grade, steep in REALIZED:
        path = saved(repeated_data(field, size, grade, steep=steep))
        verified = typical(QTRI, "realize", path, repeats=3)
        bare = typical(QTRI, "realize", "--no-verify", path, repeats=3).seconds
        what = f"`realize`, {field}, size {size:,}, grade {grade}" + ", steep" * steep
        rows.append(_row(what, verified, "with `--no-verify`", bare, 5))
    for sample in [ROOT / "samples/jordan.toml", *sorted(ROOT.glob("samples/paper-*.toml"))]:
        commands = [(QTRI, "realize", sample), (sys.executable, "-c", "import flint, click")]
        in_turns = [[run(*command) for command in commands] for _ in range(31)]
        ours, python = (sorted(runs)[15] for runs in zip(*in_turns, strict=True))
        what = f"`realize samples/{sample.name}`"
        rows.append(_row(what, ours, "importing flint and click", python.seconds, 2))
    return table(["Command", "Seconds", "MB", "Yardstick", "Its seconds", "Ratio", "Goal"], rows)
