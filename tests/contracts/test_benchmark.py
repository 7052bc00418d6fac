"""The contracts of workflow/scripts/benchmark."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import yaml

from pedlaw.comparison.benchmark import stored_scene
from pedlaw.comparison.benchmark_scenes import load_suite
from pedlaw.crowd.models import model_names
from tests.contracts.tables import assert_positions, assert_same, columns

MEASURES = [
    "speed",
    "acceleration",
    "nearest_neighbour",
    "contact",
    "g_tau",
    "anticipation",
    "swerve",
    "speed_density",
]


@pytest.fixture
def short_fits(few_scrambles, monkeypatch):
    """Finds a fit's interval from two steps, as tests/comparison checks the whole sweep."""
    monkeypatch.setattr("pedlaw.comparison.calibration.SWEEP", [1 / 4, 4])


def test_replay(study):
    job = study.job("benchmark/replay", model="powerlaw")
    walked = study.read(f"{job.output[0]}/street.parquet")
    assert_positions(walked)
    # Everybody sets out where the recorded person did, and then walks a path of their own.
    people = study.read("results/trajectories/street.parquet")
    walked["frame"] *= 2  # replays keep 5 frames a second, and the street has 10
    both = walked.merge(people, on=["id", "frame"], suffixes=("", "_recorded"))
    gap = np.hypot(both["x"] - both["x_recorded"], both["y"] - both["y_recorded"])
    gaps = gap.groupby(both["id"])
    assert len(gaps) == 300
    assert gaps.first().median() < 0.05
    assert 0.01 < gaps.max().median() < 2


def test_replay_scores(study):
    job = study.job("benchmark/replay_scores")
    table, numbers = study.read(job.output.table), study.read(job.output.numbers)
    parts = [f"{name}_distance" for name in MEASURES]
    assert columns(table) == {
        "str": "scene model tied_with differs_most sentence",
        "float64": " ".join(
            [*MEASURES, "rank distance distance_low distance_high", *parts, "distance_version_1"]
        ),
        "object": "within_scatter",
    }
    rows = table[table["scene"] == "outdoor"].set_index("model")
    assert rows.loc["people", "speed"] == pytest.approx(1.3, abs=0.15)  # m/s
    models = rows.drop("people")
    assert set(models.index) == {*model_names(), "none"}
    assert models["distance"].is_monotonic_increasing
    assert models["distance"].between(models["distance_low"], models["distance_high"]).all()
    assert numbers["replay.order.outdoor"].split() == list(models.index)
    distance = pd.Series({m: numbers[f"replay.{m}.outdoor.distance"] for m in models.index})
    assert_same(distance, models["distance"])
    assert distance["powerlaw"] < distance[["helbing", "none"]].min()  # it made the street


def test_fit_model(study, short_fits):
    job = study.job("benchmark/fit_model", model="powerlaw", scene="ghosts")
    [row] = study.read(job.output.rows)
    assert (row["model"], row["held_out"], row["parameter"]) == ("powerlaw", "ghosts", "k")
    assert row["low"] <= row["fitted"] <= row["high"]
    # These people take no notice of each other, so less force suits them, and none best.
    assert row["fitted"] < row["default"] == 1.5
    assert row["distance_none"] < 1 < row["distance_default"]
    stored = yaml.safe_load(study.path(job.output.parameters).read_bytes())
    assert (stored["model"], stored["parameters"]["k"]) == ("powerlaw", row["fitted"])


def test_recover_parameters(study, short_fits):
    [row] = study.read(study.job("benchmark/recover_parameters", truth="weak").output[0])
    assert (row["model"], row["case"], row["parameter"]) == ("powerlaw", "weak", "k")
    assert row["true"] == 0.5
    assert row["low"] <= row["true"] <= row["high"]
    assert abs(row["fitted"] - 0.5) < abs(row["fitted"] - 1.5)  # the search starts from 1.5
    assert row["fitted_over_true"] == pytest.approx(row["fitted"] / 0.5)


def test_fit_tables(study, short_fits):
    job = study.job("benchmark/fit_tables")
    fits, recoveries = study.read(job.output.fits), study.read(job.output.recoveries)
    assert columns(fits) == {
        "str": "model held_out parameter pinned fit_against_default",
        "float64": "fitted low high default distance_default distance_fitted distance_none",
    }
    assert columns(recoveries) == {
        "str": "model scene case parameter pinned",
        "float64": "fitted low high true fitted_over_true",
    }
    for table, paths in ((fits, job.input.fits), (recoveries, job.input.recoveries)):
        assert_same(table["fitted"], [row["fitted"] for path in paths for row in study.read(path)])


def test_measure_people(study):
    job = study.job("benchmark/measure_people", place="b250")
    stored = map(study.path, (job.output.tracks, job.output.measures))
    scene = stored_scene(load_suite().scenes["b250"], *stored, 0)
    assert (scene.name, len(scene.plan.entries)) == ("b250", 40)
    assert scene.reference.values["speed"] == pytest.approx(1.2, abs=0.02)  # m/s
    assert scene.reference.values["flow"] == pytest.approx(25 / 12, rel=0.02)  # people a second


def test_fit_on_training(study, short_fits):
    job = study.job("benchmark/fit_on_training", model="powerlaw")
    assert [Path(path).stem for path in job.input.tracks] == ["b180"]  # and no test scene
    found = study.read(job.output[0])
    assert len(found["tried"]) <= 6 + 1  # the budget, and the default
    best = min(found["tried"], key=lambda row: row["distance"] or np.inf)
    assert best == found["fitted"] | {"distance": found["training"]["fitted"]}


def test_score_scene(study):
    run = study.read(study.job("benchmark/score_scene", model="none", place="b250").output[0])
    first, second = run["outcomes"].values()
    assert first["values"]["speed"] == pytest.approx(1.5, abs=0.1)  # the free speed, in m/s
    assert first["distance"] != second["distance"]  # each seed draws its own


def test_score_tables(study):
    job = study.job("benchmark/score_tables")
    scores, runs = study.read(job.output.scores), study.read(job.output.runs)
    assert scores["score"].is_monotonic_increasing
    assert scores["score"].between(scores["best_seed"], scores["worst_seed"]).all()
    scores = scores.set_index(["model", "setting"])
    assert_same(
        scores["score"], runs.groupby(["model", "setting"])["distance"].mean()[scores.index]
    )
    assert set(runs["scene"]) == {"b250"}
    assert scores["fitted"].dropna().index.tolist() == [("powerlaw", "fitted")]
    means = study.read(job.output.scenes).set_index(["scene", "model"])
    assert set(means.loc["b180"].index) == {*model_names(), "none"}  # a training scene
    defaults = scores["score"].xs("default", level="setting")
    assert means.loc["b250", "distance"].to_dict() == pytest.approx(defaults.to_dict(), abs=1e-3)
    assert means.loc[("b250", "none"), "speed"] == pytest.approx(1.5, abs=0.1)  # m/s
