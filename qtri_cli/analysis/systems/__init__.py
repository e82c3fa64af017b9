"""Linear systems: their pencils, Krylov spaces, minimal realizations and transfer matrices."""
