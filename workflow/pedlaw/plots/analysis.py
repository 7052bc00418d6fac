"""The figure and the page of `pedlaw analyze`."""

from collections.abc import Mapping, Sequence
from functools import partial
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
from pedlaw.plots.panels import Panel, figure_of, label_of
from pedlaw.plots.parts import (
    ENERGY_LABEL,
    SCALED_ENERGY_LABEL,
    draw_classes,
    draw_fit,
    draw_inverse_square,
    exponent_label,
    joined,
    log_axes,
    series,
)
from pedlaw.plots.style import BLUE, COLOURS, GREY, ORANGE, PURPLE
from pedlaw.support.locations import RESOURCES
from pedlaw.trajectories.table import Trajectories

REFERENCE_CURVES = RESOURCES / "reference_curves.csv"
POINTS_DRAWN = 30_000
TRACKS_DRAWN = 400
NAMES_SHOWN = 6
CLASSES = "rate of approach v (m/s)"
RATIO_LABEL = "collision courses, observed / expected"
NO_RATIO: dict[str, Any] = {  # what the summaries of earlier releases lack
    "name": "trajectories",
    "runs": (),
    "run_rows": (),
    "window_given": False,
    "anticipation_method": None,
    "tau_samples_estimated": False,
    "anticipation_shifted": None,
    **dict.fromkeys(["baseline", "level", "mean_speed", "answers", "control_rows"]),
    "pairs": "all",
}


def analysis_figure(
    scenes: Sequence[Trajectories],
    curves: pd.DataFrame,
    fitted: pd.DataFrame,
    summary: Mapping[str, Any],
) -> Figure:
    return figure_of([*analysis_panels(scenes, curves, fitted, summary).values()], columns=2)[0]


def analysis_panels(
    scenes: Sequence[Trajectories],
    curves: pd.DataFrame,
    fitted: pd.DataFrame,
    summary: Mapping[str, Any],
) -> dict[str, Panel]:
    summary = NO_RATIO | dict(summary)
    by_distance = partial(draw_classes, panel="", curves=curves, curve="r_by_v")
    return {
        "tracks": Panel("Trajectories", partial(_draw_tracks, scenes)),
        "energy": Panel("Interaction energy", partial(_draw_beside_references, fitted, summary)),
        "g_r": Panel("Pair distribution by distance", by_distance, CLASSES),
        "g_tau": Panel(
            "Pair distribution by time to collision", partial(_draw_g, curves, summary), CLASSES
        ),
        "anticipation": Panel("Anticipation ratio", partial(_draw_ratio, summary), height=0.4),
    }


def analysis_page(scenes: Sequence[Trajectories], summary: Mapping[str, Any], png: Path) -> str:
    values = NO_RATIO | dict(summary)
    return render("analysis.html", scenes=scenes, pictures={"figure": png}, **values)


def draw_energy(
    axes: Axes, fitted: pd.DataFrame, summary: Mapping[str, Any], colour: str, marker: str
) -> pd.DataFrame:
    """Draw the energy in its window with the fit, or all that is positive if there is no fit."""
    name, exponent = summary["name"], summary["exponent"]
    points = fitted if exponent is None else fitted.dropna(subset="fit")
    points = points[(points["tau"] > 0) & (points["energy"] > 0)]
    label = exponent_label(label_of(name), exponent)
    axes.plot(points["tau"], points["energy"], marker, color=colour, mew=0, ms=3, label=label)
    line = draw_fit(axes, "", name, fitted, colour)
    return joined([series("", name, points["tau"], points["energy"]), line])


def _draw_beside_references(
    fitted: pd.DataFrame, summary: Mapping[str, Any], axes: Axes
) -> pd.DataFrame:
    references, plotted = pd.read_csv(REFERENCE_CURVES).groupby("group", sort=False), []
    for (group, curve), colour, marker in zip(references, (GREY, ORANGE), "os", strict=True):
        label = f"{str(group).capitalize()} recordings"
        style: Any = {"color": colour, "alpha": 0.45, "mew": 0}
        axes.plot(curve["tau"], curve["energy"], marker, label=label, **style)
        plotted.append(series("", label, curve["tau"], curve["energy"]))
    plotted.append(draw_energy(axes, fitted, summary, BLUE, "D"))
    draw_inverse_square(axes, 0.2, 3.0)
    log_axes(axes, ylabel=ENERGY_LABEL if summary["exponent"] is None else SCALED_ENERGY_LABEL)
    return joined(plotted)


