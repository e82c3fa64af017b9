"""Sums and products of the matrices and scalars in an expression, within the limits."""

from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple, TypeAlias

from ...errors import InputError
from ...fields import Measure, Poly, Rational
from ...model import Row, limits
from ...model.matrix import add_entry, degree_of, multiply
from .polynomials import PolynomialReader

ROW_BITS = 2048  # the memory of a row without its entries
_SMALL_BITS = 4096


class Multiple(NamedTuple):
    """A scalar, which also stands for that multiple of the identity of any size."""

    value: Poly
    identity: bool = False  # it was written with I
    grade: int = 0  # as written: that of c*x^2 is 2, even if c is zero
    denominator: Poly | None = None  # monic and not constant; only ``Quotients`` heeds it


class MatrixTerm(NamedTuple):
    rows: list[Row]
    columns: int
    label: str  # what a message calls it
    grade: int = 0  # as written: that of x^2*M is 2, even if M is zero
    bound: Measure | None = None  # on every entry, where one is known
    denominator: Poly | None = None  # of all entries, as for a scalar
    flat: bool = False  # it is a column only here: NumPy gives it one dimension

    @property
    def shape(self) -> tuple[int, int]:
        return len(self.rows), self.columns

    def described(self) -> str:
        return "{} ({} x {})".format(self.label, *self.shape)

    def entries(self) -> list[Poly]:
        return [entry for row in self.rows for entry in row.values()]


Term: TypeAlias = Multiple | MatrixTerm


def scaled_identity(term: Multiple, height: int, width: int, label: str) -> MatrixTerm:
    value = term.value
    rows = [{} if value.is_zero() or i >= width else {i: value} for i in range(height)]
    return MatrixTerm(rows, width, label, term.grade, denominator=term.denominator)


def mismatch(first: MatrixTerm, second: MatrixTerm, verb: str) -> InputError:
    return InputError(f"{first.described()} and {second.described()} cannot {verb}")


