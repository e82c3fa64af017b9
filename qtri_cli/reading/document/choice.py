"""From an input's named arrays to its one matrix: by ``--as``, its own expression, or custom."""

import re
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress

from ...errors import InputError, excerpt
from ...fields import IMAGINARY_UNITS
from ...model.matrix import USUAL_VARIABLES
from ..language.algebra import MatrixTerm
from ..language.calls import foreign_calls
from ..language.foreign_rings import field_of_ring
from ..language.polynomials import read_field
from ..language.rings import names_in
from ..language.tokens import read_name, respelled, words_in
from .combination import OPTION, Combination
from .conventions import Shapes, conventional, numbered, shapes_text, undecided
from .grids import CoefficientList
from .header import Overrides, read_named, read_setting
from .named import bare_matrix, named_arrays
from .tables import UNNAMED, Array, Definition, Formula, Source, Workspace
from .values import Item, normal_key

Note = Callable[[str], None]

_VIBRATIONS = "x*M - K"  # eig(K, M) finds the squares of the frequencies of the model x^2*M + K


def as_document(
    value: object, added: Sequence[Workspace], overrides: Overrides, note: Note
) -> object:
    """Return a file's keys, with a ``Source`` under "entries" if arrays must be combined.

    ``added`` holds the arrays of ``--with``. Results and spectral data pass untouched.
    """
    combining = overrides.expression is not None or bool(added)
    workspace = value if isinstance(value, Workspace) else None
    workspace = workspace or named_arrays(value, has_expression=combining)
    if workspace is None and (not combining or (workspace := bare_matrix(value)) is None):
        return value
    for text in (text for part in (workspace, *added) for text in part.notes):
        note(text)
    choice = Choice(workspace, overrides, note)
    if combining and choice.is_finished({part.definitions[0].name for part in added}):
        if not workspace.by_qtri:
            note("the input is a matrix polynomial already, so --as and --with leave it as it is")
        if not isinstance(value, Workspace):
            return value
        return choice.document(choice.unasked())
    choice.add(added)
    if not choice.definitions:
        raise InputError("the input is empty")
    return choice.document(choice.unasked() if overrides.expression is None else choice.asked())


