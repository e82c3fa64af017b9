"""A matrix polynomial Q with an invertible leading coefficient, as a linear recurrence."""

from collections import deque
from collections.abc import Iterator, Sequence
from itertools import islice
from random import Random

from ..algebra.series import series
from ..fields import ConstantMatrix, Field, Poly, Scalar, monic
from ..model import Mobius, PolyMatrix
from .coefficients import shifted_identity


class Recurrence:
    """The recurrence that the series of Q(y)^-1 obeys, made from Q's coefficients, lowest first.

    Its order is the degree of det Q. The leading coefficient's inverse may be passed in.
    """

    def __init__(
        self, field: Field, terms: Sequence[ConstantMatrix], inverse: ConstantMatrix | None = None
    ) -> None:
        self.field, self.size = field, terms[0].nrows()
        self.order = self.size * (len(terms) - 1)
        self.inverse = terms[-1].inv() if inverse is None else inverse
        negative = self.inverse * field.scalar(-1)
        self.steps: list[ConstantMatrix] = [term * negative for term in terms[:-1]]

    def expansion(self, left: ConstantMatrix) -> Iterator[ConstantMatrix]:
        """Yield the coefficients of y^-1, y^-2, ... in left Q(y)^-1."""
        zero = self.field.matrix(left.nrows(), self.size)
        window = deque([zero] * (len(self.steps) - 1) + [left * self.inverse], len(self.steps))
        yield from window
        while True:
            total = zero
            for earlier, step in zip(window, self.steps, strict=True):
                total = total + earlier * step
            window.append(total)
            yield total

    def by_wiedemann(self) -> Poly | None:
        """Return the monic determinant from one random projection of the series, or None.

        The projection's denominator divides the determinant, so the full degree proves it equal.
        That fails where an eigenvalue has several Jordan chains, and by chance in small fields.
        """
        field, random = self.field, Random(self.order)
        choices = min(field.order or 2**30, 2**30)
        left, right = (
            [field.element(random.randrange(choices)) for _ in range(self.size)] for _ in range(2)
        )
        column = field.matrix(self.size, 1, right)
        values = (
            (term * column)[0, 0] for term in self.expansion(field.matrix(1, self.size, left))
        )
        head = list(islice(values, self.order // 4))
        if len(self.steps) < 2 * _denominator(head, field).degree() < len(head) - 8:
            return None  # a short recurrence shows early
        found = _denominator([*head, *islice(values, 2 * self.order - len(head))], field)
        return found if found.degree() == self.order else None

    def by_companion(self) -> Poly:
        """Return the monic determinant, as the characteristic polynomial of the companion."""
        if len(self.steps) == 1:
            return self.steps[0].charpoly()
        size, order = self.size, self.order
        last = self.field.matrix(size, order)
        for k, step in enumerate(self.steps):
            last += step.transpose() * shifted_identity(self.field, size, order, k * size)
        raised = shifted_identity(self.field, size, order, order - size).transpose() * last
        whole: ConstantMatrix = raised + shifted_identity(self.field, order, order, size)
        return whole.charpoly()

    def times(self, determinant: Poly, left: ConstantMatrix, right: ConstantMatrix) -> list[Poly]:
        """Return the entries of determinant * left Q^-1 right, which are polynomials, by rows."""
        flat: list[Scalar] = []
        for term in islice(self.expansion(left), self.order):
            flat += (term * right).entries()
        count = left.nrows() * right.ncols()
        heads = (self.field.polynomial(flat[k::count][::-1]) for k in range(count))
        return [(determinant * head).right_shift(self.order) for head in heads]


def cleared_inverse(
    matrix: PolyMatrix,
    denominator: Poly,
    infinite: int,
    left: ConstantMatrix,
    right: ConstantMatrix,
) -> list[Poly]:
    """Return the entries of denominator * left P^-1 right by rows, up to one constant factor.

    The denominator must clear those of P^-1, and P have so many infinite eigenvalues. If it has
    any, a point that is no eigenvalue takes the place of infinity; without one the list is empty.
    """
    field, grade = matrix.field, denominator.degree() + infinite
    zero, one = field.scalar(0), field.scalar(1)
    detour = Mobius(one, zero, zero, one)
    if infinite:
        points = field.first_elements(grade)
        if (point := next((p for p in points if denominator(p) != 0), None)) is None:
            return []
        detour = Mobius(point, one, one, zero)
    recurrence = Recurrence(field, series(detour.of_matrix(matrix).rows, matrix.columns, field))
    entries = recurrence.times(detour.of_polynomial(denominator, grade, field), left, right)
    back, grade = detour.inverse(), grade - matrix.grade
    return [p if p.is_zero() else back.of_polynomial(p, grade, field) for p in entries]


def _denominator(values: Sequence[Scalar], field: Field) -> Poly:
    """Return the least recurrence of 2 N values that have one of order N, by Euclid's method."""
    last = field.one.left_shift(len(values)), field.zero
    current = field.polynomial(values[::-1]), field.one
    while 2 * current[0].degree() >= len(values):
        quotient, remainder = divmod(last[0], current[0])
        last, current = current, (remainder, last[1] - quotient * current[1])
    return monic(current[1])
