"""What every public function returns."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from typing import Any

from ..errors import InputError
from ..model import Output, Record, Report, Transforms
from ..writing import BINARY_FORMATS, Style, document, render


class Document(Mapping[str, Any]):
    """A matrix, spectral data, a result, a plan or a report, with the keys of its JSON file.

    Made by the functions of this package, never directly.
    """

    def __init__(self, output: Output, notes: Sequence[str] = ()) -> None:
        self._output = output
        #: What the command would say on standard error.
        self.notes = tuple(notes)

    @cached_property
    def _table(self) -> dict[str, Any]:
        return document(self._output)

    def __getitem__(self, key: str) -> Any:
        return self._table[key]

    def __iter__(self) -> Iterator[str]:
        return iter(self._table)

    def __len__(self) -> int:
        return len(self._table)

    def __bool__(self) -> bool:
        """A report is true only if its checks hold, so that ``assert check(...)`` can fail."""
        return self._output.ok if isinstance(self._output, Report) else True

    def __repr__(self) -> str:
        return self.render("table")

    def render(self, format: str = "json", *, standalone: bool = False) -> str:
        """Return the text that ``--format`` gives."""
        if format in BINARY_FORMATS:
            raise InputError(f"{format} is a binary format; use to_bytes")
        return self.to_bytes(format, standalone=standalone).decode()

    def to_bytes(self, format: str = "json", *, standalone: bool = False) -> bytes:
        """Return a file's content in any format. Warns if doubles round."""
        from warnings import warn

        return render(self._output, Style(format, standalone), warn)

    def to_sympy(self, part: str = "entries") -> Any:
        """Return ``entries``, ``left``, ``source`` or ``right`` as a SymPy matrix."""
        from ..writing.data.symbolic import sympy_matrix

        record = self._output if isinstance(self._output, Record) else Record()
        parts = {
            "entries": record.matrix,
            **(transforms._asdict() if (transforms := record.find(Transforms)) else {}),
        }
        if (matrix := parts.get(part)) is None:
            raise InputError(f"this document holds no matrix '{part}'")
        return sympy_matrix(matrix)

    def _repr_latex_(self) -> str | None:
        from ..writing.pages.notebook import notebook_latex

        return notebook_latex(self._output)
