"""Pairing computed eigenvalues with true ones, within a tolerance."""

from cmath import isinf, isnan
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import replace
from math import hypot, inf
from sys import float_info
from typing import Any, NamedTuple, TypeAlias

from ..errors import InputError, UndecidedError, counted
from ..fields import Rational, lies_in_complex_numbers
from ..model import DEFAULT_DIGITS, Check, Eigenvalue, SpectralData
from ..model.eigenvalues import difference, modulus_bound, square
from ..numerics.decimals import point_complex, point_text
from .audited import audited_enclosures
from .comparison import listed

MAX_PAIRS = 5_000**2
_SCALE = 0.25  # of all values, so that no difference or modulus of doubles overflows

# Given a value, its longest chain and its multiplicity, says whether it may lack partners.
# None excuses every value.
Excuse: TypeAlias = Callable[[complex, int, int], bool] | None
Pairs: TypeAlias = list[tuple[int, int]]  # the places of a true and of a computed value


class Value(NamedTuple):
    """An eigenvalue as the sum of two doubles, which is off by at most the relative ``error``."""

    value: complex
    rest: complex = 0
    chain: int = 1  # the length of the Jordan chain that it is in
    error: float = 0


def graded(
    data: SpectralData,
    computed: Sequence[complex],
    tolerance: float,
    lowest: int | None,
    note: Callable[[str], None],
) -> list[Check]:
    """Return checks that a solver found each eigenvalue as often as it occurs, and no other.

    With ``lowest``, that goes only for so many of least modulus.
    """
    true = values_of(data)
    found = [Value(value) for value in lowest_of(computed, lowest, data, note)]
    excuses = None if lowest else _never, _never if data.regular else None
    checks, good = pairing_checks("eigenvalues: ", data, true, found, tolerance, excuses)
    pairs = [(true[i], found[j].value) for i, j in good]
    if lowest:
        checks[1] = skipped_check(_skipped(true, {i for i, _ in good}, lowest, tolerance), lowest)
    if not checks[0].ok and tolerance < float_info.epsilon:
        detail = "; computed values are read as doubles, which are coarser than this tolerance"
        checks[0] = checks[0]._replace(detail=checks[0].detail + detail)
    note_sides(pairs, note)
    _note_means(true, pairs, tolerance, note)
    return checks


def lowest_of(
    computed: Sequence[complex], count: int | None, data: SpectralData, note: Callable[[str], None]
) -> Sequence[complex]:
    """Return so many values of least modulus, or all. A nan may stand for any, and so is kept."""
    if count is None:
        return computed
    if not data.regular:
        raise InputError("--lowest needs a regular matrix: a singular one allows extra values")
    if count > (total := data.finite_sum + sum(data.infinity)):
        raise InputError(f"--lowest {count}: the matrix has only {counted(total, 'eigenvalue')}")
    if len(computed) > count:
        note(f"only the lowest {count} of the {len(computed)} computed values are graded")
    return sorted(computed, key=lambda w: -1 if isnan(w) else _modulus(w))[:count]


def skipped_check(skipped: Sequence[complex], count: int) -> Check:
    detail = f"none of the lowest {count}"
    if skipped:
        detail = f"{len(skipped)} of the lowest {count}: {listed(list(map(value_text, skipped)))}"
    return Check("eigenvalues: missing", not skipped, detail)


def _skipped(
    true: Sequence[Value], paired: set[int], count: int, tolerance: float
) -> list[complex]:
    """Return the lowest true values that have no partner, and for which no tied one stands in.

    Two moduli are tied if each may be off by enough to meet the other.
    """
    unit = _unit(true)

    def reach(v: Value) -> float:
        return 0 if isinf(v.value) else tolerance ** (1 / v.chain) * max(_modulus(v.value), unit)

    spare = sorted(_modulus(true[k].value) - reach(true[k]) for k in paired if k >= count)
    skipped = []
    lacking = (v for k, v in enumerate(true[:count]) if k not in paired)
    for v in sorted(lacking, key=lambda v: _modulus(v.value) + reach(v)):
        if spare and spare[0] <= (_modulus(v.value) + reach(v)) * (1 + 4 * float_info.epsilon):
            del spare[0]
        else:
            skipped.append(v.value)
    return skipped


def _modulus(value: complex) -> float:
    """Return the modulus, or the largest double where only that overflows."""
    return inf if isinf(value) else min(hypot(value.real, value.imag), float_info.max)


def _unit(true: Sequence[Value]) -> float:
    """Return the modulus below which errors are absolute, as in ``_distances``."""
    return min(max((_modulus(v.value) for v in true if not isinf(v.value)), default=1) or 1, 1)


