"""Vadere's postvis.traj: one row per footstep, which has a time and place of start and of end.

Positions are interpolated along each footstep, as in Vadere's class `FootStep`, and the person then
stands until the next. The last footstep is kept, which PedPy drops.
"""

from dataclasses import replace

import numpy as np

from pedlaw.support.errors import LoadTrajectoryError
from pedlaw.trajectories.formats import Format, RawRecording, ReadOptions, SourceFile
from pedlaw.trajectories.parsing.layout import header_of
from pedlaw.trajectories.parsing.text import read_text

DEFAULT_FPS = 10.0
STARTS = {"id": "pedestrianId", "time[s]": "simTime", "x": "startX", "y": "startY"}
ENDS = {"id": "pedestrianId", "time[s]": "endTime", "x": "endX", "y": "endY"}
SAME_MOMENT = 1e-6  # s


def _columns(source: SourceFile, fields: dict[str, str]) -> list[str]:
    """Return `--columns` entries for the fields, whose names may have a suffix: startX-PID1."""
    spelt = {name.partition("-")[0].lower(): name for name in header_of(source)}
    return [
        f"{role}={spelt[name.lower()]}" for role, name in fields.items() if name.lower() in spelt
    ]


def _read(source: SourceFile, options: ReadOptions) -> RawRecording:
    if len(columns := _columns(source, STARTS)) < len(STARTS) and not options.columns:
        raise LoadTrajectoryError(f"lacks one of Vadere's columns {', '.join(STARTS.values())}")
    recording = read_text(source, options, columns)
    if len(columns := _columns(source, ENDS)) == len(ENDS) and not options.columns:
        recording = _with_ends(recording, read_text(source, options, columns))
    recording.corners, recording.fps, recording.unit = True, DEFAULT_FPS, recording.unit or "m"
    return recording


def _with_ends(starts: RawRecording, ends: RawRecording) -> RawRecording:
    """Add the end of each footstep that no other follows at once: the last, and before a pause."""
    scene = starts.person if starts.scenes is None else starts.scenes.codes
    order = np.lexsort((starts.stamps, starts.person, scene))
    goes_on = (np.diff(starts.person[order]) == 0) & (np.diff(scene[order]) == 0)
    start, end = starts.stamps[order], ends.stamps[order]
    following = np.append(np.where(goes_on, start[1:], np.inf), np.inf)
    added = order[(end > start + SAME_MOMENT) & (end < following - SAME_MOMENT)]
    return replace(
        starts.rows(np.append(np.arange(len(order)), added)),
        x=np.append(starts.x, ends.x[added]),
        y=np.append(starts.y, ends.y[added]),
        time=np.append(starts.stamps, ends.stamps[added]),
    )


FORMAT = Format(
    title="Vadere footsteps",
    recognises=lambda source: len(_columns(source, STARTS)) == len(STARTS),
    read=_read,
)
