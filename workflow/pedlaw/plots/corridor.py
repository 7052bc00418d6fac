"""Two limits of the simulated crowds: the time step, and speed against density."""

from itertools import cycle
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from pedlaw.measure.density import weidmann_speed
from pedlaw.plots.model_labels import model_colours, model_label
from pedlaw.plots.panels import legends_below
from pedlaw.plots.parts import Plot
from pedlaw.plots.style import BLUE, GREY, MARKERS, PAGE, literal, new_figure, styled, title


@styled
def time_steps_figure(runs: pd.DataFrame) -> Plot:
    """Return the figure of flow and capped accelerations against time step, and its numbers."""
    figure = new_figure(PAGE, 2.4)
    milliseconds = 1000 * runs["time_step"]
    panels = (
        ("a", "Flow through the bottleneck", "flow (people/s)", runs["flow"]),
        ("b", "Steps at the cap on acceleration", "share of steps (%)", 100 * runs["capped_share"]),
    )
    for axes, (letter, text, label, values) in zip(figure.subplots(1, 2), panels, strict=True):
        axes.plot(milliseconds, values, "o", color=GREY, alpha=0.5, label="single seeds")
        means = values.groupby(milliseconds).mean()
        axes.plot(means, "o-", color=BLUE, markersize=4, label="mean")
        axes.set(xscale="log", xlabel="time step (ms)", ylabel=label)
        axes.set_xticks(means.index, [f"{step:.3g}" for step in means.index])
        axes.minorticks_off()
        title(axes, letter, text)
    legends_below(figure, figure.axes[0])
    figure.axes[1].set_ylim(bottom=0)
    return figure, runs


@styled
def corridor_figure(models: pd.DataFrame, people: pd.DataFrame | None = None) -> Plot:
    """Return the figure of speed against density, with Weidmann's curve, and its numbers."""
    figure = new_figure(PAGE, 3.0)
    axes = figure.subplots()
    density = np.linspace(0.1, 3.6, 100)
    axes.plot(density, weidmann_speed(density), "--", color="black", label="Weidmann's curve")
    recorded = () if people is None else people.groupby("crowd")
    for (name, points), marker in zip(recorded, "+x1234" * len(recorded), strict=False):
        label = f"People, {literal(Path(str(name)).stem)}"
        axes.plot(points["density"], points["speed"], marker, color=GREY, ms=4, label=label)
    colours = model_colours(list(models["crowd"].unique()))
    for (model, runs), marker in zip(models.groupby("crowd", sort=False), cycle(MARKERS)):
        style: dict[str, Any] = {"color": colours[model], "marker": marker}
        axes.plot("density", "speed", data=runs, linestyle="", alpha=0.35, label="_", **style)
        means = runs.groupby("start")[["density", "speed"]].mean()
        label = model_label(str(model))
        axes.plot("density", "speed", data=means, markersize=4, label=label, **style)
    axes.set(xlabel="density (1/m²)", ylabel="speed along the corridor (m/s)")
    axes.set(xlim=(0, None), ylim=(0, None))
    figure.legend(loc="outside right center")
    return figure, pd.concat([models, people], ignore_index=True)
