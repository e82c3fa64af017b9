"""Polynomials one to a line, with equal neighbours merged and the middle of a long list cut."""

from collections.abc import Generator, Iterator, Mapping, Sequence
from itertools import groupby

from ...fields import Poly
from .display import Display
from .elements import Element, Equation, Equations, Math, Omission, Paragraph
from .speller import Product, Speller

MAX_LISTED = 40
_KEPT = 12, 4  # at the start and the end of a longer list
_MAX_WHOLE = 1000  # even where the reader asks for the part


def lines_of(text: str, display: Display) -> int:
    return display.length(text) // max(display.line - 10, 50) + 1


def kept(count: int, speller: Speller, limit: int = MAX_LISTED) -> list[int | None]:
    """Return the indices to show of a list, with None for those between."""
    if count <= (_MAX_WHOLE if speller.whole else limit):
        return list(range(count))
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


def spelled(
    products: Sequence[Product], speller: Speller
) -> Generator[Element, None, list[str | None]]:
    """Return the products' texts, after defining names if a line would be too short without."""
    display = speller.display
    for names in list(speller.namings(products))[:2]:
        texts = [speller.spell(product, names) for product in products]
        if all(text and display.length(text) <= display.line - 12 for text in texts):
            break
    yield from speller.define(names, products)
    return texts


def listing(
    entries: Mapping[str, Poly], opening: str, speller: Speller, factored: bool
) -> Generator[Element, None, int]:
    """Yield the labelled polynomials, unless all are too long; return how many are shown."""
    labels, values, display = list(entries), list(entries.values()), speller.display
    indices, roundings = kept(len(labels), speller), display.roundings
    shown = [k for k in indices if k is not None]
    texts = yield from spelled([speller.factored(values[k], factored) for k in shown], speller)
    relation = display.approximately if display.roundings > roundings else "="
    rows = {k: Equation(labels[k], relation, t) for k, t in zip(shown, texts, strict=True) if t}
    if rows:
        yield Equations(
            [rows.get(k) if k is not None else None for k in indices if k is None or k in rows],
            opening,
        )
    return len(rows)


def diagonal_listing(
    name: str, stem: str, entries: Sequence[Poly], speller: Speller, factored: bool
) -> Iterator[Element]:
    """Yield a diagonal matrix as the list of its entries."""
    display, roundings = speller.display, speller.display.roundings
    runs = list(equal_runs(stem, entries, display))
    indices = kept(len(runs), speller)
    shown = {k: entries[runs[k][1][0]] for k in indices if k is not None}
    products = [
        Product((), p) if p.is_zero() else speller.factored(p, factored) for p in shown.values()
    ]
    texts = yield from spelled(products, speller)
    relation = display.approximately if display.roundings > roundings else "="
    rows: dict[int | None, Equation] = {
        k: Equation(runs[k][0], relation, text or speller.outline(entry))
        for (k, entry), text in zip(shown.items(), texts, strict=True)
    }
    labels = [display.indexed(stem, k + 1) for k in range(len(entries))]
    inside = ", ".join(labels if len(labels) <= 3 else [labels[0], display.dots, labels[-1]])
    yield Paragraph((Math(f"{name} = {display.function('diag')}({inside})"), ", where"))
    yield Equations([rows.get(k) for k in indices])
    if None in indices:
        yield Omission(f"For the entries between, use {speller.fuller}.")
