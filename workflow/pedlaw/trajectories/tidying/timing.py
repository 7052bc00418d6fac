"""Derive frame numbers that step by one, and their rate, from a recording's frames or times."""

from dataclasses import dataclass

import numpy as np

from pedlaw.support.errors import InsufficientDataError, LoadTrajectoryError
from pedlaw.trajectories import limits
from pedlaw.trajectories.recording import RawRecording
from pedlaw.trajectories.tidying import rates, rows
from pedlaw.trajectories.tidying.resampling import onto_frames, resample
from pedlaw.trajectories.tidying.scale import SPEED_SAMPLES, pace_of
from pedlaw.trajectories.units import UNITS_PER_METRE, UNITS_PER_SECOND
from pedlaw.trajectories.wording import quoted

# Stamps larger than this count from 1970, and their size then tells their unit.
EPOCH_SECONDS = 1e8
SLOWEST_FPS, FASTEST_FPS = 0.1, 2000
LARGEST_FRAME = 2.0**53


@dataclass(frozen=True, kw_only=True)
class Clock:
    """`fps` is the samples of one person per second by the source's own account, if it has one."""

    fps: float | None
    #: For frame numbers: how far they step, and whether every sample keeps that step exactly.
    step: float = 1
    exact: bool = False
    #: For times: the stamps in a second.
    per_second: float = 1


def clock_of_frames(recording: RawRecording) -> Clock:
    """Return the clock of sorted rows that have frame numbers."""
    stamps = recording.stamps
    if (odd := (stamps != np.rint(stamps)) | (np.abs(stamps) > LARGEST_FRAME)).any():
        row = int(odd.argmax())
        raise LoadTrajectoryError(
            f"{recording.where(row)}: {recording.when(row)} is not a whole number of at most 15 "
            "digits; if that column is the time, say so, as in --columns id,time,x,y"
        )
    step, exact = _step_of_frames(recording)
    fps = recording.fps
    if fps is not None and not recording.fps_counts_samples:
        fps /= step
    return Clock(fps=fps, step=step, exact=exact)


def _step_of_frames(recording: RawRecording) -> tuple[float, bool]:
    between = rates.intervals(recording.person, recording.stamps)
    if recording.corners or recording.consecutive or len(between) == 0:
        return 1, True
    if (between == 1).mean() >= 0.2:
        return 1, True
    steps, counts = np.unique(between, return_counts=True)
    step = int(steps[(counts >= counts.max() / 2).argmax()])
    if _keeps_step(recording, step):
        recording.notes.append(f"Frame numbers step by {step}, and were renumbered to step by 1.")
        return step, True
    interval = rates.usual_interval(recording.person, recording.stamps) or step
    recording.notes.append(f"Frame numbers step by about {interval:.4g}, and were renumbered.")
    return interval, False


def _keeps_step(recording: RawRecording, step: int) -> bool:
    """Return whether everybody is sampled together at this step, apart from shifts in a pause."""
    between = np.diff(recording.stamps)[recording.same_person()]
    tracks_keep_it = ((between == step) | (between >= 2 * step)).all()
    return bool(tracks_keep_it and (np.diff(np.unique(recording.stamps)) >= step).all())


def clock_of_times(recording: RawRecording) -> Clock:
    """Return the clock of sorted rows that have only times. A path's corners give no rate."""
    per_second = units_per_second(recording)
    if recording.corners:
        return Clock(fps=recording.fps, per_second=per_second)
    interval = rates.usual_interval(recording.person, recording.stamps)
    fps = None if interval is None else derived_rate(recording, interval / per_second)
    return Clock(fps=fps, per_second=per_second)


def units_per_second(recording: RawRecording) -> float:
    assert recording.time is not None
    unit = recording.time_unit
    if unit is None:
        size = np.nanmax(np.abs(recording.time)) / EPOCH_SECONDS
        unit = next((u for u in ("ns", "us", "ms") if size > 10 * UNITS_PER_SECOND[u]), "s")
        recording.notes.append(f"The times state no unit, and were taken to be in {unit}.")
    if unit not in UNITS_PER_SECOND:
        raise LoadTrajectoryError(
            f"its times are in the unknown unit {quoted(unit)}; "
            "name the column with its unit, as in --columns 'time[s]=NAME'"
        )
    return UNITS_PER_SECOND[unit]


def derived_rate(recording: RawRecording, seconds: float) -> float:
    """Return the rate of samples that are `seconds` apart, unless those can hardly be seconds."""
    rate = rates.rate_of(seconds)
    if not SLOWEST_FPS <= rate <= FASTEST_FPS and recording.time_unit is None:
        unit = _unit_that_fits(recording, rate)
        raise LoadTrajectoryError(
            f"its times step by {seconds:g}, which can hardly be seconds; name the column with its "
            f"unit, as in --columns 'time[{unit or 'UNIT'}]=NAME'"
            + f", where UNIT is one of {', '.join(UNITS_PER_SECOND)}"
            * (unit is None)
        )
    recording.notes.append(f"The frame rate of {rate:.6g} fps was derived from the times.")
    return rate


def _unit_that_fits(recording: RawRecording, samples_per_stamp: float) -> str | None:
    """Return the unit of time that gives walking speeds, if one does."""
    sample = recording.rows(slice(SPEED_SAMPLES))
    rows.sort(sample)
    for length in [recording.unit] if recording.unit in UNITS_PER_METRE else ["m", "cm", "mm"]:
        for unit, per_second in UNITS_PER_SECOND.items():
            if SLOWEST_FPS <= (fps := samples_per_stamp * per_second) <= FASTEST_FPS:
                pace = pace_of(sample, sample.same_person(), fps)
                if pace.walks(1 / UNITS_PER_METRE[length]):
                    return unit
    return None


