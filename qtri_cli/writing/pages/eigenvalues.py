"""The eigenvalues over RR and CC, as numbers, with what an engineer reads from them."""

from collections.abc import Iterator, Sequence
from math import isqrt

from ...errors import counted
from ...fields import Rational
from ...model import DEFAULT_DIGITS, SpectralData
from ...model.eigenvalues import square
from ...numerics.decimals import round_to_digits
from ...numerics.enclosures import Counts, axis_counts, circle_counts
from ...numerics.listing import Listed, listed_eigenvalues
from .display import ENTRY_DIGITS, Display
from .elements import Element, Hint, Line, Math, Omission, Paragraph, Table
from .listings import kept
from .speller import REST, Speller

EIGENVALUE_DIGITS = 10
_MAX_ROWS = 200  # below a matrix
_NARROW = 60  # on a shorter line, half as many digits keep the table a table


def eigenvalue_elements(data: SpectralData, speller: Speller, alone: bool) -> Iterator[Element]:
    """Yield the eigenvalues by increasing modulus; over RR a conjugate pair shares a row."""
    display, paired = speller.display, data.field.closure == 2
    listed = listed_eigenvalues(data)
    values = [e for e in listed if not paired or e.point[1] >= 0]
    digits, roundings = _digits(values, data, display), display.roundings
    nonreal = any(e.imaginary != "0" for e in values)
    columns: dict[str, Sequence[str]] = {
        "real part" if nonreal else "eigenvalue": [_part(e, 0, digits, display) for e in values]
    }
    if nonreal:
        columns["imaginary part"] = [_part(e, 1, digits, display, paired) for e in values]
    rounded = display.roundings > roundings
    if nonreal or data.degree == 2:
        columns["modulus"] = [_modulus(e, display) for e in values]
    if data.degree == 2:
        columns["damping ratio"] = [_damping_ratio(e, display) for e in values]
    simple = all(e.multiplicities == (1,) for e in values) and not any(data.infinity)
    if not simple:
        columns["multiplicities"] = [Math(display.integers(e.multiplicities)) for e in values]
    indices = list(range(len(values))) if alone else kept(len(values), speller, _MAX_ROWS)
    blank = [""] * (len(columns) - 1)
    rows: list[Sequence[Line]] = [
        [Math(display.no_sign + display.dots), *blank]
        if k is None
        else [c[k] for c in columns.values()]
        for k in indices
    ]
    if any(data.infinity):
        chains = Math(display.integers([m for m in data.infinity if m]))
        rows.append([Math(display.no_sign + display.infinity), *blank[1:], chains])
    yield Paragraph(
        "The eigenvalues are all finite and simple. By increasing modulus:"
        if simple
        else "The eigenvalues by increasing modulus, with their nonzero partial multiplicities:"
    )
    yield Table(list(columns), rows, ["wrap" if c == "multiplicities" else "left" for c in columns])
    if None in indices:
        yield Omission(f"For all {len(values)} rows, use {speller.fuller}.")
    enclosed = [e.eigenvalue for e in listed]
    yield Paragraph(_sides(axis_counts(enclosed), circle_counts(enclosed)))
    if rounded or data.digits:
        shown = counted(min(digits, data.digits or digits), "significant digit")
        relative = " of their modulus" if data.accuracy and data.accuracy.of_modulus else ""
        yield Paragraph(
            f"The multiplicities are exact; the eigenvalues are shown to {shown}{relative}."
        )
    if data.digits and digits < data.digits:
        yield Hint(f"For all {data.digits} certified digits, use {REST}.")


def _digits(values: Sequence[Listed], data: SpectralData, display: Display) -> int:
    """Return the digits that were asked for, or the fewest that tell the eigenvalues apart."""
    most = display.longest_number - 4
    digits = EIGENVALUE_DIGITS // 2 if display.line < _NARROW else EIGENVALUE_DIGITS
    if data.accuracy and data.digits != DEFAULT_DIGITS and not data.accuracy.of_modulus:
        digits = data.digits
    while digits < most and len(values) > len(
        {tuple(round_to_digits(part, digits) for part in e.point) for e in values}
    ):
        digits += digits // 2 + 1
    return min(digits, most)


def _part(e: Listed, k: int, digits: int, display: Display, paired: bool = False) -> Math:
    value = e.point[k]
    if not e.digits[k]:
        return Math(f"{display.approximately} 0")
    sign = "" if value < 0 else display.plus_minus if paired and value else display.no_sign
    return Math(sign + display.decimal(value, min(digits, e.digits[k])))


def _short(display: Display) -> int:
    return ENTRY_DIGITS // 2 if display.line < _NARROW else ENTRY_DIGITS


def _modulus(e: Listed, display: Display) -> Math:
    digits = min(_short(display), max(*e.digits, 1))
    return Math(display.decimal(_square_root(square(e.point)), digits))


def _damping_ratio(e: Listed, display: Display) -> str:
    """Return minus the real part over the modulus."""
    if e.point == (0, 0):
        return ""
    if not e.digits[0]:
        return Math(f"{display.approximately} 0")
    ratio = -e.point[0] / _square_root(square(e.point))
    text = display.decimal(ratio, min(_short(display), e.digits[0]))
    return Math(text if ratio < 0 else display.no_sign + text)


def _square_root(value: Rational) -> Rational:
    """Return the square root: exactly if it is rational, and else to 20 digits."""
    return Rational(isqrt(int(value.p * value.q) * 10**40), int(value.q) * 10**20)


def _sides(axis: Counts, circle: Counts) -> str:
    def clause(counts: Counts, inside: str, outside: str) -> str:
        verb = "lies" if counts.inside == 1 else "lie"
        text = f"{counts.inside} {verb} {inside}, {counts.on} on it and {counts.outside} {outside}"
        return text + (f", with {counts.undecided} undecided" if counts.undecided else "")

    proved = "The sides given are" if axis.undecided or circle.undecided else "These counts are"
    return (
        f"Of {counted(sum(axis), 'finite eigenvalue')}, counted with multiplicity, "
        f"{clause(axis, 'left of the imaginary axis', 'right of it')}; "
        f"{clause(circle, 'inside the unit circle', 'outside it')}. {proved} proved."
    )
