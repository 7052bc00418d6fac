"""The target `benchmark`: each model's fit, its stored scores, and the tables of them."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from pedlaw.comparison.benchmark import kind_scores, overall_score
from pedlaw.comparison.benchmark_scenes import TEST, Suite
from pedlaw.comparison.calibration import fit
from pedlaw.comparison.distance import Score
from pedlaw.comparison.models import ReplayModel
from pedlaw.comparison.scoring import Outcome, ScoredScene, mean_or_none
from pedlaw.support.errors import SimulationError
from pedlaw.support.locations import RESOURCES

PUBLISHED, PUBLISHED_SCENES = RESOURCES / "benchmark_scores.csv", RESOURCES / "benchmark_scenes.csv"
Row = dict[str, Any]
SCORES = ["score", "score_low", "score_high", "best_seed", "worst_seed"]
DETAILS = ["training", "fitted", "scenes", "seeds", "evaluations", "invalid", "suite"]
SHOWN_DIGITS = 4


def published_scores(suite: Suite) -> pd.DataFrame:
    """Return the built-in models' scores, without a fit that only came back to the defaults."""
    return _published(PUBLISHED, suite).drop_duplicates(["model", "score"])


def published_scenes(suite: Suite) -> pd.DataFrame:
    """Return the built-in models' values and distances in each scene, at their defaults."""
    return _published(PUBLISHED_SCENES, suite)


def _published(file: Path, suite: Suite) -> pd.DataFrame:
    """Return a suite's rows in the copy of a table of the target `benchmark`."""
    table = pd.read_csv(file)
    return table[(table["suite"] == suite.name) & suite.is_built_in]


def kind_column(kind: str) -> str:
    return f"kind_{kind}" if kind in ("model", "setting", *SCORES, *DETAILS) else kind


def fit_on_training(
    scenes: Sequence[ScoredScene],
    model: ReplayModel,
    names: Sequence[str],
    parameters: Mapping[str, Any],
    *,
    evaluations: int,
    cores: int = 1,
) -> Row:
    """Return the best values of a search without intervals, or the `reason` why it has none."""
    start = model.checked(parameters)
    search: Row = {"evaluations": evaluations, "cores": cores, "sweep": False}
    try:
        found = fit(scenes, model, model.ranges(names, start), start, **search)
    except SimulationError as error:
        return {"reason": str(error)}
    return {
        "fitted": found.parameters,
        "training": found.training,
        "evaluations": evaluations,
        "tried": found.tried.drop(columns="as_good").to_dict("records"),
    }


def as_stored(outcome: Outcome) -> Row | str:
    return outcome if isinstance(outcome, str) else asdict(outcome)


def _from_stored(stored: Row | str) -> Outcome:
    if isinstance(stored, str):
        return stored
    values = {name: np.nan if value is None else value for name, value in stored["values"].items()}
    return replace(Score(**stored), replicates=np.array(stored["replicates"]), values=values)


def scene_table(suite: Suite, outcomes: Mapping[str, Outcome]) -> pd.DataFrame:
    """Return each scene's distances and typical values, or the reason why it is `invalid`."""
    rows: list[Row] = []
    for name, outcome in outcomes.items():
        scene = suite.scenes[name]
        rows.append({"scene": name, "kind": scene.kind, "split": scene.split})
        if isinstance(outcome, str):
            rows[-1] |= {"invalid": outcome}
        else:
            low, high = outcome.interval
            rows[-1] |= {"distance": outcome.distance, "distance_low": low, "distance_high": high}
            rows[-1] |= {f"{key}_distance": value for key, value in outcome.measures.items()}
            rows[-1] |= outcome.values
    first = ["scene", "kind", "split", "distance", "distance_low", "distance_high", "invalid"]
    table = pd.DataFrame(rows)
    return table.reindex(columns=list(dict.fromkeys([*first, *table])))


def benchmark_tables(
    suite: Suite, runs: Sequence[Row], fits: Mapping[str, Row]
) -> tuple[pd.DataFrame, pd.DataFrame, pd.DataFrame]:
    """Return the models' scores, best first; their runs of test scenes; and means over the seeds.

    Each of `runs` has a `model`, a `setting`, a `scene`, and its stored `outcomes` by seed. The
    means are of every scene, at the defaults.
    """
    outcomes: dict[tuple[str, str], dict[int, dict[str, Outcome]]] = {}
    for run in runs:
        by_seed = outcomes.setdefault((run["model"], run["setting"]), {})
        for seed, stored in run["outcomes"].items():
            by_seed.setdefault(int(seed), {})[run["scene"]] = _from_stored(stored)
    rows = [
        {"suite": suite.name, "model": model, "setting": setting, **dict(_scores(suite, by_seed))}
        | _fit_columns(fits.get(model, {}), setting)
        for (model, setting), by_seed in outcomes.items()
    ]
    kinds = dict.fromkeys(kind_column(scene.kind) for scene in suite.scenes.values())
    scores = pd.DataFrame(rows, columns=["model", "setting", *SCORES, *kinds, *DETAILS])
    details = pd.concat(
        scene_table(suite, scenes).assign(model=model, setting=setting, seed=seed, suite=suite.name)
        for (model, setting), by_seed in outcomes.items()
        for seed, scenes in by_seed.items()
    )
    tests = details[details["split"] == TEST].set_index(["model", "setting", "seed"]).reset_index()
    return scores.sort_values("score", kind="stable"), tests, _over_seeds(details)


def _over_seeds(details: pd.DataFrame) -> pd.DataFrame:
    """Return each model's means in each scene in which none of its runs is invalid."""
    keys = ["suite", "model", "scene"]
    valid = details[details["setting"] == "default"].groupby(keys)
    valid = valid.filter(lambda runs: runs["invalid"].isna().all())
    numbers = valid.drop(columns=["seed", "distance_low", "distance_high", "invalid"])
    means = numbers.groupby(keys, sort=False).mean(numeric_only=True)
    return means.round(SHOWN_DIGITS).reset_index()


def _scores(suite: Suite, runs: Mapping[int, Mapping[str, Outcome]]) -> Iterator[tuple[str, Any]]:
    """Yield the columns of the mean over the seeds, which one invalid run leaves empty."""
    tests = suite.names(TEST)
    by_seed = {seed: {n: o for n, o in runs[seed].items() if n in tests} for seed in runs}
    yield "scenes", max(map(len, by_seed.values()))
    yield "seeds", len(by_seed)
    overall = [overall_score(suite, scenes) for scenes in by_seed.values()]
    if score := mean_or_none(overall):
        distances = [one.distance for one in overall if one]
        values = (score.distance, *score.interval, min(distances), max(distances))
        yield from zip(SCORES, values, strict=True)
    kinds = [kind_scores(suite, scenes) for scenes in by_seed.values()]
    for kind in kinds[0]:
        if score := mean_or_none([of_seed[kind] for of_seed in kinds]):
            yield kind_column(kind), score.distance
    invalid = {n for scenes in by_seed.values() for n, o in scenes.items() if isinstance(o, str)}
    yield "invalid", " ".join(sorted(invalid)) or None


def _fit_columns(found: Row, setting: str) -> Row:
    if "training" not in found:
        return {}
    if setting == "default":
        return {"training": found["training"]["default"]}
    return {
        "training": found["training"]["fitted"],
        "fitted": ", ".join(f"{name} = {value:g}" for name, value in found["fitted"].items()),
        "evaluations": found["evaluations"],
    }
