import pytest

from tests.support import oracle
from tests.support.command import REGULAR_SAMPLES, SAMPLES, output, qtri


@pytest.mark.thinned(6)
@pytest.mark.parametrize("path", REGULAR_SAMPLES, ids=lambda path: path.name)
def test_scramble_triangularize_check(path):
    dense = qtri("scramble", path).text
    qtri("check", stdin=dense)
    qtri("check", "--against", path, stdin=qtri("triangularize", stdin=dense).text)


def test_it_is_dense_small_and_follows_the_seed():
    first, again, other = (
        qtri("scramble", SAMPLES / "jordan.toml", "--seed", n) for n in (1, 1, 2)
    )
    assert first.text == again.text != other.text
    assert first.errors == ""
    dense = output("convert", stdin=first.text)
    assert oracle.realizes(dense, dense["spectral_data"])
    assert all(entry != "0" and "/" not in entry for row in dense["entries"] for entry in row)


def test_it_says_when_doubles_would_round():
    data = {"size": 2, "elementary_divisors": ["x - 3^40", "x"]}
    assert "not all exact as doubles" in qtri("scramble", stdin=data).errors


def test_a_singular_matrix_keeps_its_minimal_indices():
    path = SAMPLES / "singular" / "pencil.json"
    assert output("analyze", stdin=qtri("scramble", path).text) == output("analyze", path)
