"""The search for short coefficients over QQ: what it gains, and that it changes no data."""

from statistics import geometric_mean

import pytest

import qtri_cli as qtri
from benchmarks.output_size import three_routes
from benchmarks.workloads import eight_irreducibles
from qtri_cli.construction import shortening
from tests.support import oracle


@pytest.mark.sweep
@pytest.mark.parametrize(
    ("uncoupled", "most_bits", "most_entries"), [(False, 0.8, 1), (True, 1, 0.8)]
)
def test_fewer_bits_and_entries_than_the_plain_route(uncoupled, most_bits, most_entries):
    """An uncoupled row keeps its elementary divisors whole, which trades bits for entries."""
    results = [
        three_routes(eight_irreducibles(size, 10, seed, steep), tidy=uncoupled)
        for size in (6, 20, 50)
        for steep in (False, True)
        for seed in range(200, 205)
    ]
    bits, entries = (geometric_mean(r[0][k] / r[1][k] for r in results) for k in (0, 1))
    assert bits <= most_bits
    assert entries <= most_entries


@pytest.mark.parametrize("steep", [False, True])
@pytest.mark.parametrize("infinity", [[], [1, 4]])
def test_traded_factors_keep_the_data_and_the_blocks(steep, infinity):
    for seed in range(10):
        data = eight_irreducibles(5, 6, seed, steep) | {"infinity": infinity}
        data["grade"] += bool(infinity)
        result = qtri.realize(data, verify=False)
        assert oracle.realizes(result, data), seed
        assert result["blocks"] == qtri.plan(data)["blocks"]


def test_long_coefficients_are_not_searched(monkeypatch):
    """Each trade would multiply them out, for a matrix that nobody prints."""
    monkeypatch.setattr(shortening, "_Search", None)
    data = {"size": 2, "elementary_divisors": [f"(x - {10**30})^2", "(x + 1)^2"]}
    assert oracle.degree(oracle.value(qtri.realize(data)["entries"][0][0])) == 2
    with pytest.raises(TypeError):
        qtri.realize(data | {"elementary_divisors": ["(x - 1000)^2", "(x + 1)^2"]})
