"""Histograms of τ, observed and scrambled, kept apart by block of time for resampling."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from typing import Any, NamedTuple, Self

import numpy as np
import pandas as pd

from pedlaw.measure.energy import bin_of, energy_table, tau_centres
from pedlaw.measure.frames import Frames
from pedlaw.measure.nearby import large_frames, sample_large_frames, search_nearby
from pedlaw.measure.pairs import Collisions, collisions_in
from pedlaw.measure.settings import Method, Scramble, TauBins
from pedlaw.support.errors import PedlawError

MOST_BLOCKS = 500


class Samples(NamedTuple):
    """Pairs on a collision course: the block of time that each member comes from, and τ."""

    first: np.ndarray
    second: np.ndarray
    tau: np.ndarray
    rows: np.ndarray = np.empty(0, np.int32)  # of the kinematics, two for each pair; if known


NO_SAMPLES = Samples(np.empty(0, np.int16), np.empty(0, np.int16), np.empty(0))


@dataclass(frozen=True, eq=False)
class TauCounts:
    """One scene's counts, with a row per block of time."""

    bins: TauBins
    fps: float
    samples: int  # observed pairs with a τ of any size; an estimate if `estimated`
    null_samples: float
    observed: np.ndarray
    null: np.ndarray  # the mean over scrambles; half of a pair goes to each person's own block
    rows: np.ndarray
    pairs: np.ndarray
    pool: np.ndarray  # blocks with the same value were scrambled together
    radius: float | None = None
    scramble: Scramble | None = None
    kept: Sequence[Samples] = ()  # as recorded, and then of each of the first scrambles
    estimated: bool = False
    first_frames: np.ndarray | None = None  # the number of each block's first frame

    def with_observed(self, frame: np.ndarray, tau: np.ndarray) -> Self:
        """Return these counts with the observed side taken from pairs' frame numbers and τ."""
        if self.first_frames is None:
            raise PedlawError("these counts do not say where their blocks of time start")
        block = (np.searchsorted(self.first_frames, frame, side="right") - 1).astype(np.int16)
        found = Samples(block, block, tau)
        observed = _histograms([found], len(self.rows), self.bins)[:, :-1]
        kept = [found, *self.kept[1:]] if self.kept else ()
        return replace(self, samples=len(tau), observed=observed, kept=kept)

    def known_for(self, method: Method) -> Sequence[Samples]:
        """Return those kept samples that `method` can reuse, which may be only the first few."""
        if self.scramble is None or method.radius != self.radius:
            return ()
        same_scrambles = method.with_scramble(count=self.scramble.count).scramble == self.scramble
        return self.kept[: 1 + method.scramble.count * same_scrambles]

    def samples_for(self, method: Method) -> Sequence[Samples] | None:
        """Return the kept samples if they are all that `method` needs, or else None."""
        known = self.known_for(method)
        return known if len(known) > method.scramble.count else None

    def reused_for(self, method: Method) -> Self | None:
        """Return the counts for `method` from what is kept, or None if pairs must be searched."""
        if (method.radius, method.scramble, method.bins) == (self.radius, self.scramble, self.bins):
            return self
        if (kept := self.samples_for(method)) is None:
            return None
        observed, *nulls = (_histograms([one], len(self.rows), method.bins) for one in kept)
        null = np.mean(nulls, axis=0)
        return replace(
            self,
            bins=method.bins,
            null_samples=null.sum(),
            observed=observed[:, :-1],
            null=null[:, :-1],
            scramble=method.scramble,
            kept=kept,
        )

    def weighted(self, weights: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Return the observed and scrambled histograms, with each block counted `weights` times.

        Scrambling again for every set of weights would be too slow. A scrambled pair is two
        independent draws from its group's rows, so to first order the baseline's shape moves twice
        as far as the mix of rows does, and its total follows the number of pairs.
        """
        same_pool = self.pool[:, None] == self.pool[None, :]
        row_ratio, pair_ratio = (
            (weights * size) @ same_pool / np.maximum(size @ same_pool, 1)
            for size in (self.rows, self.pairs)
        )
        share = weights / np.where(row_ratio > 0, row_ratio, 1)
        null = (pair_ratio * (2 * share - 1)) @ self.null
        return weights @ self.observed, null.clip(min=0)


def count_taus(
    frames: Frames,
    *,
    radius: float,
    bins: TauBins,
    scramble: Scramble,
    block_seconds: float | None = None,
    threads: int = 1,
    on_scramble: Callable[[], object] = lambda: None,
    keep: int | None = None,
    known: Sequence[Samples] = (),
) -> TauCounts:
    """Return the histograms of τ, observed and scrambled, by block of time (by default one).

    `keep` keeps the single samples too, as recorded and of so many scrambles, so that they can
    be put into other bins later. A large crowd has none to keep beyond its last bin, so keeps none.
    `known` are samples that were kept earlier, in the same order, and are not searched for again.
    """
    block_of_frame = np.unique(frames.time_blocks(block_seconds), return_inverse=True)[1]
    block_of_frame //= 1 + block_of_frame.max(initial=0) // MOST_BLOCKS
    first_frames = np.unique(block_of_frame, return_index=True)[1]
    block_of_row = np.empty(len(frames.order), dtype=np.int16)
    block_of_row[frames.order] = np.repeat(block_of_frame, frames.sizes)
    estimated = len(large_frames(frames)) > 0
    to_keep = 0 if keep is None or estimated else 1 + keep

    def tally(index: int) -> tuple[np.ndarray, list[Samples]]:
        """Return the histograms and kept samples of the recording (index 0) or a scramble."""
        if index < len(known):
            kept = [known[index]] if index < to_keep else []
            return _histograms([known[index]], len(first_frames), bins), kept
        arrangement = frames.scrambled(scramble, index - 1) if index else frames
        found: Iterable[Samples] = (
            Samples(
                block_of_row[first],
                block_of_row[second],
                tau.copy(),
                np.column_stack([first, second]).astype(np.int32).ravel(),
            )
            for first, second, tau in collisions_for_bins(arrangement, radius, bins)
        )
        kept = []
        if index < to_keep:
            found = kept = [Samples(*map(np.concatenate, zip(NO_SAMPLES, *found, strict=True)))]
        totals = _histograms(found, len(first_frames), bins)
        if estimated:
            totals[0, -1] += _beyond_bins(arrangement, radius, bins, scramble.seed)
        return totals, kept

    with ThreadPoolExecutor(threads) as pool:
        tallies = pool.map(tally, range(1 + scramble.count))
        observed, kept = next(tallies)
        null = np.zeros_like(observed)
        for totals, more in tallies:
            null += totals
            kept += more
            on_scramble()
    return TauCounts(
        bins=bins,
        fps=frames.kinematics.fps,
        samples=round(observed.sum()),
        null_samples=null.sum() / scramble.count,
        observed=observed[:, :-1],
        null=null[:, :-1] / scramble.count,
        rows=np.bincount(block_of_frame, frames.sizes),
        pairs=np.bincount(block_of_frame, frames.pairs_per_frame),
        pool=frames.scramble_groups(scramble.block_seconds)[first_frames],
        radius=radius,
        scramble=scramble,
        kept=kept,
        estimated=estimated,
        first_frames=frames.numbers[first_frames],
    )


def count_null(frames: Frames, method: Method, *, keep: int | None = None) -> TauCounts:
    """Count the scrambled pairs alone. `TauCounts.with_observed` adds the other side."""
    return _count_scene(frames, method, keep=keep, known=[NO_SAMPLES])


def count_scenes(
    scenes: Sequence[Frames],
    method: Method,
    *,
    threads: int = 1,
    on_scramble: Callable[[], object] = lambda: None,
    stored: Sequence[TauCounts] | None = None,
    keep: int | None = None,
) -> list[TauCounts]:
    """Return each scene's counts, reusing its `stored` ones where they suit `method`."""
    known: Sequence[TauCounts | None] = stored if stored else [None] * len(scenes)
    return [
        (earlier and earlier.reused_for(method))
        or _count_scene(
            frames,
            method,
            threads=threads,
            on_scramble=on_scramble,
            keep=keep,
            known=earlier.known_for(method) if earlier else (),
        )
        for frames, earlier in zip(scenes, known, strict=True)
    ]


def _count_scene(frames: Frames, method: Method, **options: Any) -> TauCounts:
    options["block_seconds"] = method.bootstrap.block_seconds
    return count_taus(
        frames, radius=method.radius, bins=method.bins, scramble=method.scramble, **options
    )


def pooled_energy(scenes: Sequence[TauCounts]) -> pd.DataFrame:
    """Return the scenes' `energy_table`, whose `attrs` also count the samples of any τ."""
    table = energy_table(
        [scene.observed.sum(axis=0) for scene in scenes],
        [scene.null.sum(axis=0) for scene in scenes],
        scenes[0].bins,
        fps=max(scene.fps for scene in scenes),
    )
    table.attrs["tau_samples"] = sum(scene.samples for scene in scenes)
    table.attrs["scrambled_samples"] = float(sum(scene.null_samples for scene in scenes))
    return table


def collisions_for_bins(frames: Frames, radius: float, bins: TauBins) -> Iterator[Collisions]:
    """Yield every pair that has a τ or, in a large crowd, those whose τ is in a bin."""
    seconds, beyond = bins.limit + bins.width, len(tau_centres(bins))
    large, in_large = large_frames(frames), None
    if len(large):
        in_large = np.zeros(len(frames.order), dtype=bool)
        for start, stop in large:
            in_large[frames.order[start:stop]] = True

    def paths(position: np.ndarray, velocity: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        # Seen from the crowd's mean motion, the paths are shorter and meet at the same times.
        end = position + (velocity - velocity.mean(axis=1, keepdims=True)) * seconds
        return np.minimum(position, end) - radius, np.maximum(position, end) + radius

    for first, second, tau in search_nearby(frames, paths, lambda one: collisions_in(one, radius)):
        if in_large is not None:
            wanted = ~in_large[first] | (bin_of(tau, bins) < beyond)
            first, second, tau = first[wanted], second[wanted], tau[wanted]
        yield Collisions(first, second, tau)


def _beyond_bins(frames: Frames, radius: float, bins: TauBins, seed: int) -> float:
    """Return an estimate of the pairs in large crowds whose τ lies beyond the last bin."""
    beyond = len(tau_centres(bins))
    return sum(
        weight * np.count_nonzero(bin_of(collisions_in(batch, radius).tau, bins) == beyond)
        for batch, weight in sample_large_frames(frames, seed)
    )


def _histograms(found: Iterable[Samples], blocks: int, bins: TauBins) -> np.ndarray:
    """Return a histogram for each block, whose last entry counts the τ beyond the bins."""
    width = len(tau_centres(bins)) + 1
    totals = np.zeros(blocks * width)
    for first, second, tau, _ in found:
        at = bin_of(tau, bins)
        for block in (first, second):
            np.add.at(totals, block * np.int64(width) + at, 0.5)
    return totals.reshape(blocks, width)
