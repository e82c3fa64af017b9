"""From a parsed file to a record: its matrix, its spectral data and its claims."""

from collections.abc import Callable
from dataclasses import replace

from ...errors import InputError
from ...fields import common_field
from ...model import Accuracy, Check, PolyMatrix, RationalData, RationalMatrix, Record, SpectralData
from ...model.declarations import PARTS, function_of
from ...model.limits import check_dimensions
from ...model.records import GRADE_CHECK
from ..language.polynomials import read_field
from ..language.rings import Setting
from .grids import CoefficientList, TextMatrix
from .header import Overrides, read_accuracy, read_named, read_setting
from .keys import NESTED_KEYS, holds_matrix, top_table
from .spectra import DataReader, irreducible_texts, polynomial_texts, stated_shape, states_orders
from .tables import UNNAMED, Array, Source
from .values import Item, optional_integer, optional_text


def read_document(value: object, overrides: Overrides, note: Callable[[str], None]) -> Record:
    """Return the record of a parsed file. Every irreducible in it is proved irreducible.

    A result's false claims are no error here: they are kept as its contradictions.
    """
    table = top_table(value)
    nested = table["spectral_data"].table(NESTED_KEYS) if "spectral_data" in table else None
    record = _read_tables(table, nested, overrides, note)
    items = table | (nested or {})
    stated = record.rational or isinstance(record.data, RationalData)
    marked = "rational" in table and table["rational"].boolean()
    for kind in PARTS:
        if kind.key in items and kind.rational not in (None, stated or marked):
            owner = "a rational matrix" if kind.rational else "a matrix polynomial"
            raise items[kind.key].error(f"only the file of {owner} can have this key")
    if not (stated or marked or overrides.rational):
        return record
    from .rational import mcmillan_fault, rational_view, refuse_polynomial_keys

    if overrides.grade is not None:
        raise InputError("--grade: a rational matrix has no grade; leave it out")
    if stated:
        refuse_polynomial_keys(items)
    if record.data and (fault := mcmillan_fault(items, record.data)):
        false = Check("McMillan degree", False, fault)
        record = replace(record, contradictions=(*record.contradictions, false))
    return rational_view(record, note)


def _read_tables(
    table: dict[str, Item],
    nested: dict[str, Item] | None,
    overrides: Overrides,
    note: Callable[[str], None],
) -> Record:
    sources, items = _sources(table, note), table | (nested or {})
    parts = [(kind, items[kind.key]) for kind in PARTS if kind.key in items]
    texts = set(polynomial_texts(table if nested is None else nested)).union(
        *(function_of(kind, "texts")(item) for kind, item in parts if kind.texts),
        *(source.distinct() for source in sources.values()),
    )
    constants = set(irreducible_texts(table if nested is None else nested, "eigenvalue"))
    constants |= sources["coefficients"].distinct() if "coefficients" in sources else set()
    setting = read_setting(table, texts, overrides, note, constants)
    given = table if overrides.grade is None else {"grade": Item(overrides.grade, "grade")}
    grade = optional_integer(given, "grade")
    record = Record(
        degree=optional_integer(table, "degree", least=-1),
        title=optional_text(table, "title"),
        comment=optional_text(table, "comment"),
    ).plus(*(function_of(kind, "reader")(item, setting) for kind, item in parts))
    if "eigenvalues" in items:
        from .claims import read_conditions

        record = replace(record, conditions=read_conditions(items["eigenvalues"]))
    if item := table.get("conditions_of"):
        if item.value != "suite":
            raise item.expected('"suite"')
        record = replace(record, of_suite=True)
    accuracy = read_accuracy(table, setting.ring.field)
    if not holds_matrix(table):

        def remark(item: Item, cause: str) -> None:
            note(f"{item.error(cause)}; the surplus is passed over")

        is_output = table.keys() >= {"version", "rank"}
        reader = _reader(table)(table, setting, _refuse, _refuse if is_output else remark)
        return replace(record, data=reader.read(grade, accuracy))
    matrix, contradictions = _matrix(table, sources, setting), []
    if isinstance(matrix, RationalMatrix):
        grade = None  # it is refused later
        check_dimensions(max(matrix.shape), matrix.denominator.degree())
    if grade is not None and grade < matrix.degree:
        cause = (
            f"expected degree at most the grade {grade}, found an entry of degree {matrix.degree}"
        )
        if nested is None and "blocks" not in table:
            raise InputError(f"grade: {cause}; raise the grade, or leave it out")
        contradictions.append(Check(GRADE_CHECK, False, cause))
    if grade is not None or "coefficients" in table:
        matrix = replace(matrix, grade=max(matrix.degree, grade or 0))
    matrix = replace(matrix, accuracy=accuracy)
    check_dimensions(max(matrix.shape), matrix.grade)
    if nested is not None:
        data = _claimed_data(nested, setting, overrides, accuracy, contradictions)
        record = replace(record, data=data)
    rounded = setting.read.floats.rounded
    record = replace(record, from_doubles=rounded, timing=next(iter(sources.values())).timing)
    return replace(record, matrix=matrix, contradictions=(*contradictions,))


