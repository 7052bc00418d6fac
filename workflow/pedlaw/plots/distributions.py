"""Figures 1, S2 and S3: pair distributions of the recorded crowds."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from pedlaw.plots.panels import legends_below
from pedlaw.plots.parts import LINE_STYLES, Plot, draw_counted_classes, joined, label_g_axes, series
from pedlaw.plots.style import COLOURS, COLUMN, PAGE, new_figure, styled, title

ARROWS_PER_PATH = 12
ARROW_METRES = 1.2  # the length drawn for 1 m/s²
MARGINS = np.array([1.2, 3.4])  # m in x and y, for the arrows and the legend


@styled
def figure1(examples: pd.DataFrame, curves: pd.DataFrame) -> Plot:
    figure = new_figure(PAGE, 4.6)
    (a, b), (c, d) = figure.subplots(2, 2, height_ratios=[1, 1.35])
    # One field of view for both pairs, so that equal arrows mean equal accelerations.
    places = examples.groupby("example")[["x", "y"]]
    view = (places.max() - places.min()).max().to_numpy(dtype=float) + MARGINS
    plotted = [
        _draw_example(a, "a", examples[examples["example"] == "head_on"], view),
        _draw_example(b, "b", examples[examples["example"] == "side_by_side"], view),
        draw_counted_classes(c, "c", curves, "r_by_v"),
        draw_counted_classes(d, "d", curves, "tau_by_v"),
    ]
    legends_below(figure, c, d)
    title(a, "a", "Far apart, on a collision course")
    title(b, "b", "Close together, side by side")
    title(c, "c", "Outdoor, by distance")
    title(d, "d", "Outdoor, by time to collision")
    return figure, joined(plotted)


@styled
def figure_s2(curves: pd.DataFrame) -> Plot:
    figure = new_figure(COLUMN, 2.7)
    axes = figure.subplots()
    plotted = draw_counted_classes(axes, "A", curves, "r_ahead_by_v")
    axes.set(ylabel="g(r, θ = 0)", title="Outdoor, the other person straight ahead")
    legends_below(figure, axes)
    return figure, plotted


@styled
def figure_s3(curves: Mapping[str, pd.DataFrame]) -> Plot:
    figure = new_figure(PAGE, 2.7)
    a, b = figure.subplots(1, 2)
    plotted = [draw_counted_classes(a, "A", curves["outdoor"], "tau_by_theta")]
    for (group, table), colour, line in zip(curves.items(), COLOURS, LINE_STYLES, strict=False):
        rows = table[(table["curve"] == "r_no_tau") & (table["centre"] < 4)]
        b.plot(rows["centre"], rows["g"], line, color=colour, label=group.capitalize())
        plotted.append(series("B", group, rows["centre"], rows["g"]))
    label_g_axes(b, of_tau=False)
    legends_below(figure, a, b)
    title(a, "A", "Outdoor, by bearing")
    title(b, "B", "Pairs not on a collision course")
    return figure, joined(plotted)


def _draw_example(axes: Axes, panel: str, paths: pd.DataFrame, view: np.ndarray) -> pd.DataFrame:
    axes.set(xlabel="x (m)", ylabel="y (m)")
    if paths.empty:
        axes.text(0.5, 0.5, "no pair meets the rule", ha="center", transform=axes.transAxes)
        return joined([])
    plotted = []
    for (person, path), colour in zip(paths.groupby("id"), COLOURS, strict=False):
        axes.plot(path["x"], path["y"], color=colour, linewidth=1.6, label=f"person {person}")
        axes.plot(*path[["x", "y"]].iloc[0], "o", color=colour, ms=5)
        some = path.iloc[np.linspace(0, len(path) - 1, ARROWS_PER_PATH).round().astype(int)]
        arrows = axes.quiver(
            *(some[name] for name in ("x", "y", "ax", "ay")),
            angles="xy",
            scale_units="xy",
            scale=1 / ARROW_METRES,
            width=0.004,
            zorder=3,
        )
        columns = {name: path[name] for name in ("time", "ax", "ay")}
        plotted.append(series(panel, f"person {person}", path["x"], path["y"], **columns))
    axes.quiverkey(arrows, 0.12, 0.07, 0.5, "0.5 m/s²", labelpos="E", fontproperties={"size": 7})
    middle = (paths[["x", "y"]].min() + paths[["x", "y"]].max()).to_numpy() / 2
    x_limits, y_limits = np.column_stack([middle - view / 2, middle + view / 2])
    axes.set(xlim=x_limits, ylim=y_limits, aspect="equal")
    axes.legend(loc="upper center", ncols=2, title="4 s from the dot", borderaxespad=0)
    return joined(plotted)
