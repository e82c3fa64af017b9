"""The names that are taken for the variable of a polynomial, the likeliest first."""

USUAL_VARIABLES = ("x", "lambda", "s", "z")
