import pandas as pd
import pytest

from pedlaw.comparison.geometry import load_geometry
from pedlaw.comparison.models import resolve_model
from pedlaw.comparison.scoring import ScoredScene, mean_score
from pedlaw.plots.pages import render
from pedlaw.plots.replays import replays_figure
from pedlaw.study.replays import (
    measure_replays,
    ranking_numbers,
    ranking_table,
    store_replay,
    stored_replay,
)
from pedlaw.trajectories.reading import read_trajectories
from tests.comparison.crowds import changed, street


def scene(people, stream=0):
    """The people, with a replay by each model."""
    scored = ScoredScene.of(people, seed=0, stream=stream)
    runs = {model: scored.run(resolve_model(model)) for model in ("powerlaw", "helbing", "none")}
    return measure_replays(scored, runs | {"peer.model": "it broke down"})


def section(table):
    numbers = ranking_numbers("street", table) | {"replay.shown": "street"}
    study = {"paper_groups": [], "settings": {"recordings": {}}, "model_names": {}, "pictures": {}}
    return " ".join(render("report_replays.html", n=numbers, left_out=[], **study).split())


def test_a_group_is_the_mean_of_its_scenes():
    scenes = [scene(street(seconds=30)), scene(street(seed=1, seconds=30), stream=1)]
    alone = [ranking_table([one]).set_index("model")["distance"] for one in scenes]
    together = ranking_table(scenes).set_index("model")["distance"]
    assert together["helbing"] == pytest.approx((alone[0] + alone[1])["helbing"] / 2)


def test_the_report_says_whether_the_papers_model_is_nearest():
    won, lost = (
        section(ranking_table([scene(street(model))])) for model in ("powerlaw", "helbing")
    )
    assert "powerlaw is nearest" in won
    assert "The paper's model is" not in won
    assert "helbing is nearest" in lost
    assert "The paper's model is significantly farther than the nearest" in lost
    assert "No rank for peer.model: it broke down" in lost


def test_a_study_in_which_nothing_could_be_scored_has_a_figure_and_a_section():
    scored = ScoredScene.of(street(seconds=30), seed=0)
    table = ranking_table([measure_replays(scored, {"helbing": "unstable"})])
    assert "No model could be scored" in section(table)
    assert replays_figure(table.assign(scene="street"), ["street"])[1].empty
    assert replays_figure(pd.DataFrame({"scene": [], "model": []}), [])[1].empty


def test_a_replay_that_breaks_down_is_stored_as_its_reason(tmp_path):
    scored, model = ScoredScene.of(street(seconds=15), seed=0), resolve_model("helbing")
    store_replay(scored.run(model), tmp_path / "good")
    assert stored_replay(tmp_path / "good").pedestrians > 10
    store_replay(scored.run(model, {"time_step": 0.5, "relaxation_time": 0.01}), tmp_path / "bad")
    assert "unstable" in stored_replay(tmp_path / "bad")


def test_a_replay_that_loses_a_quarter_of_its_people_is_flagged_and_has_no_rank(recordings):
    reading = {"fps": 25, "unit": "cm", "columns": "id frame x y"}
    people = read_trajectories(recordings / "juelich/b250.txt", **reading)
    scored = ScoredScene.of(people, load_geometry("b250"), seed=0)
    rival, whole = scored.run(resolve_model("none")), people  # a perfect run
    thinned = changed(whole, whole.data[whole.data["id"] % 4 > 0])
    unchecked = scored.reference.score(scored.reference.measure([thinned]))
    assert unchecked.distance < scored.outcome(rival).distance  # so it would come first

    flagged, control = (
        ranking_table([measure_replays(scored, {"mine": run, "none": rival})])
        for run in (thinned, whole)
    )
    assert ranking_numbers("b250", control)["replay.order.b250"] == "mine none"
    assert ranking_numbers("b250", flagged)["replay.order.b250"] == "none"
    assert "No rank for mine: The run loses" in section(flagged)

    def as_model(run):
        return resolve_model(lambda *_: run.data.assign(time=run.data["frame"] / run.fps))

    assert "The run loses" in mean_score([scored], as_model(thinned), {})  # as a fit sees it
    assert mean_score([scored], as_model(whole), {}).distance < 0.01
