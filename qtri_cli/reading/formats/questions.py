"""The statements with which a pasted session ends by asking about its matrices, such as eig(A).

They are passed over, unless one may change a matrix or define a part of the answer.
"""

import re
from collections.abc import Collection, Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from ...errors import InputError, excerpt
from ..document.conventions import SYSTEM_CALL, is_part_of_model
from ..language.brackets import cuts, group_end, is_group, split_outside
from ..language.calls import FUNCTION, foreign_calls
from ..language.literals import CALL, literal_end
from ..language.tokens import unknown_function, words_in


class Piece(NamedTuple):
    """A statement, with the number of its first line."""

    line: int
    text: str
    printed: bool


_SCALAR = re.compile(r"(?i)(?:\w+\.)?(?:sqrt|int|rational|complex)")
_POSTFIX = re.compile(r"//\s*+([A-Z][a-z]{2}[A-Za-z]*+)$")  # Mathematica's A // Name
_RANGE = re.compile(r"[(\[]?[\w.*/+ -]++(?::[\w.*/+ -]++){1,2}[)\]]?'?")  # MATLAB's 0:0.1:10
_TARGETS = re.compile(r"([\[({]?[\w\s,~]++[\])}]?)\s*+:?=(?!=)")
# How other systems mark a call that works in place, and the verbs that name such calls.
_IN_PLACE = re.compile(
    r"!\(|[(,]\s*+~|\b(?:in_?place|out|overwrite\w*)\b\s*+[=),]"
    r"|(?i:(?<!\w)(?:swap|set(?!_?print)|add|append|prepend|insert|extend|fill|put|del|remove"
    r"|clear|resize|(?:re)?scale|permute|reverse|shuffle|randomize|echelonize|copyto|copyin|assign"
    r"|item|multiply(?:row|col)|(?:row|col)_?(?:swap|op|del|add|mul)|__[is]))\w*+[(\[]"
    r"|\.(?:sort|pop)\("
)
# The functions that ask what qtri answers.
_ASKS = re.compile(
    r"(?i)eig|jordan|smith|hermite|popov|frobenius|(?:rational|normal)_?form|diagonali[sz]e"
    r"|(?:char|min)\w*poly|(?:invariant|elementary)_?[fd]|^(?:(?:mat)?det(?:erminant)?|poles?"
    r"|t?zeros?|damp|pzmap|isstable|schur|qz|snf|hnf)$"
)
_CONVERSION = re.compile(rf"(?<![\w.])(?:{CALL.pattern}|full|double|vpa|N)[(\[](\w++)[)\]]")


def refuse_change(piece: Piece, defined: Collection[str]) -> None:
    """Refuse a call that looks like one that edits a matrix in place."""
    line, text, _ = piece
    if _TARGETS.match(text) and not re.search(r"!\(|in_?place|\bout\s*=", text):
        return
    if _IN_PLACE.search(text) and not words_in(text).isdisjoint(defined):
        raise InputError(
            f"line {line}: '{excerpt(text)}' may change a matrix, and qtri cannot follow it; "
            "leave it out, or paste the matrix that it gives"
        )


def _sides(text: str) -> tuple[set[str], str]:
    """Return the names that a statement assigns, and the rest of it."""
    assigned = _TARGETS.match(text)
    body = text[assigned.end() :].strip() if assigned else text
    if postfix := _POSTFIX.search(body):
        body = f"{postfix[1]}[{body[: postfix.start()]}]"
    return words_in(assigned[1]) if assigned else set(), body


def question(text: str, defined: Collection[str], answers: Collection[str]) -> set[str] | None:
    """Return the names that a question assigns; None if the statement is no question.

    A question assigns nothing that is defined. It makes a range of numbers, or uses the
    ``answers`` to earlier ones, or calls functions that qtri does not have and has no matrix
    outside those calls.
    """
    targets, body = _sides(text)
    if targets and targets.isdisjoint(defined) and _RANGE.fullmatch(body):
        return targets
    if not body or literal_end(body, 0) == len(body) or SYSTEM_CALL.fullmatch(body):
        return None
    if not targets.isdisjoint(defined) or len(cuts(re.sub(r"[=!~<>]=", "", body), "=")) > 1:
        return None
    if not words_in(body).isdisjoint(answers):
        return targets if literal_end(body, 0) is None else None
    rest, end = "", 0
    for call in foreign_calls(body, defined):
        if call.start() >= end and not _SCALAR.fullmatch(call[0]):
            before = body[end : call.start()]
            rest += before[: _receiver(before, len(before))] if call[0][0] == "." else before
            end = group_end(body, call.end())
    rest += body[end:]
    written = re.search(r"(?<!\w)\[", rest) or FUNCTION.search(rest) or CALL.search(rest)
    return targets if end and not written and words_in(rest).isdisjoint(defined) else None


