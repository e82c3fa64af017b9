"""One formula for a notebook, whose renderer knows mathematics but not the rest of LaTeX."""

from ...model import Output
from ...model.declarations import kind_of
from .elements import Equations, Grid, Line, Math, Omission, Paragraph, Table, pieces
from .latex import matrix_formula
from .sections import page
from .typesetting import Mathematics

_LINE = 130  # a notebook scrolls sideways
_MAX_LINES = 60


def notebook_latex(output: Output) -> str | None:
    """Return the output's main sections as one formula, or None where a table serves better."""
    sections = kind_of(output).formulas(output)
    formulas: list[str] = []
    lines = 0
    for element in (e for name in sections for e in page(output, Mathematics(_LINE), [name])):
        if isinstance(element, Omission):
            return None
        if isinstance(element, Grid):
            name = element.name if formulas or element.continued or sections[1:] else ""
            formulas.append(f"{name} {matrix_formula(element)}".strip())
        elif isinstance(element, Equations):
            formulas += [_words(element.opening)] if element.opening else []
            formulas += [" ".join(row) if row else r"\vdots" for row in element.rows]
        elif isinstance(element, Table):
            formulas.append(_array(element))
            lines += len(element.rows)
        elif isinstance(element, Paragraph) and any(isinstance(p, Math) for p in element.text):
            formulas.append(_words(element.text))
    if not formulas or lines + len(formulas) > _MAX_LINES:
        return None
    body = r" \\ ".join(formulas).replace(r"\allowbreak", "")
    return (
        f"$${body}$$" if len(formulas) == 1 else rf"$$\begin{{array}}{{l}} {body} \end{{array}}$$"
    )


def _words(line: Line) -> str:
    """Only qtri's own words come here, so none needs escaping."""
    return " ".join(p if isinstance(p, Math) else rf"\text{{{p}}}" for p in pieces(line) if p)


def _array(table: Table) -> str:
    rows = [" & ".join(_words(c) for c in row if not isinstance(c, bool)) for row in table.rows]
    top = " & ".join(map(_words, table.header)) + r" \\ \hline " if table.header else ""
    body = r" \\ ".join(rows)
    return rf"\begin{{array}}{{{'l' * len(table.alignment)}}} {top}{body} \end{{array}}"
