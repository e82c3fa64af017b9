"""Spectral data on a page: irreducibles or eigenvalues, minimal indices, invariant polynomials."""

from collections.abc import Iterator, Mapping, Sequence

from ...fields import lies_in_complex_numbers
from ...model import Record, SpectralData
from ...model.sequences import SHORT_VECTOR
from .display import ENTRY_DIGITS, is_sum
from .eigenvalues import by_irreducible, eigenvalue_elements, factor_text
from .elements import Element, Equation, Equations, Line, Math, Omission, Paragraph, Table
from .listings import equal_runs, equations, kept
from .speller import Product, Speller


def data_elements(record: Record, speller: Speller) -> Iterator[Element]:
    """Yield the data. If it stands alone, with no matrix, no irreducible is left out."""
    data, alone = record.data, record.matrix is None
    assert data is not None
    if not (data.field.closure and data.irreducibles):
        yield from _irreducibles(data, speller, alone)
    numbers = data.field.closure or (record.conditions and lies_in_complex_numbers(data.field))
    if numbers and data.irreducibles:
        yield from eigenvalue_elements(data, speller, record.conditions, record.turns)
        if record.of_suite:
            yield Paragraph("Each condition is the largest over the matrices of a suite.")
    if not data.regular:
        sides = {"Left": data.left_minimal_indices, "Right": data.right_minimal_indices}
        rows = [(f"{side} minimal indices:", _or_none(v, speller)) for side, v in sides.items()]
        yield Table((), rows, ("left", "wrap"))
    if alone and data.rank and all(len(m) == data.rank for _, m in data.irreducibles):
        yield from _invariant_polynomials(data, speller)


def _or_none(values: Sequence[int], speller: Speller) -> str:
    return Math(speller.display.integers(values)) if values else "none"


def _irreducibles(data: SpectralData, speller: Speller, alone: bool) -> Iterator[Element]:
    display, count = speller.display, len(data.irreducibles)
    zeros = data.rank <= SHORT_VECTOR

    def sequence(values: Sequence[int]) -> str:
        return _or_none(values if zeros and any(values) else [v for v in values if v], speller)

    indices = list(range(count)) if alone else kept(count, speller)
    texts = {k: speller.prime_text(k) for k in indices if k is not None}
    room = max(display.line - 40, 24)
    long = [k for k, text in texts.items() if text and display.length(text) > room]
    yield from speller.define(speller.naming(long))
    unwritten = speller.naming(k for k, text in texts.items() if text is None)
    speller.names.update(unwritten)
    speller.names.update({k: name for k, name in speller.given.items() if k in texts})
    rows: list[Sequence[Line]] = []
    for k in indices:
        if k is None:
            rows.append((Math(display.dots), "", ""))
            continue
        prime, multiplicities = data.irreducibles[k]
        name, text = speller.names.get(k), texts[k]
        if text is None:
            top = display.powers([(display.symbol(data.ring.variable), prime.degree())])[0]
            text, display.cuts = f"{top} + {display.dots}", display.cuts + 1
        label = name if name and k in long else f"{name} = {text}" if name else text
        rows.append((Math(label), str(prime.degree()), sequence(multiplicities)))
    rows.append((Math(display.infinity), "1", sequence(data.infinity)))
    title = "partial multiplicities" if zeros else "nonzero multiplicities"
    yield Table(("irreducible", "degree", title), rows, ("left", "right", "wrap"))
    if None in indices:
        yield Omission(f"For all {count} irreducibles, use {speller.fuller}.")


def _invariant_polynomials(data: SpectralData, speller: Speller) -> Iterator[Element]:
    """Yield them as products, which the multiplicities give with no arithmetic."""
    display = speller.display
    powers = data.invariant_exponents()
    stem, most = speller.free("s", "d", "f"), 8 if display.decimals else 16
    factors = {label: powers[run[0]] for label, run in equal_runs(stem, powers, display)}
    few = {k: Product(own, data.field.one) for k, own in factors.items() if len(own) <= most}
    rounded = {k: own for k, own in few.items() if data.accuracy and own.powers}
    rows = yield from equations({k: own for k, own in few.items() if k not in rounded}, speller)
    rows |= _rounded_products(rounded, data, speller) if rounded else {}
    for label in factors.keys() - rows.keys():
        degree = sum(speller.primes[index].degree() * e for index, e in factors[label])
        rows[label] = Equation(label, "=", display.words(f"[a product of degree {degree}]"))
    yield Equations([rows[label] for label in factors], "The invariant polynomials are")


def _rounded_products(
    products: Mapping[str, Product], data: SpectralData, speller: Speller
) -> dict[str, Equation]:
    """Return products of rounded irreducibles, whose digits come from the eigenvalues."""
    display, roots, rows = speller.display, by_irreducible(data), {}
    digits = min(ENTRY_DIGITS, data.digits)
    for label, product in products.items():
        roundings, bases = display.roundings, []
        for index, exponent in product.powers:
            prime = speller.primes[index]
            root, paired = roots[str(prime)], prime.degree() == 2
            bases.append((factor_text(root, paired, data.ring.variable, digits, display), exponent))
        bases.sort(key=lambda base: is_sum(base[0]))
        if len(bases) > 1 or bases[0][1] > 1:
            bases = [(display.group(text) if is_sum(text) else text, e) for text, e in bases]
        text = display.product(display.powers(bases))
        rows[label] = Equation(label, display.relation(roundings), text)
    return rows
