"""``qtri plan``."""

from ...operations.layouts import plan
from ..options import DIAGONAL, MAX_BLOCK, METHOD
from .command import Command


class PlanCommand(Command):
    details = "Reads spectral data or a matrix. Tables and LaTeX draw the stack diagram."
    example = """echo '{"size": 3, "elementary_divisors": ["x^3 - 2", "x^3 - 2"]}' | qtri plan"""
    options = (MAX_BLOCK, DIAGONAL, METHOD)
    operation = staticmethod(plan)
    may_replace_input = False
