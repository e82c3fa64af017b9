"""The determinant and parts of the adjugate over QQ and number fields, by way of many primes."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import chain, count, islice
from math import prod

from ..fields import Field, Poly, Scalar, monic
from ..fields.integral import Order
from ..fields.modular import Place, places, split_primes
from ..model import PolyMatrix
from .coefficients import MatrixSeries
from .companion import Recurrence

POINTS_TRIED = 12
Lines = Sequence[Sequence[int]]


def integral(matrix: PolyMatrix) -> PolyMatrix:
    """Return the matrix with rows and columns scaled to have coprime integer coordinates."""
    order = Order(matrix.field)
    for _ in range(2):
        rows = []
        for row in matrix.rows:
            scale = 1 / order.content(row.values())
            rows.append(row if scale == 1 else {j: p * scale for j, p in row.items()})
        matrix = replace(matrix, rows=rows).transpose()
    return matrix


class Lifting:
    """A square integral matrix of size n and degree g, and its images at places."""

    def __init__(self, matrix: PolyMatrix) -> None:
        self.matrix, self.order = matrix, Order(matrix.field)
        self.size, self.grade = matrix.columns, max(matrix.degree, 1)
        self.total = self.size * self.grade
        self.terms = self.order.coefficients(matrix.rows, self.size, self.grade + 1)
        self.point: int | None = None

    @cached_property
    def bits(self) -> int:
        return self.order.minor_bits(self.matrix.rows)

    @cached_property
    def _lead_is_diagonal(self) -> bool:
        """Whether the leading coefficient is diagonal, as in xI - A: that saves half the work."""
        rows = enumerate(self.matrix.rows)
        return all(j == i or p.degree() < self.grade for i, row in rows for j, p in row.items())

    def at(self, place: Place) -> MatrixSeries:
        series = {power: term(place) for power, term in enumerate(self.terms)}
        return MatrixSeries(place.residues, self.matrix.shape, series)

    def determinant(self, image: Callable[[Place], Poly | None]) -> Poly:
        """Return the determinant, from a function that gives its image at almost every place."""

        def listed(place: Place) -> list[Poly] | None:
            return None if (found := image(place)) is None else [found]

        return self.order.lift(listed, self.bits, self.total + 1, "determinant")[0]

    def find_regular_point(self) -> bool:
        """Look for a point that is no eigenvalue, infinity first. The methods below need one.

        Success proves the matrix regular; failure proves nothing.
        """
        image = self.at(next(places(self.matrix.field)))
        if image.terms[self.grade].det() != 0:
            return True
        for point in islice((s * k for k in count() for s in (1, -1)), 1, POINTS_TRIED):
            if image(image.field.scalar(point)).det() != 0:
                self.point = point
                return True
        return False

    def _recurrence(self, place: Place) -> tuple[Recurrence, Scalar] | None:
        """Return the image of Q(y) = y^g P(point + 1/y), and its leading coefficient's determinant.

        With no point, Q is P. None means that the point is an eigenvalue at this place.
        """
        terms = list(self.at(place).terms.values())
        if self.point is not None:
            for low in range(self.grade if self.point else 0):  # Horner's Taylor shift
                for k in reversed(range(low, self.grade)):
                    terms[k] = terms[k] + terms[k + 1] * self.point
            terms.reverse()
        if self.point is None and self._lead_is_diagonal:
            diagonal = [terms[-1][i, i] for i in range(self.size)]
            if any(value == 0 for value in diagonal):
                return None
            inverse = place.residues.matrix(self.size, self.size)
            for i, value in enumerate(diagonal):
                inverse[i, i] = 1 / value
            return Recurrence(place.residues, terms, inverse), prod(diagonal)
        scale = terms[-1].det()
        return None if scale == 0 else (Recurrence(place.residues, terms), scale)

    def _restored(self, minor: Poly, order: int, field: Field) -> Poly:
        """Return a minor of P, given the same minor of Q (see ``_recurrence``) and its order."""
        if self.point is None or minor.is_zero():
            return minor
        restored: Poly = field.reversal(minor, order * self.grade)(field.x - self.point)
        return restored

    def by_recurrence(self, method: Callable[[Recurrence], Poly | None]) -> Poly | None:
        """Return the determinant, or None if the method fails at the first place that it gets."""

        def image(place: Place) -> Poly | None:
            if (found := start if place == first else self._recurrence(place)) is None:
                return None
            value = trial if place == first else method(found[0])
            value = found[0].by_companion() if value is None else value
            return self._restored(value * found[1], self.size, place.residues)

        firsts = (own[0] for own in split_primes(self.matrix.field))
        first, start = next((place, r) for place in firsts if (r := self._recurrence(place)))
        trial = method(start[0])
        return None if trial is None else self.determinant(image)

    def adjugate(self, determinant: Poly, left: Lines, right: Lines) -> list[list[Poly]]:
        """Return L adj(P) R, for integer L and R given by rows and by columns.

        Any nonzero multiple of the determinant will do. The cost grows with the rows of L.
        """
        exact = self.matrix.field
        if self.point is not None:
            determinant = exact.reversal(determinant(exact.x + self.point), self.total)
        determinant = determinant * (1 / self.order.content([determinant]))

        def entry_images(place: Place) -> list[Poly] | None:
            if (found := self._recurrence(place)) is None:
                return None
            field, (recurrence, scale), image = place.residues, found, place.image(determinant)
            if image.degree() < self.total:
                return None
            rows, columns = (field.matrix(len(v), self.size, [*chain(*v)]) for v in (left, right))
            entries = recurrence.times(monic(image) * scale, rows, columns.transpose())
            return [self._restored(entry, self.size - 1, field) for entry in entries]

        spread = sum(max(sum(map(abs, v)) for v in lines).bit_length() for lines in (left, right))
        flat = self.order.lift(entry_images, self.bits + spread, self.total, "adjugate")
        return [flat[k : k + len(right)] for k in range(0, len(flat), len(right))]
