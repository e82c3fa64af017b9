"""Each optional part, classical form and kind of output, declared once.

An entry names its functions as "module:function", within the package of their column. So a
layer calls only its own functions, and loads them only for what is present.
"""

from collections.abc import Callable, Iterator
from importlib import import_module
from operator import attrgetter
from typing import Any, Literal, NamedTuple, TypeAlias

from ..errors import InputError
from . import parts
from .matrix import PolyMatrix, Ring
from .plans import Layout, Plan
from .records import Output, Record
from .reports import Report
from .systems import System, SystemReport
from .vectors import Vectors

PACKAGES = {
    "reader": "reading.document",
    "texts": "reading.document",
    "checker": "verification",
    "against": "verification",
    "json": "writing.data",
    "arrays": "writing.data",
    "csv": "writing.data",
    "eigenvalues": "writing.data",
    "page": "writing.pages",
    "remarks": "writing.pages",
    "script": "writing.scripts",
    "plot": "writing.plots",
}


class Waived(NamedTuple):
    """Stands in the place of a function that an entry does without, and says why."""

    reason: str


Hook: TypeAlias = str | Waived


class PartKind(NamedTuple):
    type: type
    key: str
    # Spectral data under a matrix's key spectral_data holds a part only if it is "within data".
    place: Literal["beside matrix", "beside data", "beside either", "within data"]
    reader: str  # (item, setting) -> part
    checker: Hook  # (part, case) -> checks; a report names a waiver as "not checked"
    json: Hook  # (part) -> the value of the key
    page: Hook  # (part, record, speller) -> section
    script: Hook  # (part) -> values by name
    arrays: Hook  # (part, record) -> arrays by name
    section: tuple[int, str] | None = None  # its position on a page, and its name for --only
    option: str | None = None  # that asks for the part
    texts: str | None = None  # (item) -> the polynomials that help to settle field and variable
    early: tuple[str, ...] = ()  # the columns in which the part precedes the entries or the data
    same_source: bool = False  # --against must give the part's own source, entry by entry
    doubles: bool = False  # a MATLAB script has the part's matrices as doubles too
    rational: bool | None = False  # whether its record is rational; None if it may be either
    numbers: str | None = None  # what a report calls it, if it has a meaning only within CC


_NO_VALUE = Waived("it is no value to compute with")
_FROM_DATA = Waived("it is written anew from the spectral data")
_WITH_MATRIX = Waived("it stands in the section of the matrix")
LOST = Waived("arrays cannot hold it, and a note says so")

