"""The LaTeX format: a fragment to paste, or a whole A4 document."""

import re
from collections.abc import Iterator, Sequence

from ...model import Output, Report, SpectralData, height, vector_text
from ..style import Style
from .display import Speller
from .sections import COLOURS, Diagram, Figure, Heading, Paragraph, Section, Vectors, sections
from .typesetting import Mathematics, escape

LINE = 80  # digits that fit on a line
MAX_SET_SIZE = 24
MAX_LISTED_CHARACTERS = 400_000  # TeX's memory ends soon after
_PREAMBLE = r"""\documentclass[a4paper]{article}
\usepackage[margin=2.2cm]{geometry}
\usepackage{%s}
\setlength{\parindent}{0pt}
\setlength{\parskip}{4pt}
\begin{document}
"""


def latex_text(output: Output, style: Style) -> str:
    speller = Speller(output, Mathematics)
    body = (
        "\n\n".join(part for section in sections(output) for part in _set(section, speller)) + "\n"
    )
    body = re.sub(
        r"(?m)^(?=.{1000})(.+)$", lambda line: re.sub(r"(.{500}\S*) ", "\\1\n", line[0]), body
    )
    extra = {"graphicx": "\\resizebox", "tikz": "{tikzpicture}"}
    packages = ",".join(
        ["amsmath", "amssymb", *(name for name, sign in extra.items() if sign in body)]
    )
    if style.standalone:
        return _PREAMBLE % packages + body + "\\end{document}\n"
    return f"% Needs the packages {packages.replace(',', ', ')}.\n{body}"


def _set(section: Section, speller: Speller) -> Iterator[str]:
    if isinstance(section, Heading):
        yield rf"\subsection*{{{escape(section.text)}}}"
    elif isinstance(section, Paragraph):
        yield _ragged(escape(section.text))
    elif isinstance(section, Figure):
        yield from _figure(section, speller)
    elif isinstance(section, SpectralData):
        yield from _spectrum(section, speller)
    elif isinstance(section, Diagram):
        yield from _diagram(section)
    elif isinstance(section, Vectors):
        rows = [
            (escape(name), escape(vector_text(values))) for name, values in section.rows.items()
        ]
        yield from (_ragged(rf"{name}: \quad {values}") for name, values in rows)
    elif isinstance(section, Report):
        marks = {True: r"$\checkmark$", False: r"\textbf{no}"}
        cells = [
            (marks[ok], escape(name), rf"\raggedright {escape(detail)}")
            for name, ok, detail in section.checks
        ]
        yield from _tables(r"clp{0.52\linewidth}", None, cells)


def _ragged(text: str) -> str:
    return rf"{{\raggedright {text}\par}}"


def _tables(
    columns: str, header: Sequence[str] | None, rows: Sequence[Sequence[str]]
) -> Iterator[str]:
    """Set the rows as tables short enough for a page to break between them."""
    for start in range(0, len(rows), 16):
        lines = [" & ".join(row) + r" \tabularnewline" for row in rows[start : start + 16]]
        top = [" & ".join(header) + r" \tabularnewline \hline"] if header else []
        opening = rf"\noindent{{\renewcommand{{\arraystretch}}{{1.2}}\begin{{tabular}}{{{columns}}}"
        yield "\n".join([opening, *top, *lines, r"\end{tabular}}"])


def _figure(figure: Figure, speller: Speller) -> Iterator[str]:
    matrix, letter = figure.matrix, figure.letter
    # Names help where they stand for long factors; a rounded eigenvalue reads better as a number.
    form = 0 if matrix.field.closure and matrix.columns <= 4 else 1
    entries = [
        {j: entry[form] for j, entry in sorted(row.items())} for row in speller.entries(matrix)
    ]

    def label(i: int, j: int) -> str:
        return f"{letter.lower()}_{{{i},{j}}}"

    if max(matrix.shape) > MAX_SET_SIZE:
        yield from _pattern(figure)
        listed = [
            (label(i, j + 1), text) for i, row in enumerate(entries, 1) for j, text in row.items()
        ]
    else:
        cells = [[row.get(j, "0") for j in range(matrix.columns)] for row in entries]
        listed = speller.display.abbreviate(cells, 1.4 * LINE, label)
        yield _display(cells, figure, speller)
    if sum(len(text) for _, text in listed) > MAX_LISTED_CHARACTERS:
        yield "The entries are too long to print; JSON and TOML hold them."
    else:
        yield from (_ragged(f"${name} = {text}$") for name, text in listed)


def matrix_formula(cells: Sequence[Sequence[str]], figure: Figure) -> str:
    """Return the matrix in brackets, with its block rules."""
    borders = figure.rules
    columns = "".join("|c" if j in borders else "c" for j in range(len(cells[0])))
    rows = [("\\hline\n" if i in borders else "") + " & ".join(row) for i, row in enumerate(cells)]
    return (
        f"\\left[\\begin{{array}}{{{columns}}}\n" + " \\\\\n".join(rows) + "\n\\end{array}\\right]"
    )


