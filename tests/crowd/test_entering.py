"""People who come and go, stand, or keep to an itinerary."""

import re

import numpy as np
import pytest

from pedlaw.crowd.models import model_names
from pedlaw.crowd.simulation import simulate
from pedlaw.crowd.storage import load_simulation, save_simulation
from pedlaw.support.errors import PedlawError
from tests.crowd.scenes import scenario, upright_gate

every_model = pytest.mark.parametrize("model", model_names())
LEAVING = {"speed": 1.3, "route": [upright_gate(8)]}


def test_a_group_enters_after_its_delay_at_its_rate():
    group = {"count": 6, "start": [(0, -40), (1, 40)], "delay": 2, "rate": 0.5} | LEAVING
    run = simulate(scenario(group))
    assert run.agents["entry_time"].tolist() == [2, 4, 6, 8, 10, 12]
    assert run.data.groupby("id")["frame"].min().tolist() == [20, 40, 60, 80, 100, 120]
    assert (run.waited, run.remaining, run.notes) == (0, 0, ())


@every_model
def test_somebody_whose_place_is_taken_waits_and_is_counted(model):
    run = simulate(scenario({"positions": [(0, 0)] * 4, "rate": 20} | LEAVING), model=model)
    assert (run.waited, run.remaining, run.deepest_overlap) == (3, 0, pytest.approx(0, abs=0.01))
    waits = run.agents["entry_time"].to_numpy() - np.arange(4) / 20
    assert run.agents["waiting_time"].to_numpy() == pytest.approx(waits)
    assert "3 of 4 people found their place taken" in run.notes[0]


def test_somebody_who_never_gets_in_remains(tmp_path):
    groups = {"positions": [(0, 0)], "speed": 0}, {"positions": [(0, 0)], "delay": 1} | LEAVING
    save_simulation(simulate(scenario(*groups, duration=5)), tmp_path / "run.parquet")
    run = load_simulation(tmp_path / "run.parquet")
    assert (run.pedestrians, run.remaining, run.waited) == (1, 1, 1)
    assert np.isnan(run.agents["entry_time"][1])
    assert run.agents["waiting_time"][1] == pytest.approx(4)


@every_model
def test_people_who_enter_regardless_are_not_flung_apart(model):
    people = [{"position": (0, 0)}, {"position": (0.05, 0.02)}]
    run = simulate(scenario({"people": people, "wait": False} | LEAVING), model=model)
    assert (run.waited, run.remaining) == (0, 0)
    steps = run.data.groupby("id")[["x", "y"]].diff().dropna()
    assert np.hypot(*steps.to_numpy().T).max() * run.fps < 4


@every_model
def test_somebody_who_stands_keeps_their_place(model):
    walker = {"positions": [(-5, 0)]} | LEAVING
    run = simulate(
        scenario({"positions": [(0, 0.05)], "speed": 0}, walker, duration=30), model=model
    )
    assert (run.remaining, run.notes) == (0, ())
    assert run.data.query("id == 0")[["x", "y"]].iloc[-1].tolist() == pytest.approx(
        [0, 0.05], abs=0.02
    )


@pytest.mark.parametrize("model", [*model_names(), "none"])
def test_a_lone_walker_keeps_to_a_straight_itinerary_from_first_frame_to_last(model):
    knots = [(1000.04, 3, 4), (1005.04, 8, 4)]
    person = {"position": (3, 4), "time": 1000.04, "velocity": (1, 0), "until": 1005.04}
    scene = scenario({"people": [person | {"itinerary": knots}]}, duration=2000)
    run = simulate(scene, model=model, fps=25)
    assert run.data["frame"].tolist() == list(range(25_001, 25_127))
    assert run.data["x"].to_numpy() == pytest.approx(3 + np.arange(126) / 25, abs=0.015)
    assert run.agent_steps * run.parameters["time_step"] == pytest.approx(5, abs=0.1)
    assert (run.remaining, run.duration) == (0, 1005.04)


def test_an_offset_from_the_itinerary_decays_in_the_time_to_catch_up():
    person = {"position": (0, 1), "velocity": (1, 0), "itinerary": [(0, 0, 0), (9, 9, 0)]}
    scene = scenario({"people": [person], "catch_up": 2}, duration=8)
    run = simulate(scene, model="none", parameters={"relaxation_time": 0.01})
    assert run.data["y"].to_numpy() == pytest.approx(np.exp(-np.arange(81) / 20), abs=0.01)


def test_in_the_control_people_walk_through_each_other_and_a_note_says_where():
    east = {"positions": [(-4, 2)]} | LEAVING
    west = {"positions": [(6, 2)], "speed": 1.3, "route": [upright_gate(-8)]}
    assert "none" not in model_names()
    (note,) = simulate(scenario(east, west), model="none", fps=100).notes
    assert re.search(r"overlapped by up to 0.(49|50) m, at \(1.0, 2.0\) after 4.4 s", note)
    assert simulate(scenario(east, west)).notes == ()


@pytest.mark.parametrize(
    ("group", "message"),
    [
        ({"people": [{"position": (0, 0), "time": 2, "until": 1}]}, "until is earlier"),
        ({"people": [{"position": (0, 0), "itinerary": [(1, 0, 0), (1, 1, 1)]}]}, "must rise"),
        ({"people": [{"position": (0, 0), "itinerary": [(1, 0, 0)]}]} | LEAVING, "either a route"),
        ({"people": [{"position": (0, 0)}], "rate": 1}, "take no rate"),
        ({"positions": [(0, 0)]} | LEAVING | {"speed": 0}, "speed 0 stand"),
        ({"positions": [(0, 0)], "packed": True}, "packed needs"),
    ],
)
def test_a_group_that_contradicts_itself_is_refused(group, message):
    with pytest.raises(PedlawError, match=message):
        scenario(group)
