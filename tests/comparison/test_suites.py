"""A user's suite, scenes with repeats, and what the benchmark tells an entrant."""

import re
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import yaml
from typer.testing import CliRunner

import pedlaw
from pedlaw.api.benchmark import run_files
from pedlaw.cli import app
from pedlaw.comparison.benchmark_scenes import load_suite
from pedlaw.comparison.distance import Score
from pedlaw.comparison.geometry import SceneGeometry
from pedlaw.comparison.journeys import from_setting_out, journeys
from pedlaw.comparison.plan import ReplayPlan
from pedlaw.study import benchmark_people
from pedlaw.study.benchmark_tables import published_scenes, published_scores
from tests.comparison import cheats
from tests.comparison.crowds import (
    TWO_VALUES,
    changed,
    each_repeat_against_the_others,
    street,
    tracks,
    write_bottleneck_run,
)

REPEATS = [f"circle{n}.csv" for n in range(4)]
SCENES = {
    "w1": {"file": "street.csv", "kind": "street", "split": "training"},
    "w1.2": {"file": "neck.txt", "kind": "score", "split": "test", "walls": "b250"}
    | {"fps": 25, "unit": "cm", "columns": "id frame x y"},
    "Kreis_ö": {"file": REPEATS, "kind": "circle", "split": "test", "speed": 1.5},
}


def circle(seed, people=12):
    """People wait for 2 s, cross a circle in an arc that passes its centre by 1.5 m, and stand."""
    random, paths = np.random.default_rng(seed), []
    for angle in np.linspace(0, 2 * np.pi, people, endpoint=False):
        done = ((np.arange(70) / 5 - 2) / random.normal(7.2, 0.5)).clip(0, 1)
        way = (10 * done - 5 + 1j * random.normal(1.5, 0.2) * np.sin(np.pi * done)) * np.exp(
            1j * angle
        )
        paths.append(np.column_stack([way.real, way.imag]))
    return tracks(*paths, fps=5)


def write_suite(scenes):
    Path("lab/suite.yaml").write_text(yaml.safe_dump({"scenes": scenes}, sort_keys=False))
    return "lab/suite.yaml"


@pytest.fixture
def suite(tmp_path, monkeypatch, few_scrambles):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(benchmark_people, "_cache_folder", lambda: tmp_path / "cache")
    pedlaw.write_trajectories(street(seconds=15), "lab/street.csv")
    write_bottleneck_run(Path("lab/neck.txt"), people=20)
    for seed, name in enumerate(REPEATS):
        pedlaw.write_trajectories(circle(seed), f"lab/{name}")
    return write_suite(SCENES)


def load(suite, name):
    return benchmark_people.load_scenes(load_suite(suite), [name])[0]


def test_a_users_suite_is_exported_scored_saved_and_scored_again(suite):
    index = pd.read_csv(pedlaw.export_benchmark("scenes", suite=suite, cores=1))
    assert index["scene"].tolist() == ["w1", "w1.2", *(f"Kreis_ö-{n}" for n in (1, 2, 3, 4))]
    plan = pd.read_csv("scenes/Kreis_ö-3/plan.csv")
    assert ("knot" not in plan, set(plan["speed"])) == (True, {1.5})

    result = pedlaw.benchmark(model="none", suite=suite, cores=1)
    assert result.score == pytest.approx(np.mean([*result.kinds.values()]))
    assert result.directions["detour"] == {"higher": [], "lower": ["Kreis_ö"]}
    page = result.save("out").read_text()
    assert "keeps nearer to the straight way</b> in Kreis_ö" in page
    assert "also counts people who stand at their goal" in page
    assert "headway" not in page  # the built-in models' values are of other scenes
    compared = pedlaw.compare("out/people/Kreis_ö.parquet", "out/runs/Kreis_ö.parquet")
    assert compared.reference != compared.ranking[0]["name"]

    Path("out/runs/w1.parquet").unlink()
    again = pedlaw.benchmark("out/runs", suite=suite, against="none", cores=1).summary()
    assert (again["suite"], again["score"]) == ("suite", pytest.approx(result.score))
    assert again["against"]["difference_ci"] == pytest.approx([0, 0], abs=1e-6)
    Path("out/runs/Kreis_ö-2.parquet").replace("out/runs/Kreis_ö-5.parquet")
    invalid = pedlaw.benchmark("out/runs", suite=suite, scenes="Kreis_ö", cores=1).invalid
    assert invalid == {"Kreis_ö": "Repeat 2: There is no run: Kreis_ö-2.csv is missing."}


