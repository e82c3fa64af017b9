"""For a system in doubles: which of its exact answers may be owed to rounding alone."""

from collections.abc import Iterator, Sequence

import numpy as np

from ..errors import counted
from ..model.systems import SystemReport
from ..numerics.decimals import point_complex, point_text
from ..numerics.listing import Listed, listed_eigenvalues
from ..numerics.nearly_hidden import doubles_of, dual_of, nearly_infinite, nearly_unobservable
from .subjects import Note

_NAMED = 8  # so many numbers stand in one sentence
_SAME = 1e-12  # the relative distance within which a mode is one that is exactly hidden


def doubts_about(report: SystemReport, note: Note) -> tuple[str, ...]:
    """Return a sentence for each kind of doubt, and say each in a note."""
    doubts: list[str] = []
    with np.errstate(all="ignore"):
        try:
            doubts += _doubts(report)
        except (np.linalg.LinAlgError, ValueError):
            note("doubles cannot hold this system well enough to estimate what rounding did to it")
    for doubt in doubts:
        note(f"the input is in doubles, and by an estimate {doubt}")
    return tuple(doubts)


def _doubts(report: SystemReport) -> Iterator[str]:
    arrays, roots = doubles_of(report.system), report.roots
    modes = listed_eigenvalues(roots["modes"])
    for word, side in (("uncontrollable", dual_of(arrays)), ("unobservable", arrays)):
        if "C" in side:
            hidden = np.array(_values(listed_eigenvalues(roots[f"{word}_modes"])))
            pairs = zip(modes, _values(modes), strict=True)
            seen = [e for e, z in pairs if not (abs(hidden - z) <= _SAME * abs(z)).any()]
            verdicts = nearly_unobservable(side, _values(seen)) if seen else []
            if found := [e for e, verdict in zip(seen, verdicts, strict=True) if verdict]:
                yield f"{_subject(found, 'mode')} within rounding of being {word}: {_named(found)}"
    if "zeros" in roots and modes:
        zeros, beyond = listed_eigenvalues(roots["zeros"]), max(map(abs, _values(modes)))
        rank = report.facts["normal_rank"]
        assert isinstance(rank, int)
        if zeros and (count := nearly_infinite(arrays, rank, _values(zeros), beyond)):
            found = zeros[-count:]
            yield f"{_subject(found, 'zero')} within rounding of infinity: {_named(found)}"


def _values(listed: Sequence[Listed]) -> list[complex]:
    return [point_complex(e.point) for e in listed]


def _subject(found: Sequence[Listed], noun: str) -> str:
    return f"{counted(len(found), noun)} {'is' if len(found) == 1 else 'are'}"


def _named(found: Sequence[Listed]) -> str:
    more = f" and {len(found) - _NAMED} more" if len(found) > _NAMED else ""
    return ", ".join(point_text(e.point, 4) for e in found[:_NAMED]) + more
