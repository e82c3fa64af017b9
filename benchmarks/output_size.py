"""The longest coefficient and the number of nonzero entries over QQ, against the plain route."""

from statistics import geometric_mean

from qtri_cli.operations import METHODS
from qtri_cli.operations.building import realize
from qtri_cli.operations.layouts import lay_out
from qtri_cli.reading import Overrides, read_record

from .measure import table
from .plain_route import plain_rows
from .workloads import eight_irreducibles

GRADE, SEEDS = 10, range(100, 130)


def _measure(rows):
    entries = [entry for row in rows for entry in row.values()]
    return max(c.height_bits() for entry in entries for c in entry.coeffs()), len(entries)


def three_routes(data, tidy=True):
    record = read_record(data, Overrides(), print)
    ours = realize(record, print, tidy=tidy).matrix.rows
    plain = (
        plain_rows(record.data, lay_out(record.data, method, uncouple=False)) for method in METHODS
    )
    return [_measure(rows) for rows in (ours, *plain)]


def _cells(results):
    cells = []
    for part in (0, 1):
        ours, *others = (geometric_mean(r[route][part] for r in results) for route in range(3))
        cells += [f"{ours:.1f}", *(f"{v:.1f} ({ours / v - 1:+.0%})" for v in others)]
    return cells


def report():
    rows, everything = [], []
    for steep in (False, True):
        for size in (6, 20, 50):
            results = [three_routes(eight_irreducibles(size, GRADE, s, steep)) for s in SEEDS]
            rows.append(["steep" if steep else "linear", size, *_cells(results)])
            everything += results
    baselines = ["Plain, same blocks", "Plain, paper's blocks"]
    header = ["Data", "Size", "Bits: qtri", *baselines, "Entries: qtri", *baselines]
    return table(header, [*rows, ["**all**", "", *_cells(everything)]])
