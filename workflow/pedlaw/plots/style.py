"""The look that all figures share, and how they are saved."""

import logging
import re
import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import Any

import matplotlib as mpl
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.rcsetup import cycler

from pedlaw.support.files import PathLike, atomic, write_csv

# From seaborn's "colorblind" palette: readers with any colour vision can tell these apart.
BLUE, ORANGE, GREEN, VERMILION, PURPLE = "#0173b2", "#de8f05", "#029e73", "#d55e00", "#cc78bc"
SKY, GREY = "#56b4e9", "#666666"
COLOURS = (BLUE, VERMILION, GREEN, PURPLE, ORANGE, SKY, "#000000")
MARKERS = ("o", "s", "^", "D", "v", "P", "X")
COLUMN, PAGE = 3.4, 7.0  # a journal's widths, in inches

STYLE = mpl.rc_params_from_file(Path(__file__).with_suffix(".mplstyle"), use_default_template=False)
STYLE["axes.prop_cycle"] = cycler(color=COLOURS)

MISSING_LETTERS = r"Glyph \d+ .*missing from|Matplotlib currently does not support .* natively"


@contextmanager
def _in_our_style() -> Iterator[None]:
    with mpl.rc_context(STYLE), warnings.catch_warnings():
        show = warnings.showwarning

        def show_or_note(message: Warning | str, *place: Any, **more: Any) -> None:
            if re.match(MISSING_LETTERS, str(message)):
                _note_missing_letters()
            else:
                show(message, *place, **more)

        warnings.filterwarnings("always", MISSING_LETTERS)
        warnings.showwarning = show_or_note
        yield


@cache  # so that it is said once
def _note_missing_letters() -> None:
    logging.getLogger("pedlaw").warning(
        "The figures' font lacks some letters of a name, which show as boxes there. "
        "Pages and tables have the name in full."
    )


# A decorator for each function that draws or saves, which leaves the user's own style alone.
styled = _in_our_style()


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
