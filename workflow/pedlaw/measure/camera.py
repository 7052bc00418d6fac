"""A recording as a worse camera would have made it: with twice the noise, or half the frames."""

import math
from dataclasses import replace
from typing import NamedTuple, Self

import numpy as np

from pedlaw.trajectories.filtering import low_pass
from pedlaw.trajectories.kinematics import at_lower_rate, cutoff_fraction, kinematics_of
from pedlaw.trajectories.noise import position_noise
from pedlaw.trajectories.table import Trajectories

IMPULSE_FRAMES = 2001


class Camera(NamedTuple):
    """What is known of how a scene's kinematics came about."""

    noise: float  # of each coordinate, in m; NaN if no track is long enough to tell
    fps: float
    cutoff: float  # of the filter, as a fraction of the Nyquist frequency

    @classmethod
    def of(cls, unfiltered: Trajectories, cutoff_hz: float) -> Self:
        x, y = (unfiltered.data[axis].to_numpy() for axis in "xy")
        noise = position_noise(x, y, unfiltered.track_starts())
        return cls(noise, unfiltered.fps, cutoff_fraction(cutoff_hz, unfiltered.fps))

    @property
    def velocity_noise(self) -> float:
        """The noise in m/s that the filter leaves in each component of a velocity."""
        frame = np.arange(IMPULSE_FRAMES)
        response = low_pass(1.0 * (frame == IMPULSE_FRAMES // 2), frame == 0, self.cutoff)
        return float(self.noise * self.fps * np.linalg.norm(np.diff(response)))


def with_twice_the_noise(
    kinematics: Trajectories, camera: Camera, random: np.random.Generator
) -> Trajectories:
    """Return the kinematics with more noise. The filter is linear, so it filters that alone."""
    data, starts = kinematics.data, kinematics.track_starts()
    added = math.sqrt(3) * np.nan_to_num(camera.noise)
    # Drawn in order of entry, so that renaming people cannot change the result.
    firsts = np.flatnonzero(starts)
    lengths = np.diff(firsts, append=len(data)) + 1  # with the row that the difference used up
    entry = np.lexsort([data[name].to_numpy()[firsts] for name in ("y", "x", "frame")])
    drawn_at = np.empty_like(firsts)
    drawn_at[entry] = np.cumsum(lengths[entry]) - lengths[entry]
    age = np.arange(lengths.sum()) - np.repeat(np.cumsum(lengths) - lengths, lengths)
    draw, recorded, columns = np.repeat(drawn_at, lengths) + age, np.flatnonzero(age), {}
    for axis in "xy":
        noise = low_pass(random.normal(0, added, len(age))[draw], age == 0, camera.cutoff)
        step = noise[recorded] - noise[recorded - 1]
        columns[axis] = data[axis] + noise[recorded]
        columns["v" + axis] = data["v" + axis] + step * kinematics.fps
    return replace(kinematics, data=data.assign(**columns))


def at_half_the_rate(kinematics: Trajectories) -> Trajectories:
    """Return every second frame, with velocities from the steps between those."""
    return kinematics_of(at_lower_rate(kinematics, 2), cutoff=0)
