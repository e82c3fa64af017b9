"""The values that the layers pass to each other."""

from .eigenvalues import DEFAULT_DIGITS, MAX_DIGITS, Accuracy, Eigenvalue
from .matrix import PolyMatrix, Ring, Row
from .mobius import Mobius
from .parts import (
    Blocks,
    BlockShapes,
    Counts,
    Eigenvalues,
    Explanation,
    Form,
    Maps,
    Poles,
    Stage,
    Structured,
    Structures,
    Transforms,
    Zeros,
)
from .plans import GapTest, Layout, Pile, Plan, Stack, height
from .rational import RationalData, RationalMatrix
from .records import Output, Record
from .reports import Check, Report
from .sequences import vector_text
from .spectrum import Irreducible, SpectralData, padded
from .vectors import RootVector, Vector, Vectors

__all__ = [
    "DEFAULT_DIGITS",
    "MAX_DIGITS",
    "Accuracy",
    "BlockShapes",
    "Blocks",
    "Check",
    "Counts",
    "Eigenvalue",
    "Eigenvalues",
    "Explanation",
    "Form",
    "GapTest",
    "Irreducible",
    "Layout",
    "Maps",
    "Mobius",
    "Output",
    "Pile",
    "Plan",
    "Poles",
    "PolyMatrix",
    "RationalData",
    "RationalMatrix",
    "Record",
    "Report",
    "Ring",
    "RootVector",
    "Row",
    "SpectralData",
    "Stack",
    "Stage",
    "Structured",
    "Structures",
    "Transforms",
    "Vector",
    "Vectors",
    "Zeros",
    "height",
    "padded",
    "vector_text",
]
