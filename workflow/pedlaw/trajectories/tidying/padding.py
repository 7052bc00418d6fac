"""Find the point, such as (0, 0), with which an array is filled where a person is absent."""

import numpy as np

from pedlaw.trajectories.recording import RawRecording
from pedlaw.trajectories.tidying.rows import HOP

STEPS_SAMPLED = 10_000


def blank_padding(recording: RawRecording) -> None:
    """Take away the positions that only stand for the absent, with a note. Rows must be sorted."""
    values, counts = np.unique(recording.x[recording.x == recording.y], return_counts=True)
    for value in sorted({0.0, float(values[counts.argmax()])}) if counts.sum() > 1 else ():
        if len(rows := _padded_rows(recording, value)):
            recording.x, recording.y = recording.x.copy(), recording.y.copy()
            recording.x[rows] = recording.y[rows] = np.nan
            recording.notes.append(
                f"Took the position ({value:g}, {value:g}) to mean that a person is absent, "
                "except where somebody walks to or from it."
            )


def _padded_rows(recording: RawRecording, value: float) -> np.ndarray:
    """Return the rows at (value, value) if most stays there begin or end with a jump."""
    there = (recording.x == value) & (recording.y == value)
    rows, person = np.flatnonzero(there), recording.person
    several = len(rows) > 1 and person[rows[0]] != person[rows[-1]]
    if len(rows) < 2 or not (several or value == 0):
        return rows[:0]
    starts = np.append(True, (np.diff(rows) > 1) | (np.diff(person[rows]) != 0))
    ends = [(rows[starts], -1), (rows[np.roll(starts, -1)], 1)]

    steps, speeds = _usual_steps(recording, np.flatnonzero(~there))
    if not (moving := speeds > 0).any():
        return rows[:0]
    at_ends = np.array([_speed(recording, end, side) for end, side in ends])
    jumps = at_ends > HOP * np.quantile(speeds[moving], 0.9)
    walks = np.isfinite(at_ends) & ~jumps
    # Columns of an array that nobody ever fills show no jump.
    unused = value == 0 and (~np.isfinite(at_ends)).all(axis=0).sum() > 1 and not walks.any()
    if jumps.sum() <= walks.sum() and not unused:
        return rows[:0]

    # Whoever walks in and out again was there. Otherwise only the row in line with a walk is real.
    padded = rows[~walks.all(axis=0)[np.cumsum(starts) - 1]]
    tolerance = np.quantile(steps[moving], 0.9) / 2
    for end, side in ends:
        miss = abs(2 * _offset(recording, end, side) - _offset(recording, end, 2 * side))
        padded = np.setdiff1d(padded, end[miss <= tolerance], assume_unique=True)
    return padded


def _usual_steps(recording: RawRecording, rows: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return a sample of the ways walked in one step, and the speeds, between successive `rows`.

    Those need not be neighbours, as somebody may never be present twice in a row.
    """
    every = 1 + len(rows) // STEPS_SAMPLED
    early, late = rows[:-1:every], rows[1::every]
    same = recording.person[early] == recording.person[late]
    early, late, stamps = early[same], late[same], recording.stamps
    ways = np.hypot(*(axis[late] - axis[early] for axis in (recording.x, recording.y)))
    speeds = ways / (stamps[late] - stamps[early])
    return speeds * (stamps[early + 1] - stamps[early]), speeds


def _offset(recording: RawRecording, rows: np.ndarray, lag: int) -> np.ndarray:
    """Return the way to the same person's row `lag` later, as complex numbers; NaN if none."""
    other = np.clip(rows + lag, 0, len(recording.x) - 1)
    x, y = (axis[other] - axis[rows] for axis in (recording.x, recording.y))
    exists = (other == rows + lag) & (recording.person[other] == recording.person[rows])
    return np.where(exists, x + 1j * y, np.nan)


def _speed(recording: RawRecording, rows: np.ndarray, lag: int) -> np.ndarray:
    elapsed = recording.stamps.take(rows + lag, mode="clip") - recording.stamps[rows]
    return abs(_offset(recording, rows, lag)) / abs(elapsed)
