"""Figures 4, S4, S5 and S6: the simulated crowds, with bands of one standard deviation of seeds."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from pedlaw.measure.density import weidmann_speed
from pedlaw.plots.model_labels import MODEL_NAMES
from pedlaw.plots.panels import legends_below
from pedlaw.plots.parts import (
    ENERGY_LABEL,
    LINE_STYLES,
    SCALED_ENERGY_LABEL,
    TAU_LABEL,
    Plot,
    draw_band,
    draw_classes,
    draw_inverse_square,
    exponent_label,
    joined,
    log_axes,
    series,
)
from pedlaw.plots.style import COLOURS, GREY, MARKERS, ORANGE, PAGE, new_figure, styled, title
from pedlaw.study.cases import COMPARED_SCENARIOS, LAW_SCENARIOS, PAPER_MODELS

SCENARIOS = (*LAW_SCENARIOS, "crossing")  # in the order of their colours
LONGEST_TAU = 6.0


@styled
def figure4(
    energy: pd.DataFrame, numbers: Mapping[str, Any], people: pd.DataFrame | None = None
) -> Plot:
    """Return Figure 4 and its numbers.

    `people` has each recorded `group`'s `tau` and `energy`, scaled so that its fit is 1 at 1 s.

    Rows that are marked `stored` were not measured in this run, and the legend says so.
    """
    figure = new_figure(PAGE, 3.1)
    a, b = figure.subplots(1, 2)
    inset = a.inset_axes((0.56, 0.55, 0.43, 0.38))
    plotted = [
        _draw_energies(a, "main", energy, numbers, "powerlaw", LAW_SCENARIOS),
        _draw_energies(inset, "inset", energy, numbers, "helbing", COMPARED_SCENARIOS),
    ]
    a.set_ylim(top=1.25 * a.get_ylim()[1])
    inset.set(title=MODEL_NAMES["helbing"], xlabel="τ (s)", ylabel="E (E₀)")
    inset.xaxis.labelpad = 0
    inset.legend(fontsize=6, handlelength=1.5, borderaxespad=0)

    groups = () if people is None else people.groupby("group", sort=False)
    for (group, rows), colour, marker in zip(groups, (GREY, ORANGE), MARKERS, strict=False):
        label = f"people, {str(group).capitalize()}"
        label += " (stored)" if any(rows.get("stored", ())) else ""
        b.plot(rows["tau"], rows["energy"], marker, color=colour, alpha=0.55, mew=0, label=label)
        plotted.append(series("b", label, rows["tau"], rows["energy"]))
    # Only the unscaled curves have an `sd`, as these move with each run's window.
    scaled = _draw_scaled(b, "b", energy, numbers, law_from=0.2)
    plotted.append(scaled.rename(columns={"sd": "scaled_sd"}))
    legends_below(figure, a, b)
    title(a, "a", "Crowds that follow the power law")
    title(b, "b", "Their shape, beside people and the law")
    return figure, joined(plotted)


@styled
def figure_s4(diagrams: pd.DataFrame, energy: pd.DataFrame, numbers: Mapping[str, Any]) -> Plot:
    figure = new_figure(PAGE, 2.7)
    a, b = figure.subplots(1, 2)
    plotted = []
    for case, rows in diagrams.groupby("case", sort=False):
        scenario, _, width = str(case).partition("_")
        label = f"{scenario}, {width[:-2]} cm wide" if width else scenario
        plotted.append(
            _draw_mean(a, "A", scenario, rows["density"], rows["speed"], rows["sd"], label)
        )
    density = np.linspace(0.05, 5.4, 108)
    a.plot(density, weidmann_speed(density), color="black", linewidth=0.8, label="Weidmann")
    a.set(xlabel="density (1/m²)", ylabel="speed (m/s)", xlim=(0, None), ylim=(0, None))

    plotted.append(_draw_scaled(b, "B", energy, numbers, law_from=0.8))
    legends_below(figure, a, b)
    title(a, "A", "Fundamental diagram")
    title(b, "B", "Energy of the power-law crowds")
    return figure, joined(plotted)


@styled
def figure_s5(curves: pd.DataFrame) -> Plot:
    figure = new_figure(PAGE, 2.7)
    plotted = []
    panels = figure.subplots(1, 2, sharey=True)
    for axes, letter, model in zip(panels, "AB", ("powerlaw", "helbing"), strict=True):
        plotted.append(draw_classes(axes, letter, curves[curves["model"] == model], "r_by_v"))
        title(axes, letter, f"{MODEL_NAMES[model]}, hallway")
    panels[0].set_ylim(top=1.05 * np.nanmax([1.0, *(curves["g"] + curves["sd"])]))
    legends_below(figure, *panels)
    return figure, joined(plotted)


@styled
def figure_s6(energy: pd.DataFrame, numbers: Mapping[str, Any]) -> Plot:
    figure = new_figure(PAGE, 4.8)
    panels = figure.subplots(2, 2, sharey=True).ravel()
    plotted = []
    for axes, letter, model in zip(panels, "ABCD", PAPER_MODELS, strict=True):
        plotted.append(_draw_energies(axes, letter, energy, numbers, model, COMPARED_SCENARIOS))
        title(axes, letter, MODEL_NAMES[model])
    for row in (panels[:2], panels[2:]):
        legends_below(figure, *row)
    return figure, joined(plotted)


def _draw_energies(
    axes: Axes,
    panel: str,
    energy: pd.DataFrame,
    numbers: Mapping[str, Any],
    model: str,
    scenarios: Sequence[str],
) -> pd.DataFrame:
    plotted = []
    shown = energy[(energy["model"] == model) & (energy["tau"] <= LONGEST_TAU)]
    for scenario in scenarios:
        rows = shown[shown["case"] == scenario]
        label = exponent_label(scenario, numbers[f"sim.{model}.{scenario}.exponent"])
        plotted.append(
            _draw_mean(axes, panel, scenario, rows["tau"], rows["energy"], rows["sd"], label)
        )
    axes.axhline(0, color=GREY, linewidth=0.5, zorder=0)
    axes.set(xlabel=TAU_LABEL, ylabel=ENERGY_LABEL, xlim=(0, LONGEST_TAU))
    return joined(plotted)


def _draw_scaled(
    axes: Axes, panel: str, energy: pd.DataFrame, numbers: Mapping[str, Any], *, law_from: float
) -> pd.DataFrame:
    """Draw the power-law crowds' energies beside 1/τ², each scaled to a fit of 1 at 1 s."""
    plotted = []
    for scenario in LAW_SCENARIOS:
        key = f"sim.powerlaw.{scenario}"
        exponent = numbers[f"{key}.exponent"]
        label = exponent_label(scenario, exponent)
        if exponent is None:
            axes.plot([], [], " ", label=label)
            continue
        rows = energy[(energy["model"] == "powerlaw") & (energy["case"] == scenario)]
        rows = rows[
            rows["tau"].between(numbers[f"{key}.window_low"], numbers[f"{key}.window_high"])
        ]
        rows, scale = rows[rows["energy"] > 0], np.exp(numbers[f"{key}.log_k"])
        scaled = rows[["energy", "sd"]] / scale
        plotted.append(
            _draw_mean(axes, panel, scenario, rows["tau"], scaled["energy"], scaled["sd"], label)
        )
    draw_inverse_square(axes, law_from, 5.0)
    log_axes(axes, ylabel=SCALED_ENERGY_LABEL)
    # A band may reach zero, so the lowest point of the lines sets the foot of the axis.
    lowest = min(np.min(line.get_ydata(), initial=1) for line in axes.lines)
    axes.set_ylim(0.7 * lowest, 1.4 * axes.dataLim.y1)
    return joined(plotted)


def _draw_mean(
    axes: Axes, panel: str, scenario: str, x: pd.Series, mean: pd.Series, sd: pd.Series, label: str
) -> pd.DataFrame:
    index = SCENARIOS.index(scenario)
    axes.plot(x, mean, LINE_STYLES[index], color=COLOURS[index], label=label)
    draw_band(axes, x, mean, sd, COLOURS[index])
    return series(panel, scenario, x, mean, sd=sd)
