"""Real models, beside the peers that certify eigenvalues, and LAPACK, which does not."""

import json
import sys
import time

import numpy
import scipy.linalg

from .catalog import MODELS, companion_pencil, exact_coefficients, label, source
from .measure import QTRI, ROOT, PastCapError, figure, run, saved, settings, table, target, typical

GOALS = {"disk_brake100": 20, "speaker_box": 20}  # times faster; these get twice the cap
LARGEST_FOR_PEERS = 107  # beyond it they run only with --all-peers


def peer(name, path, cap):
    """Return the peer's answer, or None past the cap."""
    script = ROOT / "benchmarks/eigenvalue_peers.py"
    try:
        answer = json.loads(run(sys.executable, "-P", script, name, path, cap=cap + 3).output)
    except PastCapError:
        return None
    return answer if (answer["seconds"] or 0) <= cap else None


def _worst_error(true, found):
    """Return the largest relative distance from a nonzero true eigenvalue to the nearest found."""
    return max(min(abs(found - value)) / abs(value) for value in true if value)


def _lapack(model, arrays, true):
    """Time the QZ algorithm on the companion pencil, unscaled."""
    first, second = companion_pencil(model, arrays)
    start = time.perf_counter()
    values = scipy.linalg.eigvals(first, second)
    seconds = time.perf_counter() - start
    return [figure(seconds), f"{_worst_error(true, values[numpy.isfinite(values)]):.0e}"]


def _peers(model, arrays, true):
    """Return the peers' cells and the best time. The second may take only as long as the first."""
    if model.field != "RR" or (len(arrays["I"]) > LARGEST_FOR_PEERS and not settings.all_peers):
        return ["–", "–"], None
    path = saved(exact_coefficients(model, arrays), "peer.json")
    cells, best = [], settings.cap * (2 if model.name in GOALS else 1)
    for name in ("pari", "arb"):
        answer = peer(name, path, cap := max(best, min(settings.cap, 5)))
        if answer is None or answer["seconds"] is None:
            cells.append("gives up" if answer else f"over {figure(cap)}")
            continue
        if _worst_error(true, numpy.array([complex(*v) for v in answer["eigenvalues"]])) > 1e-13:
            raise RuntimeError(f"{name} and qtri disagree on {model.name}")
        cells.append(figure(answer["seconds"]))
        best = min(best, answer["seconds"])
    return cells, best


def _row(model, arguments, arrays):
    start = [label(model), len(arrays["I"]), model.grade]
    command = QTRI, "triangularize", *arguments, "--field", model.field
    try:
        ours = typical(*command, repeats=3)
    except PastCapError:
        return [*start, "cap", *["–"] * 7]
    try:
        mapped = figure(typical(*command, "--maps", repeats=3).seconds)
    except PastCapError:
        mapped = "cap"
    listed = json.loads(ours.output)["spectral_data"]["eigenvalues"]
    true = [complex(float(value["real"]), float(value["imaginary"])) for value in listed]
    cells, best = _peers(model, arrays, true)
    verdict = "–"
    if best is not None:
        ratio, bound = best / ours.seconds, not any(cell[0] in "<0123456789" for cell in cells)
        verdict = f"{'over ' * bound}{figure(ratio)}" if ratio >= 1 else "–" if bound else "slower"
        if goal := GOALS.get(model.name):
            target(f"{model.name} beside the best peer", ours.seconds, best / goal)
    times = [*map(figure, ours[:2]), mapped, *cells]
    return [*start, *times, verdict, *_lapack(model, arrays, true)]


def report():
    rows = []
    for model in MODELS:
        if found := source(model):
            rows.append(_row(model, *found))
            print(rows[-1], file=sys.stderr)
    peers = ["PARI", "`acb_mat.eig`", "Times faster", "LAPACK", "Its worst error"]
    return table(["Model", "Size", "Degree", "qtri", "MB", "With `--maps`", *peers], rows)
