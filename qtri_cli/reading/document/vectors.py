"""The key ``vectors``: root vectors and null bases, with their source."""

from ...fields import Poly, monic
from ...model import RootVector, Vector, Vectors
from ..language.rings import Setting
from .claims import read_number
from .grids import Grid
from .values import Item

_ROOT_KEYS = ("polynomial", "order", "vector")


class VectorReader:
    def __init__(self, item: Item) -> None:
        self.table = table = item.table(Vectors._fields, ["source"])
        self.source = Grid.of(table["source"])
        finite, infinite, *self.bases = (
            table[key].items() if key in table else [] for key in Vectors._fields[1:5]
        )
        self.finite = [entry.table(_ROOT_KEYS, _ROOT_KEYS) for entry in finite]
        self.infinite = [entry.table(_ROOT_KEYS[1:], _ROOT_KEYS[1:]) for entry in infinite]

    def texts(self) -> set[str]:
        vectors = [root["vector"] for root in self.finite + self.infinite]
        items = [
            entry
            for vector in (*vectors, *self.bases[0], *self.bases[1])
            for entry in vector.items()
        ]
        items += [root["polynomial"] for root in self.finite]
        return self.source.distinct() | {item.polynomial() for item in items}

    def read(self, setting: Setting) -> Vectors:
        def polynomial(item: Item) -> Poly:
            text = item.polynomial()
            with item.blamed():
                return setting.read(text)

        def vector(item: Item) -> Vector:
            return tuple(map(polynomial, item.items()))

        def root_vector(table: dict[str, Item]) -> RootVector:
            prime = (
                polynomial(table["polynomial"]) if "polynomial" in table else setting.ring.field.x
            )
            if prime.degree() < 1:
                raise table["polynomial"].expected("an irreducible polynomial")
            return RootVector(monic(prime), table["order"].integer(1), vector(table["vector"]))

        return Vectors(
            self.source.matrix(setting),
            tuple(map(root_vector, self.finite)),
            tuple(map(root_vector, self.infinite)),
            tuple(map(vector, self.bases[0])),
            tuple(map(vector, self.bases[1])),
            read_number(self.table["residual"]) if "residual" in self.table else None,
        )
