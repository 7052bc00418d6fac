"""The figure of `pedlaw calibrate`."""

from collections.abc import Mapping
from string import ascii_lowercase
from typing import Any

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, NullFormatter, StrMethodFormatter

from pedlaw.comparison.ranges import CONSTRAINT_WORDS
from pedlaw.plots.comparison import draw_distances
from pedlaw.plots.style import BLUE, GREY, PAGE, VERMILION, new_figure, styled, title


@styled
def calibration_figure(summary: Mapping[str, Any], tried: pd.DataFrame) -> Figure:
    names = list(summary["parameters"])
    rows = len(names) // 2 + 1
    figure = new_figure(PAGE, 2.4 * rows)
    scored = {name: value for name, value in summary["held_out"].items() if value is not None}
    held_out = figure.add_subplot(rows, 2, 1)
    intervals = [summary["held_out_ci"][name] for name in scored]
    colours = [BLUE if name == "fitted" else GREY for name in scored]
    draw_distances(held_out, list(scored), list(scored.values()), intervals, colours)
    title(held_out, "a", "On the held-out data")
    for place, name in enumerate(names, start=1):
        axes = figure.add_subplot(rows, 2, place + 1)
        _draw_tried(axes, name, summary, tried)
        title(axes, ascii_lowercase[place], f"{name}: {CONSTRAINT_WORDS[summary['pinned'][name]]}")
    figure.legend(*axes.get_legend_handles_labels(), loc="outside lower center", ncols=5)
    return figure


def _draw_tried(axes: Axes, name: str, summary: Mapping[str, Any], tried: pd.DataFrame) -> None:
    good, worse = tried[tried["as_good"]], tried[~tried["as_good"]]
    axes.axvspan(*summary["intervals"][name], color=BLUE, alpha=0.12, lw=0, label="interval")
    axes.axvline(summary["start"][name], color=GREY, linestyle="--", label="default")
    axes.plot(
        worse[name], worse["distance"], "x", color=GREY, ms=3, mew=0.7, label="significantly worse"
    )
    axes.plot(good[name], good["distance"], "o", color=BLUE, mew=0, ms=3, label="as good")
    best = summary["parameters"][name], summary["training"]["fitted"]
    axes.plot(*best, "*", color=VERMILION, ms=9, mew=0, label="best")
    axes.set(xscale="log", xlabel=f"{name} (SI units)", ylabel="distance on the fitted scenes")
    axes.set_ylim(0, 1.05 * axes.get_ylim()[1])
    axes.xaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))
    axes.xaxis.set_major_formatter(StrMethodFormatter("{x:g}"))
    axes.xaxis.set_minor_formatter(NullFormatter())
