"""The Unimodular Transfer Lemma (Lemma 3.3): moving factors along a triangular diagonal."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ..fields import Field, Poly
from ..model import Row
from ..model.matrix import add_entry, add_multiple
from .triangular import reduce_above_diagonal


class Transfer(NamedTuple):
    """A power of a prime that moves up the diagonal, to ``row`` from the row below."""

    prime: Poly
    amount: int
    row: int
    exponents: tuple[int, ...]  # of the prime on the diagonal, afterwards


def transfers(prime: Poly, start: Sequence[int], target: Sequence[int]) -> Iterator[Transfer]:
    """Yield the transfers that turn ascending exponents into a vector that they majorize.

    Each position in turn gets its exponent from the two nearest below it, and that exponent
    then rises past the smaller ones. So factors only ever move up to a smaller exponent.
    """
    exponents = list(start)
    for position, wanted in enumerate(target):
        for i in reversed(range(position, bisect_left(exponents, wanted, position))):
            amount = wanted - exponents[i]
            exponents[i] += amount
            exponents[i + 1] -= amount
            yield Transfer(prime, amount, i, tuple(exponents))


def carry_out(transfer: Transfer, rows: list[Row], field: Field) -> None:
    """Take the block [[p, q], [0, r]] to the diagonal (p factor, r / factor), in place."""
    i, factor = transfer.row, transfer.prime**transfer.amount
    p, q, r = rows[i][i], rows[i].get(i + 1, field.zero), rows[i + 1][i + 1] // factor
    common = p.gcd(q).gcd(r)
    # Adding (r / common) t times the upper row makes the lower one r (u, w). We need u, w coprime.
    u, w = p // common, q // common
    t = field.one
    if u.gcd(w + factor).degree() > 0:
        t = u
        while (shared := t.gcd(w * factor)).degree() > 0:
            t //= shared
    add_multiple(rows[i + 1], r // common * t, rows[i])
    u, w = u * t, w * t + factor
    _, a, b = u.xgcd(w)
    for row in rows[: i + 2]:
        left, right = row.pop(i, field.zero), row.pop(i + 1, field.zero)
        for column, value in ((i, left * w - right * u), (i + 1, left * a + right * b)):
            if not value.is_zero():
                add_entry(row, column, value)
    reduce_above_diagonal(rows)
