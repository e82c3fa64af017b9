"""From the command line's files, folders and standard input to a stream of inputs.

None in such a stream says that the next input has not arrived yet.
"""

import errno
import json
import os
import sys
from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import chain
from typing import Any, NamedTuple

from ...errors import InputError, cause_of
from ...reading import decode, is_binary, wide_encoding
from .lines import LineReader

STDIN = "<stdin>"
_SIGNATURE_BYTES = 128  # enough to know a binary format by
_LINE_EXTENSIONS = (".jsonl", ".ndjson")
_ARRAY_EXTENSIONS = (".csv", ".tsv", ".mat", ".npz", ".npy", ".mtx", ".mtx.gz")
_FOLDER_EXTENSIONS = (".json", *_LINE_EXTENSIONS, ".toml", ".txt", *_ARRAY_EXTENSIONS)


class Input(NamedTuple):
    """The bytes of a file or of one line, or the reason why they could not be read."""

    name: str
    content: bytes = b""
    error: str | None = None
    line: int | None = None  # of JSON Lines
    settings: Mapping[str, Any] = {}  # keywords of the operation, for this input alone
    suffix: str = ""  # names those settings in the label

    @property
    def label(self) -> str:
        return (self.name if self.line is None else f"{self.name}:{self.line}") + self.suffix

    @property
    def size(self) -> int:
        return len(self.content) + sum(v.size for v in self.settings.values() if type(v) is Input)

    def read(self) -> bytes:
        if self.error is not None:
            raise InputError(self.error)
        return self.content


Inputs = Iterator[Input | None]


class Gathered(NamedTuple):
    inputs: Inputs
    is_batch: bool = False
    length: Callable[[], int] = lambda: 0  # for a progress bar; 0 if unknown
    variants: int = 1  # how many inputs in a row come from one file or line


def expanded(names: Sequence[str]) -> Sequence[str]:
    """Return the files that the names match, on Windows: its shells leave that to the program."""
    if sys.platform != "win32":
        return names
    from glob import glob

    found = ([] if os.path.exists(name) else sorted(glob(name, recursive=True)) for name in names)
    return [path for name, paths in zip(names, found, strict=True) for path in paths or [name]]


def gather(paths: Sequence[str]) -> Gathered:
    """Return the inputs at the paths. All but the first are read only when they are taken."""
    inputs = chain.from_iterable(map(_inputs_at, paths))
    first = next(filter(None, inputs))
    is_batch = len(paths) > 1 or os.path.isdir(paths[0]) or first.line is not None
    return Gathered(chain([first], inputs), is_batch, lambda: _count(paths))


def is_batch_line(value: object) -> bool:
    return isinstance(value, dict) and {"input", "exit"} <= value.keys()


def _count(paths: Sequence[str]) -> int:
    """Return the number of inputs, for a progress bar; 0 if a stream hides it."""
    if not all(os.path.isfile(path) or os.path.isdir(path) for path in paths):
        return 0
    return sum(source is not None for path in paths for source in _inputs_at(path))


def files_in(folder: str) -> Iterator[str]:
    for root, folders, files in os.walk(folder):
        folders[:] = sorted(name for name in folders if not name.startswith("."))
        for name in sorted(files):
            if name.lower().endswith(_FOLDER_EXTENSIONS) and not name.startswith("."):
                yield os.path.join(root, name)


def _inputs_at(path: str) -> Inputs:
    if path != "-" and os.path.isdir(path):
        files = list(files_in(path))
        if not files:
            endings = ", ".join(_FOLDER_EXTENSIONS)
            yield Input(path, error=f"the folder holds no file that ends in {endings}")
        for file in files:
            yield from _inputs_at(file)
        return
    name = STDIN if path == "-" else path
    try:
        with open(0 if path == "-" else path, "rb", buffering=0, closefd=path != "-") as stream:
            yield from _inputs_in(LineReader(stream.fileno()), name)
    except OSError as error:
        cause = "it is closed" if error.errno == errno.EBADF else cause_of(error)
        yield Input(name, error=f"cannot read the file: {cause}")
    except InputError as error:
        yield Input(name, error=str(error))


def _inputs_in(reader: LineReader, name: str) -> Inputs:
    """Yield the whole stream as one input, or each of its lines if it is JSON Lines."""
    start = yield from reader.peek(4)
    if start[:1] not in b"{ \r\n":  # lines of JSON must not wait for more to come
        start = yield from reader.peek(_SIGNATURE_BYTES)
    if is_binary(start):
        yield Input(name, (yield from reader.rest()))
        return
    if wide_encoding(start[:4]):
        whole = yield from reader.rest()
        try:
            reader.put_back(decode(whole).encode())
        except InputError:
            yield Input(name, whole)
            return
    head = [(yield from reader.line())]
    while head[-1] and sum(1 for line in head if line.strip()) < 3 and len(head) < 1000:
        head.append((yield from reader.line()))
    reader.put_back(b"".join(head))
    if not _is_json_lines([line for line in head if line.strip()], name):
        yield Input(name, (yield from reader.rest()))
        return
    number = 0
    while line := (yield from reader.line()):
        number += 1
        if line.strip():
            yield Input(name, line, line=number)


def _is_json_lines(lines: Sequence[bytes], name: str) -> bool:
    """Say from its first lines whether a file is JSON Lines. One of them may be malformed."""
    if not lines or name.lower().endswith(_LINE_EXTENSIONS):
        return bool(lines)
    if len(lines) == 1:
        return b'"exit"' in lines[0] and is_batch_line(_object(lines[0]))
    # A file's own lines may hold whole objects too, but indented or with a comma after them.
    if _object(lines[0]) is not None:
        return True
    whole = [line.startswith(b"{") and _object(line) is not None for line in lines[1:]]
    opens_file = lines[0].rstrip().endswith((b"{", b"[", b",", b":"))
    return all(whole) if opens_file else whole[0]


def _object(line: bytes) -> object:
    if not line.rstrip().endswith(b"}"):
        return None
    try:
        return json.loads(decode(line), parse_int=str)
    except (ValueError, RecursionError, InputError):
        return None
