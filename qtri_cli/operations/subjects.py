"""What all operations share: the matrix or data that they work on, and the last check."""

from collections.abc import Callable, Iterable
from typing import TypeAlias

from ..errors import ImpossibleError, InputError, QtriError
from ..model import (
    Check,
    PolyMatrix,
    Record,
    Report,
    SpectralData,
)
from ..model.records import GRADE_CHECK
from ..verification import realizability_checks, regularity_check, true_data, verify

Note: TypeAlias = Callable[[str], None]


def refuse(contradictions: Iterable[Check]) -> None:
    if failures := Report(tuple(contradictions)).failures():
        raise InputError(f"the file contradicts itself: {failures}")


def matrix_of(record: Record, other: str) -> PolyMatrix:
    if record.matrix is None:
        raise InputError(f"this is spectral data, not a matrix; use {other}")
    return record.matrix


def data_of(record: Record, digits: int, *, keep_exact: bool = False) -> SpectralData:
    refuse(c for c in record.contradictions if c.name == GRADE_CHECK)
    data = true_data(record).rounded(digits)
    if keep_exact and data.digits is not None:
        raise InputError(
            f"the eigenvalues are rounded over {data.field.name}, so no exact transforms exist; "
            "leave out --transforms, or choose an exact field such as QQ"
        )
    return data


def regular_data(record: Record, digits: int, *, keep_exact: bool = False) -> SpectralData:
    """Return data that a regular matrix has, or raise ImpossibleError with the reason."""
    data = data_of(record, digits, keep_exact=keep_exact)
    if not data.regular:
        cure = "; analyze gives the structure of any matrix" if record.matrix else ""
        raise ImpossibleError(
            f"{'' if record.matrix else 'by this data '}{regularity_check(data).detail}. "
            f"qtri builds only regular matrices{cure}"
        )
    if record.matrix is None:
        report = Report((*record.contradictions, *realizability_checks(data, record.degree)))
        if not report.ok:
            raise ImpossibleError(f"the data is not realizable: {report.failures()}")
    return data


def confirm(record: Record) -> Report:
    report = verify(record)
    if not report.ok:
        raise QtriError(f"qtri's own result failed its verification: {report.failures()}")
    return report
