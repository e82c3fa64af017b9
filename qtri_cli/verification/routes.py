"""The choice between the two routes to rounded eigenvalues: discs, and the exact determinant."""

from collections.abc import Callable
from typing import NamedTuple, Self

from ..advice import forewarn
from ..errors import counted
from ..fields.modular import has_places
from ..model import PolyMatrix, RationalMatrix, SpectralData
from ..progress import announce
from .audited import refuse_fault

# A block is large from this size and this size times degree; below them the determinant is quicker.
LEAST_SIZE, LEAST_ORDER = 12, 60
WORTH_A_WARNING, WORTH_A_SIDE = 5, 60  # estimated seconds of the exact route
GUARD_DIGITS = 3


class Rounding(NamedTuple):
    """What a caller needs of eigenvalues that it is going to round."""

    digits: int
    note: Callable[[str], None]
    decide_sides: bool | None = False  # at any cost; None if the caller has no use for them
    pairs: bool = False  # as in ``rounded``

    @classmethod
    def to_check(cls, digits: int, note: Callable[[str], None]) -> Self:
        """Ask for eigenvalues whose own error is negligible beside that of so many digits."""
        return cls(digits + GUARD_DIGITS, note, decide_sides=None)


def by_discs(matrix: PolyMatrix, rounding: Rounding) -> SpectralData | None:
    """Return the audited rounded data of a large matrix, or None where the exact route must serve.

    If that route is long, the user is told first.
    """

    def is_large(size: int) -> bool:
        return size >= LEAST_SIZE and size * matrix.degree >= LEAST_ORDER

    if not (_suits_discs(matrix) and is_large(matrix.columns)):
        return None
    from ..analysis.enclosing import UnprovedError, enclosed_data
    from .analyses import enclosing_fault
    from .decimals import enclosed_fault

    try:
        data = enclosed_data(matrix, rounding.digits, is_large, pairs=rounding.pairs)
    except UnprovedError as error:
        _before_exact_route(str(error), _exact_seconds(matrix), rounding.note)
        return None
    if data is None or not _settles_sides(matrix, data, rounding):
        return None
    announce("checking the analysis")
    refuse_fault("analysis", enclosing_fault(matrix, data))
    refuse_fault("rounding", enclosed_fault(data))
    return data


def _suits_discs(matrix: PolyMatrix) -> bool:
    return (
        matrix.field.closure is not None
        and matrix.accuracy is None
        and not isinstance(matrix, RationalMatrix)
        and len(matrix.rows) == matrix.columns
    )


def _settles_sides(matrix: PolyMatrix, data: SpectralData, rounding: Rounding) -> bool:
    """Say whether the discs' answer will do. It leaves sides open only if they would take long."""
    count = sum(e.circle_side is None or e.has_a_part_in_doubt for e in data.enclosures)
    if not count:
        return True
    seconds = _exact_seconds(matrix)
    cause = f"no known symmetry explains {counted(count, 'eigenvalue')} on or next to an axis"
    cause += " or the unit circle"
    if rounding.decide_sides or seconds < WORTH_A_SIDE:
        _before_exact_route(cause, seconds, rounding.note)
        return False
    if rounding.decide_sides is not None:
        rounding.note(
            f"{cause}, so such a side is undecided; --decide-sides settles it by the exact "
            f"determinant, in an estimated {_duration(seconds)}"
        )
    return True


def warn_of_exact_vectors(matrix: PolyMatrix, note: Callable[[str], None]) -> None:
    """Say, if that is long, that the vectors need the exact route after all."""
    cause = "the quick route cannot give each entry of each eigenvector its digits"
    _before_exact_route(cause, _exact_seconds(matrix), note)


def is_long(matrix: PolyMatrix) -> bool:
    """Say whether the exact determinant of a square matrix is worth a warning."""
    return matrix.columns >= LEAST_SIZE and _exact_seconds(matrix) >= WORTH_A_WARNING


def warn_of_exact_system(pencil: PolyMatrix, cause: str, note: Callable[[str], None]) -> None:
    """Say, if that is long, that a system's answer needs the exact determinant of sE - A."""
    if pencil.columns >= LEAST_SIZE and has_places(pencil.field):
        _before_exact_route(cause, _exact_seconds(pencil), note)


def _before_exact_route(cause: str, seconds: float, note: Callable[[str], None]) -> None:
    if seconds >= WORTH_A_WARNING:
        forewarn(
            f"{cause}, so qtri goes on to the exact determinant, which takes an estimated "
            f"{_duration(seconds)}; --timeout bounds that",
            note,
        )


def _exact_seconds(matrix: PolyMatrix) -> float:
    from ..analysis.costs import Costs
    from ..analysis.structure import block_triangular

    form = block_triangular(matrix.over(matrix.field.subfield(matrix.nonzero_entries())))
    blocks = (form[0].principal(span) for span in form[1] if len(span) > 3) if form else ()
    return sum(Costs(block).eigenvalues_by_determinant() for block in blocks) / 1e6


def _duration(seconds: float) -> str:
    """Write an estimate with one digit."""
    units = ("day", 86400), ("hour", 3600), ("minute", 60), ("second", 1)
    name, length = next((unit for unit in units if seconds >= unit[1]), units[-1])
    return counted(max(int(float(f"{seconds / length:.0e}")), 1), name)
