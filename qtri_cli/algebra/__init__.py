"""Exact algorithms on matrices and spectral data, which several layers above share."""
