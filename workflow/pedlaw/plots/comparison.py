"""The figure of `pedlaw compare`."""

from collections.abc import Mapping, Sequence
from itertools import cycle
from string import ascii_lowercase
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from pedlaw.comparison.measures import MEASURES
from pedlaw.plots.parts import LINE_STYLES, TAU_LABEL
from pedlaw.plots.style import COLOURS, GREY, PAGE, literal, new_figure, styled, title

DISTANCE_LABEL = "distance (units of sampling noise)"
LONGEST_LABEL = 26
BINS_JOINED = 4  # a distribution is drawn coarser than it is compared
DRAWN_SHARE = 0.995  # of each distribution; the rest is a long thin tail
AXIS_LABELS = {
    "speed": ("speed (m/s)", "probability density (s/m)"),
    "acceleration": ("change of velocity (m/s²)", "probability density (s²/m)"),
    "nearest_neighbour": ("distance (m)", "probability density (1/m)"),
    "contact": ("share of samples with a neighbour within 0.2 m", ""),
    "swerve": ("time to the closest approach (s)", "swerve (m/s²)"),
    "g_tau": (TAU_LABEL, "g(τ)"),
    "anticipation": ("observed / expected collision courses", ""),
    "speed_density": ("local density (1/m²)", "mean speed (m/s)"),
    "flow": ("flow (people/s)", ""),
}


def label_of(name: str) -> str:
    return literal(name if len(name) <= LONGEST_LABEL else "…" + name[1 - LONGEST_LABEL :])


def draw_distances(
    axes: Axes,
    labels: Sequence[str],
    distances: Sequence[float],
    intervals: Sequence[Sequence[float]],
    colours: Sequence[Any],
) -> None:
    """Draw each crowd's distance and interval, and a line at 1, the level of sampling noise."""
    for row, (distance, ends, colour) in enumerate(
        zip(distances, intervals, colours, strict=False)
    ):
        axes.plot(ends, [row, row], color=colour, linewidth=1.6)
        axes.plot(distance, row, "o", color=colour, markersize=4.5, clip_on=False)
    axes.axvline(1, color=GREY, linestyle=":", linewidth=0.8)
    axes.set_yticks(range(len(labels)), labels)
    axes.set(xlabel=DISTANCE_LABEL, xlim=(0, None), ylim=(max(len(labels), 1) - 0.5, -0.5))


@styled
def comparison_figure(summary: Mapping[str, Any], curves: pd.DataFrame) -> Figure:
    entries, names = summary["ranking"], list(summary["values"])
    # More colours than line styles, and no common divisor but 2: twelve crowds all look different.
    looks = zip(cycle(COLOURS[:6]), cycle(LINE_STYLES))
    styles = {
        entry["name"]: {"color": colour, "linestyle": dashes}
        for entry, (colour, dashes) in zip(entries, looks, strict=False)
    }
    rows, top = (len(names) + 1) // 2, 0.7 + 0.18 * len(entries)
    figure = new_figure(PAGE, top + 1.9 * rows + 0.5)
    parts = figure.add_gridspec(2, 1, height_ratios=[top, 1.9 * rows + 0.5])
    above, below = figure.add_subfigure(parts[0]), figure.add_subfigure(parts[1])
    ranks = above.subplots()
    draw_distances(
        ranks,
        [label_of(name) for name in styles],
        [entry["distance"] for entry in entries],
        [entry["distance_ci"] for entry in entries],
        [style["color"] for style in styles.values()],
    )
    title(ranks, "a", "All measures together")
    for place, name in enumerate(names, start=1):
        axes = below.add_subplot(rows, 2, place)
        _draw_measure(axes, name, curves[curves["measure"] == name], styles)
        counts = summary.get("score_version", 1) in MEASURES[name].versions
        words = MEASURES[name].title + ("" if counts else " (does not count)")
        title(axes, ascii_lowercase[place], words if words[1] == "(" else words.capitalize())
    first = below.axes[0]
    labels = [label_of(name) for name in (summary["reference"], *styles)]
    below.legend(
        first.get_lines(),
        [f" {label}" for label in labels],
        loc="outside upper center",
        ncols=3 if max(map(len, labels)) > 18 else 4,
    )
    return figure


def _draw_measure(
    axes: Axes, name: str, curves: pd.DataFrame, styles: Mapping[str, Mapping[str, Any]]
) -> None:
    reference: dict[str, Any] = {"color": "black", "linewidth": 2.6, "alpha": 0.45}
    others = curves[~curves["is_reference"]]
    drawn = [(curves[curves["is_reference"]], reference)]
    drawn += [(others[others["crowd"] == crowd], dict(style)) for crowd, style in styles.items()]
    measure, right = MEASURES[name], 0.0
    for row, (curve, style) in enumerate(drawn):
        x, y = curve["x"].to_numpy(), curve["y"].to_numpy()
        if len(measure.centres) == 1:
            if row == 0:
                axes.axvline(y[0], **style)
            elif len(y):  # a crowd that never meets has no value
                axes.plot(y, row, "o", color=style["color"], markersize=4.5, clip_on=False)
            continue
        if measure.is_distribution:
            reached = np.searchsorted(y.cumsum(), DRAWN_SHARE * y.sum())
            right = max(right, x[reached] + x[BINS_JOINED])
            whole = (len(x) - 1) // BINS_JOINED * BINS_JOINED  # without the open last bin
            x, y = (values[:whole].reshape(-1, BINS_JOINED).mean(axis=1) for values in (x, y))
        axes.plot(x, y, marker="" if measure.is_distribution else "o", **style)
    if len(measure.centres) == 1:
        axes.set_yticks(range(1, len(drawn)), [label_of(crowd) for crowd in styles])
        axes.set_ylim(len(drawn) - 0.4, 0.4)
    else:
        axes.set_ylim(min(0, 1.1 * curves["y"].min()), 1.04 * axes.get_ylim()[1])
    across, up = AXIS_LABELS[name]
    axes.set(xlabel=across, ylabel=up, xlim=(0, min(right, measure.edges[-1]) or None))
