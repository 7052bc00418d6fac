"""The sums behind each measure of a crowd, kept by block of time for the bootstrap."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.spatial import KDTree

from pedlaw.comparison.measures import CONTACT_REACH, DENSITY_AREA, DENSITY_REACH, MEASURES
from pedlaw.comparison.swerve import swerves
from pedlaw.crowd.observables.flow import steady_crossings
from pedlaw.measure.anticipation import count_anticipation
from pedlaw.measure.frames import Frames
from pedlaw.measure.pairs import collisions
from pedlaw.measure.recent_motion import recent_motion
from pedlaw.measure.settings import AnticipationMethod, Scramble
from pedlaw.support.errors import InsufficientDataError
from pedlaw.trajectories.kinematics import speeds
from pedlaw.trajectories.table import Trajectories

USUAL_RATE, LOWEST_RATE = 5.0, 1.0  # samples a second
SHORTEST = 10.0  # s with somebody in view
BLOCK_SECONDS, FEWEST_BLOCKS, MOST_BLOCKS = 10.0, 6, 20
MOST_SCRAMBLES, SCRAMBLED_PAIRS_ENOUGH = 20, 3 * 10**6
FRAMES_APART = 10.0  # m along a third axis, so that one tree finds the neighbours in every frame


class RatioSums(NamedTuple):
    """A measure's numerators and denominators, with a row a block and a column a bin."""

    numerator: np.ndarray
    denominator: np.ndarray

    def curve(self, counts: np.ndarray | None = None) -> np.ndarray:
        """Return the crowd's curve, or one for each row of `counts` of how often a block is taken.

        A bin without data takes the crowd's overall value, so that it cannot pass as agreement.
        """
        if counts is None:
            numerator, denominator = self.numerator.sum(axis=0), self.denominator.sum(axis=0)
            fallback = numerator.sum() / denominator.sum() if denominator.any() else np.nan
        else:
            numerator, denominator = counts @ self.numerator, counts @ self.denominator
            fallback = self.curve()
        return np.where(
            denominator > 0, numerator / np.where(denominator > 0, denominator, 1), fallback
        )


