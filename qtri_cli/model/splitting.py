"""Rounded spectral data, with the exact irreducible that each rounded one comes from."""

from dataclasses import replace
from typing import NamedTuple

from ..fields import Field, Poly, roots, split
from ..fields.closures import rounded_factor
from .forms import real_parts
from .spectrum import SpectralData


class Splitting(NamedTuple):
    exact: SpectralData
    factors: list[list[Poly]]  # of each exact irreducible; itself if it is not rounded
    data: SpectralData

    @classmethod
    def of(cls, exact: SpectralData, digits: int) -> "Splitting":
        primes = [prime for prime, _ in exact.irreducibles]
        return cls(exact, split(primes, exact.field, digits), exact.rounded(digits))

    @property
    def digits(self) -> int:
        """Those of vectors and maps, or 0 if they are exact. Too few could make them dependent."""
        return 0 if self.data is self.exact else max(self.data.digits or 0, 16)

    def with_real_parts(self, digits: int) -> "Splitting":
        """Round also the pairs a ± bi whose b the field lacks, as a real Jordan block shows b."""
        field, taken = self.exact.field, {str(f) for own in self.factors for f in own}
        factors = [
            [_rounded_pair(own[0], field, digits, taken)]
            if len(own) == 1
            and field.closure == own[0].degree() == 2
            and not real_parts(own[0], field)
            else own
            for own in self.factors
        ]
        if factors == self.factors:
            return self
        sequences = (sequence for _, sequence in self.exact.irreducibles)
        pairs = [
            (f, sequence) for own, sequence in zip(factors, sequences, strict=True) for f in own
        ]
        data = self.data.with_irreducibles(pairs)
        places = min(self.data.digits or digits, digits)
        return Splitting(self.exact, factors, replace(data, digits=places, unrounded=self.exact))


def _rounded_pair(prime: Poly, field: Field, digits: int, taken: set[str]) -> Poly:
    while True:
        factor = rounded_factor(roots(prime, field, digits)[0], field, digits)
        if str(factor) not in taken:
            taken.add(str(factor))
            return factor
        digits += max(digits // 2, 2)
