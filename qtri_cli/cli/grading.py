"""The options with which ``check`` grades a numerical solver."""

import click

from .options import option

GRADING = [
    option(
        "--eigenvalues",
        type=click.Path(allow_dash=True, readable=False),
        metavar="FILE",
        help="Grade a solver's eigenvalues (CSV, .npy, .npz or .mat) against the true ones.",
    ),
    option(
        "--tolerance",
        type=click.FloatRange(min=0, min_open=True),
        metavar="T",
        help="The relative error allowed: T^(1/k) in a Jordan chain of length k. "
        "For --eigenvalues it is 1e-8 by default; --against is exact without it.",
    ),
]
