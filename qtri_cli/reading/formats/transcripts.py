"""The lines of a pasted program or session, without prompts, comments and typesetting."""

import re
from typing import NamedTuple

from ...errors import InputError
from ..language.literals import LATEX, literal_end

_INPUT = re.compile(
    r" *(?:>>>|>>|In ?\[[0-9]*\] ?:=?|(?:julia|gp|octave(?::[0-9]+)?) ?>|sage:|\(%i[0-9]+\)"
    r"|i[0-9]+ :(?!=)|[?>](?= ))"
)
_CONTINUED = re.compile(r" *\.{3,4}:")
_OUTPUT = re.compile(r" *(?:Out ?\[[0-9]+\](?://\w+)?[:=]|\(%o[0-9]+\)|o[0-9]+ =|%[0-9]+ =)")
# A spreadsheet's #DIV/0!, #N/A or #### in any language, as against a comment.
ERROR_CELL = re.compile(
    r"#(?:[¡¿]?[^\W\da-z][^\sa-z,;]*[!?]|N/?[ABDV]\b|[^\s\da-z,;]++(?=[,;\t] *[-+.#0-9]))"
)
_COMMENT = re.compile(rf"^\s*+(?:(?!{ERROR_CELL.pattern})#|//|%).*|(?<!\S)# .*|//\s*+MatrixForm")
_PYTHON = re.compile(r"(?m)^(?:>>>|sage:|(?:from \S+ )?import )|\b(?:np|numpy)\.")
_MESSAGE = re.compile(r"""(\b(?:[fs]?print\w*+|disp|title|[xy]label)\()f?(["']).*?\2""")
_DOCSTRING = re.compile(r"(?ms)(^ *+r?)?(\"{3}|'{3}).*?(?:\2( *+$)?|\Z)")
_LONG_COMMENT = re.compile(r"(?m)^ *+%\{ *+$|\(\*(?=\s)|/\*")
_CLOSERS = {"%{": "%}", "(*": "*)", "/*": "*/"}
_DISPLAY = r"\$|\\[\[\]()]|\\(?:begin|end)\{(?:equation|align|aligned|gather|displaymath)\*?\}"
_DELIMITER = r"\\left|\\right|\\[bB]igg?[lr]?(?![a-z])"
_MARGIN = re.compile(rf"(?:[\s.,\[\]()]|{_DISPLAY}|{_DELIMITER})*+")
_LAYOUT = re.compile(
    rf"{_DISPLAY}|\\\\|&|\n|\\(?:label|tag|text)\{{(?:[^{{}}]*:[^{{}}]*|\s*and\s*|[0-9.]+)\}}"
)
_NAMED = re.compile(r"(?<![\w\\])(\\?[^\W\d][\w{}]*+(?:\([\w\\]+\))?)\s*+=")
_MODEL_START = re.compile(r"(\w++) =\s*+|Transfer function '(\w++)' from input .*")
_MODEL_END = re.compile(r"(?:(?:Continuous|Discrete)-time [\w /-]+|Static gain)\.\s*+")


class Line(NamedTuple):
    text: str
    printed: bool = False  # it is an answer of the system, in a text that shows prompts
    messages: tuple[str, ...] = ()  # the calls that print a string, which the text has emptied


def pasted_lines(text: str) -> list[Line]:
    """Return each line of the text cleaned, blank ones too, so that line numbers hold."""
    if '"""' in text or "'''" in text:
        text = _DOCSTRING.sub(_without_docstring, text)
    text = re.sub(r"%i(?=[^\S\n]*+[-+*/^,\])])", "I", _without_long_comments(text))  # Maxima's
    raw = _without_printed_models(text.split("\n"))
    prompted, python = any(map(_INPUT.match, raw)), ">>>" in text
    has_remainder = "%" in text and _PYTHON.search(text)  # elsewhere % begins a comment
    lines = []
    for line in raw:
        typed = _INPUT.match(line) or _CONTINUED.match(line)
        typed = typed or (re.match(r"\.\.\.(?= )", line) if python else None)
        answer = _OUTPUT.match(line) if prompted or line.startswith(("Out", "(%o")) else None
        if prompt := typed or answer:
            line = line[prompt.end() :]
        messages = tuple(found[0] for found in _MESSAGE.finditer(line)) if "(" in line else ()
        line = _COMMENT.sub("", _MESSAGE.sub(r"\1''", line) if messages else line)
        line = line if has_remainder else line.partition("%")[0]
        lines.append(Line(line, prompted and not typed, messages))
    return lines


def with_messages(statement: str, messages: list[str]) -> str:
    """Put the strings back that a statement prints. They are taken off the front of the list."""
    return _MESSAGE.sub(lambda found: messages.pop(0) if messages else found[0], statement)


def _without_docstring(string: re.Match[str]) -> str:
    stands_alone = string[1] is not None and string[3] is not None
    return "\n" * string[0].count("\n") if stands_alone else string[0]


def _without_printed_models(lines: list[str]) -> list[str]:
    """Blank what MATLAB and Octave echo of a tf or an ss. It is rounded: the typed one counts."""
    start, name, end = None, "", 0
    for number, line in enumerate(lines):
        if (found := _MODEL_START.fullmatch(line)) and not (found[2] and found[2] == name):
            start, name = number, found[1] or found[2]
        elif start is not None and _MODEL_END.fullmatch(line):
            typed = "\n".join(lines[end:start])
            if not re.search(r"\S" if name == "ans" else rf"\b{name}\b", typed):
                raise InputError(
                    f"line {start + 1}: this is the rounded print of a model; paste the command "
                    "that made it, such as G = tf([1 3], [1 3 2])"
                )
            end = number + 1 + (lines[number + 1 : number + 2] == ["Model Properties"])
            lines[start:end] = [""] * (end - start)
            start, name = None, ""
    return lines


def _without_long_comments(text: str) -> str:
    kept, start = [], 0
    while opening := _LONG_COMMENT.search(text, start):
        end = text.find(_CLOSERS[opening[0].strip()], opening.end())
        if end < 0:
            break
        kept += [text[start : opening.start()], "\n" * text.count("\n", opening.start(), end)]
        start = end + 2
    return "".join([*kept, text[start:]])


def from_latex(text: str) -> str:
    """Return typeset formulas as statements, one on each line."""
    between, matrices, start = [], [], 0
    while opening := LATEX.search(text, start):
        between.append(text[start : opening.start()])
        start = literal_end(text, opening.start()) or len(text)
        matrices.append(text[opening.start() : start].replace("\n", " "))
    between.append(text[start:])
    left, _, margin = between[0].rpartition("=")
    if len(matrices) == 1 and _MARGIN.fullmatch(margin) and _MARGIN.fullmatch(between[1]):
        named = _NAMED.search(left[-200:].replace("&", "") + "=")  # whatever else it equals
        return f"{named[1]} = {matrices[0]}" if named else matrices[0]
    for k, matrix in enumerate(matrices):
        if matrix.startswith(r"\begin{array}"):  # its brackets stand outside it
            between[k] = re.sub(rf"(?:{_DELIMITER})\s?\[\s*$", "(", between[k])
            between[k + 1] = re.sub(rf"^\s*(?:{_DELIMITER})\s?\]", ")", between[k + 1])
    plain = [_NAMED.sub(r"\n\1 =", _LAYOUT.sub(" ", part)) for part in between]
    whole = "".join(part + matrix for part, matrix in zip(plain, [*matrices, ""], strict=True))
    return "\n".join(line.rstrip(" .,;") for line in whole.strip().split("\n"))
