"""The systems of python-control and SciPy go in, and results go back."""

import numpy as np
import pytest
from scipy import signal

from qtri_cli import InputError, check, system

ARRAYS = [[0.0, 1], [-0.1, -0.7]], [[0.0], [1]], [[0.2, 1]], [[0.0]]  # 1/(s + 0.5)
LAG = {"entries": [["1/(s + 1/2)"]]}


@pytest.mark.parametrize("timing", [{}, {"dt": 0.1}, {"dt": True}], ids=str)
def test_scipy(timing):
    kind = signal.dlti if timing else signal.lti
    for given in (
        ARRAYS,
        ([1, 0.2], [1, 0.7, 0.1]),
        ([-1 + 2j, -1 - 2j], [-0.5, -1 + 2j, -1 - 2j], 1),
    ):
        report = system(source := kind(*given, **timing))
        assert (report["field"], report["discrete"]) == ("QQ", bool(timing))
        assert check(report, against=LAG)
        assert report.to_scipy().dt == source.dt
        minimal, transfer = (
            system(source, **{k: True}).to_scipy() for k in ("minimal", "transfer")
        )
        assert (minimal.A.tolist(), minimal.dt) == ([[-0.5]], source.dt)
        assert (transfer.num.tolist(), transfer.den.tolist(), transfer.dt) == (
            [1],
            [1, 0.5],
            source.dt,
        )


def test_scipy_with_two_outputs():
    source = signal.TransferFunction([[0, 1], [2, 1]], [1, 3, 2])
    back = system(source, transfer=True).to_scipy()
    assert (back.num.tolist(), back.den.tolist()) == ([[0, 1], [2, 1]], [1, 3, 2])


@pytest.mark.sweep  # python-control takes seconds to load
@pytest.mark.parametrize("dt", [0, 0.1, True])
def test_python_control(dt):
    import control

    several = control.tf([[[2], [3]], [[1], [1, 0]]], [[[1, 1], [1, 2]], [[1, 1], [1, 1]]], dt)
    for source, order in ((control.ss(*ARRAYS, dt), 1), (several, 3), (control.tf(2, 1, dt), 0)):
        report = system(source)
        assert (report["minimal_order"], report["discrete"]) == (order, bool(dt))
        for option in ("minimal", "transfer"):
            back = system(source, **{option: True}).to_control()
            assert (back.dt, back.dt is True) == (dt, dt is True)
            assert np.allclose(back(0.3 + 2j), source(0.3 + 2j), rtol=1e-13)
    assert system(control.ss([], [], [], [[1, 2]]))["order"] == 0


def test_what_the_libraries_cannot_hold():
    descriptor = dict(zip("ABCDE", (*ARRAYS, [[1, 0], [0, 0]]), strict=True))
    with pytest.raises(InputError, match="convert a minimal realization"):
        system(descriptor).to_scipy()
    assert system(descriptor, minimal=True).to_scipy().A.shape == (1, 1)
    with pytest.raises(InputError, match="no real or complex numbers"):
        system(LAG, field="GF(7)").to_scipy()


def test_a_tuple_is_scipys_model_or_is_refused():
    arrays = np.diag([1, 2]), np.eye(2), np.eye(2), np.zeros((2, 2))
    for given in (arrays, (*ARRAYS[:3], 0)):
        assert system(given) == system(signal.lti(*given))
    assert system((*ARRAYS, 0.1)) == system(signal.dlti(*ARRAYS, dt=0.1))
    assert check(system(ARRAYS), against=ARRAYS)
    for doubtful in (([1, 2], [1, 3]), ([1], [2], 3), ([1], [2], 3, 0.1), arrays[:3], list(arrays)):
        with pytest.raises(InputError, match="could mean several systems"):
            system(doubtful)
