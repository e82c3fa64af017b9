"""A JUnit report for CI, with one test case for each input."""

import shutil
import tempfile
from typing import BinaryIO
from xml.etree.ElementTree import Element, SubElement, tostring

from ...errors import printable
from ..outcomes import Outcome
from .naming import CaseNames


class JUnit:
    """A JUnit report. Its cases wait in a temporary file, since their counts come first."""

    def __init__(self, command: str) -> None:
        self.suite = f"qtri.{command}"
        self.cases = tempfile.SpooledTemporaryFile(max_size=2**16)  # noqa: SIM115
        self.counts = {"tests": 0, "failures": 0, "errors": 0}
        self.names = CaseNames()  # GitLab shows only the first case of a name

    def add(self, outcome: Outcome) -> None:
        """Add a test case: a failure for exit status 1, and an error for any higher one."""
        name = self.names.name(printable(outcome.label))
        case = Element("testcase", classname=self.suite, name=name)
        self.counts["tests"] += 1
        if outcome.status:
            kind = "failure" if outcome.status == 1 else "error"
            self.counts[kind + "s"] += 1
            lines = list(map(printable, (outcome.error or "").split("\n")))
            fault = SubElement(case, kind, type=f"exit {outcome.status}", message=lines[0])
            fault.text = "\n".join(lines)
        self.cases.write(b"    " + tostring(case) + b"\n")

    def write(self, stream: BinaryIO) -> None:
        counts = " ".join(f'{name}="{number}"' for name, number in self.counts.items())
        stream.write(f'<?xml version="1.0" encoding="UTF-8"?>\n<testsuites {counts}>\n'.encode())
        stream.write(f'  <testsuite name="{self.suite}" {counts}>\n'.encode())
        self.cases.seek(0)
        shutil.copyfileobj(self.cases, stream)
        stream.write(b"  </testsuite>\n</testsuites>\n")
        self.cases.close()
