"""Grading computed eigenvalues by their backward errors, each alone and all together."""

from cmath import isnan
from collections.abc import Callable, Sequence
from decimal import ROUND_CEILING, ROUND_FLOOR, Context
from math import inf

import numpy as np

from ..errors import UndecidedError
from ..model import Check, PolyMatrix, SpectralData
from ..numerics.backward import SMALL, Bounds, WeightedMatrix
from ..numerics.doubles import ROUNDOFF
from .comparison import listed
from .grading import Value, limit_pairs, lowest_of, note_sides, skipped_check, value_text, values_of
from .one_to_one import GROSS_SLACK, Pairing

_NEARLY_TIED = 1e-6  # simple eigenvalues whose moduli differ by more must come in their order
_STEPS = 25  # points at which a path is tested
_ERROR, _PAIRING = "eigenvalues: backward error", "eigenvalues: one to one"


def graded_by_backward_error(
    matrix: PolyMatrix,
    data: SpectralData,
    computed: Sequence[complex],
    limit: float,
    lowest: int | None,
    note: Callable[[str], None],
) -> list[Check]:
    """Return checks of the values' number, of each one's error, and of how they pair.

    The matrix is regular, and the data is its own. The pairing is tested only if the rest holds.
    """
    true = values_of(data)
    computed = lowest_of(computed, lowest, data, note)
    limit_pairs(len(true), len(computed))
    wanted, weighted = lowest or len(true), WeightedMatrix(matrix)
    detail = f"expected {wanted}, found {len(computed)}"
    if len(computed) < wanted and not lowest:
        detail += "; each infinite one counts, and --lowest grades a part of the spectrum"
    checks = [
        Check("eigenvalues: count", len(computed) == wanted, detail),
        _error_check(weighted, computed, limit),
    ]
    if not computed or not all(check.ok for check in checks):
        return checks
    pairing = Pairing([v.value for v in true], computed)
    limit = max(limit, ROUNDOFF)  # one value may be better by luck, but a whole list is not
    checks.append(_pairing_check(pairing, weighted, limit, note))
    if lowest:
        checks.append(skipped_check(_skipped(pairing, true, weighted, limit), lowest))
    if all(check.ok for check in checks):
        note_sides([(true[i], w) for i, w in zip(pairing.partners, computed, strict=True)], note)
    return checks


def _error_check(matrix: WeightedMatrix, computed: Sequence[complex], limit: float) -> Check:
    """A large matrix is tested only until one value fails, since that proof can be slow."""
    if any(map(isnan, computed)):
        return Check(_ERROR, False, "a value is nan, which is no eigenvalue of any matrix")
    known: dict[complex, Bounds] = {}
    for value in dict.fromkeys(computed):
        twin = known.get(value.conjugate()) if matrix.real else None
        known[value] = twin or matrix.backward_error(value, limit)
        if known[value].lower > limit and matrix.size > SMALL:
            break
    if not known:
        return Check(_ERROR, True, "there is no value")
    worst = max(known, key=lambda value: known[value].lower)
    if known[worst].lower > limit:
        size = _bound_text(known[worst].lower, limit)
        detail = f"that of {value_text(worst)} is at least {size}, with {limit:g} allowed"
        return Check(_ERROR, False, detail)
    worst = max(known, key=lambda value: known[value].upper)
    if known[worst].upper > limit:
        raise UndecidedError(
            f"undecided: the backward error of {value_text(worst)} is too near to {limit:g} "
            "to tell which is larger; give another --backward-error"
        )
    size = _bound_text(known[worst].upper, limit)
    return Check(_ERROR, True, f"each is at most {size}, with {limit:g} allowed")


def _bound_text(bound: float, limit: float) -> str:
    """Round a bound towards the limit, with the fewest digits, from two, that keep it apart."""
    rounding = ROUND_FLOOR if bound > limit else ROUND_CEILING
    for digits in range(2, 18):
        short = float(Context(digits, rounding).create_decimal_from_float(bound))
        if (short > limit) == (bound > limit):
            break
    return f"{short:.{digits}g}"


def _pairing_check(
    pairing: Pairing, matrix: WeightedMatrix, limit: float, note: Callable[[str], None]
) -> Check:
    refuted, suspect = pairing.verdict(matrix, limit)
    if refuted is None:
        note(
            f"a relative change of {GROSS_SLACK * limit:g} may move the eigenvalues of this matrix "
            "almost anywhere, so a repeated or missing value would pass"
        )
    elif not refuted and (k := pairing.stand_in()) is not None:
        note(
            f"{value_text(pairing.computed[k])} looks like a copy of another eigenvalue, and "
            f"passes for {value_text(pairing.paired[k])} only since so large a backward error "
            "may merge the two"
        )
    if not refuted:
        k = int(pairing.errors.argmax())
        true, found = value_text(pairing.paired[k]), value_text(pairing.computed[k])
        return Check(_PAIRING, True, f"the farthest pair is {found} for {true}")
    centre = pairing.paired[suspect]
    own = pairing.computed[pairing.paired == centre].tolist()
    detail = f"expected {value_text(centre)}"
    detail += f" {len(own)} times" * (len(own) > 1)
    detail += f", found {listed(list(map(value_text, own)))}"
    if len(own) > 1 and np.isfinite([centre, *own]).all():
        detail += f", whose mean is {value_text(sum(own) / len(own))}"
    cause = "a value is repeated in place of another, or a cluster is off as a whole"
    return Check(_PAIRING, False, f"{detail}: {cause}")


def _skipped(
    pairing: Pairing, true: Sequence[Value], matrix: WeightedMatrix, limit: float
) -> list[complex]:
    """Return the eigenvalues without a partner that are lower than a computed one.

    Moduli are tied if they differ by no more than the errors that the solver shows. A Jordan chain
    or a near tie is also excused if a change within the limit can lift it so far.
    """
    with np.errstate(invalid="ignore"):
        errors = np.nan_to_num(abs(pairing.computed - pairing.paired), posinf=0)
    top = (np.minimum(abs(pairing.computed), abs(pairing.paired)) - errors).max()
    chained = {v.value for v in true if v.chain > 1}

    def excused(value: complex) -> bool:
        own = errors[pairing.paired == value].max(initial=0)
        if abs(value) * (1 + 8 * ROUNDOFF) + 2 * own >= top:
            return True
        if top == inf or not (value in chained or abs(value) >= top * (1 - _NEARLY_TIED)):
            return False
        length = top - abs(value)
        gap = abs(pairing.true[pairing.true != value] - value).min(initial=length)
        steps = np.geomspace(length, min(gap, abs(value) or 1) / 16, _STEPS) * (
            value / abs(value) if value else 1
        )
        return all(matrix.backward_error(z, limit).lower <= limit for z in (value + steps).tolist())

    with np.errstate(over="ignore"):  # NumPy's moduli may overflow, where Python's raise
        return [complex(value) for value in pairing.left_over if not excused(value)]
