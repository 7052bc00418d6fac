"""A second-order Butterworth low-pass filter, run forward and backward along each track.

The result is that of SciPy's `filtfilt(*butter(2, cutoff), track, padlen=6)`, which a test checks.
It is written out because importing `scipy.signal` takes about 1 s, on top of the 1.4 s in which
`pedlaw analyze` loads, and SciPy filters one track a call: 0.5 s against 0.1 s here, for 2,000
tracks of 250 rows (CPU times). Very long tracks are left to SciPy, which is faster for those.
"""

import numpy as np

PADDING = 6
LONG_TRACK = 10_000
ROWS_PER_PASS = 2_000_000


def low_pass(position: np.ndarray, starts: np.ndarray, cutoff: float) -> np.ndarray:
    """Return the positions low-pass filtered along each track.

    `starts` flags each track's first row. `cutoff` is a fraction of the Nyquist frequency, or 0 for
    no filter. Tracks too short to pad stay the same.
    """
    if not cutoff:
        return position
    if not 0 < cutoff < 1:
        raise ValueError(f"the cutoff must be a fraction of the Nyquist frequency, not {cutoff}")
    b, a = _butterworth(cutoff)
    firsts = np.flatnonzero(starts)
    lengths = np.diff(firsts, append=len(position))
    smooth = position.astype(float)
    for track in np.flatnonzero(lengths > LONG_TRACK):
        from scipy.signal import filtfilt

        rows = slice(firsts[track], firsts[track] + lengths[track])
        smooth[rows] = filtfilt(b, a, position[rows], padlen=PADDING)

    tracks = np.flatnonzero((lengths > PADDING) & (lengths <= LONG_TRACK))
    tracks = tracks[np.argsort(-lengths[tracks], kind="stable")]
    passes = np.cumsum(lengths[tracks]) // ROWS_PER_PASS
    for number in np.unique(passes):
        some = tracks[passes == number]
        _filter_together(smooth, firsts[some], lengths[some], b, a)
    return smooth


def _butterworth(cutoff: float) -> tuple[np.ndarray, np.ndarray]:
    """Return the filter's numerator and denominator, by the bilinear transform of its poles."""
    warped = float(4 * np.tan(np.pi * cutoff / 2))
    poles = warped * -np.exp(1j * np.pi * np.array([-1.0, 1.0]) / 4)
    gain = warped**2 * (1 / np.prod(4 - poles)).real
    return gain * np.array([1.0, 2.0, 1.0]), np.poly((4 + poles) / (4 - poles)).real


def _filter_together(
    values: np.ndarray, firsts: np.ndarray, lengths: np.ndarray, b: np.ndarray, a: np.ndarray
) -> None:
    """Filter tracks in place, all a step at a time. The longest comes first."""
    sizes = lengths + 2 * PADDING
    begins = np.cumsum(sizes) - sizes
    offset = np.arange(sizes.sum()) - np.repeat(begins + PADDING, sizes)
    nearest = offset.clip(0, np.repeat(lengths - 1, sizes))
    rows, inside = np.repeat(firsts, sizes) + nearest, offset == nearest
    # Each end is continued by turning the track about it.
    padded = np.where(inside, values[rows], 2 * values[rows] - values[rows + nearest - offset])

    settled = np.linalg.solve([[1 + a[1], -1], [a[2], 1]], b[1:] - a[1:] * b[0])
    running = np.searchsorted(-sizes, -np.arange(sizes[0])).tolist()
    for at, direction in ((begins, 1), (begins + sizes - 1, -1)):
        near, far = settled[:, None] * padded[at]
        for count in running:
            at = at[:count]
            given = padded[at]
            padded[at] = result = near[:count] + b[0] * given
            near = far[:count] + b[1] * given - a[1] * result
            far = b[2] * given - a[2] * result
            at = at + direction
    values[rows[inside]] = padded[inside]
