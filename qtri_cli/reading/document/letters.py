"""The names that spectral data gives to its irreducibles."""

import re
from collections.abc import Iterable

from ...fields import GREEK
from ...model.matrix import Ring
from .values import Item

_SPELLED = str.maketrans({letter: name for name, letter in GREEK.items()})
_NAME = re.compile(rf"([a-z]|{'|'.join(GREEK)})(?:_?([0-9]{{1,6}}))?")


def read_name(item: Item, ring: Ring, given: Iterable[str]) -> str:
    """Return the name as files spell it, such as ``chi_1``. It means nothing else on a page.

    Only small letters are allowed, since capitals name the matrices.
    """
    if not isinstance(item.value, str) or (name := _spelled(item.value)) is None:
        raise item.expected('a small Latin or Greek letter, such as "p", "eta" or "chi_1"')
    meanings = dict.fromkeys(given, "another irreducible") | {"i": "the imaginary unit"}
    meanings |= {
        _spelled(g) or g: f"an element of {ring.field.name}" for g in ring.field.generators
    }
    meanings[_spelled(ring.variable) or ring.variable] = "the variable"
    if name in meanings:
        raise item.error(f"{name} already names {meanings[name]}; choose another letter")
    return name


def _spelled(text: str) -> str | None:
    match = _NAME.fullmatch(text.translate(_SPELLED))
    return "_".join(filter(None, match.groups())) if match else None
