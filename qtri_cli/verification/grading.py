"""Pairing computed eigenvalues with true ones, within a tolerance."""

from collections.abc import Sequence
from typing import Any

from ..errors import InputError, counted
from ..fields import lies_in_complex_numbers
from ..model import Check, SpectralData
from ..numerics.listing import chains_in_doubles
from .comparison import listed, same

MAX_PAIRS = 5_000**2


def graded(data: SpectralData, computed: Sequence[complex], tolerance: float) -> list[Check]:
    """Return checks that a solver found each eigenvalue as often as it occurs, and no other."""
    return _checks("eigenvalues: ", data, [(value, 1) for value in computed], tolerance)


def compare_within(expected: SpectralData, found: SpectralData, tolerance: float) -> list[Check]:
    """Return the same checks for two matrices, of which either may be the other in doubles."""
    checks = [
        same("against: size", *("{} x {}".format(*data.shape) for data in (expected, found))),
        same("against: grade", expected.grade, found.grade),
    ]
    if found.rank < expected.rank:  # rounding can only raise the rank, and add eigenvalues
        expected, found = found, expected
    return checks + _checks("against: ", expected, _repeated(found), tolerance)


def _repeated(data: SpectralData) -> list[tuple[complex, int]]:
    """Return each eigenvalue as often as it occurs, with the length of the chain that it is in."""
    if not lies_in_complex_numbers(data.field):
        raise InputError(
            f"eigenvalues over {data.field.name} are no complex numbers, "
            "so they cannot be compared within a tolerance"
        )
    _check_count(data.finite_sum + sum(data.infinity), 1000)
    return [(value, length) for value, length in chains_in_doubles(data) for _ in range(length)]


def _check_count(true: int, computed: int) -> None:
    if true * computed > MAX_PAIRS:
        raise InputError(f"the eigenvalues make more pairs than the limit of {MAX_PAIRS:,}")


def _checks(
    prefix: str, data: SpectralData, found: Sequence[tuple[complex, int]], tolerance: float
) -> list[Check]:
    import numpy as np

    true = _repeated(data)
    _check_count(len(true), len(found))
    distances = _distances(*(np.array([z for z, _ in side], complex) for side in (true, found)))
    lengths = np.maximum.outer(*(np.array([k for _, k in side], int) for side in (true, found)))
    allowed = tolerance ** (1 / lengths)
    with np.errstate(over="ignore"):
        ratios = distances / allowed
    pairs = _matching(ratios)
    good = [pair for pair in pairs if ratios[pair] <= 1]
    worst = "there is no pair"
    if pairs:
        i, j = max(pairs, key=lambda pair: ratios[pair])
        chain = f" for a chain of length {lengths[i, j]}" if lengths[i, j] > 1 else ""
        worst = (
            f"expected {_text(true[i][0])}, found {_text(found[j][0])}: "
            f"off by {distances[i, j]:.2g} relatively, with {allowed[i, j]:.2g} allowed{chain}"
        )
        if (
            ratios[i, j] > 1
            and data.accuracy
            and distances[i, j] < float(data.accuracy.relative_error)
        ):
            worst += f"; the true eigenvalues have only {counted(data.digits, 'digit')}"
    missing, spurious = (
        [_text(side[k][0]) for k in sorted(set(range(len(side))) - {pair[n] for pair in good})]
        for n, side in enumerate((true, found))
    )
    excused = "; singular data allows extra values" if spurious and not data.regular else ""
    return [
        Check(prefix + "worst pair", len(good) == len(pairs), worst),
        Check(prefix + "missing", not missing, _share(missing, len(true))),
        Check(
            prefix + "spurious",
            not (spurious and data.regular),
            _share(spurious, len(found)) + excused,
        ),
    ]


def _distances(true: Any, found: Any) -> Any:
    """Return |w - z| / max(|z|, 1) for each finite z, and 1 / |w| for infinity.

    If all eigenvalues are far below 1 or far above, any value of their size would pass for
    any other, or for infinity. So there the nearest of their moduli stands in for 1.
    """
    import numpy as np

    infinite = np.isinf(true)
    moduli = abs(true[~infinite & (true != 0)])
    small, large = (min(moduli.max(), 1), max(moduli.min(), 1)) if len(moduli) else (1, 1)
    with np.errstate(all="ignore"):
        distances = abs(found - true[:, None]) / np.maximum(abs(true), small)[:, None]
        distances[infinite] = large / abs(found)
    return np.where(np.isnan(distances), np.inf, distances)


def _matching(ratios: Any) -> list[tuple[int, int]]:
    """Return as many pairs as the shorter side has, with the most possible ratios up to 1.

    One ratio above 1 costs more than all other pairs together can save.
    """
    import numpy as np
    from scipy.optimize import linear_sum_assignment

    beyond = 2 * min(ratios.shape) + 2 + np.log(np.clip(ratios, 1, 1e300)) / 700
    costs = np.where(ratios <= 1, np.minimum(ratios, 1) ** 2, beyond)
    rows, columns = linear_sum_assignment(costs)
    return list(zip(rows.tolist(), columns.tolist(), strict=True))


def _share(texts: Sequence[str], total: int) -> str:
    return f"{len(texts)} of {total}: {listed(texts)}" if texts else f"none of {total}"


def _text(value: complex) -> str:
    real = f"{value.real + 0:.12g}"
    if value.imag and not value.real:
        return f"{value.imag:.12g}i"
    if value.imag:
        return f"{real} {'-' if value.imag < 0 else '+'} {abs(value.imag):.12g}i"
    return real