def test_a_second_result_in_a_folder_leaves_no_run_of_the_first(suite):
    for file in ("runs/w1.2", "people/w1.2", "runs/Kreis_ö", "runs/other", "people/other"):
        pedlaw.write_trajectories(circle(0), f"out/{file}.parquet")
    result = pedlaw.benchmark(model="none", suite=suite, scenes="w1", against="out/runs", cores=1)
    assert result.against["model"] == "out/runs"
    result.save("out")
    assert Path("out/runs/w1.2.parquet").exists()  # it was an input
    replace(result, inputs=()).save("out")
    assert {file.stem for file in Path("out/runs").iterdir()} == {"w1", "Kreis_ö", "other"}


def test_runs_to_compare_with_are_protected_before_the_model_starts(suite):
    Path("out/runs").mkdir(parents=True)
    command = f"benchmark --model none --suite {suite} --against out/runs --out out"
    assert "out/runs: is an input" in str(CliRunner().invoke(app, command).exception)


def test_an_export_warns_of_too_few_repeats(suite):
    write_suite({"a": SCENES["Kreis_ö"] | {"file": REPEATS[:3]}})
    told = CliRunner().invoke(app, f"benchmark --export scenes --suite {suite} --cores 1").stderr
    assert "Warning: a: From only 3 repeats" in told


def test_a_suite_without_test_scenes_says_so(suite):
    write_suite({"w1": SCENES["w1"]})
    assert "no scene is for a test" in pedlaw.benchmark(model="none", suite=suite, cores=1).verdict


def test_a_name_may_begin_with_another_and_a_dot(suite):
    files = {"w1": Path("w1.csv.gz"), "w1.2": Path("w1.2.csv")}
    for file in files.values():
        file.touch()
    assert run_files(Path(), load_suite(suite)) == files


def test_a_model_is_fitted_on_a_users_suite(suite):
    fit = pedlaw.calibrate(benchmark=True, suite=suite, fit=TWO_VALUES, evaluations=1, cores=1)
    assert fit.scenes == {"training": ["w1"], "held_out": ["w1.2", "Kreis_ö"]}
    assert None not in fit.held_out.values()
    assert Path("lab/circle3.csv") in fit.inputs


def test_a_scene_that_seems_misread_gets_a_warning(suite):
    write_suite({"a": SCENES["w1.2"] | {"fps": 100}, "b": SCENES["w1.2"] | {"walls": "b100"}})
    write_bottleneck_run(Path("lab/neck.txt"), people=90)
    assert "`fps`" in benchmark_people.doubts_about(load(suite, "a"))[0]
    assert "check its walls" in benchmark_people.doubts_about(load(suite, "b"))[0]


def test_a_changed_recording_or_suite_is_measured_again(suite):
    def speed():
        return load(suite, "w1.2").reference.values["speed"]

    assert speed() == pytest.approx(1.2, abs=0.02)
    write_bottleneck_run(Path("lab/neck.txt"), people=20, speed=1.0)
    assert speed() == pytest.approx(1.0, abs=0.02)
    write_suite({"w1.2": SCENES["w1.2"] | {"fps": 20}})
    assert speed() == pytest.approx(0.8, abs=0.02)


def test_a_journey_has_a_known_time_and_detour_wherever_the_walker_is_removed():
    bent = np.column_stack([np.linspace(0, 10, 51), np.interp(range(51), [0, 10, 20], [0, 2, 0])])
    people = from_setting_out(tracks(np.vstack([[(0, 0)] * 9, bent, [(10, 0)] * 9]), fps=5))
    plan = ReplayPlan.of(people, SceneGeometry.model_construct())
    assert plan.entries["time"].item() == pytest.approx(9 / 5 + 0.4)  # 0.5 m from the start
    for last_x in (10, 8.9):  # 1 m/s along x, from 0.4 to 1.4 m short of the goal
        run = changed(people, people.data[people.data["x"] <= last_x])
        [(_, seconds, detour)] = journeys(run, plan, 5).to_numpy()
        assert (seconds, detour) == pytest.approx((8.2, 1.665), abs=0.01)
    stuck = journeys(cheats.standing_still(people), plan, 5)
    assert stuck["arrival"].item() == plan.time_limit


