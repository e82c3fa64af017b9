"""Patterns and stack diagrams, in TikZ."""

from collections.abc import Iterator, Sequence

from ...model import height
from .elements import COLOURS, Diagram, Pattern

_BAND = 15  # positions of a stack, side by side


def pattern_picture(pattern: Pattern) -> str:
    rows, columns = len(pattern.kinds), len(pattern.kinds[0])
    lines = [
        rf"\fill[black!{40 * kind}] ({j},{-i}) rectangle +(1,-1);"
        for i, row in enumerate(pattern.kinds)
        for j, kind in enumerate(row)
        if kind
    ]
    lines += [rf"\draw (0,{-i}) -- +({columns},0);" for i in sorted(pattern.row_rules)]
    lines += [rf"\draw ({j},0) -- +(0,{-rows});" for j in sorted(pattern.column_rules)]
    lines.append(rf"\draw (0,0) rectangle ({columns},{-rows});")
    if {1, 2} <= {kind for row in pattern.kinds for kind in row}:
        key = "Dark squares meet a diagonal block."
        lines.append(rf"\node[below,font=\footnotesize] at ({columns / 2},{-rows}) {{{key}}};")
    side = min(3, 60 / max(rows, columns))
    return _picture(f"x={side:.2f}mm,y={side:.2f}mm", lines)


def stack_pictures(diagram: Diagram) -> Iterator[str]:
    """Draw each factor as a box as high as its degree, in bands as wide as the text."""
    unit = min(0.4, 7 / max(diagram.top, 1))  # centimetres for one degree
    degrees, top, grade = diagram.degrees, diagram.top * unit, diagram.grade * unit
    columns = [
        (pile, k == 0, times) for block, times in diagram.blocks() for k, pile in enumerate(block)
    ]
    for start in range(0, len(columns), _BAND):
        band, lines = columns[start : start + _BAND], []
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
        if start + _BAND >= len(columns) or columns[start + _BAND][1]:
            lines.append(rf"\draw[thick] ({len(band)},-0.4) -- ({len(band)},{top + 0.2:.3f});")
        lines.append(
            rf"\draw[dashed,thick] (-0.3,{grade:.3f}) -- ({len(band)}.3,{grade:.3f}) "
            rf"node[right] {{$g={diagram.grade}$}};"
        )
        yield _picture(r"x=0.68cm,font=\scriptsize", lines)


def _picture(options: str, lines: Sequence[str]) -> str:
    opening = rf"\begin{{center}}\begin{{tikzpicture}}[{options}]"
    return "\n".join([opening, *lines, r"\end{tikzpicture}\end{center}"])
