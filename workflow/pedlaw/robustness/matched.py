"""Infer from the authors' samples over how long a time they scrambled, and measure likewise."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np
import pandas as pd

from pedlaw.measure.counts import count_scenes
from pedlaw.measure.curves import null_curves, observed_curves, pair_distribution
from pedlaw.measure.frames import Frames
from pedlaw.measure.histograms import pooled_energy
from pedlaw.measure.pairs import tau_samples
from pedlaw.measure.settings import CurveBins, Method
from pedlaw.measure.stored_scene import StoredScene
from pedlaw.pipeline.numbers import Numbers
from pedlaw.study.fits import fit_dataset
from pedlaw.study.published import ks_distance
from pedlaw.study.scenes import curve_numbers

Distances = Mapping[float | None, float]
STATUS = "inferred from the authors' scrambled samples; the paper does not describe these blocks"
STATUS_AS_WRITTEN = "scrambling whole scenes, as in the paper, is nearest to the authors' samples"


def distances_by_block(
    scenes: Sequence[Frames],
    theirs: np.ndarray,
    method: Method,
    *,
    scrambles: int,
    block_seconds: Sequence[float],
    stored: Sequence[StoredScene] | None = None,
) -> Distances:
    """Return the Kolmogorov–Smirnov distance from our scrambled τ to theirs, by block length.

    The length None stands for the whole scene.
    """
    distances = {}
    for seconds in [*block_seconds, None]:
        other = method.with_scramble(count=scrambles, block_seconds=seconds)
        ours = np.concatenate(list(_scrambled_taus(scenes, other, stored)))
        distances[seconds] = ks_distance(ours, theirs)
    return distances


def _scrambled_taus(
    scenes: Sequence[Frames], method: Method, stored: Sequence[StoredScene] | None
) -> Iterator[np.ndarray]:
    for index, frames in enumerate(scenes):
        known = stored[index].scrambles_for(method) if stored else ()
        yield from (pairs.tau for pairs in known)
        for number in range(len(known), method.scramble.count):
            yield tau_samples(frames.scrambled(method.scramble, number), method.radius)


def nearest_method(method: Method, distances: Distances) -> Method:
    """Return the method with the block length of least distance. The exponent plays no part."""
    known = {seconds: value for seconds, value in distances.items() if np.isfinite(value)}
    return method.with_scramble(block_seconds=min(known, key=known.__getitem__, default=None))


def matched_numbers(
    scenes: Sequence[Frames],
    method: Method,
    distances: Distances,
    *,
    curve_bins: CurveBins,
    collapse: Mapping[str, float],
    paper_window: tuple[float, float],
    stored: Sequence[StoredScene] | None = None,
    observed: Sequence[pd.DataFrame] = (),
) -> Numbers:
    """Return the fit and the tests of collapse under `method`, the result of `nearest_method`.

    `observed` has the stored counts behind the curves of g.
    """
    counts = count_scenes(scenes, method, stored=stored)
    fit, _ = fit_dataset(
        pooled_energy(counts),
        method.window,
        paper_window=paper_window,
        lead_with_paper_window=True,
        counts=counts,
        bootstrap=method.bootstrap,
    )
    curves = pair_distribution(
        observed or [observed_curves(frames, method.radius, curve_bins) for frames in scenes],
        [null_curves(frames, method.radius, curve_bins, method.scramble) for frames in scenes],
    )
    return {
        "status": STATUS if method.scramble.block_seconds else STATUS_AS_WRITTEN,
        "block_seconds": method.scramble.block_seconds,
        "ks_null": distances[method.scramble.block_seconds],
        **{f"ks_by_block.{f'{at:g}' if at else 'whole'}": value for at, value in distances.items()},
        **fit,
        **curve_numbers(curves, **collapse),
    }
