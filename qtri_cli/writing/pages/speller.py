"""The polynomials of one page: factored where that is shorter, and with names for long factors."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

from ...fields import GREEK, Poly, remove_factor
from ...model import Explanation, Record
from ...model.declarations import UNIMODULAR, relation_of
from ...model.rational import denominator_of
from .display import Display, is_sum
from .elements import Element, Equation, Equations, Math, Paragraph, joined_by_and

REST = "--format json"  # where a page sends the reader for what it leaves out
MAX_LINES = 6  # of one polynomial
LONG_PRIME = 9  # in digits, as x^2 + x + 1 is
_MAX_DIVISORS = 100  # more irreducibles than these are not looked for in every entry
_MAX_FACTORED_BITS = 50_000  # of a polynomial that is factored only to be shown
_LETTERS = ("phi", "psi", "chi", "eta", "xi", "theta", "rho", "sigma", "tau", "omega")

Names = Mapping[int, str]  # for some of the speller's primes, by their index


class Product(NamedTuple):
    """A polynomial, as a cofactor times powers of the speller's primes."""

    powers: Sequence[tuple[int, int]]  # (index, exponent)
    cofactor: Poly
    value: Poly | None = None  # the product, if it may be written out where that is shorter
    below: "Product | None" = None  # what it is divided by, in a rational matrix

    @property
    def indices(self) -> list[int]:
        return [index for index, _ in self.powers] + (self.below.indices if self.below else [])


