"""A crowd as a worse recording would have shown it: with sway, noise or fewer frames, or cut."""

from dataclasses import replace

import numpy as np

from pedlaw.trajectories.table import COLUMNS, Trajectories


def with_sway(
    walk: Trajectories, *, rms: float, hertz: tuple[float, float], seed: int
) -> Trajectories:
    """Return the tracks with a sideways sway, each at a frequency and phase of its own."""
    data, starts = walk.data[COLUMNS], walk.track_starts()
    track, random = np.cumsum(starts) - 1, np.random.default_rng(seed)
    place = data["x"].to_numpy() + 1j * data["y"].to_numpy()
    across = 1j * np.exp(1j * np.angle(place[np.roll(starts, -1)] - place[starts]))
    frequency, phase = random.uniform(*hertz, len(across)), random.random(len(across))
    cycles = frequency[track] * data["frame"].to_numpy() / walk.fps + phase[track]
    place = place + np.sqrt(2) * rms * np.sin(2 * np.pi * cycles) * across[track]
    return replace(walk, data=data.assign(x=place.real, y=place.imag))


def with_noise(walk: Trajectories, metres: float, *, seed: int | list[int]) -> Trajectories:
    """Return the positions with white noise of this standard deviation in each coordinate."""
    data = walk.data[COLUMNS]
    x, y = np.random.default_rng(seed).normal(0, metres, (2, len(data)))
    return replace(walk, data=data.assign(x=data["x"] + x, y=data["y"] + y))


def at_frame_rate(walk: Trajectories, fps: float, *, phase: float = 0.0) -> Trajectories:
    """Return the positions at a lower frame rate, starting a share `phase` of its step later.

    The start is rounded to a frame. Moments that still fall between two frames are interpolated.
    """
    data, step = walk.data[COLUMNS], walk.fps / fps
    elapsed = data["frame"].to_numpy() - data["frame"].min() - np.floor(phase * step)
    frame = np.ceil(elapsed / step - 1e-9)
    share = np.round(frame * step - elapsed, 9)  # of the way to the next row
    rows = np.flatnonzero((share == 0) | ((share < 1) & ~np.roll(walk.track_starts(), -1)))
    places = {axis: np.interp(rows + share[rows], range(len(data)), data[axis]) for axis in "xy"}
    kept = data.iloc[rows].assign(frame=frame[rows].astype(np.int64), **places)
    return replace(walk, data=kept.reset_index(drop=True), fps=fps)


def time_slice(walk: Trajectories, index: int, parts: int) -> Trajectories:
    """Return the rows in one of `parts` equal stretches of time."""
    elapsed = walk.data["frame"] - walk.data["frame"].min()
    kept = walk.data[elapsed * parts // (elapsed.max() + 1) == index]
    return replace(walk, data=kept.reset_index(drop=True))