# In the order of the keys in a file, and of the checks in a report.
PARTS = (
    PartKind(
        parts.Blocks, "blocks", "beside matrix", "parts:read_blocks", "shapes:blocks_checks",
        json="parts:blocks_json", page="sections:blocks_section", section=(1, "plan"),
        script="contents:blocks_values", arrays=_NO_VALUE, early=("checker", "json", "script"),
        rational=None,
    ),
    PartKind(
        parts.BlockShapes, "block_shapes", "beside matrix", "parts:read_shapes",
        "shapes:shapes_checks",
        json="parts:blocks_json", page="sections:blocks_section", section=(1, "plan"),
        script="contents:shapes_values", arrays=_NO_VALUE, early=("checker", "json", "script"),
        rational=None,
    ),
    PartKind(
        parts.Eigenvalues, "eigenvalues", "within data", "claims:read_listed_eigenvalues",
        "claims:eigenvalues_checks", numbers="listed eigenvalues",
        json=_FROM_DATA, page=_FROM_DATA, script=_FROM_DATA, arrays=_FROM_DATA,
    ),
    PartKind(
        parts.Poles, "poles", "within data", "claims:read_poles", "rational:listed_checks",
        numbers="listed poles",
        json=_FROM_DATA, page=_FROM_DATA, script=_FROM_DATA, arrays=_FROM_DATA, rational=True,
    ),
    PartKind(
        parts.Zeros, "zeros", "within data", "claims:read_zeros", "rational:listed_checks",
        numbers="listed zeros",
        json=_FROM_DATA, page=_FROM_DATA, script=_FROM_DATA, arrays=_FROM_DATA, rational=True,
    ),
    PartKind(
        parts.Counts, "counts", "within data", "claims:read_counts", "counts:counts_checks",
        numbers="counts",
        json=_FROM_DATA, page=_FROM_DATA, script=_NO_VALUE, arrays=_FROM_DATA,
    ),
    PartKind(
        parts.Form, "form", "beside matrix", "parts:read_form", "forms:form_checks",
        json="parts:form_json", page=Waived("it gives the matrix its title and letter"),
        script=_NO_VALUE, arrays=_NO_VALUE, early=("json",), rational=None,
    ),
    PartKind(
        parts.Space, "space", "beside matrix", "parts:read_space", "row_forms:space_checks",
        json="parts:space_json", page=_WITH_MATRIX, script=_NO_VALUE, arrays=_NO_VALUE,
        early=("json",),
    ),
    PartKind(
        parts.Degrees, "degrees", "beside matrix", "parts:read_degrees", "bases:degrees_checks",
        json="parts:degrees_json", page=_WITH_MATRIX, script="contents:degrees_values",
        arrays=_NO_VALUE, early=("json",),
    ),
    PartKind(
        parts.Generator, "generator", "beside matrix", "parts:read_generator",
        "bases:generator_checks", texts="parts:generator_texts", same_source=True,
        json="parts:generator_json", page=_WITH_MATRIX, script="contents:generator_values",
        arrays=_NO_VALUE,
    ),
    PartKind(
        parts.Structured, "structure", "beside matrix", "parts:read_structure",
        "structures:structure_checks",
        json="parts:structure_json", page=Waived("it gives the matrix its title"),
        script=_NO_VALUE, arrays=_NO_VALUE, early=("checker", "json"),
    ),
    PartKind(
        parts.Structures, "structures", "within data", "parts:read_structures",
        "structures:structures_checks",
        json="parts:structures_json", page=Waived("it ends the line of facts"),
        script=_NO_VALUE, arrays=_NO_VALUE,
    ),
    PartKind(
        Plan, "plan", "beside matrix", "plans:read_plan", "shapes:plan_checks",
        json="parts:plan_json", page="sections:blocks_section", section=(1, "plan"),
        script=_NO_VALUE, arrays=_NO_VALUE, rational=None,
    ),
    PartKind(
        Report, "verification", "beside matrix", "claims:read_report",
        Waived("the stored report, since each claim is checked afresh"),
        json="parts:report_json", page="sections:report_section", section=(5, "report"),
        script=_NO_VALUE, arrays=_NO_VALUE, rational=None,
    ),
    PartKind(
        parts.Transforms, "transforms", "beside either", "parts:read_transforms",
        "sources:transforms_checks", texts="parts:transforms_texts", option="--transforms",
        same_source=True,
        json="parts:matrices_json", page="sources:transforms_section", section=(4, "transforms"),
        script="contents:transforms_values", arrays=LOST, rational=None,
    ),
    PartKind(
        parts.Maps, "maps", "beside matrix", "parts:read_maps", "sources:maps_checks",
        texts="parts:maps_texts", option="--maps", same_source=True, doubles=True,
        json="parts:maps_json", page="sources:maps_section", section=(2, "maps"),
        script="contents:maps_values", arrays="arrays:maps_arrays",
    ),
    PartKind(
        Vectors, "vectors", "beside data", "vectors:read_vectors", "sources:vectors_checks",
        texts="vectors:vectors_texts", option="analyze --vectors", same_source=True,
        json="parts:vectors_json", page="sources:vectors_section", section=(3, "vectors"),
        script="contents:vectors_values", arrays="arrays:vectors_arrays",
    ),
    PartKind(
        parts.Explanation, "explanation", "beside matrix", "claims:read_explanation",
        Waived("the steps and matrices of the explanation, on which no claim rests"),
        json="parts:explanation_json", page=Waived("its steps open the page"),
        script=Waived("its steps open the script"), arrays=LOST,
    ),
)  # fmt: skip
_PART_KINDS = {kind.type: kind for kind in PARTS}


