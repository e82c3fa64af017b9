"""The matrix that an expression makes of named arrays."""

import re
from bisect import bisect_left
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import TypeAlias

from ...errors import InputError, excerpt
from ...model import PolyMatrix
from ...model.limits import MAX_NESTING
from ..language.algebra import Algebra, MatrixTerm, Term
from ..language.assembly import as_block, assemble
from ..language.evaluation import Evaluation
from ..language.expressions import FUNCTION, parse_expression
from ..language.literals import is_literal, read_literal
from ..language.quotients import TransferError
from ..language.rings import Setting, names_in
from ..language.syntax import Node
from ..language.tokens import PlacedError, canonical_name
from .grids import TextMatrix
from .tables import Array, Definition, Entries, Source
from .values import Item

_HOLDS_MATRIX = re.compile(rf"(?m)^[\[<]|\[[^\[\]]*[,;]|\\begin|(?<!\w){FUNCTION.pattern}")
_MAY_HOLD_MATRIX = re.compile(r"[\[<eg]")  # a quick first test
_NUMERAL = re.compile(r"[0-9]{1,9}")
OPTION = "--as"  # as a place: there I is the identity even in a matrix of scalars

Step: TypeAlias = Callable[[Setting], Term]


@dataclass(frozen=True)
class Scope:
    """The names that a definition may use: those defined before it, in their latest meaning."""

    history: dict[str, list[int]]
    position: int

    def __contains__(self, name: object) -> bool:
        return bool(name) and self.history.get(str(name), [self.position])[0] < self.position

    def find(self, name: str) -> int:
        indices = self.history[name if name in self else canonical_name(name)]
        return indices[bisect_left(indices, self.position) - 1]


class Combination(Source):
    """The chosen definitions (by default the last) and all that they use. Only these are read."""

    def __init__(
        self,
        definitions: Sequence[Definition],
        note: Callable[[str], None],
        wanted: Iterable[int] = (),
    ) -> None:
        self.definitions, self.note = definitions, note
        self.texts: set[str] = set()
        self.rings: set[str] = set()  # that its matrices name
        self._wanted = set(wanted) or {len(definitions) - 1}
        self.needed = set(self._wanted)
        self._steps: dict[int, Step] = {}
        self._values: dict[int, Term | TransferError] = {}
        history: dict[str, list[int]] = {}
        for index, definition in enumerate(definitions):
            history.setdefault(definition.name, []).append(index)
        self._structures = {name.partition(".")[0] for name in history if "." in name}
        for index in reversed(range(len(definitions))):
            if index in self.needed:
                self._steps[index] = self._step(definitions[index], Scope(history, index))

    def distinct(self) -> set[str]:
        return self.texts

    def values(self, setting: Setting) -> dict[int, Term]:
        for index in sorted(self._steps):
            try:
                value: Term | TransferError = self._steps[index](setting)
            except TransferError as error:  # a later definition may clear its denominator
                value = error
            except RecursionError:
                raise _too_deep() from None
            if isinstance(value, MatrixTerm) and self.definitions[index].name:
                value = value._replace(label=excerpt(self.definitions[index].name))
            self._values[index] = value
        return {index: self._value(index) for index in self._wanted}

    def _value(self, index: int) -> Term:
        if isinstance(value := self._values[index], TransferError):
            raise value
        return value

    def matrix(self, setting: Setting) -> PolyMatrix:
        block = as_block(self.values(setting)[len(self.definitions) - 1])
        return PolyMatrix(setting.ring, block.rows, block.columns, block.grade)

    def _step(self, definition: Definition, scope: Scope) -> Step:
        if isinstance(definition, Array):
            return self._table(definition.read())
        if is_literal(definition.text) and definition.text.partition("[")[0] not in scope:
            return self._literal(definition.text, definition.place, scope)
        try:
            return self._expression(definition.text, definition.place, scope)
        except RecursionError:
            raise _too_deep() from None

    def _table(self, table: Entries) -> Step:
        self.texts |= table.distinct()

        def step(setting: Setting) -> Term:
            matrix = table.matrix(setting)
            return MatrixTerm(list(matrix.rows), matrix.columns, "[...]", matrix.grade)

        return step

    def _literal(self, text: str, place: str, scope: Scope) -> Step:
        with Item(None, "" if place == "entries" else place).blamed():
            cells, ring = read_literal(text)
        self.rings |= {ring} if ring else set()
        distinct = {cell for row in cells for cell in row}
        if not self._holds_blocks(distinct, place, scope):
            return self._table(TextMatrix.of(Item(cells, place)))
        steps = {cell: self._expression(cell, place, scope) for cell in sorted(distinct)}

        def step(setting: Setting) -> Term:
            values = {cell: own(setting) for cell, own in steps.items()}
            terms = [[values[cell] for cell in row] for row in cells]
            with Item(None, place).blamed():
                Algebra(setting.read).admit_copies(term for row in terms for term in row)
                return assemble(terms, "[...]")

        return step

    def _holds_blocks(self, cells: set[str], place: str, scope: Scope) -> bool:
        if any(map(_HOLDS_MATRIX.search, filter(_MAY_HOLD_MATRIX.search, cells))):
            return True
        if scope.position == 0 and place != OPTION:
            return False
        names = names_in(cells)
        names |= {name[1:] for name in names if name[0] in "xsz"}
        return any(
            name in scope or name in self._structures or (name == "I" and place == OPTION)
            for name in names
        )

    def _expression(self, text: str, place: str, scope: Scope) -> Step:
        def placed(error: InputError) -> InputError:
            return Item(None, place).error(
                str(error.in_text(text) if isinstance(error, PlacedError) else error)
            )

        try:
            expression = parse_expression(text, scope)
        except InputError as error:
            raise placed(error) from None
        self.texts.add(expression.scalars)
        tree = self._with_integers(expression.tree, scope)
        texts = (node.text for node in tree.walk() if node.kind == "literal")
        literals = {text: self._literal(text, place, scope) for text in texts}

        def step(setting: Setting) -> Term:
            def operand(node: Node) -> Term:
                if node.kind == "literal":
                    return literals[node.text](setting)
                return self._value(scope.find(node.text))

            try:
                return Evaluation(expression, Algebra(setting.read), operand, self.note).value(tree)
            except PlacedError as error:
                raise placed(error) from None

        return step

    def _with_integers(self, node: Node, scope: Scope) -> Node:
        """Mark the definitions that the tree uses, and put in the integers, which may be sizes."""
        if node.kind != "array":
            return node._replace(
                children=tuple(self._with_integers(c, scope) for c in node.children)
            )
        self.needed.add(index := scope.find(node.text))
        definition = self.definitions[index]
        if not isinstance(definition, Array) and _NUMERAL.fullmatch(definition.text):
            return Node("number", node.position, definition.text)
        return node


def _too_deep() -> InputError:
    return InputError(f"the expression is nested past the limit of {MAX_NESTING}")
