"""The panel of the nonzero entries, coloured by degree, with the diagonal blocks outlined."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib import colormaps
from matplotlib.colors import BoundaryNorm, ListedColormap
from matplotlib.patches import Rectangle
from matplotlib.ticker import MaxNLocator

from ...errors import counted
from ...model import PolyMatrix, RationalMatrix

_MAX_CELLS = 600  # to a side; beyond, a cell stands for several entries


def draw_pattern(axes: Any, matrix: PolyMatrix | None, boxes: Sequence[tuple[int, int]]) -> None:
    height, width = matrix.shape if matrix else map(sum, zip(*boxes, strict=True))
    if matrix is not None:
        _draw_entries(axes, matrix)
    top = left = 0.5
    thickness = 0.9 if max(height, width) <= 30 else 30 / max(height, width, 100)
    fill = "none" if matrix else "#9ecae1"
    for rows, columns in boxes:
        box = Rectangle((left, top), columns, rows, fc=fill, ec="black", linewidth=thickness)
        axes.add_patch(box)
        top, left = top + rows, left + columns
    axes.set(xlim=(0.5, width + 0.5), ylim=(height + 0.5, 0.5), xlabel="column", ylabel="row")
    axes.set_aspect("equal" if max(height, width) <= 8 * min(height, width) else "auto", anchor="N")
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_locator(MaxNLocator(6, integer=True, steps=[1, 2, 5], min_n_ticks=1))
    axes.set_title(_title(boxes))


def _title(boxes: Sequence[tuple[int, int]]) -> str:
    if not boxes:
        return "Nonzero entries"
    largest = "{} \N{MULTIPLICATION SIGN} {}".format(*max(boxes, key=sum))
    extent = "" if len(set(boxes)) == 1 else "up to "
    return f"{counted(len(boxes), 'diagonal block')} of {extent}{largest}"


def _draw_entries(axes: Any, matrix: PolyMatrix) -> None:
    height, width = matrix.shape
    step = -(-max(height, width) // _MAX_CELLS)
    degrees = np.full((-(-height // step), -(-width // step)), -1)
    for i, row in enumerate(matrix.rows):
        for j, entry in row.items():
            parts = matrix.quotient(entry) if isinstance(matrix, RationalMatrix) else [entry]
            cell = i // step, j // step
            degrees[cell] = max(degrees[cell], *(part.degree() for part in parts))
    levels = max(int(degrees.max()), 0) + 1
    shades = min(levels, 32)
    image = axes.imshow(
        np.ma.masked_less(degrees, 0),
        cmap=ListedColormap(colormaps["Blues"](np.linspace(0.3, 0.85, shades))),
        norm=BoundaryNorm(np.linspace(-0.5, levels - 0.5, shades + 1), shades),
        extent=(0.5, degrees.shape[1] * step + 0.5, degrees.shape[0] * step + 0.5, 0.5),
        interpolation="none",
    )
    bar = axes.figure.colorbar(
        image,
        cax=axes.inset_axes((1.04, 0, 0.045, 1)),
        ticks=MaxNLocator(6, integer=True, min_n_ticks=1),
        label=f"{'McMillan ' * isinstance(matrix, RationalMatrix)}degree of the entry",
    )
    bar.minorticks_off()
