"""Plain text: a table of cells, or statements in the notation of another system."""

import re

from ...errors import InputError
from ..document.grids import TextMatrix
from ..document.tables import UNNAMED, Array, Workspace
from ..document.values import Item
from ..language.calls import FUNCTION
from ..language.literals import CALL, LATEX
from ..language.tokens import respelled
from .printed import is_caption
from .spreadsheets import read_rows
from .statements import ASSIGNMENT, read_statements
from .transcripts import Line, from_latex, pasted_lines

_MATRIX_WITHIN = re.compile(
    rf"(?m)\A\s*+\{{|^[^\S\n]*+(?:[\[<]|[A-Z][\w{{}}]*+(?<!Sqrt)\[)|\[[^\[\]]*[,;]|\{{\s*+\{{.*,|<<"
    rf"|(?<![\w.])(?:{FUNCTION.pattern}|{CALL.pattern})"
)
_FORTRAN_EXPONENT = re.compile(r"((?<![\w.])[0-9]*+\.[0-9]*+)[dD](?=[-+][0-9]{2,3}(?![\w.]))")


def read_pasted(text: str) -> object:
    if re.search(r"[0-9.][dD][-+]0[0-9]", text):  # no polynomial in D has a term 01
        text = _FORTRAN_EXPONENT.sub(r"\1e", text)
    lines = [line._replace(text=respelled(line.text)) for line in pasted_lines(text)]
    body = "\n".join(line.text for line in lines)
    if LATEX.search(body):
        return read_statements([Line(line) for line in from_latex(body).split("\n")])
    if not body.lstrip().startswith("sep=") and (
        _MATRIX_WITHIN.search(body)
        or any(ASSIGNMENT.match(line.text) or is_caption(line.text.strip()) for line in lines)
    ):
        return read_statements(lines)
    if percent := re.search(r"(?m)^[^%#\n]*?(?<![0-9.])([0-9.]++%)(?=[,;\t]| *$| +[-0-9])", text):
        raise InputError(
            f"{percent[1][-20:]} may be a percentage or begin a comment; write a number"
        )
    notes: list[str] = []
    kept = (
        new.text for new, old in zip(lines, text.split("\n"), strict=True) if new.text or not old
    )
    rows = read_rows("\n".join(kept).strip(), notes.append)
    table = TextMatrix.of(Item(rows, "entries"))
    return Workspace([Array(UNNAMED, table.shape, lambda: table)], notes=notes)
