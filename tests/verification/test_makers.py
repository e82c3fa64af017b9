"""Break each maker, and see verification refuse what it made."""

from dataclasses import replace
from importlib import import_module

import pytest

import qtri_cli as qtri
from qtri_cli.fields import Rational
from qtri_cli.model import Accuracy
from qtri_cli.numerics.rounding import rounded, with_eigenvalues
from qtri_cli.reading import Overrides, parse_content, read_record
from qtri_cli.verification import true_data
from qtri_cli.verification.decimals import enclosed_fault
from tests.support.command import SAMPLES
from tests.support.generate import mixed, random_data, random_matrix, random_singular_data
from tests.support.kinds import BINARY, KINDS, RATIONAL

PENCIL = [["x - 1", "-2"], ["-3", "x - 4"]]
REAL = {"field": "RR", "entries": PENCIL}
REAL_DATA = {"field": "RR", "size": 2, "grade": 1, "invariant_polynomials": ["1", "x^2 - 2"]}
CHAINS = SAMPLES / "jordan.toml"
ANALYZING = [qtri.analyze, qtri.triangularize, qtri.smith, qtri.jordan, qtri.scramble, qtri.check]


@pytest.fixture
def refused(monkeypatch):
    """Assert that a call works, and ends with status 70 once a maker's results are spoiled."""

    def run(maker, spoil, call, cause="failed (its|their) verification"):
        call()
        module, path = maker.split(":")
        owner, (*outer, name) = import_module(f"qtri_cli.{module}"), path.split(".")
        owner = getattr(owner, outer[0]) if outer else owner
        make = getattr(owner, name)
        with monkeypatch.context() as patch:
            patch.setattr(owner, name, lambda *given, **named: spoil(make(*given, **named)))
            with pytest.raises(qtri.QtriError, match=cause) as caught:
                call()
        assert caught.value.exit_status == 70

    return run


def shifted(matrix):
    """Return the matrix at x + 1, which keeps its pattern and degrees."""
    return matrix.map(lambda entry: entry(matrix.field.x + 1))


def scaled(factor):
    return lambda points: [(x * factor, y * factor) for x, y in points]


ROOTS = "numerics.root_finder:_Finder.points"


@pytest.mark.parametrize(
    "call",
    [
        lambda: qtri.analyze(REAL),
        lambda: qtri.triangularize(REAL),
        lambda: qtri.jordan(REAL),
        lambda: qtri.scramble(REAL),
        lambda: qtri.realize(REAL_DATA),
        lambda: qtri.plan(REAL_DATA),
        lambda: qtri.analyze([["x^2 + 2"]], field="RR"),
        lambda: qtri.mobius(REAL_DATA),
        lambda: qtri.check(PENCIL, eigenvalues=[5.37, -0.372]),
        lambda: qtri.check(PENCIL, against=PENCIL, tolerance=1e-3),
    ],
)
def test_roots_that_are_one_per_cent_off(refused, call):
    refused(ROOTS, scaled(Rational(101, 100)), call)


@pytest.mark.parametrize(
    "spoil",
    [
        scaled(1 + Rational(10) ** -28),
        lambda points: points[1:],
        lambda points: [(points[1][0] * (1 + Rational(10) ** -25), points[1][1]), *points[1:]],
        lambda points: [(x, y or Rational(10) ** -40) for x, y in points],
    ],
    ids=["last digits", "lost", "twice", "off the axis"],
)
def test_other_faults_of_the_root_finder(refused, spoil):
    refused(ROOTS, spoil, lambda: qtri.analyze([["x^3 - 3*x + 1"]], field="CC"))


def test_a_small_part_that_is_called_zero(refused):
    def call():
        qtri.analyze([["(x - 1e-50)^2 + 2"]], field="CC")

    refused(ROOTS, lambda points: [(0 * x, y) for x, y in points], call)


def test_check_does_not_accept_the_roots_of_a_faulty_finder(refused):
    stated = qtri.analyze(REAL)
    refused(ROOTS, scaled(Rational(101, 100)), lambda: qtri.check(stated, against=REAL))


