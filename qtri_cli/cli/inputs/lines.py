"""Reading a file or a pipe by lines, without being held up by a slow producer."""

import os
import stat
import sys
import time
from collections.abc import Generator
from typing import TypeAlias

from ...errors import InputError
from ...model.limits import MAX_FILE_BYTES

PATIENCE = 0.01  # seconds

# Yields None each time that the producer has been silent for a while, and returns the bytes.
Awaited: TypeAlias = Generator[None, None, bytes]


class LineReader:
    def __init__(self, descriptor: int) -> None:
        self.descriptor, self.buffer, self.ended = descriptor, bytearray(), False
        self.regular = stat.S_ISREG(os.fstat(descriptor).st_mode)

    def line(self) -> Awaited:
        """Return the next line with its line end, or no bytes once the stream has ended."""
        searched = 0
        while not (end := self.buffer.find(b"\n", searched) + 1) and not self.ended:
            searched = len(self.buffer)
            yield from self._fill("a line")
        line = bytes(self.buffer[: end or None])
        del self.buffer[: len(line)]
        return line

    def peek(self, length: int) -> Awaited:
        while len(self.buffer) < length and not self.ended:
            yield from self._fill("the input")
        return bytes(self.buffer[:length])

    def rest(self) -> Awaited:
        while not self.ended:
            yield from self._fill("the input")
        whole, self.buffer = bytes(self.buffer), bytearray()
        return whole

    def put_back(self, content: bytes) -> None:
        self.buffer[:0] = content

    def _fill(self, what: str) -> Generator[None, None, None]:
        if len(self.buffer) > MAX_FILE_BYTES:
            raise InputError(f"{what} is past the limit of {MAX_FILE_BYTES >> 20} MB")
        while not self.regular and not _has_news(self.descriptor):
            yield None
        chunk = os.read(self.descriptor, 2**16)
        self.buffer += chunk
        self.ended = not chunk


def _has_news(descriptor: int) -> bool:
    """Wait a little, and say whether a read would return at once."""
    if sys.platform == "win32":  # where select takes only sockets
        import _winapi
        import msvcrt

        try:
            if _winapi.PeekNamedPipe(msvcrt.get_osfhandle(descriptor))[0]:
                return True
        except OSError:  # no pipe, or its end
            return True
        time.sleep(PATIENCE)
        return False
    import select

    return bool(select.select([descriptor], [], [], PATIENCE)[0])
