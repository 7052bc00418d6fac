"""What went wrong in a run, and where."""

import math

import numpy as np
import pandas as pd
from scipy.spatial import KDTree

from pedlaw.support.notes import Note, WarningNote

DEEP_OVERLAP = 0.2  # m
STANDSTILL_SECONDS, STANDSTILL_METRES = 20.0, 0.3


def place_name(x: float, y: float) -> str:
    return f"({x:z.1f}, {y:z.1f})"


def time_limit_note(remaining: int, with_goal: int, duration: float) -> str | None:
    if not remaining:
        return None
    return WarningNote(
        f"The run stopped at its time limit of {duration:g} s, with {remaining} of "
        f"{with_goal} people jammed or still on their way. A longer --duration shows which.",
        code="time_limit",
    )


def waiting_note(agents: pd.DataFrame) -> str | None:
    waits = agents["waiting_time"][agents["waiting_time"] > 0]
    if waits.empty:
        return None
    return Note(
        f"{len(waits)} of {len(agents)} people found their place taken, and waited up to "
        f"{waits.max():.1f} s to enter.",
        code="waiting",
    )


def crossing_note(fates: np.ndarray, origin: np.ndarray) -> str | None:
    crossed = fates[fates["wall_crossings"] > 0]
    if not len(crossed):
        return None
    place = place_name(*origin + crossed[["crossing_x", "crossing_y"]][0].tolist())
    times = crossed["wall_crossings"].sum()
    return WarningNote(
        f"People passed through a wall {times} times, for example at {place}. "
        "Try a shorter step, with --set time_step=SECONDS.",
        code="wall_crossing",
    )


def overlap_note(
    data: pd.DataFrame, radius: np.ndarray, depth: float, frame: int, fps: float
) -> str | None:
    if depth < DEEP_OVERLAP or len(rows := data[data["frame"] == frame]) < 2:
        return None
    spots, sizes = rows[["x", "y"]].to_numpy(), radius[rows["id"]]
    distance, nearest = (found[:, 1] for found in KDTree(spots).query(spots, k=2))
    place = place_name(*spots[np.argmax(sizes + sizes[nearest] - distance)])
    return Note(
        f"Bodies overlapped by up to {depth:.2f} m, at {place} after {frame / fps:.1f} s.",
        code="overlap",
    )


def standstill_note(data: pd.DataFrame, sets_out: np.ndarray, fps: float) -> str | None:
    """Return a note on people who hardly moved for long after they set out, or None if none did."""
    lag = math.ceil(STANDSTILL_SECONDS * fps)
    ids, frame, x, y = (data[name].to_numpy() for name in ("id", "frame", "x", "y"))
    squares = (x[lag:] - x[:-lag]) ** 2 + (y[lag:] - y[:-lag]) ** 2
    rows = np.flatnonzero((ids[lag:] == ids[:-lag]) & (squares < STANDSTILL_METRES**2))
    rows = rows[frame[rows] + 1 > sets_out[ids[rows]] * fps]
    if not len(rows):
        return None
    rows = rows[np.unique(ids[rows], return_index=True)[1]]
    # Of people in several jams, the mean place could be where nobody stood.
    middle = rows[np.hypot(x[rows] - np.median(x[rows]), y[rows] - np.median(y[rows])).argmin()]
    who = "1 person" if len(rows) == 1 else f"{len(rows)} people"
    return Note(
        f"{who} stood still for {STANDSTILL_SECONDS:g} s or more, around "
        f"{place_name(x[middle], y[middle])}, from {frame[rows].min() / fps:.0f} s on.",
        code="standstill",
    )
