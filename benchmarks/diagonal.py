"""What the search for a diagonal form costs at size 200 and grade 10, and what it gains."""

import json
import sys

from .measure import QTRI, figure, saved, table, target, typical
from .workloads import degree_classes, disturbed_diagonal, repeated_data

SIZE, GRADE = 200, 10
# The same command with the search left out, which is how release 1.1.0 builds.
WITHOUT = """
import runpy
from qtri_cli.operations import building
lay_out = building.lay_out
building.lay_out = lambda data, *_: lay_out(data, uncouple=False)
runpy.run_module("qtri_cli", run_name="__main__")
"""


def _coupled_rows(entries):
    places = [(i, j) for i, row in enumerate(entries) for j, e in enumerate(row) if e != "0"]
    return len({k for i, j in places if i != j for k in (i, j)})


def report():
    cases = {
        "a diagonal's data": disturbed_diagonal(SIZE, GRADE, 0),
        "that data, disturbed": disturbed_diagonal(SIZE, GRADE, 3000),
        "repeated eigenvalues": repeated_data("QQ", SIZE, GRADE),
        "six degree classes": degree_classes(SIZE, GRADE, 6, 12, 1),
    }
    rows = []
    for name, data in cases.items():
        path = saved(data)
        runs = [typical(*c, "realize", path) for c in ([QTRI], [sys.executable, "-c", WITHOUT])]
        results = [json.loads(run.output) for run in runs]
        answer = {True: "yes", False: "no", None: "undecided"}[results[0]["plan"]["diagonalizable"]]
        coupled = [_coupled_rows(result["entries"]) for result in results]
        target(f"{name}, beside no search", runs[0].seconds, 2 * runs[1].seconds)
        rows.append([name, answer, *coupled, *(figure(run.seconds) for run in runs)])
    header = ["Data", "Diagonal form", "Coupled rows", "Without", "Seconds", "Without"]
    return table(header, rows)
