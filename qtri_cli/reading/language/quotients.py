"""Arithmetic on terms that divide by the variable, as those of a transfer matrix do."""

from collections.abc import Iterable, Sequence

from ...errors import InputError
from ...fields import Poly
from ...model.matrix import degree_of, sparse
from ...model.rational import lowest_terms
from .algebra import Algebra, MatrixTerm, Multiple, Term, mismatch
from .assembly import as_block


class Quotients(Algebra):
    """Works on the numerators, and keeps each result over its least common denominator."""

    def over(self, term: Term, denominator: Poly | None) -> Term:
        """Return a term without a denominator, divided by this one."""
        if denominator is None:
            return term
        given = [sparse([term.value])] if isinstance(term, Multiple) else term.rows
        rows, least = lowest_terms(given, denominator)
        grade, kept = max(degree_of(rows), 0), least if least.degree() else None
        if isinstance(term, Multiple):
            return Multiple(rows[0].get(0, self.field.zero), term.identity, grade, kept)
        return MatrixTerm(rows, term.columns, term.label, grade, denominator=kept)

    def aligned(self, terms: Sequence[Term]) -> tuple[Sequence[Term], Poly | None]:
        """Return the numerators over the least common denominator, and that, if there is one."""
        common = None
        for own in (term.denominator for term in terms if term.denominator is not None):
            common = own if common is None else self._times([common, own // own.gcd(common)])
        if common is None:
            return terms, None
        factors = (common if t.denominator is None else common // t.denominator for t in terms)
        pairs = zip(factors, terms, strict=True)
        return [self._scale(factor, 0, _numerator(term)) for factor, term in pairs], common

    def _times(self, factors: Iterable[Poly | None]) -> Poly | None:
        product = None
        for factor in (factor for factor in factors if factor is not None):
            if product is not None:
                self._admit_products(Multiple(product), Multiple(factor), 1)
            product = factor if product is None else product * factor
        return product

    def add(self, first: Term, second: Term) -> Term:
        terms, common = self.aligned([first, second])
        return self.over(super().add(*terms), common)

    def multiply(self, first: Term, second: Term) -> Term:
        product = super().multiply(_numerator(first), _numerator(second))
        return self.over(product, self._times([first.denominator, second.denominator]))

    def entrywise(self, first: MatrixTerm, second: MatrixTerm) -> MatrixTerm:
        """Return the products of the entries at equal places."""
        if first.shape != second.shape:
            raise mismatch(first, second, "be multiplied entry by entry; the matrix product is @")
        self.admit_copies([first])
        self._admit_products(first, second, sum(map(len, first.rows)))
        rows = [
            {j: entry * other[j] for j, entry in row.items() if j in other}
            for row, other in zip(first.rows, second.rows, strict=True)
        ]
        product = MatrixTerm(rows, first.columns, first.label, first.grade + second.grade)
        return as_block(self.over(product, self._times([first.denominator, second.denominator])))

    def inverse(self, term: Term) -> Term:
        value = self.scalar(term)
        if value is None or (isinstance(term, Multiple) and term.identity):
            raise InputError("an expression cannot divide by a matrix")
        if value.is_zero():
            raise InputError(f"the denominator is zero in {self.field.name}")
        top = self.field.one if term.denominator is None else term.denominator
        return self.over(Multiple(top), value)

    def power(self, term: Term, exponent: int) -> Term:
        if exponent < 0:
            term, exponent = self.inverse(term), -exponent
        result = super().power(_numerator(term), exponent)
        if term.denominator is None:
            return result
        return self.over(result, self.scalar(super().power(Multiple(term.denominator), exponent)))

    def transfer_function(self, terms: Sequence[Term]) -> Term:
        """Return MATLAB's tf: a quotient of two lists of coefficients, highest power first."""
        top, bottom = (Multiple(self._from_coefficients(term)) for term in terms)
        return self.multiply(top, self.inverse(bottom))

    def _from_coefficients(self, term: Term) -> Poly:
        if isinstance(term, Multiple) and term.identity:
            raise InputError(TF_USAGE)
        block = MatrixTerm([sparse([term.value])], 1, "") if isinstance(term, Multiple) else term
        if min(block.shape) > 1 or degree_of(block.rows) > 0 or term.denominator is not None:
            raise InputError(TF_USAGE)
        cells = (row.get(j, self.field.zero) for row in block.rows for j in range(block.columns))
        return self.field.polynomial([cell[0] for cell in cells][::-1])


TF_USAGE = (
    "tf takes two flat lists of numbers, as in tf([1], [2, 3]); for several inputs or outputs, "
    "write a matrix with a tf in each entry, and in place of conv multiply two"
)


def _numerator(term: Term) -> Term:
    return term if term.denominator is None else term._replace(denominator=None)
