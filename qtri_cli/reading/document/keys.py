"""The keys that a file may have, and which of them go together."""

from ...errors import InputError
from ...model.declarations import PARTS
from ...model.records import VERSION
from .spectra import DATA_KEYS, RATIONAL_DATA_KEYS
from .values import Item, normal_key


def _part_keys(*places: str) -> list[str]:
    placed = (kind for place in places for kind in PARTS if kind.place == place)
    return [kind.key for kind in placed if not kind.rational]


HEADER_KEYS = ("version", "$schema", "title", "comment", "field", "variable", "grade")
SIZE_KEYS = ("size", "shape", "degree")
_COMMON_KEYS = (*HEADER_KEYS, *SIZE_KEYS, "exact", "digits", "digits_of")
_MATRIX_KEYS = ("entries", "coefficients", "spectral_data", *_part_keys("beside matrix"))
_DATA_PARTS = [*_part_keys("beside data", "within data"), "conditions_of"]
RATIONAL_KEYS = (*RATIONAL_DATA_KEYS, *(kind.key for kind in PARTS if kind.rational))
_ALL_KEYS = (
    *_COMMON_KEYS, *_MATRIX_KEYS, *DATA_KEYS, *_part_keys("beside either"), *_DATA_PARTS,
    *RATIONAL_KEYS, "rational",
)  # fmt: skip
# The keys that no named array may have. They never grow, so that a user's arrays keep their names.
KEYS = (
    *_COMMON_KEYS, "entries", "coefficients", "spectral_data", "blocks", "block_shapes", "form",
    "plan", "verification", "maps", "explanation", *DATA_KEYS, "transforms", "vectors",
    "eigenvalues",
)  # fmt: skip
# Those under spectral_data.
NESTED_KEYS = (*_COMMON_KEYS, *DATA_KEYS, *_part_keys("within data"), *RATIONAL_KEYS)


def holds_matrix(table: dict[str, Item]) -> bool:
    return "entries" in table or "coefficients" in table


def is_plain_document(value: object) -> bool:
    """Say whether a parsed file has only the keys of the format, and so no named arrays."""
    return isinstance(value, dict) and all(normal_key(str(key)) in _ALL_KEYS for key in value)


def top_table(value: object) -> dict[str, Item]:
    """Return a file's items by key, once its version and its choice of keys are sound."""
    pairs = value.items() if isinstance(value, dict) else ()
    written = {normal_key(str(key)): item for key, item in pairs}
    if "checks" in written or "largest_block" in written:
        raise InputError("this is a report or a plan, not a matrix or spectral data")
    if (
        written.get("version") is not None
        and (version := Item(written["version"], "version").integer()) != VERSION
    ):
        raise InputError(
            f"version: this qtri reads version {VERSION} of the format, not {version}; upgrade qtri"
        )
    table = Item(value).table(_ALL_KEYS)
    is_matrix = holds_matrix(table)
    listed = table["eigenvalues"].value if "eigenvalues" in table and not is_matrix else None
    if isinstance(listed, list) and not all(isinstance(entry, dict) for entry in listed):
        raise table["eigenvalues"].error(
            "only qtri's results have this key; give a factor for each eigenvalue. For 1, 2, 3 "
            'and 4: size = 2, grade = 2, elementary_divisors = ["x - 1", "x - 2", "x - 3", "x - 4"]'
        )
    for key in (*DATA_KEYS, *RATIONAL_KEYS) if is_matrix else _MATRIX_KEYS:
        if key in table:
            cause = "belongs to spectral data; beside a matrix it goes under 'spectral_data'"
            raise table[key].error(
                f"this key {cause if is_matrix else 'needs a matrix, under entries'}"
            )
    for key in _DATA_PARTS if is_matrix else ():
        if key in table:
            raise table[key].error("this key belongs to spectral data, not beside a matrix")
    if not is_matrix and not table.keys() & {*DATA_KEYS, *RATIONAL_DATA_KEYS, "size", "shape"}:
        raise InputError(
            "the file holds no matrix ('entries') and no spectral data ('irreducibles')"
        )
    return table
