"""Judging each rounded root vector by itself, at the true eigenvalue that its prime stands for."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any

from ..cores import mapped
from ..errors import excerpt
from ..fields import Point, Poly, Rational
from ..graphs import matching
from ..model import Eigenvalue, PolyMatrix, SpectralData, Vector
from ..model.eigenvalues import difference, modulus_bound, shadow, square
from ..numerics.allowances import LEAST_DIGITS, Mode, chain_allowances, chain_at, tolerance
from ..numerics.balls import ball_around, working_digits
from ..numerics.chain_tests import ChainTests, eigenvalue_ball
from ..numerics.decimals import common_unit, last_unit, leading_place
from ..numerics.enclosures import enclosures
from ..numerics.roots import root_error, roots
from ..numerics.rounding import round_point
from .audited import audited_data
from .routes import Rounding, by_discs

SOLVED_UP_TO = 24  # the size up to which every vector is compared with a true one
DOUBLINGS = 7  # of the precision, before a vector that is still in doubt is rejected
_HALF = Rational(50001, 100000)  # of a last place; what is rounded has an error of its own

_WRONG = "a vector is not an eigenvector or Jordan chain of the source"
_DEPENDENT = "the vectors are dependent, within their digits"
_DOUBTFUL = "the vectors could not be shown to be independent chains of the source"


def mode_fault(
    source: PolyMatrix,
    data: SpectralData,
    modes: Sequence[Mode],
    digits: int,
    null: Sequence[Vector] = (),
) -> tuple[str, str] | None:
    """Return a prime whose modes are not a full set of root vectors to their digits, and why.

    ``data`` is the source's own. The primes of the modes must stand for its eigenvalues, rounded
    to these digits, and their orders must be its multiplicities.
    """
    groups: dict[str, list[Mode]] = {}
    for mode in modes:
        groups.setdefault(str(mode.prime), []).append(mode)
    pending = list(groups.values())
    data = data if data.enclosures else replace(data, accuracy=None)  # the source is as written
    places = max(digits, LEAST_DIGITS) + 20
    if (
        not data.enclosures
    ):  # any digits can be had, and elimination in balls loses some in each row
        places += source.columns // 4
    # Enclosures that a file gave cannot be made finer.
    for left in reversed(range(2 if data.enclosures and not data.modes else DOUBLINGS + 1)):
        with working_digits(places):
            judge = _Judge(source, data, digits, places, null)
            faults = judge.faults(pending, last=not left)
        for own, fault in zip(pending, faults, strict=True):
            if fault and (fault != _DOUBTFUL or not left):
                return excerpt(source.ring.text(own[0].prime)), fault
        pending = [own for own, fault in zip(pending, faults, strict=True) if fault]
        if not pending:
            break
        places *= 2
        if data.modes:
            finer = by_discs(source, Rounding(places, lambda _: None, decide_sides=None))
            data = finer or audited_data(source)
    return None


class _Judge:
    """The source and its eigenvalues at one precision; over RR, those not below the real axis."""

    def __init__(
        self,
        source: PolyMatrix,
        data: SpectralData,
        digits: int,
        places: int,
        null: Sequence[Vector],
    ) -> None:
        self.field, self.size, self.regular = source.field, source.columns, data.regular
        self.digits, self.places, self.null = digits, places, null
        self.source, self.tests = source, ChainTests(source, data.rank)
        self.eigenvalues = sorted(enclosures(data, places), key=lambda e: shadow(e.centre))
        self.shadows = [shadow(e.centre) for e in self.eigenvalues]

    def faults(self, groups: Sequence[Sequence[Mode]], last: bool) -> list[str | None]:
        """Return what is wrong with the modes of each prime, if anything is."""
        points = [roots(own[0].prime, self.field, self.places)[-1] for own in groups]
        nodes = [ball_around(point, self.places) for point in points]
        choices = [self._stood_for(own, z) for own, z in zip(groups, points, strict=True)]
        passed = self._passed_by_rows(groups, points, choices)
        verdicts: list[dict[int, str | None]] = [dict.fromkeys(own) for own in choices]

        def judge(g: int) -> dict[int, str | None]:
            return {k: self._fault(groups[g], nodes[g], k, last) for k in choices[g]}

        others = [g for g in range(len(groups)) if g not in passed]
        for g, verdict in zip(others, mapped(judge, others, "checking each mode"), strict=True):
            verdicts[g] = verdict
        if any(_DOUBTFUL in own.values() for own in verdicts) and max(map(len, choices)) > 1:
            return [_DOUBTFUL] * len(groups)  # rivals for one eigenvalue are judged together
        fitting = [[k for k, fault in own.items() if not fault] for own in verdicts]
        matched = set(matching(fitting).values())
        return [
            None if g in matched else next(filter(None, own.values()), _WRONG)
            for g, own in enumerate(verdicts)
        ]

    def _around(self, point: Point, reach: Rational) -> Iterator[tuple[int, Eigenvalue]]:
        """Yield at least the eigenvalues with both parts that near the point's."""
        low, high = shadow(point) - 2 * reach, shadow(point) + 2 * reach
        for k in range(bisect_left(self.shadows, low), bisect_right(self.shadows, high)):
            yield k, self.eigenvalues[k]

    def _stood_for(self, modes: Sequence[Mode], point: Point) -> list[int]:
        """Return the eigenvalues that round to the point; if none does, the nearest."""
        orders = tuple(sorted(mode.order for mode in modes))
        reach = modulus_bound(point) * Rational(10) ** (1 - self.digits)
        near = {
            k: e
            for k, e in self._around(point, reach)
            if e.multiplicities == orders and (e.centre[1] >= 0 or self.field.closure == 1)
        }
        # A stored part was rounded no more coarsely than its digits say, or than it shows.
        halves = [_HALF * min(last_unit(part, self.digits), common_unit([part])) for part in point]
        rounded = [
            k
            for k, e in near.items()
            if all(
                abs(gap) <= half + error
                for gap, half, error in zip(
                    difference(e.centre, point), halves, e.error, strict=True
                )
            )
        ]
        exact = [k for k, e in near.items() if _is(e.prime, modes[0].prime)]
        nearest = sorted(near, key=lambda k: square(difference(near[k].centre, point)))[:1]
        return exact or rounded or nearest

    def _passed_by_rows(
        self,
        groups: Sequence[Sequence[Mode]],
        points: Sequence[Point],
        choices: Sequence[list[int]],
    ) -> set[int]:
        """In a large matrix, pass the simple eigenvalues that lie apart and leave no residual."""
        if self.size <= SOLVED_UP_TO or not self.regular:
            return set()
        apart = {
            g: (groups[g][0], points[g], self.eigenvalues[own[0]])
            for g, own in enumerate(choices)
            if len(own) == 1 and self._is_apart(self.eigenvalues[own[0]])
        }
        passed, relative, pairs = self._passed_in_integers(apart), tolerance(self.digits), {}
        for g, (mode, point, eigenvalue) in apart.items():
            if g not in passed:
                vector = chain_at(mode, ball_around(point, self.places), self.size, self.field)
                sizes = [abs(entry) for entry in vector if not entry.is_zero()]
                if sizes and all(size.rad() * 10 < size.mid() * relative for size in sizes):
                    pairs[g] = eigenvalue, vector
        vanish = self.tests.rows_vanish(list(pairs.values()), relative) if pairs else []
        return passed | {g for g, ok in zip(pairs, vanish, strict=True) if ok}

    def _passed_in_integers(self, apart: dict[int, tuple[Mode, Point, Eigenvalue]]) -> set[int]:
        """The same test is quicker where the node is rational, and the eigenvalue known well."""
        from ..numerics.column_tests import rows_vanish
        from ..numerics.columns import Column, UnfitError

        relative, tasks = tolerance(self.digits), {}
        near = relative / (30 * max(self.source.degree, 1))
        with suppress(UnfitError):
            for g, (mode, node, (centre, error, *_)) in apart.items():
                exact = not root_error(mode.prime, self.field, self.places)
                if exact and sum(error) < near * modulus_bound(centre):
                    column, image = mode.columns or (
                        Column.of(mode.vector, self.size, self.field),
                        None,
                    )
                    off = modulus_bound(difference(node, centre)) + sum(error)
                    if image and off < 2 * near * modulus_bound(centre):
                        tasks[g] = column, image, node, node
                    else:
                        tasks[g] = column, None, node, round_point(centre, 2 - leading_place(near))
            vanish = rows_vanish(self.source, list(tasks.values()), relative) if tasks else []
            return {g for g, ok in zip(tasks, vanish, strict=True) if ok}
        return set()

    def _is_apart(self, eigenvalue: Eigenvalue) -> bool:
        """Say whether it is simple, and differs from the others in the first half of the digits."""
        point, half = eigenvalue.centre, max(self.digits, LEAST_DIGITS) // 2
        reach = modulus_bound(point) / Rational(10) ** half
        close = (
            square(difference(e.centre, point)) <= reach**2 for _, e in self._around(point, reach)
        )
        return eigenvalue.multiplicities == (1,) and sum(close) == 1

    def _fault(self, modes: Sequence[Mode], node: Any, k: int, last: bool) -> str | None:
        """Maps between close eigenvalues may take their vectors at the true ones instead."""
        eigenvalue = self.eigenvalues[k]
        fault = self._fault_at(modes, node, eigenvalue, last)
        if fault and modes[0].terms:
            other = self._fault_at(modes, eigenvalue_ball(eigenvalue), eigenvalue, last)
            return other if other in (None, _DOUBTFUL) else fault
        return fault

    def _fault_at(
        self, modes: Sequence[Mode], node: Any, eigenvalue: Eigenvalue, last: bool
    ) -> str | None:
        near = []
        for mode in modes:
            chain = chain_at(mode, node, self.size, self.field)
            allowances = chain_allowances(mode, node, chain, self.field, self.digits)
            if allowances is None:
                return _DOUBTFUL
            near.append((chain, allowances))
        if not (verdict := self.tests.are_near(eigenvalue, near)):
            return _DOUBTFUL if verdict is None else _WRONG
        if self.tests.are_independent(eigenvalue, self.null, near):
            return None
        return _DOUBTFUL if self.null and not last else _DEPENDENT


def _is(prime: Poly | None, other: Poly) -> bool:
    return prime is not None and prime.degree() == other.degree() and bool(prime == other)
