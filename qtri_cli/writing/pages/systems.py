"""A linear system on a page, and the report on it in an engineer's words."""

from collections.abc import Iterator, Sequence

from ...errors import counted
from ...fields import lies_in_complex_numbers
from ...model import Record, SpectralData
from ...model.systems import System, SystemReport
from ...numerics.listing import Listed, Neighbourhoods, listed_eigenvalues
from .display import ENTRY_DIGITS, Display
from .eigenvalues import part_cell, shown_digits
from .elements import Element, Heading, Line, Math, Omission, Paragraph, Section, Table, Verbatim
from .figures import Figure, figure_elements
from .listings import ends
from .sections import Page
from .speller import Speller

_MAX_ROWS = 40  # unless the reader asks for the part


def system_page(system: System, display: Display, only: Sequence[str]) -> Page:
    display.decimals = system.field.closure is not None
    speller = Speller(Record(system.a), display, only)

    def elements() -> Iterator[Element]:
        yield from [] if only else [_size(system)]
        for name, matrix in system.matrices.items():
            yield from figure_elements(Figure(name, matrix), speller) if min(matrix.shape) else []

    return Page({"matrix": Section("State-space model", elements())}, _title(system), speller)


def system_report_page(report: SystemReport, display: Display, only: Sequence[str]) -> Page:
    system, whole = report.system, bool(only)
    display.decimals = system.field.closure is not None
    sections = {"summary": Section("System", _summary(report, display))}
    title = "Modes and poles" if "poles" in report.roots else "Modes"
    sections["modes"] = Section(title, _modes(report, display, whole))
    if "zeros" in report.roots:
        sections["zeros"] = Section("Zeros", _zeros(report, display, whole))
    return Page(sections, _title(system))


def _title(system: System) -> list[Element]:
    return [Heading(Verbatim(system.title))] if system.title else []


def _size(system: System) -> Paragraph:
    parts = [counted(system.order, "state")]
    parts += [counted(system.b.columns, "input")] if system.b else []
    parts += [counted(len(system.c.rows), "output")] if system.c else []
    time = "discrete" if system.discrete else "continuous"
    text = f"{', '.join(parts)}; over {system.field.name}"
    return Paragraph(text + (f", in {time} time" if lies_in_complex_numbers(system.field) else ""))


def _summary(report: SystemReport, display: Display) -> Iterator[Element]:
    system = report.system
    yield _size(system)
    if system.is_realized:
        yield Paragraph("This is a minimal realization of the transfer matrix.")
    if answers := list(_answers(report, display)):
        yield Table((), answers, ("left", "wrap"))
    for doubt in report.doubts:
        yield Paragraph(f"By an estimate, {doubt}.")
    if report.doubts:
        yield Paragraph("All other answers are exact for the doubles as read.")
    if system.field.parameters:
        yield Paragraph("This holds for generic values of the parameters.")


def _answers(report: SystemReport, display: Display) -> Iterator[tuple[str, Line]]:
    system, facts, roots, _ = report

    def stability(key: str, listed: str, noun: str) -> str:
        if key not in facts:
            return "undecided"
        sides = [
            _side(e, system)
            for e in listed_eigenvalues(roots[listed])
            for _ in range(sum(e.multiplicities))
        ]
        places = {1: "outside the unit circle", 0: "on the unit circle"}
        if not system.discrete:
            places = {1: "in the right half-plane", 0: "on the imaginary axis"}
        found = [f"{counted(n, noun)} {at}" for k, at in places.items() if (n := sides.count(k))]
        return "yes" if facts[key] else f"no: {' and '.join(found)}"

    has_sides = lies_in_complex_numbers(system.field)
    if has_sides:
        yield "Stable", stability("stable", "modes", "mode")
    if system.e is not None:
        yield "Index", _index(facts["index"], system)
    for stem, ends_, cure in (("controll", "in", "stabilizable"), ("observ", "out", "detectable")):
        if (hidden := roots.get(key := f"un{stem}able_modes")) is None:
            continue
        count = hidden.finite_sum
        answer = f"no: {counted(count, 'mode')} hidden from the {ends_}puts" if count else "yes"
        yield f"{stem}able".capitalize(), answer
        if has_sides and count:
            yield cure.capitalize(), stability(cure, key, "hidden mode")
        if facts["index"] not in (0, 1):
            yield f"Impulse {stem}able", "yes" if facts[f"impulse_{stem}able"] else "no"
        if isinstance(indices := facts.get(f"{stem}ability_indices"), tuple):
            text = Math(display.integers(indices)) if indices else "none"
            yield f"{stem}ability indices".capitalize(), text
    if "zeros" in roots:
        yield "Minimal order", str(facts["minimal_order"])
        yield "Normal rank", str(facts["normal_rank"])
        yield "Proper", "no: it has a pole at infinity" if facts["poles_at_infinity"] else "yes"
        if has_sides:
            yield "Minimum phase", stability("minimum_phase", "zeros", "zero")


def _index(index: object, system: System) -> str:
    if index in (0, 1):
        return "1: some equations are algebraic" if index else "0: E is invertible"
    effect = "later inputs" if system.discrete else "derivatives of the input"
    return f"{index}: the state can depend on {effect}"


def _side(e: Listed, system: System) -> int | None:
    return e.eigenvalue.circle_side if system.discrete else e.eigenvalue.axis_side


