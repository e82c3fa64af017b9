"""Names for the files and the test cases of a batch: after the input, and never twice the same."""

import os
import re
import sys

from ...writing.scripts.filenames import runnable_stem

_LABEL = re.compile(r"(.*?)(?::([0-9]{1,18}))?(?: seed (-?[0-9]+))?", re.DOTALL)


def _parts(label: str) -> tuple[str, int | None, str | None]:
    """Return the parts of ``name``, ``name:line`` or either with ``seed N`` after it."""
    match = _LABEL.fullmatch(label)
    assert match is not None
    return match[1], None if match[2] is None else int(match[2]), match[3]


class Repeats:
    """Counts how often each file has been read. Rising line numbers count as one reading."""

    def __init__(self) -> None:
        self.seen: dict[str, tuple[int, int]] = {}

    def round(self, name: str, line: int | None) -> int:
        rounds, last_line = self.seen.get(name, (0, sys.maxsize))
        rounds += line is None or line <= last_line
        self.seen[name] = rounds, sys.maxsize if line is None else line
        return rounds


class CaseNames(Repeats):
    def name(self, text: str) -> str:
        name, line, seed = _parts(text)
        number = self.round(f"{name} {seed}", line)
        numbered = number > 1 or re.search(r" \([0-9]+\)\Z", text)
        return f"{text} ({number})" if numbered else text


class FileNames(Repeats):
    def __init__(self, format: str) -> None:
        super().__init__()
        self.format = format

    def stem(self, text: str, content: bytes, *, true_data: bool = False) -> str:
        """Return a file name without extension. Inputs lose ~ and @, so no two get the same."""
        name, line, seed = _parts(text)
        stem = os.path.splitext(os.path.basename(name))[0]
        stem = re.sub(r"[^\w.+-]+", "_", stem).strip("._")[:50] or "input"
        role = "_true_data" if true_data else f"_seed{seed}" if seed else ""
        if self.format == "matlab":  # only an identifier of at most 63 characters can run
            stem, marks = stem[: 30 if role or line else 50], ("__", "__line")
        else:
            marks = ("~", "@")
        stem += role
        if self.format == "matlab" or line is None:
            stem = runnable_stem(stem, self.format, content)
        number = self.round(stem.casefold(), line)  # some file systems ignore case
        stem += f"{marks[0]}{number}" if number > 1 else ""
        return stem + ("" if line is None else f"{marks[1]}{line}")
