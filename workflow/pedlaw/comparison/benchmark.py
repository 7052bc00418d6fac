"""The benchmark's score: each scene's distance, averaged within its kind and then over kinds."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

from pedlaw.comparison.benchmark_scenes import SCENES
from pedlaw.comparison.distance import Reference, Score
from pedlaw.comparison.plan import ReplayPlan
from pedlaw.comparison.scoring import Outcome, ScoredScene, mean_or_none, means_by_kind
from pedlaw.trajectories.table import Trajectories, load, save

SCORE_VERSION = 2  # that of this version of the benchmark, whatever `compare` comes to use
PEOPLE_SEED = 0  # the people's sampling noise is the unit of the score, and so is fixed


def store_people(name: str, recording: Trajectories, tracks: Path, measures: Path) -> None:
    """Measure a scene's people, and write the two files that `stored_scene` reads."""
    recording, stream = replace(recording, name=name), list(SCENES).index(name)
    scene = ScoredScene.of(
        recording, SCENES[name].geometry(), seed=PEOPLE_SEED, stream=stream, version=SCORE_VERSION
    )
    save(recording, tracks)
    scene.reference.save(measures)


def stored_scene(tracks: Path | str, measures: Path | str, seed: int) -> ScoredScene:
    """Return one of the scenes. `seed` draws the plan's free speeds, and goes to the model."""
    recording = load(tracks)
    scene = SCENES[recording.name]
    plan = ReplayPlan.of(recording, scene.geometry(), seed)
    return ScoredScene(plan, Reference.load(measures), seed, scene.kind)


def kind_scores(outcomes: Mapping[str, Outcome]) -> dict[str, Score | None]:
    """Return each kind's mean over those of its scenes that are given; None if one is invalid."""
    return means_by_kind((SCENES[name].kind, outcomes[name]) for name in SCENES if name in outcomes)


def overall_score(outcomes: Mapping[str, Outcome]) -> Score | None:
    """Return the mean over the kinds, so that each weighs the same; None if a run is invalid."""
    return mean_or_none(list(kind_scores(outcomes).values()))
