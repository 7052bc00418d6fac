"""The figure and the page of `pedlaw analyze`."""

from collections.abc import Mapping, Sequence
from itertools import cycle
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from pedlaw.measure.fit import level_range
from pedlaw.measure.settings import VerdictRule
from pedlaw.plots.pages import render
from pedlaw.plots.parts import (
    ENERGY_LABEL,
    SCALED_ENERGY_LABEL,
    draw_classes,
    draw_fit,
    draw_inverse_square,
    exponent_label,
    log_axes,
)
from pedlaw.plots.style import BLUE, COLOURS, GREY, ORANGE, PAGE, literal, styled, title
from pedlaw.support.locations import RESOURCES
from pedlaw.trajectories.table import Trajectories

REFERENCE_CURVES = RESOURCES / "reference_curves.csv"
POINTS_DRAWN = 30_000
TRACKS_DRAWN = 400
NAMES_SHOWN = 6
NO_RATIO = {
    "anticipation_method": None,
    "tau_samples_estimated": False,
    "anticipation_shifted": None,
    **dict.fromkeys(["baseline", "level", "mean_speed", "answers", "control_rows"]),
    "pairs": "all",
}


@styled
def analysis_figure(
    scenes: Sequence[Trajectories],
    curves: pd.DataFrame,
    fitted: pd.DataFrame,
    summary: Mapping[str, Any],
) -> Figure:
    # Fixed margins, as an automatic layout would double the time to draw.
    figure = Figure(figsize=(PAGE, 6.9))
    margins: Any = {"left": 0.085, "right": 0.985, "bottom": 0.06, "top": 0.965}
    grid = figure.add_gridspec(
        3, 2, height_ratios=[1, 1, 0.13], hspace=0.42, wspace=0.25, **margins
    )
    a, b, c, d = (figure.add_subplot(grid[row, column]) for row in (0, 1) for column in (0, 1))
    e = figure.add_subplot(grid[2, :])
    _draw_ratio(e, summary)
    _draw_tracks(a, scenes)
    _draw_energy(b, fitted, summary)
    draw_classes(c, "c", curves, "r_by_v")
    _draw_fitted_g(d, curves, summary)
    draw_classes(d, "d", curves, "tau_by_v")
    title(a, "a", "Trajectories")
    title(b, "b", "Interaction energy")
    title(c, "c", "Pair distribution by distance")
    title(d, "d", "Pair distribution by time to collision")
    title(e, "e", "Anticipation ratio")
    return figure


def analysis_page(scenes: Sequence[Trajectories], summary: Mapping[str, Any], png: Path) -> str:
    values = NO_RATIO | dict(summary)
    return render("analysis.html", scenes=scenes, pictures={"figure": png}, **values)


def _draw_fitted_g(axes: Axes, curves: pd.DataFrame, summary: Mapping[str, Any]) -> None:
    rows = curves[curves["curve"] == "tau"]
    axes.plot(
        rows["centre"], rows["g"], color="black", linewidth=1.3, zorder=3, label="all, as fitted"
    )
    if level := summary.get("level"):
        ends = level_range(summary["window"][1], summary["method"]["bins"]["limit"])
        axes.plot(
            ends, [level] * 2, color="#CC79A7", linewidth=2, zorder=4, label=f"level {level:.2f}"
        )


def _draw_ratio(axes: Axes, summary: Mapping[str, Any]) -> None:
    ratio, interval = summary.get("anticipation"), summary.get("anticipation_ci")
    threshold = summary.get("verdict_rule", VerdictRule().model_dump())["threshold"]
    shifted = summary.get("anticipation_shifted")
    right = 1.05 * max(1.4, ratio or 0, shifted or 0, *(interval or ()))
    axes.axvspan(0, threshold, color=BLUE, alpha=0.1, linewidth=0)
    axes.axvline(1, color=GREY, linewidth=0.5)
    for x, words in ((0, " anticipates"), (1, " as by distance and speed alone")):
        axes.text(x, 0.95, words, size=7, color=GREY, va="top")
    if interval:
        axes.plot(interval, [0.3, 0.3], color=BLUE, linewidth=1.5)
    if ratio is not None:
        axes.plot(ratio, 0.3, "D", color=BLUE, ms=4, clip_on=False)
    if shifted is not None:
        axes.plot(shifted, 0.3, "o", color="black", mfc="none", ms=4, label="shifted in time")
        axes.legend(loc="lower right", bbox_to_anchor=(1, 1), borderpad=0, handletextpad=0)
    axes.set(xlim=(0, right), ylim=(0, 1), yticks=[])
    axes.set_xlabel("collision courses, observed / expected")


def _draw_tracks(axes: Axes, scenes: Sequence[Trajectories]) -> None:
    lines = []
    for scene, colour in zip(scenes, cycle(COLOURS)):
        starts = np.flatnonzero(scene.track_starts())
        spans = np.column_stack([starts, np.append(starts, len(scene.data))[1:]])
        spans = spans[:: 1 + len(spans) * len(scenes) // TRACKS_DRAWN]
        step = 1 + np.diff(spans).sum() * len(scenes) // POINTS_DRAWN
        x, y = (
            np.concatenate([[], *(np.append(column[a:b:step], np.nan) for a, b in spans)])
            for column in (scene.data["x"].to_numpy(), scene.data["y"].to_numpy())
        )
        lines += axes.plot(x, y, color=colour, linewidth=0.3, alpha=0.7)
    axes.set(xlabel="x (m)", ylabel="y (m)")
    axes.set_aspect("equal", adjustable="datalim")
    if len(scenes) > 1:
        names = [" " + literal(scene.name[-30:]) for scene in scenes[:NAMES_SHOWN]]
        legend = axes.legend(lines[:NAMES_SHOWN], names, loc="upper right", frameon=True)
        for line in legend.get_lines():
            line.set_linewidth(1.5)


def _draw_energy(axes: Axes, fitted: pd.DataFrame, summary: Mapping[str, Any]) -> None:
    references = pd.read_csv(REFERENCE_CURVES).groupby("group", sort=False)
    for (group, curve), colour, marker in zip(references, (GREY, ORANGE), "os", strict=True):
        label = f"{str(group).capitalize()} recordings"
        style: Any = {"color": colour, "alpha": 0.45, "mew": 0}
        axes.plot(curve["tau"], curve["energy"], marker, label=label, **style)
    found = summary["exponent"] is not None
    points = (fitted.dropna(subset="fit") if found else fitted).query("tau > 0 and energy > 0")
    label = exponent_label("Your data", summary["exponent"])
    axes.plot(points["tau"], points["energy"], "D", color=BLUE, mew=0, ms=3, label=label)
    draw_fit(axes, "b", "yours", fitted, BLUE)
    draw_inverse_square(axes, 0.2, 3.0)
    log_axes(axes, ylabel=SCALED_ENERGY_LABEL if found else ENERGY_LABEL)
    axes.legend(loc="lower left")
