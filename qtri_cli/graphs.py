"""Matchings and components, in graphs whose vertices are integers."""

from collections.abc import Collection, Iterable, Iterator, Sequence

Pattern = Sequence[Collection[int]]  # for each row its columns, or for each vertex its successors


def components(vertices: Iterable[int], links: Iterable[Iterable[int]]) -> list[list[int]]:
    """Return the groups that result if the vertices of each link are joined, all ascending."""
    group = {vertex: [vertex] for vertex in vertices}
    for link in map(iter, links):
        first = next(link, 0)
        for other in link:
            if group[first] is not group[other]:
                small, large = sorted((group[first], group[other]), key=len)
                large += small
                group.update(dict.fromkeys(small, large))
    return sorted(sorted(members) for vertex, members in group.items() if members[0] == vertex)


def connected_parts(pattern: Pattern) -> list[list[int]]:
    """Return the finest groups of indices that no entry of a square pattern joins."""
    return components(range(len(pattern)), ([i, *row] for i, row in enumerate(pattern)))


def matching(pattern: Pattern) -> dict[int, int]:
    """Return the row of each column in a largest set of entries with no two in one line.

    Its size bounds the rank. It is found by augmenting paths, starting from the diagonal.
    """
    owner = {i: i for i, row in enumerate(pattern) if i in row}
    seen: set[int] = set()  # columns that lead nowhere while the matching stays as it is
    for start in [i for i in range(len(pattern)) if i not in owner]:
        path = [(start, -1, iter(pattern[start]))]
        while path:
            row, _, rest = path[-1]
            if (free := next((j for j in pattern[row] if j not in owner), None)) is not None:
                for row, held, _ in reversed(path):
                    owner[free], free = row, held
                seen.clear()
                break
            if (column := next((j for j in rest if j not in seen), None)) is None:
                path.pop()
            else:
                seen.add(column)
                path.append((owner[column], column, iter(pattern[owner[column]])))
    return owner


def strong_components(successors: Pattern) -> Iterator[list[int]]:
    """Yield each component after all that it reaches, by Tarjan's method without recursion."""
    number, low, done = dict[int, int](), dict[int, int](), set[int]()
    waiting: list[int] = []
    for root in range(len(successors)):
        path = [] if root in number else [(root, iter(successors[root]), len(waiting))]
        while path:
            node, rest, depth = path[-1]
            if node not in number:
                number[node] = low[node] = len(number)
                waiting.append(node)
            if (fresh := next((j for j in rest if j not in number), None)) is not None:
                path.append((fresh, iter(successors[fresh]), len(waiting)))
                continue
            path.pop()
            low[node] = min(low[j] for j in (node, *successors[node]) if j not in done)
            if low[node] == number[node]:
                component = sorted(waiting[depth:])
                del waiting[depth:]
                done.update(component)
                yield component