def choose_clock(recording: RawRecording, fps: float | None) -> None:
    """Keep only the frame numbers where there are times too, unless the times contradict them."""
    if recording.frame is None or recording.time is None:
        return
    rate_is_known = fps is not None or recording.fps is not None
    interval, agree = _times_against_frames(recording.frame, recording.time, rate_is_known)
    if not agree:
        recording.notes.append("Times and frame numbers disagree; the times were followed.")
        recording.frame = None
        return
    if interval is not None and not rate_is_known:
        seconds = interval / units_per_second(recording)
        recording.fps = derived_rate(recording, seconds)
    recording.time = None


def number_frames(recording: RawRecording, fps: float | None) -> tuple[np.ndarray, float]:
    """Return the new frame of each sorted row and the frame rate, resampling if need be."""
    _take_counts_as_frames(recording, fps)
    if recording.frame is None:
        clock = clock_of_times(recording)
        rate = _rate_for_times(clock, fps)
        return _frames_from_times(recording, clock, rate), rate
    clock = clock_of_frames(recording)
    rate = _rate_for_frames(recording, clock, fps)
    return _frames_from_numbers(recording, clock), rate


def states_rate(recording: RawRecording) -> bool:
    """Return whether the source gives a frame rate. Whole times with no unit may be frames."""
    if recording.time is None or recording.corners:
        return recording.fps is not None and not recording.corners
    return recording.fps is not None or not _may_count_frames(recording, recording.time)


def _times_against_frames(
    frame: np.ndarray, time: np.ndarray, rate_is_known: bool
) -> tuple[float | None, bool]:
    """Return the time from one frame number to the next, if known, and whether the two agree."""
    both = np.flatnonzero(np.isfinite(frame + time))
    both = both[:: 1 + len(both) // rates.SAMPLE_ROWS]
    frame, stamps = frame[both], time[both]
    if len(moments := np.unique(stamps)) < 2:
        return None, True
    counts, times = frame - frame.mean(), stamps - stamps.mean()
    interval = rates.fitted_interval(counts, times, stamps)
    if rate_is_known:
        # The times need not be even then, but frames that restart for each person will show.
        in_order = times[np.argsort(frame, kind="stable")]
        misfit = np.maximum.accumulate(in_order) - in_order
    else:
        misfit = np.abs(times - interval * counts)
    allowed = 0.75 * max(interval, np.median(np.diff(moments)))
    return interval, bool(interval > 0 and misfit.max() <= allowed)


def _may_count_frames(recording: RawRecording, time: np.ndarray) -> bool:
    whole = not (time % 1 > 0).any()
    return recording.time_unit is None and whole and not (np.abs(time) > EPOCH_SECONDS).any()


def _take_counts_as_frames(recording: RawRecording, fps: float | None) -> None:
    """Take whole times as frame numbers if, as seconds, they do not fit `fps`."""
    if recording.frame is not None or not fps or not _may_count_frames(recording, recording.stamps):
        return
    interval = rates.usual_interval(recording.person, recording.stamps)
    if interval is not None and not np.isclose(interval * fps, 1, rtol=0.01):
        recording.notes.append(
            "The times are whole numbers with no unit, and were taken as frame numbers at --fps."
        )
        recording.frame, recording.time = recording.time, None


def _rate_for_frames(recording: RawRecording, clock: Clock, fps: float | None) -> float:
    if fps and clock.fps is not None and not np.isclose(fps, clock.fps, rtol=1e-4):
        recording.notes.append(
            f"The source implies {clock.fps:g} fps, but --fps {fps:g} was followed."
        )
    # The format's usual rate is only tried: `check_pace` refuses, and says whether it would fit.
    rate = fps or (recording.usual_fps if clock.fps is None else clock.fps)
    if rate is None:
        raise LoadTrajectoryError(
            "states no frame rate; give the samples of one person per second with --fps"
        )
    return float(rate)


def _rate_for_times(clock: Clock, fps: float | None) -> float:
    if (rate := fps or clock.fps) is None:
        raise InsufficientDataError(
            "nobody has two rows, so the times give no frame rate; give it with --fps"
        )
    limits.check_fps(rate)
    return rate


def _frames_from_numbers(recording: RawRecording, clock: Clock) -> np.ndarray:
    recording.frame_step = clock.step
    if recording.corners:
        return resample(recording, recording.stamps, longest=np.inf, reach=0)
    if clock.exact:
        return recording.stamps.astype(np.int64) // int(clock.step)
    return onto_frames(recording, recording.stamps / clock.step)


def _frames_from_times(recording: RawRecording, clock: Clock, rate: float) -> np.ndarray:
    since_1970 = np.abs(recording.stamps).max() > EPOCH_SECONDS * clock.per_second
    origin = recording.stamps.min() if since_1970 else 0
    at = (recording.stamps - origin) * (rate / clock.per_second)
    if not np.abs(at).max() < LARGEST_FRAME:
        raise LoadTrajectoryError("its times are too large to be told apart; check --columns")
    if recording.corners:
        recording.notes.append(f"Resampled to {rate:g} fps; --fps chooses the frame rate.")
        return resample(recording, at, longest=np.inf, reach=0)
    if clock.fps is None or np.isclose(clock.fps, rate, rtol=0.01):
        return onto_frames(recording, at)
    recording.notes.append(f"Resampled from {clock.fps:.6g} fps to --fps {rate:g}.")
    longest = rates.longest_step(recording.person, at, rate / clock.fps)
    return resample(recording, at, longest=longest, reach=0)
