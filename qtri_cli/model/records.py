"""What the commands read and write, beyond bare matrices and spectral data."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import TypeAlias, TypeVar

from .eigenvalues import Condition, Turns
from .matrix import PolyMatrix, Ring
from .parts import Blocks, BlockShapes
from .plans import Layout
from .rational import RationalData, RationalMatrix
from .reports import Check, Report
from .spectrum import SpectralData
from .systems import System, SystemReport, Timing

VERSION = 1  # of the file format

GRADE_CHECK = "degree within the grade"
P = TypeVar("P")


@dataclass(frozen=True)
class Record:
    """One file: a matrix, spectral data or both, with whatever else it claims."""

    matrix: PolyMatrix | None = None
    data: SpectralData | None = None
    degree: int | None = None
    parts: tuple[object, ...] = ()  # at most one of each type in declarations.PARTS
    title: str | None = None
    heading: str | None = None  # the input's title: shown to people, and not stored
    comment: str | None = None
    is_transfer_matrix: bool = False  # that of a system: shown to people, and not stored
    contradictions: tuple[Check, ...] = ()  # claims that reading already found false
    from_doubles: bool = False  # the coefficients were floats, and so may have been rounded
    turns: Turns | None = None  # for data from doubles: shown to people, and not stored
    conditions: tuple[Condition, ...] = ()  # a file holds each beside its eigenvalue
    of_suite: bool = False  # each condition is the largest over the matrices of a suite
    timing: Timing = Timing()  # noqa: RUF009  # of a transfer matrix; not stored

    def find(self, kind: type[P]) -> P | None:
        """Return the optional part of that type, if the record has one."""
        return next((part for part in self.parts if isinstance(part, kind)), None)

    def plus(self, *parts: object) -> Record:
        return replace(self, parts=(*self.parts, *(p for p in parts if p is not None)))

    @property
    def subject(self) -> PolyMatrix | SpectralData:
        """The matrix if there is one, else the data."""
        subject = self.matrix or self.data
        assert subject is not None
        return subject

    @property
    def rational(self) -> bool:
        """Whether the matrix and the data are rational ones. They always are so together."""
        return isinstance(self.matrix or self.data, RationalMatrix | RationalData)

    @property
    def block_shapes(self) -> tuple[tuple[int, int], ...]:
        """The rows and columns of the diagonal blocks; empty if the record states no blocks."""
        singular, regular = self.find(BlockShapes), self.find(Blocks) or Blocks(())
        return singular.shapes if singular else tuple((size, size) for size in regular.sizes)

    @property
    def ring(self) -> Ring:
        return self.subject.ring


Output: TypeAlias = Record | Layout | Report | System | SystemReport
