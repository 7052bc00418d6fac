"""Search the pairs of a very large crowd without visiting those that are too far apart.

Each person gets a box, and only people whose boxes overlap can matter to each other. The floor
is cut into strips, and each strip is swept from left to right.
"""

from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from pedlaw.measure.frames import Frames, PairBatch, batch_of, batch_ranges

LARGE_CROWD = 2500  # people in a frame, up to whom it is as fast to visit every pair
BOXES_PER_STRIP = 3
SAMPLED_PEOPLE = 1000

# From positions and velocities, with a row each for x and y: the two corners of each box.
Boxes = Callable[[np.ndarray, np.ndarray], tuple[np.ndarray, np.ndarray]]
# For the pairs of a batch that matter: the `rows` of their two members, then any other columns.
Search = Callable[[PairBatch], tuple[np.ndarray, ...]]


def pairs_to_visit(sizes: np.ndarray) -> int:
    """Return about how many pairs one search visits in frames with so many people each."""
    return int((sizes * (sizes.clip(max=LARGE_CROWD) - 1) // 2).sum())


def large_frames(frames: Frames) -> np.ndarray:
    """Return the first slot and the end of each frame that holds a large crowd."""
    large = np.flatnonzero(frames.sizes > LARGE_CROWD)
    if len(large) and sum(stop - start for start, stop in frames.spans) < len(frames.order):
        large = large[:0]  # thinned frames are cheap already, and are counted batch by batch
    return np.column_stack([frames.offsets[large], frames.offsets[large + 1]])


def search_nearby(frames: Frames, boxes: Boxes, search: Search) -> Iterator[tuple[np.ndarray, ...]]:
    """Yield what `search` finds, each pair once. In a large crowd, only where boxes overlap."""
    large = large_frames(frames)
    yield from map(search, _without(frames, large).batches())
    for start, stop in large:
        rows, columns = frames.order[start:stop], frames.columns()
        x, y, vx, vy = (column[rows] for column in columns[1:])
        (left, bottom), (right, top) = boxes(np.stack([x, y]), np.stack([vx, vy]))
        by_left = np.argsort(left)
        rows, left, right, bottom, top = (one[by_left] for one in (rows, left, right, bottom, top))
        height = BOXES_PER_STRIP * np.mean(top - bottom)
        lowest, highest = np.floor(bottom / height), np.floor(top / height)
        for strip in np.unique(lowest):
            members = np.flatnonzero((lowest <= strip) & (strip <= highest))
            ends = np.searchsorted(left[members], right[members], side="right")
            for begin, end in batch_ranges(ends):
                slots = members[begin : ends[begin:end].max()]
                batch = batch_of(columns, rows[slots], ends[begin:end] - begin)
                first, second, *others = search(batch._replace(rows=slots))
                # A pair that shares several strips belongs to the lowest of them.
                own = np.flatnonzero((lowest[first] == strip) | (lowest[second] == strip))
                yield rows[first[own]], rows[second[own]], *(other[own] for other in others)


def sample_large_frames(frames: Frames, seed: int) -> Iterator[tuple[PairBatch, float]]:
    """Yield a sample of each large frame's people, and the weight of each of their pairs."""
    random, columns = np.random.default_rng(seed), frames.columns()
    for start, stop in large_frames(frames):
        people, sampled = stop - start, min(SAMPLED_PEOPLE, stop - start)
        rows = random.choice(frames.order[start:stop], sampled, replace=False)
        batch = batch_of(columns, rows, np.full(sampled, sampled))
        yield batch, people * (people - 1) / 2 / batch.pairs


def _without(frames: Frames, large: np.ndarray) -> Frames:
    if not len(large):
        return frames
    cuts = np.union1d(np.ravel(frames.spans), large)
    outside = np.searchsorted(large.ravel(), cuts[:-1], side="right") % 2 == 0
    return replace(frames, spans=list(zip(cuts[:-1][outside], cuts[1:][outside], strict=True)))
