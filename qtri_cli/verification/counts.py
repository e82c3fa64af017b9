"""Checking how many eigenvalues a file counts on each side of the axis and of the circle."""

from ..fields import lies_in_complex_numbers
from ..model import Check, Counts, SpectralData
from ..model.eigenvalues import SIDES, Sides
from ..numerics.enclosures import counts_of
from .audited import audited_enclosures
from .claims import Case


def counts_checks(stated: Counts, case: Case) -> list[Check]:
    """An exact matrix decides every side, even where its file states the eigenvalues rounded."""
    exact = case.record.matrix is not None and case.matrix.accuracy is None
    data = case.data if exact else case.record.data
    return [counts_check(stated, data)] if data and lies_in_complex_numbers(data.field) else []


def counts_check(stated: Counts, data: SpectralData, name: str = "counts") -> Check:
    """Pass if the undecided eigenvalues of both counts can be placed so that these agree."""
    found, details = counts_of(audited_enclosures(data)), []
    for curve, claimed, proved in zip(SIDES, stated, found, strict=True):
        unconfirmed = sum(max(c - p, 0) for c, p in zip(claimed[:3], proved[:3], strict=True))
        if sum(claimed) != sum(proved) or unconfirmed > proved.undecided:
            return Check(
                name, False, f"expected {_text(curve, claimed)}, found {_text(curve, proved)}"
            )
        details.append(_text(curve, claimed))
        if unconfirmed:
            details[-1] += f", of which the rounded eigenvalues leave {unconfirmed} unconfirmed"
    return Check(name, True, "; ".join(details))


def _text(curve: str, sides: Sides) -> str:
    words = (f"on the {curve}" if side == "on" else side for side in SIDES[curve])
    return ", ".join(f"{n} {w}" for n, w in zip(sides, words, strict=True) if n or w != "undecided")
