"""``qtri triangularize``."""

from ...operations.building import triangularize
from ..options import BUILDING, DECIDE_SIDES, MAPS, TRANSFORMS
from .command import Command


class TriangularizeCommand(Command):
    details = "The result keeps the size, grade, degree and all spectral data."
    example = "echo '[x^2, 1; x, x^2]' | qtri triangularize --maps"
    options = (*BUILDING, MAPS, TRANSFORMS, DECIDE_SIDES)
    operation = staticmethod(triangularize)
