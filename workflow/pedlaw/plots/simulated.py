"""Figures 4, S4, S5 and S6: the simulated crowds, as mean ± one standard deviation over seeds."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from pedlaw.measure.density import weidmann_speed
from pedlaw.plots.parts import (
    ENERGY_LABEL,
    LINE_STYLES,
    SCALED_ENERGY_LABEL,
    TAU_LABEL,
    draw_band,
    draw_classes,
    draw_inverse_square,
    exponent_label,
    joined,
    log_axes,
    series,
)
from pedlaw.plots.style import COLOURS, COLUMN, GREY, PAGE, new_figure, styled, title
from pedlaw.study.cases import COMPARED_SCENARIOS, LAW_SCENARIOS

MODEL_NAMES = {
    "helbing": "Distance force",
    "moussaid": "Heuristics",
    "least_effort": "Least effort",
    "powerlaw": "Power law",
}
SCENARIOS = (*LAW_SCENARIOS, "crossing")  # in the order of their colours
LONGEST_TAU = 6.0


@styled
def figure4(energy: pd.DataFrame, numbers: Mapping[str, Any]) -> tuple[Figure, pd.DataFrame]:
    figure = new_figure(1.35 * COLUMN, 3.5)
    axes = figure.subplots()
    inset = axes.inset_axes((0.56, 0.55, 0.43, 0.38))
    plotted = [
        _draw_energies(axes, "main", energy, numbers, "powerlaw", LAW_SCENARIOS),
        _draw_energies(inset, "inset", energy, numbers, "helbing", COMPARED_SCENARIOS),
    ]
    axes.set(title=MODEL_NAMES["powerlaw"], ylim=(None, 1.25 * axes.get_ylim()[1]))
    axes.legend(loc="lower right", bbox_to_anchor=(1, 0.22))
    inset.set(title=MODEL_NAMES["helbing"], xlabel="τ (s)", ylabel="E (E₀)")
    inset.xaxis.labelpad = 0
    inset.legend(fontsize=6, handlelength=1.5, borderaxespad=0)
    return figure, joined(plotted)


@styled
def figure_s4(
    diagrams: pd.DataFrame, energy: pd.DataFrame, numbers: Mapping[str, Any]
) -> tuple[Figure, pd.DataFrame]:
    figure = new_figure(PAGE, 2.9)
    a, b = figure.subplots(1, 2)
    plotted = []
    for case, rows in diagrams.groupby("case", sort=False):
        scenario, _, neck = str(case).partition("_")
        label = f"{scenario}, neck of {neck[:-2]} cm" if neck else scenario
        plotted.append(
            _draw_mean(a, "A", scenario, rows["density"], rows["speed"], rows["sd"], label)
        )
    density = np.linspace(0.05, 5.4, 108)
    a.plot(density, weidmann_speed(density), color="black", linewidth=0.8, label="Weidmann")
    a.set(xlabel="density (1/m²)", ylabel="speed (m/s)", xlim=(0, 5.5), ylim=(0, None))
    a.legend()

    for scenario in LAW_SCENARIOS:
        key = f"sim.powerlaw.{scenario}"
        exponent = numbers[f"{key}.exponent"]
        label = exponent_label(scenario, exponent)
        if exponent is None:
            b.plot([], [], " ", label=label)
            continue
        rows = energy[(energy["model"] == "powerlaw") & (energy["case"] == scenario)]
        rows = rows[
            rows["tau"].between(numbers[f"{key}.window_low"], numbers[f"{key}.window_high"])
        ]
        rows, scale = rows[rows["energy"] > rows["sd"]], np.exp(numbers[f"{key}.log_k"])
        scaled = rows[["energy", "sd"]] / scale
        plotted.append(
            _draw_mean(b, "B", scenario, rows["tau"], scaled["energy"], scaled["sd"], label)
        )
    draw_inverse_square(b, 0.8, 5.0)
    log_axes(b, ylabel=SCALED_ENERGY_LABEL)
    b.set_ylim(bottom=0.01)
    b.legend(loc="lower left")
    title(a, "A", "Fundamental diagram")
    title(b, "B", "Energy of the power-law crowds")
    return figure, joined(plotted)


@styled
def figure_s5(curves: pd.DataFrame) -> tuple[Figure, pd.DataFrame]:
    figure = new_figure(PAGE, 2.7)
    plotted = []
    panels = figure.subplots(1, 2, sharey=True)
    for axes, letter, model in zip(panels, "AB", ("powerlaw", "helbing"), strict=True):
        plotted.append(draw_classes(axes, letter, curves[curves["model"] == model], "r_by_v"))
        title(axes, letter, f"{MODEL_NAMES[model]}, hallway")
    panels[0].set_ylim(top=1.05 * np.nanmax([1.0, *(curves["g"] + curves["sd"])]))
    return figure, joined(plotted)


@styled
def figure_s6(energy: pd.DataFrame, numbers: Mapping[str, Any]) -> tuple[Figure, pd.DataFrame]:
    figure = new_figure(PAGE, 4.8)
    panels = figure.subplots(2, 2, sharey=True).ravel()
    plotted = []
    for axes, letter, (model, name) in zip(panels, "ABCD", MODEL_NAMES.items(), strict=True):
        plotted.append(_draw_energies(axes, letter, energy, numbers, model, COMPARED_SCENARIOS))
        axes.legend()
        title(axes, letter, name)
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


def _draw_mean(
    axes: Axes, panel: str, scenario: str, x: pd.Series, mean: pd.Series, sd: pd.Series, label: str
) -> pd.DataFrame:
    index = SCENARIOS.index(scenario)
    axes.plot(x, mean, LINE_STYLES[index], color=COLOURS[index], label=label)
    draw_band(axes, x, mean, sd, COLOURS[index])
    return series(panel, scenario, x, mean, sd=sd)
