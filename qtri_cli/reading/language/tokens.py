"""The words of a polynomial, in the spellings that people paste."""

import re
import unicodedata
from collections.abc import Iterator
from typing import NamedTuple

from ...errors import InputError, excerpt, printable
from ...fields import GREEK

_SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺", "0123456789-+")
_SUBSCRIPTS = str.maketrans("₀₁₂₃₄₅₆₇₈₉", "0123456789")
_NOT_LETTERS = "⁰¹²³⁴⁵⁶⁷⁸⁹¼½¾⅐-⅞"
_GREEK_NAMES = {letter: name for name, letter in GREEK.items()} | {"µ": "mu", "lamda": "lambda"}
_LETTERS = "".join(key for key in _GREEK_NAMES if len(key) == 1)
_INDEX = r"(?:_\{[A-Za-z0-9]+\}|_[A-Za-z0-9]+)?"
NUMBER = r"(?:[0-9]++\.?+[0-9]*+|\.[0-9]++)(?:[eE][-+−]?[0-9]++)?"
NAME = (
    rf"\\[A-Za-z]+{_INDEX}|[{_LETTERS}][0-9₀-₉]*{_INDEX}"
    rf"|[^\W\d{_NOT_LETTERS}{_LETTERS}][^\W{_NOT_LETTERS}{_LETTERS}]*+(?:(?<=_)\{{[A-Za-z0-9]+\}})?"
)
_TOKEN = re.compile(
    r"(?P<space>[\s$\u200b\ufeff]+|\\[,;:! ])"
    rf"|(?P<number>{NUMBER})|(?P<name>{NAME})"
    r"|(?P<superscript>[⁻⁺]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+)|(?P<fraction>[¼½¾⅐-⅞])"
    r"|(?P<sign>\*\*|//|\.[*/^]|.)",
    re.DOTALL,
)
_SIGNS = {
    **{sign: sign for sign in "+-*/^()[]{},"},
    **dict.fromkeys("−–‐‑", "-"),
    **dict.fromkeys([*"·⋅×∙∗•", ".*", r"\cdot", r"\times"], "*"),
    **dict.fromkeys(["//", "./", "÷", "⁄", "∕"], "/"),
    **dict.fromkeys(["**", ".^"], "^"),
    **dict.fromkeys(["√", "sqrt", "Sqrt", r"\sqrt"], "sqrt"),
    **dict.fromkeys([r"\frac", r"\dfrac", r"\tfrac"], "frac"),
    **dict.fromkeys(["Rational", "Fraction"], "rational"),
    **dict.fromkeys([r"\left", r"\right", r"\mathrm", r"\displaystyle"], "space"),
}
KEYWORDS = frozenset(_SIGNS)
_SPACING = (
    r"(\\\\)|~|\\[,;:!> ]|\\(?:q?quad|enspace|thinspace|(?:text|script)style|nonumber)(?![A-Za-z])"
    r"|\\(?:[hv]?phantom|hspace\*?|noalign)\s?\{[^{}]*+\}|\\[bB]igg?[lr]?(?=[()])"
)
_RESPELLINGS = (
    (r"\\(?:mathbf|mathit|mathsf|boldsymbol|bm)\s?\{(\\?\w++)\}", r" \1"),
    (r"\\(begin|end) \{", r"\\\1{"),
    (r"\\\[ImaginaryI\]", " I "),
    (r"(?<=[0-9.])`[0-9.]*+", ""),  # Mathematica's mark of precision, and its exponent
    (r"(?<=[0-9.])\*\^(?=[-+]?[0-9])", "e"),
)


class PlacedError(InputError):
    """A fault at one character of a polynomial's text."""

    def __init__(self, cause: str, position: int) -> None:
        super().__init__(cause)
        self.position = position

    def in_text(self, text: str) -> InputError:
        """Return the error with the text around the place, and a caret under it."""
        start = max(self.position - 40, 0)
        before = ("..." if start else "") + printable(text[start : self.position])
        after = printable(text[self.position : self.position + 25])
        more = "..." if len(text) > self.position + 25 else ""
        return InputError(
            f"{self}, at character {self.position + 1}\n    {before}{after}{more}\n    "
            f"{' ' * len(before)}^"
        )


