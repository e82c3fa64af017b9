"""Which statements of a pasted session make its matrix, and which are passed over.

Once the text has asked about a matrix, all that follows is passed over, unless it changes a name
that the answer uses, defines a part of the model, or makes another matrix that is asked about.
"""

import re
from collections import ChainMap
from collections.abc import Collection, Iterable
from typing import NamedTuple

from ...errors import InputError, excerpt
from ..document.conventions import SYSTEM_CALL, is_part_of_model
from ..document.keys import HEADER_KEYS
from ..document.tables import UNNAMED, Questions
from ..document.values import normal_key
from ..language.calls import FUNCTION
from ..language.literals import CALL
from ..language.rings import names_in
from ..language.tokens import words_in
from .questions import BLOCK, Piece, asked_in, assigned, is_question, sides, subjects, used_by

# A value that may share its entries with the array that it comes from.
_VIEW = re.compile(
    r"^\w++$|\w\[|\.(?:T|real|flat)\b|(?i:view|reshape|ravel|transpose|as\w*(?:array|matrix))"
    r"|^for\b.* in (?!range)"
)
_STRUCT = re.compile(r"\b(?:struct|d?ss|StateSpace|SimpleNamespace)\b")


class Session(NamedTuple):
    kept: list[Piece]
    spare: list[Piece]  # later definitions, which only --as may use
    changed: dict[str, str]  # the names whose last value is not known, each with its refusal
    questions: Questions
    notes: list[str]