class Relation(NamedTuple):
    """What a result claims to have in common with its source."""

    name: str
    keeps_infinity: bool  # and the grade and minimal indices, beside the finite multiplicities
    constant: bool  # constant matrices take the source to the result


SAME_DATA = Relation("the same complete data", keeps_infinity=True, constant=False)
UNIMODULAR = Relation("unimodular equivalence", keeps_infinity=False, constant=False)
ONE_SIDED = Relation("row or column equivalence", keeps_infinity=False, constant=False)
SPANNING = Relation("a basis of one of its spaces", keeps_infinity=False, constant=False)
STRICT = Relation("strict equivalence", keeps_infinity=True, constant=True)
SIMILARITY = Relation("similarity", keeps_infinity=True, constant=True)  # of A, read as xI - A


class FormKind(NamedTuple):
    title: str
    letter: str  # on a page, where P is the input
    relation: Relation
    checker: str  # (form, case) -> check
    against: Hook = Waived("the spectral data shows the relation")  # (case, source) -> checks
    remarks: str | None = None  # (record, speller) -> what a page says below the matrix
    rational_title: str | None = None  # if a rational matrix has the form too


FORMS = {
    "Smith": FormKind(
        "Smith form", "S", UNIMODULAR, "forms:smith_check", rational_title="Smith-McMillan form"
    ),
    "Jordan": FormKind("Jordan form", "J", SIMILARITY, "forms:pencil_check"),
    "Weierstrass": FormKind("Weierstrass form", "W", STRICT, "forms:pencil_check"),
    "Kronecker": FormKind("Kronecker form", "K", STRICT, "forms:pencil_check"),
    "Frobenius": FormKind(
        "Frobenius form", "F", SIMILARITY, "forms:frobenius_check",
        remarks="forms:companion_polynomials",
    ),
    "Hermite": FormKind(
        "Hermite form", "H", ONE_SIDED, "row_forms:pivots_check", "row_forms:module_checks"
    ),
    "Popov": FormKind(
        "Popov form", "R", ONE_SIDED, "row_forms:pivots_check", "row_forms:module_checks"
    ),
    "Basis": FormKind("Minimal basis", "B", SPANNING, "bases:basis_check", "bases:span_checks"),
}  # fmt: skip


class OutputKind(NamedTuple):
    """A waiver's reason is the refusal that a user reads."""

    schemas: tuple[str, ...]
    json: str  # (output) -> keys
    page: str  # (output, display, only) -> page
    sections: tuple[str, ...]  # all that its page may have, in their order and by --only's names
    script: str = "dialect:key_lines"  # (output, dialect) -> lines
    # (output, note) -> arrays by name, and whether their doubles are exact
    arrays: Hook = Waived("only a matrix or spectral data can be written as arrays")
    csv: Hook = Waived("CSV needs spectral data")  # (output) -> text
    eigenvalues: Hook = Waived("an array of eigenvalues needs spectral data")  # (output) -> array
    plot: Hook = Waived("a report has nothing to plot")  # (output, note) -> figure
    ring: Callable[[Any], Ring | None] = lambda _: None
    matrices: Callable[[Any], dict[str, PolyMatrix]] = lambda _: {}  # for to_sympy and to_numpy
    plant: Callable[[Any], System | PolyMatrix | None] = lambda _: None  # for to_control, to_scipy
    formulas: Callable[[Any], list[str]] = lambda _: []  # the sections that a notebook typesets
    failures: Callable[[Any], str] = lambda _: ""  # any make the output false, with status 1


