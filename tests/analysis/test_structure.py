"""What the pattern tells, judged by SciPy; and work that is shared among processes."""

import os
import time
from random import Random

import numpy
import pytest
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components, structural_rank

import qtri_cli as qtri
from qtri_cli import cores, forks, progress
from qtri_cli.graphs import matching, strong_components
from tests.support import oracle
from tests.support.generate import random_data, random_matrix
from tests.support.kinds import RATIONAL


def test_matchings_and_components():
    for seed in range(300):
        random = Random(seed)
        size, density = random.randint(1, 12), random.random() / 2
        grid = numpy.array([[random.random() < density for _ in range(size)] for _ in range(size)])
        pattern = [set(numpy.flatnonzero(row).tolist()) for row in grid]
        owner = matching(pattern)
        assert all(j in pattern[i] for j, i in owner.items())
        assert len(set(owner.values())) == len(owner) == structural_rank(csr_array(grid))
        place = {node: k for k, own in enumerate(strong_components(pattern)) for node in own}
        assert len(set(place.values())) == connected_components(grid, connection="strong")[0]
        assert all(place[j] <= place[i] for i, row in enumerate(pattern) for j in row)


def test_shuffled_rows_and_columns_keep_the_data():
    for seed in range(8):
        data, random = random_data(RATIONAL, seed, size=14, grade=2), Random(seed)
        rows, columns = qtri.realize(data)["entries"], random.sample(range(14), 14)
        shuffled = [[row[j] for j in columns] for row in random.sample(rows, 14)]
        found = qtri.analyze({"grade": 2, "entries": shuffled})
        assert oracle.stated_structure(found) == oracle.stated_structure(data)


def test_a_long_row():
    found = qtri.analyze({"entries": [["x"] * 600 + ["0"]]})
    assert found["invariant_polynomials"] == ["x"]
    assert found["right_minimal_indices"] == [0] * 600


@pytest.fixture
def three_processes(monkeypatch):
    monkeypatch.setattr(cores, "SECONDS_PER_PROCESS", 1e-9)
    token = cores.allowed.set(3)
    yield
    cores.allowed.reset(token)


def _with_process(item):
    time.sleep(0.001)
    return item, os.getpid()


def test_no_process_is_started_unless_allowed(monkeypatch):
    monkeypatch.setattr(cores, "SECONDS_PER_PROCESS", 1e-9)
    assert cores.mapped(_with_process, range(9), "") == [(k, os.getpid()) for k in range(9)]


@pytest.mark.skipif(not forks.CAN_FORK, reason="needs fork")
@pytest.mark.usefixtures("three_processes")
class TestSharedWork:
    def test_values_and_progress_come_in_order(self):
        steps = []
        token = progress.listener.set(lambda _, done, total: steps.append((done, total)))
        items, processes = zip(*cores.mapped(_with_process, range(10), "work"), strict=True)
        progress.listener.reset(token)
        assert (items, len(set(processes))) == (tuple(range(10)), 3)
        assert steps == [(done, 10) for done in range(10)]
        for child in set(processes) - {os.getpid()}:
            with pytest.raises(ChildProcessError):
                os.waitpid(child, os.WNOHANG)

    def test_the_share_of_a_dead_process_is_redone(self):
        parent = os.getpid()

        def fragile(item):
            if item > 4 and os.getpid() != parent:
                os._exit(1)
            return _with_process(item)[0]

        assert cores.mapped(fragile, range(12), "") == list(range(12))

    def test_an_exception_reaches_the_caller(self):
        with pytest.raises(ZeroDivisionError):
            cores.mapped(lambda item: 1 / (_with_process(item)[0] - 2), range(9), "")

    def test_the_analysis_is_the_same(self):
        kind = RATIONAL._replace(constants=["1", str(3**40), str(-(7**25)), "1/11"])
        matrix = random_matrix(kind, 0, (14, 14), 1)
        assert qtri.analyze(matrix, jobs=3) == qtri.analyze(matrix, jobs=1)