def note_sides(pairs: Sequence[tuple[Value, complex]], note: Callable[[str], None]) -> None:
    """Note computed values that lie across the imaginary axis from their true eigenvalues."""
    wrong = [
        f"{value_text(w)} for {value_text(z.value)}"
        for z, w in pairs
        if not (isinf(w) or isinf(z.value))
        and abs(z.value.real) > z.error * _modulus(z.value)
        and min(w.real, z.value.real) < 0 < max(w.real, z.value.real)
    ]
    if wrong:
        note(f"on the wrong side of the imaginary axis, though near enough: {listed(wrong)}")


def _note_means(
    true: Sequence[Value],
    pairs: Sequence[tuple[Value, complex]],
    tolerance: float,
    note: Callable[[str], None],
) -> None:
    """Note clusters whose mean is off. A perturbation scatters a chain, but keeps its mean."""
    clusters: dict[complex, list[complex]] = {z.value: [] for z in true if z.chain > 1}
    for z, w in pairs:
        clusters.get(z.value, []).append(w)
    sizes, unit, off = Counter(z.value for z in true), _unit(true), []
    for centre, own in clusters.items():
        if len(own) == sizes[centre] and not isinf(centre):
            mean = sum(w / len(own) for w in own)
            allowed = max(tolerance, len(own) * float_info.epsilon) * max(_modulus(centre), unit)
            if _modulus(mean - centre) > allowed:
                off.append(f"{value_text(mean)} for {value_text(centre)}")
    if off:
        note(
            f"the mean of a cluster is off by more than the tolerance: {listed(off)}. A stable "
            "solver keeps it far nearer than each value, which --backward-error tests"
        )


def _never(value: complex, longest: int, multiplicity: int) -> bool:
    return False


def values_of(data: SpectralData, *, as_written: bool = False) -> list[Value]:
    """Return each eigenvalue as often as it occurs. ``as_written`` takes rounded ones as exact."""
    if not lies_in_complex_numbers(data.field):
        raise InputError(
            f"eigenvalues over {data.field.name} are no complex numbers, "
            "so they cannot be compared within a tolerance"
        )
    limit_pairs(data.finite_sum + sum(data.infinity), 1000)
    if as_written and not data.enclosures:
        data = replace(data, accuracy=None)
    finite = sorted(
        audited_enclosures(data), key=lambda e: (square(e.centre), e.centre[0], -e.centre[1])
    )
    groups = [*((_value(e), e.multiplicities) for e in finite), (Value(inf), data.infinity)]
    return [v._replace(chain=k) for v, chains in groups for k in chains for _ in range(k)]


def _value(eigenvalue: Eigenvalue) -> Value:
    centre, value = eigenvalue.centre, point_complex(eigenvalue.centre)
    if centre == (0, 0):
        return Value(0)
    if not float_info.min <= max(abs(value.real), abs(value.imag)) <= float_info.max:
        raise InputError(f"the eigenvalue {point_text(centre, 3)} is beyond the range of doubles")
    rest = difference(centre, _point(value))
    lost = difference(rest, _point(point_complex(rest)))
    error = (modulus_bound(eigenvalue.error) + modulus_bound(lost)) / max(map(abs, centre))
    return Value(value, point_complex(rest), error=point_complex((error, error)).real)


def _point(value: complex) -> tuple[Rational, Rational]:
    return Rational(*value.real.as_integer_ratio()), Rational(*value.imag.as_integer_ratio())


def limit_pairs(true: int, computed: int) -> None:
    """Refuse lists whose table of distances would take too much memory."""
    if true * computed > MAX_PAIRS:
        raise InputError(f"the eigenvalues make more pairs than the limit of {MAX_PAIRS:,}")


