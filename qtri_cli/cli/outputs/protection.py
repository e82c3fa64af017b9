"""No output takes the place of a file that the run reads."""

import os
import stat
from collections.abc import Sequence
from functools import cached_property

from ...errors import InputError
from ..inputs.gathering import files_in
from ..options.delivery import Delivery

Identity = tuple[int, int]


def identity(file: str | int) -> Identity | None:
    """Return the device and inode of a regular file, or None for any other file."""
    try:
        status = os.stat(file)
    except (OSError, ValueError):
        return None
    return (status.st_dev, status.st_ino) if stat.S_ISREG(status.st_mode) else None


class Guard:
    """Refuses outputs that would replace an input, or a file that an option reads."""

    def __init__(self, paths: Sequence[str], others: Sequence[str]) -> None:
        self.paths, self.others = paths, others

    @cached_property
    def _read(self) -> set[Identity | None]:
        named = [*self.paths, *self.others]
        within = (file for path in named if path != "-" for file in files_in(path))
        return {identity(0 if path == "-" else path) for path in named} | set(map(identity, within))

    def reads(self, file: str | int) -> bool:
        return (found := identity(file)) is not None and found in self._read

    def refuse(self, option: str, target: str) -> None:
        if self.reads(target):
            choice = "folder" if option == "--output-dir" else "file"
            raise InputError(f"{option} would replace the input {target}; choose another {choice}")

    def check(self, delivery: Delivery, *, rewriting: bool) -> None:
        """Refuse an output that is an input, unless ``rewriting`` and it is the only one."""
        output, junit = delivery.output, delivery.junit
        if junit:
            self.refuse("--junit", junit)
        if output and junit and os.path.realpath(output) == os.path.realpath(junit) != os.devnull:
            raise InputError("--output and --junit name the same file; choose another")
        if output:
            alone = rewriting and len(self.paths) == 1 and not os.path.isdir(self.paths[0])
            Guard(() if alone else self.paths, self.others).refuse("--output", output)

    def check_folder(self, folder: str, extension: str) -> None:
        """Refuse a folder for outputs that would meet the inputs, or be taken for them."""
        from pathlib import Path

        real = Path(os.path.realpath(folder))
        for given in (Path(os.path.realpath(path)) for path in self.paths if path != "-"):
            if real == given.parent and given.name.lower().endswith(extension):
                self.refuse("--output-dir", str(given))
            if os.path.isdir(given) and real.is_relative_to(given):
                raise InputError("--output-dir lies in a folder of inputs; choose another folder")