def _receiver(text: str, point: int) -> int:
    """Return where the value begins whose method is called at this point."""
    depth = 0
    for place in reversed(range(point)):
        depth += (text[place] in ")]") - (text[place] in "([")
        if depth < 0 or (depth == 0 and not re.match(r"[\w.(\[]", text[place])):
            return place + 1
    return 0


def subjects(questions: Sequence[Piece], defined: Collection[str]) -> dict[str, int]:
    """Return the matrices that the questions ask about, each with its line.

    An assignment that qtri cannot evaluate is refused if it may be a part of the answer: if its
    name belongs to a model, or a call such as eig asks about it. The plain result of such a call
    is no such part, and what is derived from one counts only as a whole argument.
    """
    found: dict[str, int] = {}
    answers, unknown = set[str](), dict[str, Piece]()  # a derived name is in both
    for piece in questions:
        targets, body = _sides(piece.text)
        asked, used = list(islice(_asked(body, defined), 100)), words_in(body)
        for name in sorted(used & unknown.keys()) if asked else ():
            is_argument = re.search(rf"[(\[,]\s*+{name}\s*+[)\],]|\b{name}\.", body)
            # W = inv(M)*K and det(W - x*I) only restate the model.
            is_harmless = name in answers or words_in(unknown[name].text) >= {"M", "K"}
            if is_argument or not is_harmless:
                raise _unevaluated(unknown[name], name, f"line {piece.line} uses it")
        for text in asked:
            names = words_in(text)
            is_computed = names & answers or names & unknown.keys()
            if not is_computed and ("[" in text or any(name in defined for name in names)):
                found.setdefault(text, piece.line)
        answers |= targets if asked or used & answers else set()
        if not _is_result(body, defined):
            unknown |= dict.fromkeys(targets, piece)
    names = {*defined, *unknown}
    for name, piece in unknown.items():
        if is_part_of_model(name, names):
            raise _unevaluated(piece, name, "by its name it is a part of the model")
    return found


def _is_result(body: str, defined: Collection[str]) -> bool:
    """Say whether the text is one call such as eig(A) or A.jordan_form(), and no more."""
    call = next(foreign_calls(body), None)
    if call is None or call.start() or words_in(body).isdisjoint(defined):
        return False
    return group_end(body, call.end()) == len(body) and bool(_ASKS.search(call[0].split(".")[-1]))


def _asked(body: str, defined: Collection[str]) -> Iterator[str]:
    """Yield what each call such as eig asks about: its receiver, or its matrix arguments."""
    for call in foreign_calls(body, defined):
        owner, _, name = call[0].rpartition(".")
        if not _ASKS.search(name):
            continue
        if call[0][0] == "." or (owner and owner.partition(".")[0] in defined):
            point = call.end() - len(name) - 1
            texts = [body[_receiver(body, point) : point]]
        else:
            arguments = body[call.end() + 1 : group_end(body, call.end()) - 1]
            first, *others = split_outside(arguments, ",")
            texts = [first]
            texts += [
                t for t in others if any(n in defined and n[0].isupper() for n in words_in(t))
            ]
        for text in texts:
            plain = _CONVERSION.sub(r"\1", re.sub(r"^\w++\s*+=(?!=)\s*+", "", text))
            yield plain[1:-1].strip() if plain[:1] == "(" and is_group(plain) else plain


def _unevaluated(piece: Piece, name: str, reason: str) -> InputError:
    call = next(foreign_calls(_sides(piece.text)[1]), None)
    cause = unknown_function(call[0]) if call else "write its value"
    return InputError(
        f"line {piece.line}: {excerpt(name)} cannot be computed, and {reason}: {cause}, or remove "
        "this statement and those after it"
    )
