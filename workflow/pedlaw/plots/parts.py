"""Pieces that several figures draw. Each returns the numbers that it plotted."""

from collections.abc import Iterable
from itertools import cycle
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, LogLocator, NullFormatter

from pedlaw.plots.style import COLOURS, GREY

Plot = tuple[Figure, pd.DataFrame]  # a figure, and the numbers that it shows
TAU_LABEL = "time to collision τ (s)"
R_LABEL = "distance r (m)"
ENERGY_LABEL = "E = ln(1/g) (units of E₀)"
SCALED_ENERGY_LABEL = "energy E(τ) / E(1 s)"
LINE_STYLES = ("-", "--", "-.", ":")
COUNTS_ENOUGH = 25  # expected in a bin, for g to be known to a fifth


def series(panel: str, name: str, x: Any, y: Any, **more: Any) -> pd.DataFrame:
    """Return plotted numbers in the long form that every figure's CSV has."""
    columns = {key: np.asarray(value) for key, value in {"x": x, "y": y, **more}.items()}
    return pd.DataFrame({"panel": panel, "series": name, **columns})


def joined(plotted: Iterable[pd.DataFrame]) -> pd.DataFrame:
    return pd.concat([*plotted] or [series("", "", [], [])], ignore_index=True)


def draw_classes(axes: Axes, panel: str, curves: pd.DataFrame, curve: str) -> pd.DataFrame:
    """Draw a line of g for each class of pairs, with a band if the table has an `sd`."""
    plotted = []
    classes = curves[curves["curve"] == curve].groupby("class", sort=False)
    for (label, rows), colour, line in zip(classes, cycle(COLOURS), cycle(LINE_STYLES)):
        axes.plot(rows["centre"], rows["g"], line, color=colour, label=label, linewidth=0.9)
        spread = {"sd": rows["sd"]} if "sd" in rows else {}
        if spread:
            draw_band(axes, rows["centre"], rows["g"], rows["sd"], colour)
        plotted.append(series(panel, label, rows["centre"], rows["g"], **spread))
    label_g_axes(axes, of_tau=curve.startswith("tau"))
    by_angle = curve.endswith("theta")
    axes.legend(title="bearing θ" if by_angle else "rate of approach (m/s)")
    return joined(plotted)


def draw_counted_classes(axes: Axes, panel: str, curves: pd.DataFrame, curve: str) -> pd.DataFrame:
    """Draw g by class with bands of two Poisson errors, as far as all have enough counts."""
    plotted = draw_classes(axes, panel, curves, curve)
    rows = curves[curves["curve"] == curve]
    rows = rows.assign(margin=2 * rows["g"] / np.sqrt(rows["observed"]))
    for (_, own), colour in zip(rows.groupby("class", sort=False), cycle(COLOURS)):
        draw_band(axes, own["centre"], own["g"], own["margin"], colour)
    ends = rows[rows["null"] >= COUNTS_ENOUGH].groupby("class")["centre"].max()
    shown = rows[rows["centre"] <= ends.min()].dropna(subset="g")
    if len(shown) > len(ends):
        axes.set(xlim=(0, ends.min()), ylim=(0, 1.05 * (shown["g"] + shown["margin"]).max()))
    return plotted


def label_g_axes(axes: Axes, *, of_tau: bool) -> None:
    axes.axhline(1, color=GREY, linewidth=0.5, zorder=0)
    axes.set(xlabel=TAU_LABEL if of_tau else R_LABEL, ylabel="g(τ)" if of_tau else "g(r)")
    axes.set_xlim(left=0)
    axes.set_ylim(bottom=0)


def draw_band(axes: Axes, x: Any, mean: Any, spread: Any, colour: str) -> None:
    axes.fill_between(x, mean - spread, mean + spread, color=colour, alpha=0.22, linewidth=0)


def draw_fit(axes: Axes, panel: str, name: str, curve: pd.DataFrame, colour: str) -> pd.DataFrame:
    """Draw the fitted line in its 95% band."""
    line = curve.dropna(subset="fit")
    axes.fill_between(
        line["tau"], line["fit_low"], line["fit_high"], color=colour, alpha=0.3, linewidth=0
    )
    axes.plot(line["tau"], line["fit"], color=colour)
    band = {"low": line["fit_low"], "high": line["fit_high"]}
    return series(panel, f"{name} fit", line["tau"], line["fit"], **band)


def draw_inverse_square(axes: Axes, low: float, high: float, *, level: float = 1.0) -> None:
    tau = np.array([low, high])
    axes.plot(tau, level / tau**2, "--", color="black", linewidth=0.8, label="∝ 1/τ²")


def log_axes(axes: Axes, *, ylabel: str) -> None:
    """Set log-log axes for E(τ), with ticks in plain decimals."""
    axes.set(xscale="log", yscale="log", xlabel=TAU_LABEL, ylabel=ylabel)
    axes.xaxis.set_major_locator(LogLocator(subs=(1, 2, 3, 5)))
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:g}"))
        axis.set_minor_formatter(NullFormatter())


def exponent_label(name: str, exponent: float | None, plus_minus: float | None = None) -> str:
    if exponent is None:
        return f"{name}: no power law found"
    return f"{name}: p = {exponent:.2f}" + (f" ± {plus_minus:.2f}" if plus_minus else "")
