"""Test suites for eigensolvers: many matrices from one input, and many answers to grade."""

import os
import re
from collections.abc import Iterator

from .inputs import Inputs, files_in, gather
from .jobs import Input, Outcome


def with_seeds(inputs: Inputs, first: int, count: int) -> Inputs:
    """Repeat each input, once for each of the consecutive seeds."""
    for source in inputs:
        if source is None:
            yield None
        else:
            yield from (source._replace(seed=seed) for seed in range(first, first + count))


class Twins:
    """Notices when two seeds give one input the same matrix, as small sizes and fields force."""

    def __init__(self, count: int) -> None:
        self.count, self.seen, self.found = count, 0, 0
        self.labels: dict[bytes, str] = {}

    def noted(self, outcome: Outcome) -> Outcome:
        if self.seen % self.count == 0:
            self.labels.clear()
        self.seen += 1
        if outcome.digest is None:
            return outcome
        if (twin := self.labels.get(outcome.digest)) is None:
            self.labels[outcome.digest] = outcome.label
            return outcome
        self.found += 1
        return outcome._replace(notes=(*outcome.notes, f"the same matrix as for {twin}"))


def with_answers(inputs: Inputs, folder: str, *, by_name: bool) -> Inputs:
    """Pair each input with the files of a solver's eigenvalues: all, or those named after it.

    ``m.toml`` goes with ``m.csv``, and ``m_true_data.mat`` with each ``m_seed7.csv``.
    An input or a file that is left without a partner is an error.
    """
    unused = dict.fromkeys(files_in(folder))
    named: dict[str, list[str]] = {}
    for file in unused:
        for stem in _stems(file) if by_name else [""]:
            named.setdefault(stem, []).append(file)
    for source in inputs:
        if source is None or source.error is not None:
            yield source
            continue
        stem = _stem(source.name) + (f"@{source.line}" if source.line else "") if by_name else ""
        if stem not in named:
            wanted = f" named {stem}" if by_name else ""
            yield source._replace(error=f"--eigenvalues {folder} holds no file{wanted}")
        for file in named.get(stem, ()):
            unused.pop(file, None)
            answer = next(filter(None, gather([file])[0]))
            yield source._replace(answer=answer, paired=True)
    if by_name:
        yield from (Input(file, error="no input goes with these eigenvalues") for file in unused)


def _stem(path: str) -> str:
    return os.path.splitext(os.path.basename(path))[0]


def _stems(path: str) -> Iterator[str]:
    yield (stem := _stem(path))
    if match := re.fullmatch(r"(.*)_seed-?[0-9]+([~@][0-9@]+)?", stem):
        yield f"{match[1]}_true_data{match[2] or ''}"
