"""Matrices as files hold them, before the field is known; and inputs that name several."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple, TypeAlias

from ...model import PolyMatrix, Row
from ...model.systems import Timing
from ..language.doubts import Entrywise
from ..language.rings import Setting

UNNAMED = ""  # an expression calls it A


class Source(ABC):
    timing = Timing()  # of a transfer matrix, once it has been read

    @abstractmethod
    def distinct(self) -> set[str]:
        """Return the distinct entries' texts, from which the field and variable are settled."""

    @abstractmethod
    def quotients(self, setting: Setting) -> PolyMatrix:
        """Return the matrix, which is a ``RationalMatrix`` if a denominator does not cancel."""


class Entries(Source):
    """A source whose entries are listed."""

    shape: tuple[int, int]
    place: str

    @abstractmethod
    def rows(self, setting: Setting) -> list[Row]: ...

    def matrix(self, setting: Setting) -> PolyMatrix:
        return PolyMatrix.of_least_grade(setting.ring, self.rows(setting), self.shape[1])

    def quotients(self, setting: Setting) -> PolyMatrix:
        return self.matrix(setting)


class Array(NamedTuple):
    """An array that is read only if an expression names it."""

    name: str
    shape: tuple[int, ...]  # a stack of coefficients has their count third; () is no array
    read: Callable[[], Entries]


class Formula(NamedTuple):
    """A matrix written out, or an expression in the definitions before it."""

    name: str
    text: str
    place: str
    origin: Entrywise | None = None  # None in qtri's own language, as in --as
    is_polynomial: bool = False  # a call such as polyeig makes it of its arguments


Definition: TypeAlias = Array | Formula


class Questions(NamedTuple):
    """What the closing calls of a pasted session say."""

    asked: Sequence[Formula] = ()  # the matrices that calls such as eig or step ask about
    handed: Sequence[str] = ()  # the names that are arguments of any call
    rings: Mapping[str, str] = {}  # those that the calls name, by their places
    refusal: str = ""  # why the matrix that the text means cannot be computed


class Workspace(NamedTuple):
    """An input of named arrays, before an expression has made one matrix of them."""

    definitions: Sequence[Definition] = ()  # in order; a name may be defined again
    keys: Mapping[str, object] = {}  # those of a matrix file, such as the field
    notes: Sequence[str] = ()
    numerical: bool = False  # its format holds only numbers, so it cannot spell a polynomial
    by_qtri: bool = False
    rings: Mapping[str, str] = {}  # the rings that a pasted session defines, by name
    questions: Questions = Questions()
    spare: Sequence[Definition] = ()  # defined after its questions, and so only for --as