class Token(NamedTuple):
    kind: str  # a group of _TOKEN, a value of _SIGNS, or "end"
    text: str
    position: int


class Placing(NamedTuple):
    """Gives this position to any InputError raised inside."""

    position: int

    def __enter__(self) -> None:
        pass

    def __exit__(self, kind: object, error: object, traceback: object) -> None:
        if isinstance(error, InputError):
            raise PlacedError(str(error), self.position) from None


def tokenize(text: str) -> Iterator[Token]:
    for match in _TOKEN.finditer(text):
        if (token := _token(match)).kind != "space":
            yield token
    yield Token("end", "", len(text))


def token_at(text: str, position: int) -> tuple[Token, int]:
    """Return the token or the space that begins here, and where it ends."""
    match = _TOKEN.match(text, position)
    assert match is not None
    return _token(match), match.end()


def _token(match: re.Match[str]) -> Token:
    word = match[0]
    kind = _SIGNS.get(word, match.lastgroup or "")
    if kind == "sign":
        name = unicodedata.name(word, "") if not word.isascii() else ""
        raise PlacedError(
            f"unexpected character '{printable(word)}'{f' ({name.lower()})' if name else ''}",
            match.start(),
        )
    return Token(
        kind, word.translate(_SUPERSCRIPTS) if kind == "superscript" else word, match.start()
    )


def respelled(text: str) -> str:
    """Return the text without LaTeX's spacing, and with Mathematica's letters and numbers plain."""
    if "\\" not in text and "*^" not in text and "`" not in text and "~" not in text:
        return text
    text = re.sub(_SPACING, lambda found: found[1] or " ", text)
    for pattern, replacement in _RESPELLINGS:
        text = re.sub(pattern, replacement, text)
    return re.sub(r"\\\[([A-Z][a-z]+)\]", lambda m: GREEK.get(m[1].lower(), m[0]), text)


def is_word(name: str) -> bool:
    """Say whether a name looks like a title's or a function's, rather than a symbol's."""
    stem = re.split(r"[_0-9]", name, maxsplit=1)[0]
    return len(stem) > 2 and stem.lower() not in (*GREEK, "lam", "eps")


def is_function(name: str) -> bool:
    """Say whether a name before a bracket is a function's, such as inv or c2d, and no factor."""
    return is_word(name) or bool(re.fullmatch(r"lu|qr|qz|ss|[a-z]+2[a-z]+", name))


def unknown_function(name: str) -> str:
    if name in ("gf", "GF"):
        return (
            f"unknown function '{name}'; give its field with --field, such as 'GF(4)', and write "
            "the entries without the call, in the generator: a for 2, a + 1 for 3"
        )
    examples = {"zpk": "4*(s + 1)/(s + 2)", "poly2trellis": "[1 + D + D^2, 1 + D^2]"}
    value = f", such as {example}," if (example := examples.get(name.split(".")[-1])) else ""
    shown = excerpt(name.lstrip("."))
    return f"unknown function '{shown}'; write its value{value} in place of the call"


def words_in(text: str) -> set[str]:
    """Return the names in a statement of any language, without those of members."""
    words = re.findall(r"(?<![\w.])[^\W\d]\w*+", text)
    return {canonical_name(word) if re.fullmatch(NAME, word) else word for word in words}


def canonical_name(word: str) -> str:
    """Return one spelling for a name: λ, \\lambda and lamda are all lambda."""
    word = word.translate(_SUBSCRIPTS).replace("{", "").replace("}", "")
    stem = re.split(r"(?<=.)[_0-9]", word, maxsplit=1)[0]
    known = stem[1:] if stem[0] == "\\" and stem[1:] in GREEK else _GREEK_NAMES.get(stem, stem)
    return known + word[len(stem) :]


def read_name(text: str) -> str:
    """Return the name that a text consists of, or raise InputError."""
    word = text.strip()
    token = _TOKEN.fullmatch(word)
    name = canonical_name(word) if token and token.lastgroup == "name" else ""
    if not name.isidentifier() or name in KEYWORDS or len(name) > 100:
        raise InputError(
            f"'{excerpt(word)}' cannot be a name; use letters, digits and _, as in x or t1"
        )
    return name
