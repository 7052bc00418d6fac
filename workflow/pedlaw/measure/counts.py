"""Histograms of τ, observed and scrambled, kept apart by block of time for resampling."""

from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

import numpy as np
import pandas as pd

from pedlaw.measure.energy import bin_of, energy_table, tau_centres
from pedlaw.measure.frames import Frames
from pedlaw.measure.pairs import collisions
from pedlaw.measure.settings import Scramble, TauBins

MOST_BLOCKS = 500


@dataclass(frozen=True, eq=False)
class TauCounts:
    """One scene's counts, with a row per block of time."""

    bins: TauBins
    fps: float
    samples: int  # observed pairs with a τ of any size
    null_samples: float
    observed: np.ndarray
    null: np.ndarray  # the mean over scrambles; half of a pair goes to each person's own block
    rows: np.ndarray
    pairs: np.ndarray
    pool: np.ndarray  # blocks with the same value were scrambled together

    def weighted(self, weights: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Observed and null histograms if each block occurred `weights[..., block]` times.

        Scrambling again for every set of weights would be too slow. A scrambled pair is two
        independent draws from its pool's rows, so to first order the null's shape moves twice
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
) -> TauCounts:
    """Count τ as recorded and as scrambled. Without `block_seconds` the scene is one block."""
    block_of_frame = np.unique(frames.periods(block_seconds), return_inverse=True)[1]
    block_of_frame //= 1 + block_of_frame.max(initial=0) // MOST_BLOCKS
    first_frames = np.unique(block_of_frame, return_index=True)[1]
    block_of_row = np.empty(len(frames.order), dtype=np.int16)
    block_of_row[frames.order] = np.repeat(block_of_frame, np.diff(frames.offsets))
    width = len(tau_centres(bins)) + 1

    def tally(arrangement: Frames) -> np.ndarray:
        totals = np.zeros(len(first_frames) * width)
        for found in collisions(arrangement, radius):
            at = bin_of(found.tau, bins)
            for rows in (found.first, found.second):
                np.add.at(totals, block_of_row[rows] * np.int64(width) + at, 0.5)
        return totals.reshape(-1, width)

    observed = tally(frames)
    null = np.zeros_like(observed)
    with ThreadPoolExecutor(threads) as pool:
        for totals in pool.map(
            lambda index: tally(frames.scrambled(scramble, index)), range(scramble.count)
        ):
            null += totals
            on_scramble()
    return TauCounts(
        bins=bins,
        fps=frames.kinematics.fps,
        samples=round(observed.sum()),
        null_samples=null.sum() / scramble.count,
        observed=observed[:, :-1],
        null=null[:, :-1] / scramble.count,
        rows=np.bincount(block_of_frame, np.diff(frames.offsets)),
        pairs=np.bincount(block_of_frame, frames.pairs_per_frame),
        pool=frames.periods(scramble.block_seconds)[first_frames],
    )


def pooled_energy(scenes: Sequence[TauCounts]) -> pd.DataFrame:
    return energy_table(
        [scene.observed.sum(axis=0) for scene in scenes],
        [scene.null.sum(axis=0) for scene in scenes],
        scenes[0].bins,
        fps=max(scene.fps for scene in scenes),
    )
