"""Simulated crowds through the measurement that the recordings get, run by run."""

from collections.abc import Iterable

import pandas as pd

from pedlaw.measure.counts import count_taus, pooled_energy
from pedlaw.measure.curves import (
    null_curves,
    observed_curves,
    pair_distribution,
    well_sampled,
)
from pedlaw.measure.density import edie_cells, fundamental_diagram
from pedlaw.measure.frames import Frames
from pedlaw.measure.settings import CurveBins, Scramble, TauBins
from pedlaw.trajectories.kinematics import kinematics_of
from pedlaw.trajectories.table import Trajectories

SCRAMBLED_PAIRS_ENOUGH = 2 * 10**8
CURVE_PAIRS_ENOUGH = 10**7


def _unfiltered(run: Trajectories) -> Trajectories:
    """Simulated positions have no tracking noise to remove."""
    return kinematics_of(run, cutoff=0)


def run_energy(
    run: Trajectories, *, radius: float, bins: TauBins, scramble: Scramble
) -> pd.DataFrame:
    frames = Frames.of(_unfiltered(run))
    count = min(scramble.count, max(1, SCRAMBLED_PAIRS_ENOUGH // max(frames.pairs, 1)))
    scramble = scramble.model_copy(update={"count": count})
    return pooled_energy([count_taus(frames, radius=radius, bins=bins, scramble=scramble)])


def run_distances(run: Trajectories, *, radius: float, bins: CurveBins, seed: int) -> pd.DataFrame:
    """g(r) by rate of approach. Successive frames are much alike, so a part of them serves."""
    frames = Frames.of(_unfiltered(run))
    frames = frames.thinned(1 + frames.pairs // CURVE_PAIRS_ENOUGH)
    null = null_curves(frames, radius, bins, Scramble(count=1, seed=seed))
    curves = pair_distribution([observed_curves(frames, radius, bins)], [null])
    return well_sampled(curves[curves["curve"] == "r_by_v"])


def run_diagram(
    run: Trajectories, *, cell: float, seconds: float, bin_width: float, fewest_boxes: int
) -> pd.DataFrame:
    cells = edie_cells(_unfiltered(run), cell=cell, seconds=seconds)
    diagram = fundamental_diagram(cells, bin_width)
    return diagram[diagram["boxes"] >= fewest_boxes]


def over_seeds(runs: pd.DataFrame, by: Iterable[str], value: str) -> pd.DataFrame:
    """The mean of `value` and its `sd`, wherever every seed has one."""
    grouped = runs.groupby(list(by), sort=False)[value]
    table = pd.DataFrame({value: grouped.mean(), "sd": grouped.std()})
    return table[grouped.count() == runs["seed"].nunique()].reset_index()
