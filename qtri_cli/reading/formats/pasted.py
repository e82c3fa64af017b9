"""Plain text."""

import re

from ...errors import InputError, excerpt
from ..document.tables import UNNAMED, Formula, Workspace
from ..language.literals import LATEX, is_literal, literal_end
from .spreadsheets import read_rows

_NAMED = r"([^\W\d][\w]*+)(?:\([\w\\]+\))?\s*:?="
_LATEX_MARGIN = re.compile(
    r"(?:[\s$.,\[\]()]|\\[\[\],;!]|\\[()]|\\left|\\right|\\(?:begin|end)\{(?:equation|align|displaymath)\*?\})*+"
)


def read_pasted(text: str) -> object:
    body = re.sub(r"(?m)^[^\S\n]*+(?:#(?![A-Z/]+[!?])|%|//).*$|%.*$", "", text).strip()
    if opening := LATEX.search(body):
        end = literal_end(body, opening.start())
        for margin in (body[: opening.start()].rpartition("=")[2], body[end:]):
            if not _LATEX_MARGIN.fullmatch(margin):
                raise InputError(f"cannot read '{excerpt(margin.strip())}' beside the matrix")
        body = body[opening.start() : end]
    named = None if body.startswith("sep=") else re.match(_NAMED, body)
    bare = body[named.end() if named else 0 :].strip().rstrip(";:").rstrip()
    if named or bare[:1] in ("[", "{") or is_literal(bare):
        return Workspace([Formula(named[1] if named else UNNAMED, bare, "entries")])
    return {"entries": read_rows(body)}
