"""The controls of the distance that are too slow for a test: on the suite `unseen`, and on ties."""

import os
from collections.abc import Callable, Iterator
from itertools import combinations, permutations

import numpy as np

from benchmarks.tools import Row, at_least, at_most, mirror
from pedlaw.comparison.benchmark import overall_score
from pedlaw.comparison.benchmark_scenes import load_suite
from pedlaw.comparison.distance import Reference
from pedlaw.comparison.models import CONTROL, resolve_model
from pedlaw.comparison.ranking import ranking
from pedlaw.comparison.scoring import Outcome
from pedlaw.study.benchmark_people import load_scenes
from pedlaw.study.benchmark_tables import published_scores
from tests.comparison import cheats
from tests.comparison.crowds import each_repeat_against_the_others, street

MODELS, SEEDS = ("powerlaw", "helbing", "moussaid", "least_effort"), range(8)


def measure() -> Iterator[Row]:
    os.environ["PEDLAW_DATA"] = str(mirror())
    yield from _unseen()
    yield from _seeds_of_a_street()


def _unseen() -> Iterator[Row]:
    suite = load_suite("unseen")
    scenes = load_scenes(suite, list(suite.scenes))
    for scene in scenes:
        if scene.further_plans:
            distances = each_repeat_against_the_others(scene.reference)
            work, each = f"A repeat of {scene.name}", ", ".join(f"{d:.1f}" for d in distances)
            yield at_most(2.5, work, np.mean(distances), "from the other three", each)
    stored = published_scores(suite)
    name = stored["model"][~stored["model"].str.startswith("jupedsim.")].iloc[0]
    good, ghosts = ([s.runs(model) for s in scenes] for model in (resolve_model(name), CONTROL))

    def scored(runs: list, spoil: Callable = lambda run: run) -> dict[str, Outcome]:
        return {s.name: s.outcome(*map(spoil, some)) for s, some in zip(scenes, runs, strict=True)}

    best = overall_score(suite, scored(good))
    cases = {"`none`": scored(ghosts), "slowed by a third": scored(good, cheats.slowed_by_a_third)}
    for trick in (*cheats.NOISES.values(), *cheats.TRICKS):
        cases[f"`none`, with {trick.__name__}"] = scored(ghosts, trick)
    for work, outcomes in cases.items():
        score = overall_score(suite, outcomes)
        if not (score and best):
            invalid = sum(isinstance(outcome, str) for outcome in outcomes.values())
            yield at_least(1, work, invalid, "invalid scenes", "")
            continue
        behind, (low, high) = score.minus(best)
        details = f"{score.distance:.2f} against {best.distance:.2f}; 95%: {low:.2f} to {high:.2f}"
        yield Row(work, behind, f"behind {name}", "significantly", low > 0, details)


def _seeds_of_a_street() -> Iterator[Row]:
    crowds = {(m, seed): Reference([street(m, seed)], rate=5) for m in MODELS for seed in SEEDS}
    first, told_apart = [], []
    for model in MODELS:
        scores = {
            (own, key): crowds[model, own].score(crowd.statistics)
            for own in SEEDS
            for key, crowd in crowds.items()
            if key[1] != own
        }
        for own, other in permutations(SEEDS, 2):
            first.append(min(MODELS, key=lambda m: scores[own, (m, other)].distance) == model)
        for own in SEEDS:
            people = crowds[model, own]
            for pair in combinations({*SEEDS} - {own}, 2):
                two = {str(seed): scores[own, (model, seed)] for seed in pair}
                told_apart.append(
                    not ranking(two, people.values, people.scatter_p95)[0]["tied_with"]
                )
        alike = [score.distance for (_, key), score in scores.items() if key[0] == model]
        yield Row(f"Another seed of {model}, in 90 s of a street", np.mean(alike), "on average")
    yield Row("The reference's own model is nearest", sum(first), f"of {len(first)} trials")
    yield Row("Two of its seeds are told apart", sum(told_apart), f"of {len(told_apart)} pairs")
