"""The interval at which a recording was sampled, from its time stamps."""

import numpy as np

SAMPLE_ROWS = 1_000_000
# Intervals up to this many times the median are successive samples; longer ones skip some.
SUCCESSIVE = 1.55


def intervals(person: np.ndarray, stamps: np.ndarray) -> np.ndarray:
    """Return the times between one person's successive rows, for a large sample of sorted rows."""
    rows = np.flatnonzero(person[1:] == person[:-1])
    rows = rows[:: 1 + len(rows) // SAMPLE_ROWS]
    return stamps[rows + 1] - stamps[rows]


def usual_interval(person: np.ndarray, stamps: np.ndarray) -> float | None:
    """Return the sampling interval, fitted along unbroken tracks, or None if there are none."""
    if len(between := intervals(person, stamps)) == 0:
        return None
    # The median would miss the rate where half of the samples are lost.
    usual = np.quantile(between, 0.4, method="lower")
    longest = SUCCESSIVE * between[between <= SUCCESSIVE * usual].mean()
    follows = (person[1:] == person[:-1]) & (np.diff(stamps) <= longest)
    start = int(follows.argmax())
    follows = follows[start : start + SAMPLE_ROWS]
    stamps = stamps[start : start + len(follows) + 1]
    track = np.concatenate([[0], np.cumsum(~follows)])
    return fitted_interval(_centred(np.arange(len(track)), track), _centred(stamps, track), stamps)


def _centred(values: np.ndarray, group: np.ndarray) -> np.ndarray:
    values = values - values[0]
    return values - (np.bincount(group, values) / np.bincount(group))[group]


def fitted_interval(counts: np.ndarray, times: np.ndarray, stamps: np.ndarray) -> float:
    """Return the slope of centred times against centred counts, rounded to its standard error.

    Stamps written as 0.033, 0.067, 0.1 then give 30 fps, and 29.97 or 2.5 stay what they are.
    """
    spread = np.square(counts).sum()
    slope = float((counts * times).sum() / spread)
    if not 1e-30 < slope < 1e30:
        return slope
    # People who share a stamp share its error.
    sharing = len(stamps) / len(np.unique(stamps))
    error = np.std(times - slope * counts) * np.sqrt(sharing / spread)
    doubt = np.clip(3 * error, 1e-10 * slope, 0.002 * slope)
    for digits in range(12):
        for plain in (1 / float(f"{1 / slope:.{digits}e}"), float(f"{slope:.{digits}e}")):
            if abs(plain - slope) <= doubt:
                return plain
    return slope


def rate_of(interval: float) -> float:
    """Return the reciprocal, without the last-digit error that dividing twice leaves."""
    rate = float(1 / np.float64(interval))
    return plain if abs((plain := float(f"{rate:.12g}")) - rate) < 1e-15 * rate else rate


def longest_step(person: np.ndarray, stamps: np.ndarray, interval: float) -> float:
    """Return the longest time between two rows that is not yet a gap."""
    steps = intervals(person, stamps) / interval
    on_beat = np.abs(steps - np.maximum(1, np.rint(steps))) < 0.3
    # With no steady beat, a somewhat longer wait does not show that a sample was lost.
    return interval * (1.5 if len(steps) == 0 or on_beat.mean() > 0.8 else 3)
