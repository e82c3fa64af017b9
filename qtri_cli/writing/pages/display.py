"""Polynomials for people: factored where that is shorter, with long decimals visibly cut."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from ...fields import (
    DEFAULT_DIGITS,
    GREEK,
    Notation,
    Point,
    Poly,
    Rational,
    decimal_text,
    remove_factor,
    roots,
)
from ...model import Explanation, Output, PolyMatrix, Record, Ring, SpectralData

ENTRY_DIGITS = 6
EIGENVALUE_DIGITS = 10
_LETTERS = ("chi", "phi", "psi", "eta", "xi", "theta", "rho", "sigma", "tau", "omega")


class Display(Notation):
    """The plain notation, with decimals over RR and CC."""

    def __init__(self, decimals: bool) -> None:
        self.decimals = decimals

    def symbol(self, name: str) -> str:
        return GREEK.get(name, name)

    def number(self, value: Rational) -> str:
        if self.decimals and (decimal_text(value, ENTRY_DIGITS)[2] or value.height_bits() > 20):
            return self.decimal(value, ENTRY_DIGITS)
        return self.fraction(value)

    def fraction(self, value: Rational) -> str:
        return str(value)

    def decimal(self, value: Rational, digits: int) -> str:
        figures, scale, whole = decimal_text(value, digits)
        return figures + ("" if whole else "…") + (f"e{scale}" if scale else "")

    def length(self, text: str) -> int:
        """Return the printed width, in digits."""
        return len(text)

    def width(self, cells: Sequence[Sequence[str]]) -> int:
        return sum(max(map(self.length, column)) + 2 for column in zip(*cells, strict=True))

    def abbreviate(
        self, cells: list[list[str]], width: float, label: Callable[[int, int], str]
    ) -> list[tuple[str, str]]:
        """Replace the longest cells by labels until the matrix fits; return their meanings."""
        lengths = {
            (i, j): self.length(text) for i, row in enumerate(cells) for j, text in enumerate(row)
        }
        replaced = {}
        for limit in sorted(set(lengths.values()), reverse=True):
            if self.width(cells) <= width:
                break
            for (i, j), length in lengths.items():
                if length == limit > self.length(name := label(i + 1, j + 1)):
                    replaced[i, j], cells[i][j] = (name, cells[i][j]), name
        return [replaced[place] for place in sorted(replaced)]

    def juxtapose(self, factors: Sequence[str]) -> str:
        return " ".join(factors)

    def point(self, point: Point, digits: int, paired: bool) -> str:
        real, imaginary = point
        text = (
            ("-" if real < 0 else "") + self.decimal(abs(real), digits)
            if real or not imaginary
            else ""
        )
        if imaginary != 0:
            sign = self.symbol("±") if paired else "-" if imaginary < 0 else "+" if text else ""
            gap = " " if text or paired else ""
            text = f"{text} {sign}{gap}{self.decimal(abs(imaginary), digits)} i".strip()
        return text


class Spelling(NamedTuple):
    """The ways to write one entry."""

    plain: str
    named: str


class Speller:
    """Writes the polynomials of one output, using its irreducibles as factors and names."""

    def __init__(self, output: Output, display: type[Display]) -> None:
        record = output if isinstance(output, Record) else None
        self.display = display(bool(record and record.ring.field.closure))
        primes = [p for p, _ in record.data.irreducibles] if record and record.data else []
        self.primes = sorted(primes, key=lambda p: -p.degree()) if len(primes) <= 100 else []
        self.names: dict[str, str] = {}
        if record is not None:
            taken = {record.ring.variable, *record.ring.field.generators}
            letters = [name for name in _LETTERS if name not in taken]
            long = [p for p in self.primes if p != record.ring.field.x]
            if len(long) > len(letters):
                stem = next(
                    s
                    for s in ("p", "q", "chi", "phi", "psi")
                    if not any(t.startswith(f"{s}_") for t in taken) or s == "psi"
                )
                letters = [f"{stem}_{k}" for k in range(1, len(long) + 1)]
            self.names = {
                str(p): self.display.symbol(name) for p, name in zip(long, letters, strict=False)
            }
            self.primes += _detour_primes(record, primes) if self.primes else []

    def expanded(self, polynomial: Poly, ring: Ring) -> str:
        return self.display.polynomial(polynomial, ring.field, ring.variable)

    def entry(self, polynomial: Poly, ring: Ring) -> Spelling:
        display, expanded = self.display, self.expanded(polynomial, ring)
        factors, rest = [], polynomial
        for prime in [*self.primes, ring.field.x]:
            exponent, rest = remove_factor(rest, prime)
            factors += [(prime, exponent)] if exponent else []
        if not factors:
            return Spelling(expanded, expanded)
        sign = "-" if rest == -1 and not ring.field.characteristic else ""

        def bracketed(p: Poly) -> str:
            text = self.expanded(p, ring)
            return display.group(text) if " + " in text or " - " in text else text

        cofactor = [] if sign or rest == 1 else [bracketed(rest)]
        plain = display.powers((bracketed(p), e) for p, e in factors)
        named = display.powers((self.names.get(str(p)) or bracketed(p), e) for p, e in factors)
        factored = sign + display.product(cofactor + plain)
        shortest = min(expanded, factored, key=display.length)
        if not any(str(p) in self.names for p, _ in factors):
            return Spelling(shortest, shortest)
        in_front = rest.degree() == 0 or (cofactor and cofactor[0][0] == "-")
        by_name = sign + display.juxtapose(cofactor + named if in_front else named + cofactor)
        return Spelling(shortest, min(by_name, shortest, key=display.length))

    def entries(self, matrix: PolyMatrix) -> list[dict[int, Spelling]]:
        return [{j: self.entry(p, matrix.ring) for j, p in row.items()} for row in matrix.rows]

    def eigenvalues(self, data: SpectralData) -> list[str]:
        """Return each irreducible's roots as numbers, with the digits that tell them all apart."""
        wanted = EIGENVALUE_DIGITS if data.digits in (None, DEFAULT_DIGITS) else data.digits or 0
        while True:
            texts = [
                self.display.point(_eigenvalue(p, data, wanted), wanted, p.degree() == 2)
                for p, _ in data.irreducibles
            ]
            if len(set(texts)) == len(texts):
                return texts
            wanted += wanted // 2 + 1


def _detour_primes(record: Record, known: Sequence[Poly]) -> list[Poly]:
    """Return the irreducibles that only the stages after a Möbius transformation have."""
    stages = (record.find(Explanation) or Explanation(())).stages
    first = next((stage.matrix for stage in stages if stage.matrix), None)
    corner = first.rows[-1].get(first.columns - 1) if first else None
    if corner is None or record.data is None or not any(record.data.infinity):
        return []
    return [p for p, _ in record.ring.field.factor(corner) if p not in known]


def _eigenvalue(prime: Poly, data: SpectralData, digits: int) -> Point:
    return max(roots(prime, data.field, digits), key=lambda point: point[1])
