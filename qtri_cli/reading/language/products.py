"""Telling the factors of a written product apart, so that it need not be multiplied out."""

import re
from collections.abc import Iterator


def written_powers(text: str, variable: str) -> list[tuple[str, int]] | None:
    """Return the bases and exponents of a text such as x^2*(x - 1)*(x + 3)^4; else None."""
    groups = list(_outer_groups(text))
    edges = [0, *(edge for group in groups for edge in group), len(text)]
    outline = "()".join(text[a:b] for a, b in zip(edges[::2], edges[1::2], strict=True))
    power = re.compile(rf"(\(\)|{re.escape(variable)})(?:\^([1-9][0-9]{{0,5}}))?")
    bases, powers = (text[a:b] for a, b in groups), []
    for piece in outline.split("*"):
        if not (match := power.fullmatch(piece.strip())):
            return None
        powers.append((variable if match[1] == variable else next(bases), int(match[2] or 1)))
    return powers


def _outer_groups(text: str) -> Iterator[tuple[int, int]]:
    """Yield where each outermost pair of parentheses starts and stops."""
    depth = start = 0
    for match in re.finditer(r"[()]", text):
        if match[0] == "(":
            depth, start = depth + 1, start if depth else match.start()
        elif depth:
            depth -= 1
            yield from () if depth else [(start, match.end())]
