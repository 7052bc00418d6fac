"""Convert positions to metres, and check that people then move at a walking pace.

With no unit, metres are assumed, and speeds that are IMPOSSIBLE or MOTIONLESS are refused. A file
in feet passes that check, though usually with a warning. Speeds cannot tell a wrong frame rate from
a wrong unit or from pixels, so a message that suggests one remedy names the other causes too.
"""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple, Self

import numpy as np

from pedlaw.support.errors import LoadTrajectoryError
from pedlaw.support.notes import Note, ReadingWarning, code_of
from pedlaw.trajectories import limits
from pedlaw.trajectories.options import ReadOptions
from pedlaw.trajectories.recording import RawRecording
from pedlaw.trajectories.units import DEGREES, PIXELS, UNITS_PER_METRE
from pedlaw.trajectories.wording import quoted

# Speeds in m/s. Even in a jam some people stroll, and even in a rush most do not jog.
MOTIONLESS, QUEUEING, CREEPING, STROLLING = 0.01, 0.05, 0.3, 0.4
JOGGING, RUNNING, IMPOSSIBLE = 2.0, 3.0, 8.0
# Over a shorter time, a tracker's noise would pass for speed.
SPEED_SECONDS = 0.5
SPEED_SAMPLES = 200_000
# Frames a second. Numbers that count faster than any usual camera may be milliseconds.
VIDEO_RATES, ODD_CAMERA_RATES = (23, 61), (121, 999)
LIKELY_UNITS = ("m", "cm", "mm", "km")
METRES_PER_DEGREE = 111_000
PROJECT = "project them to metres first, for instance to UTM"
NO_UNIT = "no_unit"  # the code of the note that this reading assumed metres
PIXEL_OPTIONS = "--homography or --scale"


def needed_options(recording: RawRecording, options: ReadOptions) -> ReadOptions:
    """Return the options without those that the recording makes needless."""
    in_lengths = recording.unit in UNITS_PER_METRE or recording.usually_metres
    if options.mapping and (recording.on_ground or (options.prefer_stated and in_lengths)):
        recording.notes.append(f"The positions are not pixels, so {options.mapping} was not used.")
        options = replace(options, homography=None, scale=None)
    if options.prefer_stated and (in_lengths or options.scale):
        options = replace(options, unit=None)
    return options


def refuse_unscalable(recording: RawRecording, options: ReadOptions) -> None:
    """Refuse what no later step could take to metres, before any work is spent on it."""
    if options.homography is not None:
        return
    if recording.unit == DEGREES:
        raise LoadTrajectoryError(f"its positions are latitude and longitude; {PROJECT}")
    if options.scale:
        return
    if recording.unit == PIXELS:
        raise LoadTrajectoryError(
            f"its positions are in pixels; map them to metres with {PIXEL_OPTIONS}"
        )
    if options.unit is None and recording.unit not in (None, *UNITS_PER_METRE):
        raise LoadTrajectoryError(
            f"its positions are in the unknown unit {quoted(recording.unit)}; give it with --unit"
        )


def to_metres(
    recording: RawRecording, options: ReadOptions, joined: np.ndarray, fps: float
) -> None:
    """Convert to metres and check the speeds. `joined` flags each row that the next continues."""
    stated = None if options.mapping else recording.unit
    if options.homography is not None:
        _apply_homography(recording, options.homography)
    if options.scale:
        recording.x, recording.y = recording.x * options.scale, recording.y * options.scale
        recording.notes.append(f"Positions were taken as pixels of {options.scale:g} m.")
    if options.unit and stated and options.unit != stated:
        recording.notes.append(
            f"The source states {quoted(stated)}, but --unit {options.unit} was followed."
        )
    unit = options.unit or stated
    if unit not in (None, "m"):
        recording.x = recording.x / UNITS_PER_METRE[unit]
        recording.y = recording.y / UNITS_PER_METRE[unit]
    if not (near := np.maximum(abs(recording.x), abs(recording.y)) <= limits.MAX_METRES).all():
        raise LoadTrajectoryError(
            f"{recording.where(int(near.argmin()))}: the position is beyond the limit of "
            f"{limits.MAX_METRES:,} m; check --columns and --unit"
        )
    # Our own tables state their unit, whatever their first source did.
    recording.notes[:] = [str(n) if code_of(n) == NO_UNIT else n for n in recording.notes]
    if unit is None and not options.mapping and not recording.usually_metres:
        recording.notes.append(Note("No unit is stated, so metres were assumed.", NO_UNIT))
    check_pace(recording, options, joined, fps, unit)
    recording.unit = unit or (PIXELS if options.mapping else "m")  # as it was taken to be


