"""The table format. User text only ever enters as ``Text``, so it is never read as markup."""

import io
import re
from collections.abc import Collection, Iterable, Iterator, Sequence

from rich.cells import cell_len
from rich.console import Console
from rich.text import Text

from ...errors import printable
from ...model import Output
from ..style import Note, Style
from .display import Display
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
from .sections import page
from .stacks import stack_lines

_INDENT = 2
_GAP = 3  # between the columns of a table, or 2 where that makes it fit
_TIE = "\u00a0"  # a space at which no line breaks
_SEAM = "\0"  # no space, but a line may break there
# In prose: within "at x - 1:", a short bracket, a counted run or a shape; after a sign or "Lemma".
_TIED = re.compile(
    r"(?<=\bat )[^:;,]{1,20}:|(?<= )[-+] |\((?:[^()a-z]{1,30}|[^()]{1,16})\)"
    r"|\S+ \[\d+ \w+\]|\d x \d"
    r"|(?:Lemma|Theorem|Proposition|Corollary|Remark|--format|--only) |Anguas et "
)
_WITHIN_TERM = re.compile(r"(?<!,) (?![-+=] )")
_PICTURES = (Grid, Pattern, Table, Diagram)


def table_text(output: Output, style: Style, note: Note) -> str:
    stream = io.StringIO()
    console = Console(
        file=stream,
        width=style.width,
        height=25,
        force_terminal=style.colour,
        force_jupyter=False,
        color_system="standard" if style.colour else None,
        legacy_windows=False,
    )
    width = max(style.width - _INDENT, 10)
    lines: list[Text] = []
    previous: Element | None = None
    for element in _joined(page(output, Display(width), style.only)):
        lines += [Text()] if previous and _apart(previous, element) else []
        if isinstance(element, Heading):
            lines += _wrapped(element.text, style.width, "bold")
        else:
            lines += [Text(" " * _INDENT) + line for line in _lines(element, width)]
        previous = element
    console.print(Text("\n").join(lines), soft_wrap=True)
    return re.sub(r" +\n", "\n", stream.getvalue())


def _joined(elements: Iterable[Element]) -> list[Element]:
    """Return the elements, with a hint after a sentence in that sentence's paragraph."""
    joined: list[Element] = []
    for element in elements:
        if isinstance(element, Hint) and joined and isinstance(last := joined[-1], Paragraph):
            joined[-1] = Paragraph((*pieces(last.text), " ", element.text))
        else:
            joined.append(element)
    return joined


def _apart(first: Element, second: Element) -> bool:
    """Say whether a blank line goes between two elements."""
    if isinstance(second, Heading):
        return True
    if isinstance(first, Heading) or (isinstance(first, Grid) and first.continued):
        return False
    return (
        isinstance(first, (*_PICTURES, Equations, Hint))
        or isinstance(second, _PICTURES)
        or (isinstance(first, Omission) and isinstance(second, Paragraph))
    )


def _lines(element: Element, width: int) -> Iterator[Text]:
    if isinstance(element, Grid):
        yield from _grid(element, width)
    elif isinstance(element, Pattern):
        yield from _pattern(element, width)
    elif isinstance(element, Table):
        yield from _table(element, width)
    elif isinstance(element, Equations):
        yield from _equations(element, width)
    elif isinstance(element, Diagram):
        yield from stack_lines(element, width)
    else:
        yield from _wrapped(element.text, width, "" if isinstance(element, Paragraph) else "dim")


def _plain(line: Line) -> str:
    return printable("".join(pieces(line)))


def _tied(piece: str, width: int) -> str:
    """Return the piece with ties for the spaces at which a line had better not break."""
    text = printable(piece)
    if not isinstance(piece, Math | Verbatim):
        text = re.sub(rf"[0-9]{{{width + 1},}}", lambda m: Display(width).integer(m[0]), text)
    if not isinstance(piece, Math):
        return _TIED.sub(lambda match: match[0].replace(" ", _TIE), text)
    if len(text) <= width // 2:
        return text.replace(" ", _TIE)
    entries = text.split(", ")
    if max(map(len, entries)) <= width // 2:
        return ", ".join(entry.replace(" ", _TIE) for entry in entries)
    factor = rf"\([^(),]{{,{2 * width // 3}}}\)"
    text = re.sub(factor, lambda match: match[0].replace(" ", _TIE), _WITHIN_TERM.sub(_TIE, text))
    return re.sub(rf"(\)(?:\^\d+)?)({_TIE}?)\(", lambda m: f"{m[1]}{' ' if m[2] else _SEAM}(", text)


def _wrapped(line: Line, width: int, style: str = "") -> list[Text]:
    """Break at spaces, then at ties, and within a word only if no line holds it."""
    lines: list[str] = []
    room = -1
    text = " " + "".join(_tied(piece, width) for piece in pieces(line))
    for gap, tied in re.findall(f"(?:( )|{_SEAM})([^ {_SEAM}]*)", text):
        for word in tied.split(_TIE) if cell_len(tied) > width else [tied.replace(_TIE, " ")]:
            if cell_len(gap + word) <= room:
                lines[-1] += gap + word
            else:
                lines += _chopped(word, width)
            gap, room = " ", width - cell_len(lines[-1])
    return [Text(text, style) for text in lines]


