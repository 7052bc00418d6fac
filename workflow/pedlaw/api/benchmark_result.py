"""The result of `pedlaw.benchmark`, which shows and saves itself."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

import pandas as pd

from pedlaw.api.result import PAGE, SUMMARY, Result
from pedlaw.comparison.benchmark import SCORE_VERSION, kind_scores, overall_score
from pedlaw.comparison.benchmark_scenes import KINDS, SCENES, TEST, TRAINING, VERSION, scene_names
from pedlaw.comparison.distance import Score
from pedlaw.comparison.measures import MEASURES
from pedlaw.comparison.scoring import Outcome
from pedlaw.study.benchmark_tables import published_scores, scene_table
from pedlaw.support.files import plain, write_csv
from pedlaw.support.notes import WarningNote, with_doubt
from pedlaw.trajectories.table import Trajectories

if TYPE_CHECKING:
    from matplotlib.figure import Figure

FILES = (PAGE, SUMMARY, "distances.csv", "figure.png", "tracks.png")


class SceneTracks(NamedTuple):
    people: Trajectories
    run: Trajectories
    walls: list[Any]


@dataclass(frozen=True, eq=False, kw_only=True)
class Benchmark(Result):
    """A simulator's result on the benchmark. It shows itself in Jupyter.

    Attributes:
        name: The model, or the folder of runs.
        parameters: All of the model's parameters; none for a folder.
        seed: Of the free speeds, and of the model.

    Example:
        >>> result = pedlaw.benchmark(model="mine.py")
        >>> result.score, result.score_ci, result.invalid
        >>> result.scenes.sort_values("distance")
    """

    _template = "benchmark"
    _files = FILES

    name: str
    parameters: dict[str, float]
    seed: int
    outcomes: Mapping[str, Outcome] = field(repr=False)
    tracks: Mapping[str, SceneTracks] = field(repr=False)
    other_notes: tuple[str, ...] = field(repr=False)
    inputs: Sequence[Path] = field(repr=False)
    version: int = VERSION

    @property
    def score(self) -> float | None:
        """The mean over the four kinds on the test scenes; None if any run is invalid."""
        score = self._overall(TEST)
        return score.distance if score else None

    @property
    def score_ci(self) -> tuple[float, float] | None:
        """The score's 95% interval, from resampling blocks of time."""
        score = self._overall(TEST)
        return score.interval if score else None

    @property
    def training(self) -> float | None:
        """The same score on the training scenes, which is the one to tune parameters by."""
        score = self._overall(TRAINING)
        return score.distance if score else None

    @property
    def kinds(self) -> dict[str, float | None]:
        """The mean distance on each kind's test scenes; None if one is invalid or was not run."""
        return {kind: score.distance if score else None for kind, score in self._kinds().items()}

    @property
    def invalid(self) -> dict[str, str]:
        """The reason for each scene whose run is invalid."""
        return {name: f"{why}." for name, why in self.outcomes.items() if isinstance(why, str)}

    @property
    def scenes(self) -> pd.DataFrame:
        """A row for each scene: its distance, overall and by each measure, or why it has none."""
        return scene_table(self.outcomes)

    @property
    def notes(self) -> tuple[str, ...]:  # type: ignore[override]
        """Each invalid run, as a warning, and what was odd about the others."""
        invalid = (WarningNote(f"{name} is invalid. {why}") for name, why in self.invalid.items())
        return (*invalid, *self.other_notes)

    @property
    def verdict(self) -> str:
        """The result in words."""
        if self.invalid:
            count = f"{len(self.invalid)} of {len(self.outcomes)} scenes"
            words = f"{self.name} gets no score: its run is invalid in {count}."
            return with_doubt(words, self.notes)
        words = f"{self.name} gets no score, as not every test scene was run."
        if score := self._overall(TEST):
            kinds = ", ".join(f"{KINDS[kind].lower()} {d:.1f}" for kind, d in self.kinds.items())
            words = (
                f"{self.name} scores {score.distance:.2f} (95% interval {score.interval[0]:.2f} to "
                f"{score.interval[1]:.2f}) on the test scenes; lower is better. By kind: {kinds}."
            )
        if self.training is not None:
            words += f" On the training scenes it scores {self.training:.2f}."
        return with_doubt(words, self.notes)

    def _values(self) -> dict[str, Any]:
        keys = ("version", "name", "parameters", "seed", "score", "score_ci", "kinds", "training")
        test = self._overall(TEST)
        return (
            {key: getattr(self, key) for key in (*keys, "invalid", "verdict")}
            | {"score_version": SCORE_VERSION, "measures": test.measures if test else None}
            | {"scenes": self.scenes.set_index("scene")["distance"].to_dict()}
        )

    def plot(self) -> "Figure":
        """Draw the score and each kind's distance beside those of the built-in models."""
        from pedlaw.plots.benchmark import benchmark_figure  # slow to import

        return benchmark_figure(self.summary(), published_scores())

    def _figures(self) -> dict[str, "Figure"]:
        from pedlaw.plots.benchmark import worst_scene_figure

        worst = self.tracks.get(self._worst() or "")
        return {"figure": self.plot(), "tracks": worst_scene_figure(self.name, worst)}

    def _write_data(self, files: Mapping[str, Path]) -> None:
        write_csv(self.scenes, files["distances.csv"])

    def _page_values(self) -> dict[str, Any]:
        by_kind = self._kinds()
        shown = [m for m in MEASURES if any(s and m in s.measures for s in by_kind.values())]
        return {
            "worst": self._worst(),
            "titles": KINDS,
            "by_kind": by_kind,
            "shown": {name: MEASURES[name] for name in shown},
            "rows": plain(self.scenes.to_dict("records")),
            "published": plain(published_scores().to_dict("records")),
        }

    def _of(self, split: str) -> dict[str, Outcome]:
        return {name: self.outcomes.get(name, "not run") for name in scene_names(split)}

    def _overall(self, split: str) -> Score | None:
        return None if self.invalid else overall_score(self._of(split))

    def _kinds(self) -> dict[str, Score | None]:
        return kind_scores(self._of(TEST))

    def _worst(self) -> str | None:
        """Return an invalid scene or else the farthest, from the test scenes if any was run."""

        def badness(name: str) -> tuple[bool, bool, float]:
            outcome = self.outcomes[name]
            distance = outcome.distance if isinstance(outcome, Score) else math.inf
            return isinstance(outcome, str), SCENES[name].split == TEST, distance

        return max(self.tracks, key=badness, default=None)
