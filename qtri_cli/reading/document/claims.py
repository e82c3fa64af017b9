"""The parts of a result that hold only words and numbers: report, explanation, eigenvalues."""

from sys import float_info

from ...fields import RATIONALS, Rational
from ...model import (
    Check,
    Counts,
    Eigenvalues,
    Explanation,
    Poles,
    Report,
    Stack,
    Stage,
    Zeros,
    padded,
)
from ...model.eigenvalues import SIDES, Condition, Sides
from ..formats.spectra import BareConditions
from ..language.polynomials import PolynomialReader
from ..language.rings import Setting
from .grids import TextMatrix
from .values import Item, optional_text

_STAGE_KEYS = ("title", "text", "vectors", "entries", "blocks", "stack")
_EIGENVALUE_KEYS = ("real", "imaginary", "multiplicities", "condition")


def read_report(item: Item, setting: Setting) -> Report | None:
    """Return a stored report, to be written again and never trusted; None if it has no checks."""
    table = item.table(("ok", "checks"))
    checks = []
    for entry in table["checks"].items() if "checks" in table else ():
        parts = entry.table(Check._fields, ["name", "ok"])
        detail = optional_text(parts, "detail") or ""
        checks.append(Check(parts["name"].text(), parts["ok"].boolean(), detail))
    return Report(tuple(checks), stored=True) if checks else None


def read_explanation(item: Item, setting: Setting) -> Explanation:
    tables = (entry.table(_STAGE_KEYS, ["title", "text"]) for entry in item.items())
    return Explanation(tuple(_stage(table, setting) for table in tables))


def _stage(table: dict[str, Item], setting: Setting) -> Stage:
    vectors = {}
    for entry in table["vectors"].items() if "vectors" in table else ():
        parts = entry.table(("name", "values"), ["name", "values"])
        vectors[parts["name"].text()] = parts["values"].integers(-1)
    return Stage(
        table["title"].text(),
        table["text"].text(),
        vectors,
        TextMatrix.of(table["entries"]).matrix(setting) if "entries" in table else None,
        table["blocks"].integers(1) if "blocks" in table else None,
        _stack(table["stack"]) if "stack" in table else None,
    )


def _stack(item: Item) -> Stack:
    def pair(entry: Item) -> tuple[int, int]:
        values = entry.integers(1)
        if len(values) != 2:
            raise entry.expected("[degree, count]")
        return values[0], values[1]

    return tuple(
        tuple(tuple(map(pair, pile.items())) for pile in block.items()) for block in item.items()
    )


def read_number(item: Item) -> Rational:
    value: Rational = item.read(PolynomialReader(RATIONALS, None))[0]
    return value


def read_counts(item: Item, setting: Setting) -> Counts:
    def sides(entry: Item, names: tuple[str, ...]) -> Sides:
        table = entry.table(names, names)
        return Sides(*(table[name].integer() for name in names))

    curves = item.table(tuple(SIDES), tuple(SIDES))
    return Counts(*(sides(curves[curve], names) for curve, names in SIDES.items()))


def read_listed_eigenvalues(item: Item, setting: Setting) -> Eigenvalues | None:
    if isinstance(item.value, BareConditions):
        return None
    keys = _EIGENVALUE_KEYS[:3]
    listed = []
    for entry in item.items():
        if not isinstance(entry.value, dict):
            raise entry.expected(
                "a table as qtri writes it; give your own eigenvalues under 'irreducibles'"
            )
        real, imaginary, sequence = map(entry.table(_EIGENVALUE_KEYS, keys).__getitem__, keys)
        listed.append(((read_number(real), read_number(imaginary)), padded(sequence.integers(), 0)))
    return Eigenvalues(tuple(listed))


def read_poles(item: Item, setting: Setting) -> Poles | None:
    return (read := read_listed_eigenvalues(item, setting)) and Poles(read.listed)


def read_zeros(item: Item, setting: Setting) -> Zeros | None:
    return (read := read_listed_eigenvalues(item, setting)) and Zeros(read.listed)


def read_conditions(item: Item) -> tuple[Condition, ...]:
    """Return the conditions beside the listed eigenvalues, which have been read before."""
    if isinstance(item.value, BareConditions):
        item = Item(item.value.rows, "conditions")
    found = []
    for table in (entry.table(_EIGENVALUE_KEYS) for entry in item.items()):
        if stated := table.get("condition"):
            try:
                estimate = float(str(stated.value))
            except ValueError:
                estimate = 0
            if not 0 < estimate <= float_info.max:
                raise stated.expected("a positive number")
            point = read_number(table["real"]), read_number(table["imaginary"])
            found.append(Condition(point, estimate))
    return tuple(found)
