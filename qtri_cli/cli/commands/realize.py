"""``qtri realize``."""

from ...operations.building import realize
from ..options import BUILDING, STRUCTURE
from .command import Command


class RealizeCommand(Command):
    details = "The result has the asked size and grade, and the smallest largest block that exists."
    example = """echo '{"size": 2, "elementary_divisors": ["x^2 + 1", "x^2"]}' | qtri realize"""
    options = (*BUILDING, STRUCTURE)
    operation = staticmethod(realize)
