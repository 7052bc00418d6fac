"""The study's replays: stored on disk, ranked in tables, and used to calibrate the models."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from pedlaw.comparison.calibration import (
    ParameterFit,
    fit,
    held_out_scores,
    relation,
    split_in_time,
)
from pedlaw.comparison.distance import Reference, Score
from pedlaw.comparison.models import ReplayModel
from pedlaw.comparison.ranking import ranking
from pedlaw.comparison.scoring import Run, ScoredScene
from pedlaw.comparison.statistics import BlockStatistics
from pedlaw.support.errors import SimulationError
from pedlaw.support.files import write_text
from pedlaw.trajectories.table import Trajectories, load, save

PEOPLE = "people"
Row = dict[str, Any]


def store_replay(run: Run, stem: Path) -> None:
    """Store a model's run or, if it failed, the reason, which is a result about that model."""
    if isinstance(run, str):
        write_text(run, stem.with_suffix(".txt"))
    else:
        save(run, stem.with_suffix(".parquet"))


def stored_replay(stem: Path) -> Run:
    """Return the stored run, or the reason why it failed."""
    reason = stem.with_suffix(".txt")
    return reason.read_text("utf-8") if reason.exists() else load(stem.with_suffix(".parquet"))


class MeasuredReplays(NamedTuple):
    """One scene, with each model's statistics or the reason why it has none."""

    reference: Reference
    measured: dict[str, BlockStatistics]
    reasons: dict[str, str]


def measure_replays(scene: ScoredScene, runs: Mapping[str, Run]) -> MeasuredReplays:
    """Return the statistics of each model's run, or the reason why that is invalid."""
    results = {model: scene.measure(run) for model, run in runs.items()}
    measured = {model: one for model, one in results.items() if not isinstance(one, str)}
    reasons = {model: one for model, one in results.items() if isinstance(one, str)}
    return MeasuredReplays(scene.reference, measured, reasons)


def ranking_table(scenes: Sequence[MeasuredReplays]) -> pd.DataFrame:
    """Return a row for the people and for each `model`, nearest first, over all the scenes."""
    reasons = {model: why for scene in scenes for model, why in scene.reasons.items()}
    scores = {}
    for model in (model for model in scenes[0].measured if model not in reasons):
        score = _mean_score(scenes, model)
        ratio = _pooled_ratio([scene.measured[model] for scene in scenes])
        scores[model] = replace(score, values=score.values | ratio)
    people = pd.DataFrame([scene.reference.values for scene in scenes]).mean().to_dict()
    people |= _pooled_ratio([scene.reference.statistics for scene in scenes])
    reach = float(np.mean([scene.reference.scatter_p95 for scene in scenes]))
    earlier = [scene._replace(reference=scene.reference.in_version(1)) for scene in scenes]
    rows: list[dict[str, Any]] = [{"model": PEOPLE, **people}]
    for entry in ranking(scores, people, reach):
        low, high = entry["distance_ci"]
        rows.append(
            {"model": entry["name"], "rank": entry["rank"], "distance": entry["distance"]}
            | {"distance_low": low, "distance_high": high}
            | {"tied_with": " ".join(entry["tied_with"]), **entry["values"]}
            | {f"{name}_distance": value for name, value in entry["measures"].items()}
            | {"distance_version_1": _mean_score(earlier, entry["name"]).distance}
            | {name: entry[name] for name in ("within_scatter", "differs_most", "sentence")}
        )
    rows += [{"model": model, "reason": why} for model, why in reasons.items()]
    return pd.DataFrame(rows, dtype=object)


def _mean_score(scenes: Sequence[MeasuredReplays], model: str) -> Score:
    return Score.mean([scene.reference.score(scene.measured[model]) for scene in scenes])


def _pooled_ratio(measured: Sequence[BlockStatistics]) -> dict[str, float]:
    """Return the anticipation ratio: observed over expected, each summed over the scenes."""
    observed, expected = np.sum([np.sum(p.sums["anticipation"], axis=(1, 2)) for p in measured], 0)
    return {"anticipation": observed / expected if expected else np.nan}


def ranking_numbers(label: str, table: pd.DataFrame) -> dict[str, Any]:
    """Return the table's cells as `replay.MODEL.LABEL.COLUMN`, and the models' order."""
    numbers = {
        f"replay.{model}.{label}.{column}": cell
        for model, row in table.set_index("model").iterrows()
        for column, cell in row.dropna().items()
    }
    ranked = table.dropna(subset="distance")["model"] if "distance" in table else []
    return numbers | {f"replay.order.{label}": " ".join(ranked)}


def fit_leaving_out(
    unseen: Trajectories,
    seen: Sequence[Trajectories],
    model: ReplayModel,
    names: Sequence[str],
    parameters: Mapping[str, Any],
    **search: Any,
) -> list[Row]:
    """Fit on `seen` and score on `unseen`; with no other scene, on its first and last part."""
    *seen, unseen = [*seen, unseen] if seen else split_in_time(unseen)
    *trials, test = (
        ScoredScene.of(scene, seed=search["seed"], stream=number)
        for number, scene in enumerate([*seen, unseen])
    )
    start = model.checked(parameters)
    found = fit(trials, model, model.ranges(names, start), start, **search)
    scores = held_out_scores([test], model, start, found.parameters)
    held_out: Row = {}
    for name, score in scores.items():
        held_out[f"distance_{name}"] = score.distance if isinstance(score, Score) else None
        if isinstance(score, str):
            held_out[f"reason_{name}"] = score
    held_out["fit_against_default"] = relation(scores["fitted"], scores["default"])
    return [row | {"default": start[row["parameter"]]} | held_out for row in _rows(found)]


def recover_parameters(
    scene: Trajectories,
    model: ReplayModel,
    truth: Mapping[str, float],
    parameters: Mapping[str, Any],
    **search: Any,
) -> list[Row]:
    """Replay a scene with known values, and fit them to that replay as if it were a recording."""
    start = model.checked(parameters)
    made = ScoredScene.of(scene, seed=search["seed"]).run(model, {**start, **truth})
    if isinstance(made, str):
        raise SimulationError(f"{scene.name}: {made}")
    trial = ScoredScene.of(replace(made, name=scene.name), seed=search["seed"])
    found = fit([trial], model, model.ranges(list(truth), start), start, **search)
    return [
        row | {"true": true, "fitted_over_true": row["fitted"] / true}
        for row, true in zip(_rows(found), truth.values(), strict=True)
    ]


def _rows(found: ParameterFit) -> list[Row]:
    return [
        {"parameter": name, "fitted": found.parameters[name], "low": low, "high": high}
        | {"pinned": found.pinned[name]}
        for name, (low, high) in found.intervals.items()
    ]
