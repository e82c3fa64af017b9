"""Spectral data in its three forms."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple, TypeAlias

from ...errors import counted, excerpt
from ...fields import PLAIN, Poly, monic, remove_factor
from ...model import Accuracy, SpectralData, padded
from ...model.limits import MAX_EXPANDED_DEGREE, check_dimensions, product_fits
from ...numerics.decimals import point_text
from ...numerics.roots import roots, stays_irreducible
from ..language.rings import Setting
from .letters import read_name
from .values import Item, optional_integer

FORMS = ("irreducibles", "invariant_polynomials", "elementary_divisors")
DATA_KEYS = (*FORMS, "infinity", "rank", "left_minimal_indices", "right_minimal_indices")
_DIAGONALS = ("numerators", "denominators")
RATIONAL_DATA_KEYS = (*_DIAGONALS, "orders_at_infinity", "mcmillan_degree")
_IRREDUCIBLE_KEYS = (
    "polynomial",
    "eigenvalue",
    "multiplicities",
    "orders",
    "name",
    "title",
    "comment",
)

Finite: TypeAlias = dict[str, tuple[Poly, list[int]]]  # by str(prime); nonzero multiplicities
Objection: TypeAlias = Callable[[Item, str], None]  # raises, or records a false claim


class _Invariant(NamedTuple):
    """An invariant polynomial as the product of powers that its item gives."""

    item: Item
    powers: Sequence[tuple[Poly, int]]

    @property
    def degree(self) -> int:
        return sum(base.degree() * exponent for base, exponent in self.powers)

    @property
    def expanded(self) -> bool:
        return len(self.powers) == self.powers[0][1] == 1


def polynomial_texts(table: dict[str, Item]) -> Iterator[str]:
    yield from irreducible_texts(table, "polynomial")
    yield from irreducible_texts(table, "eigenvalue")
    for key in (*FORMS[1:], *_DIAGONALS):
        yield from (item.polynomial() for item in table[key].items()) if key in table else ()


def irreducible_texts(table: dict[str, Item], key: str) -> Iterator[str]:
    for item in table["irreducibles"].items() if "irreducibles" in table else ():
        if key in (entry := item.table(_IRREDUCIBLE_KEYS)):
            yield entry[key].polynomial()


def states_orders(table: dict[str, Item]) -> bool:
    """Say whether the table holds the data of a rational matrix."""
    items = table["irreducibles"].items() if "irreducibles" in table else ()
    return not table.keys().isdisjoint(RATIONAL_DATA_KEYS) or any(
        "orders" in item.table(_IRREDUCIBLE_KEYS) for item in items
    )


def stated_shape(table: dict[str, Item]) -> tuple[int, int] | None:
    shape = None
    if "size" in table:
        shape = (table["size"].integer(1),) * 2
    if "shape" in table:
        pair = table["shape"].integers(1)
        if len(pair) != 2 or shape not in (None, pair):
            raise table["shape"].error("expected [rows, columns], in agreement with any 'size'")
        shape = pair[0], pair[1]
    if shape is not None:
        with table.get("size", table.get("shape", Item(None))).blamed():
            check_dimensions(max(shape), 0)
    return shape


class DataReader:
    """``on_surplus`` is told of a sequence with more zeros, or ones, than the rank has room for."""

    sequence_key, infinity_key, least = "multiplicities", "infinity", 0
    unfactored = "'invariant_polynomials'"

    def __init__(
        self, table: dict[str, Item], setting: Setting, object_to: Objection, on_surplus: Objection
    ) -> None:
        self.table, self.setting = table, setting
        self.object_to, self.on_surplus = object_to, on_surplus
        self.field, self.read_text = setting.ring.field, setting.read
        self.longest = 0  # of the sequences as written
        self.names: dict[str, str] = {}  # by str(prime)
        self.zeros = 0  # among the invariant polynomials
        self.reordered = False  # these were not given by ascending degree
        self.lengths: list[tuple[Item, int, int]] = []  # with and without the trivial members

    def read(self, grade: int | None, accuracy: Accuracy | None) -> SpectralData:
        """Return the data in normal form. Whether it is realizable is not asked here."""
        table = self.table
        shape = stated_shape(table)
        check_dimensions(max(shape or [0]), grade or 0)
        finite = self._finite()
        infinity = self._sequence(table[self.infinity_key]) if self.infinity_key in table else []
        left, right = (
            tuple(sorted(table[key].integers())) if key in table else ()
            for key in ("left_minimal_indices", "right_minimal_indices")
        )
        rank = optional_integer(table, "rank")
        if shape is None:
            known = self.longest - self.zeros if rank is None else rank
            shape = known + max(len(left), self.zeros), known + max(len(right), self.zeros)
            if min(shape) == 0:
                raise Item(None).error("the size is missing, and no sequence gives it; add 'size'")
        if rank is None:
            rank = max(min(shape[0] - len(left), shape[1] - len(right), min(shape) - self.zeros), 0)
        elif rank > min(shape):
            raise table["rank"].error(
                "{} is more than a {} x {} matrix can have".format(rank, *shape)
            )
        check_dimensions(max(shape), 0)
        self._check_lengths(rank, min(shape) - rank)
        data = SpectralData(
            self.setting.ring, shape, rank, 0, (), padded(infinity, rank), left, right, accuracy
        )
        data = replace(data, names=self.names).with_irreducibles(finite.values())
        return self._graded(data, grade)

    def _graded(self, data: SpectralData, grade: int | None) -> SpectralData:
        table, rank, shape = self.table, data.rank, data.shape
        if grade is None and "degree" in table and rank:
            grade = table["degree"].integer() + data.infinity[0]
        if grade is None:
            grade = -(-data.index_sum // max(rank, 1))
        check_dimensions(max(shape), grade)
        data = replace(data, grade=grade)
        self._check_entries(data)
        return data

    def _check_entries(self, data: SpectralData) -> None:
        average = ((p, sum(m) // max(data.rank, 1)) for p, m in data.irreducibles)
        if data.index_sum <= data.rank * data.grade and not product_fits(average, self.field):
            raise Item(None).error(
                "the entries of a matrix with this data would be past the limit on a polynomial"
            )

    def _check_lengths(self, rank: int, nullity: int) -> None:
        """A sequence with too many nontrivial members is left to the test of realizability."""
        for item, length, nontrivial in self.lengths:
            if nontrivial <= rank < length:
                self.on_surplus(item, f"the rank is {rank}, but the sequence has {length} members")
        if self.zeros > nullity:
            self.on_surplus(
                self.table["invariant_polynomials"],
                f"the rank {rank} leaves room for {counted(nullity, 'zero')}, found {self.zeros}",
            )

    def _sequence(self, item: Item) -> list[int]:
        values = item.integers(self.least)
        self.lengths.append((item, len(values), len(values) - values.count(0)))
        self.longest = max(self.longest, len(values))
        return sorted(filter(None, values))

    def _text(self, polynomial: Poly) -> str:
        return excerpt(self.setting.ring.text(polynomial), 100)

    def _finite(self) -> Finite:
        readers = (self._irreducibles, self._invariant_polynomials, self._elementary_divisors)
        first: tuple[str, Finite] | None = None
        for key, reader in zip(FORMS, readers, strict=True):
            if key not in self.table:
                continue
            found = reader(self.table[key].items(), first[1] if first else {})
            first = first or (key, found)
            self._compare(key, found, *first)
        return first[1] if first else {}

    def _compare(self, key: str, found: Finite, other: str, known: Finite) -> None:
        for name, (prime, _) in (known | found).items():
            ours, theirs = (sorted(f[name][1]) if name in f else [] for f in (found, known))
            if ours != theirs:
                self.object_to(
                    self.table[key],
                    f"at {self._text(prime)} it gives the multiplicities {excerpt(str(ours))}, but "
                    f"'{other}' gives {excerpt(str(theirs))}; the forms must agree",
                )
                break

    def _irreducibles(self, items: Sequence[Item], known: Finite) -> Finite:
        found: Finite = {}
        for item in items:
            entry = item.table(_IRREDUCIBLE_KEYS, [self.sequence_key])
            if entry.keys() >= {"multiplicities", "orders"}:
                raise item.error("give either 'multiplicities' or 'orders'")
            given = [entry[key] for key in ("polynomial", "eigenvalue") if key in entry]
            if len(given) != 1:
                raise item.error("give either 'polynomial' or 'eigenvalue'")
            polynomial = (
                self._eigenvalue(given[0])
                if "eigenvalue" in entry
                else given[0].read(self.read_text)
            )
            sequence = self._sequence(entry[self.sequence_key])
            for prime, exponent in self._prime_factors(given[0], polynomial, power_allowed=False):
                if str(prime) in found:
                    self.object_to(
                        given[0],
                        f"{self._text(prime)} is given twice; join its multiplicities in one list",
                    )
                found[str(prime)] = prime, [exponent * m for m in sequence]
            if "name" in entry:
                name = read_name(entry["name"], self.setting.ring, self.names.values())
                self.names[str(monic(polynomial))] = name
        return found

    def _eigenvalue(self, item: Item) -> Poly:
        if item.polynomial().strip().lower() in ("inf", "infinity", "oo", "∞"):
            raise item.error(
                f"give the {self.sequence_key} at infinity under the key '{self.infinity_key}'"
            )
        value = item.read(self.read_text)
        if value.degree() > 0:
            raise item.error(
                f"an eigenvalue must be an element of {self.field.name}, free of the variable; "
                "give any other by its irreducible 'polynomial'"
            )
        return self.field.x - value

    def _elementary_divisors(self, items: Sequence[Item], known: Finite) -> Finite:
        found: Finite = {}
        for item in items:
            for prime, exponent in self._prime_factors(
                item, item.read(self.read_text), power_allowed=True
            ):
                sequence = found.setdefault(str(prime), (prime, []))[1]
                sequence.append(exponent)
                self.longest = max(self.longest, len(sequence))
        return found

    def _prime_factors(
        self, item: Item, polynomial: Poly, *, power_allowed: bool
    ) -> list[tuple[Poly, int]]:
        """Return the polynomial's factors; object unless it is irreducible in the whole field."""
        field = self.field
        wanted = "a power of an irreducible" if power_allowed else "irreducible"
        if polynomial.degree() < 1:
            text = self._text(polynomial)
            raise item.error(f"{text} is constant in {field.name}, so it is not {wanted}")
        factors = field.factor(polynomial)
        how = ""
        if len(factors) > 1 or (factors[0][1] > 1 and not power_allowed):
            how = "it factors as " + PLAIN.product(
                PLAIN.powers((f"({self._text(f)})", e) for f, e in factors)
            )
        elif not stays_irreducible(factors[0][0], field):
            how = "it splits at the roots " + ", ".join(
                map(point_text, roots(factors[0][0], field, 8))
            )
        if how:
            text = self._text(polynomial)
            cure = f"give {self.unfactored}, which qtri factors, in place of this whole list"
            if all(stays_irreducible(factor, field) for factor, _ in factors):
                cure = f"list the factors, or give {self.unfactored}, which qtri factors"
            self.object_to(
                item, f"{text} is not {wanted} over {field.name}: {excerpt(how, 400)}; {cure}"
            )
        return factors

    def _spell_out(self, items: Sequence[Item], known: Finite) -> bool:
        """Say whether the texts are the data's invariant polynomials as qtri multiplies them out.

        That spares parsing megabytes, and dividing by each of hundreds of rounded irreducibles.
        """
        field, count = self.field, len(items)
        chains = [(prime, padded(sorted(m), count)) for prime, m in known.values() if m]
        if not chains or any(len(m) > count for _, m in chains):
            return False
        if not product_fits(((prime, m[-1]) for prime, m in chains), field):
            return False
        current, text = field.one, "1"
        for k, item in enumerate(items):
            steps = ((prime, m[k] - (m[k - 1] if k else 0)) for prime, m in chains)
            if gained := [prime**step for prime, step in steps if step]:
                current = current * field.product(gained)
                text = PLAIN.polynomial(current, field, self.setting.read.variable or "x")
            if item.value != text:
                return False
        return True

    def _long_product(self, item: Item) -> _Invariant | None:
        """Return a product of high degree as its factors, which spares multiplying it out."""
        from ..language.brackets import written_powers

        texts = written_powers(item.polynomial(), self.setting.ring.variable)
        with item.blamed():
            product = _Invariant(item, [(self.read_text(text), e) for text, e in texts])
        nonzero = not any(base.is_zero() for base, _ in product.powers)
        return product if nonzero and product.degree > MAX_EXPANDED_DEGREE else None

    def _invariant_polynomials(self, items: Sequence[Item], known: Finite) -> Finite:
        self.longest = max(self.longest, len(items))
        products = list(map(self._long_product, items))
        if not any(products) and self._spell_out(items, known):
            nontrivial = sum(item.value != "1" for item in items)
            self.lengths.append((self.table["invariant_polynomials"], len(items), nontrivial))
            return known
        values = [
            product or _Invariant(item, [(item.read(self.read_text), 1)])
            for product, item in zip(products, items, strict=True)
        ]
        chain = sorted((v for v in values if v.degree >= 0), key=lambda value: value.degree)
        self.zeros = len(values) - len(chain)
        self.reordered = any(a.degree > b.degree for a, b in pairwise(values))
        nontrivial = sum(value.degree > 0 for value in chain)
        self.lengths.append((self.table["invariant_polynomials"], len(chain), nontrivial))
        found: Finite = {}
        primes = {key: prime for key, (prime, _) in known.items()}
        previous, before = _Invariant(Item("1"), [(self.field.one, 1)]), Counter[str]()
        for value in chain:
            exponents = self._exponents(value, previous, before, primes)
            if exponents is None:
                cause = f"{self._shown(previous)} does not divide {self._shown(value)}"
                self.object_to(
                    value.item, f"{cause}, but each invariant polynomial must divide the next"
                )
                break
            for key, exponent in exponents.items():
                found.setdefault(key, (primes[key], []))[1].append(exponent)
            previous, before = value, exponents
        return found

    def _exponents(
        self, value: _Invariant, previous: _Invariant, before: Counter[str], primes: dict[str, Poly]
    ) -> Counter[str] | None:
        """Return the exponent of each prime, or None unless the previous polynomial divides this.

        ``before`` holds the exponents in the previous one. New primes are added to ``primes``.
        """
        powers, exponents = value.powers, Counter[str]()
        if value.expanded and previous.expanded:  # only their quotient needs factoring
            rest, remainder = divmod(powers[0][0], previous.powers[0][0])
            if not remainder.is_zero():
                return None
            powers, exponents = [(rest, 1)], before.copy()
        for base, power in powers:
            if (key := str(rest := monic(base))) in primes:
                exponents[key] += power
                continue
            for key, prime in primes.items() if rest.degree() > 2 else ():
                gained, rest = remove_factor(rest, prime)
                exponents.update({key: gained * power} if gained else {})
            for prime, gained in self.field.factor(rest):
                primes[str(prime)] = prime
                exponents[str(prime)] += gained * power
        return exponents if exponents >= before else None

    def _shown(self, value: _Invariant) -> str:
        if value.expanded:
            return self._text(monic(value.powers[0][0]))
        return excerpt(value.item.polynomial(), 100)
