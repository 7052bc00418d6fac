"""The figures of `pedlaw benchmark`."""

from collections.abc import Mapping, Sequence
from pathlib import PurePath
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from pedlaw.comparison.benchmark_scenes import KINDS
from pedlaw.plots.comparison import draw_distances
from pedlaw.plots.model_labels import model_label
from pedlaw.plots.replays import draw_cells, tracks_figure
from pedlaw.plots.style import BLUE, GREY, PAGE, VERMILION, literal, new_figure, styled, title

LONGEST_NAME = 30


@styled
def benchmark_figure(summary: Mapping[str, Any], published: pd.DataFrame) -> Figure:
    """Draw a simulator's score and its kinds among the built-in models', best first."""
    low, high = summary["score_ci"] or (None, None)
    own = {"score": summary["score"], "score_low": low, "score_high": high, **summary["kinds"]}
    rows = [own | {"label": f"{literal(_short(summary['name']))} (this run)", "colour": VERMILION}]
    for row in published.to_dict("records"):
        label = model_label(row["model"]) + ", fitted" * (row["setting"] == "fitted")
        rows.append(row | {"label": label, "colour": GREY if row["model"] == "none" else BLUE})
    table = pd.DataFrame(rows).astype(dict.fromkeys(own, float)).sort_values("score", kind="stable")

    figure = new_figure(PAGE, 0.9 + 0.2 * len(table))
    left, right = figure.subplots(1, 2, width_ratios=[3, 2])
    _draw_scores(left, table)
    draw_cells(right, table[list(KINDS)].to_numpy(), list(KINDS.values()))
    title(left, "a", "The score on the test scenes")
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
