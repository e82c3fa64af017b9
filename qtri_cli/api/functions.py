"""One function for each command. All take the keywords of ``load`` too."""

from collections.abc import Callable, Sequence
from numbers import Integral
from typing import Any, Unpack

from .. import operations
from ..errors import InputError
from ..fields import DEFAULT_DIGITS, MAX_DIGITS
from ..model import Output
from ..operations import METHODS, Building
from .document import Document
from .loading import Reading, load, record_of


def realize(
    data: Any,
    *,
    max_block: int | None = None,
    method: str = "smallest",
    explain: bool = False,
    verify: bool = True,
    digits: int = DEFAULT_DIGITS,
    **reading: Unpack[Reading],
) -> Document:
    """Return a block upper triangular matrix with the spectral data."""
    options = Building(_max_block(max_block), _method(method), explain, verify, _digits(digits))
    return _run(operations.realize, data, reading, options=options)


def triangularize(
    matrix: Any,
    *,
    max_block: int | None = None,
    method: str = "smallest",
    explain: bool = False,
    verify: bool = True,
    digits: int = DEFAULT_DIGITS,
    transforms: bool = False,
    **reading: Unpack[Reading],
) -> Document:
    """Return a block upper triangular matrix with a regular matrix's complete spectral data."""
    options = Building(_max_block(max_block), _method(method), explain, verify, _digits(digits))
    return _run(operations.triangularize, matrix, reading, options=options, transforms=transforms)


def analyze(
    matrix: Any,
    *,
    digits: int = DEFAULT_DIGITS,
    transforms: bool = False,
    **reading: Unpack[Reading],
) -> Document:
    """Return the complete spectral data of any matrix."""
    return _run(operations.analyze, matrix, reading, digits=_digits(digits), transforms=transforms)


def check(
    source: Any, *, against: Any = None, max_block: int | None = None, **reading: Unpack[Reading]
) -> Document:
    """Return a report on every claim of the source. It is true only if all hold."""
    other = None if against is None else record_of(load(against, **reading))
    return _run(operations.check, source, reading, against=other, max_block=_max_block(max_block))


def plan(
    source: Any,
    *,
    max_block: int | None = None,
    method: str = "smallest",
    **reading: Unpack[Reading],
) -> Document:
    """Return the sizes of the diagonal blocks, and why none smaller work."""
    return _run(
        operations.plan, source, reading, max_block=_max_block(max_block), method=_method(method)
    )


def mobius(source: Any, by: Sequence[Any] = (0, 1, 1, 0), **reading: Unpack[Reading]) -> Document:
    """Return the source under x -> (ax + b)/(cx + d), for ``by`` = (a, b, c, d)."""
    from ..reading.formats.python_values import plain_value

    return _run(operations.mobius, source, reading, by=plain_value(by))


def scramble(
    source: Any, *, seed: int = 0, digits: int = DEFAULT_DIGITS, **reading: Unpack[Reading]
) -> Document:
    """Return a dense matrix with the same spectral data."""
    seed = seed if seed is None else _integer("seed", seed)
    return _run(operations.scramble, source, reading, seed=seed, digits=_digits(digits))


def _run(
    operation: Callable[..., Output], source: Any, reading: Reading, **settings: Any
) -> Document:
    loaded = load(source, **reading)
    notes = list(loaded.notes) if loaded is not source else []
    return Document(operation(record_of(loaded), notes.append, **settings), notes)


def _integer(name: str, value: object) -> int:
    if not isinstance(value, Integral):
        raise InputError(f"{name} must be an integer")
    return int(value)


def _digits(value: int) -> int:
    if not 1 <= _integer("digits", value) <= MAX_DIGITS:
        raise InputError(f"the digits must be from 1 to {MAX_DIGITS}")
    return int(value)


def _max_block(value: int | None) -> int | None:
    if value is not None and _integer("max_block", value) < 1:
        raise InputError("the largest block must be at least 1")
    return value and int(value)


def _method(name: str) -> str:
    if name not in METHODS:
        raise InputError(f"the method must be one of {', '.join(METHODS)}")
    return name
