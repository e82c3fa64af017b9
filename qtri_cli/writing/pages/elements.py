"""What a page is made of, in any medium."""

from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from typing import Literal, NamedTuple, TypeAlias

from ...model import Pile, Stack, height

COLOURS = ("cyan", "magenta", "green", "yellow", "blue", "red")  # known to rich and to TikZ


class Math(str):
    """A formula that the page's ``Display`` has spelled. Nothing else is ever live LaTeX."""


class Verbatim(str):
    """The user's own words, in which nothing is taken for a formula."""


# A plain ``str`` is prose, possibly from a file. LaTeX sets the formulas that it finds there.
Line: TypeAlias = str | tuple[str, ...]


def pieces(line: Line) -> tuple[str, ...]:
    return (line,) if isinstance(line, str) else line


def joined_by_and(items: Sequence[str]) -> tuple[str, ...]:
    """Return the pieces of "a, b and c"."""
    joints = [*[", "] * (len(items) - 2), " and "][: len(items) - 1]
    return tuple(piece for pair in zip(items, [*joints, ""], strict=True) for piece in pair)


class Heading(NamedTuple):
    text: str


class Paragraph(NamedTuple):
    text: Line


class Omission(NamedTuple):
    """Says what the page leaves out, and where to find it."""

    text: Line


class Hint(NamedTuple):
    """Advice on using qtri, which has no place in a paper."""

    text: str


class Equation(NamedTuple):
    name: str
    relation: str
    value: str


class Equations(NamedTuple):
    """Formulas, one to a line. None stands for those left out."""

    rows: Sequence[Equation | None]
    opening: str = ""  # a word that leads to them, such as "where"


class Grid(NamedTuple):
    """A matrix of formulas, with "" for zero, and a rule before each of some rows and columns."""

    name: str  # with its relation: "Q ="
    cells: Sequence[Sequence[str]]
    row_rules: Collection[int] = ()
    column_rules: Collection[int] = ()
    continued: bool = False  # the sentence goes on


class Pattern(NamedTuple):
    """Squares of entries: 0 if all are zero, 2 if one is nonzero in a diagonal block, else 1."""

    name: str
    kinds: Sequence[Sequence[int]]
    row_rules: Collection[int] = ()
    column_rules: Collection[int] = ()


class Table(NamedTuple):
    header: Sequence[str]  # may be empty
    rows: Sequence[Sequence[Line | bool]]  # a truth value is a mark
    alignment: Sequence[Literal["left", "right", "wrap"]]


class Diagram(NamedTuple):
    stack: Stack
    grade: int

    def blocks(self) -> list[tuple[tuple[Pile, ...], int]]:
        """Return the blocks to draw, each with its count. Only a wide stack merges them."""
        if sum(map(len, self.stack)) <= 12:
            return [(block, 1) for block in self.stack]
        return list(Counter(self.stack).items())

    @property
    def top(self) -> int:
        return max([self.grade, *(height(pile) for block in self.stack for pile in block)])

    @property
    def degrees(self) -> list[int]:
        return sorted({degree for block in self.stack for pile in block for degree, _ in pile})


Element: TypeAlias = (
    Heading | Paragraph | Omission | Hint | Equations | Grid | Pattern | Table | Diagram
)


class Section(NamedTuple):
    title: str
    elements: Iterable[Element]  # lazy, so that only a section that is shown defines names
