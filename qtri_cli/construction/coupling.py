"""Coupling a matrix's equations by unimodular factors that keep its degree and all its data.

Let A and B be the two highest coefficients, and b^T A c = 0. With s = t / (1 - t b^T B c),

    (I + s x (A c) b^T)  P  (I - t x c (b^T A))

has the degree of P. Both factors are unimodular. At infinity they act only on a 2 x 2 block that
is invertible there, and the highest term of a null vector is killed by A, so its degree stays.
"""

from collections.abc import Iterator
from dataclasses import replace
from operator import add
from random import Random

from ..algebra.series import from_series, series
from ..fields import ConstantMatrix, Field, Scalar
from ..model import Mobius, PolyMatrix
from .direct import height_of, without_denominators

CANDIDATES = 12  # steps drawn for each one taken
POINTS = 5  # tried in place of infinity

Terms = list[ConstantMatrix]


def more_coupled(matrix: PolyMatrix, rank: int, seed: int) -> Iterator[PolyMatrix]:
    """Yield ever more coupled matrices with the same data. Each step is the best of several."""
    field, random = matrix.field, Random(f"qtri coupled {seed}")
    tight = replace(matrix, grade=matrix.degree)
    detour = _best_point(tight, rank)
    terms = series(detour.of_matrix(tight).rows, matrix.columns, field)
    while True:
        drawn = (_step(terms, field, random) for _ in range(CANDIDATES))
        options = [option for option in drawn if option] or [terms]
        moved = [without_denominators(replace(tight, rows=from_series(o, field))) for o in options]
        costs = [_cost(option) for option in moved]
        best = costs.index(min(costs))
        yield replace(matrix, rows=detour.inverse().of_matrix(moved[best]).rows)
        terms = _normal(options[best], field)


def _cost(matrix: PolyMatrix) -> tuple[int, int]:
    """Rank matrices: more entries make coupling likelier, and then short coefficients win."""
    return -sum(map(len, matrix.rows)), height_of(matrix)


def _best_point(matrix: PolyMatrix, rank: int) -> Mobius:
    """Return a transformation that brings to infinity a point where the rank is high."""
    field = matrix.field
    zero, one = field.scalar(0), field.scalar(1)
    points = field.first_elements(POINTS)
    best, most = Mobius(one, zero, zero, one), 0
    for detour in (best, *(Mobius(point, one, one, zero) for point in points)):
        terms = series(detour.of_matrix(matrix).rows, matrix.columns, field)
        if len(terms) > matrix.grade and (found := terms[-1].rref()[1]) > most:
            best, most = detour, found
        if most == rank:
            break
    return best


def _step(terms: Terms, field: Field, random: Random) -> Terms | None:
    """Return the coefficients after one random step; None if the draw allows none."""
    top, (height, width) = terms[-1], (terms[0].nrows(), terms[0].ncols())
    choices = field.order or 5

    def draw(count: int) -> list[Scalar]:  # where zero can be spared, it is
        return [field.element(random.randrange(choices > 3, choices)) for _ in range(count)]

    c = field.matrix(width, 1, draw(width))
    a, b = top * c, field.matrix(1, height, draw(height))
    held = [i for i in range(height) if a[i, 0] != 0]
    if not held:
        return None
    i = random.choice(held)
    b[0, i] -= (b * a)[0, 0] / a[i, 0]
    d, t = b * top, field.element(random.randrange(1, field.order or 3))
    scale = 1 - t * (b * terms[-2] * c)[0, 0]
    if scale == 0 or all(value == 0 for value in d.entries()):
        return None
    for left in (True, False):
        changes = (a * (t / scale) * (b * term) if left else term * c * (d * -t) for term in terms)
        terms = [terms[0], *map(add, terms[1:], changes)]
    return terms


def _normal(terms: Terms, field: Field) -> Terms:
    """Return the reduced echelon form of the coefficients side by side, the highest first.

    Without it each step would feed on the last one's long entries, and triple their length.
    """
    height, width = terms[0].nrows(), terms[0].ncols()
    flats = [term.entries() for term in reversed(terms)]
    entries = [
        v for i in range(height) for flat in flats for v in flat[i * width : (i + 1) * width]
    ]
    total = width * len(terms)
    entries = field.matrix(height, total, entries).rref()[0].entries()
    return [
        field.matrix(
            height, width, [entries[i * total + k + j] for i in range(height) for j in range(width)]
        )
        for k in range(total - width, -1, -width)
    ]
