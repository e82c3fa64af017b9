"""Time and peak memory of whole commands, as size and grade grow and over each kind of field."""

import sys
from functools import partial

from .measure import QTRI, PastCapError, figure, saved, table, typical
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
    *(("QQ", "random", *shape) for shape in [(100, 5), (10, 50)]),
    *(("QQ", "repeated", *shape) for shape in [(100, 5), (10, 50)]),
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


def report():
    rows = []
    for field, kind, size, grade in GROWTH:
        make = partial(MATRICES[kind], field, size, grade)
        rows.append([f"{field}, {kind}", size, grade, *_cells("triangularize", make)])
    for field, size in [("RR", 100), ("RR", 1000), ("CC", 100), ("CC", 1000)]:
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
    for field, size, grade, steep in REALIZED:
        cells = _cells("realize", saved(repeated_data(field, size, grade, steep=steep)))
        rows.append(
            [f"{field}, {'steep' if steep else 'linear'} data, `realize`", size, grade, *cells]
        )
    for rank in (200, 2000):
        cells = _cells("realize", "--singular", saved(singular_data("QQ", rank, 10)))
        rows.append(["QQ, singular data, `realize --singular`", f"rank {rank}", 10, *cells])
    return table(["`qtri triangularize`, unless named", "Size", "Degree", "Seconds", "MB"], rows)
