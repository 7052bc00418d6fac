"""Put the rows in order, and deal with those that are incomplete, nobody's or there twice."""

from collections.abc import Callable

import numpy as np
import pandas as pd

from pedlaw.support.errors import InsufficientDataError, LoadTrajectoryError, PedlawError
from pedlaw.trajectories.recording import RawRecording

UNMATCHED = -1
UNPLACED = "unplaced"  # the code of the note on positions that are missing or not finite
# Detections that belong to nobody lie this many times as far apart as a walker's positions.
HOP = 4


def placed(recording: RawRecording) -> np.ndarray:
    return np.isfinite(recording.x) & np.isfinite(recording.y)


def drop_untimed(recording: RawRecording) -> None:
    timed = np.isfinite(recording.stamps)
    clock = "time" if recording.frame is None else "frame"
    if not timed.any():
        raise LoadTrajectoryError(f"its {clock} column is empty; choose another with --columns")
    recording.leave_out(~timed, f"with no {clock}")


def note_unplaced(recording: RawRecording) -> None:
    """Add a note on rows with no position. They are kept for now, as they show the frame rate."""
    if not (known := placed(recording)).any():
        raise LoadTrajectoryError("no row has both x and y; choose other columns with --columns")
    if not known.all():
        recording.note_left_out(~known, "with no position", UNPLACED)


def sort(recording: RawRecording) -> None:
    """Order by person and then by time, and otherwise as in the source."""
    person, stamps = recording.person, recording.stamps
    if (person[1:] < person[:-1]).any():
        recording.keep(np.argsort(person, kind="stable"))
    del person, stamps
    if (recording.same_person() & (recording.stamps[1:] < recording.stamps[:-1])).any():
        recording.keep(np.lexsort((recording.stamps, recording.person)))


def drop_unmatched(recording: RawRecording) -> None:
    """Drop the detections that a tracker linked to nobody and gave id -1. Rows must be sorted."""
    names = recording.names
    number = names.index(str(UNMATCHED)) + 1 if str(UNMATCHED) in names else UNMATCHED
    if not (theirs := recording.person == number).any():
        return
    steps = np.hypot(np.diff(recording.x), np.diff(recording.y))
    known = recording.same_person() & np.isfinite(steps)
    own, others = known & theirs[1:], steps[known & ~theirs[1:]]
    clash = (own & (np.diff(recording.stamps) == 0) & (steps > 0)).any()
    usual = np.quantile(others, 0.9) if len(others) else 0
    if clash and theirs.all():
        raise InsufficientDataError(
            "holds only detections that are not linked into tracks: every id is -1"
        )
    if clash or (usual > 0 and 4 * np.count_nonzero(steps[own] > HOP * usual) > own.sum()):
        recording.leave_out(theirs, "of unmatched detections, whose id is -1")


def drop_repeats(recording: RawRecording) -> None:
    """Keep one of the rows that agree, and refuse those that put a person in two places."""
    repeats = np.zeros(len(recording.person), dtype=bool)
    repeats[1:] = recording.same_person() & (recording.stamps[1:] == recording.stamps[:-1])
    if not repeats.any():
        return
    rows = np.flatnonzero(repeats | np.roll(repeats, -1))
    moment = np.cumsum(~repeats[rows])
    known = placed(recording)[rows]
    # Within each moment, the first row that has a position speaks for the others.
    keeper = rows[pd.Series(known).groupby(moment).transform("idxmax").to_numpy()]
    x, y = recording.x, recording.y
    if (differs := known & ((x[rows] != x[keeper]) | (y[rows] != y[keeper]))).any():
        clash = np.flatnonzero(differs)[recording.line[rows[differs]].argmin()]
        row, other = rows[clash], keeper[clash]
        finer = "export finer times, " if recording.frame is None else ""
        raise LoadTrajectoryError(
            f"{recording.where(row)}: {recording.who(row)} is at two places at "
            f"{recording.when(row)} (see {recording.where(other)}); remove one, {finer}tell "
            "recordings apart with --scene, or check --columns"
        )
    surplus = np.zeros_like(repeats)
    surplus[rows[rows != keeper]] = True
    recording.leave_out(surplus, "given twice (duplicates)")


def gives_tracks(read: Callable[[], RawRecording]) -> bool:
    """Return whether a way to read gives anybody a track, and nobody two places at once.

    A message tries its advice with this before it gives it.
    """
    try:
        recording = read()
        for step in (drop_untimed, sort, drop_unmatched, drop_repeats, note_unplaced):
            step(recording)
    except PedlawError:
        return False
    return bool(recording.same_person().any())
