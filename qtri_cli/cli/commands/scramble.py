"""``qtri scramble``, and the suites of test matrices that it makes from consecutive seeds."""

import json
from collections.abc import Callable
from typing import Any

from ...errors import InputError, counted
from ...fields import lies_in_complex_numbers
from ...model import Output, Record
from ...operations.scrambling import scramble
from ...writing import Style, render
from ..inputs.gathering import Gathered, Inputs
from ..options import DIGITS, POSITIVE, SINGULAR, STRUCTURE, option
from ..outcomes import Outcome
from .command import Command


class ScrambleCommand(Command):
    details = "Reads spectral data or a matrix. The output carries its spectral data."
    example = (
        """echo '{"size": 3, "elementary_divisors": ["x^4", "x^2"]}' | qtri scramble --seed 7"""
    )
    options = (
        option("--seed N", "The same seed gives the same matrix.", type=int, default=0),
        option("--count N", "Make N matrices, from consecutive seeds.", type=POSITIVE),
        option("--coupled", "Leave no block structure that constants could reveal."),
        STRUCTURE,
        SINGULAR,
        DIGITS,
    )
    operation = staticmethod(scramble)

    def __init__(self, count: int | None, **settings: Any) -> None:
        super().__init__(**settings)
        self.count, self.may_replace_input = count, count is None
        self.reviewed = self.twins = 0
        self.labels: dict[bytes, str] = {}  # of the present suite's matrices, by digest

    def gather(self, read: Callable[[], Gathered]) -> Gathered:
        given, count, first = read(), self.count, self.settings["seed"]
        if count is None:
            return given
        inputs = _with_seeds(given.inputs, range(first, first + count))
        return Gathered(inputs, True, lambda: given.length() * count, count)

    def finish(
        self, outcome: Outcome, output: Output, style: Style | None, notes: list[str]
    ) -> Outcome:
        assert isinstance(output, Record)
        format, note = style and style.format, notes.append
        if format == "csv":
            note("csv holds the spectral data alone; for the matrix choose json, mat or npz")
        if self.count is None or outcome.keys is None:
            if format in ("mat", "npz") and not lies_in_complex_numbers(output.ring.field):
                note(
                    f"over this field {format} holds the matrix alone; qtri analyze gives its data"
                )
            return outcome
        from hashlib import sha256

        digest = sha256(repr(json.loads(outcome.keys, parse_int=str)["entries"]).encode()).digest()
        return outcome._replace(digest=digest, true_data=style and _true_data(output, style, note))

    def review(self, outcome: Outcome) -> Outcome:
        """Note when two seeds give one input the same matrix, as small sizes and fields force."""
        if self.reviewed % (self.count or 1) == 0:
            self.labels.clear()
        self.reviewed += 1
        if outcome.digest is None:
            return outcome
        if (twin := self.labels.setdefault(outcome.digest, outcome.label)) == outcome.label:
            return outcome
        self.twins += 1
        self.remarks = [
            f"the matrices are not all different: {counted(self.twins, 'seed')} repeated "
            "an earlier one's; a larger size or field leaves more choice"
        ]
        return outcome._replace(notes=(*outcome.notes, f"the same matrix as for {twin}"))


def _with_seeds(inputs: Inputs, seeds: range) -> Inputs:
    for source in inputs:
        if source is None:
            yield None
        else:
            yield from (source._replace(settings={"seed": n}, suffix=f" seed {n}") for n in seeds)


def _true_data(matrix: Record, style: Style, note: Callable[[str], None]) -> tuple[str, bytes]:
    data = Record(data=matrix.data, heading=matrix.heading)
    try:
        return style.format, render(data, style._replace(only=()), lambda _: None)
    except InputError:  # arrays hold only eigenvalues that are complex numbers
        note(f"the true data is in JSON, since the format {style.format} cannot hold it")
        return "json", render(data, Style("json"), note)
