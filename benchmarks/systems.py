"""The whole report on state-space models, beside the answers of python-control and SymPy."""

import json
import sys
from pathlib import Path

import numpy
import scipy.io
import scipy.linalg

from .measure import QTRI, SCRATCH, PastCapError, figure, run, settings, table, target, typical

SMALL, LARGE = ("boiler", "jet", "building", "b767"), ("heat", "beam")
MOST_SECONDS, MOST_ANALYSES = 2, 3  # for a small model; for a large one, beside its sI - A alone
SYMPY_CAP = 15


def _rod(size=200):
    """Heat flows along a rod. It enters at a third of the length, where every third mode is 0."""
    a = 404.01 * (numpy.eye(size, k=1) + numpy.eye(size, k=-1) - 2 * numpy.eye(size))
    return {"A": a, "B": numpy.eye(size)[:, [size // 3]], "C": numpy.eye(size)[[2 * size // 3]]}


def _structure(random, size=174):
    """A dense, lightly damped structure in doubles, with a force and a sensor."""
    basis = numpy.linalg.qr(random.normal(size=(size, size)))[0]
    stiffness = basis * numpy.geomspace(1, 1e4, size) @ basis.T
    damping = 0.01 * (stiffness + numpy.eye(size))
    a = numpy.block([[0 * basis, numpy.eye(size)], [-stiffness, -damping]])
    b = numpy.vstack([numpy.zeros((size, 1)), random.normal(size=(size, 1))])
    return {"A": a, "B": b, "C": numpy.eye(2 * size)[[size // 2]]}


def _plant(random, seen, unseen, inputs, outputs):
    """Short decimals of many sizes, and some states that the outputs do not show."""

    def decimals(*shape):
        values = random.normal(size=shape) * 10.0 ** random.integers(-2, 3, shape)
        return numpy.vectorize(lambda v: float(f"{v:.4g}"))(values)

    a = scipy.linalg.block_diag(decimals(seen, seen), numpy.diag(-abs(decimals(unseen))))
    c = numpy.hstack([decimals(outputs, seen), numpy.zeros((outputs, unseen))])
    return {"A": a, "B": decimals(seen + unseen, inputs), "C": c}


def _source(name):
    if settings.models:
        paths = (folder / f"{name}.mat" for folder in settings.models)
        return next((p for p in paths if p.exists() and "C" in scipy.io.loadmat(p)), None)
    random = numpy.random.default_rng(0)
    makers = {
        "jet": lambda: _plant(random, 24, 6, 3, 5),
        "b767": lambda: _plant(random, 48, 7, 2, 2),
        "heat": _rod,
        "beam": lambda: _structure(random),
    }
    if name not in makers:
        return None
    scipy.io.savemat(path := Path(SCRATCH.name, f"{name}.mat"), makers[name]())
    return path


def _peer(name, path, cap):
    script = Path(__file__).with_name("system_peers.py")
    try:
        seconds, answers = json.loads(run(sys.executable, script, name, path, cap=cap).output)
    except PastCapError:
        return [f"over {cap:g}", "–"]
    return [figure(seconds), ", ".join(map(str, answers))]


def _row(name, path):
    ours = typical(QTRI, "system", path, repeats=3)
    report = json.loads(ours.output)

    def count(key):
        return sum(sum(e["multiplicities"]) for item in report[key] for e in item["eigenvalues"])

    if name in LARGE:
        alone = typical(QTRI, "analyze", path, "--as", "s*I - A", "--field", "RR", repeats=3)
        target(f"system {name}", ours.seconds, MOST_ANALYSES * alone.seconds)
    else:
        target(f"system {name}", ours.seconds, MOST_SECONDS)
    answers = count("uncontrollable_modes"), count("unobservable_modes"), report["minimal_order"]
    return [
        f"`{name}`" if settings.models else f"like `{name}`",
        report["order"],
        figure(ours.seconds),
        ", ".join(map(str, (*answers, count("invariant_zeros")))),
        *_peer("control", path, settings.cap),
        *_peer("sympy", path, min(settings.cap, SYMPY_CAP)),
    ]


def report():
    rows = [_row(name, path) for name in (*SMALL, *LARGE) if (path := _source(name))]
    header = ["Model", "States", "qtri", "Answer", "python-control", "Answer", "SymPy", "Answer"]
    return table(header, rows) if rows else None
