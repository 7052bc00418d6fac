"""How much of a low anticipation ratio is left when nobody has reacted to whom they meet.

Each person's track is shifted in time by a few seconds. Lanes and people who stand stay where
they were, and so does the part of the effect that they cause.
"""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from pedlaw.measure.anticipation import (
    Anticipation,
    AnticipationCounts,
    count_anticipation,
    pooled_anticipation,
)
from pedlaw.measure.control_settings import LaneControl
from pedlaw.measure.drift import too_short
from pedlaw.measure.settings import AnticipationMethod
from pedlaw.trajectories.table import SCENE, Trajectories

NO_RATIO = Anticipation(math.nan, math.nan, math.nan, 0, 0)
SHIFTS_PER_RECORDING = 4  # in a shorter one, shifting mostly thins the crowd
MOST_SCRAMBLES = 10  # the one draw of shifts is noisier than the mean of these


def shifted_in_time(scene: Trajectories, *, seconds: float, seed: int) -> Trajectories:
    """Return the scene with each person earlier or later by up to `seconds`, in whole frames."""
    data, most = scene.data, round(seconds * scene.fps)
    person = data["id"].to_numpy()
    first = np.flatnonzero(np.diff(person, prepend=person[:1] - 1))
    frame = data["frame"].to_numpy()
    # Drawn in order of entry, so that renaming people cannot change the result.
    order = np.lexsort([data[name].to_numpy()[first] for name in ("y", "x", "frame")])
    shift = np.empty(len(first), dtype=np.int64)
    shift[order] = np.random.default_rng(seed).integers(2 * most + 1, size=len(first))
    if SCENE in data:  # scenes that follow each other must not come to overlap
        frame = frame + 2 * most * data[SCENE].to_numpy()
    return replace(
        scene, data=data.assign(frame=frame + np.repeat(shift, np.diff(first, append=len(frame))))
    )


def count_shifted(
    scene: Trajectories, method: AnticipationMethod, control: LaneControl
) -> AnticipationCounts:
    """Return the counts of the anticipation ratio for a shifted copy of the scene."""
    shifted = shifted_in_time(scene, seconds=control.shift_seconds, seed=method.seed)
    fewer = {"most_scrambles": min(method.most_scrambles, MOST_SCRAMBLES)}
    return count_anticipation(shifted, method.model_copy(update=fewer))


def pooled_shifted(
    scenes: Sequence[Trajectories],
    counts: Sequence[AnticipationCounts],
    method: AnticipationMethod,
    control: LaneControl,
) -> tuple[Anticipation, str | None]:
    """Return the ratio from the scenes' `count_shifted`, and the reason if there is none."""
    if reason := too_short(scenes, SHIFTS_PER_RECORDING * control.shift_seconds):
        return NO_RATIO, reason
    found = pooled_anticipation(counts, method)
    return found, "no two shifted people come near each other" if math.isnan(found.ratio) else None


def share_beyond_lanes(found: Anticipation, shifted: Anticipation) -> float:
    """Return the share of the ratio's distance below 1 that shifting takes away, from 0 to 1."""
    if not found.ratio < 1:
        return math.nan
    return float(np.clip((shifted.ratio - found.ratio) / (1 - found.ratio), 0, 1))


def beyond_lanes(found: Anticipation, shifted: Anticipation, control: LaneControl) -> bool | None:
    """Return whether the ratio is clearly below its shifted copy's; None without intervals.

    Shifting also blurs the moment at which lanes change sides, so a small share does not count.
    """
    noise = math.hypot(found.high - found.ratio, shifted.ratio - shifted.low)
    if math.isnan(noise):
        return None
    enough = share_beyond_lanes(found, shifted) >= control.least_share
    return enough and shifted.ratio - found.ratio > noise
