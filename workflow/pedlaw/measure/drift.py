"""Whether a crowd is steady, and its exponent with time scrambled only within short blocks.

Scrambling a whole run that fills, jams and empties pairs the fast with the jammed, and lowers
the exponent. Within a block of time, the crowd has changed less.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from pedlaw.measure.control_settings import DriftControl
from pedlaw.measure.density import DRIFT_PARTS, drift_warning
from pedlaw.measure.estimate import Estimate, count_scenes, estimate
from pedlaw.measure.frames import Frames
from pedlaw.measure.resolution import widened_for
from pedlaw.measure.settings import Method, Window
from pedlaw.measure.stored_scene import StoredScene
from pedlaw.trajectories.kinematics import speeds
from pedlaw.trajectories.table import Trajectories

FEWEST_BLOCKS = 2
SHORTEST_SECONDS = 4.0  # a second for each quarter
STANDARD_ERRORS = 3.0  # by which two quarters' speeds must differ, as six pairs are compared


class Steadiness(NamedTuple):
    steady: bool | None  # None if the recording is too short to tell
    note: str | None


class LocalEstimate(NamedTuple):
    """The estimate from scrambling within blocks of time. It is None for too short a recording."""

    estimate: Estimate | None
    reason: str | None  # why there is no exponent

    def numbers(self) -> dict[str, object]:
        found = self.estimate.numbers() if self.estimate else {}
        return {
            "exponent_local": found.get("exponent"),
            "exponent_local_low": found.get("bootstrap_low"),
            "exponent_local_high": found.get("bootstrap_high"),
            "exponent_local_reason": self.reason,
        }


def seconds_of(scene: Trajectories) -> float:
    """Return how long a scene lasts, from its first frame to the end of its last."""
    return (np.ptp(scene.data["frame"].to_numpy()) + 1) / scene.fps if len(scene.data) else 0.0


def too_short(scenes: Sequence[Trajectories], seconds: float) -> str | None:
    """Return the reason if most positions are in scenes that last less than `seconds`."""
    short = [scene for scene in scenes if seconds_of(scene) < seconds]
    if 2 * sum(len(scene.data) for scene in short) < sum(len(scene.data) for scene in scenes):
        return None
    lasts = "it lasts" if len(scenes) == 1 else "most of it is in scenes of at most"
    longest = math.floor(10 * max(map(seconds_of, short), default=0)) / 10
    return f"the recording is too short: {lasts} {longest:g} s, and {seconds:g} s are needed"


def steadiness(kinematics: Trajectories, control: DriftControl) -> Steadiness:
    """Return whether head count, density and speed stay level over a scene's quarters."""
    if reason := too_short([kinematics], SHORTEST_SECONDS):
        return Steadiness(None, f"Whether the crowd is steady is unknown, as {reason}.")
    warning = drift_warning(kinematics) or _speed_warning(kinematics, control.speed_factor)
    return Steadiness(warning is None, warning)


def all_steady(scenes: Sequence[bool | None]) -> bool | None:
    """Return False if any scene drifts, or else None if any is too short to tell."""
    return False if False in scenes else None if None in scenes else True


def _speed_warning(kinematics: Trajectories, factor: float) -> str | None:
    """Return a warning if the mean speed changes by `factor`, and by more than chance."""
    frame = kinematics.data["frame"].to_numpy()
    quarter = (frame - frame.min()) * DRIFT_PARTS // (np.ptp(frame) + 1)
    # A stay is one track in one quarter. Stays count as independent, and their frames do not.
    starts = np.flatnonzero(kinematics.track_starts() | (np.diff(quarter, prepend=-1) != 0))
    stays = pd.DataFrame(
        {
            "total": np.add.reduceat(np.asarray(speeds(kinematics)), starts),
            "frames": np.diff(starts, append=len(frame)),
        },
        index=quarter[starts],
    )
    sums = stays.groupby(level=0).sum()
    mean = sums["total"] / sums["frames"]
    residual = stays["total"] - stays["frames"] * mean[stays.index].to_numpy()
    variance = (residual**2).groupby(level=0).sum() / sums["frames"] ** 2
    slow, fast = mean.idxmin(), mean.idxmax()
    chance = STANDARD_ERRORS * math.sqrt(variance[slow] + variance[fast])
    if mean[fast] <= max(factor * mean[slow], mean[slow] + chance):
        return None
    return (
        f"The crowd's speed drifts: its mean ranges from {mean[slow]:.3g} to {mean[fast]:.3g} m/s "
        "between quarters of the recording. The method assumes a steady crowd, so E may be "
        "biased; choose a steady part with --start and --end."
    )


def local_estimate(
    scenes: Sequence[Frames],
    method: Method,
    control: DriftControl,
    *,
    threads: int = 1,
    stored: Sequence[StoredScene] | None = None,
    interval: bool = True,
    window: Window | None = None,
) -> LocalEstimate:
    """Return the estimate of `method`, but with time scrambled within the control's blocks."""
    needed = FEWEST_BLOCKS * control.block_seconds
    if reason := too_short([frames.kinematics for frames in scenes], needed):
        return LocalEstimate(None, reason)
    count = min(method.scramble.count, control.most_scrambles)
    local = method.with_scramble(count=count, block_seconds=control.block_seconds)
    counts = count_scenes(scenes, local, threads=threads, stored=stored)
    result = estimate(counts, local, interval=interval, window=window)
    return LocalEstimate(result, result.fit.reason)


def estimates_alone(
    kinematics: Trajectories,
    method: Method,
    control: DriftControl,
    stored: StoredScene | None = None,
) -> tuple[Estimate, LocalEstimate]:
    """Return one scene's `estimate_alone`, and its local estimate in the same bins."""
    scenes, known = [Frames.of(kinematics)], [stored] if stored else None
    method = widened_for(scenes, method)
    written = estimate(count_scenes(scenes, method, stored=known), method)
    return written, local_estimate(scenes, method, control, stored=known)
