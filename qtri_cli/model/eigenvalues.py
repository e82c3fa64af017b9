"""Eigenvalues as complex numbers that carry their error."""

from collections.abc import Sequence
from typing import Any, NamedTuple, Protocol

from ..errors import counted
from ..fields import Field, Point, Poly, Rational

DEFAULT_DIGITS = 30
MAX_DIGITS = 10_000
CONDITION_DIGITS = 2


class Accuracy(NamedTuple):
    """How near the eigenvalues of a rounded matrix, or of rounded data, are to the true ones.

    The real and the imaginary part each have so many significant digits. After a Möbius
    transformation, which mixes the parts, the digits are only those ``of_modulus``.
    """

    digits: int
    of_modulus: bool = False

    @property
    def relative_error(self) -> Rational:
        """Rounding errs by at most 5 times 10^-digits. The sixth covers the error before it."""
        return 6 * Rational(10) ** -self.digits

    def radius(self, point: Point) -> Rational:
        """Bound the distance from a rounded eigenvalue to the true one."""
        return self.relative_error * modulus_bound(point)


class Interval(NamedTuple):
    """A real number that is within ``error`` of ``centre``."""

    centre: Rational
    error: Rational


class Eigenvalue(NamedTuple):
    """A finite eigenvalue, enclosed: each part is within its ``error`` of that of ``centre``.

    A part whose centre and error are both 0 is exactly zero, so the eigenvalue is then known to
    be real, or to lie on the imaginary axis.
    """

    centre: Point
    error: Point
    multiplicities: tuple[int, ...]  # ascending and nonzero: the lengths of its Jordan chains
    circle_side: int | None  # -1 inside the unit circle, 0 on it, 1 outside; None if undecided
    prime: Poly | None = None  # the irreducible that it is a root of, if that is known
    decimal: Point | None = None  # what it is rounded to, unless its prime can stand for it

    @property
    def stored(self) -> Point:
        """The value that a file of its data holds."""
        return self.decimal or self.centre

    @property
    def has_a_part_in_doubt(self) -> bool:
        """Whether the real or the imaginary part is not known to be zero, nor to have a sign."""
        return any(0 < e >= abs(part) for part, e in zip(self.centre, self.error, strict=True))

    @property
    def has_condition(self) -> bool:
        """Whether it is simple and not zero."""
        return self.multiplicities == (1,) and any(self.centre)

    @property
    def axis_side(self) -> int | None:
        """-1 left of the imaginary axis, 0 on it, 1 right of it; None if undecided."""
        real, error = self.centre[0], self.error[0]
        return int(real > 0) - int(real < 0) if error == 0 or abs(real) > error else None


class Sides(NamedTuple):
    """Finite eigenvalues, with their algebraic multiplicities, by their side of a curve."""

    inside: int  # left of the imaginary axis, or inside the unit circle
    on: int
    outside: int
    undecided: int


# What files call the curves, and the sides of each.
SIDES = {"axis": ("left", "on", "right", "undecided"), "circle": Sides._fields}


class Condition(NamedTuple):
    """An estimate of an eigenvalue's relative change for each relative change of the entries."""

    eigenvalue: Point
    estimate: float


class Turns(NamedTuple):
    """Estimates of how many eigenvalues the rounding of the input could take to another side."""

    axis: int
    circle: int

    @property
    def text(self) -> str:
        """Say what a change of the input could do."""
        curves = zip(self, ("imaginary axis", "unit circle"), strict=True)
        moves = [f"{counted(n, 'eigenvalue')} to another side of the {c}" for n, c in curves if n]
        if not moves:
            return "would take no eigenvalue to another side of the imaginary axis or unit circle"
        return f"could take {' and '.join(moves)}"


class Modes(Protocol):
    """What enclosing a matrix's eigenvalues has left behind, for those that have no prime."""

    def vectors(
        self, eigenvalues: Sequence[Eigenvalue], field: Field, digits: int, *, finer: bool
    ) -> list[tuple[Point, Any]] | None:
        """Return a point near each eigenvalue and a rounded eigenvector there; None on failure."""

    def sensitivity(self, eigenvalue: Eigenvalue) -> Any:
        """Return the eigenvalue's ``Sensitivity`` to changes of the entries."""


def square(point: Point) -> Rational:
    """Return the square of the modulus."""
    return point[0] * point[0] + point[1] * point[1]


def modulus_bound(point: Point) -> Rational:
    """Return a rational that is at least the modulus, and at most an eighth more."""
    return max(map(abs, point)) + min(map(abs, point)) / 2


def shadow(point: Point) -> Rational:
    """Project on a slanted line, along which eigenvalues seldom coincide."""
    return point[0] + point[1] * Rational(5, 8)


def difference(first: Point, second: Point) -> Point:
    return first[0] - second[0], first[1] - second[1]
