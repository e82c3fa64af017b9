"""What one statement of a pasted session assigns, and what calls such as eig(A) ask about."""

import re
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from itertools import islice
from typing import NamedTuple

from ...errors import InputError, excerpt
from ..document.conventions import SYSTEM_CALL, is_part_of_model, polynomial_in
from ..document.tables import UNNAMED, Formula, Questions
from ..language.brackets import cuts, group_end, is_group, split_outside
from ..language.calls import FUNCTION, foreign_calls
from ..language.literals import CALL, is_literal, literal_end
from ..language.tokens import unknown_function, words_in


class Piece(NamedTuple):
    """A statement, with the number of its first line."""

    line: int
    text: str
    printed: bool
    typed: str  # as the user wrote it
    block: int = 0  # the line of the loop or condition that it stands in or after


BLOCK = re.compile(r"(?:(?:par)?for|while|if|switch|try|def|function)\b")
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
_SIMULATES = re.compile(
    r"(?i)^(?:d?(?:step|impulse|initial|lsim|bode|nyquist|nichols|sigma)(?:_?(?:info|plot|mag))?"
    r"|\w*margins?|rlocus|root_locus|dcgain|bandwidth|freqresp|\w+_response)$"
)
_PENCIL = re.compile(r"eig|eigh|eigen|eigvalsh?|eigvecs|qz|Eigenvalues|Eigenvectors")
_MODEL = re.compile(r"\b(?:tf|d?ss|StateSpace|[sz])\b")
_KEYWORD = re.compile(r"\w++\s*+(?:=(?!=)|->)\s*+")
_RING = re.compile(
    r"\)\s*+mod\s++(\w++)|\b[Mm]odulus\s*+(?:->|=)\s*+(\w++)"
    r"|(?:\b(?:domain|(?:base_)?ring)\s*+=|,(?=\s*+(?:GF\(|ZZ\b)))\s*+([\w.]++(?:\([^()]*+\))?+\[?)"
)
_OVER_INTEGERS = re.compile(r"(?i)smith|hermite|[sh]nf|elementary_?d|invariant_?f")
_CONVERSION = re.compile(rf"(?<![\w.])(?:{CALL.pattern}|full|double|vpa|N)[(\[](\w++)[)\]]")
_EQUALS = re.compile(r"(?<![=!~<>])=(?!=)")
_ARGUMENTS = re.compile(r"(?<=[\w'])(?:\([^()]*+\)|\[[^\[\]]*+\]|\{[^{}]*+\})'?")


def assigned(text: str, known: Collection[str]) -> tuple[set[str], set[str]]:
    """Return the names that a statement may assign as a whole, and those that it may edit."""
    whole, edited = set[str](), set[str]()
    if (plain := re.match(r"(\w++)\s*+:?=\s*+", text)) and is_literal(text[plain.end() :]):
        return words_in(plain[1]), edited  # a long matrix needs no search
    is_assignment = _TARGETS.match(text) and not re.search(r"!\(|in_?place|\bout\s*=", text)
    if _IN_PLACE.search(text) and not is_assignment:
        edited |= {name for name in words_in(text) if name in known}
    if re.match(r"(?:load|run|source|include|eval|exec)\b(?!\s*+:?=)", text):
        edited |= set(known)
    if re.match(r"[A-Z]\w++\[", text):  # Mathematica assigns inside Do[...] and If[...]
        edited |= set(re.findall(r"\b(\w++)(?:\[\[[^=]*?\]\])?\s*+[-+*/]?=(?!=)", text))
    if loop := re.match(r"for\s([\w\s,()]+?)\s(?:in|from|to)\s", text):
        whole |= words_in(loop[1])
    edited |= set(re.findall(r"\b(\w++)(?:\+\+|--)$", text))
    *lefts, _ = split_outside(re.sub(r"[=!~<>]=", " ", text), "=") if _EQUALS.search(text) else [""]
    for left in lefts:
        is_edit = left.endswith((*"-+*/@^%&|.\\",))
        for _ in range(3):  # an index leaves a mark
            left = _ARGUMENTS.sub("'", re.sub(r"\[\[[^\[\]]*+\]\]", "'", left))
        if BLOCK.match(left):
            left = re.split(r"[:,]\s|\s(?:do|then)\s", left, maxsplit=1)[-1]
        for name, part in re.findall(r"(?<![\w.])([^\W\d]\w*+)(\s*+['.(\[]|)", left):
            if not BLOCK.fullmatch(name):
                (edited if is_edit or part else whole).update(words_in(name))
    return whole, edited


def used_by(names: Iterable[str], defined: Mapping[str, str]) -> Iterator[str]:
    """Yield the defined ones among the names, and then all that their definitions use."""
    found, pending = set[str](), sorted(names)
    for name in pending:
        if name in defined and name not in found:
            found.add(name)
            pending += sorted(words_in(defined[name]))
            yield name


