"""The figures of `pedlaw benchmark`."""

from collections.abc import Mapping, Sequence
from pathlib import PurePath
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from pedlaw.comparison.benchmark_scenes import kind_title
from pedlaw.plots.comparison import draw_distances
from pedlaw.plots.model_labels import model_label
from pedlaw.plots.replays import draw_cells, tracks_figure
from pedlaw.plots.style import BLUE, GREY, PAGE, VERMILION, literal, new_figure, styled, title

LONGEST_NAME = 30
LEVEL_LETTERS = 40  # that fit under the cells without being turned


@styled
def benchmark_figure(rows: Sequence[Mapping[str, Any]], scope: str) -> Figure:
    """Draw each row's score and `kinds`, best first. The first row is the simulator's own."""
    table, kinds = pd.DataFrame(rows), list(rows[0]["kinds"])
    table = table.astype(dict.fromkeys(["score", "score_low", "score_high"], float))
    table["label"] = [
        f"{literal(_short(row['model']))} ({'against' if number else 'this run'})"
        if row["setting"] == "run"
        else model_label(row["model"]) + ", fitted" * (row["setting"] == "fitted")
        for number, row in enumerate(rows)
    ]
    table["colour"] = [VERMILION, *(GREY if row["model"] == "none" else BLUE for row in rows[1:])]
    table = table.sort_values("score", kind="stable")
    cells = np.array([[of[kind] for kind in kinds] for of in table["kinds"]], dtype=float)

    if not kinds:
        return worst_scene_figure("", None)
    figure = new_figure(PAGE, 1.1 + 0.2 * len(table))
    left, right = figure.subplots(1, 2, width_ratios=[3, 2])
    _draw_scores(left, table)
    headings = [kind_title(kind)[:LONGEST_NAME] for kind in kinds]
    draw_cells(right, cells, headings)
    if len(kinds) * max(map(len, headings)) > LEVEL_LETTERS:
        right.tick_params(axis="x", labelrotation=90)
    title(left, "a", f"On {scope}")
    title(right, "b", "The distance on each kind")
    return figure


def _draw_scores(axes: Axes, table: pd.DataFrame) -> None:
    intervals = table[["score_low", "score_high"]].to_numpy().tolist()
    draw_distances(axes, [*table["label"]], [*table["score"]], intervals, [*table["colour"]])
    for row in np.flatnonzero(table["score"].isna()).tolist():
        colour = table["colour"].iloc[row]
        axes.text(0.1, row, "no score", va="center", c=colour, transform=axes.get_yaxis_transform())


@styled
def worst_scene_figure(name: str, tracks: Sequence[Any] | None) -> Figure:
    """Draw the people's tracks beside the run's, from `tracks`, which has both and the walls."""
    if tracks is None:
        figure = new_figure(PAGE, 0.5)
        figure.suptitle("No run could be drawn")
        return figure
    people, run, walls = tracks
    return tracks_figure({f"People in {people.name}": people, _short(name): run}, walls)


def _short(name: str) -> str:
    return PurePath(name).name[:LONGEST_NAME]