def pairing_checks(
    prefix: str,
    data: SpectralData,
    true: Sequence[Value],
    found: Sequence[Value],
    tolerance: float,
    excuses: tuple[Excuse, Excuse],
) -> tuple[list[Check], Pairs]:
    """Return the checks of the best pairing, and the pairs that are within the tolerance.

    The excuses are for missing and for spurious values. Raises UndecidedError if the verdict
    depends on digits that the true values lack.
    """
    import numpy as np

    limit_pairs(len(true), len(found))
    distances, doubts = _distances(true, found)
    lengths = np.maximum.outer(*(np.array([v.chain for v in side], int) for side in (true, found)))
    allowed = tolerance ** (1 / lengths)

    def checks_at(margin: Any) -> tuple[list[Check], Pairs]:
        with np.errstate(over="ignore"):
            ratios = np.maximum(distances + margin, 0) / allowed
        pairs = _matching(ratios)
        good = [pair for pair in pairs if ratios[pair] <= 1]
        missing, spurious = (
            _strays(side, {pair[n] for pair in good}, excuses[n])
            for n, side in enumerate((true, found))
        )
        pairs = good if missing[0] and spurious[0] else pairs
        worst = "there is no pair"
        if pairs:
            i, j = max(pairs, key=lambda pair: ratios[pair])
            chain = f" for a chain of length {lengths[i, j]}" if lengths[i, j] > 1 else ""
            worst = (
                f"expected {value_text(true[i].value)}, found {value_text(found[j].value)}: "
                f"off by {distances[i, j]:.2g} relatively, with {allowed[i, j]:.2g} allowed{chain}"
            )
        return [
            Check(prefix + "worst pair", len(good) == len(pairs), worst),
            Check(prefix + "missing", *missing),
            Check(prefix + "spurious", *spurious),
        ], good

    checks, good = checks_at(doubts)
    if all(check.ok for check in checks) or not (abs(distances - allowed) <= doubts).any():
        return checks, good
    if all(check.ok for check in checks_at(-doubts)[0]):
        cure = "give their exact source, or " if data.accuracy else "give "
        raise UndecidedError(
            f"undecided at the tolerance {tolerance:g}: the true eigenvalues are known to only "
            f"{counted(data.digits or DEFAULT_DIGITS, 'digit')}; {cure}a larger tolerance"
        )
    return checks_at(-doubts)


def _strays(values: Sequence[Value], paired: set[int], excuse: Excuse) -> tuple[bool, str]:
    """Say whether all values without a partner are excused, and list them."""
    strays = [v.value for k, v in enumerate(values) if k not in paired]
    if not strays:
        return True, f"none of {len(values)}"
    detail = f"{len(strays)} of {len(values)}: {listed([value_text(value) for value in strays])}"
    if excuse is None:
        return True, f"{detail}; singular data allows extra values"
    chains = ((z, [v.chain for v in values if v.value == z]) for z in set(strays))
    if excuse is not _never and all(excuse(z, max(own), len(own)) for z, own in chains):
        return True, f"{detail}; but the other matrix is within the tolerance of having them"
    return False, detail


def _distances(true: Sequence[Value], found: Sequence[Value]) -> tuple[Any, Any]:
    """Return |w - z| / max(|z|, 1) for each finite z and 1 / |w| for infinity, and their errors.

    If all eigenvalues are far below 1 or far above, any value of their size would pass for
    any other, or for infinity. So there the nearest of their moduli stands in for 1.
    """
    import numpy as np

    def scaled(values: list[complex]) -> Any:  # by parts, since inf times a complex 0 is nan
        return (np.array(values, complex).view(float) * _SCALE).view(complex)

    z, w = (scaled([v.value for v in side]) for side in (true, found))
    z_rest, w_rest = (scaled([v.rest for v in side]) for side in (true, found))
    infinite = np.isinf(z)
    moduli = abs(z[~infinite & (z != 0)])
    small = min(moduli.max(), _SCALE) if len(moduli) else _SCALE
    large = max(moduli.min(), _SCALE) if len(moduli) else _SCALE
    with np.errstate(all="ignore"):
        scales = np.maximum(abs(z), small)[:, None]
        distances = abs(w - z[:, None] + (w_rest - z_rest[:, None])) / scales
        distances[infinite] = large / abs(w)
        errors = np.add.outer(*([v.error for v in side] for side in (true, found)))
        doubts = np.nan_to_num(errors * (abs(z)[:, None] / scales))
    return np.where(np.isnan(distances), np.inf, distances), doubts


def _matching(ratios: Any) -> Pairs:
    """Return as many pairs as the shorter side has, with the most possible ratios up to 1.

    One ratio above 1 costs more than all other pairs together can save.
    """
    import numpy as np
    from scipy.optimize import linear_sum_assignment

    beyond = 2 * min(ratios.shape) + 2 + np.log(np.clip(ratios, 1, 1e300)) / 700
    costs = np.where(ratios <= 1, np.minimum(ratios, 1) ** 2, beyond)
    rows, columns = linear_sum_assignment(costs)
    return list(zip(rows.tolist(), columns.tolist(), strict=True))


def value_text(value: complex) -> str:
    real = f"{value.real + 0:.12g}"
    if value.imag and not value.real:
        return f"{value.imag:.12g}i"
    if value.imag:
        return f"{real} {'-' if value.imag < 0 else '+'} {abs(value.imag):.12g}i"
    return real
