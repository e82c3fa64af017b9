"""What a structure costs in ``scramble`` at size 200 and grade 2, and how long its numbers are."""

import json
import re

from .measure import QTRI, figure, saved, table, target, typical

SIZE = 200
CASES = [
    ("symmetric", "100 chains of length 4", [f"(x - {k})^4" for k in range(SIZE // 2)]),
    ("even", "one chain of length 400", [f"x^{2 * SIZE}"]),
    ("odd", "simple eigenvalues", [f"x^2 + {k * k}" for k in range(1, SIZE + 1)]),
    ("palindromic", "100 chains of length 4", [f"(x^2 + {k}*x + 1)^4" for k in range(3, 53)]),
]


def _bits(output):
    numbers = re.findall(r"\d+", str(json.loads(output)["entries"]))
    return int(max(numbers, key=lambda digits: (len(digits), digits))).bit_length()


def report():
    rows = []
    for name, what, divisors in CASES:
        path = saved({"size": SIZE, "grade": 2, "elementary_divisors": divisors})
        runs = [typical(QTRI, "scramble", path, *o, repeats=1) for o in (["--structure", name], [])]
        target(f"{name}, {what}, beside no structure", runs[0].seconds, 10 * runs[1].seconds)
        bits, seconds = [_bits(r.output) for r in runs], [figure(r.seconds) for r in runs]
        rows.append([name, what, *bits, *seconds])
    header = ["Structure", "Data", "Bits", "Without", "Seconds", "Without"]
    return table(header, rows)
