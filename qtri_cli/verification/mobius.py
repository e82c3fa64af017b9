"""Testing a Möbius transformation by substituting a fresh point."""

from functools import partial

from ..fields import Field, Poly
from ..model import Mobius, PolyMatrix, SpectralData
from .residues import Reduction, holds, inverse, power, proportional

_FAULT = "at a fresh point it is not the substitution"


def moved_matrix_fault(by: Mobius, source: PolyMatrix, result: PolyMatrix) -> str | None:
    """Test that the result is (cx + d)^grade P((ax + b)/(cx + d)), entry by entry."""

    def agrees(reduction: Reduction) -> bool:
        return all(agrees_at(modulus, reduction) for modulus in reduction.moduli)

    def agrees_at(modulus: Poly, reduction: Reduction) -> bool:
        image = reduction.image
        point, below = _substitution(by, source.field, reduction, modulus)
        weight = power(below, source.grade, modulus)
        return all(
            ((image(entry)(point) * weight - image(moved[j])) % modulus).is_zero()
            for row, moved in zip(source.rows, result.rows, strict=True)
            for j, entry in row.items()
        )

    before, after = ((m.shape, m.grade, [set(row) for row in m.rows]) for m in (source, result))
    return None if before == after and holds(source.field, source.grade, agrees) else _FAULT


def moved_data_fault(by: Mobius, source: SpectralData, result: SpectralData) -> str | None:
    """Test that the irreducibles with the same multiplicities go to those of the result."""

    def agrees(old: list[Poly], new: list[Poly], degree: int, reduction: Reduction) -> bool | None:
        pairs = []
        for modulus in reduction.moduli:
            point, below = _substitution(by, source.field, reduction, modulus)
            expected, found = power(below, degree, modulus), reduction.field.one
            for prime in old:
                expected = expected * reduction.image(prime)(point) % modulus
            for prime in new:
                found = found * reduction.image(prime) % modulus
            pairs.append((expected, found))
        return proportional(pairs, reduction)

    before, after = _by_multiplicities(source), _by_multiplicities(result)
    for chains in before.keys() | after.keys():
        old, new = before.get(chains, []), after.get(chains, [])
        degree, other = (sum(max(p.degree(), 1) for p in side) for side in (old, new))
        if degree != other or not holds(source.field, degree, partial(agrees, old, new, degree)):
            return _FAULT
    return None


def _by_multiplicities(data: SpectralData) -> dict[tuple[int, ...], list[Poly]]:
    """Group the irreducibles. Infinity is the constant 1, taken at grade 1."""
    groups: dict[tuple[int, ...], list[Poly]] = {}
    for prime, sequence in [*data.irreducibles, (data.field.one, data.infinity)]:
        if chains := tuple(filter(None, sequence)):
            groups.setdefault(chains, []).append(prime)
    return groups


def _substitution(
    by: Mobius, field: Field, reduction: Reduction, modulus: Poly
) -> tuple[Poly, Poly]:
    """Return (ax + b)/(cx + d) and cx + d as residues."""
    above, below = (
        reduction.image(field.polynomial(pair)) % modulus for pair in ([by.b, by.a], [by.d, by.c])
    )
    return above * inverse(below, modulus) % modulus, below