@dataclass(frozen=True, eq=False)
class BlockStatistics:
    """A crowd's sums for every measure."""

    sums: dict[str, RatioSums]
    blocks: int
    seconds: float

    @classmethod
    def of(
        cls,
        scenes: Sequence[Trajectories],
        *,
        rate: float,
        line: ArrayLike | None = None,
        seed: int = 0,
        like: Self | None = None,
        by_scene: bool = False,
    ) -> Self:
        """Measure successive scenes, each against its own time-scrambled baseline.

        A crowd of about the length of `like` is cut into as many blocks, so that the blocks of a
        replay pair off with those of its recording. With `by_scene`, each scene is one block. An
        InsufficientDataError does not name the crowd: the caller does.
        """
        if (slowest := min(scene.fps for scene in scenes)) < LOWEST_RATE:
            raise InsufficientDataError(
                f"has {slowest:g} samples a second, and {LOWEST_RATE:g} or more are needed"
            )
        even = [scene for scene in (resampled(s, rate) for s in scenes) if len(scene.data)]
        lengths = [int(scene.data["frame"].max()) + 1 for scene in even]
        seconds = sum(lengths) / rate
        if seconds < SHORTEST:
            raise InsufficientDataError(
                f"is too short: it lasts {seconds:.1f} s, and {SHORTEST:g} s are needed"
            )
        blocks = int(np.clip(seconds // BLOCK_SECONDS, FEWEST_BLOCKS, MOST_BLOCKS))
        if like and seconds > like.seconds / 2:
            blocks = like.blocks
        block_of_frame = np.arange(sum(lengths)) * blocks // sum(lengths)
        if by_scene:
            blocks, block_of_frame = len(scenes), np.repeat(np.arange(len(even)), lengths)
        totals: dict[str, np.ndarray] = {}
        for scene, block in zip(even, np.split(block_of_frame, np.cumsum(lengths)), strict=False):
            for name, sums in _SceneSums(scene, block, blocks, seed).all(line):
                totals[name] = totals.get(name, 0) + np.array(np.broadcast_arrays(*sums), float)
        return cls({name: RatioSums(*totals[name]) for name in totals}, blocks, seconds)

    def evidence(self, name: str) -> float:
        """Return how much data a measure rests on: samples, expected pairs or seconds."""
        denominator = self.sums[name].denominator
        return float(
            denominator[:, 0].sum() if MEASURES[name].is_distribution else denominator.sum()
        )


def common_rate(scenes: Sequence[Trajectories]) -> float:
    """Return the frame rate to resample to, so that no crowd shows detail that another lacks."""
    return min([USUAL_RATE, *(scene.fps for scene in scenes if scene.fps >= LOWEST_RATE)])


def resampled(scene: Trajectories, rate: float) -> Trajectories:
    """Return the scene at `rate`, without empty frames, and with an id for each unbroken track."""
    frame, step = scene.data["frame"].to_numpy(), scene.fps / rate
    starts = scene.track_starts()
    first, last = frame[starts], frame[np.roll(starts, -1)]
    since = np.ceil(first / step - 1e-6).astype(np.int64)
    lengths = np.floor(last / step + 1e-6).astype(np.int64) - since + 1
    track = np.repeat(np.arange(len(first)), lengths)
    tick = np.arange(len(track)) + (since - np.cumsum(lengths) + lengths)[track]
    row = np.flatnonzero(starts)[track] + (tick * step - first[track]).clip(
        0, (last - first)[track]
    )
    columns = {"id": track, "frame": np.unique(tick, return_inverse=True)[1]}
    for axis in "xy":
        columns[axis] = np.interp(row, np.arange(len(frame)), scene.data[axis]) if len(row) else row
    return Trajectories(data=pd.DataFrame(columns), fps=rate, name=scene.name)


class _SceneSums:
    """The sums of one resampled scene, whose frames lie in the blocks `block_of_frame`."""

    def __init__(
        self, scene: Trajectories, block_of_frame: np.ndarray, blocks: int, seed: int
    ) -> None:
        self.scene, self.block_of_frame, self.blocks = scene, block_of_frame, blocks
        # The ratio's own defaults say how people are smoothed and what discs they are.
        self.method = AnticipationMethod(rate=scene.fps, block_seconds=1 / scene.fps, seed=seed)
        self.motion = recent_motion(scene, span=self.method.span, rate=scene.fps)
        self.block = block_of_frame[self.motion.data["frame"].to_numpy()]
        self.lag = round(self.method.span * scene.fps)  # frames between lines that share no step
        self.frames = Frames.of(self.motion)
        enough = SCRAMBLED_PAIRS_ENOUGH // max(self.frames.pairs, 1)
        scramble = Scramble(count=min(max(enough, 2), MOST_SCRAMBLES), seed=seed)
        self.scrambled = list(self.frames.scrambles(scramble))

    def all(self, line: ArrayLike | None) -> Iterator[tuple[str, RatioSums]]:
        speed = speeds(self.motion)
        nearest, density = self._neighbours()
        yield "speed", self._distribution("speed", self.block, speed)
        acceleration = self._accelerations()
        yield "acceleration", self._acceleration_sizes(acceleration)
        yield "nearest_neighbour", self._distribution("nearest_neighbour", self.block, nearest)
        touching = np.bincount(self.block, nearest < CONTACT_REACH, self.blocks)[:, None]
        yield "contact", RatioSums(touching, np.bincount(self.block, None, self.blocks)[:, None])
        yield "g_tau", self._g_tau()
        yield "anticipation", self._anticipation()
        yield "swerve", self._swerve(acceleration)
        by_density = (self._binned("speed_density", self.block, density, w) for w in (speed, None))
        yield "speed_density", RatioSums(*by_density)
        if line is not None:
            yield "flow", self._flow(line)

    def _binned(
        self, name: str, block: np.ndarray, values: np.ndarray, weights: np.ndarray | None = None
    ) -> np.ndarray:
        bins = len(MEASURES[name].centres)
        cell = block * bins + MEASURES[name].bin_of(values)
        return np.bincount(cell, weights, self.blocks * bins).reshape(self.blocks, bins)

    def _by_block(self, per_frame: np.ndarray) -> np.ndarray:
        return np.bincount(self.block_of_frame, per_frame, self.blocks)[:, None]

    def _distribution(self, name: str, block: np.ndarray, values: np.ndarray) -> RatioSums:
        below = self._binned(name, block, values).cumsum(axis=1)
        return RatioSums(below, below[:, -1:])

    def _accelerations(self) -> np.ndarray:
        """Return each row's change of velocity up to the next time window, in m/s², or NaN."""
        lag, person = self.lag, self.motion.data["id"].to_numpy()
        velocity = self.motion.data[["vx", "vy"]].to_numpy()
        rows = np.flatnonzero(person[lag:] == person[:-lag])
        change = np.full(velocity.shape, np.nan)
        change[rows] = (velocity[rows + lag] - velocity[rows]) * self.scene.fps / lag
        return change

    def _acceleration_sizes(self, acceleration: np.ndarray) -> RatioSums:
        size = np.hypot(*acceleration.T)
        rows = np.flatnonzero(np.isfinite(size))
        return self._distribution("acceleration", self.block[rows + self.lag], size[rows])

    def _neighbours(self) -> tuple[np.ndarray, np.ndarray]:
        points = self.motion.data[["x", "y", "frame"]].to_numpy(float) * [1, 1, FRAMES_APART]
        tree = KDTree(points, balanced_tree=False)
        farthest = MEASURES["nearest_neighbour"].edges[-1]
        nearest = tree.query(points, k=[2], distance_upper_bound=farthest)[0][:, 0]
        others = tree.query_ball_point(points, DENSITY_REACH, return_length=True) - 1
        return nearest, others / DENSITY_AREA

    def _g_tau(self) -> RatioSums:
        def counted(frames: Frames) -> np.ndarray:
            total = np.zeros((self.blocks, len(MEASURES["g_tau"].centres)))
            for found in collisions(frames, self.method.radius):
                soon = found.tau < MEASURES["g_tau"].edges[-1]
                total += self._binned("g_tau", self.block[found.first[soon]], found.tau[soon])
            return total

        null = np.mean([counted(mixed) for mixed in self.scrambled], axis=0)
        block = self.block_of_frame[self.frames.numbers]
        pairs = np.bincount(block, self.frames.pairs_per_frame, self.blocks)
        share = pairs / max(self.frames.pairs, 1)
        return RatioSums(counted(self.frames), np.outer(share, null.sum(axis=0)))

    def _anticipation(self) -> RatioSums:
        method = self.method.model_copy(update={"most_scrambles": len(self.scrambled)})
        counts = count_anticipation(self.scene, method)
        return RatioSums(self._by_block(counts.observed), self._by_block(counts.expected))

    def _swerve(self, acceleration: np.ndarray) -> RatioSums:
        """Return the swerves beyond those of time-scrambled pairs, who cannot have reacted."""

        def summed(frames: Frames) -> np.ndarray:
            total = np.zeros((2, self.blocks, len(MEASURES["swerve"].centres)))
            for row, time, swerve in swerves(frames, acceleration):
                total += [self._binned("swerve", self.block[row], time, w) for w in (swerve, None)]
            return total

        swerve, pairs = summed(self.frames)
        by_chance, chance_pairs = np.sum([summed(mixed) for mixed in self.scrambled], axis=(0, 2))
        return RatioSums(swerve - pairs * by_chance / np.maximum(chance_pairs, 1), pairs)

    def _flow(self, line: ArrayLike) -> RatioSums:
        """Return the crossings and seconds of the steady flow; none if hardly anybody passes."""
        frames = len(self.block_of_frame)
        at = steady_crossings(self.scene, line) * self.scene.fps
        begin, end = at[[0, -1]] if len(at) >= 3 else (0, frames)
        steady = np.diff(np.arange(frames + 1).clip(begin, end)) / self.scene.fps
        crossings = np.bincount(at[1:].astype(int).clip(max=frames - 1), minlength=frames)
        return RatioSums(self._by_block(crossings), self._by_block(steady))
