"""Workloads beside an easier neighbour, to show that no cliff lies between them."""

import json
import re
import sys
from functools import partial

from . import speed
from .catalog import exact_coefficients, label, named, source
from .measure import QTRI, PastCapError, figure, saved, settings, table, typical
from .models import peer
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


def _row(what, ours, yardstick, theirs, limit):
    seconds = getattr(theirs, "seconds", theirs)
    row = [what, *(map(figure, ours[:2]) if ours else ["cap", "–"]), yardstick]
    if ours and seconds:
        ratio = ours.seconds / seconds
        goal = f"{limit:g}" if limit >= 1 else f"1/{1 / limit:.0f}"
        shown = figure(ratio) if limit >= 1 else f"1/{figure(1 / ratio)}"
        row += [figure(seconds), shown, f"{goal}: {'met' if ratio <= limit else 'missed'}"]
    else:
        row += [figure(seconds) if seconds else "cap", "–", "–"]
    print(row, file=sys.stderr)
    return row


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


def report():
    rows = [_row(*row) for part in (_analysis, _triangularization, _extras) for row in part()]
    return table(["Command", "Seconds", "MB", "Yardstick", "Its seconds", "Ratio", "Goal"], rows)
