"""The stack diagram, in characters."""

from collections.abc import Iterator, Sequence

from rich.text import Text

from ...model import Pile, height
from .elements import COLOURS, Diagram

MAX_DIAGRAM_LINES = 32
_SHADES = "░▒▓█"


def stack_lines(diagram: Diagram, width: int) -> Iterator[Text]:
    """Draw each factor as a box as high as its degree, with the degree written at its foot."""
    unit = max(-(-diagram.top // MAX_DIAGRAM_LINES), 1)
    margin, cell = len(str(diagram.top)) + 1, max(len(str(diagram.top)) + 1, 3) + 1
    room = max((width - margin - 10) // cell, 1)
    pieces = [
        (block[k : k + room], times, k + room >= len(block))
        for block, times in diagram.blocks()
        for k in range(0, len(block), room)
    ]
    band: list[tuple[Sequence[Pile], int, bool]] = []
    for piles, times, end in pieces:
        if sum(len(p) * cell + 2 for p, _, _ in band) + len(piles) * cell > room * cell:
            yield from _band(band, diagram, unit, margin, cell)
            band = []
        band.append((piles, times, end))
    yield from _band(band, diagram, unit, margin, cell)


def _band(
    band: Sequence[tuple[Sequence[Pile], int, bool]],
    diagram: Diagram,
    unit: int,
    margin: int,
    cell: int,
) -> Iterator[Text]:
    degrees = diagram.degrees
    for line_number in range(-(-diagram.top // unit), 0, -1):
        bottom, level = (line_number - 1) * unit, line_number * unit
        on_line = bottom < diagram.grade <= level
        blank = "┄" if on_line else " "
        line = Text(f"{diagram.grade if on_line else '':>{margin - 1}} │")
        for piles, _, end in band:
            for pile in piles:
                line.append(blank)
                degree, index, foot = _factor_at(pile, bottom, unit)
                if degree:
                    shade = _SHADES[index % 2 + 2 * (degrees.index(degree) % 2)]
                    line.append(
                        f"{degree if foot else '':{shade}^{cell - 1}}",
                        COLOURS[degrees.index(degree) % len(COLOURS)],
                    )
                else:
                    line.append(blank * (cell - 1))
            line.append(blank + ("│" if end else "…"))
        yield line.append(" degree" if on_line else "")
    yield Text(
        " " * margin + "└" + "┴".join("─" * (len(piles) * cell + 1) for piles, _, _ in band) + "┘"
    )
    heights = (
        "".join(f" {height(pile):^{cell - 1}}" for pile in piles) + "  " for piles, _, _ in band
    )
    yield Text((" " * (margin + 1) + "".join(heights)).rstrip())
    if any(times > 1 for _, times, _ in band):
        repeats = (
            f"{f'×{times}' if times > 1 else '':^{len(piles) * cell + 2}}"
            for piles, times, _ in band
        )
        yield Text((" " * (margin + 1) + "".join(repeats)).rstrip())


def _factor_at(pile: Pile, level: int, unit: int) -> tuple[int, int, bool]:
    """Return the degree and number of the factor at that height, and whether it begins there."""
    before = 0
    for degree, count in pile:
        if level < degree * count:
            return degree, before + level // degree, level % degree < unit
        level, before = level - degree * count, before + count
    return 0, 0, False
