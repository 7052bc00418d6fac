"""Decide where a track goes on: bridge missed samples, and cut at jumps that nobody could make."""

from collections.abc import Sequence

import numpy as np

from pedlaw.support.notes import Note, WarningNote, code_of
from pedlaw.trajectories import limits
from pedlaw.trajectories.recording import RawRecording
from pedlaw.trajectories.tidying.rows import HOP
from pedlaw.trajectories.wording import counted

# A step is too long if it exceeds a runner's (m/s) plus a tracker's error (m).
RUNNER_SPEED, TRACKING_ERROR = 4.5, 0.25
SHORTEST_JUMP = 1.0  # m; a head that a tracker loses and finds again moves less
STEPS_AROUND = np.array([-3, -2, -1, 1, 2, 3])
STEPS_SAMPLED = 20_000
MOST_MISSED, LONGEST_BRIDGE = 2, 1.0  # samples, and seconds between the rows on either side
# Cuts are common from this many for each person, and bridges from this share of the rows.
COMMON_SHARE, FEWEST_COMMON = 0.05, 10
JUMPS_NAMED = 5
# The codes of the notes.
BRIDGES, MANY_BRIDGES, CUTS, MANY_CUTS = "bridges", "many_bridges", "cuts", "many_cuts"
LONG_STEPS, MANY_GAPS = "jumps", "many_gaps"
COMMON = (MANY_BRIDGES, MANY_CUTS, MANY_GAPS)


def mend(
    recording: RawRecording, frame: np.ndarray, fps: float, area: Sequence[float] | None
) -> np.ndarray:
    """Return the frames after bridging, and cutting in `area`. Rows are sorted and in metres."""
    # A stored table keeps these warnings only as notes.
    recording.notes[:] = [
        WarningNote(note, code_of(note)) if code_of(note) in COMMON else note
        for note in recording.notes
    ]
    steps, long, jumps = _long_steps(recording, frame, fps)
    if not (recording.consecutive or recording.known_gaps):
        rows = len(frame)
        if len(strays := _strays(recording, frame, jumps, fps)):
            recording.leave_out(np.isin(np.arange(rows), strays), "far off an unbroken track")
            frame = np.delete(frame, strays)
        frame = _bridge(recording, frame, fps)
        if len(strays) or len(frame) != rows:
            steps, long, jumps = _long_steps(recording, frame, fps)
    if LONG_STEPS not in map(code_of, recording.notes):
        left_in = _named(recording, steps, np.setdiff1d(long, jumps), "was left in")
        recording.notes += [Note(text, LONG_STEPS) for text in left_in]
    if area is not None:  # leaving it splits a track anyway
        inside = recording.within(area)
        jumps = jumps[inside[jumps] & inside[jumps + 1]]
    return _cut(recording, frame, steps, jumps) if len(jumps) else frame


