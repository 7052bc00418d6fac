import math
from dataclasses import dataclass

import numpy as np
import pytest

import pedlaw
from pedlaw.comparison.calibration import fit, search_size, split_in_time
from pedlaw.comparison.distance import Reference, Score
from pedlaw.comparison.models import resolve_model
from pedlaw.comparison.ranges import SearchRange
from pedlaw.comparison.scoring import ScoredScene, mean_score
from pedlaw.study.replays import recover_parameters
from pedlaw.support.errors import SimulationError
from tests.comparison.crowds import TWO_VALUES, first_seconds, needs_jupedsim, street

pytestmark = pytest.mark.usefixtures("few_scrambles")

POWER_LAW = resolve_model("powerlaw")
START = POWER_LAW.checked()
QUICK = {"fit": "k", "evaluations": 6, "parameters": {"time_step": 0.02}}


@dataclass
class Valley:
    """A scene whose distance has a known least point, and does not depend on tau0."""

    k: float
    name, kind = "valley", ""

    def runs(self, model, parameters):
        return [parameters]

    def notes(self, run, outcome):
        return []

    def outcome(self, parameters):
        if parameters.get("k", 9) > 8:  # `none` has no k
            return "unstable"
        distance = 1 + 3 * abs(math.log(parameters["k"] / self.k))
        noise = np.random.default_rng(int(1e6 * parameters["k"])).normal(0, 0.05, 400)
        return Score(distance, distance + noise, 10, {"speed": distance}, {"speed": 1.0})


def test_the_search_finds_a_known_least_point_and_says_what_is_not_pinned_down():
    found = fit([Valley(0.6)], POWER_LAW, POWER_LAW.ranges(["k", "tau0"], START), START)
    assert found.parameters["k"] == pytest.approx(0.6, rel=0.05)
    assert found.intervals["k"][0] < 0.6 < found.intervals["k"][1]
    assert found.pinned == {"k": "firmly", "tau0": "not at all"}
    assert np.isinf(found.tried["distance"]).sum() == len(found.failures) > 0
    assert set(found.failures) == {"valley: unstable"}


@pytest.mark.parametrize(
    ("parameters", "evaluations", "size"),
    [(1, 6, (6, 1)), (2, 14, (12, 1)), (6, 108, (12, 9)), (6, None, (36, 8)), (2, 960, (12, 80))],
)
def test_a_small_budget_shrinks_the_population_first(parameters, evaluations, size):
    assert search_size(parameters, evaluations) == size


def test_values_that_give_no_distance_do_not_pin_a_parameter_down():
    found = fit([Valley(20)], POWER_LAW, POWER_LAW.ranges(["k=1:50"], START), START)
    assert found.parameters["k"] == pytest.approx(8, rel=0.1)
    assert found.pinned == {"k": "from below only"}


def test_a_search_in_which_every_run_fails_gives_the_reason():
    with pytest.raises(SimulationError, match=r"at every value.*unstable"):
        fit([Valley(0.6)], POWER_LAW, POWER_LAW.ranges(["k=9:20"], START), START)


def test_a_fault_that_is_not_the_models_is_not_taken_for_a_bad_score():
    class Unreadable(Valley):
        def outcome(self, run):
            raise pedlaw.PedlawError("cannot read")

    with pytest.raises(pedlaw.PedlawError, match="cannot read"):
        mean_score([Unreadable(1)], POWER_LAW, START)
    reason = mean_score([Unreadable(1)], resolve_model("helbing"), {"min_radius": 0.9})
    assert "larger than max_radius" in reason


def test_the_notes_say_why_a_run_failed(monkeypatch):
    monkeypatch.setattr(ScoredScene, "of", lambda *_, **__: Valley(0.6))
    result = pedlaw.calibrate(street(seconds=30), cores=1, **QUICK)
    assert result.held_out["none"] is None
    assert "No held-out distance for none: valley: unstable." in result.notes
    assert any(note.endswith("The first reason: valley: unstable.") for note in result.notes)


def test_a_least_point_beyond_the_range_is_flagged():
    found = fit([Valley(0.01)], POWER_LAW, POWER_LAW.ranges(["k"], START), START)
    assert found.pinned == {"k": "from above only"}


