"""The distance of a crowd from a reference, in units of the reference's sampling noise."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy import special

from pedlaw.comparison.measures import MEASURES
from pedlaw.comparison.statistics import BlockStatistics
from pedlaw.support.errors import InsufficientDataError
from pedlaw.trajectories.table import Trajectories

REPLICATES = 400
LEVEL = 0.95
# A crowd is refused only if it has this many times less data than a reference needs.
EVIDENCE_ALLOWANCE = 4


@dataclass(frozen=True, eq=False)
class Score:
    """A crowd's distance from the reference, with its bootstrap replicates."""

    distance: float
    replicates: np.ndarray
    blocks: int
    measures: dict[str, float]  # the distance by each
    values: dict[str, float]  # each measure's typical value, in its own unit

    @property
    def interval(self) -> tuple[float, float]:
        margin = _margin(self.replicates, self.blocks)
        return max(0.0, self.distance - margin), self.distance + margin

    def is_significantly_nearer_than(self, other: Self) -> bool:
        """Return whether the 95% interval of the difference in distance lies above zero.

        The test is paired: both were resampled alike, so what their blocks share drops out.
        """
        margin = _margin(other.replicates - self.replicates, min(self.blocks, other.blocks))
        return other.distance - self.distance > margin + 1e-9

    @classmethod
    def mean(cls, scores: Sequence[Self]) -> Self:
        """Return the mean over scenes, in which errors of opposite sign cannot cancel."""
        return cls(
            distance=float(np.mean([score.distance for score in scores])),
            replicates=np.mean([score.replicates for score in scores], axis=0),
            blocks=sum(score.blocks - 1 for score in scores) + 1,
            measures=pd.DataFrame([score.measures for score in scores]).mean().to_dict(),
            values=pd.DataFrame([score.values for score in scores]).mean().to_dict(),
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
    `stream`s, so that they are resampled independently.
    """

    def __init__(
        self,
        scenes: Sequence[Trajectories],
        *,
        rate: float,
        line: ArrayLike | None = None,
        seed: int = 0,
        stream: int = 0,
    ) -> None:
        self.rate, self.line, self.seed, self.stream = rate, line, seed, stream
        name = scenes[0].name
        try:
            self.statistics = BlockStatistics.of(scenes, rate=rate, line=line, seed=seed)
        except InsufficientDataError as reason:
            raise InsufficientDataError(f"{name}: {reason}") from None
        sums = self.statistics.sums
        self.names = [key for key in sums if self.statistics.evidence(key) >= MEASURES[key].fewest]
        self.left_out = [key for key in sums if key not in self.names]
        if "speed" not in self.names:
            raise InsufficientDataError(f"{name}: has too few tracks that last more than 1.2 s")
        if line is not None and not sums["flow"].numerator.any():
            raise InsufficientDataError(
                f"{name}: hardly anybody crosses the line that was given for the flow"
            )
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

    def measure(self, scenes: Sequence[Trajectories]) -> BlockStatistics:
        """Return a crowd's statistics, taken like the reference's. Raises InsufficientDataError."""
        statistics = BlockStatistics.of(
            scenes, rate=self.rate, line=self.line, seed=self.seed, like=self.statistics
        )
        for name in self.names:
            if statistics.evidence(name) < MEASURES[name].fewest / EVIDENCE_ALLOWANCE:
                raise InsufficientDataError(
                    f"has too few people, or too short tracks, to measure {MEASURES[name].title}"
                )
        return statistics

    def score(self, statistics: BlockStatistics) -> Score:
        """Return a crowd's distance: the mean over the measures of gap / sampling noise."""
        ours, theirs = self.statistics.sums, statistics.sums
        our_draws, their_draws = self._draws(self.statistics.blocks), self._draws(statistics.blocks)
        gaps = {key: self._gap(key, ours[key].curve(), theirs[key].curve()) for key in self.names}
        resampled = {
            key: self._gap(key, ours[key].curve(our_draws), theirs[key].curve(their_draws))
            for key in self.names
        }
        return Score(
            distance=float(self._overall(gaps)),
            replicates=self._overall(resampled),
            blocks=min(self.statistics.blocks, statistics.blocks),
            measures={key: float(gap / self.scatter[key]) for key, gap in gaps.items()},
            values={key: self._value(key, theirs[key].curve()) for key in self.names},
        )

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
        return np.mean([gaps[name] / self.scatter[name] for name in gaps], axis=0)
