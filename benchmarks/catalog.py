"""Real models, from NLEVP and SLEPc, and seeded look-alikes for those who lack the files."""

from fractions import Fraction
from pathlib import Path
from typing import NamedTuple

import numpy
import scipy.io
import scipy.linalg
import scipy.sparse

from .measure import SCRATCH, settings


class Model(NamedTuple):
    name: str
    terms: list  # of (power, factor, array); the array I is the identity
    files: dict | None = None  # each array's file, unless all are in NAME.mat
    field: str = "RR"

    @property
    def grade(self):
        return max(p for p, _, _ in self.terms)

    @property
    def expression(self):
        return " + ".join(f"({factor})*x^{power}*{array}" for power, factor, array in self.terms)


def _plain(*arrays):
    return [(power, 1, array) for power, array in enumerate(arrays)]


_BRAKE = [*_plain("K1", "D1", "M"), (0, 1, "KR"), (1, Fraction(1, 5), "DR"), (1, 5, "DG")]
_STATE_SPACE = [(1, 1, "I"), (0, -1, "A")]
MODELS = [
    Model("omnicam1", _plain("D3", "D2", "D1")),
    Model("omnicam2", _plain("D3", "D2", "D1")),
    Model("hospital_KD", _plain("K", "D", "I")),
    Model("deformed_consensus", _STATE_SPACE),
    Model("cd_player", _plain("K", "D", "I")),
    Model("bfw62", [(0, 1, "A"), (1, -1, "B")], {"A": "bfw62a.mtx", "B": "bfw62b.mtx"}),
    Model("disk_brake100", _BRAKE),
    Model("speaker_box", _plain("C", "B", "A")),
    Model("plasma_drift_128", _plain("M0", "M1", "M2", "M3"), field="CC"),
    Model("sandwich_beam_168", [(0, 1, "Ke"), (1, -1, "M")]),
    Model("rdb200", _STATE_SPACE, {"A": "rdb200.mtx"}),
    Model("shaft", _plain("K", "C", "M")),
]
_CELLS = _plain("A0", "A1", "A2")  # the file's cell array coeffs
LARGE = [
    Model("beam", _STATE_SPACE),
    Model("rail_371", [(0, 1, "S"), (1, -1, "M")]),
    Model("wiresaw1_200", _CELLS),
    Model("pdde_stability", _CELLS, field="CC"),
    Model("cantilever_400", _plain("K", "C", "M")),
    Model("sandwich_beam_840", [(0, 1, "Ke"), (1, -1, "M")]),
    Model("spring_500", _CELLS),
    Model("g600", [(1, 1, "E"), (0, -1, "A")]),
    Model("spring_1000", _CELLS),
]


def _band(size, width):
    return abs(numpy.subtract.outer(range(size), range(size))) <= width


def _look_alike(name):
    """Return arrays of the real model's size, pattern and kind of numbers, or None."""
    random = numpy.random.default_rng(list(name.encode()))

    def doubles(mask, scale=1.0):
        return scale * mask * random.standard_normal(mask.shape)

    if name == "cd_player":
        pairs = numpy.eye(60) + numpy.eye(60)[::-1]
        return {"K": doubles(pairs, 1e4), "D": doubles(pairs)}
    if name == "disk_brake100":
        return {array: doubles(numpy.ones((100, 100))) for _, _, array in _BRAKE}
    if name == "speaker_box":
        mask = (random.random((107, 107)) < 0.15) | _band(107, 1)
        return {"A": doubles(mask, 1e-3), "B": doubles(mask), "C": doubles(mask, 1e6)}
    if name == "plasma_drift_128":
        masks = [_band(128, 1) | ~_band(128, 126)] * 2 + [_band(128, 0)] * 2
        return {f"M{k}": doubles(mask) + 1j * doubles(mask) for k, mask in enumerate(masks)}
    if name == "rdb200":  # two species on a square grid, whose symmetry doubles eigenvalues
        line, kron = _band(10, 1) - 3 * numpy.eye(10), numpy.kron
        grid = kron(line, numpy.eye(10)) + kron(numpy.eye(10), line)
        reaction = [[4.45, 4], [-5.45, -4]]
        return {
            "A": (kron(grid, numpy.diag([3.872, 1.936])) + kron(numpy.eye(100), reaction)).round(3)
        }
    if name == "shaft":  # every other coordinate has no mass
        mass, damper = numpy.diag(numpy.arange(400) % 2), numpy.diag(numpy.arange(400) == 19)
        return {"K": doubles(_band(400, 2), 1e9), "C": doubles(damper), "M": doubles(mass, 1e-3)}
    if name == "cantilever_400":
        stiffness, mass = ((root := doubles(_band(400, 4))) @ root.T for _ in range(2))
        mass += numpy.eye(400)
        return {"K": 1e6 * stiffness, "C": 0.1 * mass + stiffness, "M": mass}
    return None


def source(model):
    """Return the command's arguments that read the model, and its arrays; None if it is missing."""
    folders = settings.models
    if not folders:
        if (arrays := _look_alike(model.name)) is None:
            return None
        arguments = [Path(SCRATCH.name, f"{model.name}.mat")]
        scipy.io.savemat(arguments[0], arrays)
    elif (folder := _folder_of(model)) is None:
        return None
    elif model.files:
        arrays = {key: scipy.io.mmread(folder / file) for key, file in model.files.items()}
        arguments = [f"--with={key}={folder / file}" for key, file in model.files.items()]
    else:
        arguments = [folder / f"{model.name}.mat"]
        arrays = scipy.io.loadmat(arguments[0])
    expression = ["--as", model.expression]
    if "coeffs" in arrays:
        arrays, expression = {f"A{k}": a for k, a in enumerate(arrays["coeffs"].flat)}, []
    dense = {
        key: scipy.sparse.coo_array(arrays[key]).toarray()
        for _, _, key in model.terms
        if key != "I"
    }
    dense["I"] = numpy.eye(len(next(iter(dense.values()))))
    return [*arguments, *expression], dense


def _folder_of(model):
    name = next(iter(model.files.values())) if model.files else f"{model.name}.mat"
    return next((folder for folder in settings.models if (folder / name).exists()), None)


def companion_pencil(model, arrays):
    """Return A and B of the companion pencil A - x B, unscaled."""
    size, grade = len(arrays["I"]), model.grade
    terms = [
        sum(float(f) * arrays[key] for power, f, key in model.terms if power == k)
        for k in range(grade + 1)
    ]
    shift = numpy.eye(size * (grade - 1), size * grade, size)
    first = numpy.vstack([shift, -numpy.hstack(terms[:-1])])
    return first, scipy.linalg.block_diag(numpy.eye(size * (grade - 1)), terms[-1])


def named(name):
    return next(model for model in MODELS if model.name == name)


def label(model):
    return f"`{model.name}`" if settings.models else f"like `{model.name}`"


def exact_coefficients(model, arrays):
    """Return a real model's coefficients as fractions, each double as its shortest decimal."""
    grade, size = model.grade, len(arrays["I"])
    terms = [numpy.full((size, size), Fraction(0)) for _ in range(grade + 1)]
    for power, factor, key in model.terms:
        for i, j in zip(*arrays[key].nonzero(), strict=True):
            terms[power][i, j] += factor * Fraction(repr(float(arrays[key][i, j])))
    return [[[str(entry) for entry in row] for row in term] for term in terms]