@pytest.mark.parametrize(
    ("maker", "spoil"),
    [
        ("round_point", lambda z: (z[0] * (1 + Rational(10) ** -28), z[1])),
        ("factor_at", lambda factor: factor + Rational(10) ** -40),
        ("of_irreducible", lambda own: [e._replace(multiplicities=(2,)) for e in own]),
    ],
)
@pytest.mark.parametrize("operation", [qtri.analyze, qtri.triangularize, qtri.jordan])
def test_rounding(refused, maker, spoil, operation):
    refused(f"numerics.rounding:{maker}", spoil, lambda: operation(REAL), "own rounding failed")


@pytest.mark.parametrize(("error", "right"), [(10, True), (6, False)])
def test_without_a_prime_a_decimal_is_held_to_its_enclosure(error, right):
    record = read_record(parse_content(b"[x^2 - 2]"), Overrides(field="RR"), print)
    data = rounded(true_data(record), 8)
    radius = Rational(10) ** -error, Rational(0)
    own = [e._replace(prime=None, error=radius) for e in data.enclosures]
    assert (enclosed_fault(with_eigenvalues(data, own, Accuracy(8))) is None) == right


@pytest.mark.parametrize("digits", [2, 30])
@pytest.mark.parametrize("field", ["RR", "CC"])
@pytest.mark.parametrize(
    "entry",
    [
        "(x - 1)^2 + 2e-200",
        "(x - 1.25)^2 - 2e-200",
        "(x^2 + 2)^2 - 3e-150",
        "x^20 - 2*(100*x - 1)^2",
        "x^4 + 1e-90*x^3 + 3*x^2 + 1",
        "x^3 - 1e12*x + sqrt(2)",
    ],
)
def test_right_roots_pass_however_they_cluster(entry, field, digits):
    assert qtri.check(qtri.analyze([[entry]], field=field, digits=digits), against=[[entry]])


DETERMINANT = "analysis.regular:block_determinant"


@pytest.mark.parametrize("operation", [*ANALYZING, qtri.plan])
def test_a_determinant_that_is_off_by_one(refused, operation):
    refused(DETERMINANT, lambda value: value + 1, lambda: operation(PENCIL), "fresh point")


def test_the_determinant_over_each_kind_of_field(refused, kind):
    entries = mixed([["x^2", "1", "0"], ["0", "x + 1", "x"], ["1", "0", "x"]], kind, 0)
    source = {"field": kind.name, "entries": entries}
    refused(DETERMINANT, lambda value: value + 1, lambda: qtri.analyze(source), "fresh point")


@pytest.mark.parametrize("kind", [RATIONAL, BINARY, KINDS[5]], ids=lambda kind: kind.name)
@pytest.mark.parametrize("density", [0.3, 1])
def test_the_determinant_of_a_larger_matrix(refused, kind, density):
    source = random_matrix(kind, 1, (24, 24), 2, density)
    refused(DETERMINANT, lambda value: value + 1, lambda: qtri.analyze(source), "fresh point")


@pytest.mark.parametrize("field", ["QQ", "GF(7)"])
@pytest.mark.parametrize(
    "spoil",
    [
        lambda found: [(key, prime + 2, e) for key, prime, e in found],
        lambda found: [(*found[0][:2], 2)],
        lambda found: [("both", found[0][1] * found[1][1], 1)],
    ],
    ids=["another factor", "another exponent", "not split"],
)
def test_factoring(refused, field, spoil):
    source = {"field": field, "entries": [["x^2 - 1"]]}
    refused("analysis.regular:Factoring.__call__", spoil, lambda: qtri.analyze(source))


def jordan_pencil(*lengths):
    ends = {sum(lengths[: k + 1]) for k in range(len(lengths))}
    size = range(sum(lengths))
    return [["x" if i == j else int(j == i + 1 and j not in ends) for j in size] for i in size]