def _reader(table: dict[str, Item]) -> type[DataReader]:
    if not states_orders(table):
        return DataReader
    from .rational import RationalReader

    return RationalReader


def _sources(table: dict[str, Item], note: Callable[[str], None]) -> dict[str, Source]:
    sources: dict[str, Source] = {}
    if item := table.get("entries"):
        sources["entries"] = item.value if isinstance(item.value, Source) else TextMatrix.of(item)
        if isinstance(cells := sources["entries"], TextMatrix) and cells.calls_tf():
            from .combination import Combination

            sources["entries"] = Combination([Array(UNNAMED, cells.shape, lambda: cells)], note)
    if "coefficients" in table:
        listed = table["coefficients"].items()
        if not listed:
            raise table["coefficients"].error("the list is empty")
        check_dimensions(1, len(listed) - 1)
        layers = [Item(item.value, f"coefficients, A{k}") for k, item in enumerate(listed)]
        sources["coefficients"] = CoefficientList(list(map(TextMatrix.of, layers)))
    return sources


def _matrix(table: dict[str, Item], sources: dict[str, Source], setting: Setting) -> PolyMatrix:
    forms = [source.quotients(setting) for source in sources.values()]
    if (
        forms[0].shape != forms[-1].shape
        or forms[0].rows != forms[-1].rows
        or type(forms[0]) is not type(forms[-1])
    ):
        raise InputError("'entries' and 'coefficients' give different matrices; keep one")
    if (shape := stated_shape(table)) not in (None, forms[0].shape):
        cause = "the file states {} x {}, but its matrix is {} x {}"
        raise InputError(cause.format(*shape or (), *forms[0].shape))
    return forms[0]


def _claimed_data(
    table: dict[str, Item],
    setting: Setting,
    overrides: Overrides,
    accuracy: Accuracy | None,
    contradictions: list[Check],
) -> SpectralData:
    def record(item: Item, cause: str) -> None:
        contradictions.append(Check("spectral data", False, str(item.error(cause))))

    field, own = setting.ring.field, read_named(table.get("field"), read_field)
    if (
        own
        and overrides.field is None
        and (own.closure != field.closure or not common_field(own, field))
    ):
        contradictions.append(
            Check("field", False, f"expected {own.name} as in spectral_data, found {field.name}")
        )
    claimed = (
        read_accuracy(table, field) if table.keys() & {"exact", "digits", "digits_of"} else accuracy
    )
    if accuracy and (claimed is None or claimed.digits > accuracy.digits):
        record(
            table["exact"],
            f"expected {accuracy.digits} digits at most, as the matrix is rounded to these",
        )
    if accuracy and accuracy.of_modulus and claimed:
        claimed = claimed._replace(of_modulus=True)
    data = _reader(table)(table, setting, record, record).read(
        optional_integer(table, "grade"), claimed
    )
    for side, size in zip(("left", "right"), data.shape, strict=True):
        item = table.get(f"{side}_minimal_indices")
        if item and len(item.integers()) > size - data.rank:
            record(item, f"the rank leaves room for {size - data.rank}, found {len(item.value)}")
    if (degree := optional_integer(table, "degree", least=-1)) not in (None, data.degree):
        record(table["degree"], f"expected {degree}, but the grade and infinity give {data.degree}")
    return data


def _refuse(item: Item, cause: str) -> None:
    raise item.error(cause)