def _draw_g(curves: pd.DataFrame, summary: Mapping[str, Any], axes: Axes) -> pd.DataFrame:
    rows, label = curves[curves["curve"] == "tau"], "all, as fitted"
    axes.plot(rows["centre"], rows["g"], color="black", linewidth=1.3, zorder=3, label=label)
    plotted = [series("", label, rows["centre"], rows["g"])]
    if level := summary["level"]:
        ends = level_range(summary["window"][1], summary["method"]["bins"]["limit"])
        axes.plot(
            ends, [level] * 2, color=PURPLE, linewidth=2, zorder=4, label=f"level {level:.2f}"
        )
        plotted.append(series("", "level", ends, level))
    return joined([*plotted, draw_classes(axes, "", curves, "tau_by_v")])


def _draw_ratio(summary: Mapping[str, Any], axes: Axes) -> pd.DataFrame:
    ratio, interval = summary.get("anticipation"), summary.get("anticipation_ci")
    threshold = summary.get("verdict_rule", VerdictRule().model_dump())["threshold"]
    shifted, name, plotted = summary["anticipation_shifted"], summary["name"], []
    runs = [run["anticipation"] for run in summary["runs"] if run["anticipation"] is not None]
    axes.axvspan(0, threshold, color=BLUE, alpha=0.1, linewidth=0, label="anticipates")
    axes.axvline(1, color="black", linestyle="--", linewidth=0.8, label="no avoidance")
    if interval:
        axes.plot(interval, [0.6, 0.6], color=BLUE, linewidth=1.5)
    if ratio is not None:
        label = f"{label_of(name)}: {ratio:.2f}"
        axes.plot(ratio, 0.6, "D", color=BLUE, ms=4, clip_on=False, label=label)
        low, high = interval or (np.nan, np.nan)
        plotted.append(series("", name, [ratio], 0.6, low=low, high=high))
    if shifted is not None:
        axes.plot(shifted, 0.6, "o", color="black", mfc="none", ms=4, label="shifted in time")
        plotted.append(series("", "shifted in time", [shifted], 0.6))
    if runs[1:]:
        axes.plot(runs, [0.25] * len(runs), "|", color=BLUE, ms=5, label="single runs")
        plotted.append(series("", "single runs", runs, 0.25))
    right = 1.05 * max(1.4, ratio or 0, shifted or 0, *(interval or ()), *runs)
    axes.set(xlim=(0, right), ylim=(0, 1), yticks=[], xlabel=RATIO_LABEL)
    return joined(plotted)


def _draw_tracks(scenes: Sequence[Trajectories], axes: Axes) -> pd.DataFrame:
    plotted = []
    for number, (scene, colour) in enumerate(zip(scenes, cycle(COLOURS))):
        starts = np.flatnonzero(scene.track_starts())
        spans = np.column_stack([starts, np.append(starts, len(scene.data))[1:]])
        spans = spans[:: 1 + len(spans) * len(scenes) // TRACKS_DRAWN]
        step = 1 + np.diff(spans).sum() * len(scenes) // POINTS_DRAWN
        x, y = (
            np.concatenate([[], *(np.append(column[a:b:step], np.nan) for a, b in spans)])
            for column in (scene.data["x"].to_numpy(), scene.data["y"].to_numpy())
        )
        label = label_of(scene.name) if scenes[1:] and number < NAMES_SHOWN else None
        axes.plot(x, y, color=colour, linewidth=0.3, alpha=0.7, label=label)
        plotted.append(series("", scene.name, x, y))
    axes.set(xlabel="x (m)", ylabel="y (m)")
    axes.set_aspect("equal", adjustable="datalim")
    return joined(plotted)
