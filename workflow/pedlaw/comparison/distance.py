"""The distance of a crowd from a reference, in units of the reference's sampling noise."""

import json
import zlib
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any, Self
from zipfile import BadZipFile

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from pydantic import Field
from scipy import special

from pedlaw.comparison.measures import MEASURES, shown_measures
from pedlaw.comparison.statistics import BlockStatistics, RatioSums
from pedlaw.support.errors import InsufficientDataError, PedlawError
from pedlaw.support.files import PathLike, atomic, plain
from pedlaw.support.notes import WarningNote
from pedlaw.trajectories.table import Trajectories

SCORE_VERSION = 2
ScoreVersion = Annotated[int, Field(ge=1, le=SCORE_VERSION)]
REPLICATES = 400
LEVEL = 0.95
# A crowd lacks data only if it has this many times less data than a reference needs.
EVIDENCE_ALLOWANCE = 4
# With so much sampling noise in its speed, a reference hardly shows a crowd that is a third slower.
UNSTEADY = 0.15
FAR_OFF = 10.0  # the least distance by a measure for which only the crowd lacks data


@dataclass(frozen=True, eq=False)
class Score:
    """A crowd's distance from the reference, with its bootstrap replicates."""

    distance: float
    replicates: np.ndarray
    blocks: int
    measures: dict[str, float]  # the distance by each
    values: dict[str, float]  # each measure's typical value, in its own unit; NaN if it lacks data
    version: int = SCORE_VERSION

    @property
    def counted(self) -> dict[str, float]:
        """The distance by each measure that counts in this version of the score."""
        return {k: v for k, v in self.measures.items() if self.version in MEASURES[k].versions}

    @property
    def interval(self) -> tuple[float, float]:
        margin = _margin(self.replicates, self.blocks)
        return max(0.0, self.distance - margin), self.distance + margin

    def is_significantly_nearer_than(self, other: Self) -> bool:
        """Return whether the 95% interval of the difference in distance lies above zero.

        The test is paired: both were resampled alike, so what their blocks share drops out.
        """
        return other.minus(self)[1][0] > 1e-9

    def minus(self, other: Self) -> tuple[float, tuple[float, float]]:
        """Return the difference in distance, and its paired 95% interval."""
        difference = self.distance - other.distance
        margin = _margin(self.replicates - other.replicates, min(self.blocks, other.blocks))
        return difference, (difference - margin, difference + margin)

    @classmethod
    def mean(cls, scores: Sequence[Self]) -> Self:
        """Return the mean over scenes, in which errors of opposite sign cannot cancel."""
        return cls(
            distance=float(np.mean([score.distance for score in scores])),
            replicates=np.mean([score.replicates for score in scores], axis=0),
            blocks=sum(score.blocks - 1 for score in scores) + 1,
            measures=pd.DataFrame([score.measures for score in scores]).mean().to_dict(),
            values=pd.DataFrame([score.values for score in scores]).mean().to_dict(),
            version=scores[0].version,
        )


def _margin(replicates: np.ndarray, blocks: int) -> float:
    """Return the half-width of Student's interval.

    Percentiles would not do: resampling only ever adds to a distance that is near zero.
    """
    spread = replicates.std() * np.sqrt(blocks / (blocks - 1))
    return float(special.stdtrit(blocks - 1, (1 + LEVEL) / 2) * spread)


