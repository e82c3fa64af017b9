"""The forms of Popov and Hermite beside Sage's, on matrices that are far from reduced."""

import json
import resource
import sys
from random import Random

import qtri_cli
from qtri_cli.algebra.series import product
from qtri_cli.model import PolyMatrix, Record
from qtri_cli.model.matrix import sparse

from .measure import OWN_CAP, QTRI, ROOT, figure, run, saved, table

SAGE, SAGE_CAP, SLOW = ROOT / ".venv-sage/bin/python", 20, 2
# The form, the characteristic, the size, the degree of R, and that of L and U.
CASES = [
    ("popov", 65521, 80, 8, 16),
    ("popov", 65521, 16, 16, 400),
    ("popov", 0, 24, 6, 6),
    ("popov", 0, 36, 4, 8),
    ("hermite", 65521, 56, 8, 8),
    ("hermite", 65521, 24, 64, 128),
    ("hermite", 65521, 10, 2000, 500),
    ("hermite", 0, 8, 3, 3),
    ("hermite", 0, 16, 3, 3),
]
_IN_SAGE = """
import json, sys, time
from sage.all__sagemath_modules import GF, QQ, PolynomialRing, matrix
sys.set_int_max_str_digits(0)
form, prime, rows = json.load(open(sys.argv[1]))
ring = PolynomialRing(GF(prime) if prime else QQ, "x")
source = matrix(ring, [[ring(entry) for entry in row] for row in rows])
start = time.process_time()
result = getattr(source, form + "_form")()
seconds = time.process_time() - start
print(json.dumps([seconds, [[list(map(str, entry.list())) for entry in row] for row in result]]))
"""


def far_from_reduced(prime, size, degree, hiding):
    """Return L U R for a random R, and unit triangular L and U with entries of degree hiding."""
    ring = qtri_cli.loads("[x]", field=f"GF({prime})" if prime else "QQ")._output.ring
    field, random = ring.field, Random(1)

    def entry(degree):
        low, high = (0, prime - 1) if prime else (-3, 3)
        return field.polynomial([random.randint(low, high) for _ in range(degree + 1)])

    def triangular(sign):
        return [
            sparse(entry(hiding) if sign * (i - j) > 0 else field.one * int(i == j) for j in span)
            for i in span
        ]

    span = range(size)
    hidden = product(triangular(1), triangular(-1), size, field)
    rows = product(hidden, [sparse(entry(degree) for _ in span) for _ in span], size, field)
    return PolyMatrix.of_least_grade(ring, rows, size)


def _timed(function, who):
    """Return the function's value, and the CPU time that it took in this process or in others."""
    before = sum(resource.getrusage(who)[:2])
    value = function()
    return value, sum(resource.getrusage(who)[:2]) - before


def _row(form, prime, size, degree, hiding):
    matrix = far_from_reduced(prime, size, degree, hiding)
    source = qtri_cli.Document(Record(matrix))
    result, ours = _timed(lambda: getattr(qtri_cli, form)(source), resource.RUSAGE_SELF)
    path = saved(dict(source))
    _, whole = _timed(lambda: run(QTRI, form, path, cap=OWN_CAP), resource.RUSAGE_CHILDREN)
    rows = [[list(map(int, entry.coeffs())) for entry in row] for row in matrix.dense()]
    theirs, shown = SAGE_CAP, "not installed"
    if SAGE.exists():
        # A cap on CPU time holds on a busy machine too. Starting Sage takes part of the margin.
        limited = "/bin/sh", "-c", f'ulimit -t {SAGE_CAP + 3}; "$@"; test $? -gt 128 -o $? = 0', "-"
        answer = run(*limited, SAGE, "-c", _IN_SAGE, saved([form, prime, rows])).output
        shown = f"> {SAGE_CAP}"
        if answer:
            theirs, entries = json.loads(answer)
            found = result._output.matrix.dense()
            if entries != [[list(map(str, entry.coeffs())) for entry in row] for row in found]:
                raise RuntimeError(f"Sage finds another {form} form at size {size}")
            shown = figure(theirs)
        if theirs > SLOW:
            verdict = "met" if ours < theirs else "MISSED"
            print(f"faster than Sage, {form} at size {size}: {verdict}", file=sys.stderr)
    facts = [form.capitalize(), matrix.field.name, size, matrix.degree, degree]
    return [*facts, figure(ours), figure(whole), shown]


def report():
    header = ["Form", "Field", "Size", "Degree", "Reduced degree", "qtri", "Whole command", "Sage"]
    return table(header, [_row(*case) for case in CASES])
