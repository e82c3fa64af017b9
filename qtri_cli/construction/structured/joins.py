"""Which rows must be joined in pairs, at 0 and at infinity, and the constants that allow it.

A diagonal entry with the structure cannot have every degree, nor every order at 0. Two rows of
the wrong parity, with the same multiplicity there, each take one more than that. Their constants
are chosen so that the first terms cancel in a sum of the two basis vectors, which gives both back.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import count

from ...fields import Field, Poly, Scalar


@dataclass(eq=False)
class Entry:
    """A diagonal entry ``scale x^(at_zero + joined at 0) unit``, with its share of infinity."""

    unit: Poly  # monic, its own mirror image, and nonzero at 0
    at_zero: int
    at_infinity: int
    zero_partner: "Entry | None" = None
    infinity_partner: "Entry | None" = None
    scale: Scalar = None
    ratio: Scalar = 1  # its basis vector's factor in the sum at infinity

    @property
    def load(self) -> int:
        return self.unit.degree() + self.at_zero + self.at_infinity

    @property
    def joins(self) -> int:
        return (self.zero_partner is not None) + (self.infinity_partner is not None)

    def weight(self, grade: int) -> int:
        return (self.load + self.joins - grade) // 2


def join(entries: Sequence[Entry], grade: int, parity: int | None) -> bool:
    """Give partners to the entries that need them, and say whether all found one.

    ``parity`` is that of the orders at 0 that a diagonal entry can have, if it cannot have all.
    """
    by_load = sorted(entries, key=lambda entry: entry.load)
    if parity is None:
        wrong = [e for e in by_load if (e.load - grade) % 2]
    else:
        wrong = [e for e in by_load if e.at_zero % 2 != parity]
    for first, second in _pairs(wrong, [e.at_zero for e in wrong]):
        first.zero_partner, second.zero_partner = second, first
    wrong = [e for e in by_load if (e.load + e.joins - grade) % 2]
    pairs = _pairs(wrong, [e.at_infinity for e in wrong])
    for first, second in pairs:
        first.infinity_partner, second.infinity_partner = second, first
    return 2 * len(pairs) == len(wrong)


def _pairs(entries: Sequence[Entry], multiplicities: Sequence[int]) -> list[tuple[Entry, Entry]]:
    """Pair the lightest with the heaviest, among those of one multiplicity."""
    groups: dict[int, list[Entry]] = {}
    for entry, multiplicity in zip(entries, multiplicities, strict=True):
        groups.setdefault(multiplicity, []).append(entry)
    return [(own[k], own[-1 - k]) for own in groups.values() for k in range(len(own) // 2)]


def choose_scales(entries: Sequence[Entry], grade: int, flips: bool, field: Field) -> bool:
    """Set the constants so that each join cancels, and say whether that was possible.

    Joins link the entries in paths and cycles. A cycle closes only if one number is a square.
    Otherwise it trades a partner with another entry, which merges it with that one's links.
    """
    while True:
        for entry in entries:
            entry.scale, entry.ratio = None, field.scalar(1)
        for start in sorted(entries, key=lambda entry: entry.joins):  # paths from one end
            cycle: list[Entry] = []
            if start.scale is None and not _walk(start, grade, flips, field, cycle):
                break
        else:
            return True
        inside = set(cycle)
        outside = [entry for entry in entries if entry not in inside]
        if not outside:
            return False
        _trade(start, min(outside, key=lambda e: (e.joins == 2, e.scale is not None)))


def _walk(start: Entry, grade: int, flips: bool, field: Field, seen: list[Entry]) -> bool:
    """Scale the entries that are linked to the start, and say whether all their joins cancel."""
    start.scale = (1 if start.load > grade else -1) / start.unit[0]  # so Q(0) is indefinite
    entry = start
    for step in count(start.zero_partner is None):
        seen.append(entry)
        partner = entry.infinity_partner if step % 2 else entry.zero_partner
        if partner is None:
            break
        if step % 2 == 0:
            scale = -entry.scale * entry.unit[0] / partner.unit[0]
        else:
            odd = flips and (entry.weight(grade) + partner.weight(grade)) % 2
            scale = entry.scale if odd else -entry.scale
        if partner is start:
            factors = field.factor(field.x * field.x - scale / start.scale)
            start.ratio = factors[0][0][0]
            return len(factors) == 2
        partner.scale, entry = scale, partner
    return True


def _trade(first: Entry, second: Entry) -> None:
    """Exchange the multiplicities and the partners that two entries have at infinity."""
    first.at_infinity, second.at_infinity = second.at_infinity, first.at_infinity
    first.infinity_partner, second.infinity_partner = (
        second.infinity_partner,
        first.infinity_partner,
    )
    for entry in (first, second):
        if entry.infinity_partner is not None:
            entry.infinity_partner.infinity_partner = entry
