"""Polynomials one to a line, with equal neighbours merged and the middle of a long list cut."""

from collections.abc import Generator, Iterator, Mapping, Sequence
from itertools import groupby

from ...fields import Poly
from .display import Display
from .elements import Element, Equation, Equations, Math, Omission, Paragraph
from .speller import REST, Product, Speller

MAX_LISTED = 40
_KEPT = 12, 4  # at the start and the end of a longer list
_MAX_WHOLE = 1000  # even where the reader asks for the part


def lines_of(text: str, display: Display) -> int:
    return display.length(text) // max(display.line - 10, 50) + 1


def kept(count: int, speller: Speller) -> list[int | None]:
    """Return the indices to show of a list, with None for those between."""
    return (
        list(range(count))
        if count <= (_MAX_WHOLE if speller.whole else MAX_LISTED)
        else ends(count)
    )


def ends(count: int) -> list[int | None]:
    """Return the first and the last indices of a long list, with None for those between."""
    return [*range(_KEPT[0]), None, *range(count - _KEPT[1], count)]


def equal_runs(
    stem: str, values: Sequence[object], display: Display
) -> Iterator[tuple[str, range]]:
    """Yield each run of equal values, with a label such as s_1 = ... = s_4."""
    for _, run in groupby(range(len(values)), lambda k: values[k]):
        first, *rest = run
        labels = [display.indexed(stem, k + 1) for k in (first, *rest[-1:])]
        joint = f" = {display.dots} = " if len(rest) > 1 else " = "
        yield joint.join(labels), range(first, first + len(rest) + 1)


def equations(
    products: Mapping[str, Product], speller: Speller
) -> Generator[Element, None, dict[str, Equation]]:
    """Return an equation for each labelled product that can be written out.

    First yields the definitions of names, if some line would be too short without them.
    """
    display, texts = speller.display, [speller.spell(p, {}) for p in products.values()]
    fit = all(text and display.length(text) <= display.line - 12 for text in texts)
    names = {} if fit else speller.names_for(products.values())
    yield from speller.define(names, products.values())
    rows = {}
    for label, product in products.items():
        roundings = display.roundings
        if text := speller.spell(product, names):
            rows[label] = Equation(label, display.relation(roundings), text)
    return rows


def listing(
    entries: Mapping[str, Poly],
    opening: str,
    speller: Speller,
    factored: bool,
    over: Poly | None = None,
) -> Generator[Element, None, int]:
    """Yield the labelled polynomials but those that are too long; return how many are shown."""
    labels = list(entries)
    shown = [k if k is None else labels[k] for k in kept(len(labels), speller)]
    products = {label: speller.factored(entries[label], factored, over) for label in shown if label}
    rows = yield from equations(products, speller)
    if rows:
        yield Equations([rows[k] if k else None for k in shown if not k or k in rows], opening)
    return len(rows)


def diagonal_listing(
    name: str,
    stem: str,
    entries: Sequence[Poly],
    speller: Speller,
    factored: bool,
    over: Poly | None,
) -> Iterator[Element]:
    """Yield a diagonal matrix as the list of its entries."""
    display = speller.display
    values = {label: entries[run[0]] for label, run in equal_runs(stem, entries, display)}
    labels = list(values)
    shown = [k if k is None else labels[k] for k in kept(len(labels), speller)]
    products = {label: speller.factored(values[label], factored, over) for label in shown if label}
    rows = yield from equations(products, speller)
    for label in products.keys() - rows.keys():
        rows[label] = Equation(label, "=", speller.outline(values[label], over))
    every = [display.indexed(stem, k + 1) for k in range(len(entries))]
    inside = ", ".join(every if len(every) <= 3 else [every[0], display.dots, every[-1]])
    yield Paragraph((Math(f"{name} = {display.function('diag')}({inside})"), ", where"))
    yield Equations([rows[label] if label else None for label in shown])
    if None in shown:
        fuller = speller.fuller if len(labels) <= _MAX_WHOLE else REST
        yield Omission(f"For the entries between, use {fuller}.")
