"""Numbers that carry their error: roots and vectors in balls, and their rounding to decimals."""
