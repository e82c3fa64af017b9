"""Analysis, roots and rounding, each tested by another method before anything rests on it."""

from collections.abc import Iterable, Sequence

from ..analysis import spectral_data
from ..errors import QtriError
from ..fields import Poly
from ..model import (
    DEFAULT_DIGITS,
    Eigenvalue,
    PolyMatrix,
    RationalData,
    RationalMatrix,
    SpectralData,
)
from ..numerics.enclosures import enclosures
from ..numerics.rounding import rounded
from ..progress import announce


def refuse_fault(what: str, fault: str | None) -> None:
    if fault:
        raise QtriError(f"qtri's own {what} failed its verification: {fault}")


def audited_data(matrix: PolyMatrix, known: Iterable[Poly] = ()) -> SpectralData:
    """Return the matrix's exact spectral data. ``known`` irreducibles spare factoring."""
    from .analyses import analysis_fault

    if isinstance(matrix, RationalMatrix):
        from .rational import shift_fault

        known = list(known)
        own = RationalData.divided(audited_data(matrix.numerator, known), matrix.denominator, known)
        refuse_fault("analysis", shift_fault(matrix, own))
        return own
    data = spectral_data(matrix, known)
    announce("checking the analysis")
    refuse_fault("analysis", analysis_fault(matrix, data))
    return data


def audited_rounding(exact: SpectralData, digits: int, *, pairs: bool = False) -> SpectralData:
    """Return the data with irreducibles over the whole of RR or CC; other data unchanged."""
    if exact.enclosures:  # discs have rounded it already
        return exact
    if (data := rounded(exact, digits, pairs=pairs)) is not exact:
        from .decimals import rounding_fault

        announce("checking the decimals")
        refuse_fault("rounding", rounding_fault(data, exact))
    return data


def audited_enclosures(data: SpectralData, digits: int = DEFAULT_DIGITS) -> Sequence[Eigenvalue]:
    """Return the distinct finite eigenvalues. Those that rounding left were tested then."""
    from .decimals import decimals_fault

    found = enclosures(data, digits)
    if not data.enclosures:
        refuse_fault("root finding", decimals_fault(found, data.field, data.digits or digits))
    return found
