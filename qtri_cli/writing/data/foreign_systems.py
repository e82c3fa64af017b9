"""A system or a transfer matrix as python-control and SciPy hold it, in doubles."""

from importlib.util import find_spec
from typing import Any

from ...errors import InputError
from ...fields import Poly, Rational, lies_in_complex_numbers
from ...model import Output, PolyMatrix
from ...model.declarations import kind_of
from ...model.rational import RationalMatrix, denominator_of, numerator_of
from ...model.systems import System, Timing
from ...numerics.decimals import point_complex
from .arrays import coefficient_array


def control_system(output: Output) -> Any:
    if find_spec("control") is None:
        raise InputError("this needs python-control; install it with: pip install control")
    import control

    subject = _subject(output)
    if isinstance(subject, System):
        return control.ss(*_arrays(subject), _step(output) or 0)
    matrix = RationalMatrix.divided(numerator_of(subject), denominator_of(subject))
    parts = [p for row in matrix.dense() for entry in row for p in matrix.quotient(entry)]
    lists, width = _coefficients(parts, matrix), matrix.columns
    tops, bottoms = (
        [own[start : start + width] for start in range(0, len(own), width)]
        for own in (lists[::2], lists[1::2])
    )
    return control.tf(tops, bottoms, _step(output) or 0)


def scipy_system(output: Output) -> Any:
    from scipy import signal

    subject = _subject(output)
    step = _step(output)
    keywords = {"dt": step} if step else {}
    if isinstance(subject, System):
        return signal.StateSpace(*_arrays(subject), **keywords)
    if subject.columns > 1:
        raise InputError("SciPy's transfer functions have one input; convert a minimal realization")
    parts = [*(row[0] for row in subject.dense()), denominator_of(subject)]
    *tops, bottom = _coefficients(parts, subject)
    length = max(map(len, tops))
    return signal.TransferFunction([[0] * (length - len(t)) + t for t in tops], bottom, **keywords)


def _subject(output: Output) -> System | PolyMatrix:
    if (subject := kind_of(output).plant(output)) is None:
        raise InputError("this document holds no system and no transfer matrix")
    if not lies_in_complex_numbers(subject.field):
        raise InputError(f"the elements of {subject.field.name} are no real or complex numbers")
    return subject


def _step(output: Output) -> float | bool:
    discrete, step = getattr(output, "timing", Timing())
    return point_complex((step, Rational(0))).real if step else discrete


def _arrays(system: System) -> list[Any]:
    if system.d is None:
        raise InputError("a state-space model needs the inputs B and the outputs C")
    if system.e is not None:
        raise InputError(
            "that library has no descriptor systems; convert a minimal realization, or the "
            "transfer matrix if that is improper"
        )
    return [coefficient_array(system.matrices[name])[0][0] for name in "ABCD"]


def _coefficients(parts: list[Poly], like: PolyMatrix) -> list[list[Any]]:
    """Return each polynomial's coefficients, from the highest down."""
    rows = [{} if part.is_zero() else {0: part} for part in parts]
    stacked = coefficient_array(PolyMatrix.of_least_grade(like.ring, rows, 1))[0]
    return [stacked[max(p.degree(), 0) :: -1, k, 0].tolist() for k, p in enumerate(parts)]
