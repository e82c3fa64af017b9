"""The eigenvalues over RR and CC, as numbers, with what an engineer reads from them."""

from collections.abc import Iterator, Sequence

from ...errors import counted
from ...fields import Rational
from ...model import DEFAULT_DIGITS, SpectralData
from ...model.eigenvalues import CONDITION_DIGITS, Condition, Interval, Sides, Turns
from ...numerics.decimals import round_to_digits
from ...numerics.enclosures import counts_of
from ...numerics.listing import Listed, conditions_beside, listed_eigenvalues
from ...numerics.measures import damping_ratio, modulus, squared_modulus
from ...numerics.rounding import factor_of
from .display import ENTRY_DIGITS, Display
from .elements import Element, Hint, Line, Math, Omission, Paragraph, Table
from .listings import ends
from .speller import REST, Speller

EIGENVALUE_DIGITS = 10
_UNKNOWN = "?"
_MAX_ROWS = 200  # unless the reader asks for the part
_LEAST_STABLE = 6  # rows, where the table is cut
_NARROW = 60  # on a shorter line, half as many digits keep the table a table


def eigenvalue_elements(
    data: SpectralData,
    speller: Speller,
    conditions: Sequence[Condition],
    turns: Turns | None,
    noun: str = "eigenvalue",
) -> Iterator[Element]:
    """Yield the eigenvalues by increasing modulus; over RR a conjugate pair shares a row.

    A long table shows only its ends, and is followed by one of the least stable eigenvalues.
    """
    display, paired = speller.display, data.field.closure == 2
    listed = listed_eigenvalues(data)
    values = [e for e in listed if not paired or e.unrounded[1] >= 0]
    digits, roundings = shown_digits(values, data, display), display.roundings
    nonreal = any(e.imaginary != "0" for e in values)
    indices: list[int | None] = list(range(len(values)))
    least_stable: list[int] = []
    if len(values) > _MAX_ROWS and not speller.whole:
        indices, least_stable = ends(len(values)), _least_stable(values)
    chosen = {k: values[k] for k in (*indices, *least_stable) if k is not None}
    columns: dict[str, Sequence[str]] = {
        "real part" if nonreal else noun: [
            part_cell(e, 0, digits, display) for e in chosen.values()
        ]
    }
    if nonreal:
        columns["imaginary part"] = [
            part_cell(e, 1, digits, display, paired) for e in chosen.values()
        ]
    rounded = display.roundings > roundings
    short = ENTRY_DIGITS // 2 if display.line < _NARROW else ENTRY_DIGITS
    short = min(short, data.digits or short)
    damped = data.degree == 2 or (nonreal and noun == "pole")
    if nonreal or damped:
        columns["modulus"] = [_modulus(e, short, display) for e in chosen.values()]
    if damped:
        columns["damping ratio"] = [_damping_ratio(e, short, display) for e in chosen.values()]
    if conditions:
        estimates = dict(zip(map(id, listed), conditions_beside(listed, conditions), strict=True))
        columns["condition"] = [_condition(estimates[id(e)], display) for e in chosen.values()]
    simple = all(e.multiplicities == (1,) for e in values) and not any(data.infinity)
    if not simple:
        columns["multiplicities"] = [
            Math(display.integers(e.multiplicities)) for e in chosen.values()
        ]
    row_of = dict(zip(chosen, zip(*columns.values(), strict=True), strict=True))
    blank = [""] * (len(columns) - 1)
    rows: list[Sequence[Line]] = [
        [Math(display.no_sign + display.dots), *blank] if k is None else row_of[k] for k in indices
    ]
    if any(data.infinity):
        chains = Math(display.integers([m for m in data.infinity if m]))
        rows.append([Math(display.no_sign + display.infinity), *blank[1:], chains])
    yield Paragraph(
        f"The {noun}s are all finite and simple. By increasing modulus:"
        if simple
        else f"The {noun}s by increasing modulus, with their nonzero partial multiplicities:"
    )
    table = Table(
        list(columns), rows, ["wrap" if c == "multiplicities" else "left" for c in columns]
    )
    yield table
    if least_stable == indices[:_LEAST_STABLE]:
        yield Paragraph("The first rows are also the least stable, with the greatest real parts.")
    elif least_stable:
        yield Paragraph("The least stable, by decreasing real part:")
        yield table._replace(rows=[row_of[k] for k in least_stable])
    if None in indices:
        yield Omission(f"For all {len(values)} rows, use {speller.fuller}.")
    yield Paragraph(_sides(*counts_of([e.eigenvalue for e in listed]), noun))
    if turns is not None:
        yield Paragraph(_turns(turns, listed))
    if conditions:
        yield Paragraph(
            "Each condition is an estimate: the relative change of the eigenvalue for each "
            "relative change in the entries of the coefficients."
        )
    of_modulus = data.accuracy is not None and data.accuracy.of_modulus
    if rounded or data.digits:
        shown = counted(min(digits, data.digits or digits), "significant digit")
        shown = f"at most {shown} of their modulus" if of_modulus else shown
        what = "eigenvalues" if noun == "eigenvalue" else "poles and zeros"
        yield Paragraph(f"The multiplicities are exact; the {what} are shown to {shown}.")
    cells = {cell for column in columns.values() for cell in column}
    for mark, meaning in (
        (_small(display), "is too small for any digit to be"),
        (_UNKNOWN, "has no digit that is"),
    ):
        if mark in cells:
            yield Paragraph((Math(mark), f" stands for a number that {meaning} known."))
    if data.digits and digits < data.digits:
        yield Hint(
            f"For all {'' if of_modulus else f'{data.digits} '}certified digits, use {REST}."
        )