class Algebra:
    """Arithmetic on terms. Each result's size is charged to the memory limit beforehand."""

    def __init__(self, reader: PolynomialReader) -> None:
        self.field, self.reader = reader.field, reader

    def _measure(self, term: Term) -> Measure:
        """Return a size that bounds all entries. A large inherited bound is measured afresh."""
        if isinstance(term, MatrixTerm) and term.bound and limits.bits(term.bound) < _SMALL_BITS:
            return term.bound
        entries = term.entries() if isinstance(term, MatrixTerm) else [term.value]
        measures = {*map(self.field.measure, entries), self.field.measure(self.field.one)}
        degrees, *others = zip(*measures, strict=True)
        return Measure(tuple(map(max, zip(*degrees, strict=True))), *map(max, others))

    def _admit(self, measure: Measure, count: int) -> Measure | None:
        """Charge for a result, and return its size bound if later steps can build on it."""
        limits.check_measure(measure)
        self.reader.spend(count * (limits.bits(measure) + ROW_BITS // 4))
        return None if self.field.parameters else measure._replace(terms=measure.degrees[0] + 1)

    def _admit_products(self, first: Term, second: Term, count: int) -> Measure | None:
        factors = [(self._measure(first), 1), (self._measure(second), 1)]
        return self._admit(limits.product_measure(factors, self.field), count)

    def _admit_sums(self, first: Term, second: Term, count: int) -> Measure | None:
        measure = limits.sum_measure(self._measure(first), self._measure(second), self.field)
        return self._admit(measure, count)

    def admit_copies(self, terms: Iterable[Term]) -> None:
        for term in terms:
            if isinstance(term, MatrixTerm):
                self.reader.spend(ROW_BITS * max(term.shape) + 512 * sum(map(len, term.rows)))

    def scalar(self, term: Term) -> Poly | None:
        """Return the value of a scalar, or of a 1 x 1 matrix, which is how MATLAB saves one."""
        if isinstance(term, Multiple):
            return term.value
        return term.rows[0].get(0, self.field.zero) if term.shape == (1, 1) else None

    def number(self, term: Term) -> Rational | None:
        """Return the value of a term that is one rational number."""
        value = self.scalar(term)
        if value is None or value.degree() > 0 or term.denominator is not None:
            return None
        terms, denominator = self.field.expand(value[0])
        if denominator or any(any(exponents) for exponents, _ in terms):
            return None
        return terms[0][1] if terms else Rational(0)

    def add(self, first: Term, second: Term) -> Term:
        if isinstance(first, Multiple):
            if isinstance(second, MatrixTerm):
                return self.add(second, first)
            self._admit_sums(first, second, 1)
            identity, grade = first.identity or second.identity, max(first.grade, second.grade)
            return Multiple(first.value + second.value, identity, grade)
        if isinstance(second, Multiple):
            if len(first.rows) != first.columns and not second.value.is_zero():
                raise InputError(
                    f"{first.described()} is not square, so no multiple of the identity can be "
                    "added to it"
                )
            second = scaled_identity(second, *first.shape, "I")
        if first.shape != second.shape:
            raise mismatch(first, second, "be added")
        bound = self._admit_sums(first, second, sum(map(len, second.rows)))
        self.reader.spend(ROW_BITS * len(first.rows) + 128 * sum(map(len, first.rows)))
        rows = [dict(row) for row in first.rows]
        for row, other in zip(rows, second.rows, strict=True):
            for j, entry in other.items():
                add_entry(row, j, entry)
        return first._replace(rows=rows, grade=max(first.grade, second.grade), bound=bound)

    def negate(self, term: Term) -> Term:
        return self._scale(-self.field.one, 0, term)

    def multiply(self, first: Term, second: Term) -> Term:
        for one, other in ((first, second), (second, first)):
            if not isinstance(one, Multiple):
                continue
            if not one.identity:
                return self._scale(one.value, one.grade, other)
            if (value := self.scalar(other)) is None:
                assert isinstance(other, MatrixTerm)
                raise InputError(
                    f"I times {other.label} is ambiguous; write {other.label} alone, "
                    f"or 1i*{other.label} for the imaginary unit"
                )
            return self._scale(value, other.grade, one)
        assert isinstance(first, MatrixTerm)
        assert isinstance(second, MatrixTerm)
        for small, large in ((first, second), (second, first)):
            if (value := self.scalar(small)) is not None:
                return self._scale(value, small.grade, large)
        return self._product(first, second)

    def _scale(self, value: Poly, grade: int, term: Term) -> Term:
        grade = max(grade, value.degree()) + term.grade
        if isinstance(term, Multiple):
            self._admit_products(Multiple(value), term, 1)
            return term._replace(value=value * term.value, grade=grade)
        self.reader.spend(ROW_BITS * len(term.rows))
        if value.is_zero():
            return term._replace(rows=[{} for _ in term.rows], grade=grade)
        bound = self._admit_products(Multiple(value), term, sum(map(len, term.rows)))
        rows = [{j: entry * value for j, entry in row.items()} for row in term.rows]
        return term._replace(rows=rows, grade=grade, bound=bound)

    def _product(self, first: MatrixTerm, second: MatrixTerm) -> MatrixTerm:
        if first.columns != len(second.rows):
            raise mismatch(first, second, "be multiplied")
        uses = Counter(j for row in first.rows for j in row)
        count = sum(times * len(second.rows[j]) for j, times in uses.items())
        self._admit_products(first, second, count)
        self.reader.spend(ROW_BITS * len(first.rows))
        rows = multiply(first.rows, second.rows)
        # Between two polynomial factors the degree may drop by design, as in U*P*V.
        grade = degree_of(rows) if first.grade and second.grade else first.grade + second.grade
        label = f"{first.label}*{second.label}"[-60:]
        return MatrixTerm(rows, second.columns, label, max(grade, 0))

    def power(self, term: Term, exponent: int) -> Term:
        if isinstance(term, Multiple):
            if term.identity and exponent > 1:
                raise InputError("a power of I is ambiguous; the imaginary unit is 1i")
            factor = self.field.measure(term.value), exponent
            self._admit(limits.product_measure([factor], self.field), 1)
            return term._replace(value=term.value**exponent, grade=term.grade * exponent)
        if len(term.rows) != term.columns:
            raise InputError(f"{term.described()} is not square, so it has no powers")
        result = scaled_identity(Multiple(self.field.one), *term.shape, term.label)
        for bit in f"{exponent:b}":
            result = self._product(result, result)
            result = self._product(result, term) if bit == "1" else result
        return result._replace(label=term.label)
