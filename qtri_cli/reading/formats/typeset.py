"""The matrix of qtri's own LaTeX, with the names that the page defines put back in."""

import re

from ...errors import InputError
from ...model.limits import MAX_FILE_BYTES, check_dimensions
from ..language.literals import read_literal

_OWN_PAGE = re.compile(
    r"(?m)^(?:% Needs the packages amsmath|\\setlength\{\\emergencystretch\}|\\noindent Let\b"
    r"|\\resizebox\{\\ifdim)"
)
_LAYOUT = re.compile(
    r"(?m)\A\\documentclass(?s:.*?)\\begin\{document\}|\\end\{document\}|^%.*|\\noindent"
    r"|\\renewcommand\{\\arraystretch\}\{[0-9.]+\}|\\resizebox\{\\ifdim[^{}]*\}\{!\}\{\$|\$\}$"
    r"|\\(?:allowbreak|displaybreak\[1\]|big[lr])|\\left(?=\[\\begin)|\\right(?=\])"
    r"|\\(?:begin|end)\{(?:align\*|list)\}(?:\{\}\{\\leftmargin.*)?"
)
_ROUNDED = re.compile(r"\\approx|, rounded[:.]|% Decimals are rounded")
_LEFT_OUT = re.compile(r"\\emph\{For |\\ldots\}[0-9]|\\vdots|nonzero entries|\$ is zero")
_FIELD = re.compile(r"The field is \$([^$]*)\$\.")
_MATRIX = re.compile(
    r"(?:Columns? ([0-9]{1,9})(?: to [0-9]+)? of \$\w\$:\s*+)?\\\[\s*+(?:\w(?:\(([^()]*)\))? = )?"
    r"\[(\\begin\{array\}(?:(?!\\begin).)*?\\end\{array\})\],?\s*+\\\]",
    re.DOTALL,
)
_DIAGONAL = re.compile(r"\$\w(?:\(([^()]*)\))? = \\operatorname\{diag\}\([^$]*?([0-9]{1,9})\}\)\$")
_NAME = re.compile(r"(?<![\w\\])\\?[A-Za-z]++(?:_\{[0-9,]++\})?(?!\w)")
_EQUATION = re.compile(rf"((?:{_NAME.pattern} &?= (?:\{{\\ldots\}} = )?)++)((?:[^$\\]|\\[^\\])++)")


def read_typeset(text: str) -> dict[str, object] | None:
    """Return the keys of the matrix file that the page stands for; None if qtri did not set it."""
    if not _OWN_PAGE.search(text):
        return None
    keys: dict[str, object] = {}
    if stated := re.search(r"(?m)^% Over (.*?)(?:, of grade ([0-9]+))?\.$", text):
        keys = {"field": stated[1]} | ({"grade": stated[2]} if stated[2] else {})
    page = re.sub(r"\\text\{\\itshape ([^{}]*)\}", r" \1", text.replace("\\allowbreak{}", ""))
    page = re.sub(r"\\mathrm\{i\}", " I", _LAYOUT.sub("", page).replace("\\_", "_"))
    page = page.replace("{\\cdot}", " \\cdot ")
    if field := _FIELD.search(page):
        name = re.sub(r"\\mathbb\{(\w)\}", r"\1\1", field[1]).replace("\\mathrm", "")
        keys.setdefault("field", re.sub(r"[{}]|_(?=\{)", "", name))
    bands, diagonal = _MATRIX.findall(page), _DIAGONAL.search(page)
    rest = _DIAGONAL.sub("$", _MATRIX.sub("$", _FIELD.sub("$", page)))
    # A page that is more than a matrix has other words, and nothing in it may be dropped.
    words = re.sub(r"Let|where|and|\\item|\\\\|[\s$,.]", "", _EQUATION.sub("", rest))
    whole = "\\subsection" in text
    if not whole and (_ROUNDED.search(text) or _LEFT_OUT.search(text)):
        lack = "rounds the entries" if _ROUNDED.search(text) else "does not set the whole matrix"
        raise InputError(f"this LaTeX {lack}, so qtri cannot read it back; save JSON or TOML")
    if words or bool(bands) == bool(diagonal) or (len(bands) > 1 and not bands[0][0]):
        if whole or "\\begingroup" in text:
            raise InputError(
                "this is a page of LaTeX; qtri reads a matrix alone, as --only matrix writes it"
            )
        if stated:  # the general reader of LaTeX would drop what the comment says
            raise InputError(
                "this LaTeX is not as qtri set it; remove the line '% Over ...', and give the "
                "field and the grade as options"
            )
        return None
    names = _Names(rest)
    rows = names.diagonal(int(diagonal[2])) if diagonal else _side_by_side(bands)
    if variable := diagonal[1] if diagonal else bands[0][1]:
        keys["variable"] = variable
    return keys | {"entries": [[c if c == "0" else names.put_in(c) for c in row] for row in rows]}


def _side_by_side(bands: list[tuple[str, str, str]]) -> list[list[str]]:
    rows: list[list[str]] = []
    for first, _, matrix in bands:
        cells = read_literal(matrix).cells
        rows = rows or [[] for _ in cells]
        if not cells or len(cells) != len(rows) or int(first or 1) != len(rows[0]) + 1:
            raise InputError("the columns of this LaTeX do not make up one matrix")
        rows = [row + more for row, more in zip(rows, cells, strict=True)]
    return rows


class _Names:
    """The equations of a page. Each may use those before it; s_1 = ... = s_4 names four."""

    def __init__(self, text: str) -> None:
        self.values: dict[str, str] = {}
        self.room = MAX_FILE_BYTES
        for left, right in _EQUATION.findall(text):
            labels = [name for name in _NAME.findall(left) if name != "\\ldots"]
            run = re.fullmatch(r"(\w)_\{([0-9]{1,4})\} .*ldots.*_\{([0-9]{1,4})\} &?= ", left)
            if run:
                labels = [f"{run[1]}_{{{k}}}" for k in range(int(run[2]), int(run[3]) + 1)]
            if twice := self.values.keys() & labels:
                raise InputError(f"this LaTeX defines {min(twice)} twice; keep one")
            self.values |= dict.fromkeys(labels, self.put_in(right.strip().rstrip(",.")))

    def put_in(self, text: str) -> str:
        def value(name: re.Match[str]) -> str:
            self.room -= len(own := self.values.get(name[0], ""))
            if self.room < 0:
                raise InputError(f"the names expand past the limit of {MAX_FILE_BYTES >> 20} MB")
            return f"({own})" if own else name[0]

        return _NAME.sub(value, text)

    def diagonal(self, size: int) -> list[list[str]]:
        """Return the rows of the diagonal matrix whose entries the last equations name."""
        check_dimensions(size, 0)
        labels = list(self.values)[-size:]
        if [name[1:] for name in labels] != [f"_{{{k + 1}}}" for k in range(size)]:
            raise InputError("this LaTeX does not list every entry of the diagonal")
        return [["0"] * i + [label] + ["0"] * (size - 1 - i) for i, label in enumerate(labels)]
