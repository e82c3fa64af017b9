"""The LaTeX format: a fragment to paste, or a whole A4 document."""

import re
from collections.abc import Iterator, Sequence

from ...model import Output
from ...model.declarations import kind_of
from ..style import Note, Style
from .drawings import pattern_picture, stack_pictures
from .elements import (
    Diagram,
    Element,
    Equations,
    Grid,
    Heading,
    Hint,
    Line,
    Math,
    Omission,
    Paragraph,
    Pattern,
    Table,
    Verbatim,
    pieces,
)
from .prose import set_prose
from .sections import page
from .typesetting import Mathematics, escape

# The digits on a line of the class article, of the A4 document, and of one of two columns.
FRAGMENT_LINE, STANDALONE_LINE, NARROW_LINE = 69, 90, 42
_TABLE_ROWS, _WRAPPED_ROWS = 24, 16  # a page breaks only between tables
_PREAMBLE = r"""\documentclass[a4paper]{article}
\usepackage[margin=2.2cm]{geometry}
\usepackage{%s}
\setlength{\parindent}{0pt}
\setlength{\parskip}{4pt}
\setlength{\emergencystretch}{6em}
\begin{document}
"""


def latex_text(output: Output, style: Style, note: Note) -> str:
    display = Mathematics(STANDALONE_LINE if style.standalone else FRAGMENT_LINE)
    ring = kind_of(output).ring(output)
    setter = _Setter(display, {ring.variable, *ring.field.generators} if ring else set())
    body, previous = "", None
    for element in page(output, display, style.only):
        # A display continues the paragraph before it, and so does a sentence after a sentence.
        goes_on = isinstance(element, Grid | Equations) and not isinstance(previous, Heading)
        text = "\n".join(setter.set(element))
        if isinstance(element, Equations) and element.opening[:1].isupper():  # a new sentence
            goes_on, text = False, rf"\noindent {text}"
        elif isinstance(element, Paragraph | Omission):
            goes_on = isinstance(previous, Paragraph) and body.endswith(".\n")
            text = text if goes_on else rf"\noindent {text}"
        body += ("" if goes_on or not body else "\n") + text + "\n"
        previous = element
    body = re.sub(
        r"(?m)^(?=.{1000})(.+)$", lambda line: re.sub(r"(.{500}\S*) ", "\\1\n", line[0]), body
    )
    extra = {"graphicx": "\\resizebox", "tikz": "{tikzpicture}"}
    packages = ["amsmath", "amssymb", *(name for name, sign in extra.items() if sign in body)]
    body = _unprinted_facts(output, style) + body
    if style.standalone:
        return _PREAMBLE % ",".join(packages) + body + "\\end{document}\n"
    if len(style.only) != 1 or "plan" in style.only:  # lets TeX break prose that has formulas
        body = f"\\begingroup\\setlength{{\\emergencystretch}}{{6em}}\n{body}\\par\\endgroup\n"
    return f"% Needs the packages {', '.join(packages)}.\n{body}"


def _unprinted_facts(output: Output, style: Style) -> str:
    """Return a comment with what a reader of the matrix alone would otherwise get wrong."""
    alone = set(style.only) == {"matrix"}
    if not alone or (matrix := kind_of(output).matrices(output).get("entries")) is None:
        return ""
    if matrix.field.name == "QQ" and matrix.grade == max(matrix.degree, 0):
        return ""
    grade = f", of grade {matrix.grade}" * (matrix.grade > max(matrix.degree, 0))
    return f"% Over {matrix.field.name}{grade}{', rounded' * bool(matrix.accuracy)}.\n"


def matrix_formula(grid: Grid) -> str:
    """Return the matrix in brackets, with its block rules."""
    columns = "".join("|c" if j in grid.column_rules else "c" for j in range(len(grid.cells[0])))
    rows = [
        ("\\hline\n" if i in grid.row_rules else "") + " & ".join(cell or "0" for cell in row)
        for i, row in enumerate(grid.cells)
    ]
    return (
        f"\\left[\\begin{{array}}{{{columns}}}\n" + " \\\\\n".join(rows) + "\n\\end{array}\\right]"
    )


def _fitted(box: str) -> str:
    return rf"\resizebox{{\ifdim\width>\linewidth\linewidth\else\width\fi}}{{!}}{{{box}}}"


