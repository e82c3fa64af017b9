"""Finite fields: GF(p) for a prime of any size, and its extensions."""

from collections.abc import Sequence
from functools import cache
from typing import Any

import flint

from ..errors import InputError, excerpt
from .notation import PLAIN
from .packed import PackedMatrix
from .protocol import Expansion, Field, Measure, Poly, Rational, Scalar

# A primality proof takes about a second here, and grows with the fourth power of the length.
PROVED_PRIME_BITS = 700
MAX_ORDER_BITS = 4096
MAX_EXTENSION_DEGREE = 1024


class PrimeField(Field):
    """GF(p). The caller vouches for p: FLINT aborts the process on a composite modulus."""

    def __init__(self, prime: int) -> None:
        self.name = f"GF({prime})"
        self.characteristic = self.order = prime
        word = prime < 2**64
        self._scalars: Any = prime if word else flint.fmpz_mod_ctx(prime)
        self._polynomials: Any = prime if word else flint.fmpz_mod_poly_ctx(prime)
        self._polynomial_type: Any = flint.nmod_poly if word else flint.fmpz_mod_poly
        self._matrix_type: Any = flint.nmod_mat if word else flint.fmpz_mod_mat

    def polynomial(self, coefficients: Sequence[Scalar]) -> Any:
        return self._polynomial_type(list(coefficients), self._polynomials)

    def matrix(self, rows: int, columns: int, entries: Sequence[Scalar] = ()) -> Any:
        if entries:
            return self._matrix_type(rows, columns, entries, self._scalars)
        return self._matrix_type(rows, columns, self._scalars)

    def expand(self, scalar: Scalar) -> Expansion:
        return Expansion([] if scalar == 0 else [((), Rational(int(scalar)))])

    def measure(self, polynomial: Poly) -> Measure:
        degree = polynomial.degree()
        return Measure((degree,), degree + 1, self.characteristic.bit_length())


class ExtensionField(Field):
    """GF(p)[a]/(m), for a monic irreducible m of degree 2 or more."""

    def __init__(self, base: Field, generator: str, modulus: Poly) -> None:
        prime = self.characteristic = base.characteristic
        coefficients = tuple(int(c) for c in modulus.coeffs())
        self.name = f"{base.name}[{generator}]/({PLAIN.polynomial(modulus, base, generator)})"
        self.order = prime ** modulus.degree()
        self.generators = (generator,)
        self.modulus = tuple(map(Rational, coefficients))
        self._scalars, self._polynomials = _extension_contexts(prime, coefficients)

    def polynomial(self, coefficients: Sequence[Scalar]) -> Any:
        return self._polynomials(list(coefficients))

    def matrix(self, rows: int, columns: int, entries: Sequence[Scalar] = ()) -> PackedMatrix:
        return PackedMatrix.from_entries(self, rows, columns, entries)

    def generator(self, name: str) -> Scalar | None:
        return self._scalars.gen() if name in self.generators else None

    def expand(self, scalar: Scalar) -> Expansion:
        digits = enumerate(scalar.to_list())
        return Expansion([((k,), Rational(c)) for k, c in digits if c != 0][::-1])

    def measure(self, polynomial: Poly) -> Measure:
        degree = polynomial.degree()
        height = max(self.characteristic.bit_length(), 64) * (len(self.modulus) - 1)
        return Measure((degree,), degree + 1, height)


@cache
def _extension_contexts(prime: int, modulus: tuple[int, ...]) -> tuple[Any, Any]:
    """Return FLINT's scalars and polynomials over an extension field. They are never freed.

    python-flint frees a polynomial through its context, and kills the process if the garbage
    collector has emptied that first. The cache alone would let go when the interpreter exits.
    """
    import ctypes

    scalars = flint.fq_default_ctx(
        modulus=flint.fmpz_mod_poly_ctx(prime)(list(modulus)), check_prime=False
    )
    polynomials = flint.fq_default_poly_ctx(scalars)
    ctypes.pythonapi.Py_IncRef(ctypes.py_object(polynomials))
    return scalars, polynomials


class _TestedPrime(flint.fmpz):  # type: ignore[misc]
    """A context for several variables asks its modulus for a primality proof, with no way out."""

    def is_prime(self) -> bool:
        return True


def modular_context(prime: int, variables: int) -> Any:
    """Return FLINT's polynomials in so many variables over GF(p). The caller vouches for p."""
    names = ("v", variables)
    if prime < 2**64:
        return flint.nmod_mpoly_ctx.get(names, modulus=prime, ordering="lex")
    return flint.fmpz_mod_mpoly_ctx.get(names, modulus=_TestedPrime(prime), ordering="lex")


def finite_field(order: int, generator: str = "a") -> Field:
    """Return the field of that order, with FLINT's modulus where it needs one."""
    if order.bit_length() > MAX_ORDER_BITS:
        raise InputError(f"the order is past the limit of {MAX_ORDER_BITS} bits")
    prime, degree = _prime_power(order)
    if degree == 1:
        return PrimeField(prime)
    check_extension_size(prime, degree)
    base = PrimeField(prime)
    modulus = flint.fq_default_ctx(prime, degree, check_prime=False).modulus()
    return ExtensionField(base, generator, base.polynomial([int(c) for c in modulus.coeffs()]))


def check_extension_size(prime: int, degree: int) -> None:
    """Refuse an extension whose modulus would take too long to find or to test."""
    if degree > MAX_EXTENSION_DEGREE or degree * (prime.bit_length() - 1) > MAX_ORDER_BITS:
        raise InputError(
            f"the field is past the limits: degree {MAX_EXTENSION_DEGREE} over its prime field, "
            f"and an order of {MAX_ORDER_BITS} bits"
        )


def _prime_power(order: int) -> tuple[int, int]:
    if order < 2:
        raise InputError(f"no field has order {order}; the order must be a prime power")
    base, degree, exponent = flint.fmpz(order), 1, 2
    while base.is_perfect_power():
        root = base.root(exponent)
        if root**exponent == base:
            base, degree = root, degree * exponent
        else:
            exponent += 1
    if base.is_probable_prime() and (base.bit_length() > PROVED_PRIME_BITS or base.is_prime()):
        return int(base), degree
    shown = excerpt(str(order))
    if order < 2**64:
        factors = flint.fmpz(order).factor()
        shown += " = " + " * ".join(f"{p}^{e}" if e > 1 else f"{p}" for p, e in factors)
    raise InputError(f"no field has order {shown}; the order must be a prime power")