def _apply_homography(recording: RawRecording, matrix: np.ndarray) -> None:
    x, y, weight = (row[0] * recording.x + row[1] * recording.y + row[2] for row in matrix)
    if not (weight.min() > 0 or weight.max() < 0):
        raise LoadTrajectoryError(
            "--homography puts some positions beyond the horizon; it must take (x, y, 1) to the "
            "ground, so it may need inverting, or x and y swapping with --columns"
        )
    recording.x, recording.y = x / weight, y / weight
    recording.notes.append("Positions were mapped to the ground by the homography.")


class SpeedQuantiles(NamedTuple):
    """The quantiles 0.5, 0.75, 0.95 and 0.99 of people's speeds."""

    median: float
    q75: float
    q95: float
    q99: float

    @classmethod
    def of(cls, speeds: np.ndarray) -> Self:
        """Return the quantiles, or zeros if there is no speed."""
        levels = [0.5, 0.75, 0.95, 0.99]
        return cls(*np.quantile(speeds if len(speeds) else 0, levels, method="lower"))

    def walks(self, factor: float = 1) -> bool:
        """Return whether these speeds, times `factor`, are those of a walking crowd."""
        return self.q95 * factor >= STROLLING and not self.too_fast(factor)

    def too_fast(self, factor: float = 1) -> bool:
        return self.median * factor > JOGGING or self.q75 * factor > RUNNING


def pace_of(recording: RawRecording, joined: np.ndarray, fps: float) -> SpeedQuantiles:
    return SpeedQuantiles.of(sampled_speeds(recording.x, recording.y, joined, fps))


