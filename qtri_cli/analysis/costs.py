"""The one place that chooses among methods, by their estimated microseconds.

The named constants were fitted to FLINT 3 on one machine; the small integers in the formulas count
operations. Every method is exact, so a poor estimate costs only time. docs/analysis.md names the
benchmark that needs each method.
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
from .structure import fill, narrow_order

WORD_BITS, PRIME_BITS = 64, 58
SAMPLED_ROWS, SAMPLED_ENTRIES = 8, 12
MAX_MINORS = 30_000  # the most products that expansion may need for one row
HIDDEN_CHAIN = 8  # the exponent from which a sparse matrix is taken to hide long Jordan chains
GUIDE_ENTRY, GUIDE_START = 100, 5000  # what a rank modulo one prime must be able to save

CALL = 0.7  # one operation on FLINT values, from Python
SET_UP = 100  # the Python around one image, or one round of peeling
WORD_PRODUCT = 0.0013  # a step of a dot product modulo a word-size prime
LONG_PRODUCT = 0.02  # the same for each word of a longer prime
PACKED_PRODUCT, PACKED_ROW = 0.05, 4  # in a ``PackedMatrix`` over a finite field; and for each row
FRACTION_PRODUCT, FRACTION_ROW = 0.3, 40  # the same over a number field, for each word
LIMB_PRODUCT = 0.002  # of two words, within a product of long integers
REDUCTION = 0.06  # of one coefficient modulo a prime
ENTRY, BLOCK_ENTRY = 0.03, 1.2  # to pass an entry through peeling; and at a prime of higher degree
RELATION_WORD = 0.05  # for each word of a rational relation, raised to the power 3/2
ROOT_TERM = 30  # in finding all roots of a long polynomial, for each root and term
CHARPOLY = 2.2  # products of matrices that cost as much as a characteristic polynomial
DIVISION, RESIDUE = 6, 4  # over an infinite field: products for an exact division, and a residue


class Prices(NamedTuple):
    """What a product of polynomials costs over one kind of field."""

    call: float
    school: float  # for each pair of terms
    fast: float  # for each word of the factors


MODULAR, RATIONAL = Prices(CALL, 0.002, 0.04), Prices(CALL, 0.02, 0.1)
WRAPPED = Prices(6, 0.05, 0.5)  # polynomials that are Python objects


class Method(Enum):
    EXPANSION = auto()
    ELIMINATION = auto()
    WIEDEMANN = auto()
    COMPANION = auto()
    TRUNCATION = auto()
    PEELING = auto()
    PROJECTION = auto()


class Size(NamedTuple):
    """A polynomial's number of terms, and the machine words in each."""

    terms: float
    words: float