def _least_stable(values: Sequence[Listed]) -> list[int]:
    """Return the indices of those with the greatest real parts; none if all these are equal."""
    order = sorted(range(len(values)), key=lambda k: -values[k].point[0])
    return order[:_LEAST_STABLE] if values[order[0]].point[0] > values[order[-1]].point[0] else []


def by_irreducible(data: SpectralData) -> dict[str, Listed]:
    """Return the root of each irreducible over RR or CC, by its text; of a pair the upper one."""
    upper = (e for e in listed_eigenvalues(data) if data.field.closure == 1 or e.unrounded[1] >= 0)
    return {str(factor_of(e.eigenvalue, data.field)): e for e in upper}


def part_text(e: Listed, k: int, digits: int, display: Display) -> str | None:
    """Write the real or the imaginary part to at most these digits. None if none is known."""
    error, held = e.eigenvalue.error[k], e.digits[k]
    if error == 0:
        return display.decimal(e.eigenvalue.centre[k], digits)
    display.roundings += 1
    if held <= digits:
        return display.decimal(e.point[k], held, zeros=True) if held else None
    neat = round_to_digits(e.point[k], digits) == e.point[k]
    return display.decimal(e.point[k] if neat else e.unrounded[k], digits, zeros=not neat)


def eigenvalue_text(e: Listed, digits: int, display: Display) -> str:
    """Write an eigenvalue as one number. A part that has no known digit is left out."""
    parts = [part_text(e, k, digits, display) for k in (0, 1)]
    text = display.complex(parts[0] or "0", parts[1] or "0")
    return text if all(parts) else _UNKNOWN if text == "0" else f"{display.approximately} {text}"


def factor_text(e: Listed, paired: bool, variable: str, digits: int, display: Display) -> str:
    """Write the irreducible with this root, in the digits that are known of its coefficients."""
    x = display.symbol(variable)
    if paired:
        real, error = e.eigenvalue.centre[0], e.eigenvalue.error[0]
        linear = display.known(Interval(-2 * real, 2 * error), digits)
        linear = linear or (_UNKNOWN if e.digits[0] else "0")
        constant = display.known(squared_modulus(e.eigenvalue), digits) or _UNKNOWN
        text, terms = display.power(x, 2), [(linear, x), (constant, "")]
    else:
        parts = [part_text(e, k, digits, display) or "0" for k in (0, 1)]
        negated = [t if t == "0" else t[1:] if t[0] == "-" else f"-{t}" for t in parts]
        unknown = e.point == (0, 0) != e.unrounded
        text, terms = x, [(_UNKNOWN if unknown else negated[0], ""), (negated[1], display.unit)]
    for coefficient, tail in terms:
        if (size := coefficient.removeprefix("-")) != "0":
            factors = [size] if not tail else [tail] if size == "1" else [size, tail]
            text += (" + " if size == coefficient else " - ") + display.product(factors)
    return text


