"""The benchmark's score: each scene's distance, averaged within its kind and then over kinds."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, Self

from pedlaw.comparison.benchmark_scenes import KINDS, SCENES
from pedlaw.comparison.calibration import CalibrationScene, InvalidRunError, Outcome
from pedlaw.comparison.distance import Reference, Score
from pedlaw.comparison.plan import ReplayPlan
from pedlaw.comparison.replay import run_replay
from pedlaw.comparison.validity import invalid_reason
from pedlaw.support.errors import InsufficientDataError, SimulationError
from pedlaw.trajectories.table import Trajectories, load, save

SCORE_VERSION = 2  # that of this version of the benchmark, whatever `compare` comes to use
PEOPLE_SEED = 0  # the people's sampling noise is the unit of the score, and so is fixed


def store_people(name: str, recording: Trajectories, tracks: Path, measures: Path) -> None:
    """Measure a scene's people, and write the two files that `ScoredScene.load` reads."""
    recording, stream = replace(recording, name=name), list(SCENES).index(name)
    scene = CalibrationScene.of(
        recording, SCENES[name].geometry(), seed=PEOPLE_SEED, stream=stream, version=SCORE_VERSION
    )
    save(recording, tracks)
    scene.reference.save(measures)


@dataclass(frozen=True, eq=False)
class ScoredScene:
    """One of the benchmark's scenes. `seed` draws the plan's free speeds, and goes to the model."""

    plan: ReplayPlan
    reference: Reference
    seed: int

    @classmethod
    def load(cls, tracks: Path | str, measures: Path | str, seed: int) -> Self:
        recording = load(tracks)
        plan = ReplayPlan.of(recording, SCENES[recording.name].geometry(), seed)
        return cls(plan, Reference.load(measures), seed)

    @property
    def name(self) -> str:
        return self.plan.recording.name

    def run(self, model: str, parameters: Mapping[str, Any] | None) -> Trajectories | str:
        """Return the model's run, or the reason why it broke down."""
        try:
            return run_replay(self.plan, model, parameters, fps=self.reference.rate, seed=self.seed)
        except SimulationError as error:
            return f"The run broke down: {str(error).removeprefix(f'{self.name}: ')}"

    def outcome(self, run: Trajectories | str) -> Outcome:
        """Return a run's score, or the reason why it is invalid."""
        if isinstance(run, str):
            return run
        try:
            reason = invalid_reason(run, self.plan)
            if not reason:
                return self.reference.score(self.reference.measure([run]))
        except InsufficientDataError as error:
            reason = str(error)
        return f"The run {reason}"


def kind_scores(outcomes: Mapping[str, Outcome]) -> dict[str, Score | None]:
    """Return each kind's mean over those of its scenes that are given; None if one is invalid."""
    kinds = {
        kind: [outcome for name, outcome in outcomes.items() if SCENES[name].kind == kind]
        for kind in KINDS
    }
    return {kind: mean_or_none(scores) for kind, scores in kinds.items() if scores}


def overall_score(outcomes: Mapping[str, Outcome]) -> Score | None:
    """Return the mean over the kinds, so that each weighs the same; None if a run is invalid."""
    return mean_or_none(list(kind_scores(outcomes).values()))


def mean_or_none(outcomes: Sequence[Outcome | None]) -> Score | None:
    scores = [outcome for outcome in outcomes if isinstance(outcome, Score)]
    return Score.mean(scores) if outcomes and len(scores) == len(outcomes) else None


@dataclass(frozen=True, eq=False)
class SceneSet:
    """Scenes that calibration takes as one, whose distance is their `overall_score`."""

    scenes: Sequence[ScoredScene]

    def score(self, model: str, parameters: Mapping[str, Any] | None = None) -> Score:
        """Return the model's score. Raises InvalidRunError at the first run that is invalid."""
        outcomes = {}
        for scene in self.scenes:
            outcomes[scene.name] = outcome = scene.outcome(scene.run(model, parameters))
            if isinstance(outcome, str):
                raise InvalidRunError(f"{scene.name}: {outcome}")
        score = overall_score(outcomes)
        assert score
        return score
