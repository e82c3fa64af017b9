"""Over RR and CC the equations of a result go by increasing modulus, as NumPy finds it."""

from itertools import pairwise, permutations
from random import Random

import numpy as np
import pytest

import qtri_cli as qtri

pytestmark = pytest.mark.filterwarnings("ignore:some coefficients were rounded")


def moduli(result):
    """Return the moduli of the roots in each diagonal block, whose size is 1 or 2."""
    entries, top, found = np.moveaxis(result.to_numpy()[::-1], 0, 2), 0, []
    for size in result["blocks"]:
        block = entries[top : top + size, top : top + size]
        value = block[0, 0]
        if size == 2:
            value = np.convolve(value, block[1, 1]) - np.convolve(block[0, 1], block[1, 0])
        found.append(sorted(abs(np.roots(value))))
        top += size
    return found


def assert_lowest_first(result):
    lowest = [min(own, default=1e9) for own in moduli(result)]
    assert all(a <= b * 1.02 + 0.02 for a, b in pairwise(lowest)), lowest  # roots may be multiple


def chain(size, damping):
    stiffness = 2 * np.eye(size) - np.eye(size, k=1) - np.eye(size, k=-1)
    return [stiffness, damping * stiffness + 0.125 * np.eye(size), np.eye(size)]


@pytest.mark.parametrize("field", ["RR", "CC"])
@pytest.mark.parametrize("damping", [0, 0.25, 1.5, 40])
def test_the_first_rows_of_a_model_hold_its_lowest_modes(field, damping):
    result = qtri.triangularize(chain(6, damping), field=field, maps=True)
    assert_lowest_first(result)
    assert qtri.check(qtri.loads(result.render()), against=chain(6, damping), field=field)
    if field == "CC" or damping != 1.5:  # then no pair lies between two real roots of one row
        assert np.allclose(np.concatenate(moduli(result)), abs(result.eigenvalues()))


def test_short_coefficients_and_infinity_give_way_to_the_order():
    listed = [{"eigenvalue": z, "multiplicities": [1]} for z in (30, -1, 5, -20, 2)]
    data = {"field": "RR", "size": 3, "grade": 2, "irreducibles": listed, "infinity": [1]}
    result = qtri.realize(data, explain=True)
    assert [list(np.round(own)) for own in moduli(result)] == [[1, 2], [5, 20], [30]]


def random_data(seed):
    random = Random(seed)
    field, size, grade = random.choice(["RR", "CC"]), random.randint(2, 6), random.randint(1, 4)
    primes = [(f"x - ({k})", 1) for k in range(-9, 10)]
    primes += [(f"(x - ({a}))^2 + {b}", 2) for a in (-3, 0, 2) for b in (1, 2, 16, 50)] * (
        field == "RR"
    )
    primes += [(f"x - {a} - ({b})*I", 1) for a in (0, 3) for b in (-4, 1, 4)] * (field == "CC")
    sequences, room = {}, size * grade
    while room:
        prime, degree = random.choice([*primes, ("infinity", 1)])
        for _ in range(random.choice([1, 1, 1, 2, 3])):
            if degree <= room:
                own = sequences.setdefault(prime, [0] * size)
                own[random.choice([0, random.randrange(size)])] += 1
                room -= degree
    infinity = sequences.pop("infinity", [])
    listed = [{"polynomial": p, "multiplicities": m} for p, m in sequences.items()]
    keys = {"field": field, "size": size, "grade": grade}
    return keys | {"irreducibles": listed, "infinity": infinity}


@pytest.mark.parametrize("seed", range(40))
def test_any_data_is_realized_in_order(seed):
    data = random_data(seed)
    result = qtri.realize(data)
    assert_lowest_first(result)
    assert sorted(result["blocks"]) == sorted(qtri.plan(data)["blocks"])


@pytest.mark.parametrize("field", ["RR", "CC"])
def test_a_jordan_form_goes_by_modulus_and_other_orders_fail(field):
    source = [[9, 1, 0, 0], [1, -1, 0, 0], [0, 0, 1, 3], [0, 0, -2, 1]]
    result = qtri.jordan(source, field=field, maps=True)
    assert np.allclose(np.concatenate(moduli(result)), abs(result.eigenvalues()))
    assert qtri.check(qtri.loads(result.render()), against=source, field=field)

    def holds(*roots):
        entries = [[f"x - ({z})" if z == w else 0 for w in roots] for z in roots]
        return bool(qtri.check({"field": field, "form": "jordan", "entries": entries}))

    assert holds(1, -2, 3)
    assert sum(holds(*order) for order in permutations((1, -2, 3))) == 2  # and that of 1.1.0
