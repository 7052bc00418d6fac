"""Figures that compare crowds: single recordings, and models against people."""

from collections.abc import Mapping, Sequence
from itertools import cycle
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.lines import Line2D

from pedlaw.plots.forest import (
    Numbers,
    draw_rows,
    looked_up,
    mark_two,
    name_rows,
    note_missing,
    with_spread,
)
from pedlaw.plots.model_labels import model_colours, model_label
from pedlaw.plots.panels import legends_below
from pedlaw.plots.parts import LINE_STYLES, Plot, joined, series
from pedlaw.plots.style import BLUE, MARKERS, PAGE, VERMILION, new_figure, styled, title

# Each exponent's column, the start of its interval's columns, the end of its name, and its look.
EXPONENTS: list[tuple[str, str, str, dict[str, Any]]] = [
    ("exponent", "bootstrap", "", {"shift": -0.17}),
    ("exponent_local", "exponent_local", ", local", {"shift": 0.17, "mfc": "white"}),
]


@styled
def crowds_figure(scenes: pd.DataFrame) -> Plot:
    """Return the figure of each recording's exponents and range, and its numbers."""
    figure = new_figure(PAGE, 4.8)
    has_local = "exponent_local" in scenes  # a table from an earlier release has none
    a, b = figure.subplots(1, 2, width_ratios=[1.3, 1])
    scenes = scenes.sort_values(["in_paper", "exponent"], ascending=False)
    plotted = []
    for in_paper, name, colour, marker in (
        (True, "used by the paper", BLUE, "o"),
        (False, "unseen", VERMILION, "s"),
    ):
        own = scenes["in_paper"] == in_paper
        rows = scenes[own]
        for column, bounds, label, style in EXPONENTS[: 1 + has_local]:
            exponent = scenes[column].where(own).to_numpy(dtype=float)
            margin = exponent - scenes[f"{bounds}_low"].to_numpy(dtype=float)
            draw_rows(a, exponent, margin, colour, fmt=marker, **style)
            interval = {end: rows[f"{bounds}_{end}"] for end in ("low", "high")}
            where = np.flatnonzero(own), rows[column]
            plotted.append(series("a", name + label, *where, **interval, scene=rows["scene"]))
        ranges = rows["screening_time"], rows["window_high"]
        b.plot(*ranges, marker, ms=4, color=colour, label=name, alpha=0.8)
        plotted.append(series("b", name, *ranges, scene=rows["scene"]))
    note_missing(a, scenes["exponent"].to_numpy(dtype=float))
    drifting = scenes["steady"].eq(False) if has_local else np.zeros(len(scenes), dtype=bool)
    name_rows(a, (scenes["scene"] + np.where(drifting, " *", "")).tolist())
    key = [
        Line2D([], [], color="black", marker="o", ms=3.5, linewidth=0.8, mfc=face, label=label)
        for face, label in (("black", "as written"), ("white", "local: scrambled within blocks"))
    ]
    key.append(Line2D([], [], linestyle="", label="* not steady"))
    figure.legend(handles=key, loc="outside lower left", ncols=len(key))
    mark_two(a)
    # One very wide interval would squeeze all the others, so it may run off the panel.
    highest = scenes.filter(["exponent", "exponent_local"]).astype(float).max(axis=None)
    a.set_xlim(0, np.fmax(highest, 3) + 0.3)
    b.axline(
        (0, 0), slope=1, color="black", linestyle="--", linewidth=0.7, label="t₀ = screening time"
    )
    b.set(
        xlabel="screening time 1 / (u √ρ) (s)",
        ylabel="range t₀ (s)",
        xlim=(0, None),
        ylim=(0, None),
    )
    legends_below(figure, b)
    title(a, "a", "Exponent and 95% interval")
    title(b, "b", "Range against screening")
    return figure, joined(plotted)


@styled
def models_figure(
    numbers: Numbers,
    necks: Mapping[float, str],
    recorded: Mapping[str, float],
    models: Sequence[str],
) -> Plot:
    """Return the figure of the models' flow and energy beside people's, and its numbers.

    `necks` has the simulated cases by bottleneck width, and `recorded` each recording's width.
    """
    figure = new_figure(PAGE, 2.9)
    a, b, c = figure.subplots(1, 3, width_ratios=[2, 1, 1])
    flow = looked_up(numbers, [f"scene.{scene}.flow" for scene in recorded])
    a.plot(list(recorded.values()), flow, "*", color="black", ms=6, label="People", zorder=3)
    plotted = [series("a", "people", list(recorded.values()), flow)]
    for (model, colour), marker, line in zip(
        model_colours(models).items(), cycle(MARKERS), cycle(LINE_STYLES)
    ):
        mean, sd = with_spread(numbers, [f"sim.{model}.{case}.flow" for case in necks.values()])
        look: Any = {"fmt": marker + line, "ms": 3, "color": colour, "elinewidth": 0.8}
        a.errorbar(list(necks), mean, sd, label=model_label(model), **look)
        plotted.append(series("a", model, list(necks), mean, sd=sd))
    a.set(xlabel="width of the bottleneck (m)", ylabel="flow (people/s)", ylim=(0, None))
    for axes, letter, number, label in (
        (b, "b", "energy_distance", "E (E₀)"),
        (c, "c", "g_distance", "g"),
    ):
        for scenario, marker, face, shift in (
            ("hallway", "o", "black", -0.12),
            ("bottleneck", "s", "white", 0.12),
        ):
            mean, sd = with_spread(
                numbers, [f"sim.{model}.{scenario}.{number}" for model in models]
            )
            draw_rows(axes, mean, sd, "black", fmt=marker, mfc=face, shift=shift, label=scenario)
            plotted.append(series(letter, scenario, range(len(models)), mean, sd=sd))
        names = [model_label(model).replace(" (", "\n(") for model in models]
        name_rows(axes, names if axes is b else [""] * len(names))
        axes.set(xlabel=f"rms difference in {label}", xlim=(0, None))
        title(axes, letter, f"From people's {label[0]}(τ)")
    legends_below(figure, a, c)
    title(a, "a", "Flow through a bottleneck")
    return figure, joined(plotted)