def shown_digits(
    values: Sequence[Listed], data: SpectralData, display: Display, usual: int = EIGENVALUE_DIGITS
) -> int:
    """Return the digits that were asked for, or the fewest that tell the eigenvalues apart."""
    most = display.longest_number - 4
    digits = usual // 2 if display.line < _NARROW else usual
    if data.accuracy and data.digits != DEFAULT_DIGITS and not data.accuracy.of_modulus:
        digits = data.digits
    while digits < most and len(values) > len(
        {tuple(round_to_digits(part, digits) for part in e.point) for e in values}
    ):
        digits += digits // 2 + 1
    return min(digits, most)


def _small(display: Display) -> str:
    return f"{display.approximately} 0"


def part_cell(e: Listed, k: int, digits: int, display: Display, paired: bool = False) -> Math:
    if (text := part_text(e, k, digits, display)) is None:
        return Math(_UNKNOWN if e.point == (0, 0) else _small(display))
    sign = (
        "" if text[0] == "-" else display.plus_minus if paired and text != "0" else display.no_sign
    )
    return Math(sign + text)


def _modulus(e: Listed, digits: int, display: Display) -> Math:
    for k in (0, 1):
        if e.eigenvalue.centre[1 - k] == e.eigenvalue.error[1 - k] == 0:
            return Math((part_text(e, k, digits, display) or _UNKNOWN).removeprefix("-"))
    return Math(display.known(modulus(e.eigenvalue), digits) or _UNKNOWN)


def _damping_ratio(e: Listed, digits: int, display: Display) -> str:
    if e.eigenvalue.centre == e.eigenvalue.error == (0, 0):
        return ""
    ratio = damping_ratio(e.eigenvalue)
    if (text := display.known(ratio, digits)) is None:
        return Math(_small(display) if (abs(ratio.centre) + ratio.error) * 10 < 1 else _UNKNOWN)
    return Math(text if text[0] == "-" else display.no_sign + text)


def _sides(axis: Sides, circle: Sides, noun: str) -> str:
    def clause(counts: Sides, inside: str, outside: str) -> str:
        verb = "lies" if counts.inside == 1 else "lie"
        text = f"{counts.inside} {verb} {inside}, {counts.on} on it and {counts.outside} {outside}"
        return text + (f", with {counts.undecided} undecided" if counts.undecided else "")

    proved = "The sides given are" if axis.undecided or circle.undecided else "These counts are"
    return (
        f"Of {counted(sum(axis), f'finite {noun}')}, counted with multiplicity, "
        f"{clause(axis, 'left of the imaginary axis', 'right of it')}; "
        f"{clause(circle, 'inside the unit circle', 'outside it')}. {proved} proved."
    )


def _condition(estimate: float | None, display: Display) -> str:
    if estimate is None:
        return ""
    value = round_to_digits(Rational(*estimate.as_integer_ratio()), CONDITION_DIGITS)
    return Math(display.decimal(value, CONDITION_DIGITS, zeros=True))


def _turns(turns: Turns, listed: Sequence[Listed]) -> str:
    eigenvalues = [e.eigenvalue for e in listed]
    text = f"By an estimate, a change in the last digit of the input {turns.text}."
    counts = zip(("axis", "circle"), counts_of(eigenvalues), strict=True)
    if curves := " or the ".join(curve for curve, sides in counts if sides.on):
        text += (
            f" Some eigenvalues lie on the {curves}. If the form of the input puts them there, as "
            "symmetry and a lack of damping do, the estimate assumes that the change keeps it."
        )
    if not all(e.has_condition for e in eigenvalues):
        text += " The estimate leaves out multiple eigenvalues, and 0."
    return text
