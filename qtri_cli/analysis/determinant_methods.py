"""The methods for the determinant of one block, and the choice of the cheapest by its estimate."""

from collections.abc import Callable

from ..fields import Poly
from ..fields.modular import has_places
from ..model import PolyMatrix
from ..progress import announce
from .bareiss import eliminate
from .coefficients import MatrixSeries
from .companion import Recurrence
from .costs import Costs, Method
from .expansion import by_expansion
from .lifting import Lifting, integral
from .peeling import Peeling


def by_cheapest_method(matrix: PolyMatrix) -> Poly:
    """Return a nonzero constant times the determinant."""
    if has_places(matrix.field):
        matrix = integral(matrix)
    costs = Costs(matrix)
    attempts = (determinant_by(method, costs) for method in costs.determinant_methods())
    return next(value for value in attempts if value is not None)


def determinant_by(method: Method, costs: Costs) -> Poly | None:
    """Return the determinant of ``costs.matrix`` up to a constant; None if the method fails.

    Over QQ and number fields the matrix must be ``integral``.
    """
    matrix, field = costs.matrix, costs.matrix.field
    if method is Method.EXPANSION:
        return by_expansion(matrix, costs.order)
    if method is Method.ELIMINATION:
        pivots = [step.pivot for step in eliminate(matrix)]
        return pivots[-1] if len(pivots) == matrix.columns else field.zero
    solve = Recurrence.by_wiedemann if method is Method.WIEDEMANN else Recurrence.by_companion
    if not costs.lifts:
        announce("determinant")
        return _after_peeling(MatrixSeries.of(matrix), solve)
    lifting = Lifting(matrix)
    if lifting.find_regular_point():
        return lifting.by_recurrence(solve)
    return lifting.determinant(lambda at: _after_peeling(lifting.at(at), Recurrence.by_companion))


def _after_peeling(series: MatrixSeries, solve: Callable[[Recurrence], Poly | None]) -> Poly | None:
    """Return the determinant, or None if ``solve`` fails on the matrix with infinity peeled away.

    This needs no point that is no eigenvalue, so it serves singular matrices and small fields.
    """
    field, grade = series.field, max(series.terms)
    peeling = Peeling(series.at_infinity(grade), field, series.shape)
    while (found := peeling.dependent_rows(most_divided_first=True))[0]:
        peeling.divide(*found)
        if max(peeling.divisions) > grade:  # that row is zero
            return field.zero
    terms = [peeling.constant, *(peeling.next_term() for _ in range(grade))]
    value = solve(Recurrence(field, terms[::-1])) if grade else field.one
    return None if value is None else value.right_shift(sum(peeling.divisions)) * terms[0].det()