def _record_matrices(record: Record) -> dict[str, PolyMatrix]:
    """Name each matrix of a part as "maps.left", and as "left" if no earlier part has that."""
    matrices = {"entries": record.matrix} if record.matrix else {}
    for kind, part in parts_of(record):
        derived = part.matrices() if hasattr(part, "matrices") else {}
        for name, value in (part._asdict() | derived).items():
            if isinstance(value, PolyMatrix):
                matrices = {name: value, f"{kind.key}.{name}": value} | matrices
    return matrices


def _record_formulas(record: Record) -> list[str]:
    """Name the section of the matrix or else the data, and of each part that was asked for."""
    asked = (kind.section[1] for kind, _ in parts_of(record) if kind.option and kind.section)
    return ["matrix" if record.matrix else "data", *asked]


_PART_SECTIONS = [name for _, name in sorted({kind.section for kind in PARTS if kind.section})]
_NO_PLOT = Waived("a system has no plot, but the analysis of its transfer matrix has")
OUTPUTS = {
    Record: OutputKind(
        ("matrix", "spectral-data", "result"), "documents:record_json", "sections:record_page",
        ("matrix", "data", *_PART_SECTIONS),
        script="dialect:record_lines", arrays="arrays:record_arrays", csv="spectra:csv_text",
        eigenvalues="spectra:eigenvalue_array", plot="figure:draw_record",
        ring=attrgetter("ring"), matrices=_record_matrices, plant=attrgetter("matrix"),
        formulas=_record_formulas,
    ),
    Layout: OutputKind(
        ("plan",), "parts:layout_json", "sections:layout_page", ("plan",), plot="figure:draw_layout"
    ),
    Report: OutputKind(
        ("report",), "parts:report_json", "sections:report_page", ("report",),
        failures=Report.failures,
    ),
    System: OutputKind(
        ("system",), "systems:system_json", "systems:system_page", ("matrix",),
        script="systems:system_lines", arrays="systems:system_arrays", plot=_NO_PLOT,
        ring=attrgetter("ring"), matrices=attrgetter("matrices"), plant=lambda system: system,
    ),
    SystemReport: OutputKind(
        ("system-report",), "systems:system_report_json", "systems:system_report_page",
        ("summary", "modes", "zeros"),
        script="systems:system_report_lines", arrays="systems:system_report_arrays",
        plot=_NO_PLOT, ring=attrgetter("system.ring"), matrices=attrgetter("system.matrices"),
        plant=attrgetter("system"),
    ),
}  # fmt: skip
SECTIONS = tuple(dict.fromkeys(name for kind in OUTPUTS.values() for name in kind.sections))


def imported(package: str, path: str) -> Any:
    """Return what "module:name" names in one of qtri's packages."""
    module, name = path.split(":")
    return attrgetter(name)(import_module(f"...{package}.{module}", __name__))


def parts_of(record: Record) -> list[tuple[PartKind, Any]]:
    """Return each part with its entry, in the order of ``PARTS``. An undeclared part raises."""
    pairs = [(_PART_KINDS[type(part)], part) for part in record.parts]
    return sorted(pairs, key=lambda pair: PARTS.index(pair[0]))


def hooks(
    record: Record, column: str, *, early: bool = False
) -> Iterator[tuple[PartKind, Any, Any]]:
    """Yield the entry, the part and its function in the column, for each part not waived there."""
    for kind, part in parts_of(record):
        if (column in kind.early) == early and not isinstance(getattr(kind, column), Waived):
            yield kind, part, function_of(kind, column)


def function_of(kind: PartKind | FormKind | OutputKind, column: str) -> Any:
    """Return the entry's function in the column, or refuse with the reason of its waiver."""
    if isinstance(hook := getattr(kind, column), Waived):
        raise InputError(f"{hook.reason}; choose another format")
    return imported(PACKAGES[column], hook)


def kind_of(output: Output) -> OutputKind:
    return OUTPUTS[type(output)]


def form_of(record: Record) -> FormKind | None:
    form = record.find(parts.Form)
    return FORMS[form.name] if form else None


def relation_of(record: Record) -> Relation:
    form = form_of(record)
    return form.relation if form else SAME_DATA
