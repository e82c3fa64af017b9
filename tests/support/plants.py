"""Systems with a planted Kalman decomposition, and PARI's answers. Nothing here imports qtri."""

from itertools import combinations, pairwise
from typing import NamedTuple

import numpy as np

from .oracle import X, degree, monic, pari, smith, value

# Where A may be nonzero, for states that are: reached and unseen; reached and seen; neither; seen.
_COUPLED = [(0, 0), (0, 1), (0, 2), (0, 3), (1, 1), (1, 3), (2, 2), (2, 3), (3, 3)]
_REACHED, _SEEN = (0, 1), (1, 3)


class Plant(NamedTuple):
    arrays: dict  # as a file holds them
    transfer: object
    expected: dict  # a polynomial for each list of modes or poles


def _matrix(height, width, entry):
    return pari.matrix(height, width, [entry(i, j) for i in range(height) for j in range(width)])


def krylov_ranks(a, b):
    """Return the ranks of B, of [B, AB], and so on."""
    size, columns, ranks = a.nrows(), b, [0]
    for _ in range(size):
        ranks.append(int(pari.matrank(columns)))
        columns = pari.concat(b, a * columns)
    return ranks


def indices(a, b):
    gains = [new - old for old, new in pairwise(krylov_ranks(a, b))]
    return sorted(sum(gain > k for gain in gains) for k in range(max(gains, default=0)))


def _triple(random, one, inputs, outputs, most, nilpotent):
    """Draw (A, B, C) in Kalman's form until its zeros alone hide states. Return its groups too."""
    while True:
        groups = [g for g in range(4) for _ in range(random.randint(0, most + (g == 1)))]
        size = len(groups)

        def draw(allowed):
            return one * (random.choice([-2, -1, 0, 0, 1, 1, 3]) if allowed else 0)

        a = _matrix(
            size,
            size,
            lambda i, j, g=groups: draw((g[i], g[j]) in _COUPLED and (i < j or not nilpotent)),
        )
        b = _matrix(size, inputs, lambda i, j, g=groups: draw(g[i] in _REACHED))
        c = _matrix(outputs, size, lambda i, j, g=groups: draw(g[j] in _SEEN))
        ranks = [
            size and krylov_ranks(*pair)[-1]
            for pair in ((a, b), (a.mattranspose(), c.mattranspose()))
        ]
        if size and ranks == [sum(g in kept for g in groups) for kept in (_REACHED, _SEEN)]:
            return a, b, c, groups


def _invertible(random, one, size):
    while pari.matdet(m := _matrix(size, size, lambda i, j: one * random.randint(-3, 3))) == 0:
        pass
    return m


def texts(m):
    return [[str(pari.lift(m[i, j])) for j in range(m.ncols())] for i in range(m.nrows())]


def planted(random, kind, style, most=2):
    """Return a plant over a prime field. Its E is "absent", "invertible" or "singular"."""
    one, inputs, outputs = pari(kind.one), random.randint(1, 3), random.randint(1, 3)
    a, b, c, groups = _triple(random, one, inputs, outputs, most, nilpotent=False)
    size, d = len(groups), _matrix(outputs, inputs, lambda i, j: one * random.choice([0, 0, 0, 1]))

    def modes(*wanted):
        own = [k for k, g in enumerate(groups) if g in wanted]
        return pari.charpoly(_matrix(len(own), len(own), lambda i, j: a[own[i], own[j]])) * one

    expected = {"modes": modes(0, 1, 2, 3), "poles": modes(1), "index": 0}
    expected |= {"uncontrollable_modes": modes(2, 3), "unobservable_modes": modes(0, 2)}
    expected["minimal_order"] = groups.count(1)
    e, whole = pari.matid(size) * one, a
    if style == "singular":
        n, fast_b, fast_c, fast = _triple(random, one, inputs, outputs, 1, nilpotent=True)
        extra = len(fast)
        e, whole = (pari.matconcat(pari.matdiagonal([*pair])) for pair in ((e, n), (a, n**0)))
        b, c = (
            pari.concat(b.mattranspose(), fast_b.mattranspose()).mattranspose(),
            pari.concat(c, fast_c),
        )
        expected["index"] = next(k for k in range(1, extra + 1) if pari.matrank(n**k) == 0)
        # A Jordan block of size 1 among the reached and seen states only adds to D.
        own = [k for k, g in enumerate(fast) if g == 1]
        core = _matrix(len(own), len(own), lambda i, j: n[own[i], own[j]])
        expected["minimal_order"] += int(2 * pari.matrank(core) - pari.matrank(core * core))
        size += extra
    else:
        expected["controllability_indices"] = indices(a, b)
        expected["observability_indices"] = indices(a.mattranspose(), c.mattranspose())
    transfer = c * (X * e - whole) ** -1 * b + d
    right = _invertible(random, one, size)
    left = right**-1 if style == "absent" else _invertible(random, one, size)
    named = {
        "A": left * whole * right,
        "B": left * b,
        "C": c * right,
        "D": d,
        "E": left * e * right,
    }
    arrays = {name: texts(m) for name, m in named.items() if name != "E" or style != "absent"}
    header = {"field": kind.name, "variable": "x"}
    return Plant(
        header | arrays, transfer, expected | {"order": size} | of_transfer(transfer, kind)
    )