class Reference:
    """A reference crowd, against which others are scored.

    `scatter` is each measure's sampling noise, and `scatter_p95` the 95th percentile of the
    distance that noise alone gives. References whose scores will be averaged need different
    `stream`s, so that they are resampled independently. `names` are the measures that are shown,
    and `counted` those that make up this `version` of the score.
    """

    def __init__(
        self,
        scenes: Sequence[Trajectories] | BlockStatistics,
        *,
        rate: float,
        line: ArrayLike | None = None,
        seed: int = 0,
        stream: int = 0,
        version: int = SCORE_VERSION,
    ) -> None:
        self.rate, self.line, self.seed, self.stream = rate, line, seed, stream
        self.version = version
        if isinstance(scenes, BlockStatistics):
            self.statistics = _checked(scenes, line)
        else:
            try:
                measured = BlockStatistics.of(scenes, rate=rate, line=line, seed=seed)
                self.statistics = _checked(measured, line)
            except InsufficientDataError as reason:
                raise InsufficientDataError(f"{scenes[0].name}: {reason}") from None
        sums = self.statistics.sums
        shown = [key for key in shown_measures(version) if key in sums]
        self.names = [key for key in shown if self.statistics.evidence(key) >= MEASURES[key].fewest]
        self.left_out = [key for key in shown if key not in self.names]
        self.counted = [key for key in self.names if version in MEASURES[key].versions]
        self.values = {key: self._value(key, sums[key].curve()) for key in self.names}

        # The gap between two halves is √2 times that between two crowds of full length.
        blocks = self.statistics.blocks
        half = self._random(0).permuted(np.tile(np.arange(blocks) % 2, (REPLICATES, 1)), axis=1)
        half_gaps = {
            key: self._gap(key, sums[key].curve(half), sums[key].curve(1 - half)) / np.sqrt(2)
            for key in self.names
        }
        self.scatter = {
            key: max(half_gaps[key].mean(), MEASURES[key].resolution) for key in half_gaps
        }
        self.scatter_p95 = max(1.0, float(np.quantile(self._overall(half_gaps), LEVEL)))

    def doubts(self, advice: str | None = None) -> list[str]:
        """Return a warning if the sampling noise is so large that it hides real differences."""
        share = self.scatter["speed"] / self.values["speed"]
        advice = advice or (
            "Keep a steady part with --start and --end, or list repeated runs in a suite of "
            "`pedlaw benchmark`."
        )
        warning = WarningNote(
            f"It is so short or unsteady that its own parts differ in speed by {share:.0%}. That "
            f"counts as sampling noise, and can hide real differences. {advice}",
            "unsteady_reference",
        )
        return [warning] if share > UNSTEADY else []

    def in_version(self, version: int) -> Self:
        """Return the same people as the reference of another version of the score."""
        return type(self)(self.statistics, **self._settings() | {"version": version})

    def save(self, path: PathLike) -> None:
        """Write what was measured of the people, as a NumPy archive that `load` reads."""
        statistics = self.statistics
        header = self._settings() | {"blocks": statistics.blocks, "seconds": statistics.seconds}
        arrays: dict[str, Any] = {name: np.array(sums) for name, sums in statistics.sums.items()}
        with atomic(path) as scratch, scratch.open("wb") as file:
            np.savez_compressed(file, header=json.dumps(plain(header)), **arrays)

    @classmethod
    def load(cls, path: PathLike) -> Self:
        """Read what `save` wrote. It gives the same scores as the reference that was saved."""
        try:
            with Path(path).open("rb") as file, np.load(file) as stored:
                header = json.loads(stored["header"].item())
                sums = {name: RatioSums(*stored[name]) for name in MEASURES if name in stored}
            return cls(BlockStatistics(sums, header.pop("blocks"), header.pop("seconds")), **header)
        except (OSError, ValueError, KeyError, TypeError, EOFError, BadZipFile, zlib.error):
            raise PedlawError(f"{path}: cannot be read as a stored reference") from None

    def measure(self, scenes: Sequence[Trajectories]) -> BlockStatistics:
        """Return a crowd's statistics, taken like the reference's. Raises InsufficientDataError.

        From version 2 on, a crowd of a fair size is not refused for meeting too seldom, as in a
        jam, and none is refused for too few near misses: `score` puts it far off.
        """
        statistics = BlockStatistics.of(
            scenes, rate=self.rate, line=self.line, seed=self.seed, like=self.statistics
        )
        samples, ours = statistics.evidence("speed"), self.statistics.evidence("speed")
        if self.version == 1 or samples < ours / EVIDENCE_ALLOWANCE:
            for name in self._lacking(statistics):
                if name != "swerve":
                    raise InsufficientDataError(
                        "has too few people, or too short tracks, to measure "
                        + MEASURES[name].title
                    )
        return statistics

    def score(self, statistics: BlockStatistics) -> Score:
        """Return a crowd's distance: the mean over the measures of gap / sampling noise."""
        ours, theirs = self.statistics.sums, statistics.sums
        our_draws, their_draws = self._draws(self.statistics.blocks), self._draws(statistics.blocks)
        gaps = {key: self._gap(key, ours[key].curve(), theirs[key].curve()) for key in self.names}
        resampled = {
            key: self._gap(key, ours[key].curve(our_draws), theirs[key].curve(their_draws))
            for key in self.counted
        }
        lacking = self._lacking(statistics)
        for key in lacking:
            gaps[key] = np.fmax(gaps[key], FAR_OFF * self.scatter[key])
            resampled[key] = np.full(REPLICATES, gaps[key])
        return Score(
            distance=float(self._overall(gaps)),
            replicates=self._overall(resampled),
            blocks=min(self.statistics.blocks, statistics.blocks),
            measures={key: float(gap / self.scatter[key]) for key, gap in gaps.items()},
            values={
                key: np.nan if key in lacking else self._value(key, theirs[key].curve())
                for key in self.names
            },
            version=self.version,
        )

    def _lacking(self, statistics: BlockStatistics) -> list[str]:
        """Return the measures for which the people have enough data, and a crowd has not."""
        return [
            name
            for name in self.names
            if statistics.evidence(name) < MEASURES[name].fewest / EVIDENCE_ALLOWANCE
        ]

    def _settings(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in ("rate", "line", "seed", "stream", "version")}

    def _random(self, purpose: int) -> np.random.Generator:
        return np.random.default_rng([self.seed, self.stream, purpose])

    def _draws(self, blocks: int) -> np.ndarray:
        """Return how often each replicate takes each block. Equal `blocks` give equal draws."""
        return self._random(blocks).multinomial(blocks, np.full(blocks, 1 / blocks), REPLICATES)

    def _bin_weights(self, name: str) -> np.ndarray:
        """Return the bins' widths (Wasserstein's distance), or else the reference's shares."""
        if MEASURES[name].is_distribution:
            return np.diff(MEASURES[name].edges)
        filled = self.statistics.sums[name].denominator.sum(axis=0)
        return filled / filled.sum()

    def _gap(self, name: str, one: np.ndarray, other: np.ndarray) -> np.ndarray:
        return np.abs(one - other) @ self._bin_weights(name)

    def _value(self, name: str, curve: np.ndarray) -> float:
        """Return the mean of a distribution, or of a curve over the reference's bins."""
        measure = MEASURES[name]
        if measure.is_distribution:
            return float(np.diff(curve, prepend=0) @ measure.centres)
        return float(curve @ self._bin_weights(name))

    def _overall(self, gaps: dict[str, np.ndarray]) -> np.ndarray:
        return np.mean([gaps[name] / self.scatter[name] for name in self.counted], axis=0)


def _checked(statistics: BlockStatistics, line: ArrayLike | None) -> BlockStatistics:
    if statistics.evidence("speed") < MEASURES["speed"].fewest:
        raise InsufficientDataError("has too few tracks that last more than 1.2 s")
    if line is not None and not statistics.sums["flow"].numerator.any():
        raise InsufficientDataError("hardly anybody crosses the line that was given for the flow")
    return statistics
