"""Figures on the method: scrambling within blocks, the estimators and the sensitivity."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from pedlaw.plots.forest import (
    EXPONENT,
    Numbers,
    draw_rows,
    looked_up,
    mark_two,
    name_rows,
    note_missing,
    with_spread,
)
from pedlaw.plots.model_labels import model_label
from pedlaw.plots.panels import legends_below
from pedlaw.plots.parts import Plot, joined, series
from pedlaw.plots.style import (
    BLUE,
    COLOURS,
    GREY,
    MARKERS,
    PAGE,
    VERMILION,
    new_figure,
    styled,
    title,
)

GROUPS = {"outdoor": BLUE, "bottleneck": VERMILION}
# The fits of panel b: each one's `variant` in the figure's CSV, and its key in numbers.json.
FITS = {
    "authors' samples, paper's window": "published.{}",
    "our null, paper's window": "{}.paper_window",
    "our null, own window": "{}",
    "matched null, paper's window": "matched.{}",
    "matched null, own window": "matched.{}.own_window",
}
VARIANT_LABELS = {
    "baseline": "default settings",
    "null": "scrambling",
    "our null": "scrambled over the scene",
    "matched null": "scrambled within blocks",
}


@styled
def matched_figure(numbers: Numbers, lengths: Sequence[float]) -> Plot:
    figure = new_figure(PAGE, 2.6)
    a, b = figure.subplots(1, 2)
    plotted = []
    for (group, colour), marker, shift in zip(GROUPS.items(), MARKERS, (-0.12, 0.12), strict=False):
        key, name = f"matched.{group}", group.capitalize()
        if f"{key}.ks_null" not in numbers:
            continue
        distance = looked_up(numbers, [f"{key}.ks_by_block.{length:g}" for length in lengths])
        a.plot(lengths, distance, marker=marker, markersize=3.5, color=colour, label=name)
        (whole,) = looked_up(numbers, [f"{key}.ks_by_block.whole"])
        a.axhline(whole, color=colour, linestyle=":", label=f"{name}, whole scene")
        # The whole scene has no length, so its circle sits on its line, at the right end.
        nearest = numbers[f"{key}.block_seconds"] or max(lengths, default=0)
        a.plot(nearest, numbers[f"{key}.ks_null"], "o", ms=9, mfc="none", color=colour)
        fits = [fit.format(group) for fit in FITS.values()]
        exponents = looked_up(numbers, [f"{fit}.exponent" for fit in fits])
        lows = looked_up(numbers, [f"{fit}.bootstrap.low" for fit in fits])
        draw_rows(b, exponents, exponents - lows, colour, fmt=marker, shift=shift, label=name)
        plotted += [
            series("a", group, lengths, distance),
            series("b", group, range(len(fits)), exponents, variant=list(FITS)),
        ]
    a.set(
        xlabel="length of the blocks scrambled (s)",
        ylabel="Kolmogorov–Smirnov distance",
        ylim=(0, None),
    )
    name_rows(b, [_in_plain_words(name).replace(", ", ",\n") for name in FITS])
    mark_two(b)
    legends_below(figure, a, b)
    title(a, "a", "Distance to the authors' scrambled τ")
    title(b, "b", "Exponent (block length is inferred)")
    return figure, joined(plotted)


@styled
def estimators_figure(numbers: Numbers, truths: Sequence[float], crowds: Sequence[str]) -> Plot:
    figure = new_figure(PAGE, 2.7)
    a, b = figure.subplots(1, 2)
    plotted = []
    shifts = iter(np.linspace(-0.15, 0.15, 4))
    for group, colour in GROUPS.items():
        for estimator, marker, face in (("bisquare", "o", colour), ("likelihood", "s", "white")):
            keys = [f"{group}.synthetic.{truth:g}.{estimator}" for truth in truths]
            bias, spread = (
                looked_up(numbers, [f"{key}_{what}" for key in keys]) for what in ("bias", "spread")
            )
            name = f"{group.capitalize()}, {estimator}"
            look: Any = {"fmt": marker, "ms": 4, "mfc": face, "color": colour, "elinewidth": 0.8}
            a.errorbar(np.add(truths, next(shifts)), bias, spread, label=name, **look)
            plotted.append(series("a", name, truths, bias, sd=spread))
    a.axhline(0, color=GREY, linewidth=0.5, zorder=0)
    a.set(xlabel="true exponent", ylabel="estimate − truth (mean ± sd)", xticks=truths)

    keys = [f"robust.calibration.{crowd.replace('/', '.')}" for crowd in crowds]
    b.axvspan(1 / 1.5, 1.5, color="#E8E8E8", zorder=0)
    for number, name, marker, colour in (
        ("ratio", "bootstrap", "o", "black"),
        ("robust_ratio", "same, robust", "+", BLUE),
        ("regression_ratio", "fit's own", "x", GREY),
    ):
        ratios = looked_up(numbers, [f"{key}.{number}" for key in keys])
        draw_rows(b, ratios, None, colour, fmt=marker, label=name)
        plotted.append(series("b", name, range(len(keys)), ratios))
    name_rows(b, [_crowd_name(crowd, ", ") for crowd in crowds])
    b.set(xlabel="standard error / spread over seeds", xlim=(0, max(2, b.get_xlim()[1])))
    legends_below(figure, a, b)
    title(a, "a", "Synthetic samples of known exponent")
    title(b, "b", "Calibration of the error bars")
    return figure, joined(plotted)


@styled
def sensitivity_figure(
    variants: pd.DataFrame,
    numbers: Numbers,
    bodies: Mapping[str, Mapping[float, str]],
    swayed: Sequence[str] = (),
) -> Plot:
    """Return the figure of the exponent under other settings, and its numbers.

    `bodies` gives each scenario's case by body radius; `swayed` has `model/scenario`.
    """
    figure = new_figure(PAGE, 8.6)
    top, bottom = figure.subfigures(2, height_ratios=[3.1, 1], squeeze=False).ravel()
    columns = top.subplots(2, 2, sharex=True, height_ratios=[1, 11]).T
    measured = set(variants["group"])
    plotted = [
        _draw_variants(panels, letter, group, variants[variants["group"] == group], numbers)
        for panels, letter, group in zip(columns, "ab", GROUPS, strict=True)
        if group in measured
    ]
    for panels, group in zip(columns, GROUPS, strict=True):
        for axes in panels:
            axes.set_visible(group in measured)
    c, d, e = bottom.subplots(1, 3, sharey=True, width_ratios=[1, 1, 1.15])
    plotted += [
        _draw_bodies(c, "c", bodies, numbers, "exponent"),
        _draw_bodies(d, "d", bodies, numbers, "fixed_window.exponent"),
        _draw_sway(e, "e", swayed, numbers),
    ]
    for axes in (c, d, e):
        axes.axhline(2, color="black", linestyle="--", linewidth=0.7, zorder=0)
    c.set_ylabel(EXPONENT)
    # Under the panels, where no error bar can reach them.
    bottom.legend(*c.get_legend_handles_labels(), loc="outside lower left", ncols=3)
    if swayed:
        bottom.legend(*e.get_legend_handles_labels(), loc="outside lower right", ncols=2)
    title(c, "c", "Power law, own window")
    title(d, "d", "Power law, fixed window")
    title(e, "e", "Simulated head sway")
    return figure, joined(plotted)


def _draw_variants(
    panels: Sequence[Axes], letter: str, group: str, variants: pd.DataFrame, numbers: Numbers
) -> pd.DataFrame:
    """Draw a row for each variant, under a histogram of them all."""
    import seaborn as sns  # slow to import

    (above, axes), colour = panels, GROUPS[group]
    rows = variants.sort_values("exponent", ascending=False)
    exponents, baseline = rows["exponent"].to_numpy(), rows["value"].tolist().index("")
    names = (rows["choice"] + ": " + rows["value"]).tolist()
    names[baseline] = "baseline"
    sns.histplot(
        x=exponents, binwidth=0.1, binrange=_whole_range(exponents), color=colour, ax=above
    )
    above.set_ylabel("variants")
    interval = looked_up(numbers, [f"{group}.bootstrap.low", f"{group}.bootstrap.high"])
    axes.axvspan(*interval, color=colour, alpha=0.12, linewidth=0)
    against_sway = rows["value"].str.endswith(" Hz").to_numpy(dtype=bool)
    draw_rows(axes, np.where(against_sway, np.nan, exponents), None, colour)
    draw_rows(axes, np.where(against_sway, exponents, np.nan), None, "black", fmt="D")
    note_missing(axes, exponents)
    name_rows(axes, [_in_plain_words(name) for name in names])
    axes.grid(axis="y", color="#EEEEEE", linewidth=0.5)
    axes.get_yticklabels()[baseline].set_fontweight("bold")
    mark_two(axes)
    title(above, letter, group.capitalize())
    return series(letter, group, range(len(rows)), exponents, variant=names)


def _whole_range(exponents: np.ndarray) -> tuple[float, float]:
    """Return the multiples of 0.5 that enclose the exponents and 2."""
    around = np.append(exponents, [1.9, 2.1])
    return np.floor(2 * np.nanmin(around)) / 2, np.ceil(2 * np.nanmax(around)) / 2


def _draw_bodies(
    axes: Axes, letter: str, bodies: Mapping[str, Mapping[float, str]], numbers: Numbers, name: str
) -> pd.DataFrame:
    plotted = []
    for (scenario, cases), colour, marker in zip(bodies.items(), COLOURS, MARKERS, strict=False):
        mean, sd = with_spread(numbers, [f"sim.powerlaw.{case}.{name}" for case in cases.values()])
        look: Any = {"marker": marker, "ms": 3.5, "color": colour, "elinewidth": 0.8}
        axes.errorbar(list(cases), mean, sd, label=scenario, **look)
        plotted.append(series(letter, scenario, list(cases), mean, sd=sd))
    axes.set_xlabel("body radius (m)")
    return joined(plotted)


def _draw_sway(axes: Axes, letter: str, crowds: Sequence[str], numbers: Numbers) -> pd.DataFrame:
    import seaborn as sns  # slow to import

    plotted = []
    for label, part in (("without sway", "exponent"), ("with sway", "sway.exponent")):
        found = looked_up(numbers, [f"sim.{crowd.replace('/', '.')}.{part}" for crowd in crowds])
        plotted.append(series(letter, label, range(len(crowds)), found, variant=crowds))
    table = joined(plotted)
    if crowds:
        look: Any = {"palette": [GREY, "black"], "markers": ["o", "D"], "markersize": 3}
        sns.pointplot(table, x="x", y="y", hue="series", dodge=0.25, ls="none", ax=axes, **look)
        axes.legend().remove()
    axes.set_xticks(range(len(crowds)), [_crowd_name(crowd, ",\n") for crowd in crowds], size=6)
    axes.set_xlabel("")
    return table


def _in_plain_words(variant: str) -> str:
    """Return the label that readers see for a `variant` of the figure's CSV."""
    head, separator, rest = variant.partition("," if "null," in variant else ":")
    return VARIANT_LABELS.get(head, head) + separator + rest


def _crowd_name(crowd: str, comma: str) -> str:
    model, scenario = crowd.split("/")
    return model_label(model).partition(" (")[0] + comma + scenario  # no room for the author
