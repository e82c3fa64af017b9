"""PARI as the judge. Nothing here imports qtri: it reads the strings of output files."""

import re
from itertools import combinations

import cypari2

from .kinds import RATIONAL

pari = cypari2.Pari(size=2**26, sizemax=2**31)
pari.default("debugmem", 0)
X = pari("x")


def value(text, kind=RATIONAL):
    """Return a polynomial in x over the kind's field."""
    text = re.sub(r"(\d*)\.(\d+)", lambda m: f"({int(m[1] + m[2])}/10^{len(m[2])})", str(text))
    if kind.bindings:
        pattern = "|".join(rf"\b{re.escape(name)}(?!\w)" for name in kind.bindings)
        text = re.sub(pattern, lambda match: f"({kind.bindings[match[0]]})", text)
    return pari(f"({kind.one})*({text})")


def matrix(rows, kind=RATIONAL):
    return pari.matrix(len(rows), len(rows[0]), [value(e, kind) for row in rows for e in row])


def degree(polynomial):
    return -1 if polynomial == 0 else int(pari.poldegree(pari.simplify(polynomial), X))


def monic(polynomial):
    return polynomial / pari.polcoef(polynomial, degree(polynomial), X)


def smith(m, kind=RATIONAL):
    """Return the monic invariant polynomials: by matsnf where it applies, else by the minors."""
    height, width = m.nrows(), m.ncols()
    plain = height == width and not kind.bindings and not re.search(r"[tmk]\)", kind.name)
    plain = plain and pari.matdet(m) != 0  # matsnf errs on some singular matrices
    if plain and max(degree(m[i, j]) for i in range(height) for j in range(width)) > 0:
        return [monic(p) for p in reversed(list(pari.matsnf(m, 2))) if p != 0]
    previous, result = pari(1), []
    for order in range(1, min(height, width) + 1):
        common = None
        for rows in combinations(range(height), order):
            for columns in combinations(range(width), order):
                minor = pari.matdet(
                    pari.matrix(order, order, [m[i, j] for i in rows for j in columns])
                )
                if minor != 0 and (common is None or degree(common) > 0):
                    minor = pari.Pol(minor) if degree(minor) > 0 else pari(1)
                    common = monic(
                        minor if common is None or degree(minor) == 0 else pari.gcd(common, minor)
                    )
        if common is None:
            break
        result.append(
            common / previous if degree(previous) == 0 else pari.divrem(common, previous, X)[0]
        )
        previous = common
    return result


def reversal(m, grade):
    def flipped(p):
        return sum(pari.polcoef(p, k, X) * X ** (grade - k) for k in range(grade + 1))

    return pari.matrix(
        m.nrows(), m.ncols(), [flipped(m[i, j]) for i in range(m.nrows()) for j in range(m.ncols())]
    )


def structure(rows, grade, kind=RATIONAL):
    """Return the invariant polynomials and the multiplicities at infinity."""
    m = matrix(rows, kind)
    assert all(degree(m[i, j]) <= grade for i in range(m.nrows()) for j in range(m.ncols()))
    at_zero = [
        next(k for k in range(degree(p) + 1) if pari.polcoef(p, k, X) != 0)
        for p in smith(reversal(m, grade), kind)
    ]
    return smith(m, kind), at_zero


def stated_structure(data, kind=RATIONAL):
    """Return the same from a file that lists its irreducibles."""
    size = data.get("rank", data.get("size"))

    def full(sequence):
        return [0] * (size - len(sequence)) + sorted(sequence)

    invariants = [value("1", kind)] * size
    for entry in data["irreducibles"]:
        prime = monic(value(entry["polynomial"], kind))
        invariants = [
            p * prime**e for p, e in zip(invariants, full(entry["multiplicities"]), strict=True)
        ]
    return invariants, full(data.get("infinity", []))


def realizes(result, data, kind=RATIONAL):
    """Say whether the result's matrix is block triangular as it claims, and has the data."""
    rows, start = result["entries"], 0
    for size in result.get("blocks", [len(rows)]):
        if any(entry != "0" for row in rows[start : start + size] for entry in row[:start]):
            return False
        start += size
    return start == len(rows) and structure(rows, data["grade"], kind) == stated_structure(
        data, kind
    )
