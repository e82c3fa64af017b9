"""Comparing two sets of spectral data, exactly or at the digits that one of them states."""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence

from ..errors import counted, excerpt
from ..fields import Point, Rational, common_field
from ..graphs import matching
from ..model import Accuracy, Check, RationalData, SpectralData, padded, vector_text
from ..model.eigenvalues import difference, shadow, square
from ..model.rational import as_rational
from ..numerics.decimals import point_text
from .audited import audited_enclosures

SHOWN = 4  # differences listed in one detail


def compare(
    expected: SpectralData, found: SpectralData, prefix: str, *, exactly: bool = False
) -> list[Check]:
    """Return one check for each part of the complete spectral data.

    With ``exactly``, rounded eigenvalues must agree as they are written.
    """
    rational = isinstance(expected, RationalData) or isinstance(found, RationalData)
    if rational:
        expected, found = as_rational(expected), as_rational(found)
    members = "orders" if rational else "multiplicities"
    shared = found.field is expected.field  # a copy of it would have each irreducible converted
    field = found.field if shared else common_field(found.field, expected.field)
    names = expected.field.name, found.field.name
    if field is None:
        finite = False, "cannot be compared over different fields"
    else:
        stated = [data.accuracy for data in (expected, found) if data.accuracy and not exactly]
        first, second = expected.over(field), found.over(field)
        if stated and first.irreducibles != second.irreducibles:
            finite = _compare_rounded(first, second, stated)
        else:
            finite = _compare_exactly(first, second)
    checks = [
        Check(
            "field",
            field is not None,
            field.name
            if field
            else "expected {}, found {}".format(*names)
            + (
                "; a file that states no field is read over QQ, unless --field names one"
                * ("QQ" in names)
            ),
        ),
        same("size", *("{} x {}".format(*data.shape) for data in (expected, found))),
        *([] if rational else [same("grade", expected.grade, found.grade)]),
        Check(f"finite {members}", *finite),
        same(f"{members} at infinity", expected.infinity, found.infinity),
    ]
    if not (expected.regular and found.regular):
        checks += [
            same("rank", expected.rank, found.rank),
            same("left minimal indices", expected.left_minimal_indices, found.left_minimal_indices),
            same(
                "right minimal indices", expected.right_minimal_indices, found.right_minimal_indices
            ),
        ]
    return [check._replace(name=prefix + check.name) for check in checks]


def same(name: str, expected: object, found: object) -> Check:
    first, second = (vector_text(v) if isinstance(v, tuple) else str(v) for v in (expected, found))
    return Check(
        name,
        expected == found,
        second if expected == found else f"expected {first}, found {second}",
    )


def _compare_exactly(expected: SpectralData, found: SpectralData) -> tuple[bool, str]:
    first, second = ({str(p): m for p, m in data.irreducibles} for data in (expected, found))
    if first == second:
        return True, f"agree at {counted(len(first), 'irreducible')}"
    primes = {str(p): p for p, _ in expected.irreducibles + found.irreducibles}
    differences = [
        f"at {excerpt(found.ring.text(prime))}: expected {_sequence(first.get(key))}, "
        f"found {_sequence(second.get(key))}"
        for key, prime in primes.items()
        if first.get(key) != second.get(key)
    ]
    return False, listed(differences)


def _sequence(multiplicities: Sequence[int] | None) -> str:
    return vector_text(multiplicities) if multiplicities else "none"


def listed(differences: Sequence[str], separator: str = "; ") -> str:
    more = [f"and {len(differences) - SHOWN} more"] if len(differences) > SHOWN else []
    return separator.join([*differences[:SHOWN], *more])


def _compare_rounded(
    expected: SpectralData, found: SpectralData, stated: Sequence[Accuracy]
) -> tuple[bool, str]:
    """Pair off eigenvalues of equal multiplicities that rounding to the digits can explain."""
    digits = min(accuracy.digits for accuracy in stated)
    first, second = (
        [(e.stored, padded(e.multiplicities, data.rank)) for e in audited_enclosures(data, digits)]
        for data in (expected, found)
    )
    if len(first) != len(second):
        return False, f"expected {len(first)} distinct eigenvalues, found {len(second)}"
    tolerance = sum((accuracy.relative_error for accuracy in stated), Rational(0))
    second.sort(key=lambda pair: shadow(pair[0]))
    shadows = [shadow(w) for w, _ in second]
    # Over RR nothing that qtri does takes a real eigenvalue off the real axis, or another onto it.
    real = found.field.closure == 2
    near = []
    for z, own in first:
        middle, reach = shadow(z), 2 * tolerance * (abs(z[0]) + abs(z[1]))
        span = range(bisect_left(shadows, middle - reach), bisect_right(shadows, middle + reach))
        near.append(
            [k for k in span if own == second[k][1] and _close(z, second[k][0], tolerance, real)]
        )
    matched = set(matching(near).values())
    lonely = [
        f"expected {vector_text(sequence)} at {point_text(z)}, found none to {digits} digits"
        for z, sequence in (pair for index, pair in enumerate(first) if index not in matched)
    ]
    agreed = f"agree at {counted(len(first), 'eigenvalue')}, to {counted(digits, 'digit')}"
    return not lonely, listed(lonely) or agreed


def _close(z: Point, w: Point, tolerance: Rational, real: bool) -> bool:
    if real and (z[1] == 0) != (w[1] == 0):
        return False
    return bool(square(difference(z, w)) <= tolerance * tolerance * square(z))
