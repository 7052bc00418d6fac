"""Panels of a journal's column, alone or side by side, with their legends clear of the data."""

import math
from collections.abc import Callable, Sequence
from string import ascii_lowercase
from typing import Any, NamedTuple

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.transforms import ScaledTranslation

from pedlaw.plots.parts import Plot, joined
from pedlaw.plots.style import COLUMN, literal, styled
from pedlaw.support.terminal import printable

# In inches. The margins are fixed, as an automatic layout would double the time to draw.
LEFT, RIGHT, BOTTOM, LINE = 0.58, 0.1, 0.45, 0.135
UNDER_LABEL = 0.4  # from the foot of the axes
LETTERS = 54  # of a legend's font that fit in a column, with the marks before its labels
MARK_LETTERS, LONGEST_NAME = 6, 28


class Panel(NamedTuple):
    """`draw` labels what the legend is to show, and returns the numbers that it plotted."""

    title: str
    draw: Callable[[Axes], pd.DataFrame]
    legend_title: str | None = None
    height: float = 1.9  # of the axes, in inches


def label_of(name: str) -> str:
    """Return a user's name as a figure shows it: not as TeX, and cut in the middle if long."""
    name, half = printable(name), LONGEST_NAME // 2
    short = f"{name[: half - 1]}…{name[-half:]}" if len(name) > LONGEST_NAME else name
    return " " * short.startswith("_") + literal(short)  # legends skip a label that begins with _


@styled
def figure_of(panels: Sequence[Panel], columns: int) -> Plot:
    """Return the panels in rows of `columns`, with letters and titles if there are several."""
    figure, plotted, legends = Figure(), [], []
    letters = [ascii_lowercase[at % 26] + "′" * (at // 26) for at in range(len(panels))]
    for letter, panel in zip(letters, panels, strict=True):
        axes = figure.add_axes((0, 0, 1, 1))
        plotted.append(panel.draw(axes).assign(panel=letter))
        lines = _legend(axes, panel.legend_title, LETTERS, loc="lower left", bbox_to_anchor=(0, 1))
        legends.append(LINE * (lines + 0.5))
    top, bottoms = 0.0, []
    for start in range(0, len(panels), columns):
        row = range(start, min(start + columns, len(panels)))
        legend = max(legends[at] for at in row)
        for at in row if panels[1:] else ():
            figure.axes[at].set_title(f"({letters[at]}) {panels[at].title}", pad=72 * legend)
        top += 1.5 * LINE * bool(panels[1:]) + legend + max(panels[at].height for at in row)
        bottoms += [top] * len(row)
        top += BOTTOM
    width, height = COLUMN * columns, top
    figure.set_size_inches(width, height)
    for at, (axes, panel) in enumerate(zip(figure.axes, panels, strict=True)):
        left, across = COLUMN * (at % columns) + LEFT, COLUMN - LEFT - RIGHT
        axes.set_position(
            (left / width, 1 - bottoms[at] / height, across / width, panel.height / height)
        )
    return figure, joined(plotted)


def legends_below(figure: Figure, *row: Axes) -> None:
    """Put the legends of a row of axes under their x labels, and make the figure that much taller.

    No data can reach them there. A legend that the axes had gives its title.
    """
    lines = []
    for axes in row:
        old = axes.get_legend()
        title = old.get_title().get_text() if old else None
        letters = int(LETTERS * axes.get_position().width * figure.get_figwidth() / (COLUMN - LEFT))
        lowered = axes.transAxes + ScaledTranslation(0, -UNDER_LABEL, figure.dpi_scale_trans)
        place = {"loc": "upper left", "bbox_to_anchor": (0, 0), "bbox_transform": lowered}
        lines.append(_legend(axes, title or None, letters, **place))
    figure.set_figheight(figure.get_figheight() + LINE * max(lines))


def _legend(axes: Axes, title: str | None, letters: int, **place: Any) -> int:
    """Draw the legend in as many columns as fit in `letters`, and return its number of lines."""
    handles, labels = axes.get_legend_handles_labels()
    if not labels:
        return 0
    across = max(1, min(len(labels), letters // (max(map(len, labels)) + MARK_LETTERS)))
    legend = axes.legend(
        handles,
        labels,
        title=title,
        alignment="left",
        ncols=across,
        borderaxespad=0.3,
        borderpad=0,
        labelspacing=0.3,
        columnspacing=1,
        handlelength=1.8,
        handletextpad=0.4,
        **place,
    )
    for line in legend.get_lines():
        line.set_linewidth(max(line.get_linewidth(), 1))
        line.set_markersize(max(line.get_markersize(), 3))
    return math.ceil(len(labels) / across) + bool(title)
