"""A baseline from repeated runs: everybody of one run, paired with everybody of another.

Those two never met, and at the same time since the start both crowds are in the same phase. So
the baseline has no drift in it. Particle physics calls this event mixing.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from pedlaw.measure.counts import MOST_BLOCKS, collisions_for_bins, samples_beyond_bins
from pedlaw.measure.curves import observed_curves
from pedlaw.measure.frames import Frames
from pedlaw.measure.histograms import (
    TauCounts,
    TauHistogram,
    TimeBlocks,
    histogram_of,
    mean_histogram,
)
from pedlaw.measure.nearby import large_frames
from pedlaw.measure.settings import CurveBins, Method
from pedlaw.support.errors import InsufficientDataError, PedlawError
from pedlaw.trajectories.kinematics import speeds
from pedlaw.trajectories.table import PAIR_KEY, Trajectories

NEIGHBOURS = 2  # each run is mixed with so many before it and after it
PEAK_QUANTILE = 0.95  # of the frames' mean speeds, as the very highest may be one runner's
# Beyond these limits, runs are plainly no repeats.
LEAST_KEPT, MOST_HEAD_COUNT_RATIO, LEAST_OVERLAP = 0.5, 1.75, 0.6
FLOOR_CELLS = 6  # along each side
MOST_SPEED_RATIO = 1.15  # beyond this, they may be none


def aligned_runs(runs: Sequence[Trajectories]) -> list[Trajectories]:
    """Return the runs' kinematics on one clock, cut to the shortest run.

    A run's clock starts when its mean speed first reaches half of its peak.

    Raises:
        PedlawError: If there is one run only, or the runs are plainly no repeats.
    """
    if len(runs) < 2:
        raise InsufficientDataError(
            f"{runs[0].name}: is a single run, and --repeats needs two or more of one experiment, "
            "in one folder or one file"
        )
    for run in runs:
        if not len(run.data):
            raise _no_repeats(run, "has no track of two frames")
        if not np.isclose(run.fps, runs[0].fps, rtol=1e-3):
            raise _no_repeats(run, f"has {run.fps:g} fps, and {runs[0].name} has {runs[0].fps:g}")
    clocks = [run.data["frame"].to_numpy() - _start(run) for run in runs]
    shortest = int(np.argmin([clock.max() for clock in clocks]))
    last, aligned = clocks[shortest].max(), []
    for run, clock in zip(runs, clocks, strict=True):
        if np.mean(clock[clock >= 0] <= last) < LEAST_KEPT:
            lengths = f"{last / run.fps:.3g} s, and {run.name} {clock.max() / run.fps:.3g} s"
            raise _no_repeats(runs[shortest], f"lasts {lengths}")
        data = run.data.assign(frame=clock)[(clock >= 0) & (clock <= last)]
        aligned.append(replace(run, data=data.reset_index(drop=True)))
    _check_floors(aligned)
    _check_head_counts(aligned, last + 1)
    for first, second in mixed_pairs(len(aligned)):
        if aligned[first].data[["x", "y"]].equals(aligned[second].data[["x", "y"]]):
            raise _no_repeats(runs[second], f"is a copy of {runs[first].name}")
    return aligned


def doubt_about_repeats(runs: Sequence[Trajectories]) -> str | None:
    """Return a warning if the runs' mean speeds differ, as at two widths of a bottleneck."""
    means = [float(speeds(run).mean()) for run in runs]
    slow, fast = int(np.argmin(means)), int(np.argmax(means))
    if means[fast] <= MOST_SPEED_RATIO * means[slow]:
        return None
    return (
        f"People move at {means[slow]:.2f} m/s in {runs[slow].name} and at {means[fast]:.2f} m/s "
        f"in {runs[fast].name}, so these may be no repeats. If their walls or instructions "
        "differ, give each experiment a folder of its own."
    )


def _start(run: Trajectories) -> int:
    speed = pd.Series(speeds(run)).groupby(run.data["frame"].to_numpy()).mean()
    return int(speed.index[np.argmax(speed >= speed.quantile(PEAK_QUANTILE) / 2)])