class Speller:
    """Remembers the names that the page has defined, so that each is defined once, before use."""

    def __init__(self, record: Record, display: Display, only: Sequence[str] = ()) -> None:
        self.display, self.ring, self.field = display, record.ring, record.ring.field
        self.only = only  # the sections that are shown; none means all
        self.whole = bool(only)  # the reader asked for this part, so long lists are not cut
        self.fuller = REST  # the option that shows more of the part in hand
        self.primes = [p for p, _ in record.data.irreducibles] if record.data else []
        self.primes += _other_primes(record, self.primes)
        self.primes += [] if self.field.x in self.primes else [self.field.x]
        self.rounded = bool(record.subject.accuracy)
        self.names: dict[int, str] = {}
        given = map(record.data.name_of, self.primes) if record.data else ()
        letters = {index: name for index, name in enumerate(given) if name}
        self.given = {index: self._letter(name) for index, name in letters.items()}
        self.taken = {self.ring.variable, *self.field.generators, *letters.values()}
        self._texts: dict[int, str | None] = {}

    def _letter(self, name: str) -> str:
        stem, _, index = name.partition("_")
        symbol = self.display.symbol(stem)
        return self.display.subscript(symbol, index) if index else symbol

    def free(self, *letters: str) -> str:
        """Return the first letter that, with any index, names nothing in the ring."""
        stems = {name.rstrip("0123456789_") for name in self.taken}
        return next((c for c in letters if not {c, GREEK.get(c)} & stems), letters[-1])

    def expanded(self, polynomial: Poly) -> str | None:
        """Return the polynomial written out, or None if it takes more than a few lines."""
        display, size = self.display, self.field.measure(polynomial)
        if size.terms > 4 * display.line and sum(c != 0 for c in polynomial.coeffs()) > 200:
            return None
        cuts = display.cuts
        text = display.polynomial(polynomial, self.field, self.ring.variable)
        if display.length(text) <= MAX_LINES * max(display.line, 70) and display.cuts < cuts + 8:
            return text
        display.cuts = cuts
        return None

    def outline(self, polynomial: Poly, over: Poly | None = None) -> str:
        """Return what stands for a polynomial or a quotient that is too long: its degree."""
        self.display.cuts += 1
        if over is not None:
            degrees = (p.degree() - polynomial.gcd(over).degree() for p in (polynomial, over))
            return self.display.words("[a quotient of degrees {} and {}]".format(*degrees))
        return self.display.words(f"[a polynomial of degree {polynomial.degree()}]")

    def text(self, polynomial: Poly) -> str:
        return self.expanded(polynomial) or self.outline(polynomial)

    def prime_text(self, index: int) -> str | None:
        if index not in self._texts or self.display.decimals:  # each rounding must be counted
            self._texts[index] = self.expanded(self.primes[index])
        return self._texts[index]

    def respelled(self, prose: str) -> tuple[str, ...]:
        """Return prose in pieces, with each prime that it holds as files spell it written anew."""
        pieces, done = [], 0
        for match in self._mention.finditer(prose) if self._index_of else ():
            index, exponent = self._index_of[match[1] or match[3]], int(match[2] or 1)
            text = self.names.get(index) or self.text(self.primes[index])
            text = self.display.group(text) if exponent > 1 and is_sum(text) else text
            pieces += [prose[done : match.start()], Math(*self.display.powers([(text, exponent)]))]
            done = match.end()
        return (*pieces, prose[done:])

    @cached_property
    def _index_of(self) -> dict[str, int]:
        texts = map(self.ring.text, self.primes)
        return {text: index for index, text in enumerate(texts) if is_sum(text)}

    @cached_property
    def _mention(self) -> re.Pattern[str]:
        """Match a prime or its power, unless it is part of a longer formula."""
        prime = "|".join(map(re.escape, self._index_of))
        power = rf"\(({prime})\)\^([1-9][0-9]{{0,8}})|({prime})"
        return re.compile(rf"(?<!\S)(?<![-+*=] )(?:{power})(?=$|[.,:]?(?: [a-z]{{2}}|$))")

    def factored(self, polynomial: Poly, always: bool = False, over: Poly | None = None) -> Product:
        """Return the polynomial as a product, shown so if ``always`` or where that is shorter.

        It may stand ``over`` a denominator, whose factors are the poles and so always shown.
        """
        if over is not None:
            common = polynomial.gcd(over)
            below = self.factored(over // common, always=True) if over != common else None
            return self.factored(polynomial // common, always)._replace(below=below)
        if polynomial.degree() < 1:
            return Product((), polynomial)
        powers, rest = [], polynomial
        numeric = self.rounded and polynomial.degree() <= 2 and not always  # as x^2 + c x + k
        if len(self.primes) <= _MAX_DIVISORS and not numeric:
            for index, prime in enumerate(self.primes):
                exponent, rest = remove_factor(rest, prime)
                powers += [(index, exponent)] if exponent else []
        plain = all(self.primes[k] == self.field.x and k not in self.given for k, _ in powers)
        if plain and not always:
            return Product((), polynomial)
        return Product(powers, rest, None if always else polynomial)

    def spell(self, product: Product, names: Names) -> str | None:
        """Return the shorter spelling with these names and the data's, or None if both are long."""
        return self._spell(product, {**self.given, **names})

    def _spell(self, product: Product, names: Names) -> str | None:
        display, (powers, cofactor, value, below) = self.display, product
        if below is not None:
            top, bottom = (
                self._spell(product._replace(below=None), names),
                self._spell(below, names),
            )
            return top and bottom and display.ratio_of(top, bottom)
        if not powers:
            return self.expanded(cofactor)
        expanded = None if value is None else self.expanded(value)
        signed = not self.field.characteristic and self.field.expand(cofactor.leading_coefficient())
        sign = "-" if signed and all(c < 0 for _, c in signed.numerator) else ""
        cofactor = -cofactor if sign else cofactor
        bases = [(names.get(k) or self.prime_text(k), e) for k, e in powers]
        # A constant comes first, then a power of the variable, then names, then brackets.
        bases.sort(key=lambda base: (is_sum(base[0] or ""), base[0] in names.values()))
        if cofactor != 1:
            rest = self.expanded(cofactor)
            in_front = cofactor.degree() == 0 or not is_sum(rest or "")
            bases.insert(0 if in_front else len(bases), (rest, 1))
        known = [(text, e) for text, e in bases if text]
        if len(known) < len(bases):
            return expanded
        alone = not sign and len(known) == 1 and known[0][1] == 1
        grouped = [(display.group(t) if is_sum(t) and not alone else t, e) for t, e in known]
        text = sign + display.product(display.powers(grouped))
        if display.length(text) > MAX_LINES * max(display.line, 70):
            return expanded
        return min(text, expanded or text, key=display.length)

    def names_for(self, products: Iterable[Product], shortest: int = LONG_PRIME) -> Names:
        """Return names for the products' primes of at least that length. Decimals get none."""
        used = sorted({index for product in products for index in product.indices})
        nameable = (k for k in used if not self.display.decimals and self.primes[k] != self.field.x)
        return self.naming(k for k in nameable if self._length(k) >= shortest)

    def _length(self, index: int) -> int:
        text = self.prime_text(index)
        return self.display.length(text) if text else MAX_LINES * self.display.line

    def naming(self, indices: Iterable[int]) -> Names:
        """Return the names that these primes have, or would get."""
        letters = [c for c in _LETTERS if self.free(c, "") == c]
        if len(self.primes) - 1 > len(letters):  # the variable needs no name
            stem = self.display.symbol(self.free(*_LETTERS))
            return {k: self.given.get(k) or self.display.indexed(stem, k + 1) for k in indices}
        unused = (s for s in map(self.display.symbol, letters) if s not in self.names.values())
        return {k: self.given.get(k) or self.names.get(k) or next(unused) for k in indices}

    def define(self, names: Names, products: Iterable[Product] | None = None) -> Iterator[Element]:
        """Yield the definitions that the page still lacks, of the names that the products use."""
        if products is not None and (names := {**self.given, **names}):
            named = (p for p in products if self._spell(p, names) != self._spell(p, {}))
            used = {index for product in named for index in product.indices}
            names = {index: name for index, name in names.items() if index in used}
        new = {index: name for index, name in names.items() if index not in self.names}
        self.names.update(new)
        rows = []
        for index, name in sorted(new.items()):
            roundings, text = self.display.roundings, self.text(self.primes[index])
            rows.append(Equation(name, self.display.relation(roundings), text))
        formulas = [Math(" ".join(row)) for row in rows]
        if sum(self.display.length(formula) + 5 for formula in formulas) > self.display.line:
            yield Equations(rows, "Let")
        elif rows:
            yield Paragraph(("Let ", *joined_by_and(formulas), "."))


def _other_primes(record: Record, known: Sequence[Poly]) -> list[Poly]:
    """Return the primes of a Smith form or a denominator that the record's data does not list."""
    smith = record.matrix if relation_of(record) == UNIMODULAR and not record.data else None
    if record.data and any(record.data.infinity):
        stages = (record.find(Explanation) or Explanation(())).stages
        smith = next((stage.matrix for stage in stages if stage.title == "Smith form"), None)
    wholes = list(smith.nonzero_entries())[-1:] if smith else []
    if record.matrix and record.rational and not record.data:
        wholes.append(denominator_of(record.matrix))
    found, field = list[Poly](), record.ring.field
    for whole in wholes if len(known) <= _MAX_DIVISORS else ():
        size = field.measure(whole)
        if size.terms <= 200 and size.terms * size.height <= _MAX_FACTORED_BITS:
            found += [p for p, _ in field.factor(whole) if p not in known and p not in found]
    return found
