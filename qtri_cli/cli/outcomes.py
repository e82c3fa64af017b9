"""What the work on one input gives: a status, with an output or an error."""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

from ..errors import InputError, QtriError

if TYPE_CHECKING:  # --version must not load the engine
    from ..model.eigenvalues import Condition

FAULT = QtriError.exit_status
OUT_OF_MEMORY = "the work is past the limit of the memory"


class Outcome(NamedTuple):
    label: str
    status: int
    output: bytes | None = None  # the file to write
    keys: bytes | None = None  # the output as one line of JSON, for a batch
    error: str | None = None  # with an output: the claims that failed
    notes: tuple[str, ...] = ()
    inherited: bool = False  # the input was a batch's line that held this error
    true_data: tuple[str, bytes] | None = None  # in a suite: a format, and the data in it
    digest: bytes | None = None  # in a suite: of the entries
    conditions: tuple[Condition, ...] = ()  # in a suite: of this matrix

    @property
    def reason(self) -> str:
        """The message for an input whose status is not 0."""
        answered = self.output is not None or self.keys is not None
        return f"{self.label}: {'the check failed: ' if answered else ''}{self.error}"


def failure(error: Exception) -> tuple[int, str]:
    """Return the exit status and the message for any exception."""
    if isinstance(error, QtriError):
        return error.exit_status, str(error)
    if isinstance(error, MemoryError):
        return InputError.exit_status, OUT_OF_MEMORY
    return FAULT, f"a fault in qtri; please report it with this input: {error!r}"
