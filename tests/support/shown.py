"""PARI's verdict on the numbers that a table or a file shows. Nothing here imports qtri."""

import re
from decimal import Decimal

from .oracle import pari

PRECISION = 2000  # bits
ZERO = pari(10) ** -250  # what PARI leaves of a part that is exactly zero, at most
NUMBER = r"\d+(?:\.\d+)?(?:e-?\d+)?"


def exact(text):
    return pari("{}/{}".format(*Decimal(text).as_integer_ratio()))


def is_true(text, number, hidden=ZERO):
    """A decimal must be within a unit of its last digit; 0 within ``hidden``."""
    unit = hidden if text == "0" else pari(10) ** Decimal(text).as_tuple().exponent
    return bool(abs(exact(text) - number) <= unit)


def parts(text):
    """Return the texts of the two parts of a number such as 1 - 2.5e-3i."""
    text = text.replace(" ", "")
    if not text.endswith("i"):
        return text, "0"
    real, sign, size = re.fullmatch(rf"(-?{NUMBER}(?=[-+]))?([-+]?)({NUMBER})?i", text).groups()
    return real or "0", sign.strip("+") + (size or "1")


def shows(text, z, hidden=ZERO):
    """A part that is left out may also lie below the sixth digit of the other."""
    real, imaginary = parts(text)
    hidden = max(hidden, abs(z) / 10**6)
    return is_true(real, z.real(), hidden) and is_true(imaginary, z.imag(), hidden)


def sides(roots):
    """Count the roots left of, on and right of the axis, then likewise for the circle."""
    offsets = [z.real() for z in roots], [abs(z) - 1 for z in roots]
    signs = [[0 if abs(t) < ZERO else int(pari.sign(t)) for t in own] for own in offsets]
    return [own.count(side) for own in signs for side in (-1, 0, 1)]


def row_is_true(row, z):
    size = abs(z)
    truths = {"eigenvalue": z, "real part": z.real(), "imaginary part": z.imag(), "modulus": size}
    truths |= {"damping ratio": -z.real() / size} if size else {}
    for title, text in row.items():
        if title in truths and text != "?":
            true = truths[title]
            if text == "≈ 0":
                holds = abs(true) < (1 if title == "damping ratio" else size)
            else:
                holds = is_true(text.lstrip("±"), abs(true) if text[0] == "±" else true)
            if not holds:
                return False
    return True


def false_in_table(table, roots):
    """Return the rows, counts and factors of a wide table that the roots belie."""
    lines = [line.strip() for line in table.splitlines()]
    rule = next(k for k, line in enumerate(lines) if line.startswith("──"))
    titles, *cells = (
        re.split(r"\s{2,}", line)
        for line in [lines[rule - 1], *lines[rule + 1 : lines.index("", rule)]]
    )
    rows = [dict(zip(titles, own, strict=False)) for own in cells if own[0] != "infinity"]
    false = [row for row in rows if not any(row_is_true(row, z) for z in roots)]
    false += [z for z in roots if not any(row_is_true(row, z) for row in rows)]
    text = " ".join(table.split())
    clauses = re.findall(r"(\d+) lies? [^,]*, (\d+) on it and (\d+)", text)
    counts = [int(count) for clause in clauses for count in clause]
    if any(shown > true for shown, true in zip(counts, sides(roots), strict=True)):
        false.append(counts)
    quadratic = rf"x\^2(?: ([-+]) ({NUMBER}) ?x)? \+ ({NUMBER})(?:\)|$)"
    for line in lines:
        for sign, linear, constant in re.findall(quadratic, line) if line[:1] == "s" else ():
            if not any(
                is_true(constant, abs(z) ** 2)
                and (not sign or is_true(sign + linear, -2 * z.real()))
                for z in roots
            ):
                false.append(line)
    return false


def eigenvector(matrix, z):
    """Return the largest column of the adjugate at a simple eigenvalue."""
    adjugate = pari.subst(pari.matadjoint(matrix), "x", z)
    return max(adjugate, key=pari.norml2)


def false_in_vectors(table, matrix, roots):
    """Return the rounded eigenvectors, each with an entry 1, that PARI's belie."""
    text = " ".join(table.split())
    bound = re.search(rf"may be up to ({NUMBER})", text)
    hidden, false = exact(bound[1]) if bound else ZERO, []
    pairs = re.findall(r"At ([^,]*), an eigenvector: v ≈ \(([^)]*)\)", text)
    assert pairs

    def holds(entries, true):
        scales = (t for entry, t in zip(entries, true, strict=True) if entry == "1" and t)
        return any(
            all(shows(entry, t / scale, hidden) for entry, t in zip(entries, true, strict=True))
            for scale in scales
        )

    for value, vector in pairs:
        near = [z for z in roots if value != "infinity" and shows(value, z)]
        if not any(holds(vector.split(", "), eigenvector(matrix, z)) for z in near):
            false.append((value, vector))
    return false


def are_within(values, roots, digits):
    """Say whether each value has a root within 6 * 10^-digits of its modulus, and the reverse."""

    def near(value, z):
        return abs(value - z) <= 6 * pari(10) ** -digits * abs(value) + ZERO

    return all(any(near(w, z) for z in roots) for w in values) and all(
        any(near(w, z) for w in values) for z in roots
    )
