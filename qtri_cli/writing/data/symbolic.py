"""SymPy matrices, built from the coefficients with no text in between."""

from collections.abc import Mapping, Sequence

import sympy

from ...fields import Poly, Term
from ...model import PolyMatrix, RationalMatrix


def sympy_matrix(matrix: PolyMatrix, symbols: Mapping[str, sympy.Symbol]) -> sympy.Matrix:
    """Return the matrix in SymPy. A name that ``symbols`` lacks gets a plain symbol."""
    field = matrix.field
    x, *named = (
        symbols.get(name, sympy.Symbol(name)) for name in (matrix.ring.variable, *field.generators)
    )
    generators = list(map(sympy.sqrt, field.radicands)) or named

    def expression(terms: Sequence[Term]) -> sympy.Expr:
        monomials = ((sympy.Rational(int(c.p), int(c.q)), powers) for powers, c in terms)
        return sympy.Add(*(sympy.Mul(c, *map(pow, generators, powers)) for c, powers in monomials))

    def entry(polynomial: Poly) -> sympy.Expr:
        expansions = enumerate(map(field.expand, polynomial.coeffs()))
        quotients = ((k, expression(p) / (expression(q) if q else 1)) for k, (p, q) in expansions)
        return sympy.Add(*(quotient * x**k for k, quotient in quotients))

    def quotient(numerator: Poly) -> sympy.Expr:
        if not isinstance(matrix, RationalMatrix):
            return entry(numerator)
        top, bottom = map(entry, matrix.quotient(numerator))
        return top / bottom

    return sympy.Matrix([list(map(quotient, row)) for row in matrix.dense()])
