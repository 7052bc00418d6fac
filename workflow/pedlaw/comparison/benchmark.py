"""The benchmark's score: each scene's distance, averaged within its kind and then over kinds."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path

import pandas as pd

from pedlaw.comparison.benchmark_scenes import BenchmarkScene, Suite, blaming
from pedlaw.comparison.distance import Reference, Score
from pedlaw.comparison.journeys import from_setting_out, repeat_statistics
from pedlaw.comparison.plan import ReplayPlan, is_open
from pedlaw.comparison.scoring import Outcome, ScoredScene, mean_or_none, means_by_kind
from pedlaw.comparison.statistics import common_rate
from pedlaw.support.errors import PedlawError
from pedlaw.trajectories.table import Trajectories, load, save

SCORE_VERSION = 2  # that of this version of the benchmark, whatever `compare` comes to use
PEOPLE_SEED = 0  # the people's sampling noise is the unit of the score, and so is fixed
REPEAT = "repeat"  # the column that tells a scene's stored recordings apart


def store_people(
    scene: BenchmarkScene, recordings: Sequence[Trajectories], tracks: Path, measures: Path
) -> None:
    """Measure the people of a scene's repeats, and write the files that `stored_scene` reads."""
    if len({recording.fps for recording in recordings}) > 1:
        raise PedlawError(f"{scene.origin}.file: the repeats differ in their frame rate")
    if recordings[1:] and scene.geometry and is_open(scene.geometry):
        recordings = [*map(from_setting_out, recordings)]
    with blaming(f"{scene.origin}.walls"):
        plans = _plans(scene, recordings, PEOPLE_SEED)
    rate, line = common_rate(recordings), scene.geometry.flow if scene.geometry else None
    people = [plan.recording for plan in plans]
    with blaming(f"{scene.origin}.file{' or .walls' * bool(line)}"):
        reference = Reference(
            repeat_statistics(people, plans, rate, line, PEOPLE_SEED) if plans[1:] else people,
            rate=rate,
            line=line,
            seed=PEOPLE_SEED,
            stream=scene.number,
            version=SCORE_VERSION,
        )
    data = pd.concat([one.data.assign(**{REPEAT: n}) for n, one in enumerate(people)])
    notes = tuple(note for one in people for note in one.notes)
    save(replace(people[0], data=data if plans[1:] else people[0].data, notes=notes), tracks)
    reference.save(measures)


def stored_scene(
    scene: BenchmarkScene, tracks: Path | str, measures: Path | str, seed: int
) -> ScoredScene:
    """Return a scene with its people. `seed` draws the free speeds, and goes to the model."""
    recordings = [whole := load(tracks)]
    if len(scene.readings) > 1:
        parts = (rows.drop(columns=REPEAT) for _, rows in whole.data.groupby(REPEAT))
        recordings = [replace(whole, data=rows.reset_index(drop=True)) for rows in parts]
    first, *others = _plans(scene, recordings, seed)
    return ScoredScene(first, Reference.load(measures), seed, scene.kind, others)


def _plans(
    scene: BenchmarkScene, recordings: Sequence[Trajectories], seed: int
) -> list[ReplayPlan]:
    named = (replace(r, name=name) for r, name in zip(recordings, scene.run_names, strict=True))
    seeds = ScoredScene.seeds(seed, len(recordings))
    return [ReplayPlan.of(r, scene.geometry, own) for r, own in zip(named, seeds, strict=True)]


def kind_scores(suite: Suite, outcomes: Mapping[str, Outcome]) -> dict[str, Score | None]:
    """Return each kind's mean over those of its scenes that are given; None if one is invalid."""
    return means_by_kind((s.kind, outcomes[n]) for n, s in suite.scenes.items() if n in outcomes)


def overall_score(suite: Suite, outcomes: Mapping[str, Outcome]) -> Score | None:
    """Return the mean over the kinds, so that each weighs the same; None if a run is invalid."""
    return mean_or_none(list(kind_scores(suite, outcomes).values()))
