"""Figure S1: trajectories seen from above."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
from matplotlib import colormaps
from matplotlib.collections import LineCollection
from matplotlib.colors import ListedColormap

from pedlaw.plots.parts import Plot, joined, series
from pedlaw.plots.style import PAGE, new_figure, styled, title

DARK_RED_TO_WHITE = ListedColormap(colormaps["hot"](np.linspace(0.15, 1, 256)))
SHADES = 64


@styled
def figure_s1(paths: Mapping[str, pd.DataFrame]) -> Plot:
    """Return Figure S1 and its numbers, from each scene's `track`, `x`, `y` and mean `density`."""
    figure = new_figure(PAGE, 5.4)
    plotted = []
    for index, (letter, (scene, path)) in enumerate(zip("ABCD", paths.items(), strict=False)):
        axes = figure.add_subplot(2, 2, index + 1, facecolor="black")
        points = path[["x", "y"]].to_numpy()
        points = points - (points.min(axis=0) + points.max(axis=0)) / 2
        unbroken = np.diff(path["track"]) == 0
        segments = np.stack([points[:-1], points[1:]], axis=1)[unbroken]
        density = path["density"].to_numpy()[1:][unbroken]
        lines = _coloured(segments, density)
        axes.add_collection(lines)
        axes.autoscale()
        axes.set_aspect("equal", adjustable="datalim")
        axes.set(xlabel="x from the centre (m)", ylabel="y from the centre (m)")
        figure.colorbar(lines, label="time-averaged density (1/m²)", extend="max")
        title(axes, letter, scene)
        plotted.append(series(letter, scene, *points.T, density=path["density"]))
    return figure, joined(plotted)


def _coloured(segments: np.ndarray, density: np.ndarray) -> LineCollection:
    """Return the tracks as one broken line a shade, densest on top, which is quick to draw."""
    # People who stand for minutes would otherwise take up the whole scale.
    highest = np.percentile(density, 85)
    shade = np.round(SHADES * np.minimum(density / highest, 1))
    broken = np.pad(segments, ((0, 0), (0, 1), (0, 0)), constant_values=np.nan)
    shades = np.unique(shade)
    return LineCollection(
        [broken[shade == one].reshape(-1, 2) for one in shades],
        array=shades / SHADES * highest,
        clim=(0, highest),
        cmap=DARK_RED_TO_WHITE,
        linewidth=0.35,
        rasterized=True,
    )
