"""The table format. User text only ever enters as ``Text``, so it is never read as markup."""

import io
import re
from collections.abc import Iterator, Sequence

from rich import box
from rich.console import Console, RenderableType
from rich.padding import Padding
from rich.table import Table
from rich.text import Text

from ...errors import printable
from ...model import Output, Report, SpectralData, vector_text
from ..style import Style
from .display import Display, Speller
from .sections import Diagram, Figure, Heading, Paragraph, Section, Vectors, sections
from .stacks import stack_lines

MAX_LISTED_ENTRIES = 40
MAX_TEXT = 200  # characters of one polynomial


def table_text(output: Output, style: Style) -> str:
    width, colour = style.width, style.colour
    stream = io.StringIO()
    console = Console(
        file=stream,
        width=width,
        height=25,
        force_terminal=colour,
        force_jupyter=False,
        color_system="standard" if colour else None,
        legacy_windows=False,
    )
    page = _Page(Speller(output, Display), width - 2)
    for number, section in enumerate(sections(output)):
        if isinstance(section, Heading):
            console.print(Text("\n" if number else "").append(printable(section.text), "bold"))
        else:
            for part in page.draw(section):
                console.print(Padding(part, (0, 0, 0, 2), expand=False))
    return re.sub(r" +\n", "\n", stream.getvalue())


class _Page:
    def __init__(self, speller: Speller, width: int) -> None:
        self.speller, self.width = speller, width
        self.names_used = False

    def draw(self, section: Section) -> Iterator[RenderableType]:
        if isinstance(section, Figure):
            yield from self._figure(section)
        elif isinstance(section, SpectralData):
            yield self._spectrum(section)
        elif isinstance(section, Report):
            grid = _grid(3)
            for name, ok, detail in section.checks:
                grid.add_row(
                    Text("✓", "green") if ok else Text("✗", "bold red"),
                    Text(printable(name)),
                    Text(printable(detail)),
                )
            yield grid
        elif isinstance(section, Vectors):
            grid = _grid(2)
            for name, values in section.rows.items():
                grid.add_row(Text(_cut(printable(name))), Text(vector_text(values)))
            yield grid
        elif isinstance(section, Diagram):
            yield from stack_lines(section, self.width)
        elif isinstance(section, Paragraph):
            yield Text(printable(section.text))

    def _figure(self, figure: Figure) -> Iterator[RenderableType]:
        matrix = figure.matrix
        room, display = self.width - len(figure.rules) - 6, self.speller.display
        letter = figure.letter.lower()
        spelled = (
            self.speller.entries(matrix)
            if 3 * matrix.columns <= room and len(matrix.rows) <= 50
            else []
        )
        for named, space in ((False, " "), (True, " "), (True, "")) if spelled else ():
            cells = [
                [_spaced(row[j][named], space) if j in row else "·" for j in range(matrix.columns)]
                for row in spelled
            ]
            long = [] if space else display.abbreviate(cells, room, lambda i, j: f"{letter}{i},{j}")
            if display.width(cells) <= room and len(long) <= MAX_LISTED_ENTRIES:
                yield from _ruled(cells, figure)
                if named and any(
                    entry.named != entry.plain for row in spelled for entry in row.values()
                ):
                    if not self.names_used and figure.letter == "T":
                        yield Text(
                            "The letters name irreducibles, as in the spectral data below.", "dim"
                        )
                    self.names_used = True
                grid = _grid(2, gap=1)
                for label, text in long:
                    grid.add_row(
                        Text(f"{label} ="), Text(_cut(re.sub(r"(?<=[^(e])([-+])", r" \1 ", text)))
                    )
                yield from [grid] if long else []
                return
        scale, kinds = figure.pattern(max(self.width // 2 - 4, 4))
        for i, row in enumerate(kinds):
            line = Text(
                (f"{figure.letter} = " if i == len(kinds) // 2 else "    ")
                + " ".join("·+#"[k] for k in row)
            )
            line.highlight_regex("·", "dim")
            yield line
        key = "# is nonzero in a diagonal block, + elsewhere" if figure.blocks else "+ is nonzero"
        covers = f"; each sign covers {scale} x {scale} entries" if scale > 1 else ""
        yield Text(
            f"Pattern only: {key}{covers}. For the entries use --format json or latex.", "dim"
        )

    def _spectrum(self, data: SpectralData) -> Table:
        table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, header_style="italic")
        numeric = data.field.closure is not None
        for title in (
            "eigenvalue" if numeric else "irreducible",
            "degree",
            "partial multiplicities",
        ):
            table.add_column(
                title, overflow="fold", justify="right" if title == "degree" else "left"
            )
        numbers = self.speller.eigenvalues(data) if numeric else []
        for k, (prime, sequence) in enumerate(data.irreducibles):
            name = self.speller.names.get(str(prime)) if self.names_used else None
            text = numbers[k] if numeric else _cut(self.speller.expanded(prime, data.ring))
            label = f"{name}{':' if numeric else ' ='} " if name else ""
            table.add_row(Text(label + text), str(prime.degree()), Text(vector_text(sequence)))
        table.add_row(
            "infinity", "1", Text(vector_text(data.infinity) if any(data.infinity) else "none")
        )
        return table


def _grid(columns: int, gap: int = 2) -> Table:
    grid = Table.grid(padding=(0, gap, 0, 0))
    for _ in range(columns):
        grid.add_column(overflow="fold")
    return grid


def _spaced(text: str, space: str) -> str:
    return text.replace(" + ", f"{space}+{space}").replace(" - ", f"{space}-{space}")


def _cut(text: str) -> str:
    if len(text) <= MAX_TEXT:
        return text
    return f"{text[:80]} [… {len(text) - 120:,} more characters …] {text[-40:]}"


def _ruled(cells: Sequence[Sequence[str]], figure: Figure) -> Iterator[Text]:
    """Draw the matrix in brackets, with its block rules."""
    borders, widths = figure.rules, [max(map(len, column)) for column in zip(*cells, strict=True)]

    def joined(parts: Sequence[str], gap: str, rule: str) -> str:
        return "".join(
            (gap + rule + gap if j in borders else gap * 2 if j else "") + p
            for j, p in enumerate(parts)
        )

    lines = []
    for i, row in enumerate(cells):
        if i in borders:
            lines.append(joined(["─" * w for w in widths], "─", "┼"))
        lines.append(
            joined([text.center(w) for text, w in zip(row, widths, strict=True)], " ", "│")
        )
    brackets = ["⎡⎤", *["⎢⎥"] * (len(lines) - 2), "⎣⎦"] if len(lines) > 1 else ["[]"]
    for i, (line, ends) in enumerate(zip(lines, brackets, strict=True)):
        text = Text(
            f"{figure.letter + ' =' if i == len(lines) // 2 else '':3} {ends[0]} {line} {ends[1]}"
        )
        text.highlight_regex("[·─┼│]+", "dim")
        yield text
