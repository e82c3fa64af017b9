"""What is said of a system, tested by determinants under random feedback in a large finite field.

A mode is hidden exactly when no feedback moves it. The greatest common divisor of a pencil's
largest minors is that of two random combinations of them. And a random k x k compression of the
transfer matrix has, at infinity, the sum of its k least orders there. None of this uses the
analysis, or the way in which the realizations are made. Like all tests at fresh points, it
catches faults but proves nothing.
"""

from collections.abc import Callable, Iterator, Mapping
from functools import cached_property
from itertools import count, pairwise
from random import Random

from ..algebra.constants import constant_of, identity, side_by_side, stacked
from ..fields import ConstantMatrix, Poly, Scalar, monic
from ..model import PolyMatrix, SpectralData
from ..model.systems import Fact, System
from .residues import Reduction, enlarged, holds


class _Image:
    """A system over a large finite field. Its polynomials are in t = s - point."""

    def __init__(self, system: System, reduction: Reduction, seed: int) -> None:
        self.field, self.image, _ = enlarged(reduction)
        # The bare seed would repeat the values that the reduction gave to parameters.
        self.random, self.size = Random(f"feedback {seed}"), system.order
        self.point = self.scalar()
        self.given = {name: self.constant(matrix) for name, matrix in system.matrices.items()}
        e = self.given["E"] if system.e else identity(self.field, self.size)
        inverse = (e * self.point - self.given["A"]).inv() if self.size else e
        # Times this inverse, sE - A is I + t slope.
        self.slope = inverse * e
        self.b = inverse * self.given["B"] if system.b else self.field.matrix(self.size, 0)
        self.c = self.given["C"] if system.c else self.field.matrix(0, self.size)

    def constant(self, matrix: PolyMatrix) -> ConstantMatrix:
        return constant_of(matrix, self.field, self.image)

    def scalar(self) -> Scalar:
        return self.field.element(self.random.randrange(min(self.field.order or 0, 2**64)))

    def any(self, rows: int, columns: int) -> ConstantMatrix:
        return self.field.matrix(rows, columns, [self.scalar() for _ in range(rows * columns)])

    def determinant(self, slope: ConstantMatrix) -> Poly:
        """Return det(I + t slope), made monic."""
        size = slope.nrows()
        return monic(self.field.reversal((slope * -1).charpoly(), size)) if size else self.field.one

    def fed_back(self, left: ConstantMatrix, right: ConstantMatrix) -> Poly:
        """Return det(I + t slope + left right), with the inverse by Woodbury's formula."""
        inner = (identity(self.field, right.nrows()) + right * left).inv()
        return self.determinant(self.slope - left * (inner * (right * self.slope)))

    @cached_property
    def value(self) -> ConstantMatrix:
        """The transfer matrix at the point."""
        return self.given["D"] + self.c * self.b

    @cached_property
    def modes(self) -> Poly:
        return self.determinant(self.slope)

    @cached_property
    def hidden(self) -> Poly:
        gain = self.any(self.b.ncols(), self.c.nrows())
        return self.modes.gcd(self.fed_back(self.b, gain * self.c))

    def minor(self, size: int) -> Poly:
        """Return det(sE - A) times a random combination of the transfer matrix's minors."""
        if not size:
            return self.modes
        left, right = self.any(size, self.c.nrows()), self.any(self.b.ncols(), size)
        inner = (left * self.value * right).inv()
        return self.determinant(self.slope - self.b * right * inner * (left * self.c * self.slope))

    def invariant_minor(self, rank: int) -> Poly:
        """Return a random combination of the largest minors of Rosenbrock's matrix."""
        field, size, (outputs, inputs) = self.field, self.size, self.shape
        top = side_by_side(field, [identity(field, size), self.b * -1])
        value = stacked(field, [top, side_by_side(field, [self.c, self.given["D"]])])
        top = side_by_side(field, [self.slope, field.matrix(size, inputs)])
        slope = stacked(field, [top, field.matrix(outputs, size + inputs)])
        rank += size
        left, right = (
            stacked(field, [identity(field, rank), self.any(length - rank, rank)])
            for length in (size + outputs, size + inputs)
        )
        value, slope = (left.transpose() * matrix * right for matrix in (value, slope))
        return self.determinant(value.inv() * slope) if rank else field.one

    @property
    def shape(self) -> tuple[int, int]:
        return self.c.nrows(), self.b.ncols()

    def indices(self, rows: ConstantMatrix, step: ConstantMatrix) -> tuple[int, ...]:
        """Count how many of each row's products with powers of the step are new, in turn."""
        height, blocks, before, rank = rows.nrows(), [rows], -1, 0
        while before < rank < self.size:
            for _ in range(max(len(blocks), self.size // height)):
                blocks.append(blocks[-1] * step)
            before, (reduced, rank) = rank, stacked(self.field, blocks).transpose().rref()
        lengths, column = [0] * height, 0
        for i in range(rank):
            column = next(j for j in count(column) if reduced[i, j] != 0)
            lengths[column % height] += 1
        return tuple(sorted(filter(None, lengths)))

    def shifted(self, data: SpectralData) -> Poly:
        """Return the product of the data's elementary divisors, in t."""
        result, s = self.field.zero, self.field.x + self.point
        powers = (self.image(prime) ** sum(own) for prime, own in data.irreducibles)
        for coefficient in reversed(self.field.product(powers).coeffs()):
            result = result * s + coefficient
        return result

    def answers(self, system: System) -> Iterator[tuple[str, Fact | Poly]]:
        """Yield the keys of a report but for stability, with one polynomial for each list."""
        size, finite, complete = self.size, self.modes.degree(), system.d is not None
        yield from (("order", size), ("modes", self.modes))
        if finite == size:
            yield "index", 0
        else:
            yield "index", 1 + self.fed_back(self.any(size, 1), self.any(1, size)).degree() - finite
        sides = [("controll", self.b, self.any(self.b.ncols(), size))] if system.b else []
        sides += [("observ", self.any(size, self.c.nrows()), self.c)] if system.c else []
        for stem, left, right in sides:
            is_plain = complete and self.hidden.degree() == 0 and finite == size
            moved = self.field.one if is_plain else self.fed_back(left, right)
            yield f"un{stem}able_modes", (fixed := self.modes.gcd(moved))
            yield f"{stem}able", fixed.degree() == 0
            if finite < size:
                yield f"impulse_{stem}able", moved.degree() == self.slope.rank()
            elif stem == "observ":
                yield "observability_indices", self.indices(self.c, self.slope)
            else:
                dual = self.b.transpose(), self.slope.transpose()
                yield "controllability_indices", self.indices(*dual)
        if complete:
            yield from self.transfer_answers()

    def transfer_answers(self) -> Iterator[tuple[str, Fact | Poly]]:
        rank, poles = self.value.rank(), self.modes // self.hidden
        minors = [self.minor(size) for size in range(rank + 1)]
        orders = [old.degree() - new.degree() for old, new in pairwise(minors)]
        infinite = tuple(sorted(-order for order in orders if order < 0))
        yield from (("normal_rank", rank), ("poles", poles), ("poles_at_infinity", infinite))
        yield "minimal_order", poles.degree() + sum(infinite) + len(infinite)
        yield "zeros_at_infinity", tuple(order for order in orders if order > 0)
        if self.shape == (rank, rank):
            yield from (("zeros", minors[-1] // self.hidden), ("invariant_zeros", minors[-1]))
        else:
            yield "zeros", minors[-1].gcd(self.minor(rank)) // self.hidden
            yield "invariant_zeros", self.invariant_minor(rank).gcd(self.invariant_minor(rank))


def _fault(system: System, find: Callable[[Reduction, int], str | None]) -> str | None:
    """Return the fault that is found at every attempt. Bad luck can feign one at a few."""
    faults: list[str | None] = ["sE - A is singular at every fresh point"]
    seeds = count()

    def test(reduction: Reduction) -> bool | None:
        faults.append(find(reduction, next(seeds)))
        return None if faults[-1] else True

    return None if holds(system.field, system.order, test) else faults[-1]


def is_regular(system: System) -> bool:
    """Say whether sE - A is invertible at some fresh point, which proves it regular."""

    def find(reduction: Reduction, seed: int) -> None:
        _Image(System(system.a, e=system.e), reduction, seed)

    return system.e is None or _fault(system, find) is None


def report_fault(
    system: System, facts: Mapping[str, Fact], roots: Mapping[str, SpectralData]
) -> str | None:
    """Test each key but those on stability. Of a list that is rounded, only the length counts."""

    def find(reduction: Reduction, seed: int) -> str | None:
        image = _Image(system, reduction, seed)
        for key, value in image.answers(system):
            if isinstance(value, int | tuple):
                agrees = facts.get(key) == value
            elif roots[key].accuracy:
                agrees = roots[key].finite_sum == value.degree()
            else:
                agrees = image.shifted(roots[key]) == value
            if not agrees:
                return f"determinants under random feedback contradict '{key}'"
        return None

    return _fault(system, find)


def transfer_fault(system: System, other: System | tuple[PolyMatrix, Poly]) -> str | None:
    """Compare the transfer matrix with another system's, or with a quotient, at a fresh point."""

    def find(reduction: Reduction, seed: int) -> str | None:
        image = _Image(system, reduction, seed)
        if isinstance(other, System):
            value = _Image(other, reduction, seed).value
        else:
            scale = 1 / image.image(other[1])(image.point)
            entries = [image.image(p)(image.point) * scale for row in other[0].dense() for p in row]
            value = image.field.matrix(*other[0].shape, entries)
        same = value.entries() == image.value.entries()
        return None if same else "the transfer matrices differ at a fresh point"

    return _fault(system, find)


def minimality_fault(system: System) -> str | None:
    """Test that no system of lower order has the same transfer matrix."""

    def find(reduction: Reduction, seed: int) -> str | None:
        answers = _Image(system, reduction, seed).transfer_answers()
        least = next(value for key, value in answers if key == "minimal_order")
        return None if least == system.order else f"the order is {system.order}, not {least}"

    return _fault(system, find)
