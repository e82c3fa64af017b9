"""``qtri scramble``, and the suites of test matrices that it makes from consecutive seeds."""

import json
from collections import deque
from collections.abc import Callable
from dataclasses import replace
from typing import Any

from ...errors import InputError, counted
from ...fields import Point, lies_in_complex_numbers
from ...model import Output, Record
from ...model.eigenvalues import Condition
from ...operations.conditions import has_quick_conditions
from ...operations.scrambling import scramble, with_own_conditions
from ...reading import Overrides
from ...writing import Style, render
from ..inputs.gathering import Gathered, Input, Inputs
from ..options import CONDITIONS, DIGITS, POSITIVE, SINGULAR, STRUCTURE, option
from ..outcomes import Outcome
from .command import Command

_WITH_CONDITIONS = ("json", "toml", "mat", "npz")  # formats whose suites carry them unasked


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
        CONDITIONS,
        SINGULAR,
        DIGITS,
    )
    operation = staticmethod(scramble)

    def __init__(self, count: int | None, **settings: Any) -> None:
        super().__init__(**settings)
        self.count, self.may_replace_input = count, count is None
        self.reviewed = self.twins = 0
        self.labels: dict[bytes, str] = {}  # of the present suite's matrices, by digest
        self.sources = deque[Input]()  # of the suites that are not yet reviewed to their end
        self.largest: dict[Point, float] = {}  # the conditions over the present suite
        self.good_seed = 0  # one of that suite's that gave a matrix

    def gather(self, read: Callable[[], Gathered]) -> Gathered:
        given, count, first = read(), self.count, self.settings["seed"]
        if count is None:
            return given
        inputs = _with_seeds(given.inputs, range(first, first + count), self.sources.append)
        return Gathered(inputs, True, lambda: given.length() * count, count)

    def operate(self, record: Record, source: Input, how: Overrides, notes: list[str]) -> Output:
        """Scramble one seed. A suite's closing input gets the suite's largest conditions."""
        settings = dict(source.settings)
        largest = settings.pop("largest", None)
        output = super().operate(record, source._replace(settings=settings), how, notes)
        assert isinstance(output, Record)
        return replace(output, conditions=largest, of_suite=True) if largest else output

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
        outcome = outcome._replace(digest=digest)
        if style is None:
            return outcome
        assert output.data is not None
        if (
            not output.conditions
            and format in _WITH_CONDITIONS
            and has_quick_conditions(output.data)
        ):
            output = with_own_conditions(output, lambda _: None)
            outcome = outcome._replace(output=render(output, style, lambda _: None))
        conditions = output.conditions if format in _WITH_CONDITIONS else ()
        return outcome._replace(true_data=_true_data(output, style, note), conditions=conditions)

    def review(self, outcome: Outcome) -> Outcome:
        """Note when two seeds give one input the same matrix, as small sizes and fields force."""
        if (place := self.reviewed % (self.count or 1)) == 0:
            self.labels.clear()
            self.largest.clear()
            if self.reviewed and self.count:
                self.sources.popleft()
        self.reviewed += 1
        for point, estimate in outcome.conditions:
            self.largest[point] = max(estimate, self.largest.get(point, 0))
            self.good_seed = self.settings["seed"] + place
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

    def closing_input(self) -> Input | None:
        """After a suite's last seed, ask for its true data with the largest conditions.

        Exact data cannot pass between processes, so one seed is made again to write it.
        """
        if not self.largest or self.reviewed % (self.count or 1):
            return None
        # Two seeds may round an eigenvalue differently; then the later, larger estimate is written.
        largest = tuple(Condition(*c) for c in sorted(self.largest.items(), key=lambda c: c[1]))
        settings = {"seed": self.good_seed, "conditions": False, "largest": largest}
        return self.sources[0]._replace(settings=settings)


def _with_seeds(inputs: Inputs, seeds: range, remember: Callable[[Input], None]) -> Inputs:
    for source in inputs:
        if source is None:
            yield None
        else:
            remember(source)
            yield from (source._replace(settings={"seed": n}, suffix=f" seed {n}") for n in seeds)


def _true_data(matrix: Record, style: Style, note: Callable[[str], None]) -> tuple[str, bytes]:
    data = Record(data=matrix.data, heading=matrix.heading)
    if matrix.of_suite:
        data = replace(data, conditions=matrix.conditions, of_suite=True)
    try:
        return style.format, render(data, style._replace(only=()), lambda _: None)
    except InputError:  # arrays hold only eigenvalues that are complex numbers
        note(f"the true data is in JSON, since the format {style.format} cannot hold it")
        return "json", render(data, Style("json"), note)