def test_repeats_are_near_each_other_and_show_a_slow_crowd_that_one_run_hides(suite):
    scene = load(suite, "Kreis_ö")
    assert scene.reference.doubts() == []
    assert np.mean(each_repeat_against_the_others(scene.reference)) < 2.5
    slow = scene.outcome(*(cheats.slowed_by_a_third(plan.recording) for plan in scene.plans))
    times = slow.values["travel_time"], scene.reference.values["travel_time"]
    assert times[0] == pytest.approx(1.5 * times[1], rel=0.02)
    assert min(slow.measures["speed"], slow.measures["travel_time"]) > 8

    alone = pedlaw.compare(circle(0), cheats.slowed_by_a_third(circle(0)))
    assert alone.ranking[0]["measures"]["speed"] < 2
    assert any("short or unsteady" in warning for warning in alone.warnings)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"fsp": 25}, r"fsp: unknown key \(did you mean fps"),
        ({"split": "train"}, "split: input should be 'training' or 'test'"),
        ({"kind": "a/b"}, "kind: must be up to 60 letters"),
        ({"file": "nowhere.txt"}, "file: lab/nowhere.txt: no such file"),
        ({"file": 5}, "file: must be a path"),
        ({"file": ["neck.txt", "./neck.txt"]}, "file: a list of repeats needs two or more"),
        ({"fps": "fast"}, "fps: `fps` must be a number"),
        ({"homography": "H.txt"}, "homography: .*lab/H.txt"),
        ({"walls": "none.yaml"}, "walls: lab/none.yaml: No such file"),
        ({"speed": {"mean": 3}}, "speed: mean must lie between"),
        ({"fps": None}, "file: .*neck.txt: .*`fps`"),
        ({"end": 5}, "file or .walls: a: is too short"),
    ],
)
def test_a_fault_names_the_file_the_scene_and_the_key(suite, change, message):
    write_suite({"a": SCENES["w1.2"] | change})
    with pytest.raises(pedlaw.PedlawError, match=rf"^lab/suite\.yaml: scenes\.a\.{message}"):
        pedlaw.export_benchmark("scenes", suite=suite, cores=1)
    assert not Path("scenes/scenes.csv").exists()


@pytest.mark.parametrize("name", ["../up", "a b", "a,b", "=1", 7, "test", "W1", "Kreis_ö-2"])
def test_a_name_that_cannot_be_a_scenes_own_file_is_refused(suite, name):
    write_suite(SCENES | {name: SCENES["w1"]})
    with pytest.raises(pedlaw.PedlawError, match=rf"suite\.yaml: scenes\.{re.escape(str(name))}: "):
        load_suite(suite)


def test_the_difference_is_paired_and_a_subset_gets_it_too():
    shared = np.random.default_rng(0).normal(0, 1, 400)

    def score(distance, own_noise=0.0):
        return Score(distance, distance + (1 + own_noise) * shared, 10, {}, {})

    empty = {"parameters": {}, "tracks": {}, "other_notes": (), "inputs": ()}
    result = pedlaw.Benchmark(
        name="mine",
        seed=0,
        outcomes={"zara02": score(2), "b120": score(4)},
        **empty,
        rival="theirs",
    )
    result = replace(result, rival_outcomes={"zara02": score(2.1, 0.2), "b120": score(5)})
    against = result.against
    assert (result.score, against["difference"]) == (None, pytest.approx(-0.55))
    assert against["kinds"]["bottleneck"]["difference_ci"] == pytest.approx((-1, -1))
    margin = 2.262 * 0.2 * shared.std() * np.sqrt(10 / 9)  # Student's t, of ten blocks
    assert against["kinds"]["street"]["difference_ci"][1] == pytest.approx(margin - 0.1, abs=1e-3)
    assert "significantly nearer than theirs" in result.verdict
    labels = [label.get_text() for label in result.plot().axes[0].get_yticklabels()]
    assert {"mine (this run)", "theirs (against)", "Power law"} <= {*labels}


@pytest.mark.parametrize("name", ["version1", "unseen"])
def test_the_stored_values_of_each_scene_add_up_to_the_stored_scores(name):
    suite = load_suite(name)
    scenes, scores = published_scenes(suite), published_scores(suite)
    tests = scenes[scenes["scene"].isin(suite.names("test"))]
    kinds = tests["scene"].map(lambda scene: suite.scenes[scene].kind)
    means = tests.groupby(["model", kinds])["distance"].mean().groupby("model").mean()
    defaults = scores.query("setting == 'default'").set_index("model")["score"].dropna()
    assert {"none", "headway"} <= {*means.index}
    assert (means - defaults).abs().max() < 1e-3
    assert scores["seeds"].notna().all()  # the page lists them
    assert scores["model"].tolist().count("headway") == 1  # its fit found the defaults
