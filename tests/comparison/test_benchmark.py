"""The benchmark: its scenes, its score, and the ways in."""

import json
import re
import shutil
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import shapely
from typer.testing import CliRunner

import pedlaw
from pedlaw.api.benchmark import run_files
from pedlaw.cli import app
from pedlaw.comparison.benchmark_scenes import TEST, TRAINING, Suite, load_suite
from pedlaw.comparison.distance import Score
from pedlaw.comparison.models import resolve_model
from pedlaw.comparison.scoring import ScoredScene
from pedlaw.study import benchmark_people
from pedlaw.study.benchmark_tables import published_scores
from pedlaw.trajectories import known_files
from tests.comparison.crowds import write_bottleneck_run
from tests.conftest import ROOT

# They share what is measured of the people.
pytestmark = pytest.mark.xdist_group("benchmark")

FEW = "seq_hotel,uo-100-180-180,b250"
SUITE = load_suite()
SCENES = SUITE.scenes


def load_scenes(names):
    return benchmark_people.load_scenes(load_suite(), names)


@pytest.fixture(scope="module")
def _kept(recordings, tmp_path_factory):
    cache = tmp_path_factory.mktemp("cache")
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(benchmark_people, "_cache_folder", lambda: cache)
        patch.setenv("PEDLAW_DATA", str(recordings))
        yield cache


