"""Seeded models that are hard on rounded vectors, and PARI's verdict on such a vector."""

from random import Random

from .oracle import X, matrix, pari, value

BITS = 3000
_FACTORS = ["x^2 - 2", "x^2 - 3", "x^2 + x + 1", "x^2 + 2", "x^2 - x - 1", "x", "x - 1", "x^3 - 2"]


def scaled_model(seed):
    """Return a regular model with rows, columns and variable scaled over up to 30 decades.

    In turn it is random, has a singular leading matrix, has Jordan chains, or close eigenvalues.
    One in three is a pencil.
    """
    random = Random(seed)
    kind, pencil = seed % 4, seed % 3 == 0
    while True:
        core = (_random if kind < 2 else _structured)(random, kind, pencil)
        if pari.poldegree(core.matdet()) > 1:
            break
    size = core.nrows()
    rows, columns, variable = (
        [pari(10) ** random.randint(-reach, reach) for _ in range(size)]
        for reach in random.choices([0, 4, 15, 15], k=3)
    )
    core = core.subst(X, X * variable[0])
    return [[str(core[i, j] * rows[i] * columns[j]) for j in range(size)] for i in range(size)]


def _random(random, kind, pencil):
    size, grade = random.randint(2, 4), 1 if pencil else 2

    def entry(i):
        powers = range(grade + (kind == 0 or i > 0))
        spread = [1] * 9 + [pari(10) ** random.randint(-18, 18)]
        terms = (random.randint(-5, 5) * random.choice(spread) * X**k for k in powers)
        return sum(terms) if random.random() < 0.8 else 0

    return pari.matrix(size, size, [entry(i) for i in range(size) for _ in range(size)])


def _structured(random, kind, pencil):
    first = pari(random.choice(_FACTORS[: 5 if pencil else None]))
    gap = pari(10) ** -random.choice([3, 8, 14, 20, 29, 45]) if kind == 3 else 0
    link, last = random.choice([0, 1, 1]), pari(random.choice(_FACTORS[:5]))
    if pencil:
        a, b, c, d = first[0], first[1], last[0], last[1]
        rows = [[X, -1, 0, 0], [a, X + b, link, 0], [0, 0, X, -1], [0, 0, a + gap, X + b]]
        rows = [[*row, 0, 0] for row in rows]
        rows += random.choice([[[X, -1], [c, X + d]], [[1, X], [0, 1]]])
        rows[4:] = [[0] * 4 + row for row in rows[4:]]
    else:
        rows = [[first, link, 0], [0, first + gap, 0], [0, 0, last]]
    core = matrix(rows)
    for _ in range(random.choice([0, 2, 8])):
        mixing = pari.matid(len(rows))
        i, j = random.sample(range(len(rows)), 2)
        mixing[i, j] = random.choice([-2, -1, 1, 3])
        core = mixing * core if random.random() < 0.5 else core * mixing
    return core


class Judge:
    """The true eigenvalues of a model, to 900 digits."""

    def __init__(self, rows):
        self.source = matrix(rows)
        determinant = self.source.matdet()
        distinct = determinant / pari.gcd(determinant, determinant.deriv())
        self.eigenvalues = list(distinct.polroots(precision=BITS))

    def error(self, root):
        """Return the largest row of P w, to the root vector's order, beside its terms' moduli.

        That is for the best of the eigenvalues that are about the nearest to the root.
        """
        node = value(root["polynomial"].replace("i", "I")).polroots(precision=BITS)[0]
        entries = [value(entry.replace("i", "I")) for entry in root["vector"]]
        chain = [_series(entry, node, root["order"], 15) for entry in entries]
        nearest = min(abs(z - node) for z in self.eigenvalues)
        near = [z for z in self.eigenvalues if abs(z - node) <= 2 * nearest]
        return min(self._error_at(z, chain, root["order"]) for z in near)

    def _error_at(self, z, chain, order):
        worst = 0.0
        for i in range(len(chain)):
            row = [_series(self.source[i, j], z, order, 600) for j in range(len(chain))]
            for t in range(order):
                pairs = zip(row, chain, strict=True)
                terms = [p[t - s] * w[s] for p, w in pairs for s in range(t + 1)]
                if total := sum(map(abs, terms)):
                    worst = max(worst, float(abs(sum(terms)) / total))
        return worst


def _series(polynomial, point, order, digits):
    """Return Taylor coefficients, with 0 for those below so many digits of the largest."""
    shifted = pari.subst(polynomial, X, X + point)
    series = [pari.polcoef(shifted, t, X) for t in range(order + 8)]
    sizes = [abs(c) * (abs(point) or 1) ** t for t, c in enumerate(series)]
    floor = max(sizes) / 10**digits if point != 0 and (order > 1 or digits > 100) else 0
    return [c if size > floor else 0 for c, size in zip(series[:order], sizes, strict=False)]