def _check_floors(runs: Sequence[Trajectories]) -> None:
    places = [run.data[["x", "y"]].to_numpy() for run in runs]
    corners = np.concatenate([np.quantile(place, [0.01, 0.99], axis=0) for place in places])
    low, side = corners.min(axis=0), np.ptp(corners, axis=0).clip(min=FLOOR_CELLS) / FLOOR_CELLS
    cells = (((place - low) // side).clip(0, FLOOR_CELLS - 1).astype(int) for place in places)
    shares = np.array(
        [np.bincount(at @ [FLOOR_CELLS, 1], minlength=FLOOR_CELLS**2) / len(at) for at in cells]
    )
    others = (shares.sum(axis=0) - shares) / (len(runs) - 1)
    overlap = np.minimum(shares, others).sum(axis=1)
    if overlap.min() < LEAST_OVERLAP:
        raise _no_repeats(
            runs[int(overlap.argmin())],
            f"has only {overlap.min():.0%} of its positions where the other runs have theirs, "
            "so its floor or its coordinates differ",
        )


def _check_head_counts(runs: Sequence[Trajectories], frames: int) -> None:
    fewest, *_, most = sorted(runs, key=lambda run: len(run.data))
    if len(most.data) > MOST_HEAD_COUNT_RATIO * len(fewest.data):
        few, many = len(fewest.data) / frames, len(most.data) / frames
        raise _no_repeats(fewest, f"has {few:.3g} people in view, and {most.name} has {many:.3g}")


def _no_repeats(run: Trajectories, cause: str) -> PedlawError:
    return PedlawError(
        f"{run.name}: {cause}. --repeats needs runs of one experiment; "
        "give each experiment a folder of its own"
    )


def mixed_pairs(runs: int) -> list[tuple[int, int]]:
    """Return the pairs of runs that are mixed: neighbours on a ring, which is all of up to five."""
    ring = ((run, (run + step) % runs) for run in range(runs) for step in range(1, NEIGHBOURS + 1))
    return sorted({(min(pair), max(pair)) for pair in ring if pair[0] != pair[1]})


def _mixtures(runs: Sequence[Trajectories]) -> Iterator[Frames]:
    """Yield the frames of each of the `mixed_pairs` together, the first run's rows first."""
    for first, second in mixed_pairs(len(runs)):
        one, other = (
            run.data.assign(id=2 * pd.factorize(run.data["id"])[0] + side)
            for side, run in enumerate((runs[first], runs[second]))
        )
        wanted = [name for name in ("id", "frame", "x", "y", "vx", "vy", PAIR_KEY) if name in one]
        yield Frames.of(replace(runs[first], data=pd.concat([one[wanted], other[wanted]])))


def count_repeats(runs: Sequence[Trajectories], method: Method) -> TauCounts:
    """Return the observed pairs of `aligned_runs`, beside the baseline that mixes the runs.

    A row of the counts is a block of time in all runs at once.
    """
    return count_with_each_run(runs, method)[0]


def count_with_each_run(
    runs: Sequence[Trajectories], method: Method
) -> tuple[TauCounts, list[TauCounts]]:
    """Return `count_repeats`, and each run's own pairs beside the mixtures that it is part of."""
    last, fps = max(run.data["frame"].to_numpy().max(initial=0) for run in runs), runs[0].fps
    length = max(method.bootstrap.block_seconds * fps, (last + 1) / MOST_BLOCKS)
    firsts = np.arange(last // length + 1) * length
    # Each block is a pool of its own, so that the bootstrap weights both sides alike.
    ones = np.ones(len(firsts))
    blocks = TimeBlocks(fps, ones, ones, np.arange(len(firsts)), firsts)

    def count(frames: Frames, first_rows: int | None = None) -> TauHistogram:
        block = (frames.kinematics.data["frame"].to_numpy() // length).astype(np.int64)
        found = []
        for first, second, tau in collisions_for_bins(frames, method.radius, method.bins):
            kept = (first < first_rows) != (second < first_rows) if first_rows else slice(None)
            found.append((block[first[kept]], block[second[kept]], tau[kept].copy()))
        return histogram_of(found, blocks, method.bins)

    pairs, alone = np.array(mixed_pairs(len(runs))), [Frames.of(run) for run in runs]
    seen = [count(frames) for frames in alone]
    mixed = [
        count(frames, len(runs[first].data))
        for frames, first in zip(_mixtures(runs), pairs[:, 0], strict=True)
    ]
    beyond = sum(samples_beyond_bins(frames, method) for frames in alone)
    scale = _mixing_scale(len(runs), len(pairs))
    each = []
    for run, own in enumerate(seen):
        partners = [mixed[at] for at in np.flatnonzero((pairs == run).any(axis=1))]
        mean = mean_histogram(partners)  # which has twice the pairs of one run
        each.append(TauCounts.of(own, mean._replace(counts=mean.counts / 2)))
    together = TauCounts(
        method.bins,
        fps,
        round(sum(one.samples for one in seen) + beyond),
        scale * sum(one.samples for one in mixed),
        np.sum([one.counts for one in seen], axis=0),
        scale * np.sum([one.counts for one in mixed], axis=0),
        *blocks[1:4],
        estimated=any(len(large_frames(frames)) for frames in alone),
        without_each_run=_without_each_run(seen, mixed, pairs),
    )
    return together, each


def _mixing_scale(runs: int, pairs: int) -> float:
    """Return the factor from mixed counts to a baseline: 1 / (runs − 1), if all pairs are mixed."""
    return runs / (2 * pairs)


def _without_each_run(
    seen: Sequence[TauHistogram], mixed: Sequence[TauHistogram], pairs: np.ndarray
) -> np.ndarray | None:
    if len(seen) < 3:
        return None
    observed, null = (np.array([one.counts.sum(axis=0) for one in side]) for side in (seen, mixed))
    left = []
    for run in range(len(seen)):
        others = (pairs != run).all(axis=1)
        scale = _mixing_scale(len(seen) - 1, others.sum())
        left.append([observed.sum(axis=0) - observed[run], scale * null[others].sum(axis=0)])
    return np.array(left)


def repeat_curves(
    runs: Sequence[Trajectories], radius: float, bins: CurveBins
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Return the counts behind the curves of g: as observed in all runs, and with runs mixed."""
    alone = [observed_curves(Frames.of(run), radius, bins) for run in runs]
    pairs = mixed_pairs(len(runs))
    together = sum(observed_curves(frames, radius, bins)["count"] for frames in _mixtures(runs))
    across = together - sum(alone[run]["count"] for pair in pairs for run in pair)
    return (
        alone[0].assign(count=sum(one["count"] for one in alone)),
        alone[0].assign(count=across * _mixing_scale(len(runs), len(pairs))),
    )


def frame_step_for(runs: Sequence[Trajectories], most_pairs: float) -> int:
    """Return the step between frames that leaves a run with at most about `most_pairs`."""
    pairs = np.mean([(run.data["frame"].value_counts() ** 2).sum() / 2 for run in runs])
    return 1 + int(pairs // most_pairs)
