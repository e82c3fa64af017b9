"""HiGHS, kept apart from any other use of it in this process. Its answers are only leads."""

from typing import Any, TypeAlias

import highspy
import numpy as np

from .search import SolverError

Array: TypeAlias = Any  # of NumPy


class Program:
    """Minimize costs z subject to low <= matrix z <= high, over columns that may be added later."""

    def __init__(self, low: Array, high: Array, **options: int) -> None:
        self.highs: Any = highspy.Highs()
        settings = {"output_flag": False, "threads": 1, "presolve": "off", **options}
        for name, value in settings.items():
            self._require(self.highs.setOptionValue(name, value))
        none = np.zeros(0)
        self._require(self.highs.addRows(len(high), low, high, 0, np.zeros(len(high)), none, none))

    def add_columns(
        self, matrix: Array, cost: float, high: Array = np.inf, whole: bool = False
    ) -> None:
        first, width = self.highs.getNumCol(), matrix.shape[1]
        columns, rows = np.nonzero(matrix.T)
        starts = np.searchsorted(columns, np.arange(width))
        costs, low, high = (np.zeros(width) + values for values in (cost, 0, high))
        values = matrix[rows, columns]
        self._require(self.highs.addCols(width, costs, low, high, len(rows), starts, rows, values))
        if whole:
            marks = np.ones(width, dtype=np.uint8)
            self._require(self.highs.changeColsIntegrality(width, first + np.arange(width), marks))

    def optimum(self) -> tuple[Array, Array]:
        """Return the values and the row prices of a linear program that has an optimum."""
        self._run()
        if (status := self.highs.getModelStatus()) != highspy.HighsModelStatus.kOptimal:
            raise SolverError(f"HiGHS failed ({self.highs.modelStatusToString(status)})")
        solution = self.highs.getSolution()
        return np.array(solution.col_value), -np.array(solution.row_dual)

    def whole_solution(self) -> Array | None:
        """Return the best solution of an integer program that was found within its limits."""
        self._run()
        solution = self.highs.getSolution()
        return np.round(solution.col_value).astype(np.int64) if solution.value_valid else None

    def _run(self) -> None:
        # A thread's first run fixes its number of workers, and a run that asks for another number
        # fails. So neither inherit that setting from the caller nor leave one behind.
        highspy.Highs.resetGlobalScheduler(True)
        try:
            self._require(self.highs.run())
        finally:
            highspy.Highs.resetGlobalScheduler(True)

    def _require(self, status: object) -> None:
        if status == highspy.HighsStatus.kError:
            cause = self.highs.modelStatusToString(self.highs.getModelStatus())
            raise SolverError(f"HiGHS failed ({cause})")
