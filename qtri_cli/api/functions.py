"""One function for each command. All take the keywords of ``load``, and ``jobs``."""

from collections.abc import Callable, Sequence
from functools import partial
from numbers import Integral
from typing import Any, Unpack, overload

from .. import cores, operations
from ..errors import InputError
from ..model import DEFAULT_DIGITS, MAX_DIGITS, Output
from ..model.systems import System, SystemReport
from ..operations import (
    analyzing,
    building,
    checking,
    forms,
    layouts,
    one_sided,
    scrambling,
    transforming,
)
from ..operations.admitting import perform
from ..reading import Overrides, read_record, read_scalars, read_subject
from ..reading.formats.python_systems import as_system
from ..reading.formats.python_values import plain_value
from .document import Document
from .loading import Reader, Reading, loaded_by, subject_of


class Common(Reading, total=False):
    """The keywords of every function."""

    jobs: int  # processes that long steps may use; by default none is started


def realize(
    data: Any,
    *,
    max_block: int | None = None,
    diagonal: bool = False,
    method: str = "smallest",
    explain: bool = False,
    verify: bool = True,
    digits: int = DEFAULT_DIGITS,
    singular: bool = False,
    structure: str | None = None,
    **reading: Unpack[Common],
) -> Document:
    """Return a matrix with the spectral data: block upper triangular, or with the structure."""
    how = building.Building(max_block, method, explain, verify, digits, singular, diagonal)
    return _run(building.realize, data, reading, structure=structure, **how._asdict())


def triangularize(
    matrix: Any = None,
    *,
    max_block: int | None = None,
    diagonal: bool = False,
    method: str = "smallest",
    explain: bool = False,
    verify: bool = True,
    digits: int = DEFAULT_DIGITS,
    transforms: bool = False,
    maps: bool = False,
    singular: bool = False,
    decide_sides: bool = False,
    **reading: Unpack[Common],
) -> Document:
    """Return a block upper triangular matrix with a matrix's complete spectral data."""
    how = building.Building(max_block, method, explain, verify, digits, singular, diagonal)
    settings = {"transforms": transforms, "maps": maps, "decide_sides": decide_sides}
    return _run(building.triangularize, matrix, reading, **settings, **how._asdict())


def analyze(
    matrix: Any = None,
    *,
    digits: int = DEFAULT_DIGITS,
    transforms: bool = False,
    vectors: bool = False,
    conditions: bool = False,
    decide_sides: bool = False,
    **reading: Unpack[Common],
) -> Document:
    """Return the complete spectral data of any matrix."""
    settings = {"transforms": transforms, "vectors": vectors, "decide_sides": decide_sides}
    return _run(
        analyzing.analyze, matrix, reading, digits=digits, conditions=conditions, **settings
    )


def smith(source: Any = None, *, transforms: bool = False, **reading: Unpack[Common]) -> Document:
    """Return the Smith form of any matrix."""
    return _run(forms.smith, source, reading, transforms=transforms)


def jordan(
    source: Any = None,
    *,
    digits: int = DEFAULT_DIGITS,
    maps: bool = False,
    decide_sides: bool = False,
    **reading: Unpack[Common],
) -> Document:
    """Return xI - J for a constant matrix, or a pencil's Weierstrass or Kronecker form."""
    return _run(forms.jordan, source, reading, digits=digits, maps=maps, decide_sides=decide_sides)


def frobenius(source: Any = None, *, maps: bool = False, **reading: Unpack[Common]) -> Document:
    """Return xI - F for a constant matrix, with F its rational canonical form."""
    return _run(forms.frobenius, source, reading, maps=maps)


def hermite(
    matrix: Any = None,
    *,
    transforms: bool = False,
    columns: bool = False,
    **reading: Unpack[Common],
) -> Document:
    """Return the Hermite form of any matrix under row operations, or column operations."""
    return _run(one_sided.hermite, matrix, reading, transforms=transforms, columns=columns)


def popov(
    matrix: Any = None,
    *,
    transforms: bool = False,
    columns: bool = False,
    **reading: Unpack[Common],
) -> Document:
    """Return the Popov form of any matrix under row operations, or column operations."""
    return _run(one_sided.popov, matrix, reading, transforms=transforms, columns=columns)


def basis(matrix: Any = None, *, of: str = "rows", **reading: Unpack[Common]) -> Document:
    """Return a minimal basis of ``rows``, ``columns``, ``left-null`` or ``right-null``."""
    return _run(one_sided.basis, matrix, reading, of=of)


def system(
    source: Any = None,
    *,
    discrete: bool = False,
    minimal: bool = False,
    transfer: bool = False,
    digits: int = DEFAULT_DIGITS,
    decide_sides: bool = False,
    **reading: Unpack[Common],
) -> Document:
    """Return the report on a linear system, or its minimal realization, or its transfer matrix.

    The source may also be a system of python-control or SciPy, or a tuple (A, B, C, D).
    """
    from ..operations import systems

    settings = {"minimal": minimal, "transfer": transfer, "decide_sides": decide_sides}
    settings["discrete"] = bool(discrete)
    read = partial(read_subject, asked=True)
    return _run(systems.system, as_system(source), reading, read, digits=digits, **settings)


