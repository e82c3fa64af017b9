"""Estimates in doubles: which modes rounding could hide, and which zeros it could remove."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ..model.systems import System
from .doubles import coefficient_doubles

ROUNDING = 4 * float(np.finfo(float).eps)  # what a few products in doubles leave in an entry
_SUSPECT = 100  # times the first-order effect of rounding; a mode below that is examined
_NEWTON_STEPS = 6
_LOST_ZERO = 0.02  # a relative change from which first order says nothing


def doubles_of(system: System) -> dict[str, Any]:
    return {name: coefficient_doubles(matrix)[0] for name, matrix in system.matrices.items()}


def dual_of(arrays: dict[str, Any]) -> dict[str, Any]:
    return {{"B": "C", "C": "B"}.get(name, name): array.T for name, array in arrays.items()}


def nearly_unobservable(arrays: dict[str, Any], modes: Sequence[complex]) -> list[bool]:
    """Say of each mode whether a change in the last digits of A, C and E would hide it.

    Such a mode z has a vector x whose residual in each row of [zE - A; C] is within rounding of
    the sizes of that row's terms. First order picks the suspects, and Newton's method seeks x.
    """
    a, c, e = arrays["A"], arrays["C"], arrays.get("E", np.eye(len(arrays["A"])))
    if "E" not in arrays:
        values, vectors = np.linalg.eig(a)
    else:
        from scipy.linalg import eig

        values, vectors = eig(a, e)
        values, vectors = values[np.isfinite(values)], vectors[:, np.isfinite(values)]
    duals = np.linalg.pinv(e @ vectors) if "E" in arrays else np.linalg.inv(vectors)
    gains, verdicts = c @ vectors, list[bool]()
    sizes = abs(a) @ abs(vectors) + abs(e) @ abs(vectors) * abs(values)
    inverse_gaps = np.nan_to_num(1 / (values - values[:, None]), nan=0, posinf=0, neginf=0)
    effects = abs(c) @ abs(vectors)
    for effect, gain in zip(effects, gains, strict=True):
        effect += (abs((inverse_gaps * gain) @ duals) * sizes.T).sum(axis=1)
    suspect = (abs(gains) <= _SUSPECT * ROUNDING * effects).all(axis=0)
    reach = _SUSPECT * ROUNDING * (abs(duals) * sizes.T).sum(axis=1)  # of each mode itself
    for mode in modes:
        k = int(abs(values - mode).argmin())
        verdicts.append(bool(suspect[k]) and _hides(a, c, e, values[k], vectors[:, k], reach[k]))
    return verdicts


def _hides(a: Any, c: Any, e: Any, mode: Any, vector: Any, reach: float) -> bool:
    start = mode
    if mode.imag == 0 and not vector.imag.any():
        mode, vector = mode.real, vector.real
    for step in range(_NEWTON_STEPS + 1):
        pencil = np.vstack([mode * e - a, c])
        sizes = np.vstack([abs(mode) * abs(e) + abs(a), abs(c)]) @ abs(vector)
        residual = pencil.astype(np.result_type(pencil, np.longdouble)) @ vector
        if (abs(residual) <= ROUNDING * sizes).all():
            return bool(abs(mode - start) <= reach)
        if step == _NEWTON_STEPS:
            break
        weights = 1 / np.maximum(sizes, sizes.max() * ROUNDING)[:, None]
        by_mode = np.concatenate([e @ vector, np.zeros(len(c))])[:, None]
        jacobian = np.hstack([pencil, by_mode]) * weights
        jacobian[:, abs(vector).argmax()] = 0  # that entry stays as it is
        scales = np.maximum(abs(jacobian).max(axis=0), np.finfo(float).tiny)
        target = residual.astype(jacobian.dtype) * weights[:, 0]
        change = np.linalg.lstsq(jacobian / scales, target)[0] / scales
        change[abs(vector).argmax()] = 0
        mode, vector = mode - change[-1], vector - change[:-1]
    return False


def nearly_infinite(
    arrays: dict[str, Any], rank: int, zeros: Sequence[complex], beyond: float
) -> int:
    """Count the largest zeros that a change in the last digits could make infinite.

    The zeros go by rising modulus. Those counted lie ``beyond`` all modes, and to first order
    they move by a good part of their modulus.
    """
    a, b, c, d = (arrays[name] for name in "ABCD")
    e = arrays.get("E", np.eye(len(a)))
    for count, zero in enumerate(reversed(zeros)):
        if abs(zero) <= beyond:
            return count
        pencil = zero * e - a
        states = np.linalg.solve(pencil, b)
        left, _, right = np.linalg.svd(d + c @ states)
        output, input_ = left[:, rank - 1].conj(), right[rank - 1].conj()
        x, y = states @ input_, np.linalg.solve(pencil.T, output @ c)
        sizes = abs(a) + abs(zero) * abs(e) if "E" in arrays else abs(a)
        effect = abs(y) @ (sizes @ abs(x) + abs(b) @ abs(input_))
        effect += abs(output) @ (abs(c) @ abs(x) + abs(d) @ abs(input_))
        if not ROUNDING * effect >= _LOST_ZERO * abs(zero * (y @ e @ x)):
            return count
    return len(zeros)
