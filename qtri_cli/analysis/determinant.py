"""Determinants up to a nonzero constant, by the method that is estimated to be cheapest."""

from collections.abc import Callable

from ..fields import Poly
from ..fields.modular import has_places
from ..model import PolyMatrix
from ..progress import announce, track
from .bareiss import eliminate
from .coefficients import Coefficients
from .companion import Recurrence
from .costs import Costs, Method
from .expansion import by_expansion
from .interpolation import degree_bound, interpolate, points
from .lifting import Lifting, integral
from .peeling import Peeling
from .structure import block_triangular


def determinant(matrix: PolyMatrix) -> Poly:
    """Return a nonzero constant times the determinant of a square matrix."""
    if (form := block_triangular(matrix)) is None:
        return matrix.field.zero
    return matrix.field.product(block_determinant(form[0].principal(span)) for span in form[1])


def block_determinant(matrix: PolyMatrix) -> Poly:
    """As ``determinant``, for one diagonal block."""
    if matrix.columns == 1:
        return matrix.rows[0].get(0, matrix.field.zero)
    if matrix.columns <= 3:  # choosing would cost more than the work
        return by_expansion(matrix, range(matrix.columns))
    if has_places(matrix.field):
        matrix = integral(matrix)
    costs = Costs(matrix)
    attempts = (determinant_by(method, costs) for method in costs.determinant_methods())
    return next(value for value in attempts if value is not None)


def determinant_by(method: Method, costs: Costs) -> Poly | None:
    """Return None if the method does not apply after all. Lifting needs an integral matrix."""
    matrix, field = costs.matrix, costs.matrix.field
    if method is Method.EXPANSION:
        return by_expansion(matrix, costs.order)
    if method is Method.ELIMINATION:
        pivots = [step.pivot for step in eliminate(matrix)]
        return pivots[-1] if len(pivots) == matrix.columns else field.zero
    solve = Recurrence.by_wiedemann if method is Method.WIEDEMANN else Recurrence.by_companion
    if costs.lifts:
        lifting = Lifting(matrix)
        if method is Method.INTERPOLATION:
            return lifting.by_interpolation(degree_bound(matrix))
        return lifting.by_recurrence(solve) if lifting.find_regular_point() else None
    coefficients = Coefficients.of(matrix)
    if method is Method.INTERPOLATION:
        nodes = track(points(field, degree_bound(matrix)), "determinant")
        return interpolate([coefficients(point).det() for point in nodes], field)
    return _by_recurrence(coefficients, solve)


def _by_recurrence(
    coefficients: Coefficients, solve: Callable[[Recurrence], Poly | None]
) -> Poly | None:
    """Peel infinity away first. This needs no points, so it serves the smallest fields."""
    announce("determinant")
    field, grade = coefficients.field, max(coefficients.series)
    peeling = Peeling(coefficients.at_infinity(grade), field, coefficients.shape)
    while (found := peeling.dependent_rows(most_divided_first=True))[0]:
        peeling.divide(*found)
        if max(peeling.divisions) > grade:  # that row is zero
            return field.zero
    if grade == 0:
        return field.one
    terms = [peeling.constant, *(peeling.next_term() for _ in range(grade))]
    value = solve(Recurrence(field, terms[::-1]))
    return None if value is None else value.right_shift(sum(peeling.divisions))
