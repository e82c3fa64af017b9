"""Assignments such as M = [3 0; 0 1], and the expression that may end them."""

import re
from collections.abc import Iterator
from functools import partial
from typing import NamedTuple, NoReturn

from ...errors import InputError, excerpt
from ..document.conventions import SYSTEM_CALL
from ..document.keys import HEADER_KEYS
from ..document.tables import UNNAMED, Array, Definition, Formula, Workspace
from ..document.values import Item, normal_key
from ..language.brackets import cuts, is_group
from ..language.doubts import Entrywise
from ..language.literals import is_literal, unquoted
from ..language.tokens import NAME, canonical_name
from .closing import Session, Sorter
from .dialects import origin_of, with_julias_columns, with_plain_models
from .printed import bracketed, is_caption
from .questions import BLOCK, Piece
from .transcripts import Line, with_messages

MAX_STATEMENTS = 10_000
_TARGET = r"\\?[^\W\d][\w.{}]*+"
ASSIGNMENT = re.compile(
    rf"\s*+({_TARGET})(\([\w\\]+\)|\[\w+_\])?[^\S\n]*+(?::?=(?!=)|:(?=\s*+matrix\())"
)
_IDLE = re.compile(
    r"(?:import|using|syms|pkg|format|close|@variables|@polyvar) .*|from \S+ import .*"
    r"|(?:clear(?:vars)?|clc|restart)(?: [\w -]*)?:?|with\([\w, ]+\):?|(?:var|init_printing)\(.*\)"
    r"|[\w, ]+= *(?:\w+\.)?(?:symbols|Symbol|var|tf|zpk|sym)\(['\"][^\W\d][\w, ]*['\"][^()]*\)"
    r"|o[0-9]+ : .*|figure|clf|(?:grid|hold|axis|box|legend) [a-z]+"
)
_RING = re.compile(
    r"(\w++)(?:\.?<[\w, ]++>|\s*+,[\w, ()]++)\s*+:?=.*"
    r"|(\w++)\s*+:?=\s*+(?:(?:QQ|ZZ|RR|CC)\b|(?:\w*(?:Ring|Field|_ring|_field)|GF|Zmod|Integers"
    r"|Rationals|polygen|Matrix(?:Space|Algebra)|matrix_space)\s*+\().*"
)
_SEVERAL_MATRICES = re.compile(r"\w++\s*+,(?!.*(?:[Rr]ing|[Ff]ield|GF|QQ|ZZ|\w\[['\":]))")


class _Statement(NamedTuple):
    name: str
    text: str
    line: int
    printed: bool


def read_statements(lines: list[Line]) -> Workspace:
    notes: dict[int, str] = {}  # by line
    rings: dict[str, str] = {}
    keys: dict[str, object] = {}
    statements: list[_Statement] = []
    pieces: list[Piece] = []
    for piece in reversed(list(_pieces(_with_brackets(lines, notes)))):
        text = with_plain_models(piece.text)  # z = tf('z') is idle only if nothing follows it
        if not _IDLE.fullmatch((text if pieces else piece.text).replace("\xa0", " ")):
            pieces.append(piece._replace(text=text))
    whole = "\n".join(line.text for line in lines)
    origin, session = origin_of(whole), _sorted(pieces[::-1])
    is_julia = re.search(r"(?m)^ *+using [A-Z]", whole)
    for line, text, printed, *_ in session.kept:
        if ring := _declares_ring(text):
            rings[ring[1] or ring[2]] = text
            continue
        statement = _statement(text, line, printed, statements)
        if is_julia:
            statement = statement._replace(text=with_julias_columns(statement.text))
        if normal_key(statement.name) in HEADER_KEYS and statement.text[:1] not in "[{":
            if keys.setdefault(statement.name, value := unquoted(statement.text)) != value:
                raise InputError(
                    f"line {line}: the key '{statement.name}' is given twice; keep one"
                )
        elif not (printed and rings and not statements and not is_literal(statement.text)):
            _append(statement, statements)
    if not statements:
        raise InputError("the input holds no matrix")
    for statement in statements[:-1]:
        if not statement.name:
            if statement.text.startswith(("\\begingroup", "\\documentclass", "\\subsection")):
                raise InputError(
                    "this is a page of LaTeX; qtri reads a matrix alone, as --only matrix writes it"
                )
            raise InputError(
                f"line {statement.line}: expected an assignment such as K = [2 -1; -1 2], found "
                f"'{excerpt(statement.text)}'; only the last statement may be an expression"
            )
    alone = len(statements) == 1
    kept = [notes[statement.line] for statement in statements if statement.line in notes]
    definitions = [_definition(statement, origin, alone=alone) for statement in statements]
    asked = [subject._replace(origin=origin) for subject in session.questions.asked]
    # A model that is made inside a call goes by its text.
    definitions += [own._replace(name=own.text) for own in asked if SYSTEM_CALL.fullmatch(own.text)]
    spare = [_definition(_statement(p.text, p.line, False, []), origin) for p in session.spare]
    for name, refusal in session.changed.items():
        spare.append(Array(name, (), partial(_refuse, refusal)))
    return Workspace(
        definitions,
        keys,
        [*kept[:1], *session.notes],
        rings=rings,
        questions=session.questions._replace(asked=asked),
        spare=spare,
    )


def _sorted(pieces: list[Piece]) -> Session:
    if len(pieces) > MAX_STATEMENTS:
        raise InputError(f"the text is past the limit of {MAX_STATEMENTS:,} statements")
    sorter = Sorter()
    for piece in pieces:
        named = ASSIGNMENT.match(piece.text)
        if not named and not sorter.defined and BLOCK.match(piece.text):
            raise InputError(
                f"line {piece.line}: qtri runs no function, loop or condition, such as "
                f"'{excerpt(piece.typed)}'; paste only the statements that make the matrix"
            )
        sorter.take(piece, _name(named), is_ring=bool(_declares_ring(piece.text)))
    return sorter.session()


