"""Linear systems E x' = A x + B u, y = C x + D u, and what is reported about them."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import NamedTuple, TypeAlias

from ..fields import Field, Poly, Rational
from .matrix import PolyMatrix, Ring
from .parts import Eigenvalues
from .spectrum import SpectralData

# The keys of a report, in the order of a file.
NUMBERS = ("order", "minimal_order", "index", "normal_rank")
VERDICTS = (
    "stable",
    "controllable",
    "observable",
    "stabilizable",
    "detectable",
    "impulse_controllable",
    "impulse_observable",
    "minimum_phase",
)
SEQUENCES = (
    "controllability_indices",
    "observability_indices",
    "poles_at_infinity",
    "zeros_at_infinity",
)
ROOTS = ("modes", "uncontrollable_modes", "unobservable_modes", "poles", "zeros", "invariant_zeros")

Fact: TypeAlias = bool | int | tuple[int, ...]


class Timing(NamedTuple):
    discrete: bool = False
    sampling_time: Rational | None = None


class StatedFactor(NamedTuple):
    """One item of a stored list of modes, poles or zeros."""

    polynomial: Poly
    multiplicities: tuple[int, ...]
    eigenvalues: Eigenvalues | None


class StatedReport(NamedTuple):
    """What a stored report claims."""

    facts: Mapping[str, Fact]
    roots: Mapping[str, tuple[StatedFactor, ...]]
    digits: int | None  # of its rounded polynomials, if it has any


@dataclass(frozen=True)
class System:
    """Constant matrices whose sizes fit. E is None for the identity; D is there if B and C are."""

    a: PolyMatrix
    b: PolyMatrix | None = None
    c: PolyMatrix | None = None
    d: PolyMatrix | None = None
    e: PolyMatrix | None = None
    discrete: bool = False
    sampling_time: Rational | None = None
    title: str | None = None
    from_doubles: bool = False
    field_is_stated: bool = True  # if not, RR may serve in the place of QQ
    is_realized: bool = False  # it was made from a transfer matrix
    stated: StatedReport | None = None  # the report that the system was read from

    @property
    def ring(self) -> Ring:
        return self.a.ring

    @property
    def field(self) -> Field:
        return self.a.field

    @property
    def timing(self) -> Timing:
        return Timing(self.discrete, self.sampling_time)

    @property
    def order(self) -> int:
        return self.a.columns

    @property
    def matrices(self) -> dict[str, PolyMatrix]:
        named = zip("ABCDE", (self.a, self.b, self.c, self.d, self.e), strict=True)
        return {name: matrix for name, matrix in named if matrix is not None}

    def with_matrices(self, named: Mapping[str, PolyMatrix]) -> System:
        a, (b, c, d, e) = named["A"], map(named.get, "BCDE")
        return replace(self, a=a, b=b, c=c, d=d, e=e)

    def over(self, field: Field) -> System:
        return self.with_matrices({name: m.over(field) for name, m in self.matrices.items()})

    def dual(self) -> System:
        """Return the transposed system, which is controllable where this one is observable."""
        names = dict(zip("ABCDE", "ACBDE", strict=True))
        return self.with_matrices({names[k]: m.transpose() for k, m in self.matrices.items()})


class SystemReport(NamedTuple):
    """A key is missing where it needs a missing array, is undecided, or has no meaning."""

    system: System
    facts: Mapping[str, Fact]  # by the keys of NUMBERS, VERDICTS and SEQUENCES
    roots: Mapping[str, SpectralData]  # by the keys of ROOTS; only the irreducibles count
    doubts: tuple[str, ...] = ()  # estimates for input in doubles: shown to people, and not stored

    @property
    def timing(self) -> Timing:
        return self.system.timing
