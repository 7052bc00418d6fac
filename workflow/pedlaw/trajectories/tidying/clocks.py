"""Clocks that start again: at midnight, or for each track."""

import numpy as np

from pedlaw.support.notes import ReadingWarning, code_of
from pedlaw.trajectories.recording import RawRecording

HOUR, DAY = 3600.0, 86400.0
OWN_CLOCKS = "own_clocks"  # the code of the warning that who met whom is unknown
NEARLY_ALL = 0.9
# In m. People who are placed independently have (OVERLAP / AROUND)² of their near pairs overlap.
OVERLAP, AROUND = 0.2, 0.6
FEWEST_OVERLAPPING, OVERLAPPING_SHARE, OF_CHANCE = 6, 0.03, 0.6
PARTED_METRES, PARTED_SECONDS = 1.0, 1.0
MOST_PEOPLE = 5000


def count_past_midnight(recording: RawRecording) -> None:
    """Add a day to the times of day that follow midnight, with a note. Rows are in any order."""
    if (time := recording.time) is None or recording.time_unit not in (None, "s"):
        return
    first, last = np.fmin.reduce(time), np.fmax.reduce(time)
    if not (last - first > DAY - HOUR and last - first < DAY and abs(first) < DAY):
        return
    moments = np.unique(time[np.isfinite(time)])
    pauses = np.diff(moments)
    early, late = (recording.person[rows] for rows in (time < first + HOUR, time > last - HOUR))
    # A recording of one whole day also has rows at both ends, but nobody who is in both.
    if pauses.max() > (HOUR if np.isin(early, late).any() else DAY / 2):
        recording.time = np.where(time <= moments[pauses.argmax()], time + DAY, time)
        recording.notes.append("The times of day pass midnight, and were counted on from there.")


def warn_of_own_clocks(recording: RawRecording, frame: np.ndarray, fps: float) -> None:
    """Add a warning if each track seems to count time from its own start.

    People who do start together, as in an evacuation, stand clear of each other at that moment.
    """
    if OWN_CLOCKS in map(code_of, recording.notes):
        return
    person, x, y = recording.person, recording.x, recording.y
    first = np.flatnonzero(np.append(True, person[1:] != person[:-1]))
    last = np.append(first[1:], len(person)) - 1
    together = frame[first] == frame[first].min()
    stays = frame[last] >= frame[last].max() - PARTED_SECONDS * fps
    if together.mean() < NEARLY_ALL or stays.mean() > 0.5 or len(first) < FEWEST_OVERLAPPING:
        return
    from scipy.spatial import KDTree  # slow to load

    first, last = first[together][:MOST_PEOPLE], last[together][:MOST_PEOPLE]
    tree = KDTree(np.column_stack([x[first], y[first]]))
    distance, nearest = tree.query(tree.data, k=2)
    other = last[nearest[:, 1]]
    # Markers on one body overlap too, but they also end together.
    parted = np.hypot(x[last] - x[other], y[last] - y[other]) > PARTED_METRES
    parted |= abs(frame[last] - frame[other]) > PARTED_SECONDS * fps
    overlapping = int(((distance[:, 1] < OVERLAP) & parted).sum())
    close, near = tree.count_neighbors(tree, [OVERLAP, AROUND]) - len(first)
    by_chance = close >= OF_CHANCE * (OVERLAP / AROUND) ** 2 * near
    if overlapping < max(FEWEST_OVERLAPPING, OVERLAPPING_SHARE * len(first)) or not by_chance:
        return
    text = (
        f"{together.mean():.0%} of the tracks start in the same frame and then thin out, and "
        f"{overlapping:,} people start within {OVERLAP:g} m of another. So each track seems to "
        "have its own clock, and who met whom is unknown. If a column holds a clock that all "
        "share, name it with --columns."
    )
    recording.notes.append(ReadingWarning(text, OWN_CLOCKS))
