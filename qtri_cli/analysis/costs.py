"""The one place that chooses among methods, by their estimated microseconds.

The constants were fitted to FLINT 3 on one machine. Every method is exact, so a poor estimate
costs only time.
"""

from collections import Counter
from collections.abc import Iterable
from enum import Enum, auto
from functools import cache, cached_property
from itertools import islice
from math import inf, log2, prod
from typing import NamedTuple

from ..fields import Poly
from ..fields.modular import extension_degree, has_places, splits_often
from ..model import PolyMatrix
from .expansion import products_needed
from .interpolation import degree_bound
from .structure import fill, narrow_order

CALL = 0.7  # one operation on FLINT values, from Python
WRAPPED_CALL = 6.0  # the same in a field whose polynomials are Python objects
WORD_PRODUCT = 0.0013  # a step of a dot product modulo a word-size prime
PRIME_BITS = 58


class Method(Enum):
    EXPANSION = auto()
    ELIMINATION = auto()
    INTERPOLATION = auto()
    WIEDEMANN = auto()
    COMPANION = auto()
    TRUNCATION = auto()
    PEELING = auto()
    PROJECTION = auto()


class Size(NamedTuple):
    """Of a polynomial."""

    terms: float
    words: float  # in each coefficient


class Costs:
    """Estimates for one matrix, from its shape, degree, pattern and a sample of its entries."""

    def __init__(self, matrix: PolyMatrix) -> None:
        self.matrix, self.field = matrix, matrix.field
        self.size, self.degree = min(matrix.shape), max(matrix.degree, 1)
        self.entries = sum(map(len, matrix.rows))
        self.lifts = splits_often(self.field)
        rows = [row for row in matrix.rows[:: len(matrix.rows) // 8 + 1] if row]
        sample = [[self.field.measure(p) for p in islice(row.values(), 12)] for row in rows]
        count = len(sample) or 1
        self.height = sum(max(m.height for m in row) for row in sample) / count
        self.degrees = [
            sum(max(m.degrees[k] for m in row) for row in sample) / count
            for k in range(1 + len(self.field.parameters))
        ]
        self.wrapped = bool(self.field.moduli or self.field.parameters)
        if self.field.characteristic == 0:
            self.height /= extension_degree(self.field)  # ``measure`` allows for the relations
            self.height += log2(1 + self.degree * self.entries / max(self.size, 1)) / 2

    @cached_property
    def order(self) -> list[int]:
        dense = 2 * self.entries > len(self.matrix.rows) * self.matrix.columns
        return list(range(len(self.matrix.rows))) if dense else narrow_order(self.matrix.rows)

    def minor(self, order: float) -> Size:
        terms = prod(order * degree + 1 for degree in self.degrees) * extension_degree(self.field)
        bits = self.height * (1 if self.field.characteristic else order)
        return Size(terms, 1 + bits // 64)

    def product(self, first: Size, second: Size) -> float:
        """Return the cost of a product and a sum, by the school method or a fast one."""
        step = 0.05 if self.wrapped else 0.002 if self.field.characteristic else 0.02
        school = first.terms * second.terms * (step + 0.002 * first.words * second.words)
        length = (first.terms + second.terms) * (first.words + second.words)
        fast = length * (0.5 if self.wrapped else 0.04 if self.field.characteristic else 0.1)
        return 2 * (WRAPPED_CALL if self.wrapped else CALL) + min(school, fast) + 0.003 * length

    def expansion(self, budget: float) -> float:
        """Stop counting once the budget is spent, or once counting is a large part of it."""
        total, entry = 0.0, self.minor(1)
        for order, count in products_needed(self.matrix.rows, self.order):
            half = self.minor(self.size / 2)
            total += count * (
                self.product(half, half) if order < 0 else self.product(self.minor(order), entry)
            )
            if (
                total + count * self.entries / self.size * 4 * CALL > budget
                or count * self.entries > 30_000 * self.size
            ):
                return inf
        return total

    @cached_property
    def _updates(self) -> Counter[tuple[int, int]]:
        """Count the entries that elimination computes, by its step and their rows' last one."""
        height, width = self.matrix.shape
        if 2 * self.entries > height * width:
            return Counter({(k, k - 1): (height - k) * (width - k) for k in range(1, self.size)})
        return fill(self.matrix.rows)

    @cached_property
    def elimination(self) -> float:
        """Return the cost of fraction-free elimination."""
        minor, total = cache(self.minor), 0.0
        for (order, level), count in self._updates.items():
            current = minor(order)
            division = self.product(current, current) * (1 if self.field.order else 6)
            total += count * (2 * self.product(minor(level + 1), current) + bool(level) * division)
        return total

    @cached_property
    def step(self) -> float:
        """Return the cost of one product and sum of scalars within a constant matrix."""
        field = self.field
        if self.lifts or (field.order and not field.generators and field.order < 2**64):
            return WORD_PRODUCT
        if field.order and not field.generators:
            return 0.02 * self.minor(1).words
        if field.order:  # a row operation is one call
            return 0.05 + 4 / self.size
        return extension_degree(field) ** 2 * self.minor(self.size).words * 0.3 + 40 / self.size

    @cached_property
    def images(self) -> float:
        """Return at how many places constant matrices are needed."""
        return (
            extension_degree(self.field) * (1 + self.size * self.height // PRIME_BITS)
            if self.lifts
            else 1
        )

    def _on_constant_matrices(self) -> dict[Method, float]:
        """Return the costs at one place."""
        field, n, g, step = self.field, self.size, self.degree, self.step
        if field.parameters:
            return {}
        total, degree = n * g, degree_bound(self.matrix)
        steps = step * (3 + g) * n**3
        costs = {Method.COMPANION: steps + step * (2.2 * total**3 + 2 * (g > 1) * n * total**2)}
        if self.lifts or (field.order or 0) > 4 * total:
            costs[Method.WIEDEMANN] = steps + 2 * total * (g * (step * n * n + 3 * CALL) + 8)
        if field.characteristic == 0 or field.characteristic > degree:
            each = step * (0.6 * n**3 + 6 * g * n * n) + 2 * g * CALL + 20
            costs[Method.INTERPOLATION] = (degree + 1) * each
        return costs

    def _determinants(self) -> dict[Method, float]:
        terms = self.size**2 * (self.degree + 1)
        each = 0.06 * terms + 2 * self.size * self.degree + 100 if self.lifts else 0
        return {
            m: self.reading + self.images * (c + each)
            for m, c in self._on_constant_matrices().items()
        }

    @property
    def reading(self) -> float:
        """Return the cost of a pass over all coefficients."""
        return 2 * self.entries * (self.degree + 1) * (WRAPPED_CALL if self.wrapped else CALL)

    def determinant_methods(self) -> list[Method]:
        """Return the methods that may apply to a square matrix, the cheapest first."""
        costs = self._determinants()
        costs[Method.EXPANSION] = self.expansion(_surest(costs))
        costs[Method.ELIMINATION] = self.elimination
        return sorted(costs, key=costs.__getitem__)

    def local(self, prime: Poly, total: int, chains: int | None = None) -> dict[Method, float]:
        """Return the costs of the multiplicities at a prime, given their sum and perhaps number."""
        field, n, degree = self.field, self.size, prime.degree()
        # Long chains cost peeling far more than elimination, and a sparse matrix may hide some.
        risk = 1 if chains or 8 * self.entries > n * n else max(total / 8, 1)
        rows, chains = chains or min(n, total), chains or min(n, (total + 1) // 2)
        length = total // chains + 1
        # Over an infinite field, a Schur complement at the root holds quotients of minors.
        root = field.measure(prime).height / extension_degree(field)
        bits = self.height if field.order else (n - chains + 1) * (self.height + root)
        costs = {}
        if not field.parameters:
            rounds = length * self._round(degree, chains, bits * (1 if field.order else length / 2))
            costs[Method.PEELING] = self.reading + risk * rounds * (
                1 + min(length, self.degree) / 8
            )
        if (self.lifts or field.order) and self.matrix.shape == (n, n) and rows < n:
            minor = self.minor(n * rows / 2)
            small = (
                0 if self.lifts and chains == total else 3 * rows**3 * self.product(minor, minor)
            )
            costs[Method.PROJECTION] = self._projection(rows, rows) + small
        if not field.order:  # short rows keep most of those minors small
            bits *= min(1, 3 * self.entries / n**2)
        terms = self.minor(n).terms / (n * self.degrees[0] + 1) * degree * length
        residue = Size(terms, 1 + bits * (1 if field.order else degree * length) / 128)
        each = 4 * self.product(residue, residue) * (1 if field.order else 4)
        costs[Method.TRUNCATION] = self.reading + self._updates.total() * each
        costs[Method.ELIMINATION] = self.reading + 2 * self.elimination
        return costs

    def _round(self, degree: int, chains: int, bits: float) -> float:
        """Return the cost of one round of peeling at a prime of that degree."""
        order, step = max(self.matrix.shape) * degree, self.step
        entry = 0.03 if degree == 1 else 1.2 + 0.05 * self.degree
        if has_places(self.field):  # FLINT lifts each relation p-adically
            order *= extension_degree(self.field)
            step = WORD_PRODUCT * (2 + degree * bits / PRIME_BITS * chains / self.size)
            entry += 1 + 0.05 * chains / self.size * (degree * bits / 64) ** 1.5
        return step * order**3 + entry * order**2 + 100

    def _projection(self, rows: int, columns: int) -> float:
        """Return the cost of a part of the adjugate of that shape."""
        n, g = self.size, self.degree
        series = n * g * (rows * n * n * g * self.step + 3 * rows * columns + 3 * g * CALL)
        return self.reading + self.images * (series + self.step * (4 + g) * n**3 + 300)

    def prefers_certificate(self, bounds: Iterable[tuple[Poly, int]], rank: int) -> bool:
        """Say whether lifting all null vectors costs less than a local analysis at each prime."""
        local = sum(_surest(self.local(prime, bound)) for prime, bound in bounds)
        lines = sum(self.matrix.shape) - rank
        return self.lifts and self._projection(lines - rank, lines) < local

    def is_worth_a_guide(self, costs: dict[Method, float]) -> bool:
        """Say whether an analysis modulo one prime should come before one with these costs."""
        return has_places(self.field) and _surest(costs) > 100 * self.entries + 5000

    def null_vector_budget(self) -> float:
        """Return how many products of entries cost half as much as peeling at infinity."""
        height, width = sorted(self.matrix.shape)
        if 2 * self.entries > height * width and 2 * height > width:  # the vectors will be dense
            return 0
        nullity = max(width - height, 1)
        rounds = self.degree * (1 + height / nullity)
        products = (height + 3 * self.degree * nullity) * height * width
        products += 20 * (self.degree + 2) * nullity * width  # the relations are stored densely
        peeling = rounds * (self.step * products + nullity * (height + 20) * CALL + 50)
        return (self.reading + peeling) / 2 / self.product(self.minor(1), self.minor(1))

    def prefers_borders(self, rank: int) -> bool:
        """Say whether a few bordered determinants cost less than elimination."""
        growth = ((sum(self.matrix.shape) - rank) / self.size) ** 3
        bordered = 4 * growth * min(self._determinants().values(), default=inf)
        return bordered < self.elimination


def _surest(costs: dict[Method, float]) -> float:
    """Return the least cost among the methods that do not rely on a random choice."""
    risky = (Method.WIEDEMANN, Method.PROJECTION)
    return min((cost for method, cost in costs.items() if method not in risky), default=inf)