@pytest.mark.parametrize("operation", ANALYZING)
@pytest.mark.parametrize("split", [[4], [1, 3], [1, 1, 2]])
def test_a_wrong_split_of_multiplicities(refused, operation, split):
    source = mixed(jordan_pencil(2, 2), RATIONAL, 0)
    maker = "analysis.regular:BlockForm.at_prime"
    refused(maker, lambda _: split, lambda: operation(source), "multiplicities at x")


def test_a_wrong_split_over_each_kind_of_field(refused, kind):
    prime = f"({kind.irreducibles[max(kind.irreducibles)][0]})"
    source = {"field": kind.name, "entries": [[f"{prime}^2", 0], [0, f"{prime}^2"]]}
    maker = "analysis.regular:BlockForm.at_prime"
    refused(maker, lambda _: [1, 3], lambda: qtri.analyze(source), "multiplicities at")


def test_a_wrong_split_at_infinity(refused):
    source = {"grade": 2, "entries": [[1, 0], [0, 1]]}
    maker = "analysis.regular:BlockForm.at_infinity"
    refused(maker, lambda _: [1, 3], lambda: qtri.analyze(source), "at infinity")


@pytest.mark.parametrize(
    "change",
    [
        {"right_minimal_indices": (1, 1)},
        {"right_minimal_indices": (0, 3), "irreducibles": ()},
        {"rank": 0},
    ],
)
def test_the_structure_of_a_singular_matrix(refused, change):
    source = [["x^2*(x - 1)", "x - 1", "x - 1"]]
    maker = "verification.audited:spectral_data"
    refused(maker, lambda data: replace(data, **change), lambda: qtri.analyze(source))


def test_an_eigenvalue_of_a_singular_matrix(refused):
    def spoil(data):
        return data.with_irreducibles((prime + 1, m) for prime, m in data.irreducibles)

    source = [["x*(x - 3)", "x - 3"]]
    refused("verification.audited:spectral_data", spoil, lambda: qtri.analyze(source))


@pytest.mark.parametrize(
    "seed", [0, *(pytest.param(k, marks=pytest.mark.sweep) for k in (1, 2, 3))]
)
def test_right_analyses_and_transformations_pass(kind, seed):
    for data in (random_data(kind, seed, 3, 2), random_singular_data(kind, seed, 2, 2)):
        matrix = qtri.realize(data, singular=True)
        by = (1, 1, 1, 0)
        assert qtri.check(qtri.mobius(matrix, by), against=qtri.mobius(data, by))


def test_a_matrix_that_has_every_point_as_an_eigenvalue():
    assert len(qtri.analyze([["x^131 - x"]], field="GF(131)")["irreducibles"]) == 131


def test_the_constructions(refused):
    def spoil(made):
        return shifted(made[0]), made[1]

    refused("operations.building:construct", spoil, lambda: qtri.realize(CHAINS))
    refused("operations.building:construct", spoil, lambda: qtri.triangularize(PENCIL))
    maker = "construction.paper:construct_as_in_paper"
    refused(maker, shifted, lambda: qtri.realize(CHAINS, method="paper"))
    refused(
        "construction.singular:construct_singular",
        spoil,
        lambda: qtri.triangularize([["x^2", "x"]], singular=True),
    )


def test_the_planner(refused):
    def spoil(proposal):
        return proposal._replace(stack=tuple((pile,) for block in proposal.stack for pile in block))

    refused("operations.searching:propose", spoil, lambda: qtri.plan(SAMPLES / "paper-5-1.toml"))


def test_a_plan_that_claims_too_much(refused):
    def spoil(layout):
        return layout._replace(plan=layout.plan._replace(triangularizable=False))

    refused("operations.building:lay_out", spoil, lambda: qtri.realize(CHAINS))


@pytest.mark.parametrize("spoil", [shifted, lambda form: form.map(lambda entry: entry * 2)])
@pytest.mark.parametrize("source", [PENCIL, CHAINS])
def test_the_smith_form(refused, spoil, source):
    refused("operations.forms:smith_form", spoil, lambda: qtri.smith(source))


