"""The figures of a simulation's page: tracks, density, and people remaining."""

import math
from collections.abc import Collection

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from pedlaw.crowd.observables.snapshots import end_time
from pedlaw.crowd.result import Simulation
from pedlaw.plots.stills import draw_floor, figure_of_run
from pedlaw.plots.style import BLUE, PAGE, VERMILION, new_figure, styled

TALLEST = 4.5  # inches
MOST_LABELS = 30


@styled
def tracks_figure(run: Simulation) -> Figure:
    """Return the floor with its tracks and numbered exits, half-way or else in its last jam."""
    end = min(end_time(run), run.evacuation_time or math.inf)
    figure = figure_of_run(run, end if run.remaining else round(end / 2))
    figure.set_figheight(min(figure.get_figheight(), TALLEST))
    _number_exits(figure.axes[0], run)
    return figure


@styled
def density_figure(run: Simulation, density: np.ndarray, x: np.ndarray, y: np.ndarray) -> Figure:
    """Return a map of the `density` in the cells with edges `x` and `y`."""
    figure = new_figure(PAGE, TALLEST)
    figure.set_layout_engine("compressed")
    axes = figure.subplots()
    cells = axes.pcolormesh(x, y, np.ma.masked_equal(density.T, 0), cmap="YlOrBr", vmin=0)
    draw_floor(axes, run)
    figure.set_figheight(min(1.0 + (PAGE - 1.5) * axes.get_data_ratio(), TALLEST))
    figure.colorbar(cells, label="mean density (1/m²)")
    _number_exits(axes, run)
    return figure


@styled
def remaining_figure(curves: pd.DataFrame, jammed: Collection[int]) -> Figure:
    """Return the `people` who remain against `time`, with a line for each `seed`."""
    figure = new_figure(PAGE, 2.8)
    axes, legend = figure.subplots(), {}
    for seed, curve in curves.groupby("seed"):
        label, colour, dashes = (
            ("jammed, or out of time", VERMILION, "--")
            if seed in jammed
            else ("emptied", BLUE, "-")
        )
        (legend[label],) = axes.step(
            curve["time"], curve["people"], where="post", color=colour, ls=dashes, alpha=0.7
        )
    axes.legend(legend.values(), legend.keys(), loc="lower right", bbox_to_anchor=(1, 1), ncols=2)
    axes.set(xlabel="time (s)", ylabel="people remaining", xlim=(0, None), ylim=(0, None))
    axes.yaxis.set_major_locator(MaxNLocator(integer=True))
    return figure


def _number_exits(axes: Axes, run: Simulation) -> None:
    box = {"boxstyle": "round", "facecolor": "white", "edgecolor": "black", "linewidth": 0.5}
    for number, way_out in enumerate(run.scenario.exits()[:MOST_LABELS], start=1):
        x, y = np.unique(way_out, axis=0).mean(axis=0)
        axes.annotate(str(number), (x, y), ha="center", va="center", bbox=box, fontsize=7, zorder=5)
