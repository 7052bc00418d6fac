"""The anticipation ratio: are collision courses rarer than distance and speed alone explain?

Near 1, people at most keep their distance. Near 0, they leave a collision course well before
they meet. The ratio is pedlaw's own, not the paper's.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from pedlaw.measure.block_bootstrap import count_ratio
from pedlaw.measure.collision import time_to_collision
from pedlaw.measure.frames import Frames, PairBatch, is_pair
from pedlaw.measure.nearby import pairs_to_visit, search_nearby
from pedlaw.measure.recent_motion import frame_step, recent_motion
from pedlaw.measure.settings import AnticipationMethod, Scramble
from pedlaw.support.kernels import kernel
from pedlaw.trajectories.table import Trajectories

DISTANCE_STEP, DISTANCE_CELLS = 0.1, 80  # m
SPEED_STEP, SPEED_CELLS = 0.2, 30  # m/s
CELLS = DISTANCE_CELLS * SPEED_CELLS
SCRAMBLED_PAIRS_ENOUGH = 10**7  # the cells' shares then add next to nothing to the error
FEWEST_SCRAMBLES = 2


@dataclass(frozen=True)
class Anticipation:
    """The ratio and its 95% interval, NaN where the data give none."""

    ratio: float
    low: float
    high: float
    observed: float
    expected: float

    def numbers(self) -> dict[str, float]:
        parts = ("low", "high", "observed", "expected")
        return {"anticipation": self.ratio} | {
            f"anticipation_{part}": getattr(self, part) for part in parts
        }


@dataclass(frozen=True, eq=False)
class AnticipationCounts:
    """One scene's pairs that would collide within the horizon, with an entry per block of time.

    Entry k covers the k-th `block_seconds` from the scene's first frame, empty or not.
    """

    observed: np.ndarray
    expected: np.ndarray
    per_encounter: float  # the samples that a pair yields if it holds its course to the end


def anticipation_of(
    scenes: Sequence[Trajectories], method: AnticipationMethod | None = None
) -> Anticipation:
    """Return the anticipation ratio of scenes that are given as unfiltered positions."""
    method = method or AnticipationMethod()
    return pooled_anticipation([count_anticipation(scene, method) for scene in scenes], method)


def pooled_anticipation(
    scenes: Sequence[AnticipationCounts], method: AnticipationMethod
) -> Anticipation:
    """Return the scenes' observed over their expected count, with a bootstrap interval."""
    observed = np.concatenate([[], *(scene.observed for scene in scenes)])
    expected = np.concatenate([[], *(scene.expected for scene in scenes)])
    encounter = max((scene.per_encounter for scene in scenes), default=1.0)
    ratio = count_ratio(
        observed, expected, encounter=encounter, replicates=method.replicates, seed=method.seed
    )
    return Anticipation(*ratio, float(observed.sum()), float(expected.sum()))


def count_anticipation(scene: Trajectories, method: AnticipationMethod) -> AnticipationCounts:
    """Return one scene's observed and expected counts, from unfiltered positions."""
    return count_by_horizon(scene, method, [method.horizon])[0]