class _Setter:
    def __init__(self, display: Mathematics, names: set[str]) -> None:
        self.display, self.names = display, names

    def set(self, element: Element) -> Iterator[str]:
        if isinstance(element, Heading):
            level = "section" if isinstance(element.text, Verbatim) else "subsection"
            yield rf"\{level}*{{{self.line(element.text)}}}"
        elif isinstance(element, Hint):
            yield f"% {element.text}"
        elif isinstance(element, Omission):
            yield rf"\emph{{{self.line(element.text)}}}"
        elif isinstance(element, Grid):
            yield self.grid(element)
        elif isinstance(element, Equations):
            yield from self.equations(element)
        elif isinstance(element, Table):
            yield from self.table(element)
        elif isinstance(element, Pattern):
            yield pattern_picture(element)
        elif isinstance(element, Diagram):
            yield from stack_pictures(element)
        else:
            yield self.line(element.text).strip()

    def line(self, line: Line) -> str:
        return "".join(map(self.piece, pieces(line)))

    def piece(self, text: str) -> str:
        if isinstance(text, Math):
            return f"${text}$"
        if isinstance(text, Verbatim):
            return escape(text)
        return set_prose(text, self.display, self.names)

    def grid(self, grid: Grid) -> str:
        body = f"{grid.name} {matrix_formula(grid)}{',' if grid.continued else ''}".strip()
        if ("frac" in body or "^" in body) and len(grid.cells) <= _TABLE_ROWS:
            stretch = 1.5 if r"\frac" in body else 1.25
            body = f"\\renewcommand{{\\arraystretch}}{{{stretch}}}\n{body}"
        if self.display.width(grid.cells) + 10 > NARROW_LINE:
            body = _fitted(f"${body}$")
        return f"\\[\n{body}\n\\]"

    def equations(self, equations: Equations) -> Iterator[str]:
        """Align short equations. Set long ones as paragraphs, which TeX breaks at any width."""
        length, last = self.display.length, len(equations.rows) - 1
        rows = [
            row and row._replace(value=row.value + ".,"[k < last])
            for k, row in enumerate(equations.rows)
        ]
        yield from [self.line(equations.opening)] if equations.opening else []
        sides = [max(length(row[k]) for row in rows if row) for k in (0, 2)]
        if sum(sides) + 3 > NARROW_LINE + 5:
            yield r"\begin{list}{}{\leftmargin=4em \itemindent=-2em \itemsep=0pt}\raggedright"
            yield from (rf"\item ${' '.join(row)}$" if row else r"\item $\vdots$" for row in rows)
            yield r"\end{list}"
            return
        lines = [f"{r.name} &{r.relation} {r.value}" if r else r"&\;\;\vdots" for r in rows]
        joint = " \\displaybreak[1]\\\\\n" if len(lines) > 6 else " \\\\\n"
        yield f"\\begin{{align*}}\n{joint.join(lines)}\n\\end{{align*}}"

    def table(self, table: Table) -> Iterator[str]:
        marks = {True: r"$\checkmark$", False: r"\textbf{no}"}
        rows = [[marks[c] if isinstance(c, bool) else self.line(c) for c in r] for r in table.rows]
        header = list(map(self.line, table.header))
        columns, width = self._columns(table.alignment, [header, *rows] if header else rows)
        for row in rows:
            for k, column in enumerate(columns):
                row[k] = rf"\raggedright {row[k]}" if column[0] == "p" else row[k]
        wraps = any(column[0] == "p" for column in columns)
        end = r" \tabularnewline" if wraps else r" \\"
        top = [r"\hline", " & ".join(header) + end, r"\hline"] if header else []
        size = -(-len(rows) // -(-len(rows) // (_WRAPPED_ROWS if wraps else _TABLE_ROWS)))
        for start in range(0, len(rows), size):
            lines = [" & ".join(row) + end for row in rows[start : start + size]]
            opening = rf"\begin{{tabular}}{{{''.join(columns)}}}"
            body = "\n".join([opening, *top, *lines, *top[:1], r"\end{tabular}"])
            place = "center" if header else "flushleft"
            yield rf"\begin{{{place}}}\renewcommand{{\arraystretch}}{{1.2}}"
            yield _fitted(body) if width > NARROW_LINE else body
            yield rf"\end{{{place}}}"

    def _columns(
        self, alignment: Sequence[str], rows: Sequence[Sequence[str]]
    ) -> tuple[list[str], int]:
        """Return the column types and the table's width. If need be, the widest columns wrap."""
        line = self.display.line
        lengths = [[self.display.length(c) + c.count(" ") // 2 + 2 for c in row] for row in rows]
        natural = [max(column) for column in zip(*lengths, strict=True)]
        widths = list(natural)
        flexible = [k for k, kind in enumerate(alignment) if kind == "wrap"]
        while sum(widths) > line and (slack := [k for k in flexible if widths[k] > 24]):
            widths[max(slack, key=widths.__getitem__)] -= 1
        for k in flexible:  # no number may stick out of its column
            numbers = re.findall(r"[0-9.]+", " ".join(row[k] for row in rows))
            widths[k] = min(natural[k], max([widths[k], *(len(n) + 6 for n in numbers)]))
        return [
            f"p{{{(w - 2) / 2:g}em}}" if w < full else "r" if kind == "right" else "l"
            for kind, w, full in zip(alignment, widths, natural, strict=True)
        ], sum(widths)
