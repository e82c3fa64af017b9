"""Structured matrices and their data, made and judged with PARI alone."""

from itertools import chain
from random import Random

from . import oracle
from .oracle import X, pari

NAMES = [
    "symmetric",
    "skew-symmetric",
    "hermitian",
    "even",
    "odd",
    "palindromic",
    "antipalindromic",
]
NEGATIVE = ("skew-symmetric", "odd", "antipalindromic")


def conjugated(scalar, kind):
    if "i" in kind.bindings or "I" in kind.bindings:
        return pari.Mod(pari.subst(pari.lift(scalar), "y", pari("-'y")), pari("'y^2 + 1"))
    return scalar**3 if kind.name.startswith("GF(3)[a]") else scalar


def mirrored(polynomial, name, grade, kind):
    terms = [pari.polcoef(polynomial, k, X) for k in range(grade + 1)]
    if name == "hermitian":
        terms = [conjugated(term, kind) for term in terms]
    variable = -X if name in ("even", "odd") else X
    return sum(c * variable**k for k, c in enumerate(terms[:: -1 if "palin" in name else 1]))


def has_structure(rows, name, grade, kind):
    m, sign = oracle.matrix(rows, kind), -1 if name in NEGATIVE else 1
    places = [(i, j) for i in range(len(rows)) for j in range(i + 1)]
    return all(mirrored(m[i, j], name, grade, kind) == sign * m[j, i] for i, j in places)


def sparse_matrix(name, kind, seed, most=5):
    """Return a random matrix A ± A* with few terms, which may be singular."""
    random = Random(f"{name} {kind.name} {seed}")
    size, grade = random.randint(1, most), random.randint(0, 4)
    size += size % 2 if name == "skew-symmetric" else 0
    rows = [["0"] * size for _ in range(size)]
    around = random.choice(
        [("x", "1"), ("(x - 1)", "(x + 1)")] if "palin" in name else [("x", "1")]
    )
    for _ in range(random.randint(size, 3 * size)):
        i, j, k = random.randrange(size), random.randrange(size), random.randint(0, grade)
        c = random.choice(kind.constants)
        image = _conjugate_text(c) if name == "hermitian" else c
        odd = name in ("even", "odd") or around[0] != "x"
        other = grade - k if "palin" in name and not odd else k
        sign = (-1 if name in NEGATIVE else 1) * (-1) ** (k * odd)
        rows[i][j] += f" + ({c})*{around[0]}^{k}*{around[1]}^{grade - k}"
        rows[j][i] += f" + ({sign})*({image})*{around[0]}^{other}*{around[1]}^{grade - other}"
    return {"field": kind.name, "grade": grade, "entries": rows}


def _conjugate_text(text):
    swaps = {"i": "(-i)", "I": "(-I)", "a": "(a^3)"}
    return "".join(swaps.get(letter, letter) for letter in text)


def _mirror_text(text, name, degree):
    if name == "hermitian":
        return _conjugate_text(text)
    if name in ("even", "odd"):
        return text.replace("x", "(-x)")
    terms = (pari.polcoef(pari(text), k, X) for k in range(degree + 1))
    return " + ".join(f"({term})*x^{degree - k}" for k, term in enumerate(terms))


def _orbits(name, kind):
    """Return irreducibles, each with its mirror image if that differs. None is infinity."""
    orbits, seen = [[None]], []
    for text in ["x", "x - 1", "x + 1", *chain(*kind.irreducibles.values())]:
        prime = oracle.monic(oracle.value(text, kind))
        if prime in seen:
            continue
        image = mirrored(prime, name, degree := oracle.degree(prime), kind)
        seen += [prime, oracle.monic(image)]
        if oracle.degree(image) == 0:
            orbits[0].append(text)
        else:
            alone = seen[-1] == prime
            orbits.append([text] if alone else [text, _mirror_text(text, name, degree)])
    return orbits


def paired_data(name, kind, seed, size=None, grade=None):
    """Return data with mirror images alike and the parities paired, often at the fixed points."""
    random, orbits = Random(f"data {name} {kind.name} {seed}"), _orbits(name, kind)
    degrees = [sum(oracle.degree(oracle.value(t, kind)) if t else 1 for t in o) for o in orbits]
    fixed = {"even": ["x", None], "odd": ["x", None]}.get(
        name, ["x - 1", "x + 1"] * ("palin" in name)
    )
    while True:
        n, g = size or random.randint(1, 7), grade or random.randint(1, 5)
        step = 2 if name == "skew-symmetric" else 1
        chosen = [k for k in range(len(orbits)) if random.random() < 0.5]
        sequences, left = {k: [0] * -(-n // step) for k in chosen}, -(-n // step) * g
        while fitting := [k for k in chosen if degrees[k] <= left]:
            k = random.choice(fitting)
            sequences[k][max(random.randrange(len(sequences[k])) for _ in range(2))] += 1
            left -= degrees[k]
        n += n % step
        table = {text: sorted(m * step) for k, m in sequences.items() for text in orbits[k]}
        ends = [table.get(text, [0] * n) for text in fixed]
        parities = [(name not in NEGATIVE) + k * g for k in range(len(ends))]
        lone = (m for own, p in zip(ends, parities, strict=True) for m in own
                if (m - p) % 2 == 0 and own.count(m) % 2)  # fmt: skip
        if left == 0 and next(lone, None) is None:
            infinity = table.pop(None, [])
            listed = [{"polynomial": p, "multiplicities": m} for p, m in table.items()]
            return {"field": kind.name, "size": n, "grade": g, "infinity": infinity,
                    "irreducibles": listed}  # fmt: skip
