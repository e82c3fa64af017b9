"""What a page for people shows, whether it is drawn in a terminal or set in LaTeX."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from itertools import accumulate
from typing import NamedTuple, TypeAlias

from ...model import (
    Blocks,
    Explanation,
    Layout,
    Output,
    Pile,
    Plan,
    PolyMatrix,
    Record,
    Report,
    SpectralData,
    Stack,
    Transforms,
    height,
    vector_text,
)

COLOURS = ("cyan", "magenta", "green", "yellow", "blue", "red")  # known to rich and to TikZ


class Heading(NamedTuple):
    text: str


class Paragraph(NamedTuple):
    text: str


class Figure(NamedTuple):
    letter: str
    matrix: PolyMatrix
    blocks: Sequence[int] | None = None

    @property
    def borders(self) -> set[int]:
        """The rows and columns that begin a diagonal block, but for the first."""
        return set(accumulate((self.blocks or ())[:-1]))

    @property
    def rules(self) -> set[int]:
        """The borders to draw: none in a triangular matrix."""
        return self.borders if max(self.blocks or [1]) > 1 else set()

    def pattern(self, limit: int) -> tuple[int, list[list[int]]]:
        """Return s, and for each s x s cell: 0 if zero, 2 if on a diagonal block, else 1."""
        matrix, borders = self.matrix, self.borders
        scale = -(-max(matrix.shape) // limit)
        owner = list(accumulate(int(i in borders) for i in range(max(matrix.shape))))
        cells = [[0] * -(-matrix.columns // scale) for _ in range(0, len(matrix.rows), scale)]
        for i, row in enumerate(matrix.rows):
            for j in row:
                kind = 2 if self.blocks and owner[i] == owner[j] else 1
                cells[i // scale][j // scale] = max(cells[i // scale][j // scale], kind)
        return scale, cells


class Vectors(NamedTuple):
    rows: Mapping[str, Sequence[int]]


class Diagram(NamedTuple):
    stack: Stack
    grade: int

    def blocks(self) -> list[tuple[tuple[Pile, ...], int]]:
        """Return the blocks to draw, each with its count. Only a wide stack merges them."""
        if sum(map(len, self.stack)) <= 12:
            return [(block, 1) for block in self.stack]
        return list(Counter(self.stack).items())

    @property
    def top(self) -> int:
        return max([self.grade, *(height(pile) for block in self.stack for pile in block)])

    @property
    def degrees(self) -> list[int]:
        return sorted({degree for block in self.stack for pile in block for degree, _ in pile})


Section: TypeAlias = Heading | Paragraph | Figure | Vectors | Diagram | SpectralData | Report


def sections(output: Output) -> Iterator[Section]:
    if isinstance(output, Report):
        yield from _report(output, "Check")
    elif isinstance(output, Layout):
        yield from _plan(output.plan, output.blocks)
        yield Diagram(output.stack, output.grade)
    else:
        yield from _record(output)


def _record(record: Record) -> Iterator[Section]:
    subject, data = record.subject, record.data
    blocks = (record.find(Blocks) or Blocks(())).sizes
    stages = (record.find(Explanation) or Explanation(())).stages
    if title := record.title or record.heading:
        yield Heading(title)
    if record.comment:
        yield Paragraph(record.comment)
    for number, stage in enumerate(stages, 1):
        yield Heading(f"Step {number}. {stage.title}")
        yield Paragraph(stage.text)
        if stage.matrix is not None:
            yield Figure("T", stage.matrix, stage.blocks)
        if stage.vectors:
            yield Vectors(stage.vectors)
        if stage.stack is not None:
            yield Diagram(stage.stack, subject.grade)
    facts = "{} x {} over {}, grade {}".format(*subject.shape, subject.field.name, subject.grade)
    facts += f", degree {subject.degree}" if subject.degree >= 0 else ", zero"
    if record.matrix is not None:
        yield Heading("Quasi-triangular matrix" if blocks else "Matrix")
        yield Paragraph(facts)
        yield Figure("Q" if blocks else "P", record.matrix, blocks)
    if data is not None:
        yield Heading("Spectral data")
        if record.matrix is None:
            yield Paragraph(facts + ("" if data.regular else f", rank {data.rank}"))
        yield data
        if not data.regular:
            for side, indices in (
                ("Left", data.left_minimal_indices),
                ("Right", data.right_minimal_indices),
            ):
                yield Paragraph(
                    f"{side} minimal indices: {vector_text(indices) if indices else 'none'}"
                )
    if digits := subject.digits or (data and data.digits):
        yield Paragraph(
            f"The multiplicities are exact. The eigenvalues are rounded to {digits} "
            "significant digits; "
            "dots mark numbers shortened further here, which JSON and TOML keep whole."
        )
    if subject.field.parameters:
        yield Paragraph(f"This holds for generic values of {', '.join(subject.field.parameters)}.")
    if plan := record.find(Plan):
        yield from _plan(plan, blocks)
    if transforms := record.find(Transforms):
        yield Heading("Transforms")
        target = "the Smith form" if record.matrix is None else "Q"
        yield Paragraph(f"U and V are unimodular, and U P V is {target}.")
        yield from map(Figure, "UPV", transforms)
    if report := record.find(Report):
        yield from _report(report, "Verification")


def _plan(plan: Plan, blocks: Sequence[int] | None) -> Iterator[Section]:
    yield Heading("Blocks")
    sizes = f"Sizes {vector_text(blocks)}. " if blocks else ""
    verdict = (
        "the smallest possible" if plan.minimal else f"against a lower bound of {plan.lower_bound}"
    )
    answer = {True: "yes", False: "no", None: "undecided"}[plan.triangularizable]
    yield Paragraph(f"{sizes}Largest {plan.largest_block}, {verdict}. Triangularizable: {answer}.")
    yield Paragraph(plan.reason)


def _report(report: Report, title: str) -> Iterator[Section]:
    verdict = "all claims hold" if report.ok else "FAILED"
    yield Heading(f"{title}: {'as stored in the file, not repeated' if report.stored else verdict}")
    yield report
