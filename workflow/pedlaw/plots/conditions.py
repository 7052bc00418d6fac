"""The figures of a comparison of conditions, which are overlaid under their own names."""

from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from itertools import cycle
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.ticker import LogLocator

from pedlaw.plots.analysis import CLASSES, RATIO_LABEL, draw_energy
from pedlaw.plots.panels import Panel, figure_of, label_of
from pedlaw.plots.parts import (
    ENERGY_LABEL,
    LINE_STYLES,
    SCALED_ENERGY_LABEL,
    TAU_LABEL,
    Plot,
    draw_classes,
    draw_inverse_square,
    joined,
    label_g_axes,
    log_axes,
    series,
)
from pedlaw.plots.style import COLOURS, GREY, MARKERS

G_RANGE = 4.0  # m or s of the curves; further out they show only noise
PAPER_PANELS = {
    "fig1": ("r_by_v", "tau_by_v"),
    "fig2": ("energy_linear", "energy"),
    "figS2": ("r_ahead_by_v",),
}
LINE_HEIGHT = 0.3  # inches for each condition's interval


class Shown(NamedTuple):
    """One condition's tables and summary."""

    curves: pd.DataFrame
    fitted: pd.DataFrame
    summary: Mapping[str, Any]


def condition_panels(conditions: Sequence[Shown]) -> dict[str, Panel]:
    """Return the panels of all conditions by name, and as `CURVE N` each one's own by class."""
    height = LINE_HEIGHT * (len(conditions) + 1)
    panels = {
        "energy_linear": Panel("Interaction energy", partial(_draw_linear, conditions)),
        "energy": Panel("Power law E ∝ 1/τᵖ", partial(_draw_log_log, conditions)),
        "g_r": Panel("Pair distribution by distance", partial(_draw_g, conditions, "r")),
        "g_tau": Panel(
            "Pair distribution by time to collision", partial(_draw_g, conditions, "tau")
        ),
        "exponent": Panel("Exponent", partial(_draw_values, conditions, "exponent"), height=height),
        "anticipation": Panel(
            "Anticipation ratio", partial(_draw_values, conditions, "anticipation"), height=height
        ),
    }
    by_class = {"r_by_v": "by distance", "tau_by_v": "by τ", "r_ahead_by_v": "straight ahead"}
    for number, one in enumerate(conditions):
        for curve, words in by_class.items():
            title = f"{label_of(one.summary['name'])}, {words}"
            panels[f"{curve} {number}"] = Panel(title, partial(_draw_classes, one, curve), CLASSES)
    return panels


def paper_figures(panels: Mapping[str, Panel], names: Sequence[str]) -> dict[str, Plot]:
    """Return the paper's figures of these `names`, made of the `condition_panels`."""

    def of(kinds: Sequence[str]) -> list[Panel]:
        return [panel for name, panel in panels.items() if name.split()[0] in kinds]

    return {name: figure_of(of(PAPER_PANELS[name]), columns=2) for name in names}


def _in_turn(conditions: Sequence[Shown]) -> Iterator[tuple[Shown, str, str, str]]:
    """Yield each condition with its colour, marker and style of line."""
    return zip(conditions, cycle(COLOURS), cycle(MARKERS[:-1]), cycle(LINE_STYLES))


def _draw_classes(one: Shown, curve: str, axes: Axes) -> pd.DataFrame:
    plotted = draw_classes(axes, "", one.curves[one.curves["centre"] <= G_RANGE], curve)
    axes.set_xlim(0, G_RANGE)
    if curve == "r_ahead_by_v":
        axes.set_ylabel("g(r, θ = 0)")
    return plotted.assign(condition=one.summary["name"])


def _draw_log_log(conditions: Sequence[Shown], axes: Axes) -> pd.DataFrame:
    plotted, windows = [], [one.summary["window"] for one in conditions if one.summary["window"]]
    for one, colour, marker, _ in _in_turn(conditions):
        # An energy with no fit has no scale, and so no place among the others.
        fitted = one.fitted if one.summary["window"] else one.fitted[:0]
        plotted.append(draw_energy(axes, fitted, one.summary, colour, marker))
    draw_inverse_square(axes, *(windows[0] if windows else (0.2, 3.0)))
    log_axes(axes, ylabel=SCALED_ENERGY_LABEL)
    axes.yaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))  # a window may span under a decade
    return joined(plotted)


def _draw_linear(conditions: Sequence[Shown], axes: Axes) -> pd.DataFrame:
    plotted, ends = [], [one.summary["window"][1] for one in conditions if one.summary["window"]]
    last = 2 * ends[0] if ends else G_RANGE
    for one, colour, marker, _ in _in_turn(conditions):
        name, scale = one.summary["name"], np.exp(one.summary["fit"]["log_k"] or 0)
        rows = one.fitted[one.fitted["tau"] <= last].dropna(subset="energy")
        energy, fit = scale * rows["energy"], scale * rows["fit"]
        axes.plot(rows["tau"], energy, marker, color=colour, mew=0, alpha=0.6, label=label_of(name))
        axes.plot(rows["tau"], fit, color=colour, zorder=3)
        plotted.append(series("", name, rows["tau"], energy, fit=fit))
    axes.axhline(0, color=GREY, linewidth=0.5, zorder=0)
    axes.set(xlim=(0, last), xlabel=TAU_LABEL, ylabel=ENERGY_LABEL)
    return joined(plotted)


def _draw_g(conditions: Sequence[Shown], curve: str, axes: Axes) -> pd.DataFrame:
    plotted = []
    for one, colour, _, line in _in_turn(conditions):
        name, window = one.summary["name"], one.summary["window"]
        last = max(G_RANGE, 3 * window[1] if window and curve == "tau" else 0)
        rows = one.curves[(one.curves["curve"] == curve) & (one.curves["centre"] <= last)]
        axes.plot(rows["centre"], rows["g"], line, color=colour, label=label_of(name))
        plotted.append(series("", name, rows["centre"], rows["g"]))
    label_g_axes(axes, of_tau=curve == "tau")
    return joined(plotted)


def _draw_values(conditions: Sequence[Shown], key: str, axes: Axes) -> pd.DataFrame:
    """Draw each condition's value in its interval, with its runs' values below."""
    plotted = []
    for row, (one, colour, marker, _) in enumerate(_in_turn(conditions)):
        name, value = one.summary["name"], np.array([one.summary[key]], dtype=float)
        low, high = one.summary[f"{key}_ci"] or (np.nan, np.nan)
        runs = np.array([run[key] for run in one.summary["runs"]], dtype=float)
        label = f"{label_of(name)}: " + ("none" if np.isnan(value[0]) else f"{value[0]:.2f}")
        axes.plot([low, high], [row, row], color=colour, linewidth=1.5)
        axes.plot(value, row, marker, color=colour, ms=4.5, label=label)
        axes.plot(runs, np.full(len(runs), row + 0.3), "|", color=colour, ms=5)
        plotted.append(series("", name, value, row, low=low, high=high))
        plotted.append(series("", f"{name} runs", runs, row + 0.3))
    axes.plot([], [], "|", color=GREY, ms=5, label="single runs")
    reference, words = (2, "1/τ²") if key == "exponent" else (1, "no avoidance")
    axes.axvline(reference, color="black", linestyle="--", linewidth=0.8, zorder=0, label=words)
    axes.set(ylim=(len(conditions) - 0.3, -0.5), yticks=[])
    axes.set_xlabel("exponent p of E ∝ 1/τᵖ" if key == "exponent" else RATIO_LABEL)
    axes.spines["left"].set_visible(False)
    return joined(plotted)
