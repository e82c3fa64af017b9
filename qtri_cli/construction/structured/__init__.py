"""Regular matrices with given data and P* = P or -P; see ``docs/mathematics/structured.md``.

``coordinates`` changes the variable, ``dealing`` shares the elementary divisors out to rows,
``blocks`` makes a structured matrix of these whose degrees are uneven, and ``moves`` evens them.
``twisting`` and ``congruence`` make a test matrix of the result. The *weight* of a row is the
page's *shift*.
"""