def _display(cells: Sequence[Sequence[str]], figure: Figure, speller: Speller) -> str:
    variable = speller.display.symbol(figure.matrix.ring.variable)
    body = (
        rf"\renewcommand{{\arraystretch}}{{1.3}}{figure.letter}({variable}) = "
        rf"{matrix_formula(cells, figure)}"
    )
    if speller.display.width(cells) > LINE - 20:
        body = rf"\resizebox{{\ifdim\width>\linewidth\linewidth\else\width\fi}}{{!}}{{${body}$}}"
    return f"\\[\n{body}\n\\]"


def _pattern(figure: Figure) -> Iterator[str]:
    scale, kinds = figure.pattern(60)
    lines = [
        rf"\fill[black!{40 * kind}] ({j},{-i}) rectangle +(1,-1);"
        for i, row in enumerate(kinds)
        for j, kind in enumerate(row)
        if kind
    ]
    frame = rf"\draw (0,0) rectangle ({len(kinds[0])},{-len(kinds)});"
    yield _picture("x=1.6mm,y=1.6mm", [*lines, frame])
    covers = f" Each square covers ${scale} \\times {scale}$ entries." if scale > 1 else ""
    yield (
        "The nonzero entries of "
        f"${figure.letter}${', dark in the diagonal blocks' if figure.blocks else ''}.{covers}"
    )


def _picture(options: str, lines: Sequence[str]) -> str:
    return "\n".join(
        [
            rf"\begin{{center}}\begin{{tikzpicture}}[{options}]",
            *lines,
            r"\end{tikzpicture}\end{center}",
        ]
    )


def _spectrum(data: SpectralData, speller: Speller) -> Iterator[str]:
    numbers = speller.eigenvalues(data) if data.field.closure else None
    rows, definitions = [], []
    for k, (prime, sequence) in enumerate(data.irreducibles):
        name, text = speller.names.get(str(prime)), speller.expanded(prime, data.ring)
        if numbers:
            text = rf"{name}\colon\ {numbers[k]}" if name else numbers[k]
        elif name:
            text = f"{name} = {text}"
        if speller.display.length(text) > LINE // 2 + 5:
            short = name or f"({k + 1})"
            definitions.append(_ragged(f"${text}$" if name else f"{short} ${text}$"))
            text = short
        rows.append(
            (f"${text}$", str(prime.degree()), rf"\raggedright {escape(vector_text(sequence))}")
        )
    rows.append(
        (
            r"$\infty$",
            "1",
            r"\raggedright "
            + (escape(vector_text(data.infinity)) if any(data.infinity) else "none"),
        )
    )
    header = ("eigenvalue" if numbers else "irreducible", "degree", "partial multiplicities")
    yield from _tables(r"lrp{0.3\linewidth}", header, rows)
    if sum(map(len, definitions)) > MAX_LISTED_CHARACTERS:
        definitions = ["The irreducibles are too long to print; JSON and TOML hold them."]
    yield from definitions


def _diagram(diagram: Diagram) -> Iterator[str]:
    """Draw each factor as a box as high as its degree, in bands of twenty positions."""
    unit = min(0.4, 7 / max(diagram.top, 1))  # centimetres for one degree
    degrees, top, grade = diagram.degrees, diagram.top * unit, diagram.grade * unit
    columns = [
        (pile, k == 0, times) for block, times in diagram.blocks() for k, pile in enumerate(block)
    ]
    for start in range(0, len(columns), 20):
        band, lines = columns[start : start + 20], []
        for x, (pile, first, times) in enumerate(band):
            level = 0.0
            for degree, count in pile:
                # Factors too thin to label are drawn as one box.
                boxes, tall = (
                    (count, degree * unit) if degree * unit >= 0.25 else (1, count * degree * unit)
                )
                label = str(degree) if boxes == count else rf"{count}{{\times}}{degree}"
                for _ in range(boxes):
                    node = f" node[midway] {{${label}$}}" if tall >= 0.25 else ""
                    colour = COLOURS[degrees.index(degree) % len(COLOURS)]
                    lines.append(
                        rf"\filldraw[fill={colour}!20] ({x + 0.1:.1f},{level:.3f}) "
                        rf"rectangle +(0.8,{tall:.3f}){node};"
                    )
                    level += tall
            lines.append(rf"\node[below] at ({x}.5,0) {{{height(pile)}}};")
            if first:
                lines.append(rf"\draw[thick] ({x},-0.4) -- ({x},{top + 0.2:.3f});")
            if first and times > 1:
                lines.append(rf"\node[below] at ({x}.5,-0.4) {{$\times{times}$}};")
        if start + 20 >= len(columns) or columns[start + 20][1]:
            lines.append(rf"\draw[thick] ({len(band)},-0.4) -- ({len(band)},{top + 0.2:.3f});")
        lines.append(
            rf"\draw[dashed,thick] (-0.3,{grade:.3f}) -- ({len(band)}.3,{grade:.3f}) "
            rf"node[right] {{$d={diagram.grade}$}};"
        )
        yield _picture(r"x=0.68cm,font=\scriptsize", lines)
