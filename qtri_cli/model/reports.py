"""The outcome of checking claims."""

from typing import NamedTuple


class Check(NamedTuple):
    name: str
    ok: bool
    detail: str


class Report(NamedTuple):
    checks: tuple[Check, ...]
    stored: bool = False  # read from a file, and so not to be trusted

    @property
    def ok(self) -> bool:
        return all(check.ok for check in self.checks)

    def failures(self) -> str:
        return "; ".join(f"{check.name}: {check.detail}" for check in self.checks if not check.ok)
