"""Whether the rounding of a matrix's coefficients to doubles may be what parts two eigenvalues.

The answer is advice, not a claim, so it is computed in doubles.
"""

from typing import Any

from ..fields import Point, lies_in_complex_numbers
from ..model import PolyMatrix, Record, SpectralData
from ..numerics.decimals import point_complex, point_text
from ..numerics.listing import listed_eigenvalues
from ..numerics.roots import nearest_complex

# The relative error that a few operations leave, and the most digits of a number that was typed.
_DOUBLES, _SINGLES = (16 * 2.0**-53, 12), (4 * 2.0**-24, 5)
_FLOPS = 10**7  # for all the inverses; a large matrix has only its likeliest pairs tried
_QUICK_DEGREE = 60  # over an exact field, roots are found for this note only up to this many


def parted_by_rounding(record: Record, data: SpectralData) -> str | None:
    """Return a note if errors of rounding in the input could join two of its eigenvalues.

    They could if they can change the determinant by all of its size halfway between the two.
    """
    matrix, field = record.matrix, data.field
    if matrix is None or not (record.from_doubles and data.regular):
        return None
    if not lies_in_complex_numbers(field) or (
        not field.closure and data.finite_sum > _QUICK_DEGREE
    ):
        return None
    import numpy as np

    with np.errstate(all="ignore"):
        coefficients, errors = _coefficients(matrix)
        if not errors.any() or not np.isfinite(coefficients).all():
            return None
        points = [e.point for e in listed_eigenvalues(data) if max(map(abs, e.point)) < 10**150]
        values = np.array([point_complex(point) for point in points])
        close = (
            (points[i], points[j])
            for i, j in _neighbours(values)[: max(6, _FLOPS // data.rank**3)]
            if _nearly_singular(coefficients, errors, (values[i] + values[j]) / 2)
        )
        if points and values[-1] and _nearly_singular(coefficients, errors, 4 * values[-1]):
            which = f"the eigenvalue {point_text(points[-1], 3)} from infinity"
        elif pair := next(close, None):
            which = "the eigenvalues {} and {}".format(*_told_apart(*pair))
        else:
            return None
    return (
        f"the coefficients are floats, and their rounding may be all that parts {which}. "
        "Rounding cannot be undone, so for the multiplicities of the model itself give it in "
        "exact values: as fractions in a text, or as arrays of whole numbers with their factors "
        "in --as"
    )


def _coefficients(matrix: PolyMatrix) -> tuple[Any, Any]:
    """Return the coefficient matrices, and bounds on their errors."""
    import numpy as np

    coefficients = np.zeros((matrix.degree + 1, *matrix.shape), complex)
    for i, row in enumerate(matrix.rows):
        for j, entry in row.items():
            for power, scalar in enumerate(entry.coeffs()):
                coefficients[power, i, j] = nearest_complex(scalar, matrix.field)
    parts = abs(np.array([coefficients.real, coefficients.imag]))

    def longer_than(digits: int) -> Any:
        figures = parts / 10 ** np.floor(np.log10(parts) - digits + 1)
        return (abs(figures - figures.round()) > 1e-3).any(axis=0)

    error, typed = _DOUBLES if longer_than(9).any() else _SINGLES
    return coefficients, error * abs(coefficients) * longer_than(typed)


def _neighbours(values: Any) -> list[tuple[int, int]]:
    """Pair each value with its nearest: first the least value, then by the relative gap."""
    import numpy as np

    gaps = abs(values[:, None] - values) + np.diag(np.full(len(values), np.inf))
    nearest = gaps.argmin(axis=1).tolist() if len(values) > 1 else []
    pairs = {(min(pair), max(pair)) for pair in enumerate(nearest)}
    return sorted(pairs, key=lambda p: (p[0] > 0, gaps[p] / (abs(values[p[1]]) or 1), p))


def _nearly_singular(coefficients: Any, errors: Any, point: complex) -> bool:
    """Say whether, to first order, the errors can change the determinant by all of its size."""
    import numpy as np

    if abs(point) > 1:
        coefficients, errors, point = coefficients[::-1], errors[::-1], 1 / point
    powers = point ** np.arange(len(coefficients))
    try:
        inverse = np.linalg.inv(np.tensordot(powers, coefficients, 1))
    except np.linalg.LinAlgError:
        return True
    return bool((abs(inverse).T * np.tensordot(abs(powers), errors, 1)).sum() >= 1)


def _told_apart(first: Point, second: Point) -> tuple[str, str]:
    """Write two points with as few digits as show that they differ."""
    digits = next((d for d in range(3, 40) if point_text(first, d) != point_text(second, d)), 40)
    return point_text(first, digits), point_text(second, digits)
