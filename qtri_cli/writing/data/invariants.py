"""The invariant polynomials as files and scripts hold them: multiplied out, or as products."""

from collections.abc import Callable
from dataclasses import dataclass

from ...fields import Notation, Poly
from ...model import RationalData, SpectralData
from ...model.limits import MAX_EXPANDED_DEGREE, product_fits


@dataclass(frozen=True)
class Factored:
    """A product of powers of irreducibles, which is never multiplied out."""

    powers: tuple[tuple[Poly, int], ...]

    def text(self, notation: Notation, spell: Callable[[Poly], str]) -> str:
        bases = ((spell(p), p.degree() == 1 and p[0] == 0, e) for p, e in self.powers)
        grouped = ((text if bare else notation.group(text), e) for text, bare, e in bases)
        return notation.product(notation.powers(grouped))


def written_diagonals(data: SpectralData) -> dict[str, list[Poly | Factored]]:
    """Return the diagonal of the Smith or Smith-McMillan form, by its keys, if it can be read."""
    if not isinstance(data, RationalData):
        invariants = written_invariants(data)
        return {} if invariants is None else {"invariant_polynomials": invariants}
    above, below = written_invariants(data.zeros), written_invariants(data.poles)
    if above is None or below is None or any(len(m) > data.rank for _, m in data.irreducibles):
        return {}
    return {"numerators": above, "denominators": below[::-1]}


def written_invariants(data: SpectralData) -> list[Poly | Factored] | None:
    """Return the invariant polynomials, or None if there are none or they are too long to read.

    Multiplied out, a rounded one grows with the square of its degree, so a long one is factored.
    """
    if any(len(m) != data.rank for _, m in data.irreducibles):
        return None
    primes = [prime for prime, _ in data.irreducibles]
    powers = [[(primes[k], e) for k, e in own] for own in data.invariant_exponents()]
    degrees = (sum(prime.degree() * e for prime, e in own) for own in powers)
    short = sum(d <= MAX_EXPANDED_DEGREE for d in degrees) if data.accuracy else data.rank
    if short and not product_fits(powers[short - 1], data.field):
        return None
    return [*data.invariant_polynomials(short), *(Factored(tuple(own)) for own in powers[short:])]
