"""The rows of the benchmark's page: a simulator beside the people and the built-in models."""

from collections.abc import Mapping, Sequence
from typing import Any

import pandas as pd

from pedlaw.comparison.benchmark import kind_scores, overall_score
from pedlaw.comparison.benchmark_scenes import TEST, Suite
from pedlaw.comparison.distance import Reference, Score
from pedlaw.comparison.measures import MEASURES
from pedlaw.comparison.scoring import Outcome
from pedlaw.study.benchmark_tables import Row, published_scenes, published_scores

# The sampling noise is a mean absolute gap, and a normal gap exceeds so many of them in 5%.
CLEAR = 2.5


def directions(
    outcomes: Mapping[str, Outcome], people: Mapping[str, Reference]
) -> dict[str, dict[str, list[str]]]:
    """Return, by measure, the scenes in which the mean is clearly above or below the people's."""
    found: dict[str, dict[str, list[str]]] = {}
    for name, score in outcomes.items():
        if isinstance(score, Score) and name in people:
            for key, value in score.values.items():
                sides = found.setdefault(key, {"higher": [], "lower": []})
                gap = (value - people[name].values[key]) / people[name].scatter[key]
                if abs(gap) > CLEAR:
                    sides["higher" if gap > 0 else "lower"].append(name)
    return {key: found[key] for key in MEASURES if key in found}


def score_rows(suite: Suite, crowds: Sequence[tuple[str, Mapping[str, Outcome]]]) -> list[Row]:
    """Return the `score` and `kinds` of each crowd, and of the built-in models in those scenes."""
    rows: list[Row] = []
    for name, outcomes in crowds:
        score, kinds = overall_score(suite, outcomes), kind_scores(suite, outcomes)
        values = (score.distance, *score.interval) if score else (None, None, None)
        rows.append(dict(zip(("score", "score_low", "score_high"), values, strict=True)))
        rows[-1] |= {"model": name, "setting": "run"}
        rows[-1] |= {"kinds": {kind: s.distance if s else None for kind, s in kinds.items()}}
    names = list(crowds[0][1])
    if names == suite.names(TEST):
        return rows + [row | {"kinds": row} for row in published_scores(suite).to_dict("records")]
    stored = published_scenes(suite)
    for model, scenes in stored[stored["scene"].isin(names)].groupby("model"):
        if len(scenes) == len(names):
            means = (
                scenes["distance"].groupby([suite.scenes[n].kind for n in scenes["scene"]]).mean()
            )
            rows.append({"model": model, "setting": "default"})
            rows[-1] |= {"score": means.mean(), "kinds": means.to_dict()}
    return rows


def crowds_in_scene(own: Sequence[tuple[Any, Outcome | None]], stored: pd.DataFrame) -> list[Row]:
    """Return each crowd's `distance`, and by measure its typical value and its distance."""
    rows = [
        {"model": name, "distance": score.distance, "is_run": True, **score.values}
        | {f"{key}_distance": distance for key, distance in score.measures.items()}
        for name, score in own
        if isinstance(score, Score)
    ]
    return rows + stored.sort_values("distance").assign(is_run=False).to_dict("records")
