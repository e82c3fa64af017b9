"""What a page for people says, and in which order, whatever its medium."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from ...errors import InputError, excerpt
from ...model import (
    BlockShapes,
    Explanation,
    Form,
    Layout,
    Output,
    Plan,
    PolyMatrix,
    Record,
    Report,
    Structures,
)
from ...model.declarations import PARTS, SECTIONS, function_of, hooks, kind_of
from ...model.sequences import SHORT_VECTOR, runs
from .display import Display
from .elements import (
    Diagram,
    Element,
    Heading,
    Hint,
    Line,
    Math,
    Omission,
    Paragraph,
    Section,
    Table,
    Verbatim,
    joined_by_and,
)
from .figures import Figure, figure_elements, square_shapes
from .forms import is_empty_basis, letter_of, matrix_elements, matrix_title
from .spectra import data_elements
from .speller import REST, Speller


class Page(NamedTuple):
    sections: dict[str, Section]
    opening: Iterable[Element] = ()
    speller: Speller | None = None


def page(output: Output, display: Display, only: Sequence[str] = ()) -> Iterator[Element]:
    """Yield the whole page, or only some sections. One that stands alone has no heading."""
    bare = len(set(only)) == 1
    kind = kind_of(output)
    sections, opening, speller = function_of(kind, "page")(output, display, only)
    _require(only, sections)
    yield from () if only else opening
    field = ring.field if (ring := kind.ring(output)) else None
    if field and field.modulus and set(only) - {"plan", "report"}:  # its generator is a name too
        stated = not bare and ("matrix" in only or ("data" in only and "matrix" not in sections))
        yield from [] if stated else [Paragraph(f"The field is {field.name}.")]
    for part, (title, elements) in sections.items():
        if part in only or not only:
            yield from [] if bare and part != "report" else [Heading(title)]
            if speller and not only:
                speller.fuller = f"--only {part}"
            yield from _owning_up(elements, display)


def _require(only: Sequence[str], present: Iterable[str]) -> None:
    for part in only:
        if part not in SECTIONS:
            raise InputError(
                f"--only: unknown part '{excerpt(part)}'; the parts are {', '.join(SECTIONS)}"
            )
        if part not in present:
            options = [k.option for k in PARTS if k.option and k.section and k.section[1] == part]
            source = f" (it comes with {options[0]})" if options else ""
            raise InputError(
                f"--only: this output has no part '{part}'{source}; it has {', '.join(present)}"
            )


def _owning_up(elements: Iterable[Element], display: Display) -> Iterator[Element]:
    """Yield the elements, then a pointer to any text that was cut, unless one of them gives it."""
    cuts, said = display.cuts, False
    for element in elements:
        said = said or (isinstance(element, Omission) and REST in "".join(element.text))
        yield element
    if display.cuts > cuts and not said:
        yield Omission(f"For what is too long to show here, use {REST}.")


def report_page(report: Report, display: Display, only: Sequence[str]) -> Page:
    return Page({"report": _report(report, "Check")})


def layout_page(layout: Layout, display: Display, only: Sequence[str]) -> Page:
    plan = _blocks(square_shapes(layout.blocks), layout.plan, display)
    return Page({"plan": Section("Blocks", [*plan, Diagram(layout.stack, layout.grade)])})


def record_page(record: Record, display: Display, only: Sequence[str]) -> Page:
    display.decimals = record.ring.field.closure is not None
    speller, bare, sections = Speller(record, display, only), len(set(only)) == 1, {}
    if record.matrix is not None:
        sections["matrix"] = Section(matrix_title(record), _matrix(record, speller, bare))
    if record.data is not None:
        sections["data"] = Section(
            "Poles and zeros" if record.rational else "Spectral data", _data(record, speller, bare)
        )
    for kind, part, write in hooks(record, "page"):
        if kind.section and (section := write(part, record, speller)):
            sections[kind.section[1]] = section
    ordered = {name: sections[name] for name in SECTIONS if name in sections}
    given = ordered.pop("data", None) if record.find(Explanation) and not only else None
    return Page(ordered, _opening(record, speller, given), speller)


def blocks_section(part: object, record: Record, speller: Speller) -> Section | None:
    """Return the one section that the blocks and the plan share."""
    shapes, plan, singular = record.block_shapes, record.find(Plan), record.find(BlockShapes)
    elements = _blocks(shapes, plan, speller.display, singular is not None)
    return Section("Blocks", elements) if plan or shapes else None


def report_section(report: Report, record: Record, speller: Speller) -> Section:
    return _report(report, "Verification")


def _opening(record: Record, speller: Speller, given: Section | None) -> Iterator[Element]:
    """Yield the title, and an explanation's steps after the data that they start from."""
    if title := record.title or record.heading or (given and "Building a matrix from its data"):
        yield Heading(Verbatim(title))
    if record.comment:
        yield Paragraph(Verbatim(record.comment))
    if given:
        usual, speller.fuller = speller.fuller, "--only data"
        yield from (Heading(given.title), _facts(record, speller.display))
        yield from _owning_up(given.elements, speller.display)
        speller.fuller = usual
    yield from _steps(record, speller)


