"""Prose in LaTeX, with the formulas in it set as mathematics.

Reasons, explanations and reports are stored as plain text, and may come from any file. So a
formula is never copied: it is parsed, and written anew from numbers, names and a few signs.
All other text is escaped.
"""

import re
from collections.abc import Collection

from ...fields import GREEK
from .typesetting import Mathematics, escape

_SIGNS = {
    **{sign: sign for sign in "+-=<>"},
    ">=": r"\geq",
    "<=": r"\leq",
    "!=": r"\neq",
    "+-": r"\pm",
    "*": r"\cdot",
    "x": r"\times",
}
_FIELDS = {"GF": r"\mathrm{GF}", **{2 * c: rf"\mathbb{{{c}}}" for c in "QRCZ"}}
_FUNCTIONS = ("det", "deg", "diag", "gcd", "max", "min")
_MAX_DEPTH = 6

_START = re.compile(r"(?<![\w'’./\\^-])(?:-?[\w(]|(?<= )(?:[-+=<>*]|[<>!]=)(?= ))")
_END = re.compile(r"(?![\w'’^]|[./]\w)")
_OPTION = re.compile(r"(?<!\S)(--(?:format|only) [a-z]+|--[a-z]+(?:-[a-z]+)*)")
_NUMBER = re.compile(r"([0-9]+)(\.[0-9]+)?(?:e(-?[0-9]{1,9}))?")
_NAME = re.compile(r"[^\W\d_]\w*")
_RUN = re.compile(r" \[([0-9]{1,9}) times\]")
_SIGN = re.compile(r" ([<>!]=|\+-|[-+=<>*]|(?<=[0-9] )x(?= [0-9])) | (?=\.\.\. )|(?<=\.\.\.) ")
_LONE_SIGN = re.compile(r"([<>!]=|[-+=<>*]|(?<=[0-9] )x(?= grade))(?= )")
_SIDE_BY_SIDE = re.compile(r"(?<=[A-Z]) (?=[B-Zu-z](?!\w))|(?<=[0-9]) (?=[a-z]_|max\(|min\()")

Parsed = tuple[str, int] | None  # LaTeX, and where the text goes on


def set_prose(text: str, display: Mathematics, names: Collection[str] = ()) -> str:
    """Return LaTeX for the text. ``names`` are the words that stand for variables in it."""
    parts = _OPTION.split(text)
    latex = "".join(
        rf"\texttt{{{escape(part)}}}" if k % 2 else _Parser(part, display, names).whole()
        for k, part in enumerate(parts)
    )
    return re.sub(r"\b(Lemma|Theorem|Proposition|Corollary|Remark) (?=[0-9])", r"\1~", latex)


