"""The optional parts of a record. Each has an entry in ``declarations``."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from ..fields import Point, Rational
from .eigenvalues import Sides
from .matrix import PolyMatrix
from .plans import Stack


class Blocks(NamedTuple):
    """The sizes of a regular matrix's diagonal blocks, from the top."""

    sizes: tuple[int, ...]


class BlockShapes(NamedTuple):
    """The rows and columns of a singular matrix's diagonal blocks; either may be 0."""

    shapes: tuple[tuple[int, int], ...]


class Transforms(NamedTuple):
    """Unimodular ``left`` and ``right`` that take ``source`` to a result or to its Smith form."""

    left: PolyMatrix
    source: PolyMatrix
    right: PolyMatrix


class Maps(NamedTuple):
    """The source P, and N and M with P N = M Q for a result Q. N is right coprime with Q."""

    source: PolyMatrix
    right: PolyMatrix
    left: PolyMatrix
    residual: Rational | None = None  # for rounded maps, a bound on the relative residual


class Form(NamedTuple):
    """Names the classical form that a matrix is."""

    name: str  # a key of FORMS


SPACES = {
    "rows": "row space",
    "columns": "column space",
    "left-null": "left null space",
    "right-null": "right null space",
}


class Space(NamedTuple):
    """Names the space of its source that the rows or the columns of a form span."""

    name: str  # a key of SPACES

    @property
    def title(self) -> str:
        return SPACES[self.name]

    @property
    def is_null(self) -> bool:
        return self.name.endswith("null")

    @property
    def by_rows(self) -> bool:
        return self.name in ("rows", "left-null")

    @property
    def source_by_rows(self) -> bool:
        """Whether the source's rows determine the space, as against its columns."""
        return self.by_rows != self.is_null


class Degrees(NamedTuple):
    """The degrees of the vectors of a minimal basis."""

    values: tuple[int, ...]


class Generator(NamedTuple):
    """The polynomial or rational matrix that a basis came from, judged as an encoder."""

    source: PolyMatrix
    basic: bool
    reduced: bool
    catastrophic: bool | None = None  # over a finite field


class Structured(NamedTuple):
    """Names the structure that a matrix was built to have."""

    name: str  # a key of STRUCTURES


class Structures(NamedTuple):
    """Names all structures of the matrix that was analyzed, in the order of ``STRUCTURES``."""

    names: tuple[str, ...]


class Eigenvalues(NamedTuple):
    """The eigenvalues that a file lists, each with its nonzero multiplicities."""

    listed: tuple[tuple[Point, tuple[int, ...]], ...]


class Poles(NamedTuple):
    """The finite poles that a file lists as numbers, each with its multiplicities."""

    listed: tuple[tuple[Point, tuple[int, ...]], ...]


class Zeros(NamedTuple):
    """The finite zeros that a file lists as numbers, each with its multiplicities."""

    listed: tuple[tuple[Point, tuple[int, ...]], ...]


class Counts(NamedTuple):
    """The finite eigenvalues by their side of the imaginary axis, and of the unit circle."""

    axis: Sides
    circle: Sides


class Stage(NamedTuple):
    """One step of an explanation."""

    title: str
    text: str
    vectors: Mapping[str, Sequence[int]] = {}
    matrix: PolyMatrix | None = None
    blocks: tuple[int, ...] | None = None
    stack: Stack | None = None

    @property
    def factor(self) -> str | None:
        """The letter of the stage's matrix, if it only multiplies the matrix T that is built."""
        letters = {"Infinity": "V", "The left minimal basis": "L", "The right minimal basis": "R"}
        return letters.get(self.title)


class Explanation(NamedTuple):
    stages: tuple[Stage, ...]