def count_by_horizon(
    scene: Trajectories, method: AnticipationMethod, horizons: Sequence[float]
) -> list[AnticipationCounts]:
    """Return the counts at each of several horizons in seconds, from one pass over the pairs."""
    frames = Frames.of(recent_motion(scene, span=method.span, rate=method.rate))
    limits, reach = np.array(horizons, dtype=float), 2.0 * method.radius

    pairs, on_course = np.zeros(CELLS), np.zeros((len(limits), CELLS))
    enough = max(FEWEST_SCRAMBLES, SCRAMBLED_PAIRS_ENOUGH // max(pairs_to_visit(frames.sizes), 1))
    scramble = Scramble(count=min(method.most_scrambles, enough), seed=method.seed)
    for mixed in frames.scrambles(scramble):
        for _, _, cell, tau in _pairs_in_cells(mixed, reach, limits.max()):
            pairs += np.bincount(cell, minlength=CELLS)
            soon = np.flatnonzero(tau < limits.max())
            cell, tau = cell[soon], tau[soon]
            on_course += [np.bincount(cell[tau < limit], minlength=CELLS) for limit in limits]
    share = on_course / np.maximum(pairs, 1)

    frame, block_frames = scene.data["frame"], method.block_seconds * scene.fps
    elapsed = frames.kinematics.data["frame"].to_numpy() - frame.min()
    block_of_row = np.floor(elapsed / block_frames + 1e-9).astype(np.int64)
    blocks = int((frame.max() - frame.min()) / block_frames + 1e-9) + 1 if len(frame) else 0
    observed, expected = np.zeros((2, len(limits), blocks))
    for row, _, cell, tau in _pairs_in_cells(frames, reach, limits.max()):
        block, known = block_of_row[row], pairs[cell] > 0
        for k, limit in enumerate(limits):
            observed[k] += np.bincount(block[known & (tau < limit)], minlength=blocks)
            expected[k] += np.bincount(block, share[k, cell], minlength=blocks)
    rate = scene.fps / frame_step(scene.fps, method.rate)
    return [
        AnticipationCounts(observed[k], expected[k], max(1.0, limit * rate))
        for k, limit in enumerate(limits)
    ]


def _pairs_in_cells(
    frames: Frames, reach: float, horizon: float
) -> Iterator[tuple[np.ndarray, ...]]:
    """Yield both rows, the cell of distance and speed, and τ of pairs that could collide soon."""
    half_range = DISTANCE_CELLS * DISTANCE_STEP / 2
    return search_nearby(
        frames,
        lambda position, _: (position - half_range, position + half_range),
        lambda batch: _sort_into_cells(batch, reach, horizon),
    )


@kernel()
def _sort_into_cells(batch: PairBatch, reach: float, horizon: float) -> tuple[np.ndarray, ...]:
    rows, person, x, y, vx, vy, ends, _ = batch
    first, second = np.empty(batch.pairs, np.int64), np.empty(batch.pairs, np.int64)
    cell, tau = np.empty(batch.pairs, np.int64), np.empty(batch.pairs)
    near, candidates = np.empty(len(x), np.uint8), np.empty(len(x), np.uint64)
    # The cells that count have r < v·horizon + slack. As (a + b)² ≤ 1.25a² + 5b², most pairs
    # can be ruled out with no root, in a loop that vectorises.
    slack = reach + DISTANCE_STEP + SPEED_STEP * horizon
    per_speed, least = 1.25 * horizon**2, 5 * slack**2
    count = np.uint64(0)
    for i in range(len(ends)):
        my_x, my_y, my_vx, my_vy = x[i], y[i], vx[i], vy[i]
        others = ends[i] - i - 1
        for step in range(others):
            j = np.uint64(i + 1 + step)
            bound = per_speed * ((vx[j] - my_vx) ** 2 + (vy[j] - my_vy) ** 2) + least
            near[np.uint64(step)] = (x[j] - my_x) ** 2 + (y[j] - my_y) ** 2 < bound
        found = np.uint64(0)
        for step in range(others):
            candidates[found] = i + 1 + step
            found += near[np.uint64(step)]
        for k in range(found):
            j = candidates[k]
            dx, dy, dvx, dvy = x[j] - my_x, y[j] - my_y, vx[j] - my_vx, vy[j] - my_vy
            r, v = math.sqrt(dx * dx + dy * dy), math.sqrt(dvx * dvx + dvy * dvy)
            r_cell = int(min(r * (1 / DISTANCE_STEP), DISTANCE_CELLS))
            v_cell = int(min(v * (1 / SPEED_STEP), SPEED_CELLS))
            first[count], second[count] = rows[i], rows[j]
            cell[count] = r_cell * SPEED_CELLS + v_cell
            tau[count] = time_to_collision(dx, dy, dvx, dvy, reach)
            in_range = (r > reach) & (r_cell < DISTANCE_CELLS) & (v_cell < SPEED_CELLS)
            count += np.uint64(in_range & is_pair(person[i], person[j]))
    return first[:count], second[:count], cell[:count], tau[:count]