def _modes(report: SystemReport, display: Display, whole: bool) -> Iterator[Element]:
    roots, modes = report.roots, report.roots["modes"]
    words = ("uncontrollable", "unobservable")
    hidden = {word: roots[f"{word}_modes"] for word in words if f"{word}_modes" in roots}
    marks = {word: _shares(modes, own) for word, own in hidden.items()}
    if "poles" in roots and modes.irreducibles:
        count = roots["poles"].finite_sum
        yield Paragraph(
            "Each mode is a pole."
            if count == modes.finite_sum
            else f"The poles are the modes that are not hidden: {count} of {modes.finite_sum}."
        )
        rows = zip(_shares(modes, roots["poles"]), *marks.values(), strict=True)
        marks["pole"] = [own if any(others) else 0 for own, *others in rows]
    yield from _table("mode", modes, marks, report.system, display, whole)
    yield from _infinite("Poles", report.facts.get("poles_at_infinity"), display)


def _zeros(report: SystemReport, display: Display, whole: bool) -> Iterator[Element]:
    zeros, invariant = report.roots["zeros"], report.roots["invariant_zeros"]
    marks = {}
    if more := invariant.finite_sum - zeros.finite_sum:
        pairs = zip(_shares(invariant, invariant), _shares(invariant, zeros), strict=True)
        marks = {"hidden mode": [total - own for total, own in pairs]}
        yield Paragraph(
            f"The system has {counted(invariant.finite_sum, 'invariant zero')}: "
            f"{zeros.finite_sum or 'none'} of the transfer matrix, and {more} from hidden modes."
        )
    yield from _table("zero", invariant, marks, report.system, display, whole)
    yield from _infinite("Zeros", report.facts["zeros_at_infinity"], display)


def _infinite(noun: str, orders: object, display: Display) -> Iterator[Element]:
    if orders and isinstance(orders, tuple):
        yield Paragraph((f"{noun} at infinity, by order: ", Math(display.integers(orders)), "."))


def _table(
    noun: str,
    data: SpectralData,
    marks: dict[str, list[int]],
    system: System,
    display: Display,
    whole: bool,
) -> Iterator[Element]:
    """Yield a row for each root of the data, with the words that mark it, and how often."""
    if not data.irreducibles:
        yield Paragraph(f"There is no finite {noun}.")
        return
    columns: dict[str, Sequence[Line]]
    urgent: list[int] = []
    if lies_in_complex_numbers(data.field):
        paired, values = _is_real(data), _rows(data)
        digits = shown_digits(values, data, display, ENTRY_DIGITS)
        columns = {noun: [part_cell(e, 0, digits, display) for e in values]}
        if any(e.imaginary != "0" for e in values):
            imaginary = [part_cell(e, 1, digits, display, paired) for e in values]
            columns = {"real part": columns[noun], "imaginary part": imaginary}
        chains = [e.multiplicities for e in values]
        words = {1: "unstable" if noun == "mode" else "not minimum phase", 0: "on the boundary"}
        sides = [_side(e, system) for e in values]
        remarks = [[] if k == -1 else ["undecided" if k is None else words[k]] for k in sides]
        urgent = [k for k, own in enumerate(remarks) if own][:_MAX_ROWS]
    else:
        speller = Speller(Record(data=data), display)
        columns = {"irreducible": [Math(speller.text(prime)) for prime, _ in data.irreducibles]}
        chains = [tuple(filter(None, own)) for _, own in data.irreducibles]
        remarks = [[] for _ in chains]
    for word, counts in marks.items():
        for remark, count, own in zip(remarks, counts, chains, strict=True):
            remark += [word if count == sum(own) else f"{word} ({count})"] if count else []
    if any(own != (1,) for own in chains):
        columns["multiplicities"] = [Math(display.integers(own)) for own in chains]
    if any(remarks):
        columns["remarks"] = [", ".join(own) for own in remarks]
    rows = list(zip(*columns.values(), strict=True))
    shown: list[int | None] = list(range(len(rows)))
    if len(rows) > _MAX_ROWS and not whole:
        kept = sorted({*urgent, *(k for k in ends(len(rows)) if k is not None)})
        shown = [own for k in kept for own in ([k] if k - 1 in kept or not k else [None, k])]
    gap = [Math(display.no_sign + display.dots), *[""] * (len(columns) - 1)]
    yield Table(
        list(columns),
        [gap if k is None else rows[k] for k in shown],
        ["wrap" if name in ("remarks", "irreducible") else "left" for name in columns],
    )
    if None in shown:
        yield Omission(f"For all {len(rows)} rows, use --only {noun}s.")


def _rows(data: SpectralData) -> list[Listed]:
    """Return the roots that have a row: of a real system's conjugates, only the upper one."""
    return [e for e in listed_eigenvalues(data) if not _is_real(data) or e.unrounded[1] >= 0]


def _is_real(data: SpectralData) -> bool:
    return all(radicand > 0 for radicand in data.field.radicands)


def _shares(whole: SpectralData, part: SpectralData) -> list[int]:
    """Return the multiplicity in ``part`` of each root of ``whole`` that has a row.

    Each root of the part is one of the whole.
    """
    if not lies_in_complex_numbers(whole.field):
        own = {str(prime): sum(multiplicities) for prime, multiplicities in part.irreducibles}
        return [own.get(str(prime), 0) for prime, _ in whole.irreducibles]
    rows = _rows(whole)
    points, counts = Neighbourhoods([e.unrounded for e in rows]), [0] * len(rows)
    for e in _rows(part):
        counts[points.around(e.unrounded)[0]] += sum(e.multiplicities)
    return counts