def _chopped(word: str, width: int) -> list[str]:
    """Return the word in pieces that fit, cut between numbers where it has several."""
    chunks = [""]
    for token in re.findall(rf"\d{{1,{width}}}|\D", word) if cell_len(word) > width else [word]:
        if chunks[-1] and cell_len(chunks[-1] + token) > width:
            chunks.append("")
        chunks[-1] += token
    return chunks


def _equations(equations: Equations, width: int) -> Iterator[Text]:
    yield from _wrapped(equations.opening, width) if equations.opening else ()
    margin = 2 + max(len(row.name) for row in equations.rows if row)
    for row in equations.rows:
        if row is None:
            yield Text(" " * (margin + 1) + "⋮")
            continue
        front = f"{row.name:>{margin}} {row.relation} "
        hang = len(front) if len(front) <= max(12, width - len(row.value), width // 4) else 4
        if hang < len(front):
            yield from _wrapped(front.strip(), width)
            front = ""
        for k, line in enumerate(_wrapped(Math(row.value), width - hang)):
            yield Text(("" if k else front).ljust(hang)) + line


def _table(table: Table, width: int) -> Iterator[Text]:
    marks = {True: Text("✓", "green"), False: Text("✗", "bold red")}
    rows = [*([table.header] if table.header else []), *table.rows]
    texts = [["✓" if isinstance(cell, bool) else _plain(cell) for cell in row] for row in rows]
    columns = list(zip(*texts, strict=True))
    widths = [max(map(cell_len, column)) for column in columns]
    least = [
        max(cell_len(word) for text in column for word in text.split(" ")) for column in columns
    ]
    gap = _GAP if table.header and sum(widths) + _GAP * (len(widths) - 1) <= width else 2
    for flexible in ("wrap", "left"):
        spare = [k for k, kind in enumerate(table.alignment) if kind in ("wrap", flexible)]
        while sum(widths) + gap * (len(widths) - 1) > width:
            if not (slack := [k for k in spare if widths[k] > least[k]]):
                break
            widths[max(slack, key=widths.__getitem__)] -= 1
    if sum(widths) + gap * (len(widths) - 1) > width:
        yield from _records(table, width)
        return
    for number, row in enumerate(rows):
        header = bool(table.header) and number == 0
        cells = [
            [marks[cell]] if isinstance(cell, bool) else _wrapped(cell, w, "italic" * header)
            for cell, w in zip(row, widths, strict=True)
        ]
        for k in range(max(map(len, cells))):
            parts = [cell[k].copy() if k < len(cell) else Text() for cell in cells]
            for part, w, kind in zip(parts, widths, table.alignment, strict=True):
                part.align("right" if kind == "right" else "left", w)
            yield Text(" " * gap).join(parts)
        if header:
            yield Text("─" * (sum(widths) + gap * (len(widths) - 1)), "dim")


def _records(table: Table, width: int) -> Iterator[Text]:
    """Yield a table that is too wide with each cell on a line, and a row's later ones indented."""
    for row in table.rows:
        mark = "".join("✓ " if cell else "✗ " for cell in row if isinstance(cell, bool))
        cells = [_plain(cell).strip() for cell in row if not isinstance(cell, bool)]
        titles = [f"{title}: " for title in table.header] or [mark] + [""] * len(cells)
        for k, (title, cell) in enumerate(zip(titles, cells, strict=False)):
            indent = "  " if k else ""
            lines = _wrapped(title + cell, width - len(indent)) if cell else []
            yield from (Text(indent) + line for line in lines)


def _ruled(
    cells: Sequence[Sequence[str]], rows: Collection[int], columns: Collection[int], gap: int
) -> list[str]:
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]

    def joined(parts: Sequence[str], space: str, rule: str) -> str:
        ruled = space * (gap - 1) + rule + space * (gap - 1)
        return "".join(
            (ruled if j in columns else space * gap * (j > 0)) + p for j, p in enumerate(parts)
        )

    lines = []
    for i, row in enumerate(cells):
        if i in rows:
            lines.append(joined(["─" * w for w in widths], "─", "┼"))
        lines.append(joined([t.center(w) for t, w in zip(row, widths, strict=True)], " ", "│"))
    return lines


def _bracketed(name: str, lines: Sequence[str]) -> Iterator[Text]:
    brackets = ["⎡⎤", *["⎢⎥"] * (len(lines) - 2), "⎣⎦"] if len(lines) > 1 else ["[]"]
    for i, (line, ends) in enumerate(zip(lines, brackets, strict=True)):
        front = f"{name if i == len(lines) // 2 else '':{len(name)}} " if name else ""
        text = Text(f"{front}{ends[0]} {line} {ends[1]}")
        text.highlight_regex("[·─┼│]+", "dim")
        yield text


def _grid(grid: Grid, width: int) -> Iterator[Text]:
    cells = [[cell or "·" for cell in row] for row in grid.cells]
    yield from _bracketed(grid.name, _ruled(cells, grid.row_rules, grid.column_rules, 2))
    if {"0", "·"} <= {cell for row in cells for cell in row}:
        yield from _wrapped("A dot is 0 too; only the diagonal is written in full.", width, "dim")


def _pattern(pattern: Pattern, width: int) -> Iterator[Text]:
    cells = [["·+#"[kind] for kind in row] for row in pattern.kinds]
    yield from _bracketed("", _ruled(cells, pattern.row_rules, pattern.column_rules, 1))
    if any("#" in row for row in cells):
        yield from _wrapped("# is in a diagonal block, and + outside them.", width, "dim")
