"""From a matrix to its spectral data and determinant. ``smith`` adds the transforms."""

from .determinant import determinant
from .spectrum import spectral_data

__all__ = ["determinant", "spectral_data"]