class Sorter:
    """Takes the statements one by one. Those ``pending`` follow the last one that surely counts."""

    def __init__(self) -> None:
        self.kept: list[Piece] = []
        self.dropped: list[Piece] = []
        self.pending: list[tuple[Piece, str | None]] = []  # with the name of a spare definition
        self.defined: dict[str, str] = {}  # the texts that a name was given
        self.spare: dict[str, str] = {}
        self.known: set[str] = set()  # the names of both
        self.answers: set[str] = set()  # what the statements that are passed over assign
        self.lost: set[str] = set()  # the answers that no kept statement defines
        self.changed: dict[str, Piece] = {}
        self.shared: dict[str, set[str]] = {}  # the names that may hold one array with this one
        self.asked: set[str] = set()  # the names in what the pending questions ask about
        self.nameless = False  # a pending statement is no assignment to one name
        self.block: Piece | None = None  # qtri runs none, so it knows no value from there on
        self.stale: Piece | None = None  # it redefines what an earlier question asked about

    def take(self, piece: Piece, name: str, *, is_ring: bool) -> None:
        """Take the next statement, which has this ``name`` if it is a plain assignment."""
        text, known = piece.text, self.known
        if self.nameless and (piece.printed or text in known):
            return
        if not self.defined or piece.printed or (is_ring and not self.asked):
            self._keep(piece, None if is_ring else name)
            return
        self.block = self.block or (piece if not name and BLOCK.match(text) else None)
        body, (targets, edited) = sides(text)[1], assigned(text, known)
        if (
            name
            and name not in known
            and name not in self.answers
            and re.match(r"[^=]*[.(\[{\\]", text)
        ):
            # P(x) is a new name, and so is sys.A, unless sys is an array.
            is_struct = _STRUCT.search(self.defined.get(name.partition(".")[0], ""))
            targets, edited = {name}, set() if is_struct else edited & known
        self._share(targets, body)
        is_plain = not edited and targets <= {name} and not self.block
        if is_plain and not is_ring and not self._is_idle(text, name, known):
            self._take_definition(piece, name, body)
            return
        is_new = (targets | edited) - known - self.answers and not BLOCK.match(text)
        if is_new and not self.asked and not is_question(text, known, self.answers):
            raise InputError(
                f"line {piece.line}: cannot read '{excerpt(piece.typed)}'; only a whole matrix can "
                "be assigned, to one name, and outside any loop or condition"
            )
        self._pass_over(piece, targets, edited, is_nameless=not (name and is_plain))

    def _take_definition(self, piece: Piece, name: str, body: str) -> None:
        words = words_in(body) if self.changed or self.asked else set()
        self._refuse_changed(words)
        is_polynomial = bool(self.asked) and not self.nameless and _has_variable(body, self.known)
        self.known.add(name)
        if not self.asked:
            self._keep(piece, name)
        elif name in self.defined and name in used_by(self.asked, self.defined):
            self.stale = piece if self.nameless else None
            self._keep(piece, name)
        elif _is_part(name, self.known) or SYSTEM_CALL.fullmatch(body):
            questions = [(own, None) for own, spare in self.pending if not spare]
            state = self.asked, self.nameless
            self.pending = [(own, spare) for own, spare in self.pending if spare]
            self._keep(piece, name, self.answers)
            self.pending, (self.asked, self.nameless) = list(questions), state
        elif is_polynomial or not name:
            self._keep(piece, name)
        else:
            self.pending.append((piece, name))
            self.spare[name] = f"{self.spare.get(name, '')} {piece.text}"
            self.answers.discard(name)

    def _is_idle(self, text: str, name: str, known: set[str]) -> bool:
        """Say whether a statement that changes nothing gives no matrix that qtri could read."""
        if is_question(text, known, self.answers):
            return True
        if name or not self.pending:
            return False
        is_command = words_in(text).isdisjoint(known) and not re.search(r"[\[{<]", text)
        return is_command or bool(self.asked and self.nameless)

    def _share(self, targets: set[str], body: str) -> None:
        if targets and len(body) < 1000 and _VIEW.search(body) and not asked_in(body, self.defined):
            names = targets | {n for n in words_in(body) if n in self.known or n in self.shared}
            for name in names:
                self.shared.setdefault(name, set()).update(names)

    def _pass_over(
        self, piece: Piece, targets: set[str], edited: set[str], *, is_nameless: bool
    ) -> None:
        asked = words_in(
            " ".join(asked_in(sides(piece.text)[1], ChainMap(self.spare, self.defined)))
        )
        if asked & self.spare.keys():
            self._settle()
        if asked:
            self.asked |= asked
            self.stale = None
        reached = set(edited)
        for name in (queue := list(edited)):
            queue += self.shared.get(name, set()) - reached
            reached.update(self.shared.get(name, ()))
        for name in (targets | reached) & self.known:
            self.changed.setdefault(name, piece)
        self.answers |= targets | edited
        self.nameless |= is_nameless and not piece.text.isidentifier()
        self.pending.append((piece._replace(block=self.block.line if self.block else 0), None))

    def _keep(self, piece: Piece, name: str | None, unknown: Collection[str] = ()) -> None:
        self._settle(unknown)
        self._define(piece, name, unknown)

    def _define(self, piece: Piece, name: str | None, unknown: Collection[str] = ()) -> None:
        lost = self.lost.union(unknown)
        if lost and not piece.printed and (used := lost & words_in(sides(piece.text)[1])):
            raise InputError(
                f"line {piece.line}: '{excerpt(piece.typed)}' uses {excerpt(min(used))}, which "
                "qtri cannot compute; write its value, or remove this statement"
            )
        self.kept.append(piece)
        if name is not None:
            self.defined[name] = f"{self.defined.get(name, '')} {piece.text}"
            self.known.add(name)
            self.answers.discard(name)
            self.lost.discard(name)

    def _settle(self, unknown: Collection[str] = ()) -> None:
        """Keep the pending assignments, which a later statement may use, and drop the rest."""
        for piece, spare in self.pending:
            targets, edited = assigned(piece.text, self.defined)
            is_plain = len(targets) == 1 and re.match(r"\w++\s*+:?=", piece.text) and not edited
            is_known = not piece.block and words_in(sides(piece.text)[1]).isdisjoint(self.lost)
            if spare or (is_plain and is_known):
                self._define(piece, spare or min(targets), unknown)
            elif piece.text.isidentifier() and not self.nameless:  # its value may be printed next
                self.kept.append(piece)
            else:
                self.dropped.append(piece)
                self.lost |= (targets | edited) - self.defined.keys()
        self.pending, self.spare, self.asked, self.nameless = [], {}, set(), False

    def _refuse_changed(self, names: Iterable[str]) -> None:
        if faults := [self.changed[name] for name in self.changed.keys() & set(names)]:
            raise InputError(_change(min(faults)))

    def session(self) -> Session:
        """Return the sorted statements, or refuse one that bears on the answer."""
        closing = [piece for piece, spare in self.pending if not spare]
        parts = {name for name in self.defined if name == "A" or _is_part(name, self.defined)}
        self._refuse_changed(used_by(self.asked | parts, self.defined))
        if self.stale:
            raise InputError(
                f"line {self.stale.line}: '{excerpt(self.stale.typed)}' changes a matrix that the "
                "text has asked about; remove it, or the question before it"
            )
        try:
            questions = subjects(self.dropped, closing, self.defined)
        except InputError as error:  # --as may yet tell the matrix
            questions = Questions(refusal=str(error))
        self._refuse_changed(() if questions.asked else self.defined)
        notes = []
        if self.dropped:
            notes.append(f"passed over, from line {self.dropped[0].line}: {_listed(self.dropped)}")
        if passed := [piece for piece, _ in self.pending]:
            note = f"what follows the last matrix is passed over, from line {passed[0].line}: "
            names = self.defined.keys() - {UNNAMED}
            caveat = "; nothing that is computed there is used"
            if len(names) == 1:
                caveat = (
                    f"; the answer is for {excerpt(min(names))}, and for nothing computed there"
                )
            notes.append(note + _listed(passed) + ("" if questions.asked else caveat))
        spare = [
            piece
            for piece, name in self.pending
            if name and words_in(sides(piece.text)[1]).isdisjoint(self.answers)
        ]
        changed = {name: _change(piece) for name, piece in self.changed.items()}
        for name in sorted(self.answers - self.known):
            if name[0].isupper():  # a small one may well be the variable of --as
                changed[name] = f"{excerpt(name)} cannot be computed; write its value in the text"
        return Session(self.kept, spare, changed, questions, notes)


def _is_part(name: str, names: Collection[str]) -> bool:
    is_key = normal_key(name) in (*HEADER_KEYS, "discrete", "sampling_time")
    return is_key or is_part_of_model(name, names)


def _has_variable(text: str, known: set[str]) -> bool:
    bare = re.sub(r"dtype\s*+=[\w. ]++|\.T\b", "", FUNCTION.sub("", CALL.sub("", text)))
    return bool(names_in([bare]) - known - {"I", "pi"})


def _listed(pieces: list[Piece]) -> str:
    return excerpt(", ".join(f"'{excerpt(piece.typed)}'" for piece in pieces), 160)


def _change(piece: Piece) -> str:
    return (
        f"line {piece.line}: '{excerpt(piece.typed)}' may change a matrix, and qtri cannot follow "
        "it; leave it out, or paste the matrix that it gives"
    )