def _declares_ring(text: str) -> re.Match[str] | None:
    return None if _SEVERAL_MATRICES.match(text) else _RING.fullmatch(text)


def _name(named: re.Match[str] | None) -> str:
    name = named[1] if named else UNNAMED
    return canonical_name(name) if re.fullmatch(NAME, name) else name


def _with_brackets(lines: list[Line], notes: dict[int, str]) -> list[Line]:
    """Put each printed matrix in brackets, on the line of its name."""
    lines, start = list(lines), 0
    while start < len(lines):
        text, printed, _ = lines[start]
        named = ASSIGNMENT.fullmatch(text.rstrip())
        if not named and not is_caption(text.strip()):
            start += 1
            continue
        end = start + 1
        while end < len(lines) and lines[end].printed == printed:
            if ASSIGNMENT.match(lines[end].text):
                break
            end += 1
        block = [line.text for line in lines[start + bool(named) : end] if line.text.strip()]
        if block and (is_caption(block[0].strip()) or not re.search(r"[\[{<]|\w\(", block[0])):
            with Item(None, f"line {start + 1}").blamed():
                matrix = bracketed(block, partial(notes.__setitem__, start + 1))
            lines[start:end] = [Line("", printed)] * (end - start)
            lines[start] = Line(text * bool(named) + matrix, printed)
        start = end if block and not named else start + 1
    return lines


def _pieces(lines: list[Line]) -> Iterator[Piece]:
    """Yield each statement with its first line's number, joining the lines that continue it."""
    text = "\n".join(line.text for line in lines)
    if ":=" in text:  # a colon ends a statement of Maple's
        text = re.sub(r"(?<=[)>]):(?= *+[^\W\d]\w*+ *+(?::=|\())", ";", text)
    angles = bool(re.search(r"(?m)(?:^|[=*+(-])[^\S\n]*+<", text)) and ".<" not in text
    start = end = counted = 0
    number = here = previous = 1
    last, messages = "", [list(line.messages) for line in lines]
    for low, high in [*cuts(text, r";,\n", angles=angles), (len(text), len(text))]:
        piece = text[low:high].strip()
        if not piece and low < len(text):
            continue
        here, counted = here + text.count("\n", counted, low), low
        same_speaker = lines[here - 1].printed == lines[previous - 1].printed
        previous = here + text.count("\n", low, high)
        if last and piece and _continues(last, text[end:low], piece, same_speaker):
            end, last = high, piece
            continue
        if last:
            whole = re.sub(r"(?:\.\.\.|(?<!\\)\\)[^\S\n]*+\n", " ", text[start:end])
            whole = whole.strip().rstrip(":$").rstrip()
            typed = with_messages(whole, messages[number - 1]) if messages[number - 1] else whole
            yield Piece(number, whole, lines[number - 1].printed, typed)
        start, end, last, number = low, high, piece, here


def _continues(last: str, gap: str, piece: str, same_speaker: bool) -> bool:
    if ";" in gap:
        return False
    if "," in gap:  # R, x = ... is one statement, and M = 1, K = 2 are two
        return not (ASSIGNMENT.match(piece) and ("=" in last or last[-1] in ")]}"))
    if last.endswith(("...", "\\", "=", "+", "-", "*")) and not last.startswith("from "):
        return True
    # Sage and PARI print one bracket for each row.
    return (
        same_speaker
        and last[-1] == "]"
        and piece[0] == "["
        and is_group(piece.rstrip(":"))
        and ";" not in last + piece
    )


def _statement(text: str, line: int, printed: bool, earlier: list[_Statement]) -> _Statement:
    named = ASSIGNMENT.match(text)
    name = _name(named)
    body = text[named.end() :].strip() if named else text
    indexed = named and named[2] and any(statement.name == name for statement in earlier)
    if indexed or (not named and len(cuts(body, "=")) > 1):
        raise InputError(
            f"line {line}: cannot read '{excerpt(text)}'; only a whole matrix can be assigned, "
            "and to one name: write each assignment on its own line"
        )
    return _Statement(name, body, line, printed)


def _append(statement: _Statement, statements: list[_Statement]) -> None:
    """Add a statement. A printed answer replaces its input, unless that is an exact literal."""
    asked = statements[-1] if statements and not statements[-1].printed else None
    if asked and not asked.name and asked.text.isidentifier():  # a name typed to see its value
        if statement.printed or any(s.name == asked.text for s in statements):
            statements.pop()
            known = next((s for s in reversed(statements) if s.name == asked.text), None)
            asked = known or asked._replace(name=asked.text)
    elif asked and statement.printed and statement.name in (UNNAMED, "ans", asked.name):
        if not is_literal(asked.text):
            statements.pop()
    else:
        asked = None
    if asked is None or not statement.printed:
        statements.append(statement)
    elif not is_literal(asked.text):
        statements.append(statement._replace(name=asked.name))


def _definition(statement: _Statement, origin: Entrywise, *, alone: bool = False) -> Definition:
    name, text, line, _ = statement
    if name and text[:1] in ("'", '"') and not alone:
        return Array(
            name, (), partial(_refuse, f"{excerpt(name)}: expected a matrix, found a string")
        )
    return Formula(name, text, "entries" if alone else excerpt(name) or f"line {line}", origin)


def _refuse(message: str) -> NoReturn:
    raise InputError(message)