def _order_at_infinity(quotient):
    return degree(pari.denominator(quotient, X)) - degree(pari.numerator(quotient, X))


def of_transfer(g, kind):
    """Return the zeros, by the Smith form, and the orders at infinity, by the minors' degrees."""
    places = [(i, j) for i in range(g.nrows()) for j in range(g.ncols())]
    common = pari(kind.one)
    for place in places:
        common *= pari.denominator(pari.simplify(g[place] * common), X)
    invariants = smith(pari.simplify(g * common), kind)
    zeros = pari(1)
    for p in invariants:
        zeros *= pari.numerator(pari.simplify(p / common), X)
    sums = [0]
    for size in range(1, len(invariants) + 1):
        minors = (
            pari.simplify(pari.matdet(_matrix(size, size, lambda i, j, r=r, c=c: g[r[i], c[j]])))
            for r in combinations(range(g.nrows()), size)
            for c in combinations(range(g.ncols()), size)
        )
        sums.append(min(_order_at_infinity(minor) for minor in minors if minor != 0))
    orders = [new - old for old, new in pairwise(sums)]
    return {
        "zeros": monic(zeros),
        "normal_rank": len(invariants),
        "zeros_at_infinity": [k for k in orders if k > 0],
        "poles_at_infinity": sorted(-k for k in orders if k < 0),
    }


def product(items, kind):
    """Multiply out a report's list of modes, poles or zeros."""
    result = pari(kind.one)
    for item in items:
        result *= value(item["polynomial"], kind) ** sum(item["multiplicities"])
    return result


def read(rows, kind):
    return _matrix(len(rows), len(rows[0]), lambda i, j: value(rows[i][j], kind))


def transfer_of(file, kind):
    if not file["A"]:
        return read(file["D"], kind)
    a, b, c, d = (read(file[name], kind) for name in "ABCD")
    e = read(file["E"], kind) if "E" in file else pari.matid(a.nrows())
    return c * (X * e - a) ** -1 * b + d


def are_equal(first, second):
    gap = pari.simplify(first - second)
    return all(gap[i, j] == 0 for i in range(gap.nrows()) for j in range(gap.ncols()))


def plant_in_doubles(seen=10, unseen=3, inputs=2, outputs=3, seed=0):
    """Return A, B and C of short decimals, with unobservable modes at -20, -20, -33.3, -7, ..."""
    random, size = np.random.default_rng(seed), seen + unseen
    a = np.round(random.normal(size=(size, size)) - 4 * np.eye(size), 2)
    a[:seen, seen:] = 0
    a[seen:, seen:] = np.diag([-20, -20, -33.3, -7, -0.5, -55][:unseen])
    b, c = np.round(random.normal(size=(size, inputs)), 2), np.zeros((outputs, size))
    c[:, :seen] = np.round(random.normal(size=(outputs, seen)), 2)
    return {"A": a, "B": b, "C": c}


def rotated(arrays, seed=1):
    """Return the same system in another orthonormal basis, as doubles compute it."""
    q = np.linalg.qr(np.random.default_rng(seed).normal(size=arrays["A"].shape))[0]
    turned = {name: q.T @ arrays[name] @ q for name in "AE" if name in arrays}
    return turned | {"B": q.T @ arrays["B"], "C": arrays["C"] @ q}