@pytest.fixture
def cache(_kept, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return _kept


def command(*arguments):
    done = CliRunner().invoke(app, [*arguments, "--cores", "1", "--json"], catch_exceptions=False)
    return json.loads(done.stdout)


def flat(distance):
    return Score(distance, np.full(400, float(distance)), 10, {"speed": distance}, {"speed": 1})


def result_of(outcomes):
    empty = {"parameters": {}, "tracks": {}, "other_notes": (), "inputs": ()}
    return pedlaw.Benchmark(name="<b>$mine", seed=0, outcomes=outcomes, **empty)


def test_each_kind_weighs_the_same_and_only_the_test_scenes_count():
    assert (len(SUITE.names(TRAINING)), len(SUITE.names(TEST))) == (10, 10)
    outcomes = {name: flat(100 if scene.split == TRAINING else 1) for name, scene in SCENES.items()}
    result = result_of(outcomes | {"zara01": flat(7), "b250": flat(9)})
    assert result.kinds == {"street": 3, "one_way": 1, "two_way": 1, "bottleneck": 5}
    assert (result.score, result.training) == (2.5, 100)


@pytest.mark.parametrize("scene", ["b250", "b100"])
def test_one_invalid_run_costs_the_score(scene):
    result = result_of(dict.fromkeys(SCENES, flat(1)) | {scene: "The run <stops>"})
    assert (result.score, result.score_ci, result.invalid) == (
        None,
        None,
        {scene: "The run <stops>."},
    )
    assert len(result.warnings) == 1


def test_the_page_of_an_invalid_run_says_so_and_keeps_text_as_text(tmp_path):
    result = result_of(dict.fromkeys(SCENES, flat(1)) | {"b250": "The run <stops>"})
    page = result.save(tmp_path).read_text()
    assert "gets no score" in page
    assert "<stops>" not in page
    assert "<b>$mine" not in page


def test_some_of_the_test_scenes_give_no_score():
    result = result_of({name: flat(1) for name in SCENES if name != "b120"})
    assert (result.score, result.kinds["bottleneck"], result.kinds["street"]) == (None, None, 1)
    assert not result.invalid


def test_the_people_keep_within_the_walls_and_brush_them(recordings):
    for name, scene in SCENES.items():
        if geometry := scene.geometry:
            rows = pd.read_csv(recordings / scene.pinned_files[0], sep=r"\s+", header=None)[::4]
            tracks = shapely.linestrings(rows[[2, 3]] / 100, indices=rows[0].factorize()[0])
            for wall in geometry.walls:
                nearest = shapely.distance(tracks, shapely.LineString(wall)).min()
                assert 0.03 < nearest < 0.3, name


def test_the_export_is_that_of_the_release(cache, shared_folder):
    released = shared_folder("released") / "b2dc655"
    pedlaw.export_benchmark("scenes", scenes="zara01,b120", cores=1)
    for scene in ("zara01", "b120"):
        ours, theirs = map(
            pd.read_csv, (f"scenes/{scene}/plan.csv", released / f"plan_{scene}.csv")
        )
        pd.testing.assert_frame_equal(ours, theirs)


def test_the_export_holds_the_plan_that_a_model_gets_and_a_floor_that_fits(cache):
    command("benchmark", "--export", "scenes", "--scenes", FEW)
    index = pd.read_csv("scenes/scenes.csv", index_col="scene")
    assert index[["kind", "split"]].loc["b250"].tolist() == ["bottleneck", "test"]
    [scene] = load_scenes(["b250"])
    plan = pd.read_csv("scenes/b250/plan.csv")
    assert np.allclose(plan, scene.plan.table(), equal_nan=True)
    assert plan["speed"].agg(["mean", "std"]).tolist() == pytest.approx([1.5, 0.18], abs=0.03)
    floor = shapely.from_wkt(Path("scenes/b250/floor.wkt").read_text())
    assert shapely.contains_xy(floor, scene.plan.recording.data[["x", "y"]]).all()
    assert not floor.covers(shapely.LineString([(2, -1), (2, 1)]))
    assert not Path("scenes/seq_hotel/floor.wkt").exists()


def test_a_folder_scores_as_the_model_that_wrote_it_and_a_bad_run_says_why(cache):
    endings = dict(zip(FEW.split(","), ("csv", "parquet", "txt"), strict=True))
    for scene in load_scenes(list(endings)):
        run = scene.run(resolve_model("none"))
        pedlaw.write_trajectories(run, f"runs/{scene.name}.{endings[scene.name]}")
    model = pedlaw.benchmark(model="none", scenes=FEW, cores=2).summary()
    folder = command("benchmark", "runs", "--scenes", FEW)
    assert folder["scenes"] == pytest.approx(model["scenes"], rel=0.02)
    assert folder["invalid"] == {}
    assert "Where it is worst: b250" in Path("runs-benchmark/report.html").read_text()

    pedlaw.write_trajectories(
        replace(run, data=run.data.query("frame < frame.median()")), "runs/b250.txt"
    )
    shutil.copy("runs/seq_hotel.csv", "runs/zara01.csv")
    Path("runs/b120.csv").write_text("id,frame,x,y\n1,0,0,0\n1,1,0.2,0.1\n")
    invalid = pedlaw.benchmark("runs", scenes="b100,b120,b250,zara01,seq_eth", cores=1).invalid
    reasons = {"zara01": "plan", "seq_eth": "missing", "b120": "cannot be read", "b250": "stops"}
    assert "--fps" not in invalid["b120"]  # which this command does not have
    assert list(invalid) == list(reasons)  # a training scene may be left out
    assert all(word in invalid[scene] for scene, word in reasons.items())


def test_a_log_beside_a_run_is_no_second_run(tmp_path):
    (tmp_path / "b250.csv").write_text("id,time,x,y\n1,0,0,0\n1,0.2,0.2,0.1\n")
    (tmp_path / "b250.0.log").write_text("step 1: 40 people\nstep 2: 41 people\n" * 9)
    assert run_files(tmp_path, SUITE) == {"b250": tmp_path / "b250.csv"}
    shutil.copy(tmp_path / "b250.csv", tmp_path / "b250.txt")
    with pytest.raises(pedlaw.PedlawError, match="is a run of b250 too"):
        run_files(tmp_path, SUITE)


def test_the_people_are_measured_once_and_again_if_that_is_damaged(cache, monkeypatch):
    [scene] = load_scenes(["seq_hotel"])
    with monkeypatch.context() as patch:
        patch.delattr(benchmark_people, "read_trajectories")
        assert load_scenes(["seq_hotel"])[0].reference.scatter == scene.reference.scatter
    for ending in ("npz", "parquet"):
        next(cache.glob(f"*/seq_hotel*.{ending}")).write_text("cut off")
        assert load_scenes(["seq_hotel"])[0].reference.scatter == scene.reference.scatter


def test_the_people_are_measured_again_if_their_scene_is_changed(cache, monkeypatch):
    [before] = load_scenes(["seq_hotel"])
    monkeypatch.setitem(known_files._known_files(), SCENES["seq_hotel"].pinned_files[0], {"fps": 5})
    [after] = load_scenes(["seq_hotel"])
    assert after.reference.values["speed"] > 1.5 * before.reference.values["speed"]


def test_a_wrong_copy_in_the_mirror_is_named(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PEDLAW_DATA", str(tmp_path))
    monkeypatch.setattr(benchmark_people, "_cache_folder", lambda: tmp_path / "cache")
    write_bottleneck_run(tmp_path / "juelich/b250.txt")
    with pytest.raises(pedlaw.PedlawError, match=r"b250\.txt: the mirror's copy has the wrong"):
        load_scenes(["b250"])


def test_without_the_recordings_one_line_names_the_variable(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PEDLAW_DATA", str(tmp_path))
    monkeypatch.setattr(benchmark_people, "_cache_folder", lambda: tmp_path)
    with pytest.raises(pedlaw.PedlawError, match=r"^23 files could not be had.* PEDLAW_DATA .*$"):
        pedlaw.export_benchmark("scenes")
    assert not [path for path in tmp_path.rglob("*") if path.is_file()]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("benchmark", "give one of"),
        ("benchmark . --model none", "give one of"),
        ("benchmark . --set k=1", "needs --model"),
        ("benchmark nowhere", "nowhere: No such file"),
        ("benchmark .", "has no file that is named after a scene"),
        ("benchmark --model none --scenes b25", "--scenes b25: write training, test"),
        ("benchmark --model none --suite unsen", r"unsen: is no file, and no built-in suite"),
        ("benchmark --model none --suite unseen --scenes training", "write test, or circle"),
        ("benchmark --export a --against none", "--against: is for a score"),
        ("benchmark --model none --against nobody", "unknown model 'nobody'"),
        ("calibrate --benchmark --suite unseen --fit k", "unseen has no training scene"),
        ("calibrate a.csv --suite unseen --fit k", "needs --benchmark"),
        ("calibrate --fit k", "give recordings, or --benchmark"),
        ("calibrate a.csv --benchmark --fit k", "takes no recordings"),
        ("calibrate --benchmark --fit k --unit m", "takes no --unit"),
        ("calibrate --benchmark --fit k --score-version 1", "is in version 2"),
    ],
)
def test_options_that_do_not_go_together_are_refused(arguments, message, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(pedlaw.PedlawError, match=message):
        command(*arguments.split())


def test_calibration_sees_the_test_scenes_only_after_the_fit(cache, monkeypatch):
    few, seen = {TRAINING: ["uo-100-180-180"], TEST: ["seq_hotel"]}, []
    monkeypatch.setattr(Suite, "names", lambda suite, split: few[split])

    def run(scene, model, parameters):
        seen.append(scene.name)
        return [flat(1 + abs(parameters.get("k", 9) - 1))]

    monkeypatch.setattr(ScoredScene, "runs", run)
    monkeypatch.setattr(ScoredScene, "outcome", lambda scene, score: score)
    monkeypatch.setattr(ScoredScene, "notes", lambda *_: [])
    answer = command("calibrate", "--benchmark", "--fit", "k", "--evaluations", "18")
    assert answer["parameters"]["k"] == pytest.approx(1, abs=0.15)
    assert answer["scenes"] == {"training": few[TRAINING], "held_out": few[TEST]}
    assert seen == few[TRAINING] * (len(seen) - 3) + few[TEST] * 3


@pytest.mark.slow
@pytest.mark.trial
def test_the_guides_example_with_a_simulator_of_others_beats_no_reaction(cache, pyrvo):
    guide = (ROOT / "docs/test-a-simulator.md").read_text(encoding="utf-8")
    [example] = re.findall(r"`orca\.py`:\n+```python\n(.*?)```", guide, re.DOTALL)
    assert len(example.splitlines()) < 40
    Path("orca.py").write_text(example)
    scenes = "seq_hotel,b250"
    orca = command("benchmark", "--model", "orca.py", "--scenes", scenes)
    none = pedlaw.benchmark(model="none", scenes=scenes, cores=1).summary()
    assert orca["invalid"] == {}
    assert all(orca["scenes"][name] < distance for name, distance in none["scenes"].items())


@pytest.mark.trial
def test_the_power_law_scores_as_published(cache):
    """A crowd is chaotic, so another processor gives in effect another seed."""
    result = pedlaw.benchmark(model="powerlaw", scenes=TEST, cores=1)
    published = published_scores(SUITE).set_index(["model", "setting"]).loc["powerlaw", "default"]
    assert result.score == pytest.approx(published["score"], rel=0.05)
    assert result.kinds == pytest.approx(published[list(result.kinds)].to_dict(), rel=0.25)
