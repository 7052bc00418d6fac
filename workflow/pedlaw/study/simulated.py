"""Simulated crowds through the measurement that the recordings get, run by run.

Only the filter is left out, since simulated positions have no tracking noise.
"""

from collections.abc import Iterable, Iterator

import pandas as pd

from pedlaw.crowd.observables.lost_time import delays
from pedlaw.crowd.observables.phenomena import observe
from pedlaw.crowd.result import Simulation
from pedlaw.crowd.storage import load_simulation
from pedlaw.measure.anticipation import count_anticipation
from pedlaw.measure.counts import count_scenes
from pedlaw.measure.curves import null_curves, observed_curves, pair_distribution
from pedlaw.measure.density import edie_cells, fundamental_diagram
from pedlaw.measure.energy import well_sampled
from pedlaw.measure.frames import Frames
from pedlaw.measure.histograms import pooled_energy
from pedlaw.measure.settings import AnticipationMethod, CurveBins, Method, Scramble, TauBins
from pedlaw.study.cases import is_neck, stored_runs
from pedlaw.support.files import PathLike
from pedlaw.trajectories.kinematics import kinematics_of
from pedlaw.trajectories.table import Trajectories

ENERGY_PAIRS_ENOUGH = 3 * 10**7
CURVE_PAIRS_ENOUGH = 5 * 10**6
ENERGY_KEYS = ["model", "case", "seed", "tau", "energy"]
COURSE_KEYS = ["model", "case", "seed", "observed", "expected", "per_encounter"]


def labelled_runs(folder: PathLike, labels: Iterable[str]) -> Iterator[tuple[str, Simulation]]:
    """Yield the stored runs one by one, as together they may not fit in memory."""
    for label in sorted(labels):
        for path in stored_runs(folder, label):
            yield label, load_simulation(path)


def _frames(run: Trajectories, enough_pairs: int) -> Frames:
    """Return the run's frames, thinned evenly in time to about `enough_pairs`."""
    frames = Frames.of(kinematics_of(run, cutoff=0))
    return frames.thinned(1 + frames.pairs // enough_pairs)


def measure_runs(
    runs: Iterable[tuple[str, Simulation]], *, radius: float, bins: TauBins, scramble: Scramble
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Return the runs' observables and E(τ), each row with its `model`, `case` and `seed`."""
    observables, energies = [], []
    method = Method(radius=radius, bins=bins, scramble=scramble)
    for label, run in runs:
        which = {"model": run.model, "case": label, "seed": run.seed}
        values = observe(run, seed=run.seed) | (delays(run) if label == "crossing" else {})
        observables += [which | {"name": name, "value": value} for name, value in values.items()]
        if not is_neck(label):
            counts = count_scenes([_frames(run, ENERGY_PAIRS_ENOUGH)], method)
            energies.append(pooled_energy(counts).assign(**which))
    return pd.DataFrame(observables), pd.concat(energies or [pd.DataFrame(columns=ENERGY_KEYS)])


def anticipation_by_run(
    runs: Iterable[tuple[str, Simulation]], method: AnticipationMethod
) -> pd.DataFrame:
    """Return the anticipation ratio's counts by block of time, with a row for each labelled run."""
    rows = [
        {"model": run.model, "case": label, "seed": run.seed}
        | vars(count_anticipation(run, method))
        for label, run in runs
    ]
    return pd.DataFrame(rows, columns=COURSE_KEYS)


def run_distances(run: Trajectories, *, radius: float, bins: CurveBins, seed: int) -> pd.DataFrame:
    """Return one run's g(r) by rate of approach."""
    frames = _frames(run, CURVE_PAIRS_ENOUGH)
    null = null_curves(frames, radius, bins, Scramble(count=1, seed=seed))
    curves = pair_distribution([observed_curves(frames, radius, bins)], [null])
    return well_sampled(curves[curves["curve"] == "r_by_v"])


def run_diagram(
    run: Trajectories, *, cell: float, seconds: float, bin_width: float, fewest_boxes: int
) -> pd.DataFrame:
    cells = edie_cells(kinematics_of(run, cutoff=0), cell=cell, seconds=seconds)
    diagram = fundamental_diagram(cells, bin_width)
    return diagram[diagram["boxes"] >= fewest_boxes]


def over_seeds(runs: pd.DataFrame, by: Iterable[str], value: str) -> pd.DataFrame:
    """Return the mean of `value` and its `sd`, wherever every seed has one."""
    grouped = runs.groupby(list(by), sort=False)[value]
    table = pd.DataFrame({value: grouped.mean(), "sd": grouped.std()})
    return table[grouped.count() == runs["seed"].nunique()].reset_index()