class Choice:
    """An input's definitions and keys, with those that the options add."""

    def __init__(self, workspace: Workspace, overrides: Overrides, note: Note) -> None:
        self.workspace, self.overrides, self.note = workspace, overrides, note
        self.definitions = list(workspace.definitions)
        self.keys = {normal_key(str(key)): value for key, value in workspace.keys.items()}
        if len(self.keys) < len(workspace.keys):
            raise InputError("a key is given twice; keep one")
        self.numerical = workspace.numerical
        if overrides.expression is None and workspace.questions.refusal:
            raise InputError(workspace.questions.refusal)
        if overrides.expression is not None:
            words = " ".join(words_in(text := str(overrides.expression))) + text  # xB holds B
            if any(spare.name in words for spare in workspace.spare):
                self.definitions += workspace.spare
        for place, ring in workspace.questions.rings.items():
            self._heed_ring(place, ring)

    def _heed_ring(self, place: str, ring: str) -> None:
        """Take the field from the ring that a closing call names, unless an option overrules it."""
        if self.overrides.field is not None or (ring == "ZZ" and self.overrides.expression):
            self.note(f"{place} works over {excerpt(ring)}, but the options tell the field")
        elif ring == "ZZ":
            raise InputError(
                f"{place}: qtri has no Smith or Hermite form over the integers; for the one over "
                "the rationals, which is another, give --field QQ"
            )
        else:
            with Item(None, place).blamed():
                if field := field_of_ring(ring, self.workspace.rings, self.note):
                    self._adopt_field(field)
                    self.note(f"the field is {excerpt(field)}, which {place} names")

    def document(self, source: Source) -> dict[str, object]:
        if isinstance(source, Combination) and self.overrides.field is None:
            for ring in sorted(source.rings) or list(self.workspace.rings)[-1:]:
                if (field := field_of_ring(ring, self.workspace.rings, self.note)) is not None:
                    self._adopt_field(field)
        return self.keys | {"entries": source}

    def _adopt_field(self, field: object) -> None:
        if self.overrides.field is None and self.keys.setdefault("field", field) != field:
            raise InputError(
                f"the input names two fields, {excerpt(str(self.keys['field']))} and "
                f"{excerpt(str(field))}; choose one with --field"
            )

    def add(self, added: Sequence[Workspace]) -> None:
        if not added:
            return
        new = [part.definitions[0] for part in added]
        names = [definition.name for definition in new]
        if twice := [name for name in names if names.count(name) > 1]:
            raise InputError(f"--with: the name {twice[0]} is given twice")
        if len(self.definitions) == 1:
            (own,) = self.definitions
            if self._is_constant([own]):
                self.definitions = [own._replace(name=own.name or "A")]
            elif isinstance(own, Array):  # a table of one cell is an expression in the new arrays
                if own.shape != (1, 1):
                    raise InputError("--with: put the blocks of the input in brackets")
                self.definitions = [Formula(UNNAMED, min(own.read().distinct()), "entries")]
        for name in sorted({d.name for d in self.definitions}.intersection(names)):
            self.note(f"--with {name} takes the place of the input's own {name}")
        self.definitions = [*new, *(d for d in self.definitions if d.name not in names)]
        self.numerical = all(part.numerical for part in added)
        for part in added:
            if "field" in part.keys:
                self._adopt_field(part.keys["field"])

    def is_finished(self, added: set[str]) -> bool:
        """Say whether the input is a matrix polynomial that uses no array added by an option."""
        words = names_in([self.overrides.expression or ""])
        named = {d.name for d in self.definitions} & set(
            re.findall(r"\w+", self.overrides.expression or "")
        )
        if self.workspace.by_qtri:
            names = {d.name for d in self.definitions}
            return "eigenvalues" in names or (not named and "A1" in names)
        if named or len(self.definitions) != 1:
            return False
        free = set() if self.numerical else self.free_names(self.definitions)
        # Where --as calls the input A, an unusual name that it lacks is rather a parameter.
        stated = self.keys.get("variable") or self.overrides.variable
        calls_it = "A" in words - added and not stated
        if free & added or (calls_it and free - words - set(USUAL_VARIABLES)):
            return False
        return not self._is_constant(self.definitions)

    def _is_constant(self, definitions: Sequence[Definition]) -> bool:
        if len(definitions) == 1 and self.numerical:
            return True
        return not self.free_names(definitions) and self.keys.get("grade") in (None, 0)

    def free_names(self, definitions: Sequence[Definition]) -> set[str]:
        return self._unknown(Combination(definitions, _silent).texts)

    def _unknown(self, texts: set[str]) -> set[str]:
        """Return the names in the texts that are not the field's."""
        names = names_in(texts) - {*IMAGINARY_UNITS, "j"}
        stated = self.overrides.field or self.keys.get("field")
        with suppress(InputError):  # reported with its place when the field is settled
            names -= set(read_field(stated).generators if isinstance(stated, str) else ())
        return names

    def _variable(self) -> str:
        stated = self.keys.get("variable") or self.overrides.variable or "x"
        return read_named(Item(stated, "variable"), read_name) or "x"

    def asked(self) -> Source:
        """Return the matrix of ``--as``. It may call the input's only or unnamed matrix A."""
        text = respelled(Item(self.overrides.expression, OPTION).text()).strip()
        definitions = self.definitions
        arrays = [d for d in definitions if not isinstance(d, Array) or d.shape]
        if arrays and not arrays[-1].name and "A" in {d.name for d in definitions}:
            self.note("--as takes the place of the expression that ends the input")
        elif arrays and (not arrays[-1].name or (len(arrays) == 1 and arrays[0].name != "A")):
            definitions = [*definitions, arrays[-1]._replace(name="A")]
        if len(self.workspace.definitions) == 1 and not self.workspace.definitions[0].name:
            for key in ("grade", "degree", "size", "shape", "variable"):  # those of A
                self.keys.pop(key, None)
        combination = Combination([*definitions, Formula(UNNAMED, text, OPTION)], self.note)
        used = {combination.definitions[k].name for k in combination.needed}
        used |= {array.name for array in arrays if len(arrays) == 1}  # by the name A
        for subject in self.workspace.questions.asked:
            is_used = subject.text in used or subject.text.replace(" ", "") in text.replace(" ", "")
            if not is_used and not subject.is_polynomial:
                self.note(
                    f"{subject.place} asks about {excerpt(subject.text)}, but --as does not use it"
                )
        own = names_in([text]) & self._unknown(combination.texts)
        if len(own) > 1 or len(combination.needed) == 1:
            self._refuse_names(own)
        for name in own:
            if name[0].isupper():
                self.note(f"the input has no array {excerpt(name)}, so that is the variable")
        return combination

    def _refuse_names(self, names: set[str]) -> None:
        likely = next((n for n in USUAL_VARIABLES if n in names), min(names, default=""))
        missing = excerpt(", ".join(sorted(names - {likely})))
        cause = f"the input has no array {missing}" if missing else "it names no array"
        named = [d._replace(name=d.name or "A") for d in self.definitions]
        raise InputError(f"--as: {cause}; the input holds {shapes_text(self._shapes(named))}")

    def unasked(self) -> Source:
        """Return the matrix that the input itself asks about, or ends in, or stands for."""
        capitals = {d.name: () for d in self.definitions if d.name[:1].isupper()}
        definitions = [*self.definitions, *self._subject(capitals)]
        last, computed = definitions[-1], []
        if not self.numerical and len(definitions) == 1:
            return Combination(definitions, self.note)
        if isinstance(last, Formula):
            combination = Combination(definitions, self.note)
            is_coefficient = last.name in capitals and conventional(capitals, "x")
            is_polynomial = self._unknown(combination.texts) and not is_coefficient
            if (
                not last.name
                and len(combination.needed) == 1
                and not re.search(r"[\[{(<]", last.text)
            ):
                raise InputError(
                    f"{last.place}: '{excerpt(last.text)}' uses none of the names before it; "
                    "put the rows of a matrix in brackets"
                )
            if not last.name or is_polynomial:
                if last.name and self.workspace.questions.handed:
                    self.note(f"the answer is for {excerpt(last.name)}, the last that is defined")
                self._note_unused(
                    d.name for k, d in enumerate(definitions) if k not in combination.needed
                )
                return combination
            if any(definitions[k].name in capitals for k in sorted(combination.needed)[:-1]):
                computed.append(last.name)
        shapes = self._shapes(definitions)
        if self.workspace.by_qtri and "A0" in shapes and not self.overrides.files:
            return self._coefficients(numbered({n: () for n in shapes if re.fullmatch(r"A\d+", n)}))
        matrices = {name: shape for name, shape in shapes.items() if shape}
        if not matrices and not self.numerical:  # scalars, as in M = 2; K = 3
            matrices = {d.name: (1, 1) for d in definitions if isinstance(d, Formula)}
        if not conventional(matrices, "x") and any(max(s) > 1 for s in matrices.values()):
            matrices = {name: shape for name, shape in matrices.items() if max(shape) > 1}
        squares = {name: shape for name, shape in matrices.items() if len(set(shape)) == 1}
        if self.workspace.questions.asked and conventional(squares, "x"):
            matrices = squares
        source = self._by_custom(matrices)
        if source is None:
            shapes, matrices = ({n or "A": s for n, s in t.items()} for t in (shapes, matrices))
            raise undecided(shapes, matrices, self._variable(), computed)
        used = set(matrices)
        if isinstance(source, Combination):
            used |= {source.definitions[k].name for k in source.needed}
        self._note_unused(name for name in shapes if name not in used)
        return source

    def _subject(self, capitals: Shapes) -> Sequence[Formula]:
        """Return the one matrix that the closing calls ask about, unless it belongs to a model."""
        asked, names = self.workspace.questions.asked, [d.name for d in self.definitions]
        if not asked:
            return self._handed(capitals)
        custom = conventional(capitals, "x")
        asked = [own for own in asked if own.text == custom] or asked
        if len(asked) > 1:
            if custom and all(own.text in (*names, _VIBRATIONS) for own in asked):
                return []
            raise InputError(
                f"{asked[-1].place}: the text asks about several matrices "
                f"({excerpt(', '.join(own.text for own in asked), 120)}); keep one of these calls, "
                "or say with --as which matrix, or which polynomial in them, is meant"
            )
        (subject,) = asked
        if set(names) == {subject.text}:
            return []
        used = {name: () for name in words_in(subject.text) if name in names}
        is_part = (custom and used.keys() & capitals.keys()) or (
            len(used) > 1 and conventional(used, "x")
        )
        if is_part and (not subject.is_polynomial or subject.text == _VIBRATIONS):
            self.note(not_answered(subject, "model"))
            return []
        self.note(f"the answer is for {excerpt(subject.text)}, which {subject.place} asks about")
        return asked

    def _handed(self, capitals: Shapes) -> Sequence[Formula]:
        """Return the one matrix, among several, that the closing calls are given."""
        latest = {definition.name: index for index, definition in enumerate(self.definitions)}
        is_model = conventional(capitals, "x") or latest.keys() >= set("ABC")
        found = []
        for name in () if is_model or len(latest) == 1 else self.workspace.questions.handed[:20]:
            own = self.definitions[: latest.get(name, -1) + 1]
            with suppress(InputError):  # it is no matrix that qtri can read
                if own and (self.free_names(own) or min(self._shapes(own)[name], default=0) > 1):
                    found.append(name)
        if len(found) != 1 or UNNAMED in latest:
            return []
        self.note(f"the answer is for {excerpt(found[0])}, which the closing calls are given")
        return [Formula(UNNAMED, found[0], "")]

    def _by_custom(self, shapes: Shapes) -> Source | None:
        x, definitions = self._variable(), self.definitions
        text = conventional(shapes, x)
        if len(shapes) == 1 and not (text and self.numerical):
            ((name, shape),) = shapes.items()
            if len(shape) != 2 or not self.numerical:
                index = max(k for k, d in enumerate(definitions) if d.name == name)
                return Combination(definitions[: index + 1], self.note)
            definitions = [d._replace(name=d.name or "A") for d in definitions]
            text = f"{x}*I - {name or 'A'}" if shape[0] == shape[1] else None
        if text is None:
            return None
        self.note(f"the input is read as {excerpt(text, 120)}; for another matrix, give --as")
        if self.numerical and (names := numbered(shapes)):
            return self._coefficients(names)
        return Combination([*definitions, Formula(UNNAMED, text, "")], self.note)

    def _coefficients(self, names: list[str]) -> Source:
        arrays = {d.name: d for d in self.definitions if isinstance(d, Array)}
        if not names:
            raise InputError("a coefficient is missing among A0, A1, ...")
        return CoefficientList([arrays[name].read() for name in names])

    def _shapes(self, definitions: Sequence[Definition]) -> Shapes:
        """Return the shape that each name ends with; a scalar has none."""
        latest = {definition.name: index for index, definition in enumerate(definitions)}
        formulas = [k for k in latest.values() if isinstance(definitions[k], Formula)]
        values = {}
        if formulas:
            combination = Combination(definitions, _silent, formulas)
            table = {key: Item(value, key) for key, value in self.keys.items()}
            values = combination.values(
                read_setting(table, combination.texts, self.overrides, _silent)
            )
        shapes = {}
        for name, index in latest.items():
            known = values.get(index, definitions[index])
            shapes[name] = known.shape if isinstance(known, Array | MatrixTerm) else ()
        return shapes

    def _note_unused(self, names: Iterable[str]) -> None:
        if unused := ", ".join(dict.fromkeys(names)):
            self.note(f"the matrix makes no use of {excerpt(unused, 120)}")


def not_answered(subject: Formula, answered: str) -> str:
    """Return the note that the answer is for a model or a system, and not for the subject."""
    text = excerpt(subject.text)
    is_readable = text == subject.text and not any(foreign_calls(text)) and "\\" not in text
    quoted = f'"{text}"' if "'" in text else f"'{text}'"
    cure = f"; for that, give --as {quoted}" if is_readable else ", not for that"
    return f"{subject.place} asks about {text}, but the answer is for the {answered}{cure}"


def _silent(text: str) -> None:
    pass
