"""Figure 2, and the comparison of all groups: the measured energy and its fit."""

from collections.abc import Mapping, Sequence
from itertools import cycle
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from pedlaw.plots.panels import label_of, legends_below
from pedlaw.plots.parts import (
    SCALED_ENERGY_LABEL,
    TAU_LABEL,
    Plot,
    draw_fit,
    draw_inverse_square,
    exponent_label,
    joined,
    label_g_axes,
    log_axes,
    series,
)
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
from pedlaw.support.files import PathLike, read_json


class Fitted(NamedTuple):
    curve: pd.DataFrame
    numbers: Mapping[str, Any]


def read_fits(curves: Sequence[PathLike], numbers: Sequence[PathLike]) -> dict[str, Fitted]:
    """Return the stored fits, by the name of their files."""
    return {
        Path(curve).stem: Fitted(pd.read_parquet(curve), read_json(fit))
        for curve, fit in zip(curves, numbers, strict=True)
    }


@styled
def figure2(fits: Mapping[str, Fitted], origin: str) -> Plot:
    figure = new_figure(PAGE, 2.9)
    a, b = figure.subplots(1, 2)
    inset = a.inset_axes((0.47, 0.46, 0.52, 0.52))
    plotted = [
        _draw_linear(a, "a", "Bottleneck", fits["bottleneck"], VERMILION, (0.13, 0.93)),
        _draw_linear(inset, "a inset", "Outdoor", fits["outdoor"], BLUE, (0.4, 0.86)),
        draw_log_log(b, "b", {name.capitalize(): fit for name, fit in fits.items()}),
    ]
    a.set(xlabel=TAU_LABEL, ylabel=SCALED_ENERGY_LABEL)
    inset.set_xlabel("τ (s)", labelpad=0)
    title(a, "a", origin)
    legends_below(figure, b)
    title(b, "b", "Power law E ∝ 1/τᵖ")
    return figure, joined(plotted)


@styled
def groups_figure(energies: Mapping[str, pd.DataFrame], fits: Mapping[str, Fitted]) -> Plot:
    figure = new_figure(PAGE, 2.9)
    a, b = figure.subplots(1, 2)
    plotted = []
    for (group, table), colour in zip(energies.items(), cycle(COLOURS)):
        a.plot(table["tau"], table["g"], ".", color=colour, markersize=1.5, label=label_of(group))
        plotted.append(series("a", group, table["tau"], table["g"]))
    label_g_axes(a, of_tau=True)
    plotted.append(draw_log_log(b, "b", fits))
    legends_below(figure, a, b)
    title(a, "a", "Pair distribution of each group")
    title(b, "b", "Energy and fit")
    return figure, joined(plotted)


def draw_log_log(
    axes: Axes, panel: str, fits: Mapping[str, Fitted], every: float | None = None
) -> pd.DataFrame:
    """Draw every bin of each dataset's window, with its fit and a line of slope −2.

    A bin with E ≤ 0 has no logarithm and is not fitted. It is a tick at the foot of the panel.
    With `every`, only one bin in so many seconds is drawn.
    """
    plotted, dropped = [], 0
    for (name, fit), colour, marker in zip(fits.items(), cycle(COLOURS), cycle(MARKERS)):
        window = fit.curve.dropna(subset="fit")
        if every:
            window = window[~np.floor(window["tau"] / every + 1e-6).duplicated()]
        points, ticks = window.query("energy > 0"), window.query("energy <= 0")["tau"]
        exponent = fit.numbers["exponent"], fit.numbers["exponent_plus_minus"]
        label = exponent_label(label_of(name), *exponent)
        axes.plot(points["tau"], points["energy"], marker, color=colour, mew=0, label=label)
        foot = np.full(len(ticks), 0.015)
        axes.plot(ticks, foot, "|", color=colour, ms=4, transform=axes.get_xaxis_transform())
        dropped += len(ticks)
        plotted.append(series(panel, name, points["tau"], points["energy"]))
        plotted.append(draw_fit(axes, panel, name, fit.curve, colour))
    draw_inverse_square(axes, 0.2, 3.0)
    if dropped:
        axes.plot([], [], "|", color=GREY, ms=4, label=f"bins with E ≤ 0, not fitted: {dropped}")
    axes.margins(y=0.08)  # room for the ticks
    log_axes(axes, ylabel=SCALED_ENERGY_LABEL)
    return joined(plotted)


def _draw_linear(
    axes: Axes, panel: str, name: str, fit: Fitted, colour: str, caption_at: tuple[float, float]
) -> pd.DataFrame:
    low, t0 = fit.numbers["window_low"], fit.numbers["window_high"]
    points, caption = fit.curve, f"{name}\nno power law found"
    if t0 is not None:
        points = points[points["tau"].between(low - 1e-9, 1.5 * t0)]
        caption = f"{name}\nR² = {fit.numbers['r_squared']:.2f}"
        axes.annotate(
            f"t₀ = {t0:g} s",
            (t0, 0.1 * points["energy"].max()),
            xytext=(0, 12),
            textcoords="offset points",
            ha="center",
            arrowprops={"arrowstyle": "->", "linewidth": 0.6},
        )
    axes.plot(points["tau"], points["energy"], "o", color=colour, mew=0, ms=2, alpha=0.8)
    line = draw_fit(axes, panel, name, fit.curve, colour)
    axes.axhline(0, color=GREY, linewidth=0.5, zorder=0)
    axes.text(*caption_at, caption, color=colour, va="top", transform=axes.transAxes)
    axes.set_xlim(left=0)
    return joined([series(panel, name, points["tau"], points["energy"]), line])
