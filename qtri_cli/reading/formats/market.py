"""Matrix Market files, in every field, format and symmetry. Decimals stay exact."""

import re
from collections.abc import Iterator
from functools import partial

from ...errors import InputError, excerpt
from ..document.grids import Triplets, check_shape
from ..document.tables import UNNAMED, Array, Entries, Workspace

_BANNER = re.compile(r"%(?: ?MatrixMarket(?= +(?:matrix|vector))|%MatrixMarket)(.*)", re.IGNORECASE)
_NUMBERS_IN_ENTRY = {"real": 1, "double": 1, "integer": 1, "complex": 2, "pattern": 0}
_NUMBERS_IN_ENTRY["unsigned-integer"] = 1  # SciPy's addition
_MIRRORS = {
    "general": (0, 0),
    "symmetric": (1, 1),
    "skew-symmetric": (-1, -1),
    "hermitian": (1, -1),
}
_NUMBER = re.compile(r"[-+]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eEdD][-+]?[0-9]+)?")
_INDEX = re.compile(r"[0-9]{1,18}")


def read_market(text: str) -> Workspace:
    banner = _BANNER.search(text)
    assert banner is not None
    words = banner[1].lower().split()
    choices = (["matrix"], ["coordinate", "array"], list(_NUMBERS_IN_ENTRY), list(_MIRRORS))
    for word, known in zip([*words, *[""] * 4], choices, strict=False):
        if word not in known:
            raise InputError(
                f"the Matrix Market header has '{excerpt(word)}' in place of {' or '.join(known)}"
            )
    number, sizes = next(_lines(text), (0, []))
    if len(sizes) != (3 if words[1] == "coordinate" else 2) or not all(
        map(_INDEX.fullmatch, sizes)
    ):
        raise InputError(
            f"{f'line {number}: ' if number else ''}expected the Matrix Market line of sizes"
        )
    array = Array(UNNAMED, (int(sizes[0]), int(sizes[1])), partial(_table, text, *words[1:4]))
    return Workspace([array], numerical=True)


def _lines(text: str) -> Iterator[tuple[int, list[str]]]:
    for number, line in enumerate(re.finditer(r"(?m)^.*", text), 1):
        if (words := line[0].split()) and not words[0].startswith("%"):
            yield number, words


def _table(text: str, layout: str, field: str, symmetry: str) -> Entries:
    lines = _lines(text)
    height, width, *stated = map(int, next(lines)[1])
    check_shape((height, width), "the array")
    mirror, numbers = _MIRRORS[symmetry], _NUMBERS_IN_ENTRY[field]
    listed: set[tuple[int, int]] = set()
    if mirror[0] and height != width:
        raise InputError(f"a {symmetry} matrix must be square, not {height} x {width}")
    below = int(mirror[0] < 0)
    count = height * (height + 1) // 2 - below * height if mirror[0] else height * width
    count = stated[0] if stated else count
    places = ((i, j) for j in range(width) for i in range(j + below if mirror[0] else 0, height))
    table, found = Triplets((height, width), "the array"), 0
    for found, (number, words) in enumerate(lines, 1):
        if found > count:
            raise InputError(f"line {number}: more entries than the {count} of the header")
        try:
            i, j = _place(words[:2], height, width) if stated else next(places)
            parts = words[2:] if stated else words
            if len(parts) != numbers or not all(map(_NUMBER.fullmatch, parts)):
                raise InputError(f"'{excerpt(' '.join(words))}' is no {field} entry")
            parts = [part.lower().replace("d", "e") for part in parts] or ["1"]
            add_mirrored(table, (i, j), parts, symmetry, listed)
        except InputError as error:
            raise InputError(f"line {number}: {error}") from None
    if found < count:
        raise InputError(f"the file ends after {found} of the {count} entries of its header")
    return table


def add_mirrored(
    table: Triplets,
    place: tuple[int, int],
    parts: list[str],
    symmetry: str,
    listed: set[tuple[int, int]],
) -> None:
    """Add an entry and its mirror image. ``listed`` gathers the places, to refuse both halves."""
    (i, j), mirror = place, _MIRRORS[symmetry]
    table.add(i, j, *parts)
    if mirror[0] and i != j:
        if (j, i) in listed:
            raise InputError(f"an entry of a {symmetry} matrix is given twice; keep one half")
        listed.add(place)
        table.add(j, i, *map(_signed, mirror, parts))
    elif any(s < 0 and re.match(r"[^e]*[1-9]", p) for s, p in zip(mirror, parts, strict=False)):
        raise InputError(f"a {symmetry} matrix cannot have this on its diagonal")


def _place(words: list[str], height: int, width: int) -> tuple[int, int]:
    if len(words) == 2 and all(map(_INDEX.fullmatch, words)):
        i, j = map(int, words)
        if 1 <= i <= height and 1 <= j <= width:
            return i - 1, j - 1
    raise InputError(
        f"expected a row from 1 to {height} and a column from 1 to {width}, "
        f"found '{excerpt(' '.join(words))}'"
    )


def _signed(sign: int, number: str) -> str:
    return number if sign > 0 else number[1:] if number[0] == "-" else "-" + number.lstrip("+")
