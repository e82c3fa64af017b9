"""A matrix with Q* = sign Q, under congruences that keep it so.

Row and column i belong to the basis vector e_i. Each has an integer *weight* w_i, the weights add
up to 0, and entry (i, j) has degree at most grade + w_i + w_j. The multiplicities at infinity are
those of the reversal by these degrees, so they are the ordinary ones once all weights are 0.
"""

from dataclasses import dataclass

from ...fields import Field, Poly, Scalar
from ...model import Row
from ...model.matrix import add_multiple
from ...model.structures import Mirror, mirror_image


@dataclass
class Weighted:
    field: Field
    mirror: Mirror  # never "reversed"
    sign: int
    rows: list[Row]
    weights: list[int]

    def star(self, polynomial: Poly) -> Poly:
        return mirror_image(polynomial, self.mirror, self.field)

    def conjugate(self, value: Scalar) -> Scalar:
        return self.star(self.field.polynomial([value]))[0]

    def add(self, target: int, factor: Poly, source: int) -> None:
        """Add factor times e_source to e_target."""
        row = dict(self.rows[target])
        add_multiple(row, self.star(factor), self.rows[source])
        if source in row:
            add_multiple(row, factor, {target: row[source]})
        self._put(target, row)

    def multiply(self, target: int, factor: Poly) -> None:
        """Multiply e_target by a nonzero factor."""
        image = self.star(factor)
        row = {j: entry * image for j, entry in self.rows[target].items()}
        self._put(target, row | ({target: row[target] * factor} if target in row else {}))

    def divide(self, target: int, factor: Poly) -> None:
        """Divide e_target by a factor that leaves all entries polynomials."""
        image = self.star(factor)
        row = {j: entry // image for j, entry in self.rows[target].items()}
        self._put(target, row | ({target: row[target] // factor} if target in row else {}))

    def _put(self, index: int, row: Row) -> None:
        for j in self.rows[index].keys() - {index}:
            del self.rows[j][index]
        self.rows[index] = row
        for j, entry in row.items():
            if j != index:
                self.rows[j][index] = self.star(entry) * self.sign
