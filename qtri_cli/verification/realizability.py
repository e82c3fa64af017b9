"""Whether any matrix has given spectral data: the Index Sum Theorem."""

from ..errors import excerpt
from ..model import Check, RationalData, SpectralData


def realizability_checks(data: SpectralData, stated_degree: int | None = None) -> list[Check]:
    """Return the conditions, which together are necessary and sufficient."""
    checks = [_lengths(data), index_sum_check(data)]
    if stated_degree is not None:
        detail = f"{data.degree}, the grade less the smallest multiplicity at infinity"
        if stated_degree != data.degree:
            detail = f"expected {detail}; found {stated_degree}"
        checks.append(Check("degree", stated_degree == data.degree, detail))
    return checks


def _lengths(data: SpectralData) -> Check:
    word = "size" if data.regular else "rank"
    members = "orders" if isinstance(data, RationalData) else "multiplicities"
    named = [
        *((data.ring.text(p), m) for p, m in data.irreducibles if len(m) > data.rank),
        ("infinity", data.infinity),
    ]
    problems = [
        f"{excerpt(name)} has {len(sequence)} nonzero {members}, more than the {word} {data.rank}"
        for name, sequence in named
        if len(sequence) > data.rank
    ]
    sides = (
        ("left", "row", data.left_minimal_indices),
        ("right", "column", data.right_minimal_indices),
    )
    for (side, line, indices), length in zip(sides, data.shape, strict=True):
        if len(indices) != length - data.rank:
            missing = length - data.rank - len(indices)
            problems.append(
                f"expected {length - data.rank} {side} minimal indices, found {len(indices)}: "
                f"there is one for each {line} beyond the rank {data.rank}, so "
                f"{'add' if missing > 0 else 'remove'} {abs(missing)} (an index may be 0)"
            )
        elif data.rank == 0 and any(indices):
            problems.append(f"the {side} minimal indices of a zero matrix are all 0")
    return Check(
        "lengths",
        not problems,
        "; ".join(problems) or f"every sequence fits the {word} {data.rank}",
    )


def index_sum_check(data: SpectralData) -> Check:
    if isinstance(data, RationalData):
        from .rational import order_sum_check

        return order_sum_check(data)
    total, wanted = data.index_sum, data.rank * data.grade
    parts = f"{data.finite_sum} finite + {sum(data.infinity)} infinite"
    if not data.regular:
        parts += f" + {total - data.finite_sum - sum(data.infinity)} from minimal indices"
    product = f"{'size' if data.regular else 'rank'} {data.rank} x grade {data.grade}"
    if total == wanted:
        return Check("index sum", True, f"{parts} = {product}")
    change = "add" if total < wanted else "remove"
    cure = f"{change} factors of total degree {abs(wanted - total)}"
    if not data.regular:
        cure += " (multiplicities at infinity and minimal indices count)"
    elif total < wanted:
        cure += " (multiplicities at infinity count)"
    if data.rank and total % data.rank == 0:
        cure += f", or set the grade to {total // data.rank}"
    elif data.rank and total > wanted:
        cure += f", or add {-total % data.rank} and set the grade to {total // data.rank + 1}"
    return Check(
        "index sum", False, f"the sum is {parts} = {total}, but {product} = {wanted}; {cure}"
    )
