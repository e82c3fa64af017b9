"""Factoring with parameters over the primes at which python-flint's own fails."""

from math import prod
from random import Random

import pytest

from qtri_cli import analyze, loads
from qtri_cli.fields import hensel
from qtri_cli.fields.finite import PrimeField, modular_context


@pytest.mark.parametrize("prime", ["2^61 - 1", "2^127 - 1"])
@pytest.mark.parametrize(
    "factors",
    [
        ["x^30 - t", "x^30 - t - 1"],  # their images have dozens of primes
        ["x^42 - t*u", "x^42 - t*u - 1", "u*x - 1", "u*x - 1"],
        [f"x - {k}*t - u" for k in range(1, 21)],
        ["t*x^2 + u", "u*x^2 + t", "x - t", "x + t"],
    ],
)
def test_irreducibles_with_a_parameter_of_degree_1_are_found_again(prime, factors):
    field, product = f"GF({prime})(t, u)", "*".join(f"({factor})" for factor in factors)
    found = analyze(loads(f"[{product}]", field=field))["irreducibles"]
    alone = {f: analyze(loads(f"[{f}]", field=field))["irreducibles"] for f in factors}
    expected = {own["polynomial"]: [factors.count(f)] for f, (own,) in alone.items()}
    assert {entry["polynomial"]: entry["multiplicities"] for entry in found} == expected


@pytest.mark.parametrize("prime", [31, 65521])  # modulo 31, unlucky points are common
def test_agrees_with_flint_where_that_works(prime):
    def normal(factors):
        return sorted((str(f / f.leading_coefficient()), e) for f, e in factors if f.degrees()[0])

    random = Random(prime)
    for _ in range(150):
        context = modular_context(prime, random.randint(2, 4))

        def term(context=context):
            return random.choice([1, -1, 2]) * prod(
                v ** random.randrange(3) for v in context.gens()
            )

        parts = [sum(term() for _ in range(random.randint(1, 4))) for _ in range(3)]
        value = prod(part ** random.choice([1, 1, 2]) for part in parts)
        if value.degrees()[0] > 0:
            found = hensel.factor_by_lifting(value, PrimeField(prime))
            assert normal(found) == normal(value.factor()[1])
