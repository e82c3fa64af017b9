"""The panel of the finite eigenvalues, with one mark for each set of Jordan chains."""

from collections import Counter
from collections.abc import Sequence
from math import ceil, floor, log10
from typing import Any

import numpy as np

from ...errors import InputError, counted
from ...model import RationalData, SpectralData
from ...model.rational import of_sign
from ...numerics.decimals import point_text
from ...numerics.listing import as_double, listed_eigenvalues

# Shapes that differ in print, in Okabe and Ito's colours, which colour-blind readers tell apart.
_MARKS = (
    ("o", "#0072B2"),
    ("s", "#D55E00"),
    ("^", "#009E73"),
    ("D", "#CC79A7"),
    ("v", "#E69F00"),
    ("P", "#000000"),
)
_POLES_AND_ZEROS = ("pole", -1, "x", "#D55E00", 4), ("zero", 1, "o", "#0072B2", -10)
_LINEAR_SPAN = 300  # the largest ratio of moduli that linear axes still show
_MAX_DECADES = 24  # on each side of zero; what is smaller falls in the linear part

Groups = dict[tuple[int, ...], list[complex]]  # points, by their nonzero multiplicities


def draw_plane(axes: Any, data: SpectralData) -> None:
    groups: Groups = {}
    for eigenvalue in listed_eigenvalues(data):
        value = as_double(eigenvalue)
        if value and not 1e-150 < max(abs(value.real), abs(value.imag)) < 1e150:
            text = point_text(eigenvalue.point, 3)
            raise InputError(f"the eigenvalue {text} is too far from 1 to plot; choose csv or json")
        groups.setdefault(eigenvalue.multiplicities, []).append(value)
    _scale(axes, np.array([value for group in groups.values() for value in group], complex))
    axes.axhline(0, color="0.75", linewidth=0.5, zorder=0)
    axes.axvline(0, color="0.45", linewidth=0.6, zorder=0)
    (_mark_orders if isinstance(data, RationalData) else _mark_chains)(axes, groups, data)
    for label in _unplotted(data):
        axes.plot([], [], " ", label=label)
    if labels := axes.get_legend_handles_labels()[1]:
        axes.legend(
            loc="upper center",
            bbox_to_anchor=(0.5, 0),
            borderaxespad=3.8,
            ncols=2 if max(map(len, labels)) < 30 else 1,
            handletextpad=0.2,
            columnspacing=1,
        )
    axes.set(xlabel="real part", ylabel="imaginary part")


def _mark_orders(axes: Any, groups: Groups, data: SpectralData) -> None:
    """Draw a cross at each pole and a circle at each zero, with any multiplicity above 1."""
    totals = []
    for name, sign, marker, colour, rise in _POLES_AND_ZEROS:
        counts = [(z, sum(of_sign(own, sign))) for own, group in groups.items() for z in group]
        if points := [z for z, count in counts if count]:
            style = {"color": colour, "markerfacecolor": "none", "markeredgewidth": 0.9}
            axes.plot(np.real(points), np.imag(points), marker, label=name, **style)
        for z, count in (pair for pair in counts if pair[1] > 1):
            place = {"xytext": (4, rise), "textcoords": "offset points"}
            axes.annotate(str(count), (z.real, z.imag), color=colour, **place)
        totals.append(counted(sum(count for _, count in counts), f"finite {name}"))
    axes.set_title(" and ".join(totals))


def _mark_chains(axes: Any, groups: Groups, data: SpectralData) -> None:
    values = [value for group in groups.values() for value in group]
    kinds = sorted(groups, key=lambda chains: (sum(chains), chains))
    shown = [(_chains_text(chains), groups[chains]) for chains in kinds]
    if len(shown) > len(_MARKS):
        rest = [value for _, group in shown[len(_MARKS) - 1 :] for value in group]
        shown[len(_MARKS) - 1 :] = [("other chains", rest)]
    simple = kinds == [(1,)] and len(values) > 1
    size = 5 if len(values) <= 30 else 3.5 if len(values) <= 150 else 2.8
    for rank, ((label, group), (marker, colour)) in enumerate(zip(shown, _MARKS, strict=False)):
        axes.plot(
            np.real(group),
            np.imag(group),
            marker,
            color=colour,
            markerfacecolor="none",
            markersize=size + 1.5 * bool(rank),
            markeredgewidth=0.8,
            label=None if simple else label,
        )
    axes.set_title(counted(data.finite_sum, "finite eigenvalue") + ", all simple" * simple)


def _chains_text(chains: Sequence[int]) -> str:
    if tuple(chains) == (1,):
        return "simple"
    counts = Counter(chains)
    if len(counts) == 1:
        return f"{counted(len(chains), 'chain')} of length {chains[0]}"
    return f"chains of lengths {_listed(chains)}"


def _listed(lengths: Sequence[int]) -> str:
    texts = [
        f"{length} ({count} times)" if count > 3 else ", ".join([str(length)] * count)
        for length, count in Counter(lengths).items()
    ]
    return ", ".join(texts if len(texts) <= 5 else [*texts[:3], "…", texts[-1]])


def _unplotted(data: SpectralData) -> list[str]:
    """Return a line for each part of the data that has no place in the plane."""
    infinite = list(filter(None, data.infinity))
    sides = ("left", data.left_minimal_indices), ("right", data.right_minimal_indices)
    rational = isinstance(data, RationalData)
    return [
        f"orders at ∞: {_listed(infinite)}" if rational else f"at ∞: {_chains_text(infinite)}"
    ] * bool(infinite) + [
        f"{side} minimal indices: {_listed(indices)}" for side, indices in sides if indices
    ]


def _scale(axes: Any, values: Any) -> None:
    """Use linear axes, or logarithmic ones on both sides of zero if the moduli span decades."""
    moduli = abs(values[values != 0])
    wide = len(moduli) and moduli.max() > _LINEAR_SPAN * moduli.min()
    for name, parts in (("x", values.real), ("y", values.imag)):
        sizes = abs(parts[parts != 0])
        if not len(sizes):
            axes.set(**{f"{name}lim": (-1, 1), f"{name}ticks": [0]})
        elif wide and sizes.max() > 30 * sizes.min():
            _logarithmic(axes, name, parts, sizes)
        else:
            low, high = parts.min(initial=0), parts.max(initial=0)
            margin = 0.07 * (high - low)
            axes.set(**{f"{name}lim": (low - margin, high + margin)})
            axes.ticklabel_format(axis=name, scilimits=(-3, 4), useMathText=True)
            axes.locator_params(axis=name, nbins=6, steps=[1, 2, 5, 10])


def _logarithmic(axes: Any, name: str, parts: Any, sizes: Any) -> None:
    top = ceil(log10(sizes.max()))
    bottom = max(floor(log10(sizes.min())), top - _MAX_DECADES)
    sides = [sign for sign in (-1, 1) if (sign * parts > 0).any()]
    stride = ceil((top - bottom + 1) * len(sides) / (6 if name == "x" else 8))
    getattr(axes, f"set_{name}scale")("symlog", linthresh=10.0**bottom, linscale=0.8 * stride)
    axis = getattr(axes, f"{name}axis")
    powers = [10.0**exponent for exponent in range(bottom, top + 1, stride)]
    axis.set_ticks([0, *(sign * power for sign in (-1, 1) for power in powers)])
    axis.set_ticks([], minor=True)
    transform = axis.get_transform()
    low, high = transform.transform([parts.min(initial=0), parts.max(initial=0)])
    margin = 0.06 * (high - low)
    axes.set(**{f"{name}lim": transform.inverted().transform([low - margin, high + margin])})
