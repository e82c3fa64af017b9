"""What all exported scripts share: safe names, quoting, and the list of assignments."""

import re
from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from ...errors import printable
from ...fields import RATIONALS, Notation, Poly, Rational
from ...model import Explanation, Output, PolyMatrix, RationalMatrix, Record, Ring
from ...model.declarations import function_of, kind_of
from ..data.documents import document, entry_texts
from ..data.invariants import Factored
from ..style import Note, Style
from .contents import flattened, record_values

_PLAIN_NAME = re.compile(r"[a-z][0-9]{0,3}|lambda|mu")  # reserved in none of the systems
_LONGEST_SUM = 100  # or product: parsers recurse on each term


class Dialect(Notation, ABC):
    """One system's syntax. User text reaches a script only through ``string`` and ``remark``."""

    comment = "# {}"
    assignment = "{} = {}"
    brackets = "[]"
    literals = ("true", "false", '"undecided"')
    matrix_call = "Matrix({})"  # on the list of rows
    lift = "{}"  # puts an expression into the polynomial ring, where constants would stay outside
    array_name = "{}"  # for A to E, where some of these letters are reserved
    square_root = ""  # if the system has one as an exact value, and I for that of -1

    def __init__(self, ring: Ring | None) -> None:
        self.field, self.variable = ring or Ring(RATIONALS)
        given = (self.variable, *self.field.generators)
        self.names = {name: self._identifier(name, k) for k, name in enumerate(given)}
        self.x, *self.generators = self.names.values()
        # Square roots are values; every other name must be left free.
        self.unknowns = [self.x, *(() if self.field.radicands else self.generators)]

    def _identifier(self, name: str, index: int) -> str:
        if index and self.field.radicands:
            return self.radical(self.field.radicands[index - 1], index)
        return name if _PLAIN_NAME.fullmatch(name) else f"var{index}"

    def radical(self, radicand: int, index: int) -> str:
        """Name the field's generator with this square."""
        if not self.square_root:
            return f"root{index}"
        return "I" if radicand == -1 else self.square_root.format(radicand)

    @abstractmethod
    def setup(self) -> Iterator[str]:
        """Yield the lines that define the field, its generators and the variable."""

    def symbol(self, name: str) -> str:
        return self.names.get(name, name)

    def element(self, polynomial: Poly) -> str:
        return self.polynomial(polynomial, self.field, self.variable)

    def modulus(self, name: str) -> str:
        terms = []
        for k, c in enumerate(self.field.modulus):
            if c != 0:
                coefficient = [self.coefficient(abs(c))] if abs(c) != 1 or not k else []
                terms.append((c < 0, self.product([*coefficient, *self.powers([(name, k)])])))
        return self._sum(terms[::-1])

    def coefficient(self, value: Rational) -> str:
        """Write a rational before the field is defined."""
        return self.number(value)

    def duration(self, value: Rational) -> str:
        """Write a system's sampling time."""
        return self.coefficient(value)

    def _sum(self, parts: Sequence[tuple[bool, str]]) -> str:
        if len(parts) <= _LONGEST_SUM:
            return super()._sum(parts)
        starts = range(0, len(parts), _LONGEST_SUM)
        return self._sum(
            [(False, self.group(self._sum(parts[k : k + _LONGEST_SUM]))) for k in starts]
        )

    def product(self, factors: Sequence[str]) -> str:
        if len(factors) <= _LONGEST_SUM:
            return super().product(factors)
        starts = range(0, len(factors), _LONGEST_SUM)
        return self.product(
            [self.group(self.product(factors[k : k + _LONGEST_SUM])) for k in starts]
        )

    def matrix(self, rows: Sequence[Sequence[str]]) -> str:
        left, right = self.brackets[0], self.brackets[1]
        lines = ",\n".join(f"    {left}{', '.join(row)}{right}" for row in rows)
        return self.matrix_call.format(f"{left}\n{lines}\n{right}")

    def rational_matrix(self, rows: Sequence[Sequence[str]]) -> str:
        return self.matrix(rows)

    def constants(self, matrices: Mapping[str, PolyMatrix]) -> Iterator[str]:
        """Assign a system's matrices. Those without entries are left out."""
        yield from self.setup()
        for name, matrix in matrices.items():
            if min(matrix.shape):
                yield self.assign(self.array_name.format(name), matrix)

    def string(self, text: str) -> str:
        """Quote the text as it is, but for control characters, which are spelled out."""
        return '"' + re.sub(r'["\\]', r"\\\g<0>", printable(text)) + '"'

    def integer(self, value: Any) -> str:
        return str(value)

    def remark(self, text: str) -> str:
        return self.comment.format(re.sub(r"[^ -~]|\\|\(\*|\*\)", "?", text) + " ").rstrip()

    def assign(self, name: str, value: Any) -> str:
        return self.assignment.format(name, self.value(value))

    def value(self, value: Any) -> str:
        if value is None or isinstance(value, bool):
            return self.literals[(True, False, None).index(value)]
        if isinstance(value, int):
            return self.integer(value)
        if type(value) is Rational:
            return self.coefficient(value)
        if isinstance(value, str):
            return self.string(value)
        if isinstance(value, list | tuple):
            return self.sequence(value)
        if isinstance(value, RationalMatrix):
            return self.rational_matrix(entry_texts(value, self.element, self))
        if isinstance(value, PolyMatrix):
            return self.matrix(entry_texts(value, self.element))
        if isinstance(value, Factored):
            return self.lifted(value.text(self, self.element))
        return self.lifted(self.element(value))

    def sequence(self, values: Sequence[Any]) -> str:
        return self.brackets[0] + ", ".join(map(self.value, values)) + self.brackets[1]

    def lifted(self, polynomial: str) -> str:
        return self.lift.format(polynomial)

    @classmethod
    def script(cls, output: Output, style: Style, note: Note) -> str:
        dialect = cls(kind_of(output).ring(output))
        lines = function_of(kind_of(output), "script")(output, dialect)
        # Python would obey a "coding:" in a title on the first two lines.
        return "\n".join([dialect.remark("Written by qtri."), "", *lines]) + "\n"

    def body(self, record: Record) -> Iterator[str]:
        yield from self.setup()
        explanation = record.find(Explanation)
        for number, stage in enumerate(explanation.stages if explanation else (), 1):
            yield self.remark(f"Step {number}. {stage.title}. {stage.text}")
            yield from (
                self.remark(f"{name}: {list(values)}") for name, values in stage.vectors.items()
            )
            if stage.matrix is not None:
                yield self.assign(f"T{number}", stage.matrix)
        yield from (self.assign(*pair) for pair in record_values(record).items())


def record_lines(record: Record, dialect: Dialect) -> list[str]:
    remarks = [text for text in (record.title, record.heading, record.comment) if text]
    remarks.append(f"Over {dialect.field.name}, in the variable {dialect.variable}.")
    if dialect.field.closure:
        remarks.append("The coefficients are exact numbers, so the field set up is theirs.")
    for old, new in dialect.names.items():
        remarks += [f"{new} stands for {old}."] if new.startswith(("var", "root")) else []
    return [*map(dialect.remark, remarks), *dialect.body(record)]


def key_lines(output: Output, dialect: Dialect) -> list[str]:
    """Assign the keys of the output's JSON file, for an output that holds no polynomial."""
    return [dialect.assign(*pair) for pair in flattened(document(output))]
