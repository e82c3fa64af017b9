"""Reading a result's blocks, form, transforms and maps."""

from ...model import Blocks, BlockShapes, Form, Maps, Structured, Structures, Transforms
from ...model.declarations import FORMS
from ...model.parts import SPACES, Degrees, Generator, Space
from ...model.structures import STRUCTURE_NAMES, STRUCTURES
from ..language.rings import Setting
from .claims import read_number
from .grids import TextMatrix
from .tables import Entries
from .values import Item


def read_blocks(item: Item, setting: Setting) -> Blocks:
    return Blocks(item.integers(1))


def read_shapes(item: Item, setting: Setting) -> BlockShapes:
    shapes = []
    for entry in item.items():
        if len(pair := entry.integers()) != 2 or not any(pair):
            raise entry.expected("[rows, columns], not both 0")
        shapes.append((pair[0], pair[1]))
    return BlockShapes(tuple(shapes))


def read_form(item: Item, setting: Setting) -> Form:
    names = {name.lower(): name for name in FORMS}
    return Form(names[item.one_of(names)])


def read_space(item: Item, setting: Setting) -> Space:
    return Space(item.one_of(SPACES))


def read_degrees(item: Item, setting: Setting) -> Degrees:
    return Degrees(item.integers())


def _generator_items(item: Item) -> dict[str, Item]:
    return item.table(Generator._fields, ("source", "basic", "reduced"))


def generator_texts(item: Item) -> set[str]:
    return TextMatrix.of(_generator_items(item)["source"]).distinct()


def read_generator(item: Item, setting: Setting) -> Generator:
    table = _generator_items(item)
    source = TextMatrix.of(table.pop("source")).quotients(setting)
    return Generator(source, **{key: answer.boolean() for key, answer in table.items()})


def read_structure(item: Item, setting: Setting) -> Structured:
    return Structured(STRUCTURE_NAMES[item.one_of(STRUCTURE_NAMES)].name)


def read_structures(item: Item, setting: Setting) -> Structures:
    named = {read_structure(each, setting).name for each in item.items()}
    return Structures(tuple(name for name in STRUCTURES if name in named))


def _matrices(item: Item, keys: tuple[str, ...]) -> list[Entries]:
    """Return the matrices under the first three keys, which are required."""
    table = item.table(keys, keys[:3])
    return [TextMatrix.of(table[key]) for key in keys[:3]]


def transforms_texts(item: Item) -> set[str]:
    return set().union(*(each.distinct() for each in _matrices(item, Transforms._fields)))


def read_transforms(item: Item, setting: Setting) -> Transforms:
    left, source, right = _matrices(item, Transforms._fields)
    return Transforms(left.matrix(setting), source.quotients(setting), right.matrix(setting))


def maps_texts(item: Item) -> set[str]:
    return set().union(*(each.distinct() for each in _matrices(item, Maps._fields)))


def read_maps(item: Item, setting: Setting) -> Maps:
    source, right, left = (each.matrix(setting) for each in _matrices(item, Maps._fields))
    residual = item.table(Maps._fields).get("residual")
    return Maps(source, right, left, residual and read_number(residual))
