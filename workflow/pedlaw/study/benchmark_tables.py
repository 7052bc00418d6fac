"""The target `benchmark`: each model's fit, its stored scores, and the tables of them."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import asdict, replace
from typing import Any

import numpy as np
import pandas as pd

from pedlaw.comparison.benchmark import kind_scores, overall_score
from pedlaw.comparison.benchmark_scenes import KINDS, SCENES
from pedlaw.comparison.calibration import fit
from pedlaw.comparison.distance import Score
from pedlaw.comparison.models import ReplayModel
from pedlaw.comparison.scoring import Outcome, ScoredScene, mean_or_none
from pedlaw.support.errors import SimulationError
from pedlaw.support.locations import RESOURCES

PUBLISHED = RESOURCES / "benchmark_scores.csv"
Row = dict[str, Any]
SCORE_COLUMNS = [
    *("model", "setting", "score", "score_low", "score_high", "best_seed", "worst_seed", *KINDS),
    *("training", "fitted", "scenes", "seeds", "evaluations", "invalid"),
]


def published_scores() -> pd.DataFrame:
    """Return the built-in models' scores, as the target `benchmark` wrote them for the manual."""
    return pd.read_csv(PUBLISHED)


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


def scene_table(outcomes: Mapping[str, Outcome]) -> pd.DataFrame:
    """Return each scene's distance, overall and by measure, or the reason why it is `invalid`."""
    rows: list[Row] = []
    for name, outcome in outcomes.items():
        rows.append({"scene": name, "kind": SCENES[name].kind, "split": SCENES[name].split})
        if isinstance(outcome, str):
            rows[-1] |= {"invalid": outcome}
        else:
            low, high = outcome.interval
            rows[-1] |= {"distance": outcome.distance, "distance_low": low, "distance_high": high}
            rows[-1] |= {f"{key}_distance": value for key, value in outcome.measures.items()}
    first = ["scene", "kind", "split", "distance", "distance_low", "distance_high", "invalid"]
    table = pd.DataFrame(rows)
    return table.reindex(columns=list(dict.fromkeys([*first, *table])))


def benchmark_tables(
    runs: Sequence[Row], fits: Mapping[str, Row]
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Return a row for each model and setting, best first, and a row for each of their runs.

    Each of `runs` has a `model`, a `setting`, a `scene`, and its stored `outcomes` by seed.
    """
    outcomes: dict[tuple[str, str], dict[int, dict[str, Outcome]]] = {}
    for run in runs:
        by_seed = outcomes.setdefault((run["model"], run["setting"]), {})
        for seed, stored in run["outcomes"].items():
            by_seed.setdefault(int(seed), {})[run["scene"]] = _from_stored(stored)
    rows = [
        {"model": model, "setting": setting, **dict(_scores(by_seed))}
        | _fit_columns(fits.get(model, {}), setting)
        for (model, setting), by_seed in outcomes.items()
    ]
    details = [
        scene_table(scenes).assign(model=model, setting=setting, seed=seed)
        for (model, setting), by_seed in outcomes.items()
        for seed, scenes in by_seed.items()
    ]
    scores = pd.DataFrame(rows, columns=SCORE_COLUMNS).sort_values("score", kind="stable")
    return scores, pd.concat(details).set_index(["model", "setting", "seed"]).reset_index()


def _scores(by_seed: Mapping[int, Mapping[str, Outcome]]) -> Iterator[tuple[str, Any]]:
    """Yield the columns of the mean over the seeds, which one invalid run leaves empty."""
    yield "scenes", max(map(len, by_seed.values()))
    yield "seeds", len(by_seed)
    overall = [overall_score(scenes) for scenes in by_seed.values()]
    if score := mean_or_none(overall):
        distances = [one.distance for one in overall if one]
        values = (score.distance, *score.interval, min(distances), max(distances))
        yield from zip(SCORE_COLUMNS[2:7], values, strict=True)
    kinds = [kind_scores(scenes) for scenes in by_seed.values()]
    for kind in kinds[0]:
        if score := mean_or_none([of_seed[kind] for of_seed in kinds]):
            yield kind, score.distance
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
