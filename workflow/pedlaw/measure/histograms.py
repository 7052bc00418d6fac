"""Histograms of τ by block of time: of the observed pairs, of a baseline, and both side by side."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np
import pandas as pd

from pedlaw.measure.energy import bin_of, energy_table, tau_centres
from pedlaw.measure.settings import TauBins


class TimeBlocks(NamedTuple):
    """The blocks of time into which a scene is cut. Each array has an entry per block."""

    fps: float
    rows: np.ndarray  # of the kinematics
    pairs: np.ndarray  # that share a frame
    pool: np.ndarray  # blocks with the same value are scrambled together
    first_frames: np.ndarray  # their frame numbers


class TauHistogram(NamedTuple):
    """The pairs on a collision course in one scene, as observed or in a baseline."""

    blocks: TimeBlocks
    bins: TauBins
    counts: np.ndarray  # a row per block and a column per bin
    samples: float  # pairs with a τ of any size
    estimated: bool = False  # whether those beyond the last bin were only sampled


def histogram_of(
    found: Iterable[tuple[np.ndarray, np.ndarray, np.ndarray]], blocks: TimeBlocks, bins: TauBins
) -> TauHistogram:
    """Return the histogram of pairs, given as each member's block and τ. Each block gets half."""
    width = len(tau_centres(bins)) + 1  # the last is for the τ beyond the bins
    totals = np.zeros(len(blocks.rows) * width)
    for first, second, tau in found:
        at = bin_of(tau, bins)
        for block in (first, second):
            np.add.at(totals, block * np.int64(width) + at, 0.5)
    return TauHistogram(blocks, bins, totals.reshape(-1, width)[:, :-1], totals.sum())


def observed_histogram(
    frame: np.ndarray, tau: np.ndarray, blocks: TimeBlocks, bins: TauBins
) -> TauHistogram:
    """Return the histogram of recorded pairs, given as their frame number and τ."""
    block = np.searchsorted(blocks.first_frames, frame, side="right") - 1
    return histogram_of([(block, block, tau)], blocks, bins)


def mean_histogram(histograms: Iterable[TauHistogram]) -> TauHistogram:
    """Return the mean of histograms that share their blocks and bins."""
    counts, samples, number = np.zeros(1), 0.0, 0
    for one in histograms:
        counts, samples, number = counts + one.counts, samples + one.samples, number + 1
    return one._replace(counts=counts / number, samples=samples / number)


@dataclass(frozen=True, eq=False)
class TauCounts:
    """One scene's observed histogram beside its baseline's. The bootstrap resamples the rows."""

    bins: TauBins
    fps: float
    samples: int
    null_samples: float
    observed: np.ndarray
    null: np.ndarray
    rows: np.ndarray  # these three are as in `TimeBlocks`
    pairs: np.ndarray
    pool: np.ndarray
    estimated: bool = False
    # Of three or more repeated runs: for each, the observed and the mixed totals of the others.
    without_each_run: np.ndarray | None = None

    @classmethod
    def of(cls, observed: TauHistogram, baseline: TauHistogram) -> Self:
        fps, rows, pairs, pool, _ = baseline.blocks
        sides = round(observed.samples), baseline.samples, observed.counts, baseline.counts
        return cls(baseline.bins, fps, *sides, rows, pairs, pool, baseline.estimated)

    @property
    def totals(self) -> np.ndarray:
        """The observed histogram of all blocks together, above the baseline's."""
        return np.stack([self.observed.sum(axis=0), self.null.sum(axis=0)])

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
