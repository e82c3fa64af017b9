"""Checking the eigenvalues that a file lists beside its irreducibles."""

from collections import Counter
from collections.abc import Iterable

from ..errors import counted
from ..model import Check, Eigenvalues, Poles, SpectralData, Zeros, vector_text
from ..numerics.decimals import point_text
from ..numerics.listing import Listed, listed_eigenvalues
from .audited import audited_enclosures


def eigenvalues_check(stated: Eigenvalues, data: SpectralData) -> Check:
    audited_enclosures(data)
    return listing_check("eigenvalues", stated, listed_eigenvalues(data))


def listing_check(name: str, stated: Eigenvalues | Poles | Zeros, true: Iterable[Listed]) -> Check:
    found = Counter((e.point, e.multiplicities) for e in true)
    listed = Counter(stated.listed)
    for wrong, verdict in (
        (listed - found, "is listed, but the irreducibles do not give it"),
        (found - listed, "is missing"),
    ):
        for point, sequence in wrong:
            detail = f"{point_text(point)} with multiplicities {vector_text(sequence)} {verdict}"
            return Check(name, False, detail)
    return Check(name, True, f"the {counted(len(found), 'root')} of the irreducibles")