def sides(text: str) -> tuple[set[str], str]:
    """Return the names that a statement assigns, and the rest of it."""
    targets = _TARGETS.match(text)
    body = text[targets.end() :].strip() if targets else text
    if postfix := _POSTFIX.search(body):
        body = f"{postfix[1]}[{body[: postfix.start()]}]"
    return words_in(targets[1]) if targets else set(), body


def is_question(text: str, defined: Collection[str], answers: Collection[str]) -> bool:
    """Say whether a statement only asks about what is defined.

    A question assigns nothing that is defined. It makes a range of numbers, or uses the
    ``answers`` to earlier ones, or calls functions that qtri does not have and has no matrix
    outside those calls.
    """
    targets, body = sides(text)
    if not body or not targets.isdisjoint(defined):
        return False
    if targets and _RANGE.fullmatch(body):
        return True
    if literal_end(body, 0) == len(body) or SYSTEM_CALL.fullmatch(body):
        return False
    if len(cuts(re.sub(r"[=!~<>]=", "", body), "=")) > 1:
        return False
    if not words_in(body).isdisjoint(answers):
        return literal_end(body, 0) is None
    rest, end = "", 0
    for call in foreign_calls(body, defined):
        if call.start() >= end and not _SCALAR.fullmatch(call[0]):
            before = body[end : call.start()]
            rest += before[: _receiver(before, len(before))] if call[0][0] == "." else before
            end = group_end(body, call.end())
    rest += body[end:]
    written = re.search(r"(?<!\w)\[", rest) or FUNCTION.search(rest) or CALL.search(rest)
    return bool(end) and not written and words_in(rest).isdisjoint(defined)


def _receiver(text: str, point: int) -> int:
    """Return where the value begins whose method is called at this point."""
    depth = 0
    for place in reversed(range(point)):
        depth += (text[place] in ")]") - (text[place] in "([")
        if depth < 0 or (depth == 0 and not re.match(r"[\w.(\[]", text[place])):
            return place + 1
    return 0


def subjects(
    earlier: Sequence[Piece], closing: Sequence[Piece], defined: Mapping[str, str]
) -> Questions:
    """Return what the closing statements ask about; all these statements are passed over.

    A call such as eig outranks a simulation. An assignment that qtri cannot evaluate is refused
    if it may be a part of the answer: if its name belongs to a model, or such a call asks about
    it. The plain result of a call such as eig is no such part, and what is derived from one
    counts only as a whole argument.
    """
    found: dict[str, Formula] = {}
    simulated: dict[str, Formula] = {}
    handed, rings = set[str](), dict[str, str]()
    answers, unknown = set[str](), dict[str, Piece]()  # a derived name is in both
    restated = set[str]()  # the transfer function of the system, and its coefficients
    for index, piece in enumerate([*earlier, *closing]):
        place, body = f"line {piece.line}", sides(piece.text)[1]
        targets, edited = assigned(piece.text, ())
        asked, used = list(islice(_asked(body, defined), 100)), words_in(body)
        models = list(islice(_simulated(body, defined, unknown), 100))
        for name in sorted(used & unknown.keys()) if asked else ():
            is_argument = re.search(rf"[(\[,]\s*+{name}\s*+[)\],]|\b{name}\.", body)
            # W = inv(M)*K and det(W - x*I) only restate the model.
            is_harmless = name in answers or words_in(unknown[name].text) >= {"M", "K"}
            if is_argument or not is_harmless:
                raise _unevaluated(unknown[name], name, f"{place} uses it")
        for name in sorted(words_in(" ".join(models)) & unknown.keys()) if not found else ():
            raise _unevaluated(unknown[name], name, f"{place} uses it")
        if index >= len(earlier):
            for text, is_polynomial in [*asked, *((model, False) for model in models)]:
                names = words_in(text)
                is_computed = names & (answers | restated) or names & unknown.keys()
                if not is_computed and ("[" in text or any(name in defined for name in names)):
                    subject = Formula(UNNAMED, text, place, is_polynomial=is_polynomial)
                    (simulated if text in models else found).setdefault(text, subject)
            handed.update(re.findall(r"[(\[,]\s*+(\w++)(?=\s*+[)\],])", body))
            handed.update(re.findall(r"\b(\w++)\.(?!T\b)[a-z]", body))
            if asked and (ring := _ring(body, defined)):
                rings[place] = ring
        answers |= targets if asked or used & answers else set()
        is_restated = used - {"tf"} <= restated and body.startswith("tf(")
        if is_restated or re.fullmatch(r"ss2tf\(A, *B, *C, *D\)", body):
            restated |= targets
        elif not _is_result(body, defined):
            unknown |= dict.fromkeys((targets | (edited - answers)) - defined.keys(), piece)
    names = {*defined, *unknown}
    for name, piece in unknown.items():
        if is_part_of_model(name, names):
            raise _unevaluated(piece, name, "by its name it is a part of the model")
    return Questions(list((found or simulated).values()), sorted(handed & defined.keys()), rings)


