"""Collects the stages of a construction for ``--explain``."""

from collections.abc import Mapping, Sequence

from ..model import Layout, PolyMatrix, Ring, Row, SpectralData, Stack, Stage
from ..planning import FactorCounts
from .exponents import Placement


class Journal:
    """The stages of one construction. A journal that is not enabled records nothing."""

    def __init__(self, ring: Ring, enabled: bool) -> None:
        self.ring, self.enabled = ring, enabled
        self.stages: list[Stage] = []

    def note(
        self,
        title: str,
        text: str,
        vectors: Mapping[str, Sequence[int]],
        stack: Stack | None = None,
    ) -> None:
        if self.enabled:
            copies = {name: tuple(vector) for name, vector in vectors.items()}
            self.stages.append(Stage(title, text, copies, stack=stack))

    def matrix(
        self,
        title: str,
        text: str,
        rows: Sequence[Row],
        layout: Layout | None = None,
        columns: int | None = None,
    ) -> None:
        """Keep a copy of the matrix. Without ``columns`` it is square, with a nonzero diagonal."""
        if self.enabled:
            width = len(rows) if columns is None else columns
            copy = PolyMatrix.of_least_grade(self.ring, [dict(row) for row in rows], width)
            diagonal = [row.get(i, self.ring.field.zero).degree() for i, row in enumerate(rows)]
            degrees = {"diagonal degrees": diagonal} if columns is None else {}
            self.stages.append(Stage(title, text, degrees, copy, layout.blocks if layout else None))

    def exponents(self, title: str, text: str, placements: Sequence[Placement]) -> None:
        if self.enabled:
            present = ((prime, own) for prime, _, own in placements if any(own))
            named = {"infinity" if p is None else self.ring.text(p): own for p, own in present}
            self.note(title, text, named)

    def counts(self, data: SpectralData) -> None:
        if self.enabled:
            counts = FactorCounts.of(data)
            self.note(
                "Factor-counting vectors",
                "Adding up the partial multiplicities of all irreducibles of one degree counts "
                "the factors of that degree at each position of the Smith form."
                + (" Infinity counts as an irreducible of degree 1." if any(data.infinity) else ""),
                {f"degree {j}": f for j, f in zip(counts.degrees, counts.vectors, strict=True)},
            )
