"""Notes on what is odd about the tracks. Nothing is changed."""

import numpy as np

from pedlaw.support.notes import Note, WarningNote, code_of
from pedlaw.trajectories.parsing.cells import look_alikes
from pedlaw.trajectories.recording import RawRecording
from pedlaw.trajectories.tidying.continuity import FEWEST_COMMON, MANY_GAPS
from pedlaw.trajectories.wording import counted, quoted

SHORT_TRACK_ROWS = 2
COMMON_GAP_SECONDS = 5.0


def note_all(recording: RawRecording, joined: np.ndarray, fps: float) -> None:
    """Add notes on renumbered ids, gaps, short tracks and constant coordinates.

    `joined` flags each row that the next one continues.
    """
    recording.notes += _names(recording.names)
    # Our own tables carry these notes already, in the ids and frames of their first source.
    earlier = set(map(code_of, recording.notes)) if recording.consecutive else set()
    for code, texts in {
        "gaps": _gaps(recording, joined, fps),
        "short_tracks": _short_tracks(recording, joined),
        "flat_axis": _flat_axes(recording),
    }.items():
        if code not in earlier:
            recording.notes += [text if code_of(text) else Note(text, code) for text in texts]


def _names(names: list[str]) -> list[str]:
    if not names:
        return []
    alike = look_alikes(names)
    return [
        "The ids are not all 64-bit integers, so people were numbered in their order: "
        f"{quoted(names[0])} is 1.",
        *([f"The ids {' and '.join(map(quoted, alike))} count as two people."] if alike else []),
    ]


def _gaps(recording: RawRecording, joined: np.ndarray, fps: float) -> list[str]:
    gaps = np.flatnonzero(recording.same_person() & ~joined)
    if len(gaps) == 0:
        return []
    text = (
        f"Tracks were split at {counted(len(gaps), 'gap')}; the first is that of "
        f"{recording.who(gaps[0])} after {recording.when(gaps[0])}."
    )
    seconds = len(joined) / fps / len(gaps)
    if len(gaps) < FEWEST_COMMON or seconds > COMMON_GAP_SECONDS:
        return [text]
    doubt = f"Tracks have a gap every {seconds:.2g} s, and nothing is measured across a gap."
    return [text, WarningNote(doubt, MANY_GAPS)]


def _short_tracks(recording: RawRecording, joined: np.ndarray) -> list[str]:
    starts = np.flatnonzero(np.concatenate([[True], ~joined]))
    short = starts[np.diff(starts, append=len(joined) + 1) <= SHORT_TRACK_ROWS]
    if len(short) == 0:
        return []
    return [
        f"Found {counted(len(short), 'short track')} of one or two rows; the first is that of "
        f"{recording.who(short[0])} at {recording.when(short[0])}."
    ]


def _flat_axes(recording: RawRecording) -> list[str]:
    flat = [axis for axis in "xy" if np.ptp(getattr(recording, axis)) == 0]
    if len(flat) != 1:
        return []
    return [f"The {flat[0]} position never changes; if it is the height, check --columns."]
