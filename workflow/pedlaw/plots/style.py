"""The look that all figures share, and how they are saved."""

from collections.abc import Iterable
from pathlib import Path
from typing import Any

import matplotlib as mpl
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.rcsetup import cycler

from pedlaw.plots.theme import seaborn_theme
from pedlaw.support.files import PathLike, atomic, write_csv

_THEME, _PALETTE = seaborn_theme()
# Readers with any colour vision can tell these apart.
BLUE, ORANGE, GREEN, VERMILION, PURPLE = _PALETTE[:5]
SKY, GREY = _PALETTE[9], "#666666"
COLOURS = (BLUE, VERMILION, GREEN, PURPLE, ORANGE, SKY, "#000000")
MARKERS = ("o", "s", "^", "D", "v", "P", "X")
COLUMN, PAGE = 3.4, 7.0  # a journal's widths, in inches

# Matplotlib's own font is on every machine, and seaborn's colour maps exist only once imported.
_NOT_TAKEN = ("font.sans-serif", "image.", "patch.")
STYLE: Any = {key: value for key, value in _THEME.items() if not key.startswith(_NOT_TAKEN)} | {
    "axes.prop_cycle": cycler(color=COLOURS),
    "font.size": 8,
    "axes.labelsize": 8,
    "axes.titlesize": 8,
    "axes.titlelocation": "left",
    "axes.titley": 1.0,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.linewidth": 0.6,
    "legend.fontsize": 7,
    "legend.title_fontsize": 7,
    "legend.frameon": False,
    "xtick.labelsize": 7,
    "ytick.labelsize": 7,
    **{f"{axis}tick.major.size": 3 for axis in "xy"},
    **{f"{axis}tick.minor.size": 1.8 for axis in "xy"},
    **{f"{axis}tick.major.width": 0.6 for axis in "xy"},
    **{f"{axis}tick.minor.width": 0.5 for axis in "xy"},
    "lines.linewidth": 1.1,
    "lines.markersize": 2.5,
    "savefig.dpi": 220,
}
# A decorator for each function that draws or saves, which leaves the user's own style alone.
styled = mpl.rc_context(STYLE)


def new_figure(width: float, height: float) -> Figure:
    return Figure(figsize=(width, height), layout="constrained")


def title(axes: Axes, letter: str, text: str = "") -> None:
    axes.set_title(f"({letter}) {literal(text)}")


def literal(text: str) -> str:
    """Return a user's text escaped, so that Matplotlib does not read it as TeX."""
    return text.replace("$", r"\$")


@styled
def save_figure(
    figure: Figure, plotted: pd.DataFrame, paths: Iterable[PathLike], *, truetype: bool = True
) -> None:
    """Write the picture to each .pdf or .png path, and the plotted numbers to each .csv.

    Journals ask for TrueType fonts in a PDF. Embedding them takes half a second.
    """
    for path in map(Path, paths):
        if path.suffix == ".csv":
            write_csv(plotted, path)
            continue
        undated = {"CreationDate": None} if path.suffix == ".pdf" else None
        with atomic(path) as scratch, mpl.rc_context({"pdf.fonttype": 42 if truetype else 3}):
            figure.savefig(scratch, metadata=undated)
        figure.set_layout_engine("none")  # the next format takes the same layout
