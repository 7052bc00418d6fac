"""Positions at whole frames, by rounding unsteady stamps or by interpolating along each track."""

import numpy as np

from pedlaw.trajectories import limits
from pedlaw.trajectories.recording import RawRecording
from pedlaw.trajectories.tidying import rates
from pedlaw.trajectories.tidying.continuity import stand_out
from pedlaw.trajectories.tidying.rows import placed
from pedlaw.trajectories.wording import counted

ROUNDING = 1e-6
BATCH_ROWS = 500_000
ON_THE_FRAME = 1e-3
MOST_JITTER = 0.45


def onto_frames(recording: RawRecording, at: np.ndarray) -> np.ndarray:
    """Return whole frames for rows `at` fractional ones: rounded for jitter, else resampled."""
    at -= _phase(at[:: 1 + len(at) // rates.SAMPLE_ROWS])
    jitter = np.abs(at - np.rint(at)).max()
    distinct = not (recording.same_person() & (np.diff(np.rint(at)) == 0)).any()
    if distinct and jitter < ON_THE_FRAME:
        return np.rint(at).astype(np.int64)
    if distinct and jitter < MOST_JITTER and _steadier_without_stamps(recording, at):
        recording.notes.append(
            f"The time stamps are irregular by up to {jitter:.0%} of a frame, but the positions "
            "are evenly spaced, so each row was moved to the nearest frame and not resampled."
        )
        return np.rint(at).astype(np.int64)
    between = counted(int((np.abs(at - np.rint(at)) >= ON_THE_FRAME).sum()), "row")
    recording.notes.append(
        f"The sampling is irregular, with {between} between frames; tracks were resampled linearly."
    )
    return resample(recording, at, longest=rates.longest_step(recording.person, at, 1), reach=0.5)


def _phase(at: np.ndarray) -> float:
    """Return the fraction of a frame by which most rows lie past whole frames."""
    rough = np.angle(np.exp(2j * np.pi * (at % 1)).mean()) / (2 * np.pi)
    return float(rough + np.median((at - rough + 0.5) % 1 - 0.5))


def _steadier_without_stamps(recording: RawRecording, at: np.ndarray) -> bool:
    """Return whether velocities vary less with the time stamps rounded to whole frames."""
    sample = slice(rates.SAMPLE_ROWS)
    steps = np.diff(recording.x[sample] + 1j * recording.y[sample])
    steps[~recording.same_person()[: len(steps)]] = np.nan

    def roughness(clock: np.ndarray) -> float:
        return float(np.nansum(np.abs(np.diff(steps / np.diff(clock)))))

    gain = roughness(at[sample]) - roughness(np.rint(at[sample]))
    return bool(gain > ON_THE_FRAME * np.nansum(np.abs(steps)))


def resample(
    recording: RawRecording, at: np.ndarray, *, longest: float, reach: float
) -> np.ndarray:
    """Replace rows taken `at` fractional frames by rows at whole frames, and return those.

    Rows more than `longest` frames apart, or either side of a jump or of a row with no position,
    are not joined. A track's ends are carried on at their speed to a frame at most `reach` away.
    """
    known = placed(recording)
    starts = np.ones(len(at), dtype=bool)
    starts[1:] = ~(recording.same_person() & known[:-1] & (np.diff(at) <= longest))
    if np.isfinite(longest):  # a jump that was spread over several frames would pass for a run
        steps = np.hypot(np.diff(recording.x), np.diff(recording.y))
        steps[starts[1:]] = np.nan
        starts[stand_out(steps) + 1] = True
        del steps
    if not known.all():
        recording.keep(known)
        at, starts = at[known], starts[known]
    ends = np.roll(starts, -1)

    frame, counts = _frames_from_each_row(recording.person, at, starts, ends, reach)
    if lost := int((np.add.reduceat(counts, np.flatnonzero(starts)) == 0).sum()):
        recording.notes.append(f"Left out {counted(lost, 'track')} too short to hold a frame.")
    source = np.repeat(np.arange(len(at), dtype=np.int32), counts)
    frame -= np.cumsum(counts) - counts
    frame = frame[source]
    frame += np.arange(len(frame))
    del counts
    recording.x = _interpolate(recording.x, at, starts, source, frame)
    recording.y = _interpolate(recording.y, at, starts, source, frame)
    recording.keep(source, but=("x", "y"))
    return frame


def _frames_from_each_row(
    person: np.ndarray, at: np.ndarray, starts: np.ndarray, ends: np.ndarray, reach: float
) -> tuple[np.ndarray, np.ndarray]:
    """Return the first whole frame between each row and the next, and how many there are."""
    first = np.ceil(at[starts] - reach + (ROUNDING if reach else -ROUNDING))
    stop = np.floor(at[ends] + reach + ROUNDING) + 1
    # A gap must still be one afterwards, however short it was.
    resumes = np.flatnonzero(person[starts][1:] == person[starts][:-1]) + 1
    first[resumes] = np.maximum(first[resumes], stop[resumes - 1] + 1)
    stop = np.maximum(first, stop)
    limits.check_rows((stop - first).sum(), "resampling would create")

    lengths = np.flatnonzero(ends) - np.flatnonzero(starts) + 1
    frame = np.ceil(at - ROUNDING)
    np.maximum(frame, np.repeat(first, lengths), out=frame)
    np.minimum(frame, np.repeat(stop, lengths), out=frame)
    frame[starts] = first
    counts = np.roll(frame, -1)
    counts[ends] = stop
    counts -= frame
    return frame.astype(np.int64), counts.astype(np.int32)


def _interpolate(
    values: np.ndarray, at: np.ndarray, starts: np.ndarray, source: np.ndarray, frame: np.ndarray
) -> np.ndarray:
    result = np.empty(len(source))
    for begin in range(0, len(source), BATCH_ROWS):
        batch = slice(begin, begin + BATCH_ROWS)
        row = source[batch]
        following = (row + 1) % len(at)
        # The last row of a track looks back for its slope, and a lone row has none.
        other = np.where(starts[following], np.where(starts[row], row, row - 1), following)
        span, elapsed = at[other] - at[row], frame[batch] - at[row]
        share = np.where((span == 0) | (np.abs(elapsed) < ROUNDING), 0, elapsed / span)
        result[batch] = values[row] + share * (values[other] - values[row])
    return result
