"""Putting the equations of a result over RR or CC in the order of their eigenvalues' moduli."""

from collections import defaultdict, deque
from collections.abc import Sequence
from itertools import compress

from ..model import Layout, SpectralData
from ..model.matrix import block_spans
from ..numerics.listing import order_by_modulus
from .exponents import Placement


def lowest_first(
    data: SpectralData, layout: Layout, placements: Sequence[Placement]
) -> tuple[Layout, list[Placement], list[int]]:
    """Return the same blocks, in the order of the least modulus of an eigenvalue in each.

    With them come the new placements, and for each position the one that it was before.
    Primes of one kind, with the same degree and multiplicities, can trade their exponents, which
    are called a seat here. From the lowest up, each prime takes a free seat in the earliest block
    that is begun, or else begins another. Blocks that hold infinity are begun last.
    Any order of the blocks is valid, since majorization does not depend on it.
    """
    spans = block_spans(layout.blocks)
    owner = [block for block, span in enumerate(spans) for _ in span]
    *blocks_of, infinite = (sorted(set(compress(owner, own.exponents))) for own in placements)
    numbers: dict[tuple[int, tuple[int, ...]], int] = {}
    kinds = [numbers.setdefault((p.degree(), m), len(numbers)) for p, m in data.irreducibles]
    seats_in, last = defaultdict[int, list[int]](list), set(infinite)
    begun, anywhere = (defaultdict[int, deque[int]](deque) for _ in range(2))  # seats, by kind
    for seat in sorted(range(len(kinds)), key=lambda seat: not last.isdisjoint(blocks_of[seat])):
        anywhere[kinds[seat]].append(seat)
        for block in blocks_of[seat]:
            seats_in[block].append(seat)

    holder: dict[int, int] = {}  # the prime in each seat that is taken
    order: list[int] = []
    for prime in order_by_modulus(data):
        kind = kinds[prime]
        while (seat := (begun[kind] or anywhere[kind]).popleft()) in holder:
            pass
        holder[seat] = prime
        for block in filter(seats_in.__contains__, blocks_of[seat]):
            order.append(block)
            for other in seats_in.pop(block):
                begun[kinds[other]].append(other)
    order += sorted(set(range(len(spans))).difference(order))

    positions = [i for block in order for i in spans[block]]
    seats = [*sorted(holder, key=holder.__getitem__), len(kinds)]  # infinity keeps its own
    moved = [
        own._replace(exponents=list(map(placements[seat].exponents.__getitem__, positions)))
        for own, seat in zip(placements, seats, strict=True)
    ]
    stack = tuple(layout.stack[block] for block in order)
    return Layout(layout.plan, stack, layout.grade), moved, positions