def _steps(record: Record, speller: Speller) -> Iterator[Element]:
    previous: PolyMatrix | None = None
    stages = (record.find(Explanation) or Explanation(())).stages
    for number, stage in enumerate(stages, 1):
        yield Heading(f"Step {number}. {stage.title}")
        yield Paragraph(speller.respelled(stage.text))
        if stage.matrix and not stage.factor and previous and _same(stage.matrix, previous):
            yield Paragraph("Here this leaves T as it is.")
            continue
        last = number == len(stages) and not stage.factor
        if last and stage.matrix and record.matrix and _same(stage.matrix, record.matrix):
            yield Paragraph(f"This gives the result, {letter_of(record)}.")
        elif stage.matrix is not None:
            previous = previous if stage.factor else stage.matrix
            figure = Figure(stage.factor or "T", stage.matrix, square_shapes(stage.blocks))
            yield from _owning_up(figure_elements(figure, speller), speller.display)
        if stage.vectors:
            rows = [
                (_label(name, speller), Math(speller.display.integers(values)))
                for name, values in stage.vectors.items()
            ]
            yield Table((), rows, ("wrap", "wrap"))
        if stage.stack is not None:
            yield Diagram(stage.stack, record.subject.grade)


def _same(first: PolyMatrix, second: PolyMatrix) -> bool:
    return first.shape == second.shape and list(first.rows) == list(second.rows)


def _label(name: str, speller: Speller) -> Line:
    if name in ("infinity", speller.ring.variable):
        display = speller.display
        return Math(display.infinity if name == "infinity" else display.symbol(name))
    return speller.respelled(name)


def _facts(record: Record, display: Display) -> Paragraph:
    subject, data = record.subject, record.data
    facts = f"{', rational' * record.rational} over {subject.field.name}"
    if not record.find(Form) and not record.rational:  # a canonical form's degree says nothing
        facts += f", grade {subject.grade}"
        facts += f", degree {subject.degree}" if subject.degree >= 0 else ", zero"
    facts += f", rank {data.rank}" if data and not data.regular else ""
    if (structures := record.find(Structures)) and structures.names:
        facts += f"; {', '.join(structures.names)}"
    return Paragraph((Math(display.shape(*subject.shape)), facts))


def _matrix(record: Record, speller: Speller, bare: bool) -> Iterator[Element]:
    display, roundings = speller.display, speller.display.roundings
    yield from [] if bare or is_empty_basis(record) else [_facts(record, display)]
    yield from matrix_elements(record, speller, bare)
    if display.roundings > roundings:
        yield Hint(f"Decimals are rounded here. For all their digits, use {REST}.")
    if record.data is None and not bare:
        yield from _generic(speller)


def _data(record: Record, speller: Speller, bare: bool) -> Iterator[Element]:
    assert record.data is not None
    alone = record.matrix is None
    yield from [_facts(record, speller.display)] if alone and not bare else []
    yield from data_elements(record, speller)
    if record.from_doubles:
        effect = (
            "part a zero from the pole that it cancels"
            if record.rational
            else "split a multiple eigenvalue"
        )
        yield Paragraph(
            "This is the data of the coefficients as read. They were doubles, whose rounding can "
            f"{effect}."
        )
    yield from _generic(speller)


def _generic(speller: Speller) -> Iterator[Element]:
    if names := [Math(speller.display.symbol(name)) for name in speller.field.parameters]:
        yield Paragraph(("This holds for generic values of ", *joined_by_and(names), "."))


def _blocks(
    shapes: Sequence[tuple[int, int]], plan: Plan | None, display: Display, singular: bool = False
) -> Iterator[Element]:
    sizes = [rows for rows, _ in shapes]
    text: Line = ()
    if singular:
        text = _shapes(shapes, display)
    elif len(sizes) > SHORT_VECTOR and not 1 < len(list(runs(sizes))) <= 24:
        tally = [f"{n} of size {size}" for size, n in sorted(Counter(sizes).items())]
        text = ("There are ", *joined_by_and(tally), ". ")
    elif sizes:
        text = ("Sizes ", Math(display.integers(sizes)), ". ")
    if plan is None:
        yield Paragraph(text)
        return
    verdict = (
        "the smallest possible" if plan.minimal else f"against a lower bound of {plan.lower_bound}"
    )
    answer = {True: "yes", False: "no", None: "undecided"}[plan.triangularizable]
    yield Paragraph(
        (*text, f"Largest {plan.largest_block}, {verdict}. Triangularizable: {answer}.")
    )
    yield from [Paragraph(plan.reason)] if plan.reason else []
    if plan.diagonal:
        yield Paragraph("Diagonal: yes.")
    elif plan.diagonal is not None:
        unavoidable = "proved" if plan.diagonalizable is False else "not proved"
        yield Paragraph(
            f"Diagonal: no, and that is {unavoidable} unavoidable. {plan.diagonal_reason}".strip()
        )


def _shapes(shapes: Sequence[tuple[int, int]], display: Display) -> tuple[str, ...]:
    kinds = list(dict.fromkeys(shapes))
    counted = [(kinds[k], n) for k, n in runs([kinds.index(shape) for shape in shapes])]
    items = [
        Math(display.shape(*s) + (display.words(f" [{n} times]") if n > 1 else ""))
        for s, n in counted
    ]
    empty = [
        f" A block with no {side}s is a zero {other}."
        for k, (side, other) in enumerate([("row", "column"), ("column", "row")])
        if any(shape[k] == 0 for shape in kinds)
    ]
    return ("From the top, the diagonal blocks are ", *joined_by_and(items), ".", *empty)


def _report(report: Report, title: str) -> Section:
    verdict = "all claims hold" if report.ok else "FAILED"
    rows = [(ok, name, detail) for name, ok, detail in report.checks]
    return Section(
        f"{title}: {'as stored in the file, not repeated' if report.stored else verdict}",
        [Table((), rows, ("left", "wrap", "wrap"))],
    )