def stand_out(steps: np.ndarray, rows: np.ndarray | None = None) -> np.ndarray:
    """Return the `rows` whose step is far longer than is usual, in the crowd and in their track.

    So neither noise nor a fast runner stands out, in any unit. `steps` is NaN between tracks.
    """
    some = steps[:: 1 + len(steps) // STEPS_SAMPLED]
    if not len(moving := some[some > 0]):
        return np.zeros(0, int)
    least = HOP * np.quantile(moving, 0.75, method="lower")
    rows = np.flatnonzero(steps > least) if rows is None else rows[steps[rows] > least]
    near = rows[:, None] + STEPS_AROUND
    around = np.where((near >= 0) & (near < len(steps)), steps.take(near, mode="clip"), np.nan)
    around.sort(axis=1)
    middle = np.maximum(np.isfinite(around).sum(axis=1) - 1, 0) // 2
    return rows[steps[rows] > HOP * around[np.arange(len(rows)), middle]]


def _long_steps(
    recording: RawRecording, frame: np.ndarray, fps: float
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Return each row's step to the next frame, the rows where it is too long, and the jumps."""
    steps = np.square(np.diff(recording.x))
    steps += np.square(np.diff(recording.y))
    np.sqrt(steps, out=steps)  # a third of the time of hypot
    steps[~recording.same_person() | (np.diff(frame) != 1)] = np.nan
    long = np.flatnonzero(steps > TRACKING_ERROR + RUNNER_SPEED / fps)
    return steps, long, stand_out(steps, long[steps[long] > SHORTEST_JUMP])


def _can_bridge(
    recording: RawRecording, frame: np.ndarray, before: np.ndarray, after: np.ndarray, fps: float
) -> np.ndarray:
    """Flag the pairs of rows between which one person was only missed, briefly."""
    frames = frame[after] - frame[before]
    way = np.hypot(*(axis[after] - axis[before] for axis in (recording.x, recording.y)))
    brief = (frames <= MOST_MISSED + 1) & (frames <= LONGEST_BRIDGE * fps)
    within_reach = way <= np.maximum(SHORTEST_JUMP, TRACKING_ERROR + RUNNER_SPEED * frames / fps)
    return (recording.person[before] == recording.person[after]) & brief & within_reach


def _strays(
    recording: RawRecording, frame: np.ndarray, jumps: np.ndarray, fps: float
) -> np.ndarray:
    """Return the rows between a jump and a jump back, which are as good as missed."""
    away, back = jumps[:-1], jumps[1:]
    returns = _can_bridge(recording, frame, away, back + 1, fps)
    # The way back from one stray row is not the way out to the next.
    for index in np.flatnonzero(returns[:-1] & returns[1:]):
        returns[index + 1] &= ~returns[index]
    # Where most jumps do not return, as in a periodic box, the few that do are no glitches.
    if 4 * returns.sum() < len(jumps):
        return jumps[:0]
    return np.union1d(away[returns] + 1, back[returns])


def _bridge(recording: RawRecording, frame: np.ndarray, fps: float) -> np.ndarray:
    gaps = np.flatnonzero(recording.same_person() & (np.diff(frame) > 1))
    if not len(gaps := gaps[_can_bridge(recording, frame, gaps, gaps + 1, fps)]):
        return frame
    copies = np.ones(len(frame), np.int8)
    copies[gaps] = frame[gaps + 1] - frame[gaps]
    limits.check_rows(rows := int(copies.sum()), "bridging gaps would create")
    filled = rows - len(frame)
    text = (
        f"Filled in {counted(filled, 'missed sample')} along straight lines; the first is that of "
        f"{recording.who(gaps[0])} after {recording.when(gaps[0])}."
    )
    doubt = f" That is {filled / rows:.0%} of the rows, so the tracks are smoother than the walks."
    common = filled >= max(FEWEST_COMMON, COMMON_SHARE * rows)
    recording.notes.append(
        WarningNote(text + doubt, MANY_BRIDGES) if common else Note(text, BRIDGES)
    )

    source = np.repeat(np.arange(len(frame)), copies)
    new = np.flatnonzero(source[1:] == source[:-1]) + 1
    before = source[new]
    elapsed = new - np.searchsorted(source, before)
    x, y = recording.x, recording.y
    recording.keep(source)
    for old, axis in ((x, recording.x), (y, recording.y)):
        axis[new] += (old[before + 1] - old[before]) * elapsed / copies[before]
    frame = frame[source]
    frame[new] += elapsed
    return frame


def _cut(
    recording: RawRecording, frame: np.ndarray, steps: np.ndarray, jumps: np.ndarray
) -> np.ndarray:
    """Give what follows each jump an id of its own, and return the frames in the new order."""
    person = recording.person
    firsts = np.flatnonzero(np.append(True, ~recording.same_person()))
    ids = person[firsts]
    above = ids[ids < 2**62].max(initial=0) + 1  # larger ids would leave no room
    fresh = np.setdiff1d(above + np.arange(len(jumps) + len(ids)), ids)[: len(jumps)]
    recording.notes += [Note(text, CUTS) for text in _named(recording, steps, jumps, "was cut")]
    text = f"What follows a cut counts as another person, with ids from {fresh[0]}."
    doubt = (
        f"Tracks were cut at {len(jumps):,} impossible jumps, as a periodic box or a tracker that "
        "hands ids on leaves them. People on either side of such a box's edge are not seen to meet."
    )
    recording.notes.append(Note(text, CUTS))
    if len(jumps) >= max(FEWEST_COMMON, COMMON_SHARE * len(ids)):
        recording.notes.append(WarningNote(doubt, MANY_CUTS))

    recording.cut_from = dict(zip(fresh.tolist(), person[jumps].tolist(), strict=True))
    starts, owners = np.append(firsts, jumps + 1), np.append(ids, fresh)
    order = np.argsort(starts)
    recording.person = np.repeat(owners[order], np.diff(starts[order], append=len(person)))
    order = np.argsort(recording.person, kind="stable")
    recording.keep(order)
    return frame[order]


def _named(recording: RawRecording, steps: np.ndarray, jumps: np.ndarray, fate: str) -> list[str]:
    longest = jumps[np.argsort(-steps[jumps], kind="stable")[:JUMPS_NAMED]]
    notes = [
        f"A jump of {steps[row]:.2f} m in one frame {fate}: "
        f"{recording.who(row)} from {recording.when(row)} to {recording.when(row + 1)}."
        for row in longest
    ]
    if len(jumps) > JUMPS_NAMED:
        notes.append(f"There are {len(jumps):,} such jumps in all.")
    return notes
