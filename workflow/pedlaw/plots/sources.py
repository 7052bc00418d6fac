"""The sources of the target `other_crowds`: their exponents, energies and circumstances."""

from collections.abc import Mapping
from itertools import cycle

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from pedlaw.measure.energy import energy_of
from pedlaw.plots.anticipation import DENSITY_LABEL
from pedlaw.plots.forest import EXPONENT, Numbers, looked_up, mark_two, name_rows, note_missing
from pedlaw.plots.parts import ENERGY_LABEL, Plot, draw_inverse_square, joined, log_axes, series
from pedlaw.plots.style import (
    BLUE,
    COLOURS,
    GREY,
    MARKERS,
    ORANGE,
    PAGE,
    VERMILION,
    literal,
    new_figure,
    styled,
    title,
)
from pedlaw.robustness.source_exponent import IN_BLOCKS, REPEATS, WHOLE
from pedlaw.robustness.universality import FLOWS_THAT_MEET

BASELINES = {
    REPEATS: ("mixed runs", "s"),
    IN_BLOCKS: ("scrambled within blocks of time", "o"),
    WHOLE: ("scrambled whole", "^"),
}
POOLS = {"pooled": "Pooled", "with_controls": "Pooled, with controls"}
CAUSES = {
    "lane_order": "lane order (1 in lanes)",
    "density": DENSITY_LABEL,
    "anticipation": "anticipation ratio",
}
SOURCE_NAMES = {
    "eth": "ETH streets",
    "ucy": "UCY streets",
    "lyon": "Lyon",
    "dalian": "Dalian",
    "circle": "Circle runs",
    "juelich_bottleneck": "Jülich, bottleneck",
    "juelich_corner": "Jülich, corner",
    "juelich_crossing": "Jülich, crossing",
    "juelich_one_way": "Jülich, one-way",
    "juelich_ring": "Jülich, ring",
    "juelich_two_way": "Jülich, two-way",
}
HOLLOW = "hollow: one-way"
DRAWN_SECONDS = 0.1  # the energy is drawn in bins this wide


@styled
def exponents_figure(table: pd.DataFrame, numbers: Numbers) -> Plot:
    """Return each source's interval over the range of its controls, and the pooled intervals."""
    pools = {key: name for key, name in POOLS.items() if f"other_crowds.{key}.mean" in numbers}
    table = table.sort_values("exponent", ignore_index=True)
    figure = new_figure(PAGE, 1.2 + 0.21 * (len(table) + len(pools)))
    axes, rows = figure.subplots(), np.arange(len(table))
    reached = table.filter(regex="^control_|^exponent$")
    least, most = reached.min(axis=1), reached.max(axis=1)
    axes.hlines(rows, least, most, ORANGE, alpha=0.45, linewidth=7, label="range of the controls")
    axes.hlines(rows, table["low"], table["high"], BLUE, linewidth=1, label="95% interval")
    for baseline, (label, marker) in BASELINES.items():
        own = table[table["baseline"] == baseline]
        axes.plot(own["exponent"], own.index, marker, color=BLUE, markersize=4, label=label)
    note_missing(axes, table["exponent"].to_numpy(dtype=float))
    ends = {"low": table["low"], "high": table["high"], "least": least, "most": most}
    plotted = [series("a", "sources", table["exponent"], rows, **ends, source=table["source"])]
    for row, (key, name) in enumerate(pools.items(), start=len(table)):
        names = ("mean", "mean_low", "mean_high", "new_low", "new_high")
        keys = [f"other_crowds.{key}.{one}" for one in names]
        mean, low, high, new_low, new_high = looked_up(numbers, keys)
        first = "_" * (row > len(table))  # a label that starts so stays out of the legend
        axes.hlines(
            row, new_low, new_high, VERMILION, linewidth=1, label=f"{first}95% of new sources"
        )
        corners = [low, mean, high, mean], row + np.array([0, 0.3, 0, -0.3])
        axes.fill(*corners, color=VERMILION, label=f"{first}95% interval of the mean")
        plotted.append(series("a", name, [mean], [row], low=[low], high=[high]))
    doubts = np.where(table["largest_shift"].isna(), " (a control is unknown)", "")
    doubts = np.where(table["counts"], doubts, " (does not count)")
    sources = table["source"].replace(SOURCE_NAMES)
    name_rows(axes, [*map("".join, zip(sources, doubts, strict=True)), *pools.values()])
    mark_two(axes)
    if not pools:
        axes.set_title("Some sources are left out, so there is no pooled answer")
    figure.legend(loc="outside lower center", ncols=4)
    return figure, joined(plotted)


@styled
def energies_figure(table: pd.DataFrame, energies: Mapping[str, pd.DataFrame]) -> Plot:
    """Return E(τ) in each source's window, on log-log and on semi-log axes."""
    figure, plotted = new_figure(PAGE, 3.3), []
    a, b = figure.subplots(1, 2, sharey=True)
    fitted = table[table["counts"]].itertuples()
    for source, colour, marker in zip(fitted, cycle(COLOURS), cycle(MARKERS[:-1])):
        bins = energies[source.source]
        bins = bins[bins["tau"].between(source.window_low, source.window_high, "left")]
        wide = bins.groupby((bins["tau"] / DRAWN_SECONDS + 1e-9) // 1).mean()
        energy = energy_of(wide["observed"].to_numpy(), wide["null"].to_numpy())
        energy[~(energy > 0)] = np.nan
        for axes in (a, b):
            look = {"color": colour, "marker": marker, "markersize": 2.5, "linewidth": 0.7}
            axes.plot(wide["tau"], energy, label=_label(source.source), **look)
        plotted.append(series("a", source.source, wide["tau"], energy))
    draw_inverse_square(a, 0.4, 3, level=1)
    log_axes(a, ylabel=ENERGY_LABEL)
    b.set_xlabel(a.get_xlabel())
    title(a, "a", "A power law is straight here")
    title(b, "b", "An exponential is straight here")
    figure.legend(handles=a.get_lines(), loc="outside right upper")
    return figure, joined(plotted)


@styled
def causes_figure(table: pd.DataFrame) -> Plot:
    """Return the exponent against lane order, density and the anticipation ratio."""
    figure, counted, plotted = new_figure(PAGE, 3.1), table[table["counts"]], []
    panels = figure.subplots(1, len(CAUSES), sharey=True)
    for axes, letter, (cause, label) in zip(panels, "abc", CAUSES.items(), strict=True):
        points = _draw_sources(axes, counted, cause)
        axes.set_xlabel(label)
        title(axes, letter)
        plotted.append(series(letter, cause, counted[cause], counted["exponent"]))
    predicted = panels[0].plot([0, 1], [2, 1], "--", color=GREY, label="predicted")
    panels[0].set_ylabel(EXPONENT)
    figure.legend(handles=[*points, *predicted], loc="outside right upper", title=HOLLOW)
    return figure, joined(plotted)


def _label(source: str) -> str:
    return literal(SOURCE_NAMES.get(source, source))


def _draw_sources(axes: Axes, sources: pd.DataFrame, cause: str) -> list[Line2D]:
    """Draw each source with its interval, hollow if no streams meet in it."""
    axes.vlines(sources[cause], sources["low"], sources["high"], GREY, linewidth=0.6)
    return [
        axes.plot(
            getattr(source, cause),
            source.exponent,
            marker,
            color=colour,
            markerfacecolor=colour if source.flow in FLOWS_THAT_MEET else "white",
            markersize=4.5,
            label=_label(source.source),
        )[0]
        for source, colour, marker in zip(sources.itertuples(), cycle(COLOURS), cycle(MARKERS[:-1]))
    ]
