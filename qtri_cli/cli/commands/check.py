"""``qtri check``, with the other file or the solver's eigenvalues that it compares."""

import os
import re
from collections.abc import Callable, Iterator
from functools import lru_cache
from typing import Any

import click

from ...errors import InputError, printable
from ...model import Output, Record
from ...model.systems import System
from ...operations.checking import check
from ...reading import Overrides, parse_content, read_subject
from ..inputs.gathering import Gathered, Input, Inputs, files_in, gather
from ..options import FILE, MAX_BLOCK, POSITIVE, option
from .command import Command


class CheckCommand(Command):
    details = (
        "Recomputes each claim of a result. Data must be realizable, and a bare matrix regular. "
        "Exits with 1 if a check fails."
    )
    example = "echo '[x, 1; 1, x]' | qtri triangularize | qtri check --max-block 1"
    options = (
        option(
            "--against OTHER",
            "Also demand the same field, size, grade and spectral data as OTHER; "
            "of a system, the same transfer matrix.",
            type=FILE,
        ),
        option(
            "--eigenvalues FILE",
            "Grade a solver's eigenvalues (CSV, .npy, .npz or .mat) against the true ones.",
            type=click.Path(allow_dash=True, readable=False),
        ),
        option(
            "--tolerance T",
            "The relative error allowed: T^(1/k) in a Jordan chain of length k. "
            "For --eigenvalues it is 1e-8 by default; --against is exact without it.",
            type=click.FloatRange(min=0, min_open=True),
        ),
        option(
            "--backward-error E",
            "In place of --tolerance: each value must be an eigenvalue of a matrix within a "
            "relative E of the input, and the values must pair with the true ones.",
            type=click.FloatRange(min=0, min_open=True),
        ),
        option("--lowest K", "Grade only the K eigenvalues of least modulus.", type=POSITIVE),
        MAX_BLOCK,
        option("-q --quiet", "Print no report; the exit status tells."),
    )
    operation = staticmethod(check)
    read = staticmethod(read_subject)
    may_replace_input = False

    def __init__(self, against: str | None, eigenvalues: str | None, **settings: Any) -> None:
        super().__init__(**settings)
        self.against, self.answers, self.needs_input = against, eigenvalues, against is not None
        self.other_files = [*filter(None, (against, eigenvalues))]
        if eigenvalues is not None:
            self.batch_advice = "To grade one answer, name one input and one file of eigenvalues"

    def gather(self, read: Callable[[], Gathered]) -> Gathered:
        self.other = None if self.against is None else _single_input("--against", self.against)
        given = read()
        if self.answers is None:
            return given
        if os.path.isdir(self.answers):
            paired = self._with_answers(given, self.answers)
            if not given.is_batch:
                self.batch_advice = (
                    "A folder of answers makes a batch; to grade one, name its file: "
                    f"--eigenvalues {printable(os.path.join(self.answers, 'FILE'))}"
                )
            return Gathered(paired, True)
        own = {"eigenvalues": _single_input("--eigenvalues", self.answers)}
        return given._replace(inputs=(s and s._replace(settings=own) for s in given.inputs))

    def operate(
        self, record: Record | System, source: Input, how: Overrides, notes: list[str]
    ) -> Output:
        settings = {key: _eigenvalues(answer) for key, answer in source.settings.items()}
        if self.other is not None:
            name = printable(self.other.name)
            settings["against"], its_notes = _other(name, self.other.content, how)
            notes += [f"--against {name}: {note}" for note in its_notes if note not in notes]
        return super().operate(record, source._replace(settings=settings), how, notes)

    def _with_answers(self, given: Gathered, folder: str) -> Inputs:
        """Pair each input with the files of a solver's eigenvalues: all, or those named after it.

        ``m.toml`` goes with ``m.csv``, and ``m_true_data.mat`` with each ``m_seed7.csv``.
        An input or a file that is left without a partner is an error.

        A backward error belongs to one matrix. So a lone input then takes only the files of its
        own name, if there are any, and true data leaves out those that their matrices have taken.
        """
        by_name, backward = given.is_batch, self.settings["backward_error"] is not None
        unused = dict.fromkeys(files_in(folder))
        named: dict[str, list[str]] = {}
        for file in unused:
            for stem in _stems(file) if by_name else [""]:
                named.setdefault(stem, []).append(file)
        for source in given.inputs:
            if source is None or source.error is not None:
                yield source
                continue
            own = _stem(source.name) + (f"@{source.line}" if source.line else "")
            files = named.get(own if by_name else "", [])
            if not files:
                wanted = f" named {own}" if by_name else ""
                yield source._replace(error=f"--eigenvalues {folder} holds no file{wanted}")
            elif backward:
                files = [f for f in files if _stem(f) == own] or [f for f in files if f in unused]
                if not files:
                    self.remarks = [
                        "true data is passed over: --backward-error grades the matrices themselves"
                    ]
            for file in files:
                unused.pop(file, None)
                answer = next(filter(None, gather([file]).inputs))
                suffix = f" with {answer.name}"
                yield source._replace(settings={"eigenvalues": answer}, suffix=suffix)
        if by_name:
            for file in unused:
                yield Input(file, error="no input goes with these eigenvalues")


def _single_input(option: str, path: str) -> Input:
    given = gather([path])
    source = next(filter(None, given.inputs))
    if given.is_batch or source.error:
        cause = source.error or "expected one file, found a batch"
        raise InputError(f"{option} {source.name}: {cause}")
    return source


@lru_cache(maxsize=1)
def _other(name: str, content: bytes, how: Overrides) -> tuple[Record | System, list[str]]:
    notes: list[str] = []
    try:
        return read_subject(parse_content(content), how, notes.append), notes
    except InputError as error:
        raise InputError(f"--against {name}: {error}") from None


@lru_cache(maxsize=1)
def _parsed_eigenvalues(content: bytes) -> object:
    from ...reading.formats.eigenvalues import read_eigenvalues

    return read_eigenvalues(content)


def _eigenvalues(source: Input) -> object:
    try:
        return _parsed_eigenvalues(source.read())
    except InputError as error:
        raise InputError(f"--eigenvalues {printable(source.name)}: {error}") from None


def _stem(path: str) -> str:
    return os.path.splitext(os.path.basename(path))[0]


def _stems(path: str) -> Iterator[str]:
    yield (stem := _stem(path))
    if match := re.fullmatch(r"(.*)_seed-?[0-9]+([~@][0-9@]+)?", stem):
        yield f"{match[1]}_true_data{match[2] or ''}"
