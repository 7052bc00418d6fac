"""Find tracks that keep closer together than two people can, in one scene or across several."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

SAMPLE_SECONDS = 0.5
MOST_SAMPLES = 40_000
BLOCK_TICKS = 32
# Companions share this many samples, walk this far in m, and are close at all probes but one.
FEWEST_SHARED, SHORTEST_WALK, PROBES = 4, 1.0, 12
NEIGHBOURS = 3
GOLDEN_RATIO = 0.618


class TrackSample(NamedTuple):
    """Positions as complex numbers, about twice a second, sorted by scene, person and `tick`."""

    scene: np.ndarray
    person: np.ndarray
    tick: np.ndarray
    place: np.ndarray
    #: No stretch of time was skipped.
    complete: bool


def frames_between_samples(fps: float) -> int:
    return max(1, round(SAMPLE_SECONDS * fps))


def sample_tracks(tables: Sequence[pd.DataFrame], fps: float) -> TrackSample:
    """Return a sample of tables on one clock. Of long ones, evenly spread blocks of time."""
    every = frames_between_samples(fps)
    stride = 1 + sum(map(len, tables)) // every // MOST_SAMPLES
    origin = min(table["frame"].min() for table in tables) // every
    parts = []
    for scene, table in enumerate(tables):
        person, frame, x, y = (table[name].to_numpy() for name in ("id", "frame", "x", "y"))
        rows = np.flatnonzero(frame // every * every == frame)
        rows = rows[(frame[rows] // every - origin) // BLOCK_TICKS % stride == 0]
        tick = frame[rows] // every - origin
        parts.append((np.full(len(rows), scene), person[rows], tick, x[rows] + 1j * y[rows]))
    scenes, people, ticks, places = map(np.concatenate, zip(*parts, strict=True))
    return TrackSample(scenes, people, ticks, places, stride == 1)


def companions(sample: TrackSample, reach: float) -> tuple[np.ndarray, np.ndarray]:
    """Return pairs of tracks that stay within `reach` metres while they walk, and their rows.

    The first array has two rows of the sample for each pair. The second flags every row of the
    sample that has a companion.
    """
    scene, person, tick, place, _ = sample
    starts = np.ones(len(tick), dtype=bool)
    starts[1:] = (np.diff(tick) != 1) | (person[1:] != person[:-1]) | (scene[1:] != scene[:-1])
    first, last = np.flatnonzero(starts), np.flatnonzero(np.roll(starts, -1))
    tracks = _ever_close(tick, place, np.cumsum(starts) - 1, reach)
    begin, end = tick[first[tracks]].max(axis=1), tick[last[tracks]].min(axis=1)
    pairs, span = first[tracks] + begin[:, None] - tick[first[tracks]], end - begin

    misses, walked = np.zeros(len(pairs)), np.zeros(len(pairs))
    for share in np.linspace(0, 1, PROBES):
        one, other = place[pairs + np.rint(share * span).astype(int)[:, None]].T
        misses += abs(one - other) >= reach
        walked = np.maximum(walked, abs(one - place[pairs[:, 0]]))
        kept = (misses <= 1) & (span + 1 >= FEWEST_SHARED)
        pairs, span, misses, walked = pairs[kept], span[kept], misses[kept], walked[kept]
    pairs, span = pairs[walked >= SHORTEST_WALK], span[walked >= SHORTEST_WALK]

    size = len(tick) + 1
    opened = np.bincount(pairs.ravel(), minlength=size)
    closed = np.bincount((pairs + span[:, None] + 1).ravel(), minlength=size)
    return pairs, np.cumsum(opened - closed)[:-1] > 0


def _ever_close(tick: np.ndarray, place: np.ndarray, track: np.ndarray, reach: float) -> np.ndarray:
    """Return pairs of tracks that are close at some tick, from a sweep along strips of the floor.

    The strips shift with every tick, so that no lasting pair stays on either side of an edge.
    """
    strip = np.floor(place.real / (2 * reach) + tick * GOLDEN_RATIO % 1)
    order = np.lexsort((place.imag, strip, tick))
    tick, place, track = tick[order], place[order], track[order]
    codes = []
    for lag in range(1, NEIGHBOURS + 1):
        close = (tick[lag:] == tick[:-lag]) & (abs(place[lag:] - place[:-lag]) < reach)
        one, other = track[lag:][close], track[:-lag][close]
        codes.append(np.minimum(one, other) * len(tick) + np.maximum(one, other))
    return np.column_stack(np.divmod(pd.unique(np.concatenate(codes)), max(1, len(tick))))


def surplus_tracks(pairs: np.ndarray) -> set[int]:
    """Return all ids but the lowest of each group that these pairs of ids link."""
    lower: dict[int, int] = {}

    def lowest(person: int) -> int:
        while person in lower:
            lower[person] = lower.get(lower[person], lower[person])
            person = lower[person]
        return person

    for pair in pairs.tolist():
        one, other = sorted(map(lowest, pair))
        if one != other:
            lower[other] = one
    return set(lower)
