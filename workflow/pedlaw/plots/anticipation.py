"""The anticipation ratio against density, and against its horizon and span."""

from collections.abc import Mapping, Sequence
from itertools import cycle
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from pedlaw.plots.forest import Numbers, looked_up
from pedlaw.plots.model_labels import model_colours, model_label
from pedlaw.plots.panels import legends_below
from pedlaw.plots.parts import LINE_STYLES, Plot, joined, series
from pedlaw.plots.style import COLOURS, GREY, MARKERS, PAGE, literal, new_figure, styled, title

RATIO_LABEL = "anticipation ratio (observed / expected)"
DENSITY_LABEL = "density (people / m²)"
SHIFTED_LABEL = "ratio with tracks shifted in time"
FLOWS = {
    "street": "street",
    "two_way": "two-way corridor",
    "one_way": "one-way corridor",
    "bottleneck": "bottleneck",
    "crossing": "crossing streams",
    None: "flow not stated",
}
LABEL_GAP = 0.04  # between the names of the recordings, as a share of the panel's height


@styled
def density_figure(
    numbers: Numbers,
    flows: Mapping[str, str | None],
    cases: Sequence[Sequence[str]],
    *,
    threshold: float,
) -> Plot:
    """Return the figure of the anticipation ratio against density, and its numbers.

    `flows` has each recording's kind of flow, and `cases` the model and scenario of each run.
    """
    figure = new_figure(PAGE, 4.0)
    a, b = figure.subplots(1, 2, sharex=True, sharey=True, width_ratios=[1.15, 1])
    plotted = _draw_flows(a, "a", numbers, flows)
    recorded = joined(plotted)

    models, scenarios = (list(dict.fromkeys(column)) for column in zip(*cases, strict=True))
    colours = model_colours(models)
    markers = dict(zip(scenarios, cycle(MARKERS)))
    b.plot(recorded["x"], recorded["y"], ".", color="#BBBBBB", ms=5, zorder=0)
    for model, scenario in cases:
        style = {"color": colours[model], "marker": markers[scenario]}
        points = _draw_points(b, numbers, [f"sim.{model}.{scenario}"], **style)
        plotted.append(series("b", model, **points, crowd=[scenario]))
    key: Any = {"linestyle": "", "ms": 4}
    handles = [
        *(Line2D([], [], color=c, lw=3, label=model_label(m)) for m, c in colours.items()),
        *(Line2D([], [], color="black", marker=m, label=s, **key) for s, m in markers.items()),
    ]

    for axes in (a, b):
        _mark_levels(axes, threshold)
        axes.set(xlabel=DENSITY_LABEL, xlim=(0, None))
    a.set(ylabel=RATIO_LABEL, ylim=(0, None))
    _name_points(a, recorded.dropna(subset=["x", "y"]))
    below: Any = {"loc": "upper center", "bbox_to_anchor": (0.5, -0.13), "columnspacing": 1}
    a.legend(ncols=2, **below)
    b.legend(handles=handles, ncols=2, **below)
    title(a, "a", "Recordings")
    title(b, "b", "Models, with the recordings in grey")
    return figure, joined(plotted)


@styled
def flows_figure(numbers: Numbers, flows: Mapping[str, str | None], *, threshold: float) -> Plot:
    """Return the figure of the ratio against density and against its shifted copy's."""
    figure = new_figure(PAGE, 3.6)
    a, b = figure.subplots(1, 2, sharey=True, width_ratios=[1.3, 1])
    plotted = _draw_flows(a, "a", numbers, flows)
    plotted += _draw_flows(b, "b", numbers, flows, against="anticipation_shifted")
    for axes in (a, b):
        _mark_levels(axes, threshold)
    lanes = b.axline((0, 0), slope=1, color=GREY, linestyle=":", zorder=0, label="lanes alone")
    b.legend(handles=[lanes], loc="upper left")
    a.set(xlabel=DENSITY_LABEL, ylabel=RATIO_LABEL, xlim=(0, None), ylim=(0, None))
    b.set(xlabel=SHIFTED_LABEL, xlim=(0, None))
    figure.legend(*a.get_legend_handles_labels(), loc="outside lower center", ncols=len(FLOWS))
    title(a, "a", f"{len(flows)} recordings, by kind of flow")
    title(b, "b", "Against what lanes give")
    return figure, joined(plotted)


def _mark_levels(axes: Axes, threshold: float) -> None:
    axes.axhline(1, color=GREY, linewidth=0.5, zorder=0)
    axes.axhline(threshold, color="black", linestyle="--", linewidth=0.7, zorder=0)


