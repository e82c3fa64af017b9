"""The systems of python-control and SciPy, known by their attributes alone."""

from collections.abc import Callable, Sequence, Sized
from types import SimpleNamespace
from typing import Any

from ...errors import InputError
from ...model.systems import Timing
from ..document.claims import read_number
from ..document.values import Item


def as_system(value: Any) -> Any:
    """Return SciPy's (A, B, C, D) or (A, B, C, D, dt) as a model; refuse what only resembles one.

    Other tuples mean one thing to lsim and another to dlsim, and a list may hold coefficients.
    """
    if not isinstance(value, tuple | list) or not value:
        return value
    if isinstance(value, tuple) and len(value) in (4, 5) and all(map(_is_matrix, value[:3])):
        return SimpleNamespace(**dict(zip((*"ABCD", "dt"), (*value, None), strict=False)))
    if isinstance(value, tuple) or _is_matrix(value[0]):
        raise InputError(
            f"this {'tuple' if isinstance(value, tuple) else 'list'} could mean several systems; "
            'name its arrays, as in {"A": A, "B": B, "C": C, "D": D}, or give a model of '
            "scipy.signal: lti(num, den), lti(zeros, poles, gain), or dlti with the same and dt"
        )
    return value


def _is_matrix(value: Any) -> bool:
    if isinstance(value, list | tuple):
        return bool(value) and isinstance(value[0], Sized) and not isinstance(value[0], str)
    return len(getattr(value, "shape", ())) == 2


def is_state_space(value: Any) -> bool:
    return all(hasattr(value, name) for name in ("A", "B", "C", "D", "dt"))


def _is_transfer_function(value: Any) -> bool:
    kinds = ("num", "den", "dt"), ("zeros", "poles", "gain", "dt")
    return any(all(hasattr(value, name) for name in names) for names in kinds)


def timing_of(value: Any) -> Timing | None:
    """Return None for what is no system. Its dt is None or 0 if continuous, True if not known."""
    if not (hasattr(value, "dt") and (is_state_space(value) or _is_transfer_function(value))):
        return None
    if not value.dt:
        return Timing()
    return Timing(True, None if value.dt is True else read_number(Item(str(value.dt), "dt")))


def system_keys(value: Any, timing: Timing, plain: Callable[[Any], Any]) -> dict[str, Any]:
    """Return the keys of a file with this system. ``plain`` converts arrays and numbers."""
    discrete, step = timing
    if is_state_space(value):
        arrays = {name: getattr(value, name) for name in "ABCDE" if hasattr(value, name)}
        keys = {name: plain(array) for name, array in arrays.items() if array is not None}
        return keys | {"discrete": discrete, "sampling_time": str(step) if step else None}
    x = "z" if discrete else "s"

    def polynomial(coefficients: Sequence[Any]) -> str:
        terms = (f"({plain(c)})*{x}^{k}" for k, c in enumerate(reversed(coefficients)))
        return f"({' + '.join(terms) or 0})"

    def product(roots: Sequence[Any]) -> str:
        """Join conjugates, so that a real system stays over a real field."""
        left, factors = list(roots), ["1"]
        while left:
            root = left.pop()
            if root.imag and root.conjugate() in left:
                left.remove(root.conjugate())
                factors.append(f"(({x} - ({plain(root.real)}))^2 + ({plain(root.imag)})^2)")
            else:
                factors.append(f"({x} - ({plain(root if root.imag else root.real)}))")
        return f"({'*'.join(factors)})"

    if not hasattr(value, "num"):
        several = getattr(value.zeros, "ndim", 1) > 1
        outputs = (
            zip(value.gain, value.zeros, strict=True) if several else [(value.gain, value.zeros)]
        )
        entries = [[f"({plain(k)})*{product(own)}/{product(value.poles)}"] for k, own in outputs]
    elif getattr(value.den, "ndim", None) == 1:  # SciPy's has one input, and one denominator
        tops = value.num if value.num.ndim > 1 else [value.num]
        entries = [[f"{polynomial(top)}/{polynomial(value.den)}"] for top in tops]
    else:
        entries = [
            [f"{polynomial(top)}/{polynomial(bottom)}" for top, bottom in zip(*row, strict=True)]
            for row in zip(value.num, value.den, strict=True)
        ]
    return {"variable": x, "entries": entries}
