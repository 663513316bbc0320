"""Draws results: one panel for each, in the form that suits it."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Literal

import numpy as np

from heatkpi.engine.arrays.grid import Floats
from heatkpi.engine.plan import Step
from heatkpi.errors import InputError
from heatkpi.extras import optional
from heatkpi.ids import local_name
from heatkpi.outputs.whole_files import whole_file

SUFFIXES = (".png", ".svg", ".pdf")
MOST_PANELS = 12

_MOST_TICKS = 16
_MOST_BARS = 60
_CURVE_POINTS = 2000


@dataclass(frozen=True)
class Panel:
    """`sides` has the values of the system, and of a variant beside it.

    `places` label bars, and `is_partial` hatches them. `weights` are a duration curve's hours.
    """

    form: Literal["bars", "duration", "spread", "map"]
    step: Step
    sides: Mapping[str, Floats]
    x_label: str = ""
    places: Sequence[str] = ()
    is_partial: Sequence[bool] = ()
    weights: Floats | None = None
    y_label: str = ""
    y_places: Sequence[str] = field(default_factory=tuple)


def require_matplotlib() -> Any:
    return optional("matplotlib", "plot")


def write_plot(path: Path, panels: Sequence[Panel], footer: str) -> None:
    if not panels:
        raise InputError("there is nothing to plot", "Name a target that is a number or a class.")
    matplotlib, figures = require_matplotlib(), optional("matplotlib.figure", "plot")
    columns = 1 if len(panels) <= 2 else 2
    rows = math.ceil(len(panels) / columns)
    # Titles are a stranger's text, and must not be read as TeX.
    style = {"text.parse_math": False, "axes.spines.top": False, "axes.spines.right": False}
    with matplotlib.rc_context(style), whole_file(path) as draft:
        figure = figures.Figure(
            figsize=(8 + 6 * (columns - 1), 0.6 + 3.4 * rows), layout="constrained"
        )
        for number, panel in enumerate(panels, 1):
            axes = figure.add_subplot(rows, columns, number)
            axes.set_title(panel.step.title or panel.step.id, loc="left", fontsize=11)
            axes.set(xlabel=panel.x_label, ylabel=_quantity_label(panel.step), axisbelow=True)
            axes.grid(axis="y", color="0.9")
            _DRAWERS[panel.form](axes, panel)
            if all(np.isnan(values).all() for values in panel.sides.values()):
                axes.text(0.5, 0.5, "undefined", transform=axes.transAxes, ha="center")
            if len(panel.sides) > 1 and panel.form != "map":
                axes.legend(frameon=False)
        figure.supxlabel(footer, fontsize=8, color="0.4", x=0.01, ha="left")
        figure.savefig(draft, dpi=120)


def _quantity_label(step: Step) -> str:
    name = local_name(step.id)
    return name if step.unit.text == "-" else f"{name} in {step.unit.text}"


def _shown(panel: Panel, values: Floats) -> Floats:
    return values * 100 if panel.step.unit.is_percent else values


def _ticks(axis: Any, labels: Sequence[str]) -> None:
    stride = math.ceil(len(labels) / _MOST_TICKS)
    is_crowded = sum(map(len, labels[::stride])) > 70 and axis.axis_name == "x"
    slant = {"rotation": 45, "ha": "right"} if is_crowded else {}
    axis.set_ticks(range(0, len(labels), stride), labels[::stride], **slant)


def _bars(axes: Any, panel: Panel) -> None:
    width = 0.8 / len(panel.sides)
    for number, (name, values) in enumerate(panel.sides.items()):
        places = np.arange(len(values))
        if len(values) > _MOST_BARS or panel.step.choices:
            axes.plot(places, _shown(panel, values), "o" if panel.step.choices else "-", label=name)
            continue
        bars = axes.bar(
            places + (number + 0.5) * width - 0.4, _shown(panel, values), width, label=name
        )
        for bar, is_partial in zip(bars, panel.is_partial, strict=False):
            bar.set(hatch="///" * is_partial, edgecolor="white")
    _ticks(axes.xaxis, panel.places)
    axes.set_xlim(-0.6, len(panel.places) - 0.4)
    if panel.step.choices:
        _ticks(axes.yaxis, panel.step.choices)
        axes.invert_yaxis()


def _duration(axes: Any, panel: Panel) -> None:
    for name, values in panel.sides.items():
        weights = np.ones(len(values)) if panel.weights is None else panel.weights
        order = np.argsort(-values)[: np.count_nonzero(~np.isnan(values))]
        if len(order):
            kept = np.unique(np.linspace(0, len(order) - 1, _CURVE_POINTS).astype(np.intp))
            edges = np.concatenate([[0], np.cumsum(weights[order])[kept]])
            axes.stairs(
                _shown(panel, values[order][kept]), edges, baseline=None, label=name, linewidth=1.8
            )
    axes.axhline(0, color="0.3", linewidth=0.8)
    axes.margins(x=0)


def _spread(axes: Any, panel: Panel) -> None:
    known = [_shown(panel, values[~np.isnan(values)]) for values in panel.sides.values()]
    choices = panel.step.choices
    axes.hist(
        known,
        np.arange(len(choices) + 1) - 0.5 if choices else 30,
        label=list(panel.sides),
        rwidth=0.9,
    )
    axes.set(xlabel=_quantity_label(panel.step), ylabel="number of cases")
    if choices:
        _ticks(axes.xaxis, choices)


def _map(axes: Any, panel: Panel) -> None:
    values = _shown(panel, next(iter(panel.sides.values())))
    image = axes.imshow(values.T, origin="lower", aspect="auto", cmap="Blues")
    axes.figure.colorbar(image, label=_quantity_label(panel.step))
    axes.set(ylabel=panel.y_label)
    axes.grid(visible=False)
    _ticks(axes.xaxis, panel.places)
    _ticks(axes.yaxis, panel.y_places)


_DRAWERS = {"bars": _bars, "duration": _duration, "spread": _spread, "map": _map}
