"""From a plan to a matrix."""

from .coupling import more_coupled
from .direct import construct
from .journal import Journal
from .paper import construct_as_in_paper
from .scramble import scrambled
from .singular import construct_singular

__all__ = [
    "Journal",
    "construct",
    "construct_as_in_paper",
    "construct_singular",
    "more_coupled",
    "scrambled",
]