def check(
    source: Any = None,
    *,
    against: Any = None,
    max_block: int | None = None,
    eigenvalues: Any = None,
    tolerance: float | None = None,
    backward_error: float | None = None,
    lowest: int | None = None,
    **reading: Unpack[Common],
) -> Document:
    """Return a report on every claim of the source. It is true only if all hold."""
    if eigenvalues is not None:
        from ..reading.formats.eigenvalues import load_eigenvalues

        eigenvalues = load_eigenvalues(eigenvalues)
    if isinstance(source, Document) and isinstance(source._output, System | SystemReport):
        against = as_system(against)
    other = None if against is None else _load(against, reading, read_subject)
    report = _run(
        checking.check,
        source,
        reading,
        read_subject,
        against=None if other is None else subject_of(other),
        max_block=max_block,
        eigenvalues=eigenvalues,
        tolerance=tolerance,
        backward_error=backward_error,
        lowest=lowest,
    )
    if other is not None and other is not against:
        report.notes += tuple(f"against: {note}" for note in other.notes)
    return report


def plan(
    source: Any = None,
    *,
    max_block: int | None = None,
    diagonal: bool = False,
    method: str = "smallest",
    **reading: Unpack[Common],
) -> Document:
    """Return the sizes of the diagonal blocks, and why none smaller work."""
    return _run(
        layouts.plan, source, reading, max_block=max_block, diagonal=diagonal, method=method
    )


def mobius(
    source: Any = None, by: Sequence[Any] = (0, 1, 1, 0), **reading: Unpack[Common]
) -> Document:
    """Return the source under x -> (ax + b)/(cx + d), for ``by`` = (a, b, c, d)."""
    read_by = partial(read_scalars, plain_value(by), "--by")
    return _run(transforming.mobius, source, reading, read_by=read_by)


class Scrambling(Common, total=False):
    seed: int
    digits: int
    singular: bool
    coupled: bool
    structure: str | None
    conditions: bool


@overload
def scramble(source: Any = None, *, count: None = None, **more: Unpack[Scrambling]) -> Document: ...
@overload
def scramble(source: Any = None, *, count: int, **more: Unpack[Scrambling]) -> list[Document]: ...
def scramble(
    source: Any = None,
    *,
    seed: int = 0,
    digits: int = DEFAULT_DIGITS,
    singular: bool = False,
    coupled: bool = False,
    structure: str | None = None,
    conditions: bool = False,
    count: int | None = None,
    **reading: Unpack[Common],
) -> Document | list[Document]:
    """Return a dense matrix with the same spectral data; with ``count``, a list of that many."""
    settings = {"digits": digits, "singular": singular, "coupled": coupled, "structure": structure}
    settings["conditions"] = conditions
    seed = seed and _integer("seed", seed)
    if count is None:
        return _run(scrambling.scramble, source, reading, seed=seed, **settings)
    if _integer("count", count) < 1:
        raise InputError("count must be at least 1")
    seeds = range(seed or 0, (seed or 0) + count)
    return [_run(scrambling.scramble, source, reading, seed=own, **settings) for own in seeds]


def _load(source: Any, keywords: Common, read: Reader) -> Document:
    if unknown := keywords.keys() - {"jobs", *Reading.__annotations__}:
        raise TypeError(f"unexpected keyword argument '{min(unknown)}'")
    own: Any = {"expression" if key == "as_" else key: value for key, value in keywords.items()}
    how = Overrides(**{key: value for key, value in own.items() if key in Overrides._fields})
    return loaded_by(read, source, how, keywords.get("with_"))


def _run(
    operation: Callable[..., Output],
    source: Any,
    keywords: Common,
    read: Reader = read_record,
    /,
    **settings: Any,
) -> Document:
    _validate(settings)
    if (jobs := _integer("jobs", keywords.get("jobs", 1))) < 1:
        raise InputError("jobs must be at least 1")
    loaded = _load(source, keywords, read)
    notes, symbols = list(loaded.notes) if loaded is not source else [], loaded._symbols
    token = cores.allowed.set(jobs)
    try:
        output = perform(operation, subject_of(loaded), notes.append, **settings)
        return Document(output, notes, symbols)
    finally:
        cores.allowed.reset(token)


def _integer(name: str, value: object) -> int:
    if not isinstance(value, Integral):
        raise InputError(f"{name} must be an integer")
    return int(value)


def _validate(settings: dict[str, Any]) -> None:
    """Refuse what the command's options would refuse, and make NumPy's integers plain ones."""
    if settings.get("max_block") is not None:
        settings["max_block"] = _integer("max_block", settings["max_block"])
        if settings["max_block"] < 1:
            raise InputError("the largest block must be at least 1")
    if "method" in settings and settings["method"] not in operations.METHODS:
        raise InputError(f"the method must be one of {', '.join(operations.METHODS)}")
    if "digits" in settings:
        settings["digits"] = _integer("digits", settings["digits"])
        if not 1 <= settings["digits"] <= MAX_DIGITS:
            raise InputError(f"the digits must be from 1 to {MAX_DIGITS}")
