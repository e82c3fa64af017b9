"""PARI's verdict on singular data, vectors, maps and forms, by the definitions alone."""

from itertools import combinations

from . import oracle
from .kinds import RATIONAL
from .oracle import X, degree, pari


def _entries(m):
    return [m[i, j] for i in range(m.nrows()) for j in range(m.ncols())]


def _divides(divisor, polynomial):
    return polynomial == 0 or (
        degree(polynomial) >= degree(divisor) and pari.divrem(polynomial, divisor, X)[1] == 0
    )


def _columns(vectors, kind):
    return oracle.matrix(vectors, kind).mattranspose()


def full_rank_modulo(m, prime):
    """Say whether some minor that takes all columns is no multiple of the prime."""
    width = m.ncols()
    minors = (
        pari.matdet(pari.matrix(width, width, [m[i, j] for i in rows for j in range(width)]))
        for rows in combinations(range(m.nrows()), width)
    )
    return any(not _divides(prime, minor) for minor in minors)


def right_minimal_indices(m, rank, kind=RATIONAL):
    """Count, for each d, the null vectors of degree d at most: a block Toeplitz nullity."""
    height, width, top = m.nrows(), m.ncols(), max(0, *map(degree, _entries(m)))
    zero, indices, d = oracle.value("0", kind), [], 0
    while len(indices) < width - rank:
        cells = [
            pari.polcoef(m[i, j], power - shift, X) + zero if power >= shift else zero
            for power in range(top + d + 1)
            for i in range(height)
            for shift in range(d + 1)
            for j in range(width)
        ]
        toeplitz = pari.simplify(pari.matrix(height * (top + d + 1), width * (d + 1), cells))
        nullity = width * (d + 1) - int(pari.matrank(toeplitz))
        indices += [d] * (nullity - sum(d + 1 - index for index in indices))
        d += 1
    return indices


def has_complete_data(rows, data, kind=RATIONAL):
    """Say whether a matrix of any shape has the data, its minimal indices included."""
    m = oracle.matrix(rows, kind)
    return (
        [m.nrows(), m.ncols()] == data.get("shape", [data.get("size")] * 2)
        and oracle.structure(rows, data["grade"], kind) == oracle.stated_structure(data, kind)
        and all(
            right_minimal_indices(own, data.get("rank", m.ncols()), kind)
            == sorted(data.get(f"{side}_minimal_indices", []))
            for side, own in (("right", m), ("left", m.mattranspose()))
        )
    )


def has_block_shapes(result):
    """Say whether the blocks fill the matrix, with zeros below, wide first and tall last."""
    rows, top, left = result["entries"], 0, 0
    for height, width in result["block_shapes"]:
        if any(entry != "0" for row in rows[top : top + height] for entry in row[:left]):
            return False
        top, left = top + height, left + width
    kinds = [(h > w) - (h < w) for h, w in result["block_shapes"]]
    return (top, left) == (len(rows), len(rows[0])) and kinds == sorted(kinds)


def _is_full_set(m, prime, roots, orders, null, kind):
    if sorted(root["order"] for root in roots) != [k for k in orders if k]:
        return False
    for root in roots:
        image = m * _columns([root["vector"]], kind)
        if not all(_divides(prime ** root["order"], entry) for entry in _entries(image)):
            return False
    stacked = [*null, *(_columns([root["vector"]], kind) for root in roots)]
    return not roots or full_rank_modulo(pari.matconcat(stacked), prime)


def _valuation(polynomial, prime):
    return next(
        k for k in range(degree(polynomial) + 1) if not _divides(prime ** (k + 1), polynomial)
    )


def are_vectors(document, kind=RATIONAL):
    """Say whether the exact vectors of an analysis are full sets and minimal bases."""
    vectors, grade = document["vectors"], document["grade"]
    m = oracle.matrix(vectors["source"], kind)
    invariants, infinity = oracle.structure(vectors["source"], grade, kind)
    for side, own in (("left", m.mattranspose()), ("right", m)):
        basis = [_columns([vector], kind) for vector in vectors[f"{side}_null_basis"]]
        degrees = [max(map(degree, _entries(vector))) for vector in basis]
        if sorted(degrees) != right_minimal_indices(own, len(invariants), kind):
            return False
        mirrored = [oracle.reversal(v, d) for v, d in zip(basis, degrees, strict=True)]
        if any(own * v != 0 for v in basis) or (
            basis and not full_rank_modulo(pari.matconcat(mirrored), X)
        ):
            return False
    total = 0
    for text in {root["polynomial"] for root in vectors["finite"]}:
        prime = oracle.value(text, kind)
        roots = [root for root in vectors["finite"] if root["polynomial"] == text]
        orders = [_valuation(p, prime) for p in invariants]
        total += degree(prime) * sum(orders)
        if not _is_full_set(m, prime, roots, orders, basis, kind):
            return False
    return total == sum(map(degree, invariants)) and _is_full_set(
        oracle.reversal(m, grade), X, vectors["infinite"], infinity, mirrored, kind
    )


def map_matrices(result, kind=RATIONAL):
    """Return P, N, M and Q."""
    parts = (*(result["maps"][key] for key in ("source", "right", "left")), result["entries"])
    return [oracle.matrix(rows, kind) for rows in parts]


def are_maps(result, kind=RATIONAL):
    """Say whether P N = M Q exactly, with N below the grade and right coprime with Q."""
    source, right, left, target = map_matrices(result, kind)
    stacked = pari.matconcat(pari([right, target]).Col())
    return (
        source * right == left * target
        and max(map(degree, _entries(right))) < result["grade"]
        and all(
            full_rank_modulo(stacked, oracle.value(entry["polynomial"], kind))
            for entry in result["spectral_data"]["irreducibles"]
        )
    )


def size_of(m):
    """Return the largest modulus of a coefficient."""
    norms = (
        pari.real(c) ** 2 + pari.imag(c) ** 2
        for entry in _entries(m)
        for c in pari.Vec(pari.Pol(entry))
    )
    return float(max(norms, default=0)) ** 0.5


def is_smith_form(result, rows, kind=RATIONAL):
    """Say whether the result's entries are the Smith form of the rows."""
    invariants, form = oracle.smith(oracle.matrix(rows, kind), kind), result["entries"]
    return (len(form), len(form[0])) == (len(rows), len(rows[0])) and all(
        oracle.value(entry, kind) == (invariants[i] if i == j < len(invariants) else 0)
        for i, row in enumerate(form)
        for j, entry in enumerate(row)
    )
