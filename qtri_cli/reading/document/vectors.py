"""The key ``vectors``: root vectors and null bases, with their source."""

from ...fields import monic
from ...model import RootVector, Vector, Vectors
from ..language.rings import Setting
from .claims import read_number
from .grids import TextMatrix
from .values import Item

_ROOT_KEYS = ("polynomial", "order", "vector")


def _items(item: Item) -> tuple[dict[str, Item], list[list[dict[str, Item]]], list[list[Item]]]:
    """Return the keys, the finite and infinite root vectors, and the left and right bases."""
    table = item.table(Vectors._fields, ["source"])
    lists = [table[key].items() if key in table else [] for key in Vectors._fields[1:5]]
    roots = [[root.table(_ROOT_KEYS[k:], _ROOT_KEYS[k:]) for root in lists[k]] for k in (0, 1)]
    return table, roots, lists[2:]


def vectors_texts(item: Item) -> set[str]:
    table, (finite, infinite), (left, right) = _items(item)
    vectors = [root["vector"] for root in finite + infinite] + left + right
    items = [entry for vector in vectors for entry in vector.items()]
    items += [root["polynomial"] for root in finite]
    return TextMatrix.of(table["source"]).distinct() | {item.polynomial() for item in items}


def read_vectors(item: Item, setting: Setting) -> Vectors:
    def vector(item: Item, side: int = 1) -> Vector:
        if (length := len(item.items())) != source.shape[side]:
            raise item.error(f"the source needs {source.shape[side]} entries here, not {length}")
        return tuple(entry.read(setting.read) for entry in item.items())

    def root_vector(table: dict[str, Item]) -> RootVector:
        prime = table["polynomial"].read(setting.read) if "polynomial" in table else x
        if prime.degree() < 1:
            raise table["polynomial"].expected("an irreducible polynomial")
        return RootVector(monic(prime), table["order"].integer(1), vector(table["vector"]))

    x, (table, roots, bases) = setting.ring.field.x, _items(item)
    source = TextMatrix.of(table["source"]).matrix(setting)
    finite, infinite = (tuple(map(root_vector, each)) for each in roots)
    left, right = (tuple(vector(v, side) for v in each) for side, each in enumerate(bases))
    residual = read_number(table["residual"]) if "residual" in table else None
    return Vectors(source, finite, infinite, left, right, residual)
