"""Checking the eigenvalues that a file lists beside its irreducibles."""

from collections import Counter

from ..errors import counted
from ..model import Check, Eigenvalues, SpectralData, vector_text
from ..numerics.decimals import point_text
from ..numerics.listing import listed_eigenvalues
from .audited import audited_enclosures


def eigenvalues_check(stated: Eigenvalues, data: SpectralData) -> Check:
    audited_enclosures(data)
    found = Counter((e.point, e.multiplicities) for e in listed_eigenvalues(data))
    listed = Counter(stated.listed)
    for wrong, verdict in (
        (listed - found, "is listed, but the irreducibles do not give it"),
        (found - listed, "is missing"),
    ):
        for point, sequence in wrong:
            detail = f"{point_text(point)} with multiplicities {vector_text(sequence)} {verdict}"
            return Check("eigenvalues", False, detail)
    return Check("eigenvalues", True, f"the {counted(len(found), 'root')} of the irreducibles")
