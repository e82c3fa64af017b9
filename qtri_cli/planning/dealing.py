"""Dealing weighted items to rows of equal total, so that no row has two items of one group.

A group is a sequence of positive weights, with no more items than there are rows. A *hand* is what
one row holds. This contains bin packing, so every search here has a limit on its work.
"""

from bisect import insort
from collections.abc import Iterator, Sequence
from heapq import heappop, heappush
from random import Random
from typing import TypeAlias

from .search import Budget

Groups: TypeAlias = Sequence[Sequence[int]]
Hand: TypeAlias = dict[int, int]  # for each group's number, the weight of its item in this row
Rooms: TypeAlias = tuple[int, ...]  # what rows still lack of the total, ascending

BRIEF_UNITS = 3_000  # of the complete search: a few milliseconds
PATIENCE = 12_000  # of a second local search: some hundredths of a second


def deal(groups: Groups, rows: int, total: int) -> list[Hand] | None:
    """Return a hand for each row, each of that total weight; or None if none are found."""
    if sum(map(sum, groups)) != rows * total or any(len(group) > rows for group in groups):
        return None
    if len(hands := full_hands(groups, rows, total)) == rows:
        return hands
    budget = Budget(BRIEF_UNITS)
    if (found := search_hands(groups, rows, total, budget)) or budget.left > 0:
        return found
    hands = full_hands(groups, rows, total, PATIENCE)
    return hands if len(hands) == rows else None


def full_hands(groups: Groups, rows: int, total: int, patience: int = 0) -> list[Hand]:
    """Deal all items by a seeded local search, and return the hands that reach the total.

    It stops when some work, which ``patience`` adds to, has brought no more such hands.
    """
    hands = _heaviest_first(groups, rows)
    uneven = [i for i, hand in enumerate(hands) if sum(hand.values()) != total]
    random = Random(0)  # only its random() is used, which every Python keeps the same
    patience = left = patience + 100 + 15 * min(rows, 500)
    while len(uneven) > 1 and left > 0:
        i = uneven[int(random.random() * len(uneven))]
        partners = uneven if random.random() < 0.5 else range(rows)
        if (j := partners[int(random.random() * len(partners))]) == i:
            continue
        left -= 1 + (len(hands[i]) + len(hands[j])) * (1 + total // 4096)
        _redeal(hands[i], hands[j], total, random)
        before = len(uneven)
        for row in (i, j):
            if row in uneven:
                uneven.remove(row)
            if sum(hands[row].values()) != total:
                uneven.append(row)
        if len(uneven) < before:
            left = patience
    return [hand for hand in hands if sum(hand.values()) == total]


def _heaviest_first(groups: Groups, rows: int) -> list[Hand]:
    """Give each item, from the heaviest down, to the lightest row that lacks its group."""
    hands: list[Hand] = [{} for _ in range(rows)]
    loads = [(0, i) for i in range(rows)]
    passed: list[tuple[int, int]] = []  # rows that hold the current group
    current = None
    for negative, k in sorted((-weight, k) for k, group in enumerate(groups) for weight in group):
        while passed and k != current:
            heappush(loads, passed.pop())
        current = k
        while k in hands[loads[0][1]]:
            passed.append(heappop(loads))
        load, i = heappop(loads)
        hands[i][k] = -negative
        passed.append((load - negative, i))
    return hands


def _redeal(first: Hand, second: Hand, total: int, random: Random) -> None:
    """Share out two hands anew: the first gets the total if it can, and else about half.

    Each group's heavier item goes to one side or the other, so this is a subset sum.
    """
    pairs = [(k, *sorted((first.get(k, 0), second.get(k, 0)))) for k in first | second]
    pairs.sort(key=lambda _: random.random())
    sums = [1 << sum(low for _, low, _ in pairs)]  # bit sets of the first hand's possible loads
    for _, low, high in pairs:
        sums.append(sums[-1] | sums[-1] << (high - low))
    load = total
    if not sums[-1] >> total & 1:
        half = sum(low + high for _, low, high in pairs) // 2
        load = (sums[-1] & ((2 << half) - 1)).bit_length() - 1
    first.clear()
    second.clear()
    for (k, low, high), earlier in zip(reversed(pairs), reversed(sums[:-1]), strict=True):
        can_take = load >= high - low and earlier >> (load - high + low) & 1
        takes = can_take and (not earlier >> load & 1 or random.random() < 0.5)
        load -= high - low if takes else 0
        for hand, weight in (
            ((first, high), (second, low)) if takes else ((first, low), (second, high))
        ):
            if weight:
                hand[k] = weight


def search_hands(groups: Groups, rows: int, total: int, budget: Budget) -> list[Hand] | None:
    """Try every way of dealing. If this returns None with some budget left, there is none.

    The groups are dealt one after another, so rows differ only in their room, and in whether
    they hold the current group. A room that the later groups cannot fill is a dead end.
    """
    order = sorted(range(len(groups)), key=lambda k: sorted(groups[k], reverse=True), reverse=True)
    budget.left -= sum(map(len, groups)) * (1 + total // 4096)
    if budget.left <= 0:
        return None
    fillable, sums = {}, 1  # for each group, the bit set of the sums that the later ones can give
    for k in reversed(order):
        fillable[k], before = sums, sums
        for weight in set(groups[k]):
            sums |= before << weight & (2 << total) - 1
    items = [(k, weight) for k in order for weight in sorted(groups[k], reverse=True)]

    def moves(step: int, free: Rooms, served: Rooms) -> Iterator[tuple[int, Rooms, Rooms]]:
        k, weight = items[step]
        for room in sorted(set(free), reverse=True):
            budget.left -= 1 + rows // 16
            if room >= weight and fillable[k] >> (room - weight) & 1:
                rest, more = list(free), list(served)
                rest.remove(room)
                insort(more, room - weight)
                if step + 1 < len(items) and items[step + 1][0] == k:
                    yield room, tuple(rest), tuple(more)
                elif all(fillable[k] >> other & 1 for other in set(rest)):
                    yield room, tuple(sorted(rest + more)), ()

    if not items:
        return None if total else [{} for _ in range(rows)]
    frames, seen, chosen = [moves(0, (total,) * rows, ())], set(), list[int]()
    while frames and budget.left > 0:
        if (move := next(frames[-1], None)) is None:
            frames.pop()
            continue
        step = len(frames)
        chosen[step - 1 :] = [move[0]]
        if step == len(items):
            return _replay(items, chosen, rows, total)
        if (state := (step, *move[1:])) not in seen:
            seen.add(state)
            frames.append(moves(*state))
    return None


def _replay(items: list[tuple[int, int]], chosen: list[int], rows: int, total: int) -> list[Hand]:
    """Give each item to a row that has the chosen room, and lacks its group."""
    hands: list[Hand] = [{} for _ in range(rows)]
    rooms = [total] * rows
    for (k, weight), room in zip(items, chosen, strict=True):
        i = next(i for i in range(rows) if rooms[i] == room and k not in hands[i])
        hands[i][k] = weight
        rooms[i] -= weight
    return hands
