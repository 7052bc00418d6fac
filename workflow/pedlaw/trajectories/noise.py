"""The tracking noise in positions, and a mean speed that it has not inflated."""

import math

import numpy as np

MOST_SAMPLES = 200_000
NORMAL_MAD = 0.6744897501960817
HARMLESS_VELOCITY_NOISE = 0.15  # m/s; adds under 1% to a walking speed


def position_noise(x: np.ndarray, y: np.ndarray, starts: np.ndarray) -> float:
    """Return the standard deviation in m of each coordinate's white noise; NaN with no long track.

    Noise of size σ gives third differences of variance 20σ², and smooth motion next to none.
    Their median ignores swerves and outliers. `starts` flags each track's first row.
    """
    rows = _rows_followed_by(starts, 3)
    rows = rows[:: 1 + len(rows) // MOST_SAMPLES, None] + np.arange(4)
    if not len(rows):
        return math.nan
    differences = [np.diff(axis[rows], 3) for axis in (x, y)]
    return float(np.median(np.abs(differences)) / NORMAL_MAD / math.sqrt(20))


def mean_speed(x: np.ndarray, y: np.ndarray, starts: np.ndarray, fps: float) -> float | None:
    """Return the mean speed in m/s, over the fewest frames in which noise adds next to nothing.

    Where no track is that long, it is over the longest.
    """
    longest = np.diff(np.flatnonzero(starts), append=len(starts)).max(initial=1) - 1
    if not longest:
        return None
    noise = np.nan_to_num(position_noise(x, y, starts))
    lag = int(np.clip(math.ceil(math.sqrt(2) * noise * fps / HARMLESS_VELOCITY_NOISE), 1, longest))
    rows = _rows_followed_by(starts, lag)
    return float(np.hypot(x[rows + lag] - x[rows], y[rows + lag] - y[rows]).mean() * fps / lag)


def _rows_followed_by(starts: np.ndarray, frames: int) -> np.ndarray:
    track = np.cumsum(starts, dtype=np.int32)
    return np.flatnonzero(track[frames:] == track[:-frames])
