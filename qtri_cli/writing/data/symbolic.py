"""SymPy matrices, built from the coefficients with no text in between."""

from collections.abc import Mapping, Sequence

import sympy

from ...fields import Poly, Term
from ...model import PolyMatrix


def sympy_matrix(matrix: PolyMatrix, symbols: Mapping[str, sympy.Symbol]) -> sympy.Matrix:
    """A name that is not among the ``symbols`` gets a plain one."""
    field = matrix.field
    x, *named = (
        symbols.get(name, sympy.Symbol(name)) for name in (matrix.ring.variable, *field.generators)
    )
    generators = list(map(sympy.sqrt, field.radicands)) or named

    def expression(terms: Sequence[Term]) -> sympy.Expr:
        return sympy.Add(
            *(
                sympy.Mul(sympy.Rational(int(c.p), int(c.q)), *map(pow, generators, powers))
                for powers, c in terms
            )
        )

    def entry(polynomial: Poly) -> sympy.Expr:
        expansions = enumerate(map(field.expand, polynomial.coeffs()))
        return sympy.Add(
            *(
                expression(top) / (expression(bottom) if bottom else 1) * x**k
                for k, (top, bottom) in expansions
            )
        )

    return sympy.Matrix([list(map(entry, row)) for row in matrix.dense()])
