"""Pieces of forest plots, in which each estimate has a named row."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from pedlaw.plots.style import GREY, literal

Numbers = Mapping[str, Any]
EXPONENT = "exponent p (no unit)"


def looked_up(numbers: Numbers, keys: Sequence[str]) -> np.ndarray:
    """Return the numbers with these keys, with NaN for one that is absent or null."""
    return np.array([numbers.get(key) for key in keys], dtype=float)


def with_spread(numbers: Numbers, keys: Sequence[str]) -> tuple[np.ndarray, np.ndarray]:
    """Return the means over seeds with these keys, and their standard deviations."""
    return looked_up(numbers, keys), looked_up(numbers, [f"{key}_sd" for key in keys])


def mark_two(axes: Axes) -> None:
    axes.axvline(2, color="black", linestyle="--", linewidth=0.7, zorder=0)
    axes.set_xlabel(EXPONENT)


def name_rows(axes: Axes, names: Sequence[str]) -> None:
    axes.set_yticks(range(len(names)), [literal(name) for name in names])
    axes.set_ylim(max(len(names), 1) - 0.4, -0.6)
    axes.tick_params(axis="y", length=0)


def draw_rows(axes: Axes, values: np.ndarray, errors: Any, colour: str, **style: Any) -> None:
    """Draw a point for each row, with a bar of ± `errors` unless that is None.

    `fmt` is the marker. `shift` moves the points off the row, for two series side by side.
    """
    import seaborn as sns  # slow to import

    rows = np.arange(len(values)) + style.pop("shift", 0)
    look: Any = {"marker": style.pop("fmt", "o"), "markersize": 3.5, "markeredgewidth": 0.8}
    margin = np.nan_to_num(0.0 if errors is None else errors)
    # Seaborn sums up samples, so each estimate is given as the two ends of its bar.
    sns.pointplot(
        x=np.concatenate([values - margin, values + margin]),
        y=np.tile(rows, 2),
        errorbar=None if errors is None else ("pi", 100),
        orient="y",
        native_scale=True,
        linestyle="none",
        color=colour,
        err_kws={"linewidth": 0.8},
        legend=False,
        ax=axes,
        **(look | style),
    )


def note_missing(axes: Axes, values: np.ndarray) -> None:
    for row in np.flatnonzero(np.isnan(values)).tolist():
        where = axes.get_yaxis_transform()
        axes.text(0.02, row, "no power law found", size=6, color=GREY, va="center", transform=where)
