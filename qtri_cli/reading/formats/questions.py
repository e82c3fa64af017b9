"""The statements with which a pasted session ends by asking about its matrices, such as eig(A)."""

import re
from collections.abc import Collection

from ..document.conventions import SYSTEM_CALL
from ..language.brackets import cuts, group_end
from ..language.expressions import FUNCTION
from ..language.literals import CALL, literal_end
from ..language.tokens import NAME, canonical_name

# f(...), A.f(...) or Mathematica's Name[...]. A shorter name may be a factor, as in x(A + B).
_CALL = re.compile(
    r"(?<![\w\\])(?:(?:[^\W\d]\w*+\.)++\w++|[^\W\d]{3}\w*+|lu|qr|qz)!?(?=\()"
    r"|(?<![\w\\])[A-Z][a-z]{2}[A-Za-z]*+(?=\[)"
)
_SCALAR = re.compile(r"(?i)(?:\w+\.)?(?:sqrt|lambda|int|rational|complex)")
_POSTFIX = re.compile(r"//\s*+[A-Z][a-z]{2}[A-Za-z]*+$")  # Mathematica's A // Name
_METHOD = re.compile(r"\.\w++\(")
_TARGETS = re.compile(r"([\[({]?[\w\s,~]++[\])}]?)\s*+:?=(?!=)")
# How other systems mark a call that works in place, and the verbs that name such calls.
_IN_PLACE = re.compile(
    r"!\(|[(,]\s*+~|\b(?:in_?place|out|overwrite\w*)\b\s*+[=),]"
    r"|(?i:(?<!\w)(?:swap|set(?!_?print)|add|append|prepend|insert|extend|fill|put|del|remove"
    r"|clear|resize|(?:re)?scale|permute|reverse|shuffle|randomize|echelonize|copyto|copyin|assign"
    r"|item|multiply(?:row|col)|(?:row|col)_?(?:swap|op|del|add|mul)|__[is]))\w*+[(\[]"
    r"|\.(?:sort|pop)\("
)


def _names(text: str) -> set[str]:
    words = re.findall(r"(?<![\w.])[^\W\d]\w*+", text)
    return {canonical_name(word) if re.fullmatch(NAME, word) else word for word in words}


def may_change(text: str, defined: Collection[str]) -> bool:
    """Say whether the statement is a call that looks like one that edits a matrix in place."""
    if _TARGETS.match(text) and not re.search(r"!\(|in_?place|\bout\s*=", text):
        return False
    return bool(_IN_PLACE.search(text)) and not _names(text).isdisjoint(defined)


def question(text: str, defined: Collection[str], answers: Collection[str]) -> set[str] | None:
    """Return the names that a question assigns; None if the statement is no question.

    A question assigns nothing that is defined. Either it uses the ``answers`` to earlier ones, or
    it calls functions that qtri does not have, and has no matrix outside those calls.
    """
    assigned = _TARGETS.match(text)
    targets = _names(assigned[1]) if assigned else set()
    body = text[assigned.end() :].strip() if assigned else text
    if not body or literal_end(body, 0) is not None or SYSTEM_CALL.fullmatch(body):
        return None
    if not targets.isdisjoint(defined) or _assigns(body):
        return None
    if not _names(body).isdisjoint(answers):
        return targets
    rest = _without_calls(body)
    written = re.search(r"(?<!\w)\[", rest) or FUNCTION.search(rest)
    has_matrix = written or not _names(rest).isdisjoint(defined)
    return None if rest == body or has_matrix else targets


def _assigns(text: str) -> bool:
    return len(cuts(re.sub(r"[=!~<>]=", "", text), "=")) > 1


def _without_calls(text: str) -> str:
    if _POSTFIX.search(text):
        return ""
    if text[0] == "(" and _METHOD.match(text, end := group_end(text, 0)):
        text = "it" + text[end:]
    kept, position = [], 0
    while call := _CALL.search(text, position):
        known = any(own.match(text, call.start()) for own in (FUNCTION, CALL))
        if known or _SCALAR.fullmatch(call[0]):
            kept.append(text[position : (position := call.end())])
        else:
            kept.append(text[position : call.start()])
            position = group_end(text, call.end())
    return "".join([*kept, text[position:]])
