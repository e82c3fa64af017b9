"""Plots: what is drawn where, and the bytes of the files."""

import json
import subprocess
import sys
from xml.etree import ElementTree

import pytest

import qtri_cli as qtri
from qtri_cli.writing.plots import plot
from tests.support.command import ENVIRONMENT, QTRI, SAMPLES

pytest.importorskip("matplotlib")


def figure(document, notes=None):
    return plot(document._output, ([] if notes is None else notes).append)


def marks(axes):
    return {line.get_label(): line.get_xydata().tolist() for line in axes.get_lines()[2:]}


def test_eigenvalues_are_marked_by_their_chains_beside_the_blocks():
    result = qtri.realize(qtri.load(SAMPLES / "jordan.toml"))
    plane, pattern = figure(result).axes
    assert marks(plane) == {
        "1 chain of length 2": [[0, 1], [0, -1]],
        "chains of lengths 1, 4": [[2, 0]],
        "at ∞: chains of lengths 1, 2": [],
    }
    assert [box.get_width() for box in pattern.patches] == result["blocks"]
    drawn = (~pattern.images[0].get_array().mask).tolist()
    assert drawn == [[entry != "0" for entry in row] for row in result["entries"]]


@pytest.mark.parametrize(
    ("entry", "scale"),
    [("(x + 1)*(x - 2)*(x^2 + 1)", "linear"), ("(x + 1e-9)*(x - 1e12)*(x^2 + 1)", "symlog")],
)
def test_every_eigenvalue_is_in_view(entry, scale):
    (plane,) = figure(qtri.analyze([[entry]])).axes
    (left, right), (bottom, top) = plane.get_xlim(), plane.get_ylim()
    (points,) = marks(plane).values()
    assert plane.get_xscale() == scale
    assert len(points) == 4
    assert all(left < x < right and bottom < y < top for x, y in points)


@pytest.mark.thinned(3)
@pytest.mark.parametrize(
    ("format", "start"), [("svg", b"<?xml"), ("png", b"\x89PNG"), ("pdf", b"%PDF")]
)
def test_the_same_input_gives_the_same_bytes(format, start, monkeypatch):
    result = qtri.triangularize(qtri.load(SAMPLES / "springs.toml"))
    first = result.to_bytes(format)
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "86400")
    monkeypatch.setitem(sys.modules["matplotlib"].rcParams, "savefig.facecolor", "red")
    assert first.startswith(start)
    assert result.to_bytes(format) == first


def test_a_title_stays_text():
    title = r"$\bad{$ </text><script> & \input"
    svg = qtri.analyze({"title": title + "\x07", "entries": [["x"]]}).render("svg")
    assert title in [text.strip() for text in ElementTree.fromstring(svg).itertext()]


@pytest.mark.parametrize("entries", [[[1]], [[0]], [["x"]], [["x", 1, 0]]])
def test_little_or_nothing_to_draw(entries):
    assert qtri.analyze(entries).to_bytes("svg")
    assert figure(qtri.loads(json.dumps({"entries": entries}))).content("svg", print)


def test_what_has_no_place_in_the_plane_is_not_dropped_in_silence():
    notes, matrix = [], {"field": "GF(7)", "entries": [["x + 1"]]}
    assert len(figure(qtri.triangularize(matrix), notes).axes) == 1
    assert "GF(7)" in notes[0]
    with pytest.raises(qtri.InputError, match="GF"):
        qtri.analyze(matrix).to_bytes("svg")


def test_without_matplotlib_the_message_gives_the_command(monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    with pytest.raises(qtri.InputError, match="pip install matplotlib"):
        qtri.analyze([["x"]]).to_bytes("png")


def run_under_backend(backend, *command):
    environment = ENVIRONMENT | {"MPLBACKEND": backend}
    return subprocess.run(command, input=b"[x]", env=environment, capture_output=True, check=True)


@pytest.mark.thinned(3)
@pytest.mark.parametrize(
    "backend", ["module://matplotlib_inline.backend_inline", "module://missing", "nonsense"]
)
def test_a_backend_that_is_missing_changes_no_plot(backend):
    done = run_under_backend(backend, QTRI, "analyze", "--format", "svg")
    assert done.stdout == qtri.analyze([["x"]]).to_bytes("svg")


def test_the_callers_own_plots_keep_their_backend():
    code = """if True:
        import os, qtri_cli
        qtri_cli.analyze([["x"]]).to_bytes("svg")
        import matplotlib
        print(matplotlib.get_backend(), os.environ["MPLBACKEND"])"""
    assert run_under_backend("ps", sys.executable, "-c", code).stdout.split() == [b"ps", b"ps"]