def _draw_flows(
    axes: Axes, panel: str, numbers: Numbers, flows: Mapping[str, str | None], **options: str
) -> list[pd.DataFrame]:
    plotted = []
    for (flow, label), colour, marker in zip(FLOWS.items(), cycle(COLOURS), cycle(MARKERS)):
        if scenes := [scene for scene in flows if flows[scene] == flow]:
            style = {"color": colour if flow else GREY, "marker": marker, "label": label}
            keys = [f"scene.{scene}" for scene in scenes]
            points = _draw_points(axes, numbers, keys, **options, **style)
            plotted.append(series(panel, label, **points, crowd=scenes))
    return plotted


def _draw_points(
    axes: Axes, numbers: Numbers, crowds: list[str], against: str = "edie_density", **style: Any
) -> dict[str, Any]:
    x, ratio, low, high = (
        looked_up(numbers, [f"{crowd}.{name}" for crowd in crowds])
        for name in (against, "anticipation", "anticipation_low", "anticipation_high")
    )
    axes.vlines(x, low, high, color=style["color"], linewidth=0.7)
    axes.plot(x, ratio, linestyle="", ms=4, **style)
    return {"x": x, "y": ratio, "low": low, "high": high}


def _name_points(axes: Axes, points: pd.DataFrame) -> None:
    """Write the points' names in a column beside the panel, each with a line to its point."""
    points = points.sort_values("y")
    gaps = min(LABEL_GAP, 1 / max(len(points), 1)) * np.arange(len(points))
    heights = np.maximum.accumulate(points["y"].to_numpy() / axes.get_ylim()[1] - gaps)
    heights = np.minimum(heights, 1 - gaps.max(initial=0)) + gaps
    tie = {"arrowstyle": "-", "color": "#CCCCCC", "linewidth": 0.4, "relpos": (0, 0.5)}
    for point, height in zip(points.itertuples(), heights, strict=True):
        place: Any = {"xy": (point.x, point.y), "xytext": (1.02, height), "va": "center"}
        axes.annotate(
            str(point.crowd), textcoords="axes fraction", size=6, arrowprops=tie, zorder=0, **place
        )


@styled
def horizon_figure(table: pd.DataFrame, *, horizon: float, span: float) -> Plot:
    """Return the figure of the ratio against horizon and span, and its numbers.

    `table` is what `ratio_table` gives. Dotted lines mark the `horizon` and `span` in use.
    """
    figure = new_figure(PAGE, 2.6)
    a, b, c = figure.subplots(1, 3, sharey=True)
    kind = table["crowd"].str.split(".").str[0]
    by_horizon, is_group = table["varied"] == "horizon", ~kind.isin(["scene", "sim"])
    plotted = []
    for crowd, rows in table[kind == "scene"].groupby("crowd"):
        a.plot(rows["seconds"], rows["ratio"], color="#CCCCCC", linewidth=0.5, zorder=0)
        plotted.append(series("a", str(crowd), rows["seconds"], rows["ratio"]))
    plotted += _draw_curves(a, "a", table[is_group & by_horizon])
    plotted += _draw_curves(b, "b", table[kind == "sim"])
    plotted += _draw_curves(c, "c", table[is_group & ~by_horizon])
    for axes, usual, label in ((a, horizon, "horizon"), (b, horizon, "horizon"), (c, span, "span")):
        axes.axhline(1, color=GREY, linewidth=0.5, zorder=0)
        axes.axvline(usual, color=GREY, linestyle=":", linewidth=0.7, zorder=0)
        axes.set(xlabel=f"{label} (s)", xlim=(0, None))
    a.set(ylabel=RATIO_LABEL, ylim=(0, None))
    legends_below(figure, a, b, c)
    title(a, "a", "Recordings")
    title(b, "b", "Models in the hallway")
    title(c, "c", "Groups, by span of the velocity")
    return figure, joined(plotted)


def _draw_curves(axes: Axes, panel: str, table: pd.DataFrame) -> list[pd.DataFrame]:
    plotted = []
    names = table["crowd"].str.removeprefix("sim.").str.split(".").str[0]
    colours = model_colours(list(names.unique())).values() if panel == "b" else COLOURS
    crowds = table.groupby(names, sort=False)
    for (name, rows), colour, line in zip(crowds, cycle(colours), cycle(LINE_STYLES)):
        label = literal(model_label(name) if panel == "b" else name)
        x, band = rows["seconds"], {"low": rows["low"], "high": rows["high"]}
        axes.plot(x, rows["ratio"], line, marker="o", color=colour, label=label)
        axes.fill_between(x, band["low"], band["high"], color=colour, alpha=0.22, linewidth=0)
        plotted.append(series(panel, name, x, rows["ratio"], **band))
    return plotted
