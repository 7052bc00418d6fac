"""A first look at a table of trajectories."""

import numpy as np
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from pedlaw.plots.style import BLUE, COLOURS, PAGE, new_figure, styled, title
from pedlaw.trajectories.table import Trajectories

MOST_TRACKS = 2000


@styled
def figure_of_tracks(trajectories: Trajectories) -> Figure:
    """Return a figure of the tracks from above, and of the head count over time."""
    figure = new_figure(PAGE, 3.2)
    above, counts = figure.subplots(1, 2, width_ratios=(3, 2))
    data = trajectories.data
    tracks = np.split(data[["x", "y"]].to_numpy(), np.flatnonzero(trajectories.track_starts()))[1:]
    drawn = tracks[:: 1 + len(tracks) // (MOST_TRACKS + 1)]
    width = 0.9 if len(drawn) < 50 else 0.4
    above.add_collection(LineCollection(drawn, colors=COLOURS, linewidths=width, alpha=0.7))
    ends = np.reshape([track[-1] for track in drawn], (-1, 2))
    above.scatter(*ends.T, s=6 * width, color="black", linewidths=0, zorder=3)
    above.set_aspect("equal", adjustable="datalim")
    above.set(xlabel="x (m)", ylabel="y (m)")
    share = f"{len(drawn):,} of {len(tracks):,} " * (len(drawn) < len(tracks))
    title(above, "a", f"{trajectories.name}: {share}tracks, ending at the dots")

    people = data["frame"].value_counts()
    # The frames on either side of each occupied one bring empty stretches down to zero.
    frames = np.unique([people.index - 1, people.index, people.index + 1])[1:-1]
    seconds = (frames - frames[:1]) / trajectories.fps
    counts.plot(seconds, people.reindex(frames, fill_value=0), color=BLUE, drawstyle="steps-mid")
    counts.set(xlabel="time from the first row (s)", ylabel="people in view", ylim=(0, None))
    counts.yaxis.set_major_locator(MaxNLocator(integer=True))
    title(counts, "b", "head count")
    return figure
