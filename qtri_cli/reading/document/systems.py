"""From the named arrays A, B, C, D and E to a linear system, and a stored report on one."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace

from ...errors import InputError, excerpt
from ...fields import Rational
from ...model.records import VERSION
from ...model.systems import (
    NUMBERS,
    ROOTS,
    SEQUENCES,
    VERDICTS,
    Fact,
    StatedFactor,
    StatedReport,
    System,
)
from ..language.algebra import Algebra, Term
from ..language.brackets import split_outside
from ..language.polynomials import PolynomialReader
from ..language.rings import Setting, names_in
from ..language.tokens import read_name, words_in
from .choice import Choice, not_answered
from .claims import read_listed_eigenvalues, read_number
from .combination import Combination
from .conventions import SYSTEM_CALL, conventional, shapes_text
from .header import Overrides, read_accuracy, read_named, read_setting
from .keys import HEADER_KEYS
from .named import bare_matrix, listed_array, named_arrays
from .system_sizes import fitted
from .tables import Array, Definition, Formula, Questions, Workspace
from .values import Item, normal_key, optional_text

Note = Callable[[str], None]

_TIMING = ("discrete", "sampling_time")
_EMPTY = re.compile(r"\[\s*\]")
_TRUTH = {"true": "1", "false": "0"}
_REPORT_KEYS = (*HEADER_KEYS, "exact", "digits", "digits_of", "discrete", "system")


def system_of(
    value: object, added: Sequence[Workspace], overrides: Overrides, note: Note, *, asked: bool
) -> System | None:
    """Return the system in a parsed file, or None if the file is to be read as one matrix.

    Unless a system is ``asked`` for, it takes A, B and C to make one.
    """
    if isinstance(value, dict) and _is_report(value):
        return _with_report(value, added, overrides, note)
    if overrides.expression is not None or (workspace := _workspace(value, bool(added))) is None:
        return None
    notes = [text for part in (workspace, *added) for text in part.notes]
    choice = Choice(workspace, overrides, notes.append)
    choice.add(added)
    definitions, places = _find(choice.definitions, workspace.questions)
    last = definitions[-1] if definitions else None
    if asked and "A" not in places:
        _refuse_other_arrays(definitions, choice.numerical)
    if not places.keys() >= set("A" if asked else "ABC") or (last and not last.name):
        return None
    if overrides.rational and len(places) == 1:
        return None
    for subject in _other_subjects(workspace, definitions, places):
        named = words_in(subject.text) & {d.name for d in choice.definitions}
        if len(places) == 1 or not named or named - {definitions[k].name for k in places.values()}:
            return None
        if subject.is_polynomial and not asked and subject.text != "x*E - A":
            return None
        notes.append(not_answered(subject, "system"))
    if (index := _call_at(workspace.definitions, workspace.questions)) is not None and (
        workspace.questions.asked or workspace.questions.handed
    ):
        notes.append(f"the answer is for {excerpt(workspace.definitions[index].name)}")
    may_be_matrix = not asked or len(places) == 1 or len(definitions) - 1 not in places.values()
    if may_be_matrix and isinstance(last, Formula) and not _is_plain(last):
        if choice.free_names(definitions):
            return None
    elif len(places) == 1 and not choice.numerical and choice.free_names(definitions):
        return None
    for text in notes:
        note(text)
    system = _system(definitions, places, choice.keys, overrides, note)
    if not asked and len({matrix.shape for matrix in system.matrices.values()}) == 1:
        note("the arrays are read as a linear system; for a matrix polynomial, give --as")
    return system


def _other_subjects(
    workspace: Workspace, definitions: Sequence[Definition], places: dict[str, int]
) -> list[Formula]:
    """Return what the closing calls ask about, but for the system and its own matrices."""
    own = {definitions[k].name for k in places.values()}
    if (index := _call_at(workspace.definitions, workspace.questions)) is not None:
        own.add(workspace.definitions[index].name)
        own |= {d.text for k in places.values() if isinstance(d := definitions[k], Formula)}
    return [subject for subject in workspace.questions.asked if subject.text not in own]


def _call_at(definitions: Sequence[Definition], questions: Questions) -> int | None:
    """Return the place of the last call of ss or dss; if any are asked about, of those."""
    calls = {
        k: d.name
        for k, d in enumerate(definitions)
        if isinstance(d, Formula) and SYSTEM_CALL.fullmatch(d.text)
    }
    wanted = {subject.text for subject in questions.asked}
    return max(
        calls, key=lambda k: (calls[k] in wanted, calls[k] in questions.handed, k), default=None
    )


def _is_report(value: dict[str, object]) -> bool:
    return isinstance(value.get("system"), dict) and "order" in value


def gives_way(value: object, added: Sequence[Workspace], *, is_faulty: bool) -> bool:
    """Say whether a file's system may be none: it is faulty, or leaves a definition aside.

    A stored report, and a call of ss or dss, leave no such doubt.
    """
    is_report = isinstance(value, dict) and _is_report(value)
    if is_report or (workspace := _workspace(value, bool(added))) is None:
        return False
    given = [*(part.definitions[0] for part in added), *workspace.definitions]
    if _call_at(given, Questions()) == len(given) - 1:
        return False
    definitions, places = _find(given, workspace.questions)
    aside = {d.name for k, d in enumerate(definitions) if k not in places.values()}
    texts = [d.text for k in places.values() if isinstance(d := definitions[k], Formula)]
    return is_faulty or not aside <= names_in(texts)


def _is_plain(formula: Formula) -> bool:
    """Say whether a last definition is surely no matrix polynomial."""
    is_known = _EMPTY.fullmatch(formula.text) or SYSTEM_CALL.fullmatch(formula.text)
    return formula.name in (*_TIMING, "Ts") or bool(is_known)


def _workspace(value: object, has_added: bool) -> Workspace | None:
    if isinstance(value, Workspace):
        return value
    if not isinstance(value, dict):
        return None
    value = {
        key: int(item) if key in _TIMING and isinstance(item, bool) else item
        for key, item in value.items()
        if item is not None
    }
    found = named_arrays(value, has_expression=True)
    if found is None and "A" in value and all(k in (*"ABCDE", *HEADER_KEYS) for k in value):
        scalars = {key: [[item]] if key in "ABCDE" else item for key, item in value.items()}
        found = named_arrays(scalars, has_expression=True)
    return found or (bare_matrix(value) if has_added else None)


def _find(
    given: Sequence[Definition], questions: Questions
) -> tuple[list[Definition], dict[str, int]]:
    """Return the definitions, and the places of A to E and the timing among them.

    They may be the fields of one struct, have small letters, or be the arguments of ss or dss.
    """
    definitions = list(given)
    if (index := _call_at(given, questions)) is not None:
        arguments = _arguments(given[index], given[index + 1 :])
        definitions[index : index + 1] = arguments.values()
        return definitions, {name: index + k for k, name in enumerate(arguments)}
    latest = {definition.name: index for index, definition in enumerate(definitions)}
    leaders = [name for name in latest if re.fullmatch(r"(.*\.)?[Aa]", name)]
    leaders = ["A"] if "A" in leaders else leaders
    if len(leaders) != 1 or (leaders == ["a"] and not latest.keys() & {"b", "c"}):
        return definitions, {}
    prefix, letters = leaders[0][:-1], "ABCDE" if leaders[0][-1] == "A" else "abcde"
    wanted = {letter.upper(): prefix + letter for letter in letters} | {k: k for k in _TIMING}
    if "discrete" in latest and "sampling_time" not in latest:
        wanted["sampling_time"] = "Ts"
    return definitions, {key: latest[name] for key, name in wanted.items() if name in latest}


def _arguments(model: Definition, later: Sequence[Definition]) -> dict[str, Formula]:
    """Return the arguments of ss or dss by their meaning. No ``later`` definition may use it."""
    assert isinstance(model, Formula)
    for own in later:
        if isinstance(own, Formula) and model.name in words_in(f"{own.name} {own.text}"):
            raise InputError(
                f"{own.place}: qtri cannot change the state-space model {model.place}, or compute "
                "with it; end with a call of ss that gives the system which is meant"
            )
    function, listed = SYSTEM_CALL.findall(model.text)[0]
    texts = split_outside(listed, ",")
    names = [*("ABCDE" if function == "dss" else "ABCD"), "sampling_time"]
    if not len(names) - 1 <= len(texts) <= len(names):
        raise InputError(f"{model.place}: expected {function}({', '.join(names[:-1])})")
    return {
        name: Formula(f"{function}.{name}", text, f"{function}, {name}", model.origin)
        for name, text in zip(names, texts, strict=False)
    }


def _refuse_other_arrays(definitions: Sequence[Definition], numerical: bool) -> None:
    """Refuse arrays that would be combined by custom, as M, C and K are."""
    shapes = {d.name: d.shape if isinstance(d, Array) else () for d in definitions}
    arrays = all(isinstance(definition, Array) for definition in definitions)
    if len(shapes) > 1 and (numerical or arrays or conventional(shapes, "s")):
        held = shapes_text(shapes) if arrays else excerpt(", ".join(shapes))
        raise InputError(
            f"a system needs one array named A, and the input holds {held}; name its matrices "
            "A, B, C, D and E, or give a transfer matrix"
        )


def _system(
    definitions: Sequence[Definition],
    places: dict[str, int],
    keys: dict[str, object],
    overrides: Overrides,
    note: Note,
) -> System:
    if overrides.grade is not None:
        raise InputError("--grade has no meaning for a system; leave it out")
    definitions = [
        d._replace(text=_TRUTH.get(d.text.lower(), d.text)) if isinstance(d, Formula) else d
        for d in definitions
    ]
    empty = {name for name, k in places.items() if _is_empty(definitions[k])}
    filled = {name: k for name, k in places.items() if name not in empty}
    if not filled.keys() & {"A", "D"}:
        raise InputError("A is empty, and there is no D")
    combination = Combination(definitions, note, filled.values())
    table = {key: Item(item, key) for key, item in keys.items()}
    if "version" in table and table["version"].integer() != VERSION:
        raise table["version"].error(f"this qtri reads version {VERSION} of the format")
    plain = {key: item for key, item in table.items() if key != "variable"}
    unnamed = overrides._replace(variable=None)
    setting = read_setting(plain, combination.texts, unnamed, note, combination.texts)
    values = combination.values(setting)
    terms = {name: values[k] for name, k in filled.items()}
    if unused := [
        d.name
        for k, d in enumerate(definitions)
        if k not in combination.needed and k not in places.values()
    ]:
        note(f"the system makes no use of {excerpt(', '.join(dict.fromkeys(unused)), 120)}")
    flag, step = (_scalar(name, terms.pop(name, None), setting) for name in _TIMING)
    discrete = bool(flag or step)
    matrices = fitted(terms, setting.ring, _variable(table, overrides, setting, discrete), note)
    system = System(
        matrices["A"],
        discrete=discrete,
        sampling_time=step if step and step > 0 else None,
        title=optional_text(table, "title"),
        from_doubles=setting.read.floats.rounded,
        field_is_stated=overrides.field is not None or "field" in keys,
    )
    return system.with_matrices(matrices)


def _variable(
    table: dict[str, Item], overrides: Overrides, setting: Setting, discrete: bool
) -> str:
    field, option = setting.ring.field, overrides.variable
    stated = read_named(Item(option, "--variable") if option else table.get("variable"), read_name)
    if stated and field.generator(stated) is not None:
        raise InputError(f"{stated} is both the variable and a generator of {field.name}")
    names = (stated or ("z" if discrete else "s"), "lambda", setting.ring.variable)
    return next(name for name in names if field.generator(name) is None)


def _is_empty(definition: Definition) -> bool:
    if isinstance(definition, Array):
        return 0 in definition.shape
    return bool(_EMPTY.fullmatch(definition.text))


def _scalar(name: str, term: Term | None, setting: Setting) -> Rational | None:
    if term is None:
        return None
    if (number := Algebra(setting.read).number(term)) is not None:
        return number
    raise InputError(f"{name}: expected {'true or false' if name == 'discrete' else 'a number'}")


def _with_report(
    value: dict[str, object], added: Sequence[Workspace], overrides: Overrides, note: Note
) -> System:
    if added or overrides.expression is not None:
        raise InputError("--as and --with cannot change the system of a stored report")
    table = Item(value).table((*_REPORT_KEYS, *NUMBERS, *VERDICTS, *SEQUENCES, *ROOTS))
    own = table["system"].table((*"abcde", "sampling_time"), ["a"])
    definitions: list[Definition] = [
        listed_array(key.upper(), item.value, f"system.{key.upper()}")
        for key, item in own.items()
        if key in "abcde"
    ]
    places = {definition.name: k for k, definition in enumerate(definitions)}
    header = {normal_key(key): table[key].value for key in HEADER_KEYS if key in table}
    system = _system(definitions, places, header, overrides, note)
    setting = Setting(system.ring, PolynomialReader(system.field, system.ring.variable))
    facts: dict[str, Fact] = {key: table[key].integer() for key in NUMBERS if key in table}
    facts |= {key: table[key].boolean() for key in VERDICTS if key in table}
    facts |= {key: table[key].integers() for key in SEQUENCES if key in table}
    roots = {
        key: tuple(_factor(item, setting) for item in table[key].items())
        for key in ROOTS
        if key in table
    }
    accuracy = read_accuracy(table, system.field)
    return replace(
        system,
        discrete="discrete" in table and table["discrete"].boolean(),
        sampling_time=read_number(own["sampling_time"]) if "sampling_time" in own else None,
        stated=StatedReport(facts, roots, accuracy.digits if accuracy else None),
    )


def _factor(item: Item, setting: Setting) -> StatedFactor:
    keys = ("polynomial", "multiplicities", "eigenvalues")
    table = item.table(keys, keys[:2])
    polynomial = table["polynomial"].read(setting.read)
    listed = table.get("eigenvalues")
    numbers = read_listed_eigenvalues(listed, setting) if listed else None
    return StatedFactor(polynomial, table["multiplicities"].integers(1), numbers)
