"""Figures on the method: the matched null, the estimators and the sensitivity."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from pedlaw.plots.forest import (
    EXPONENT,
    Numbers,
    Plot,
    draw_rows,
    looked_up,
    mark_two,
    name_rows,
    note_missing,
    with_spread,
)
from pedlaw.plots.parts import joined, series
from pedlaw.plots.simulated import MODEL_NAMES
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
FITS = {
    "authors' samples, paper's window": "published.{}",
    "null as written, paper's window": "{}.paper_window",
    "null as written, own window": "{}",
    "matched null, paper's window": "matched.{}",
    "matched null, own window": "matched.{}.own_window",
}


@styled
def matched_figure(numbers: Numbers, lengths: Sequence[float]) -> Plot:
    figure = new_figure(PAGE, 2.6)
    a, b = figure.subplots(1, 2)
    plotted = []
    for (group, colour), marker, shift in zip(GROUPS.items(), MARKERS, (-0.12, 0.12), strict=False):
        key, name = f"matched.{group}", group.capitalize()
        distance = looked_up(numbers, [f"{key}.ks_by_block.{length:g}" for length in lengths])
        a.plot(lengths, distance, marker=marker, markersize=3.5, color=colour, label=name)
        a.axhline(
            numbers[f"{key}.ks_by_block.whole"],
            color=colour,
            linestyle=":",
            label=f"{name}, whole scene",
        )
        a.plot(
            numbers[f"{key}.block_seconds"],
            numbers[f"{key}.ks_null"],
            "o",
            ms=9,
            mfc="none",
            color=colour,
        )
        fits = [fit.format(group) for fit in FITS.values()]
        exponents = looked_up(numbers, [f"{fit}.exponent" for fit in fits])
        lows = np.array([numbers.get(f"{fit}.bootstrap.low") for fit in fits], dtype=float)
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
    a.legend(loc="upper right")
    name_rows(b, [name.replace(", ", ",\n") for name in FITS])
    mark_two(b)
    b.legend(loc="upper left")
    title(a, "a", "Distance to the authors' scrambled τ")
    title(b, "b", "Exponent (the matched null is inferred)")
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
            a.errorbar(
                np.add(truths, next(shifts)),
                bias,
                spread,
                fmt=marker,
                ms=4,
                mfc=face,
                color=colour,
                elinewidth=0.8,
                label=name,
            )
            plotted.append(series("a", name, truths, bias, sd=spread))
    a.axhline(0, color=GREY, linewidth=0.5, zorder=0)
    a.set(xlabel="true exponent", ylabel="estimate − truth (mean ± sd)", xticks=truths)
    a.legend(loc="lower left")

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
    names = [crowd.split("/") for crowd in crowds]
    name_rows(b, [f"{MODEL_NAMES.get(model, model)}, {scenario}" for model, scenario in names])
    b.set_ylim(bottom=len(names) + 0.4)
    b.set(xlabel="standard error / spread over seeds", xlim=(0, max(2, b.get_xlim()[1])))
    b.legend(loc="lower center", ncols=3, columnspacing=0.3, handletextpad=0)
    title(a, "a", "Synthetic samples of known exponent")
    title(b, "b", "Calibration of the error bars")
    return figure, joined(plotted)


@styled
def sensitivity_figure(
    variants: pd.DataFrame, numbers: Numbers, bodies: Mapping[str, Mapping[float, str]]
) -> Plot:
    """`bodies` gives each scenario's case for each body radius."""
    figure = new_figure(PAGE, 7.2)
    top, bottom = figure.subfigures(2, height_ratios=[2.7, 1], squeeze=False).ravel()
    plotted = []
    for axes, letter, (group, colour) in zip(
        top.subplots(1, 2, sharex=True), "ab", GROUPS.items(), strict=True
    ):
        rows = variants[variants["group"] == group].sort_values("exponent", ascending=False)
        names = (rows["choice"] + ": " + rows["value"]).str.removesuffix(": ").tolist()
        interval = looked_up(numbers, [f"{group}.bootstrap.low", f"{group}.bootstrap.high"])
        axes.axvspan(*interval, color=colour, alpha=0.12, linewidth=0)
        draw_rows(axes, rows["exponent"].to_numpy(), None, colour)
        note_missing(axes, rows["exponent"].to_numpy())
        name_rows(axes, names)
        axes.grid(axis="y", color="#EEEEEE", linewidth=0.5)
        axes.get_yticklabels()[rows["value"].tolist().index("")].set_fontweight("bold")
        mark_two(axes)
        title(axes, letter, group.capitalize())
        plotted.append(series(letter, group, range(len(rows)), rows["exponent"], variant=names))

    windows = {"c": ("", "own window"), "d": (".fixed_window", "fixed window")}
    for axes, (letter, (part, words)) in zip(
        bottom.subplots(1, 2, sharey=True), windows.items(), strict=True
    ):
        for (scenario, keys), colour, marker in zip(bodies.items(), COLOURS, MARKERS, strict=False):
            mean, sd = with_spread(
                numbers, [f"sim.powerlaw.{case}{part}.exponent" for case in keys.values()]
            )
            axes.errorbar(
                list(keys),
                mean,
                sd,
                marker=marker,
                ms=3.5,
                color=colour,
                elinewidth=0.8,
                label=scenario,
            )
            plotted.append(series(letter, scenario, list(keys), mean, sd=sd))
        axes.axhline(2, color="black", linestyle="--", linewidth=0.7, zorder=0)
        axes.set(xlabel="body radius (m)", ylabel=EXPONENT)
        title(axes, letter, f"Power-law simulations, {words}")
    axes.legend(ncols=3, columnspacing=0.8, loc="upper right")
    return figure, joined(plotted)
