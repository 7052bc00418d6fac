"""What a third coordinate shows: which plane is the floor, and whether there are several floors.

z is read in place of y (or x), with a note, if y stays within HEAD_BAND while people move along z
more steeply than stairs rise, or are at different z in the same place.
"""

import shlex

import numpy as np
import pandas as pd

from pedlaw.support.notes import ReadingWarning
from pedlaw.trajectories.options import ReadOptions
from pedlaw.trajectories.parsing.headers import roles_named
from pedlaw.trajectories.recording import RawRecording
from pedlaw.trajectories.units import UNITS_PER_METRE
from pedlaw.trajectories.wording import quoted

ROWS_SAMPLED = 20_000
# In m: the heads on one floor lie within a band, and those of two floors have a gap between them.
HEAD_BAND, FLOOR_GAP = 0.7, 1.5
# In m: on stairs, heights at one place have a standard deviation below this.
STAIR_SCATTER, STAIR_CELL = 0.4, 0.5
UNEXPLAINED = 0.7  # of the standard deviation of all heights
HEAD_BOB = 0.2  # m, within a track
STEEPEST_STAIRS = 1.2  # rise over run
LEVEL_SPEED = 0.1  # m/s upwards; people on stairs climb two or three times as fast
FLOOR_CELL = 2.0  # m
OVERLAID_SHARE = 0.1


def choose_plane(recording: RawRecording, options: ReadOptions) -> None:
    """Take z for a flat x or y, if people move along z as no stairs could make them.

    Rows must be sorted. Axes that `--columns` names are kept.
    """
    named = roles_named([entry.partition("=")[0] for entry in options.columns if "=" in entry])
    if recording.z is None or options.mapping or {"x", "y"} & named:
        return
    rows = slice(None, None, 1 + len(recording.z) // ROWS_SAMPLED)
    axes = pd.DataFrame({axis: getattr(recording, axis)[rows] for axis in "xyz"})
    axes = axes.set_index(recording.person[rows]).dropna() / _per_metre(recording, options)
    if not axes["z"].max() - axes["z"].min() > HEAD_BAND:
        return
    tracks = axes.groupby(level=0)
    travel = (tracks.max() - tracks.min()).mean()
    for flat, along in ("yx", "xy"):
        if not _is_flat(axes[flat]):
            continue
        at_place = axes["z"].groupby((axes[along] // STAIR_CELL).to_numpy()).transform("mean")
        scatter = (axes["z"] - at_place).std()
        moves = travel["z"] > max(HEAD_BOB, 2 * travel[flat])
        too_steep = travel["z"] > max(HEAD_BAND, STEEPEST_STAIRS * travel[along])
        no_slope = scatter > min(STAIR_SCATTER, UNEXPLAINED * axes["z"].std())
        in_lanes = scatter > STAIR_SCATTER and not _is_flat(axes["z"])
        if (moves and (too_steep or no_slope)) or in_lanes:
            _take_z_for(flat, recording, options)
            return


def _take_z_for(flat: str, recording: RawRecording, options: ReadOptions) -> None:
    finding = f"People spread along {quoted(recording.z_column)} while {flat} stays level"
    if options.columns and not any("=" in entry for entry in options.columns):
        recording.notes.append(
            ReadingWarning(
                f"{finding}, so {flat} seems to be the height. Name the axes of the floor, as in "
                f"--columns {shlex.quote(f'{flat}={recording.z_column}')}."
            )
        )
        recording.z = None
        return
    recording.notes.append(
        f"{finding}, so {flat} was taken as the height, and {quoted(recording.z_column)} as "
        f"{flat}; --columns {flat}={flat} overrules that."
    )
    height = getattr(recording, flat)
    setattr(recording, flat, recording.z)
    recording.z, recording.z_column = height, flat


def floors_laid_over(recording: RawRecording, fps: float, options: ReadOptions) -> str | None:
    """Return a warning if people walk on separate levels above the same ground, or None.

    Rows must be sorted, with x and y in metres. Whoever is climbing is on no level.
    """
    if (z := recording.z) is None or options.mapping or options.scene == ():
        return None
    per_metre, lag = _per_metre(recording, options), max(1, round(fps))
    rows = np.arange(0, len(z) - lag, 1 + len(z) // ROWS_SAMPLED)
    rows = rows[recording.person[rows] == recording.person[rows + lag]]
    level = rows[abs(z[rows + lag] - z[rows]) / per_metre * fps / lag < LEVEL_SPEED]
    floor = _levels(z[level] / per_metre)
    if not floor.any():
        return None
    cells = [axis[level] // FLOOR_CELL for axis in (recording.x, recording.y)]
    overlaid = pd.Series(floor).groupby(cells).transform("nunique") > 1
    if overlaid.sum() < OVERLAID_SHARE * len(rows):
        return None
    count, column = floor.max() + 1, recording.z_column
    between = (z[level][floor == 0].max() + z[level][floor == 1].min()) / 2
    advice = f"--scene {shlex.quote(column)} reads each as a scene"
    if len(pd.unique(z)) > count:
        advice = (
            "Give --scene a column that names the floor, or read the lowest with "
            f"--where {shlex.quote(f'{column}<{round(between, 2):g}')}"
        )
    return (
        f"People walk on {count} separate levels of {quoted(column)}, which were laid over each "
        f"other, so people meet who never could. {advice}."
    )


def _per_metre(recording: RawRecording, options: ReadOptions) -> float:
    return UNITS_PER_METRE.get(options.unit or recording.unit or "m", 1)


def _levels(heights: np.ndarray) -> np.ndarray:
    """Return the level of each height in m, counted from 0. Wide gaps part the levels."""
    ordered = np.sort(heights)
    return np.searchsorted(ordered[1:][np.diff(ordered) > FLOOR_GAP], heights, side="right")


def _is_flat(values: pd.Series) -> bool:
    levels = values.groupby(_levels(values.to_numpy()))
    return bool((levels.quantile(0.95) - levels.quantile(0.05)).max() < HEAD_BAND)
