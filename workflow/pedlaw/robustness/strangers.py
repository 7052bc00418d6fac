"""The exponent of strangers alone. People who walk together attract each other."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from pedlaw.measure.estimate import count_scenes, estimate
from pedlaw.measure.frames import Frames
from pedlaw.measure.pair_choice import PairChoice, choose_pairs
from pedlaw.measure.pairs import tau_samples
from pedlaw.measure.resolution import widened_for
from pedlaw.measure.settings import Method
from pedlaw.pipeline.numbers import Numbers, only
from pedlaw.robustness.single_recordings import KEPT
from pedlaw.trajectories.kinematics import kinematics_of
from pedlaw.trajectories.table import Trajectories


def stranger_numbers(
    scenes: Sequence[tuple[Trajectories, Mapping[str, Any]]], method: Method
) -> Numbers:
    """Return the fit to pairs with different labels, given each scene with its filtering.

    `friends_share` is the share of all samples below the window's upper end that this leaves out.
    """
    walks, filterings = zip(*scenes, strict=True)

    def frames_of(pairs: PairChoice) -> list[Frames]:
        chosen = zip(choose_pairs(walks, pairs), filterings, strict=True)
        return [Frames.of(kinematics_of(walk, **filtering)) for walk, filtering in chosen]

    strangers = frames_of("different")
    method = widened_for(strangers, method)
    found = estimate(count_scenes(strangers, method), method).numbers()
    apart, together = (
        sum(np.sum(tau_samples(frames, method.radius) < found["window_high"]) for frames in side)
        for side in (strangers, frames_of("same"))
    )
    return only(KEPT, found) | {"friends_share": together / (apart + together) if apart else None}
