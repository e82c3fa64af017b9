"""Partial multiplicities of a large sparse matrix, by elimination modulo a power of the prime."""

from collections.abc import Callable, Mapping, Sequence
from functools import cache
from heapq import heapify, heappop, heappush

from ..fields import Poly, remove_factor
from ..model import Row
from ..progress import announce

GROWTH = 3  # of the precision, from one attempt to the next
GUIDED = 24  # from this precision on, an attempt over QQ costs more than all of them modulo p
Local = tuple[int, Poly]  # (v, u) for prime^v u, with u prime to the prime


def multiplicities_by_truncation(
    rows: Sequence[Row],
    prime: Poly,
    rank: int,
    total: int,
    *,
    exact: bool,
    guide: Callable[[], int] | None = None,
) -> list[int]:
    """Return the partial multiplicities. ``total`` is their sum, or else a bound on it.

    Modulo prime^e elimination finds exactly those below e. Their sum gives the rest if they are
    just one, or all equal to e; else e is raised. Before it gets high, the guide is asked once
    for a guess of the second largest multiplicity.
    """
    entries = _entries(rows, prime)
    precision = min(total, 2 * (total // rank) + 2)
    while True:
        found = _below(entries, prime, precision)
        missing, rest = rank - len(found), total - sum(found)
        if missing == 0:
            return found
        if rest <= missing * precision + exact or (exact and missing == 1):
            return [*found, *[precision] * (missing - 1), rest - (missing - 1) * precision]
        second_largest = (rest - (missing - 2) * precision) // 2 if exact else rest
        following = GROWTH * precision
        if guide is not None and min(following, second_largest) > GUIDED:
            following, guide = max(guide(), precision) + 1, None
        precision = min(following, second_largest + 1)


def rank_modulo(rows: Sequence[Row], prime: Poly) -> int:
    return len(_below(_entries(rows, prime), prime, 1))


def _entries(rows: Sequence[Row], prime: Poly) -> dict[int, dict[int, Local]]:
    return {i: {j: remove_factor(p, prime) for j, p in row.items()} for i, row in enumerate(rows)}


def _below(entries: Mapping[int, Mapping[int, Local]], prime: Poly, precision: int) -> list[int]:
    """Eliminate by rising valuation, short rows first, and return the pivots' valuations."""
    power = cache(prime.__pow__)
    rows = {i: {j: e for j, e in row.items() if e[0] < precision} for i, row in entries.items()}
    holders: dict[int, set[int]] = {}
    for i, row in rows.items():
        for j in row:
            holders.setdefault(j, set()).add(i)

    def priority(i: int) -> tuple[int, int, int]:
        return min((v for v, _ in rows[i].values()), default=precision), len(rows[i]), -i

    queue = [priority(i) for i in rows]
    heapify(queue)
    current = {-key[2]: key for key in queue}
    found: list[int] = []
    while queue and (key := heappop(queue))[0] < precision:
        level, top = key[0], -key[2]
        if current.get(top) != key:
            continue
        del current[top]
        if precision > 8:
            announce("Jordan chains", len(found), len(entries))
        row = rows.pop(top)
        column = min(
            (j for j in row if row[j][0] == level),
            key=lambda j: (len(holders[j]) > 1, row[j][1].degree(), len(holders[j])),
        )
        for j in row:
            holders[j].remove(top)
        unit = row.pop(column)[1]
        found.append(level)
        if row and holders[column]:
            inverse = -_inverse(unit, power, precision - min(v for v, _ in row.values()))
            row = {j: (v - level, u * inverse % power(precision - v)) for j, (v, u) in row.items()}
        for i in holders.pop(column):
            other = rows[i]
            order, lead = other.pop(column)
            for j, (v, u) in row.items():
                if order + v < precision:
                    term = (order + v, lead * u % power(precision - order - v))
                    entry = _add(other.pop(j), term, power, precision) if j in other else term
                    if entry is None:
                        holders[j].remove(i)
                    else:
                        other[j] = entry
                        holders[j].add(i)
            current[i] = priority(i)
            heappush(queue, current[i])
    return found


def _inverse(unit: Poly, power: Callable[[int], Poly], precision: int) -> Poly:
    """Invert modulo prime^precision by Newton's iteration; over QQ, Euclid's is far slower."""
    modulus = power(precision)
    unit %= modulus
    if precision == 1:
        return unit.xgcd(modulus)[1]
    rough = _inverse(unit, power, (precision + 1) // 2)
    return (rough * 2 - rough * (rough * unit % modulus)) % modulus


def _add(first: Local, second: Local, power: Callable[[int], Poly], precision: int) -> Local | None:
    (low, u), (high, w) = (first, second) if first[0] <= second[0] else (second, first)
    total = (u + w * power(high - low)) % power(precision - low)
    if total.is_zero():
        return None
    gained, unit = remove_factor(total, power(1)) if low == high else (0, total)
    return low + gained, unit