def test_ranges_keep_to_the_models_limits():
    ranges = POWER_LAW.ranges(["radius", "k=0.1:3"], START)
    assert ranges == {"radius": SearchRange(0.25 / 8, 1, False), "k": SearchRange(0.1, 3, False)}
    model = resolve_model("least_effort")
    assert model.ranges(["neighbours"], model.checked())["neighbours"].nearest(3.4) == 3


@pytest.mark.parametrize("text", ["q", "k=3:1", "k=0:1", "k=1", "k=nan:2", "k,k", ""])
def test_a_bad_name_or_range_is_refused(text):
    with pytest.raises(pedlaw.PedlawError, match="--fit"):
        pedlaw.calibrate("never opened.csv", fit=text)


@pytest.mark.slow
def test_the_result_depends_on_neither_the_cores_nor_the_held_out_scene():
    seen = street(seconds=30)
    search = QUICK | {"fit": "k=1.47:1.5"}
    one = pedlaw.calibrate([seen, street(seed=1, seconds=30)], cores=1, **search)
    other = pedlaw.calibrate([street("none", seconds=30), seen], cores=2, hold_out=[1], **search)
    assert one.tried.equals(other.tried)
    assert one.held_out["default"] < one.held_out["none"]
    assert other.held_out["none"] < other.held_out["default"]


def test_each_recording_may_have_its_own_homography(tmp_path):
    files = [tmp_path / camera / "pixels.csv" for camera in ("near", "far")]
    for file, pixels in zip(files, (100, 20), strict=True):
        file.parent.mkdir()
        rows = street(seconds=15).data
        rows.assign(x=rows.x * pixels, y=rows.y * pixels).to_csv(file, index=False)
        np.savetxt(file.parent / "H.txt", np.diag([1 / pixels, 1 / pixels, 1]))
    result = pedlaw.calibrate(
        files, homography="H.txt", fps=10, cores=1, **QUICK | {"fit": TWO_VALUES}
    )
    assert result.held_out["default"] == pytest.approx(result.training["default"], rel=0.3)


def test_one_scene_is_cut_in_time():
    before, after = split_in_time(street())
    assert before.data["frame"].max() < after.data["frame"].min()
    assert len(before.data) + len(after.data) == len(street().data)
    assert len(before.data) / len(after.data) == pytest.approx(2, rel=0.02)
    with pytest.raises(pedlaw.PedlawError, match="too short to hold a part of it out"):
        split_in_time(first_seconds(street(), 20))


@pytest.mark.slow
def test_the_interval_holds_the_truth_where_the_itineraries_leak_nothing():
    start, ghosts = (
        START | {"time_step": 0.02},
        ScoredScene.of(street("none", seconds=40), seed=0),
    )
    made = ghosts.run(POWER_LAW, start | {"k": 0.6})
    trial = ScoredScene(ghosts.plan, Reference([made], rate=made.fps), seed=0)
    found = fit([trial], POWER_LAW, POWER_LAW.ranges(["k"], start), start, evaluations=6)
    assert mean_score([trial], POWER_LAW, start | {"k": 0.6}).distance == 0
    assert found.intervals["k"][0] < 0.6 < found.intervals["k"][1]
    assert found.training["fitted"] < found.training["default"]


@pytest.mark.slow
def test_a_recovery_shows_the_bias_of_itineraries_that_leak():
    scene, search = street(seconds=40), {"evaluations": 6, "seed": 0}
    (row,) = recover_parameters(scene, POWER_LAW, {"k": 1.5}, {"time_step": 0.02}, **search)
    assert row["fitted_over_true"] == row["fitted"] / 1.5 < 1


@pytest.mark.slow
@needs_jupedsim
def test_a_model_of_jupedsim_can_be_fitted():
    model = resolve_model("jupedsim.anticipation_velocity")
    scene, start = ScoredScene.of(street(seconds=15), seed=0), model.checked()
    found = fit(
        [scene], model, model.ranges(["time_gap"], start), start, evaluations=6, sweep=False
    )
    assert found.training["fitted"] < found.training["default"]