def _ring(body: str, defined: Mapping[str, str]) -> str | None:
    """Return the ring that a call names; ZZ only where the integers give another answer."""
    is_divisibility = _OVER_INTEGERS.search(body)
    if not (named := _RING.search(body)):
        texts = " ".join(defined[name] for name in islice(used_by(words_in(body), defined), 100))
        return "ZZ" if is_divisibility and re.search(r"\(\s*+ZZ\s*+,", texts) else None
    if modulus := named[1] or named[2]:
        value = re.fullmatch(r" \w++\s*+:?=\s*+([0-9]++)", defined.get(modulus, ""))
        return None if modulus == "0" else f"Zmod({value[1] if value else modulus})"
    ring = re.sub(r"^(?:\w++\.)++", "", named[3])
    return None if ring == "ZZ" and not is_divisibility else ring.replace("ZZ[", "QQ").rstrip("[")


def asked_in(body: str, defined: Mapping[str, str]) -> list[str]:
    """Return the matrices and models that the calls in a statement ask about."""
    asked = [text for text, _ in islice(_asked(body, defined), 100)]
    return [*asked, *islice(_simulated(body, defined, ()), 100)]


def _arguments(body: str, call: re.Match[str]) -> list[str]:
    return split_outside(body[call.end() + 1 : group_end(body, call.end()) - 1], ",")


def _simulated(body: str, defined: Mapping[str, str], unknown: Collection[str]) -> Iterator[str]:
    """Yield the models that calls such as step and bode are given."""
    for call in foreign_calls(body, defined):
        if _SIMULATES.match(call[0].rpartition(".")[2]):
            for index, argument in enumerate(_arguments(body, call)):
                text, names = re.sub(r"^sys\w*+\s*+=\s*+", "", argument), words_in(argument)
                is_model = (index == 0 and _MODEL.search(text)) or any(
                    _MODEL.search(defined[name]) for name in islice(used_by(names, defined), 100)
                )
                is_unknown = index == 0 and not names.isdisjoint(unknown)
                if is_unknown or (is_model and not _KEYWORD.match(text) and text[:1] not in "'\""):
                    yield text


def _is_result(body: str, defined: Collection[str]) -> bool:
    """Say whether the text is one call such as eig(A) or A.jordan_form(), and no more."""
    call = next(foreign_calls(body), None)
    if call is None or call.start() or words_in(body).isdisjoint(defined):
        return False
    return group_end(body, call.end()) == len(body) and bool(_ASKS.search(call[0].split(".")[-1]))


def _asked(body: str, defined: Collection[str]) -> Iterator[tuple[str, bool]]:
    """Yield what each call such as eig asks about: its receiver, or its matrix arguments.

    Those of polyeig and of eig(A, B) make one polynomial, which is marked with True.
    """
    x = next((name for name in ("x", "s", "z") if name not in defined), "lambda")
    for call in foreign_calls(body, defined):
        owner, _, name = call[0].rpartition(".")
        if not _ASKS.search(name):
            continue
        if call[0][0] == "." or (owner and owner.partition(".")[0] in defined):
            point = call.end() - len(name) - 1
            yield _plain(body[_receiver(body, point) : point]), False
            continue
        first, *rest = _arguments(body, call)
        rest = [text for text in rest if not re.match(r"(?![bB]\b)\w++\s*+=|['\"]", text)]
        factors = [t if t.isidentifier() else f"({t})" for t in map(_plain, [first, *rest])]
        is_pair = len(rest) == 1 and ("[" in rest[0] or not words_in(rest[0]).isdisjoint(defined))
        if name == "polyeig" and rest:
            yield polynomial_in(factors, x), True
        elif is_pair and _PENCIL.fullmatch(name) and "type" not in words_in(body):
            yield f"{x}*{factors[1]} - {factors[0]}", True
        else:
            others = [t for t in rest if any(n in defined and n[0].isupper() for n in words_in(t))]
            yield from ((_plain(text), False) for text in (first, *others))


def _plain(argument: str) -> str:
    plain = _CONVERSION.sub(r"\1", re.sub(r"^\w++\s*+=(?!=)\s*+", "", argument))
    return plain[1:-1].strip() if plain[:1] == "(" and is_group(plain) else plain


def _unevaluated(piece: Piece, name: str, reason: str) -> InputError:
    call = next(foreign_calls(sides(piece.text)[1]), None)
    cause = unknown_function(call[0]) if call else "write its value"
    if piece.block:
        cause = f"qtri runs no loop or condition, as on line {piece.block}; write the value"
    return InputError(
        f"line {piece.line}: {excerpt(name)} cannot be computed, and {reason}: {cause}, or remove "
        "this statement and those after it"
    )
