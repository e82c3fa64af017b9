"""Regular matrices with given data and P* = P or -P, as ``docs/mathematics.md`` derives them.

``coordinates`` changes the variable, ``dealing`` shares the elementary divisors out to rows,
``blocks`` makes a structured matrix of these whose degrees are uneven, and ``moves`` evens them.
``twisting`` and ``congruence`` make a test matrix of the result.
"""
