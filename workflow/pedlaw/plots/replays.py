"""Replays in pictures: tracks side by side, and the study's ranking of the models."""

from collections.abc import Mapping, Sequence
from string import ascii_lowercase
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure

from pedlaw.comparison.measures import JOURNEY_MEASURES, MEASURES
from pedlaw.plots.comparison import draw_distances
from pedlaw.plots.model_labels import model_label
from pedlaw.plots.style import BLUE, GREY, PAGE, new_figure, styled, title
from pedlaw.trajectories.table import Trajectories

DARKEST = 20  # the distance by one measure at which a cell's shade stops deepening
SHOWN = [name for name in MEASURES if name not in JOURNEY_MEASURES]
HEADINGS = {
    "acceleration": "(acceleration)",
    "nearest_neighbour": "neighbour",
    "g_tau": "g(τ)",
    "speed_density": "speed,\ndensity",
}


@styled
def tracks_figure(crowds: Mapping[str, Trajectories], walls: Sequence[Any]) -> Figure:
    figure = new_figure(PAGE, 3.4)
    panels = figure.subplots(1, len(crowds), sharex=True, sharey=True)
    for axes, letter, (name, crowd) in zip(panels, ascii_lowercase, crowds.items(), strict=False):
        tracks = np.split(crowd.data[["x", "y"]].to_numpy(), np.flatnonzero(crowd.track_starts()))
        axes.add_collection(LineCollection(tracks[1:], colors=BLUE, linewidths=0.4, alpha=0.6))
        axes.add_collection(LineCollection(walls, colors="black"), autolim=False)
        axes.autoscale_view()
        axes.set(xlabel="x (m)", ylabel="y (m)", aspect="equal")
        title(axes, letter, name)
    return figure


@styled
def replays_figure(table: pd.DataFrame, shown: Sequence[str]) -> tuple[Figure, pd.DataFrame]:
    """Draw each scene's distances, overall and by measure. Return the figure and its data."""
    columns = ["distance", "distance_low", "distance_high", *(f"{m}_distance" for m in SHOWN)]
    plotted = table.reindex(columns=["scene", "model", *columns]).dropna(subset="distance")
    plotted = plotted[plotted["scene"].isin(shown)]
    scenes = [scene for scene in shown if scene in set(plotted["scene"])]
    figure = new_figure(PAGE, 0.3 + 0.75 * len(scenes) + 0.19 * len(plotted))
    if not scenes:
        figure.suptitle("No scene could be replayed and scored")
    for row, scene in enumerate(scenes):
        models = plotted[plotted["scene"] == scene]
        left, right = (figure.add_subplot(len(scenes), 2, 2 * row + side) for side in (1, 2))
        draw_distances(
            left,
            [model_label(model) for model in models["model"]],
            list(models["distance"]),
            models[["distance_low", "distance_high"]].to_numpy().tolist(),
            [GREY if model == "none" else BLUE for model in models["model"]],
        )
        _draw_parts(right, models)
        title(left, ascii_lowercase[2 * row % 26], scene)
        title(right, ascii_lowercase[(2 * row + 1) % 26], "the distance by each measure")
    return figure, plotted


def _draw_parts(axes: Axes, models: pd.DataFrame) -> None:
    parts = models[[f"{name}_distance" for name in SHOWN]].to_numpy(float)
    draw_cells(axes, parts, [HEADINGS.get(name, name) for name in SHOWN])
    axes.tick_params(axis="x", labelrotation=90)


def draw_cells(axes: Axes, parts: np.ndarray, headings: Sequence[str]) -> None:
    """Draw a table of distances, each on a shade that deepens with it."""
    axes.imshow(parts, cmap="Oranges", vmin=0, vmax=DARKEST, aspect="auto")
    for (row, column), value in np.ndenumerate(parts):
        colour = "white" if value > 0.6 * DARKEST else "black"
        text = "–" if np.isnan(value) else f"{value:.{int(value < 100)}f}"
        axes.text(column, row, text, ha="center", va="center", color=colour, fontsize=7)
    axes.set_xticks(range(len(headings)), headings, size=6)
    axes.set_yticks([])
    axes.tick_params(length=0)
    axes.spines[:].set_visible(False)