class Costs:
    """Estimates for one matrix, from its shape, degree, pattern and a sample of its entries."""

    def __init__(self, matrix: PolyMatrix) -> None:
        self.matrix, self.field = matrix, (field := matrix.field)
        self.size, self.degree = min(matrix.shape), max(matrix.degree, 1)
        self.entries = sum(map(len, matrix.rows))
        self.dense = 2 * self.entries > prod(matrix.shape)
        self.lifts, self.extension = splits_often(field), extension_degree(field)
        rows = filter(None, matrix.rows[:: len(matrix.rows) // SAMPLED_ROWS + 1])
        sample = [list(map(field.measure, islice(row.values(), SAMPLED_ENTRIES))) for row in rows]
        count = len(sample) or 1
        self.height = sum(max(m.height for m in row) for row in sample) / count
        self.degrees = [
            sum(max(m.degrees[k] for m in row) for row in sample) / count
            for k in range(1 + len(field.parameters))
        ]
        if field.characteristic == 0:
            self.height /= self.extension  # ``measure`` allows for the relations
            self.height += log2(1 + self.degree * self.entries / max(self.size, 1)) / 2
        native = MODULAR if field.characteristic else RATIONAL
        self.prices = WRAPPED if field.moduli or field.parameters else native
        self.reading = 2 * self.entries * (self.degree + 1) * self.prices.call  # all coefficients
        self.places = 1.0  # at which constant matrices are needed
        if self.lifts:
            self.places = self.extension * (1 + self.size * self.height // PRIME_BITS)

    @cached_property
    def order(self) -> list[int]:
        """The order of the rows for methods that take them one at a time."""
        return list(range(len(self.matrix.rows))) if self.dense else narrow_order(self.matrix.rows)

    def minor(self, order: float) -> Size:
        terms = prod(order * degree + 1 for degree in self.degrees) * self.extension
        bits = self.height * (1 if self.field.characteristic else order)
        return Size(terms, 1 + bits // WORD_BITS)

    def product(self, first: Size, second: Size) -> float:
        """Return the cost of a product and a sum of polynomials."""
        call, school, fast = self.prices
        school = first.terms * second.terms * (school + LIMB_PRODUCT * first.words * second.words)
        length = (first.terms + second.terms) * (first.words + second.words)
        return 2 * call + min(school, fast * length) + LIMB_PRODUCT * length

    @cached_property
    def step(self) -> float:
        """The cost of one product and sum of scalars within a constant matrix."""
        field = self.field
        if self.lifts:
            return WORD_PRODUCT
        if field.order and field.generators:
            return PACKED_PRODUCT + PACKED_ROW / self.size
        if field.order:
            short = field.order < 2**WORD_BITS
            return WORD_PRODUCT if short else LONG_PRODUCT * self.minor(1).words
        words = self.extension**2 * self.minor(self.size).words
        return FRACTION_PRODUCT * words + FRACTION_ROW / self.size

    def _expansion(self, budget: float) -> float:
        """Return the cost of Laplace's expansion, or infinity once it is sure to pass a budget."""
        total, entry, half = 0.0, self.minor(1), self.minor(self.size / 2)
        for order, count in products_needed(self.matrix.rows, self.order):
            factors = (half, half) if order < 0 else (self.minor(order), entry)
            total += count * self.product(*factors)
            following = count * self.entries / self.size
            if total + following * 4 * CALL > budget or following > MAX_MINORS:
                return inf
        return total

    @cached_property
    def _updates(self) -> Counter[tuple[int, int]]:
        """How many entries elimination computes, by its step and their rows' previous step."""
        height, width = self.matrix.shape
        if self.dense:
            return Counter({(k, k - 1): (height - k) * (width - k) for k in range(1, self.size)})
        return fill(self.matrix.rows)

    @cached_property
    def _elimination(self) -> float:
        minor, total = cache(self.minor), 0.0
        for (order, level), count in self._updates.items():
            current = minor(order)
            division = self.product(current, current) * (1 if self.field.order else DIVISION)
            total += count * (2 * self.product(minor(level + 1), current) + bool(level) * division)
        return total

    def _on_recurrence(self, cost: float) -> float:
        """Return the cost of a method that spends so much on the ``Recurrence`` at each place."""
        n, g = self.size, self.degree
        image = REDUCTION * n * n * (g + 1) + 2 * n * g + SET_UP if self.lifts else 0
        return self.reading + self.places * (image + self.step * (3 + g) * n**3 + cost)

    def _by_recurrence(self) -> dict[Method, float]:
        """Return the costs of the determinant by the methods that use constant matrices."""
        if self.field.parameters:
            return {}
        n, g, step = self.size, self.degree, self.step
        order = n * g
        costs = {Method.COMPANION: step * (CHARPOLY * order + 2 * (g > 1) * n) * order**2}
        if self.lifts or (self.field.order or 0) > 4 * order:  # else it fails too often
            costs[Method.WIEDEMANN] = 2 * order * (g * (step * n * n + 3 * CALL) + 12 * CALL)
        return {method: self._on_recurrence(cost) for method, cost in costs.items()}

    def _determinant(self) -> dict[Method, float]:
        costs = self._by_recurrence()
        costs[Method.EXPANSION] = self._expansion(_surest(costs))
        costs[Method.ELIMINATION] = self._elimination
        return costs

    def determinant_methods(self) -> list[Method]:
        """Return the methods that may give the determinant, the cheapest first."""
        costs = self._determinant()
        return sorted(costs, key=costs.__getitem__)

    def eigenvalues_by_determinant(self) -> float:
        """Return the cost of the exact determinant, and of finding all its roots as decimals."""
        return min(self._determinant().values()) + ROOT_TERM * (self.size * self.degree) ** 2

    def local(self, prime: Poly, total: int, chains: int | None = None) -> dict[Method, float]:
        """Return the costs of the multiplicities at a prime, given their sum and perhaps number."""
        field, n, degree = self.field, self.size, prime.degree()
        # Long chains cost peeling far more than elimination, and a sparse matrix may hide some.
        risk = 1 if chains or HIDDEN_CHAIN * self.entries > n * n else max(total / HIDDEN_CHAIN, 1)
        rows, chains = chains or min(n, total), chains or min(n, (total + 1) // 2)
        length = total // chains + 1
        # Over an infinite field, a Schur complement at the root holds quotients of minors.
        root = field.measure(prime).height / self.extension
        bits = self.height if field.order else (n - chains + 1) * (self.height + root)
        costs = {}
        if not field.parameters:
            rounds = risk * length * (1 + min(length, self.degree) / HIDDEN_CHAIN)
            each = self._round(degree, chains / n, degree * bits * length / 2)
            costs[Method.PEELING] = self.reading + rounds * each
        if (self.lifts or field.order) and self.matrix.shape == (n, n) and rows < n:
            costs[Method.PROJECTION] = self._projection(rows, rows)
            if not self.lifts or chains < total:  # the projection must be eliminated
                minor = self.minor(n * rows / 2)
                costs[Method.PROJECTION] += 3 * rows**3 * self.product(minor, minor)
        if not field.order:  # short rows keep most of those minors small
            bits *= min(1, 3 * self.entries / n**2) * degree * length
        terms = self.minor(n).terms / (n * self.degrees[0] + 1) * degree * length
        residue = Size(terms, 1 + bits / 2 / WORD_BITS)
        each = 4 * self.product(residue, residue) * (1 if field.order else RESIDUE)
        costs[Method.TRUNCATION] = self.reading + self._updates.total() * each
        costs[Method.ELIMINATION] = self.reading + 2 * self._elimination
        return costs

    def _round(self, degree: int, dependent: float, bits: float) -> float:
        """Return the cost of one round of peeling at a prime of that degree.

        That share of the rows is dependent, and over QQ their relations have so many bits.
        """
        order, step = max(self.matrix.shape) * degree * self.extension, self.step
        entry = ENTRY if degree == 1 else BLOCK_ENTRY + ENTRY * self.degree
        if has_places(self.field):  # FLINT lifts each relation p-adically
            step = WORD_PRODUCT * (2 + dependent * bits / PRIME_BITS)
            entry += 1 + RELATION_WORD * dependent * (bits / WORD_BITS) ** 1.5
        return step * order**3 + entry * order**2 + SET_UP

    def _projection(self, rows: int, columns: int) -> float:
        """Return the cost of a part of the adjugate of that shape."""
        n, g = self.size, self.degree
        term = rows * n * n * g * self.step + 3 * rows * columns + 3 * g * CALL
        return self._on_recurrence(n * g * term + 2 * SET_UP)

    def prefers_certificate(self, bounds: Iterable[tuple[Poly, int]], rank: int) -> bool:
        """Say whether lifting all null vectors costs less than a local analysis at each prime."""
        local = sum(_surest(self.local(prime, bound)) for prime, bound in bounds)
        lines = sum(self.matrix.shape) - rank
        return self.lifts and self._projection(lines - rank, lines) < local

    def is_worth_a_guide(self, costs: dict[Method, float]) -> bool:
        """Say whether an analysis modulo one prime should come before one with these costs."""
        return has_places(self.field) and _surest(costs) > GUIDE_ENTRY * self.entries + GUIDE_START

    def null_vector_budget(self) -> float:
        """Return how many products of entries cost half as much as peeling at infinity."""
        height, width = sorted(self.matrix.shape)
        if self.dense and 2 * height > width:  # the vectors will be dense
            return 0
        nullity = max(width - height, 1)
        rounds = self.degree * (1 + height / nullity)
        products = (height + 3 * self.degree * nullity) * height * width
        stored = (self.degree + 2) * nullity * width  # the relations are stored densely
        each = self.step * (products + stored * ENTRY / WORD_PRODUCT) + nullity * height * CALL
        peeling = self.reading + rounds * (each + SET_UP)
        return peeling / 2 / self.product(self.minor(1), self.minor(1))

    def prefers_borders(self, rank: int) -> bool:
        """Say whether four bordered determinants cost less than elimination."""
        growth = ((sum(self.matrix.shape) - rank) / self.size) ** 3
        return 4 * growth * min(self._by_recurrence().values(), default=inf) < self._elimination


def _surest(costs: dict[Method, float]) -> float:
    """Return the least cost among the methods that do not rely on a random choice."""
    risky = (Method.WIEDEMANN, Method.PROJECTION)
    return min((cost for method, cost in costs.items() if method not in risky), default=inf)
