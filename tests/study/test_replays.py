import pandas as pd
import pytest

from pedlaw.comparison.distance import Reference
from pedlaw.plots.pages import render
from pedlaw.plots.replays import replays_figure
from pedlaw.study.replays import (
    measure_replays,
    ranking_numbers,
    ranking_table,
    store_replay,
    stored_replay,
)
from tests.comparison.crowds import street


def scene(people, stream=0, seconds=90):
    runs = {model: street(model, 1, seconds) for model in ("powerlaw", "helbing", "none")}
    reference = Reference([people], rate=5, stream=stream)
    return measure_replays(reference, runs | {"peer.model": "it broke down"})


def section(table):
    numbers = ranking_numbers("street", table) | {"replay.shown": "street"}
    return " ".join(
        render("report_replays.html", n=numbers, model_names={}, pictures={}, left_out=[]).split()
    )


def test_a_group_is_the_mean_of_its_scenes():
    scenes = [scene(street()), scene(street(seed=2), stream=1)]
    alone = [ranking_table([one]).set_index("model")["distance"] for one in scenes]
    together = ranking_table(scenes).set_index("model")["distance"]
    assert together["helbing"] == pytest.approx((alone[0] + alone[1])["helbing"] / 2)


def test_the_report_says_whether_the_papers_model_is_nearest():
    won, lost = (
        section(ranking_table([scene(street(model, seconds=300), seconds=300)]))
        for model in ("powerlaw", "helbing")
    )
    assert "powerlaw is nearest" in won
    assert "The paper's model is" not in won
    assert "helbing is nearest" in lost
    assert "The paper's model is significantly farther than the nearest" in lost
    assert "No rank for peer.model: it broke down" in lost


def test_a_study_in_which_nothing_could_be_scored_has_a_figure_and_a_section():
    table = ranking_table([measure_replays(Reference([street()], rate=5), {"helbing": "unstable"})])
    assert "No model could be scored" in section(table)
    assert replays_figure(table.assign(scene="street"), ["street"])[1].empty
    assert replays_figure(pd.DataFrame({"scene": [], "model": []}), [])[1].empty


def test_a_replay_that_breaks_down_is_stored_as_its_reason(tmp_path):
    store_replay(tmp_path / "good", street(seconds=15), None, "powerlaw", {}, 0)
    assert stored_replay(tmp_path / "good").pedestrians > 10
    unstable = {"time_step": 0.5, "relaxation_time": 0.01}
    store_replay(tmp_path / "bad", street(seconds=15), None, "helbing", unstable, 0)
    assert "unstable" in stored_replay(tmp_path / "bad")
