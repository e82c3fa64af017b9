"""Spectral data on a page: irreducibles or eigenvalues, minimal indices, invariant polynomials."""

from collections.abc import Iterator, Mapping, Sequence

from ...errors import counted
from ...fields import Poly, lies_in_complex_numbers
from ...model import RationalData, Record, SpectralData
from ...model.declarations import SIMILARITY, relation_of
from ...model.rational import of_sign
from ...model.sequences import SHORT_VECTOR
from .display import ENTRY_DIGITS, is_sum
from .eigenvalues import by_irreducible, eigenvalue_elements, factor_text
from .elements import Element, Equation, Equations, Line, Math, Omission, Paragraph, Table
from .forms import CONSTANT_POLYNOMIALS
from .listings import equal_runs, equations, kept
from .speller import Product, Speller


def data_elements(record: Record, speller: Speller) -> Iterator[Element]:
    """Yield the data. If it stands alone, with no matrix, no irreducible is left out."""
    data, alone = record.data, record.matrix is None
    assert data is not None
    if not (data.field.closure and data.irreducibles):
        yield from _irreducibles(data, speller, alone)
    numbers = data.field.closure or (record.conditions and lies_in_complex_numbers(data.field))
    if isinstance(data, RationalData):
        yield from _poles_and_zeros(data, speller)
    elif numbers and data.irreducibles:
        yield from eigenvalue_elements(data, speller, record.conditions, record.turns)
        if record.of_suite:
            yield Paragraph("Each condition is the largest over the matrices of a suite.")
    if not data.regular:
        sides = {"Left": data.left_minimal_indices, "Right": data.right_minimal_indices}
        rows = [(f"{side} minimal indices:", _or_none(v, speller)) for side, v in sides.items()]
        yield Table((), rows, ("left", "wrap"))
    if alone and data.rank and all(len(m) == data.rank for _, m in data.irreducibles):
        yield from _invariant_polynomials(data, speller)
    if alone or relation_of(record) == SIMILARITY:
        yield from _of_constant_matrix(data, speller)


def _poles_and_zeros(data: RationalData, speller: Speller) -> Iterator[Element]:
    """Count the poles and zeros. Over RR and CC first list them, and repeat no remark."""
    sides = {"pole": data.poles, "zero": data.zeros}
    tables = [
        element
        for noun, side in sides.items()
        if data.field.closure and side.irreducibles
        for element in eigenvalue_elements(side, speller, (), None, noun)
    ]
    yield from (e for k, e in enumerate(tables) if isinstance(e, Table) or e not in tables[k + 1 :])
    poles, zeros = (
        counted(side.finite_sum + sum(side.infinity), noun)
        + (f" ({sum(side.infinity)} at infinity)" if any(side.infinity) else "")
        for noun, side in sides.items()
    )
    yield Paragraph(
        f"Counted with multiplicity, it has {poles} and {zeros}. "
        f"The McMillan degree is {data.mcmillan_degree}."
    )


def _kind(orders: Sequence[int]) -> str:
    return " and ".join(noun for noun, sign in (("pole", -1), ("zero", 1)) if of_sign(orders, sign))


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
    if isinstance(data, RationalData):
        kinds = ["" if k is None else _kind(data.irreducibles[k][1]) for k in indices]
        rows = [
            (*row, kind) for row, kind in zip(rows, [*kinds, _kind(data.infinity)], strict=True)
        ]
        header = "irreducible", "degree", "orders" if zeros else "nonzero orders", "kind"
        yield Table(header, rows, ("left", "right", "wrap", "left"))
    else:
        title = "partial multiplicities" if zeros else "nonzero multiplicities"
        yield Table(("irreducible", "degree", title), rows, ("left", "right", "wrap"))
    if None in indices:
        yield Omission(f"For all {count} irreducibles, use {speller.fuller}.")


def _invariant_polynomials(data: SpectralData, speller: Speller) -> Iterator[Element]:
    """Yield the invariant polynomials as products, which need no arithmetic."""
    powers, stem = data.invariant_exponents(), speller.free("s", "d", "f")
    factors = {label: powers[run[0]] for label, run in equal_runs(stem, powers, speller.display)}
    opening = "The invariant polynomials are"
    if isinstance(data, RationalData):
        opening = "The Smith-McMillan form has the entries"
    yield from _products(factors, opening, data, speller)


def _of_constant_matrix(data: SpectralData, speller: Speller) -> Iterator[Element]:
    """Yield the characteristic and minimal polynomials of A, if xI - A can have this data."""
    sequences = [sequence for _, sequence in data.irreducibles]
    fits = data.grade == 1 and data.regular and not any(data.infinity)
    if fits and 0 < len(sequences) <= _most_factors(speller) and all(sequences):
        labels = map(speller.display.words, CONSTANT_POLYNOMIALS)
        powers = (list(enumerate(map(combine, sequences))) for combine in (sum, max))
        factors = dict(zip(labels, powers, strict=True))
        yield from _products(factors, "A constant matrix with this data has the", data, speller)


def _most_factors(speller: Speller) -> int:
    return 8 if speller.display.decimals else 16


def _products(
    factors: Mapping[str, Sequence[tuple[int, int]]],
    opening: str,
    data: SpectralData,
    speller: Speller,
) -> Iterator[Element]:
    display, most = speller.display, _most_factors(speller)
    few = {k: _product(own, data.field.one) for k, own in factors.items() if len(own) <= most}
    rounded = {k: own for k, own in few.items() if data.accuracy and own.indices}
    rows = yield from equations({k: own for k, own in few.items() if k not in rounded}, speller)
    rows |= _rounded_products(rounded, data, speller) if rounded else {}
    for label in factors.keys() - rows.keys():
        degrees = [speller.primes[index].degree() * e for index, e in factors[label]]
        above, below = (sum(of_sign(degrees, sign)) for sign in (1, -1))
        text = f"quotient of degrees {above} and {below}" if below else f"product of degree {above}"
        rows[label] = Equation(label, "=", display.words(f"[a {text}]"))
    yield Equations([rows[label] for label in factors], opening)


def _product(powers: Sequence[tuple[int, int]], one: Poly) -> Product:
    below = [(index, -e) for index, e in powers if e < 0]
    return Product(
        [pair for pair in powers if pair[1] > 0], one, below=Product(below, one) if below else None
    )


def _rounded_products(
    products: Mapping[str, Product], data: SpectralData, speller: Speller
) -> dict[str, Equation]:
    """Return products of rounded irreducibles, whose digits come from the eigenvalues."""
    display, roots, rows = speller.display, by_irreducible(data), {}
    digits = min(ENTRY_DIGITS, data.digits)

    def spell(product: Product) -> str:
        bases = []
        for index, exponent in product.powers:
            prime = speller.primes[index]
            root, paired = roots[str(prime)], prime.degree() == 2
            bases.append((factor_text(root, paired, data.ring.variable, digits, display), exponent))
        bases.sort(key=lambda base: is_sum(base[0]))
        if len(bases) > 1 or any(e > 1 for _, e in bases):
            bases = [(display.group(text) if is_sum(text) else text, e) for text, e in bases]
        text = display.product(display.powers(bases) or ["1"])
        return display.ratio_of(text, spell(product.below)) if product.below else text

    for label, product in products.items():
        roundings, text = display.roundings, spell(product)
        rows[label] = Equation(label, display.relation(roundings), text)
    return rows