class _Parser:
    def __init__(self, text: str, display: Mathematics, names: Collection[str]) -> None:
        self.text, self.display, self.names = text, display, names
        self.in_field = False  # within a field's name, where every word is a generator

    def whole(self) -> str:
        text, parts, done, at = self.text, [], 0, 0
        while start := _START.search(text, at):
            at = start.start()
            sign = _LONE_SIGN.match(text, at)
            found = (_SIGNS[sign[1]], sign.end()) if sign else self._formula(at, 0)
            if not found or not _END.match(text, found[1]):
                at += 1
                continue
            if not re.fullmatch(r"[aAI]|[0-9.]{1,20}", text[at : found[1]]):  # words, and counts
                parts += [escape(text[done:at]), f"${found[0]}$"]
                done = found[1]
            at = found[1]
        return "".join(parts) + escape(text[done:])

    def _formula(self, at: int, depth: int) -> Parsed:
        """Parse terms with signs between them, for as long as that goes on."""
        if not (found := self._term(at, depth)):
            return None
        parts, at = [found[0]], found[1]
        while (sign := _SIGN.match(self.text, at)) and (found := self._term(sign.end(), depth)):
            if not _END.match(self.text, found[1]):
                break
            parts += [_SIGNS.get(sign[1], ""), found[0]]
            at = found[1]
        return " ".join(parts), at

    def _term(self, at: int, depth: int) -> Parsed:
        text = self.text
        minus = "-" if text.startswith("-", at) else ""
        if not (found := self._power(at + len(minus), depth)):
            return None
        factors, at = [found[0]], found[1]
        while True:
            joint = text[at : at + 1]
            skipped = joint in ("*", "/") or bool(_SIDE_BY_SIDE.match(text, at))
            if not (found := self._power(at + skipped, depth)):
                return minus + " ".join(factors), at
            factor, at = found
            before = factors[-1]
            if joint != "/":
                factors.append(rf"\cdot {factor}" if factor[0].isdigit() else factor)
            elif before.isdigit() and factor.isdigit():
                factors[-1] = self.display.fraction(before, factor)
            elif text.startswith("*", at) and "frac" not in before + factor:
                sides = (re.sub(r"^\(([^(),]*)\)$", r"\1", side) for side in (before, factor))
                factors[-1] = self.display.quotient(*sides)
            else:
                breakable = r"\allowbreak " * (self.display.length(before + factor) > 20)
                factors[-1] = f"{before}/{breakable}{factor}"

    def _power(self, at: int, depth: int) -> Parsed:
        base = self._atom(at, depth)
        if not base or not self.text.startswith("^", base[1]):
            return base
        minus = "-" if self.text.startswith("-", base[1] + 1) else ""
        exponent = self._atom(base[1] + 1 + len(minus), depth)
        if not exponent or (base[0].endswith("}") and "^" in base[0]):
            return None
        return self.display.power(base[0], minus + exponent[0]), exponent[1]

    def _atom(self, at: int, depth: int) -> Parsed:
        text, display = self.text, self.display
        if number := _NUMBER.match(text, at):
            figures = display.integer(number[1]) + (number[2] or "")[: display.longest_number]
            figures += display.dots if len(number[2] or "") > display.longest_number else ""
            return display.scaled(figures, int(number[3])) if number[3] else figures, number.end()
        if text.startswith("...", at) and text[at - 1 : at] == " ":
            return r"\dots", at + 3
        if text.startswith("(", at):
            items = self._items(at, ")", depth)
            return items and (display.vector(items[0]), items[1])
        name = _NAME.match(text, at)
        return name and self._named(name[0], name.end(), depth)

    def _named(self, name: str, end: int, depth: int) -> Parsed:
        text = self.text
        if name in _FIELDS and name not in self.names:
            return self._field(name, end, depth)
        if name == "sqrt" and text.startswith("(", end):
            items = self._items(end, ")", depth)
            return items and (rf"\sqrt{{{', '.join(items[0])}}}", items[1])
        if name in _FUNCTIONS and text.startswith("(", end):
            return self.display.function(name), end
        if name in self.names or name in GREEK or self.in_field:
            return self.display.symbol(name), end
        if re.fullmatch(r"[A-Za-z](_[a-z])?", name):
            return name, end
        factor = "*" in text[end - len(name) - 1 : end + 1] or text.startswith("^", end)
        if factor or re.fullmatch(r"[A-Za-z]_?[0-9]+", name):
            return self.display.symbol(name), end
        return None

    def _field(self, name: str, at: int, depth: int) -> Parsed:
        """Parse the rest of a name such as GF(3)(t) or QQ[a]/(a^3 - 2)."""
        result, outer, self.in_field = _FIELDS[name], self.in_field, True
        while opening := re.match(r"/?\(|\[", self.text[at : at + 2]):
            closing = "]" if opening[0] == "[" else ")"
            if not (items := self._items(at + len(opening[0]) - 1, closing, depth)):
                break
            result += opening[0] + r",\allowbreak ".join(items[0]) + closing
            at = items[1]
        self.in_field = outer
        return result, at

    def _items(self, at: int, closing: str, depth: int) -> tuple[list[str], int] | None:
        """Parse the formulas, parted by commas, in the bracket that opens here."""
        items, at = [], at + 1
        while depth < _MAX_DEPTH and (found := self._formula(at, depth + 1)):
            item, at = found
            if run := _RUN.match(self.text, at):
                item, at = self.display.run(item, int(run[1])), run.end()
            items.append(item)
            if self.text.startswith(closing, at):
                return items, at + 1
            if not self.text.startswith(", ", at):
                break
            at += 2
        return None