def sampled_speeds(x: np.ndarray, y: np.ndarray, joined: np.ndarray, fps: float) -> np.ndarray:
    """Return an even sample of the speeds over the rows that `joined` flags as continued."""
    track = np.concatenate([[0], np.cumsum(~joined, dtype=np.int32)], dtype=np.int32)
    rows = np.arange(0, len(track), 1 + len(track) // SPEED_SAMPLES)
    # In a tiny file one glitch would spoil most of the longer spans.
    for lag in (max(1, round(SPEED_SECONDS * fps)), 1):
        early = rows[rows + lag < len(track)]
        early = early[track[early] == track[early + lag]]
        if len(early) >= 10 * lag:
            break
    speeds = np.hypot(x[early + lag] - x[early], y[early + lag] - y[early]) * fps / lag
    return speeds[np.isfinite(speeds)]


def check_pace(
    recording: RawRecording, options: ReadOptions, joined: np.ndarray, fps: float, unit: str | None
) -> None:
    """Note an odd pace. Refuse an impossible one, unless somebody stated the `unit`."""
    pace = pace_of(recording, joined, fps)
    if recording.usual_fps and not (options.fps or recording.fps) and recording.frame is not None:
        raise LoadTrajectoryError(_no_rate(pace, fps))
    if not pace.too_fast() and not 0 < pace.q99 < CREEPING:
        _check_video_rate(recording, options, pace)
        return
    speed = pace.q75 or pace.q99
    advice = _advice(recording, options, pace, fps, unit or "m")
    impossible = pace.q75 > IMPOSSIBLE or pace.q99 < MOTIONLESS
    if unit is None and impossible:
        found = f"with {options.mapping}" if options.mapping else "states no unit, and in metres"
        raise LoadTrajectoryError(
            f"{found} at {fps:g} fps people would move at {speed:.3g} m/s; {advice}"
        )
    note = (
        f"People typically move at {speed:.3g} m/s, which is too "
        f"{'fast' if pace.too_fast() else 'slow'} for walking; {advice}."
    )
    # A simulator that states its own frame rate and unit may well hold runners, or a jam.
    as_stated = recording.unit == unit and unit and not (options.fps or options.mapping)
    recording.notes.append(note if as_stated and not impossible else ReadingWarning(note))


def _check_video_rate(recording: RawRecording, options: ReadOptions, pace: SpeedQuantiles) -> None:
    """Warn if `--fps` looks like the rate of a video of which only some frames were annotated."""
    fps, step = options.fps or 0, recording.frame_step
    odd = VIDEO_RATES[0] < fps < VIDEO_RATES[1] and (
        ODD_CAMERA_RATES[0] < fps * step < ODD_CAMERA_RATES[1]
    )
    if odd and recording.fps is None and pace.q95 / step >= QUEUEING:
        recording.notes.append(
            ReadingWarning(
                f"Frame numbers step by {step:.4g}, so --fps {fps:g} implies a camera of "
                f"{fps * step:.4g} fps. If {fps:g} is the video's rate, give "
                f"--fps {fps / step:.4g}; if not, state the camera's rate in the file."
            )
        )


def _no_rate(pace: SpeedQuantiles, usual_fps: float) -> str:
    """Return the message for a missing frame rate, given the speeds at the format's usual one."""
    if pace.walks():
        return f"states no frame rate; published files in this format need --fps {usual_fps:g}"
    return (
        "states no frame rate; give the samples of one person per second with --fps (at this "
        f"format's usual {usual_fps:g} people would move at {pace.q75:.3g} m/s, so the frame "
        "rate or the scale must differ)"
    )


def _advice(
    recording: RawRecording, options: ReadOptions, pace: SpeedQuantiles, fps: float, unit: str
) -> str:
    """Return advice: the options that give walking speeds, and the other possible causes."""
    on_globe = max(abs(recording.x).max(), abs(recording.y).max()) <= 360
    in_degrees = (pace.q75 or pace.q99) * METRES_PER_DEGREE < 2 * IMPOSSIBLE
    if on_globe and in_degrees and not options.mapping:
        return (
            f"the positions look like latitude and longitude; {PROJECT}, "
            "or give --unit m if people do stand still"
        )
    causes, sentences = _causes(recording, options, pace), []
    for cause, option, factor in _remedies(recording, options, fps, unit):
        # Numbered by a video's frames, even a queue that creeps can look like a run.
        creeps = cause == "rate" and pace.q95 * factor >= QUEUEING and not pace.too_fast(factor)
        if (pace.walks(factor) or creeps) and cause in causes:
            del causes[cause]
            sentences.append(f"{option} fits, with {pace.q75 * factor:.2g} m/s")
    if causes:
        *others, last = causes.values()
        subject = f"{', '.join(others)} or {last} could each" if others else f"{last} could"
        sentences.append(f"{subject} be the cause" + " too" * bool(sentences))
    return "; ".join(sentences)


def _causes(recording: RawRecording, options: ReadOptions, pace: SpeedQuantiles) -> dict[str, str]:
    """Return the possible causes of these speeds, in words."""
    causes = {"rate": "the frame rate (--fps)"}
    if not options.scale:
        causes["unit"] = "the unit"
    if options.mapping:
        causes["pixels"] = f"the mapping of pixels ({options.mapping})"
    elif pace.too_fast():
        whole = not (recording.x % 1).any() and not (recording.y % 1).any()
        causes["pixels"] = f"pixels ({'the numbers are whole; ' * whole}{PIXEL_OPTIONS})"
    return causes


def _remedies(
    recording: RawRecording, options: ReadOptions, fps: float, unit: str
) -> Iterator[tuple[str, str, float]]:
    """Yield each common mistake, the option that mends it, and its factor on the speeds."""
    if options.fps and (step := recording.frame_step) > 1:
        why = f"frame numbers step by {step:.4g}, so if {fps:g} is the video's rate,"
        yield "rate", f"{why} --fps {fps / step:.4g}", 1 / step
    for other in LIKELY_UNITS:
        yield "unit", f"--unit {other}", UNITS_PER_METRE[unit] / UNITS_PER_METRE[other]
