"""Typed access to a parsed file, with the place of each value for its error messages."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple, TypeVar

from ...errors import InputError, excerpt
from ...fields import Rational

T = TypeVar("T")


def normal_key(key: str) -> str:
    return "_".join(key.lower().replace("-", " ").split())


def polynomial_text(value: object) -> str | None:
    """Return the text of a string or a number; None for anything else."""
    if isinstance(value, str):
        return value
    if isinstance(value, int) and not isinstance(value, bool):
        return str(Rational(value))  # Python's own conversion refuses long integers
    return None


class Item(NamedTuple):
    value: Any
    place: str = ""

    def error(self, cause: str) -> InputError:
        return InputError(f"{self.place}: {cause}" if self.place else cause)

    @contextmanager
    def blamed(self) -> Iterator[None]:
        """Put this place before any InputError raised inside."""
        try:
            yield
        except InputError as error:
            raise self.error(str(error)) from None

    def expected(self, wanted: str) -> InputError:
        value = self.value
        found = {list: "a list", dict: "a table", type(None): "null"}.get(type(value))
        text = polynomial_text(value) or str(value).lower() if found is None else ""
        return self.error(f"expected {wanted}, found {found or repr(excerpt(text))}")

    def table(self, keys: Collection[str], required: Collection[str] = ()) -> dict[str, Item]:
        """Return the items by key, whatever its letter case. Null counts as left out."""
        if not isinstance(self.value, dict):
            raise self.expected("a table of keys")
        items: dict[str, Item] = {}
        for written, value in self.value.items():
            key = normal_key(str(written))
            if key not in keys:
                raise self.error(f"unknown key '{excerpt(str(written))}'; {suggestion(key, keys)}")
            if key in items:
                raise self.error(f"the key '{key}' is given twice; keep one")
            items[key] = Item(value, f"{self.place}.{key}" if self.place else key)
        items = {key: item for key, item in items.items() if item.value is not None}
        for key in required:
            if key not in items:
                raise self.error(f"the key '{key}' is missing")
        return items

    def items(self) -> list[Item]:
        if not isinstance(self.value, list):
            raise self.expected("a list")
        return [Item(value, f"{self.place}, item {k}") for k, value in enumerate(self.value, 1)]

    def text(self) -> str:
        if not isinstance(self.value, str):
            raise self.expected("a string")
        return str(self.value).encode("utf-8", "replace").decode()

    def one_of(self, names: Collection[str]) -> str:
        """Return the text in small letters, which must be among the names."""
        if (name := self.text().lower()) not in names:
            raise self.expected(f"one of {', '.join(names)}")
        return name

    def polynomial(self) -> str:
        if (text := polynomial_text(self.value)) is None:
            raise self.expected("a polynomial, as a string or a number")
        return text

    def read(self, reader: Callable[[str], T]) -> T:
        """Return what the reader makes of this polynomial's text, with the place on any error."""
        text = self.polynomial()
        with self.blamed():
            return reader(text)

    def boolean(self) -> bool:
        if not isinstance(self.value, bool):
            raise self.expected("true or false")
        return self.value

    def integer(self, least: int = 0) -> int:
        text = (polynomial_text(self.value) or "").strip().removesuffix(".0")
        digits = text.removeprefix("-")
        if digits.isascii() and digits.isdigit():
            if len(digits) > 18:
                raise self.error(f"{excerpt(text)} is past the limit")
            if int(text) >= least:
                return int(text)
        raise self.expected(f"an integer of at least {least}")

    def integers(self, least: int = 0) -> tuple[int, ...]:
        if isinstance(self.value, list) and all(
            type(v) is int and least <= v < 10**18 for v in self.value
        ):
            return tuple(self.value)
        return tuple(item.integer(least) for item in self.items())


def optional_integer(table: dict[str, Item], key: str, least: int = 0) -> int | None:
    return table[key].integer(least) if key in table else None


def optional_text(table: dict[str, Item], key: str) -> str | None:
    return table[key].text() if key in table else None


def is_misspelt(key: str, keys: Collection[str]) -> bool:
    from difflib import get_close_matches

    return bool(get_close_matches(normal_key(key)[:100], keys, cutoff=0.8))


def suggestion(key: str, keys: Collection[str]) -> str:
    from difflib import get_close_matches

    close = get_close_matches(key[:100], keys, n=1)
    return f"did you mean '{close[0]}'?" if close else f"the keys here are {', '.join(keys)}"