@pytest.mark.parametrize(
    ("maker", "operation"),
    [
        ("analysis.smith:smith_transforms", qtri.smith),
        ("analysis.smith:smith_transforms", qtri.analyze),
        ("analysis.smith:equivalence", qtri.triangularize),
    ],
)
def test_the_transforms(refused, maker, operation):
    def spoil(transforms):
        return transforms._replace(left=transforms.left.map(lambda entry: entry * 2))

    refused(maker, spoil, lambda: operation(PENCIL, transforms=True))


@pytest.mark.parametrize(
    ("field", "data"),
    [
        ("QQ", {"size": 2, "elementary_divisors": ["(x - 2)^2"]}),
        ("QQ", {"size": 4, "elementary_divisors": ["(x^2 + 1)^2"]}),
        ("RR", {"size": 4, "elementary_divisors": ["(x^2 + 1)^2"]}),
        ("QQ", {"size": 2, "infinity": [2]}),
        ("QQ", {"shape": [1, 2], "right_minimal_indices": [1]}),
        ("QQ", {"shape": [2, 1], "left_minimal_indices": [1]}),
    ],
)
def test_a_pencil_form_with_5_in_place_of_1(refused, field, data):
    def spoil(blocks):
        """Scale the last row by 5 and, if the block is square, its column by 1/5."""
        for rows, width in blocks:
            last, square = len(rows) - 1, len(rows) == width
            rows = [*rows[:-1], {j: p * 5 for j, p in rows[-1].items()}]
            yield (
                [{j: p / 5 if square and j == last else p for j, p in r.items()} for r in rows],
                width,
            )

    source = {"field": field, "grade": 1, **data}
    refused("algebra.forms:_blocks", spoil, lambda: qtri.jordan(source), "form: expected")


@pytest.mark.parametrize("source", [PENCIL, REAL, CHAINS])
def test_scramble(refused, source):
    refused("operations.scrambling:scrambled", shifted, lambda: qtri.scramble(source))


def test_coupling(refused):
    maker = "operations.scrambling:more_coupled"
    refused(maker, lambda steps: map(shifted, steps), lambda: qtri.scramble(CHAINS, coupled=True))


@pytest.mark.parametrize("keys", [{"entries": [["x^2 + x + 1"]]}, {"elementary_divisors": ["x^2"]}])
def test_mobius(refused, kind, keys):
    source = {"field": kind.name, "size": 1, "grade": 2, **keys}
    maker = "model.mobius:Mobius.of_polynomial"
    refused(maker, lambda image: image + 1, lambda: qtri.mobius(source, (1, 1, 0, 1)))


def test_mobius_that_forgets_infinity(refused):
    source = {"size": 1, "grade": 3, "elementary_divisors": ["x^2"], "infinity": [1]}
    maker = "model.mobius:Mobius.of_data"
    refused(maker, lambda data: replace(data, infinity=(1,)), lambda: qtri.mobius(source))


def _exchanged(roots):
    return [root._replace(vector=root.vector[::-1]) for root in roots]


@pytest.mark.parametrize(
    ("maker", "spoil", "rows"),
    [
        ("exact_root_vectors", _exchanged, PENCIL),
        ("infinite_root_vectors", _exchanged, [["x", "2"], ["1", "3"]]),
        ("right_null_basis", lambda basis: [v[::-1] for v in basis], [["x", "1"]]),
    ],
)
def test_exact_vectors(refused, maker, spoil, rows):
    refused(f"eigenvectors.root_vectors:{maker}", spoil, lambda: qtri.analyze(rows, vectors=True))


@pytest.mark.parametrize("maker", ["solve", "quotient"])
def test_exact_maps(refused, maker):
    def spoil(rows):
        return [{j: (1 + (j == 0)) * entry for j, entry in row.items()} for row in rows]

    rows = [["x^2 - 1", "x - 1"], ["2*x", "x^2 + 3"]]
    refused(f"eigenvectors.maps:{maker}", spoil, lambda: qtri.triangularize(rows, maps=True))
