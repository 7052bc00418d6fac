"""Count a scene's pairs by τ: as observed, and with time scrambled for the baseline."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from itertools import zip_longest

import numpy as np

from pedlaw.measure.energy import bin_of, tau_centres
from pedlaw.measure.frames import Frames
from pedlaw.measure.histograms import (
    TauCounts,
    TauHistogram,
    TimeBlocks,
    histogram_of,
    mean_histogram,
    observed_histogram,
    pooled_energy,  # noqa: F401 - released here
)
from pedlaw.measure.nearby import large_frames, sample_large_frames, search_nearby
from pedlaw.measure.pairs import Collisions, collisions_in
from pedlaw.measure.settings import Bootstrap, Method, Scramble, TauBins
from pedlaw.measure.stored_scene import StoredScene

MOST_BLOCKS = 500


class PairCounter:
    """Counts pairs of a scene's rows, each row in the block of time in which it was recorded."""

    def __init__(self, frames: Frames, method: Method) -> None:
        seconds = method.bootstrap.block_seconds
        block = np.unique(frames.time_blocks(seconds), return_inverse=True)[1]
        block //= 1 + block.max(initial=0) // MOST_BLOCKS
        firsts = np.unique(block, return_index=True)[1]
        self.method = method
        self.blocks = TimeBlocks(
            fps=frames.kinematics.fps,
            rows=np.bincount(block, frames.sizes),
            pairs=np.bincount(block, frames.pairs_per_frame),
            pool=frames.scramble_groups(method.scramble.block_seconds)[firsts],
            first_frames=frames.numbers[firsts],
        )
        self.block_of_row = np.empty(len(frames.order), dtype=np.int16)
        self.block_of_row[frames.order] = np.repeat(block, frames.sizes)

    def histogram(self, found: Iterable[Collisions]) -> TauHistogram:
        block = self.block_of_row
        in_blocks = ((block[first], block[second], tau) for first, second, tau in found)
        return histogram_of(in_blocks, self.blocks, self.method.bins)

    def count(self, frames: Frames) -> TauHistogram:
        """Return the histogram of the pairs in `frames`, which may arrange the rows in any way."""
        radius, bins = self.method.radius, self.method.bins
        found = self.histogram(collisions_for_bins(frames, radius, bins))
        if not len(large_frames(frames)):
            return found
        beyond = samples_beyond_bins(frames, self.method)
        return found._replace(samples=found.samples + beyond, estimated=True)


def time_scrambled(
    frames: Frames,
    method: Method,
    known: Sequence[Collisions] = (),
    each: Callable[..., Iterator[TauHistogram]] = map,
) -> TauHistogram:
    """Return the paper's baseline: the mean histogram over scrambles of time.

    `known` has the pairs of the first scrambles, if found earlier. `each` may map in threads.
    """
    counter = PairCounter(frames, method)

    def count(index: int) -> TauHistogram:
        if index < len(known):
            return counter.histogram([known[index]])
        return counter.count(frames.scrambled(method.scramble, index))

    return mean_histogram(each(count, range(method.scramble.count)))


def count_scenes(
    scenes: Sequence[Frames],
    method: Method,
    *,
    threads: int = 1,
    on_scramble: Callable[[], object] = lambda: None,
    stored: Sequence[StoredScene] | None = None,
) -> list[TauCounts]:
    """Return each scene's observed pairs beside its baseline, counting only what isn't `stored`."""

    def in_threads(count: Callable[[int], TauHistogram], indices: range) -> Iterator[TauHistogram]:
        for histogram in pool.map(count, indices):
            yield histogram
            on_scramble()

    counts = []
    with ThreadPoolExecutor(threads) as pool:
        for frames, earlier in zip_longest(scenes, stored or ()):
            observed = pool.submit(_observed, frames, method, earlier)
            baseline = earlier.baseline_for(method) if earlier else None
            known = earlier.scrambles_for(method) if earlier else ()
            baseline = baseline or time_scrambled(frames, method, known, in_threads)
            counts.append(TauCounts.of(observed.result(), baseline))
    return counts


def _observed(frames: Frames, method: Method, stored: StoredScene | None) -> TauHistogram:
    counter = PairCounter(frames, method)
    if stored and stored.method.radius == method.radius:
        return observed_histogram(*stored.observed, counter.blocks, method.bins)
    return counter.count(frames)


def count_taus(
    frames: Frames,
    *,
    radius: float,
    bins: TauBins,
    scramble: Scramble,
    block_seconds: float | None = None,
    threads: int = 1,
    on_scramble: Callable[[], object] = lambda: None,
) -> TauCounts:
    """Return `count_scenes` for one scene, by default as a single block of time."""
    blocks = Bootstrap().model_copy(update={"block_seconds": block_seconds})
    method = Method.model_construct(radius=radius, bins=bins, scramble=scramble, bootstrap=blocks)
    return count_scenes([frames], method, threads=threads, on_scramble=on_scramble)[0]


def collisions_for_bins(frames: Frames, radius: float, bins: TauBins) -> Iterator[Collisions]:
    """Yield every pair that has a τ or, in a large crowd, those whose τ is in a bin."""
    seconds, beyond = bins.limit + bins.width, len(tau_centres(bins))
    large, in_large = large_frames(frames), np.zeros(len(frames.order), dtype=bool)
    for start, stop in large:
        in_large[frames.order[start:stop]] = True

    def paths(position: np.ndarray, velocity: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        # Seen from the crowd's mean motion, the paths are shorter and meet at the same times.
        end = position + (velocity - velocity.mean(axis=1, keepdims=True)) * seconds
        return np.minimum(position, end) - radius, np.maximum(position, end) + radius

    for first, second, tau in search_nearby(frames, paths, lambda one: collisions_in(one, radius)):
        if len(large):
            wanted = ~in_large[first] | (bin_of(tau, bins) < beyond)
            first, second, tau = first[wanted], second[wanted], tau[wanted]
        yield Collisions(first, second, tau)


def samples_beyond_bins(frames: Frames, method: Method) -> float:
    """Return an estimate of the pairs in large crowds whose τ lies beyond the last bin."""
    radius, bins, beyond = method.radius, method.bins, len(tau_centres(method.bins))
    return sum(
        weight * np.count_nonzero(bin_of(collisions_in(batch, radius).tau, bins) == beyond)
        for batch, weight in sample_large_frames(frames, method.scramble.seed)
    )
