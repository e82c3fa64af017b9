"""The matrix that an expression makes of named arrays."""

import re
from bisect import bisect_left
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import TypeAlias

from ...errors import InputError, excerpt
from ...fields import Rational
from ...model import PolyMatrix, RationalMatrix
from ...model.limits import MAX_NESTING
from ...model.rational import denominator_of
from ...model.systems import Timing
from ..language.algebra import MatrixTerm, Multiple, Term
from ..language.assembly import as_block, assemble, listed_rows
from ..language.calls import FUNCTION
from ..language.evaluation import Evaluation
from ..language.expressions import parse_expression
from ..language.literals import is_literal, read_literal
from ..language.quotients import TF_USAGE, Quotients
from ..language.rings import Setting, names_in
from ..language.syntax import Node
from ..language.tokens import PlacedError, canonical_name
from .conventions import SYSTEM_CALL
from .grids import TextMatrix
from .tables import Array, Definition, Entries, Formula, Source
from .values import Item

_HOLDS_MATRIX = re.compile(rf"(?m)^[\[<]|\[[^\[\]]*[,;]|\\begin|(?<!\w){FUNCTION.pattern}")
_MAY_HOLD_MATRIX = re.compile(r"[\[<efg]")  # a quick first test
_NESTED = re.compile(r"\{|\[\s*+\[")
_ARRAY = re.compile(r"(?:\w++\.)*+(?:(?:as)?array|tensor)\s*+\(\s*+\[\s*+(\[?)")
_LIST = re.compile(r"\{(?!\s*+\{)|(?:\w++\.)*+(?:matrix|mat)\s*+\([^\[\]]*+\[(?!\s*+\[)")
_WHOLE_TYPE = re.compile(r"dtype\s*+=\s*+['\"]?(?:\w++\.)?(u?int|u?long|short|[iu][1248]|bool)")
_POSTFIX = re.compile(r"//\s*+([A-Z]\w*+)")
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
        self._values: dict[int, Term] = {}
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
        """Return the wanted values, by their places among the definitions."""
        for index in sorted(self._steps):
            try:
                value = self._steps[index](setting)
            except RecursionError:
                raise _too_deep() from None
            name = excerpt(self.definitions[index].name)
            if isinstance(value, MatrixTerm) and name:
                value = value._replace(label=name)
            self._values[index] = value
        return {index: self._values[index] for index in self._wanted}

    def quotients(self, setting: Setting) -> PolyMatrix:
        block = as_block(self.values(setting)[len(self.definitions) - 1])
        matrix = PolyMatrix(setting.ring, block.rows, block.columns, block.grade)
        if block.denominator is None:
            return matrix
        return RationalMatrix.divided(matrix, block.denominator)

    def _step(self, definition: Definition, scope: Scope) -> Step:
        if isinstance(definition, Array):
            table = definition.read()
            if isinstance(table, TextMatrix) and table.calls_tf():
                return self._blocks(table.texts, table.place, scope)
            return self._table(table)
        if SYSTEM_CALL.fullmatch(definition.text):
            raise Item(None, excerpt(definition.name)).error(
                "this is a state-space model; use qtri system on it as it is, or give a matrix "
                "with --as"
            )
        if "//" in definition.text and definition.origin and definition.origin.system == "NumPy":
            raise Item(None, definition.place).error("Python's // rounds down; write its value")
        postfix = definition.origin and _POSTFIX.search(definition.text)
        if postfix and definition.origin and definition.origin.system == "Mathematica":
            raise Item(None, definition.place).error(
                f"qtri does not read Mathematica's // {excerpt(postfix[1])}; write the matrix that "
                "it gives, or Transpose(m) for m // Transpose"
            )
        if is_literal(definition.text) and definition.text.partition("[")[0] not in scope:
            return self._literal(definition.text, definition.place, scope)
        try:
            return self._expression(definition.text, definition.place, scope)
        except RecursionError:
            raise _too_deep() from None

    def _table(self, table: Entries) -> Step:
        self.texts |= table.distinct()

        def step(setting: Setting) -> Term:
            matrix = table.quotients(setting)
            term = MatrixTerm(list(matrix.rows), matrix.columns, "[...]", matrix.grade)
            is_rational = isinstance(matrix, RationalMatrix)
            return term._replace(denominator=denominator_of(matrix)) if is_rational else term

        return step

    def _literal(self, text: str, place: str, scope: Scope) -> Step:
        with Item(None, "" if place == "entries" else place).blamed():
            cells, ring = read_literal(text)
        self.rings |= {ring} if ring else set()
        distinct = {cell for row in cells for cell in row}
        if self._holds_blocks(distinct, place, scope):
            read = self._blocks(cells, place, scope, text)
        else:
            read = self._table(TextMatrix.of(Item(cells, place)))
        array = _ARRAY.match(text)
        kind = _WHOLE_TYPE.search(text) if "dtype" in text else None
        if kind and kind[1] != "bool" and all(map(_NUMERAL.fullmatch, distinct)):
            kind = None

        def step(setting: Setting) -> Term:
            term = as_block(read(setting))
            if kind and not _fits(term, kind[1], Quotients(setting.read)):
                raise Item(None, place).error(
                    "this dtype changes the entries; write the integers that NumPy makes of "
                    "them, or remove the dtype to keep them as they are"
                )
            return term._replace(flat=bool(array and not array[1] and term.columns == 1))

        return step if array or kind else read

    def _blocks(
        self, cells: Sequence[Sequence[str]], place: str, scope: Scope, text: str = ""
    ) -> Step:
        """Return the step for a matrix of blocks. In a list, a vector is a row and no block."""
        own = self.definitions[scope.position]
        system = own.origin.system if isinstance(own, Formula) and own.origin else None
        is_braced = text[:1] == "{" and len(cells[0]) > 1 and _LIST.match(text)
        is_nested = system and (_ARRAY.match(text) or is_braced)
        is_list = min(len(cells), len(cells[0])) == 1 and ";" not in text
        is_list &= bool(
            is_nested or (system and _LIST.match(text)) or (system == "NumPy" and "," in text)
        )
        steps = {cell: self._expression(cell, place, scope) for cell in sorted(set().union(*cells))}

        def step(setting: Setting) -> Term:
            algebra, found = Quotients(setting.read), [own(setting) for own in steps.values()]
            with Item(None, place).blamed():
                numerators, denominator = algebra.aligned(found)
                values = dict(zip(steps, numerators, strict=True))
                terms = [[values[cell] for cell in row] for row in cells]
                algebra.admit_copies(term for row in terms for term in row)
                rows = listed_rows([term for row in terms for term in row]) if is_list else None
                if is_nested and not rows and any(algebra.scalar(t) is None for t in found):
                    raise InputError(
                        "a list of matrices is no matrix; for one of blocks, write [A, B; C, D]"
                    )
                return algebra.over(assemble(rows or terms, "[...]"), denominator)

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
        own = self.definitions[scope.position]
        origin = None if isinstance(own, Array) else own.origin
        marks = (node.kind == "identity" or node.text == "'" for node in tree.walk())
        if origin and origin.products and ("^" in text or any(marks)):  # this is no Python
            origin = origin._replace(certain=False)

        def step(setting: Setting) -> Term:
            def operand(node: Node) -> Term:
                if node.kind == "literal":
                    return literals[node.text](setting)
                return self._values[scope.find(node.text)]

            evaluation = Evaluation(expression, Quotients(setting.read), operand, self.note, origin)
            try:
                value = evaluation.value(tree)
            except PlacedError as error:
                raise placed(error) from None
            for sample_time in filter(None, evaluation.sample_times):
                self._take_sample_time(sample_time)
            return value

        return step

    def _take_sample_time(self, step: Rational) -> None:
        """A negative one stands for discrete time with a step that is not known."""
        known = self.timing.sampling_time
        if known and step > 0 and step != known:
            raise InputError(f"tf is called with two sample times, {known} and {step}; keep one")
        self.timing = Timing(True, step if step > 0 else known)

    def _with_integers(self, node: Node, scope: Scope) -> Node:
        """Mark the definitions that the tree uses, and put in the integers, which may be sizes."""
        if node.kind == "tf" and any(self._is_nested(child, scope) for child in node.children):
            raise InputError(TF_USAGE)
        if node.kind != "array":
            return node._replace(
                children=tuple(self._with_integers(c, scope) for c in node.children)
            )
        self.needed.add(index := scope.find(node.text))
        definition = self.definitions[index]
        if not isinstance(definition, Array) and _NUMERAL.fullmatch(definition.text):
            return Node("number", node.position, definition.text)
        return node

    def _is_nested(self, node: Node, scope: Scope) -> bool:
        """Say whether an argument is a list of lists, which would be read as blocks."""
        given = self.definitions[scope.find(node.text)] if node.kind == "array" else node
        return len(given.shape) > 2 if isinstance(given, Array) else bool(_NESTED.match(given.text))


def _fits(term: MatrixTerm, kind: str, algebra: Quotients) -> bool:
    """Say whether NumPy's whole type of this kind holds the entries as they are."""
    numbers = (algebra.number(Multiple(entry)) for entry in term.entries())
    return all(
        n is not None and n == int(n) and (n == 1 if kind == "bool" else n > 0 or kind[0] != "u")
        for n in numbers
    )


def _too_deep() -> InputError:
    return InputError(f"the expression is nested past the limit of {MAX_NESTING}")
