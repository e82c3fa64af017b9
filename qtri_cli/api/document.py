"""What every public function returns."""

from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from typing import Any
from warnings import warn

from ..errors import InputError
from ..model import Output, PolyMatrix
from ..model.declarations import function_of, kind_of
from ..writing import BINARY_FORMATS, FORMATS, Style, document, render


class Document(Mapping[str, Any]):
    """A matrix, spectral data, a result, a plan or a report, with the keys of its JSON file.

    Made by the functions of this package, never directly.
    """

    def __init__(
        self, output: Output, notes: Sequence[str] = (), symbols: Mapping[str, Any] | None = None
    ) -> None:
        self._output, self._kind = output, kind_of(output)
        self._symbols = symbols or {}  # the SymPy symbols of the source, by name
        #: What the command would say on standard error.
        self.notes = tuple(notes)

    @cached_property
    def _table(self) -> dict[str, Any]:
        return document(self._output)

    def __getitem__(self, key: str) -> Any:
        return self._table[key]

    def __iter__(self) -> Iterator[str]:
        return iter(self._table)

    def __len__(self) -> int:
        return len(self._table)

    def __eq__(self, other: object) -> bool:
        """Equivalent matrices have equal analyses, though only one of them may be symmetric."""
        if not isinstance(other, Mapping):
            return NotImplemented
        first, second = ({**own, "structures": None} for own in (self, other))
        return first == second

    def __bool__(self) -> bool:
        """A report is true only if its checks hold, so that ``assert check(...)`` can fail."""
        return not self._kind.failures(self._output)

    def __repr__(self) -> str:
        return self.render("table")

    def render(
        self, format: str = "json", *, standalone: bool = False, only: str | Sequence[str] = ()
    ) -> str:
        """Return the text that ``--format`` gives."""
        if format in BINARY_FORMATS:
            raise InputError(f"{format} is a binary format; use to_bytes")
        return self.to_bytes(format, standalone=standalone, only=only).decode()

    def to_bytes(
        self, format: str = "json", *, standalone: bool = False, only: str | Sequence[str] = ()
    ) -> bytes:
        """Return a file's content in any format. Warns if doubles round."""
        parts = tuple(part.strip() for part in (only.split(",") if isinstance(only, str) else only))
        if parts and format not in (paged := [name for name, f in FORMATS.items() if f.paged]):
            raise InputError(f"only applies to the formats {' and '.join(paged)}")
        return render(self._output, Style(format, standalone, only=parts), warn)

    def to_sympy(self, part: str = "entries") -> Any:
        """Return a matrix of the document in SymPy, in the symbols that the source had.

        ``part`` is ``entries``, or the ``left``, ``source`` or ``right`` of transforms or maps.
        Where a result has both, those of the maps are ``maps.left`` and so on. Vectors are
        ``root_vectors``, ``infinite_vectors``, ``left_null_basis`` and ``right_null_basis``.
        """
        from ..writing.data.symbolic import sympy_matrix

        return sympy_matrix(self._matrix(part), self._symbols)

    def to_numpy(self, part: str = "entries") -> Any:
        """Return a matrix's coefficients as one array, indexed by power, row and column.

        Warns if doubles round. ``part`` is as for ``to_sympy``, or an array of the .npz file.
        """
        from ..writing.data.arrays import coefficient_array

        if part == "eigenvalues":
            return self.eigenvalues()
        matrices = {"entries", "left", "source", "right", *self._kind.matrices(self._output)}
        matrices |= {"root_vectors", "infinite_vectors", "left_null_basis", "right_null_basis"}
        if part.rpartition(".")[2] not in matrices:
            arrays = function_of(self._kind, "arrays")(self._output, warn)[0]
            if part not in arrays:
                raise InputError(f"this document holds no array '{part}', only {', '.join(arrays)}")
            return arrays[part]
        stacked, exact = coefficient_array(self._matrix(part))
        if not exact:
            warn("some coefficients were rounded to doubles", stacklevel=2)
        return stacked

    def to_control(self) -> Any:
        """Return a system or a transfer matrix as python-control holds it, rounded to doubles."""
        from ..writing.data.foreign_systems import control_system

        return control_system(self._output)

    def to_scipy(self) -> Any:
        """Return a system or a transfer matrix as ``scipy.signal`` holds it, rounded to doubles."""
        from ..writing.data.foreign_systems import scipy_system

        return scipy_system(self._output)

    def eigenvalues(self) -> Any:
        """Return the eigenvalues in NumPy, each by its algebraic multiplicity; inf for infinity."""
        return function_of(self._kind, "eigenvalues")(self._output)

    def plot(self) -> Any:
        """Return the plot as a matplotlib figure, which a notebook shows inline."""
        from ..writing.plots import plot

        return plot(self._output, warn)

    def _matrix(self, part: str) -> PolyMatrix:
        if part not in (matrices := self._kind.matrices(self._output)):
            held = f", only {', '.join(sorted(matrices))}" if matrices else ""
            raise InputError(f"this document holds no matrix '{part}'{held}")
        return matrices[part]

    def _repr_latex_(self) -> str | None:
        from ..writing.pages.notebook import notebook_latex

        return notebook_latex(self._output)
