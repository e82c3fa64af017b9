"""The whole ``qtri triangularize`` process, beside each peer's Smith form alone."""

import json
import re
import sys
from fractions import Fraction
from functools import partial

from .measure import QTRI, ROOT, PastCapError, figure, median_seed, run, saved, settings, table
from .workloads import MATRICES

PEERS = {
    "matsnf": "PARI `matsnf`",
    "matfrobenius": "PARI `matfrobenius`",
    "sage": "Sage",
    "sympy": "SymPy",
}
SERIES = [
    ("GF(65521)", "random", 10, (3, 6, 12, 25, 50)),
    ("GF(65521)", "repeated", 10, (3, 6, 12, 25, 50)),
    ("QQ", "random", 5, (3, 5, 10, 20)),
    ("QQ", "repeated", 5, (5, 10, 20, 40)),
    ("GF(65521)", "random", 500, (2, 4)),
]
PLOTTED = 4
# The first size in each series at which a peer is past 60 seconds. Only --all-peers runs it there.
CAPPED = [
    {"sympy": 25},
    {"sympy": 25},
    {"sage": 10, "sympy": 10, "matsnf": 20},
    {"sage": 20, "sympy": 20, "matsnf": 20},
    {"matfrobenius": 2},
]


def coefficients(text, prime):
    """Read an expanded polynomial in x, from the constant term up."""
    terms = {}
    for sign, number, x, power in re.findall(r"(-?) ?(?=[\dx])([\d/]*)\*?(x?)\^?(\d*)", text):
        value = Fraction(sign + (number or "1"))
        terms[int(power or bool(x))] = value % prime if prime else value
    return [terms.get(k, Fraction(0)) for k in range(max(terms) + 1)]


def peer_seconds(name, matrix, result):
    """Return the peer's seconds, or None past the cap. Its answer must be that in qtri's result."""
    prime = 0 if matrix["field"] == "QQ" else int(matrix["field"][3:-1])
    invariants = result["spectral_data"]["invariant_polynomials"]
    expected = [list(map(str, coefficients(p, prime))) for p in invariants if p != "1"]
    rows = [[list(map(int, coefficients(e, prime))) for e in row] for row in matrix["entries"]]
    path = saved([prime, rows], "peer.json")
    python = ROOT / ".venv-sage/bin/python" if name == "sage" else sys.executable
    try:  # the allowance is for starting up and reading
        answer = json.loads(
            run(
                python, "-P", ROOT / "benchmarks/peers.py", name, path, cap=settings.cap + 10
            ).output
        )
    except PastCapError:
        return None
    except RuntimeError as error:
        if re.search(
            "stack overflows|MemoryError|not enough memory|Unable to allocate", str(error)
        ):
            return None
        raise
    if answer["invariants"] != expected:
        raise RuntimeError(f"{name} and qtri disagree on {path}")
    return answer["seconds"] if answer["seconds"] <= settings.cap else None


def _series(field, kind, grade, sizes, capped):
    """Yield each size with qtri's seconds and those of the peers that are still within the caps."""
    peers = list(PEERS)
    for size in sizes:
        make = partial(MATRICES[kind], field, size, grade)
        ours, seed = median_seed(QTRI, "triangularize", make)
        matrix, result = make(seed), json.loads(ours.output)
        times = {
            name: None
            if capped.get(name) == size and not settings.all_peers
            else peer_seconds(name, matrix, result)
            for name in peers
        }
        peers = [name for name in peers if times[name] is not None]
        print(field, kind, size, grade, ours.seconds, times, file=sys.stderr)
        yield size, ours.seconds, times


def _row(field, kind, grade, size, seconds, times):
    finished = [t for t in times.values() if t is not None]
    ratio = min(finished, default=settings.cap) / seconds
    verdict = f"{'' if finished else 'over '}{figure(ratio)}" if ratio >= 1 else "slower"
    cells = [
        "–" if p not in times else "cap" if times[p] is None else figure(times[p]) for p in PEERS
    ]
    return [f"{field}, {kind}", size, grade, figure(seconds), *cells, verdict]


def _plot(results):
    import matplotlib

    matplotlib.use("svg")
    matplotlib.rcParams.update({"svg.hashsalt": "qtri", "svg.fonttype": "none"})
    from matplotlib import pyplot

    page, panels = pyplot.subplots(2, 2, figsize=(9, 7), sharey=True, layout="constrained")
    for panel, ((field, kind, grade, sizes), rows) in zip(panels.flat, results, strict=True):
        panel.loglog(
            sizes, [s for _, s, _ in rows], "o-k", linewidth=2.5, label="qtri, whole process"
        )
        for (peer, label), marker in zip(PEERS.items(), "s^Dv", strict=True):
            points = [(size, times[peer]) for size, _, times in rows if times.get(peer)]
            panel.loglog(
                *([p[k] for p in points] for k in (0, 1)),
                marker + "-",
                label=label.replace("`", ""),
            )
        panel.axhline(settings.cap, color="grey", linestyle=":", label="cap")
        panel.set(title=f"{field}, {kind}, degree {grade}", xlabel="size", ylabel="seconds")
        panel.minorticks_off()
        panel.set_xticks(sizes, map(str, sizes))
    page.legend(*panels[0, 0].get_legend_handles_labels(), loc="outside lower center", ncols=6)
    page.savefig(ROOT / "docs/speed.svg", metadata={"Date": None, "Creator": None})


def report():
    results = [(own, list(_series(*own, caps))) for own, caps in zip(SERIES, CAPPED, strict=True)]
    _plot(results[:PLOTTED])
    header = ["Workload", "Size", "Degree", "qtri", *PEERS.values(), "Times faster"]
    return table(header, [_row(*series[:3], *row) for series, rows in results for row in rows])
